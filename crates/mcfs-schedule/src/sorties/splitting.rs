//! The cheapest cuts of one robot's segments, in their order: a shortest path over the places to cut
//! (Beasley, 1983), in linear time by a sliding window.

use std::collections::VecDeque;
use std::ops::Range;

use mcfs_geometry::length;
use mcfs_ground::{FreeSpace, Member};
use mcfs_path::Stretch;

use super::work::{Trip, WorkSegment};

/// The turning that a cut adds, in radians: off the track, round at the dock, and back onto the track.
const CUT_TURNING: f64 = 6.0;

/// The stretches of each sortie. Every trip alone is within `range`, and so is the `direct` way to the end.
pub(super) fn split(
    free: &FreeSpace,
    robot: &Member,
    trips: &[Trip],
    range: f64,
    direct: f64,
) -> Vec<Vec<Stretch>> {
    let charge =
        robot.robot().recharge().unwrap_or(0.0) * robot.speed() + CUT_TURNING * robot.turn_charge();
    let spans = spans(free, trips);
    // A sortie from segment `first` to segment `last` is `lead(first) + spans[last][1]` long, and the way on.
    let lead = |first: usize| trips[first].out - spans[first][0];
    // For each number of segments that are done, the least cost and where the last sortie began.
    let mut best = vec![(0.0, 0)];
    let mut window = VecDeque::<usize>::new();
    for (last, trip) in trips.iter().enumerate() {
        let cost = |first: usize| best[first].0 + lead(first);
        while window.back().is_some_and(|&first| cost(first) >= cost(last)) {
            window.pop_back();
        }
        window.push_back(last);
        let tail = spans[last][1] + trip.back;
        while window.len() > 1 && lead(window[0]) + tail > range {
            window.pop_front();
        }
        best.push((cost(window[0]) + tail + charge, window[0]));
    }

    // The last sortie leads to the end, and may have no segment at all.
    let tail = trips.last().zip(spans.last()).map_or(0.0, |(trip, span)| span[1] + trip.onward);
    let firsts = (0..trips.len()).filter(|&first| lead(first) + tail <= range);
    let options = firsts.map(|first| (best[first].0 + lead(first) + tail, first));
    let only_to_the_end = (best[trips.len()].0 + direct, trips.len());
    let (_, mut first) = options.fold(only_to_the_end, |a, b| if b.0 < a.0 { b } else { a });
    let mut sorties = vec![stretches(trips, first..trips.len())];
    while first > 0 {
        sorties.push(stretches(trips, best[first].1..first));
        first = best[first].1;
    }
    sorties.reverse();
    sorties
}

fn follows(before: &WorkSegment, next: &WorkSegment) -> bool {
    (before.path, before.index + 1) == (next.path, next.index)
}

/// The distances at which each segment begins and ends, if all are driven in one go.
fn spans(free: &FreeSpace, trips: &[Trip]) -> Vec<[f64; 2]> {
    let (mut driven, mut before) = (0.0, None::<&Trip>);
    let mut spans = Vec::with_capacity(trips.len());
    for trip in trips {
        driven += before.replace(trip).map_or(0.0, |before| {
            if follows(&before.segment, &trip.segment) {
                return trip.segment.along[0] - before.segment.along[1];
            }
            let way = free.shortest_way(before.segment.line.end, trip.segment.line.start);
            way.map_or(before.back + trip.out, |way| length(&way.0))
        });
        spans.push([driven, driven + trip.segment.along[1] - trip.segment.along[0]]);
        driven += trip.segment.along[1] - trip.segment.along[0];
    }
    spans
}

fn stretches(trips: &[Trip], sortie: Range<usize>) -> Vec<Stretch> {
    let runs = trips[sortie].chunk_by(|before, next| follows(&before.segment, &next.segment));
    runs.map(|run| Stretch {
        path: run[0].segment.path,
        along: run[0].segment.along[0]..run[run.len() - 1].segment.along[1],
    })
    .collect()
}
