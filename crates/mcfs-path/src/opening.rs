//! Where to cut a closed lap open, for a robot that does not return to its start.
//!
//! A lap drives corridors and bridges twice. Cut open at such a stretch, it can leave that out.

use geo_types::{Coord, Line};
use mcfs_field::{FreeSpace, Member};
use mcfs_geometry::{PointGrid, Vector, distance_to_segment};
use mcfs_ground::Destinations;

use crate::trail::{Leg, Purpose};

/// The lap is looked at in pieces of at most this many pitches.
const STEP: f64 = 1.0;
/// A piece within this many pitches of another covers nothing of its own.
const DOUBLED: f64 = 0.15;
/// Bounds the search for the distances from the start and the end.
const EFFORT: usize = 200_000;

/// What is driven of a lap, with its two ends.
pub(crate) struct Opening {
    pub(crate) lap: Vec<Leg>,
    pub(crate) from: Coord,
    pub(crate) to: Coord,
}

#[derive(Clone, Copy)]
struct LapSegment {
    line: Line,
    purpose: Purpose,
    /// Whether it begins at a vertex of the lap.
    is_first: bool,
}

/// The stretch of `lap`, either way round unless it `is_directed`, that covers as much and is quickest with its transit.
pub(crate) fn open(
    free: &FreeSpace,
    robot: &Member,
    lap: Vec<Leg>,
    is_directed: bool,
) -> Option<Opening> {
    let pieces = pieces(lap, STEP * free.tool().pitch());
    let count = pieces.len();
    let points: Vec<_> = pieces.iter().map(|piece| piece.line.start).collect();
    let destinations = Destinations::new(free, &points);
    let out = destinations.estimates_from(robot.exit(), EFFORT);
    let home =
        robot.approach().map_or(vec![0.0; count], |end| destinations.estimates_from(end, EFFORT));

    // Each option leaves out some pieces from `first` on, and drives the rest forward or backward.
    let options = spare_stretches(free, &pieces).into_iter().enumerate().flat_map(
        |(first, (spared, length))| {
            let after = (first + spared) % count;
            let ways = [(out[after] + home[first], false), (out[first] + home[after], true)];
            ways.map(|(transit, is_reversed)| {
                (transit - length, after, count - spared, is_reversed)
            })
        },
    );
    let options = options.filter(|&(.., is_reversed)| !(is_directed && is_reversed));
    let (_, first, driven, is_reversed) = options.min_by(|a, b| a.0.total_cmp(&b.0))?;

    let mut legs: Vec<Leg> = Vec::new();
    for piece in pieces.iter().cycle().skip(first).take(driven) {
        match legs.last_mut().filter(|_| !piece.is_first) {
            Some((_, line)) => line[1] = piece.line.end,
            None => legs.push((piece.purpose, piece.line.into())),
        }
    }
    if is_reversed {
        legs.reverse();
        legs.iter_mut().for_each(|(_, line)| line.0.reverse());
    }
    Some(Opening { from: legs.first()?.1[0], to: legs.last()?.1[1], lap: legs })
}

fn pieces(lap: Vec<Leg>, step: f64) -> Vec<LapSegment> {
    let mut pieces = Vec::new();
    for (purpose, line) in lap {
        for line in line.lines() {
            let count = (line.delta().norm() / step).ceil() as u32;
            let at = |index: u32| {
                if index == count {
                    line.end
                } else {
                    line.start + line.delta() * (f64::from(index) / f64::from(count))
                }
            };
            let piece = |index| LapSegment {
                line: Line::new(at(index), at(index + 1)),
                purpose,
                is_first: index == 0,
            };
            pieces.extend((0..count).map(piece));
        }
    }
    pieces
}

/// For each piece, how many from it on could be left out together, and their length.
fn spare_stretches(free: &FreeSpace, pieces: &[LapSegment]) -> Vec<(usize, f64)> {
    let (count, pitch) = (pieces.len(), free.tool().pitch());
    let middle = |piece: &LapSegment| (piece.line.start + piece.line.end) / 2.0;
    let covering = pieces.iter().zip(0..).filter(|(piece, _)| piece.purpose.covers());
    let grid = PointGrid::new(
        &covering.map(|(piece, index)| (middle(piece), index)).collect::<Vec<_>>(),
        STEP * pitch,
    );
    // A piece's twin runs over the same ground the other way.
    let twin = |index: usize| {
        let (own, at) = (&pieces[index], middle(&pieces[index]));
        grid.near(at).into_iter().map(|(_, other, _)| other).find(|&other: &usize| {
            let line = pieces[other].line;
            (line.delta().unit() + own.line.delta().unit()).norm() < 1.0
                && distance_to_segment(line, at) < DOUBLED * pitch
        })
    };
    let is_idle = |piece: &LapSegment| {
        !piece.purpose.covers()
            || !free.workspace().is_on_ground(Line::new(middle(piece), middle(piece)))
    };
    let needs: Vec<Option<Option<usize>>> = (0..count)
        .map(|index| if is_idle(&pieces[index]) { Some(None) } else { twin(index).map(Some) })
        .collect();

    let (mut stretches, mut end, mut length) = (Vec::with_capacity(count), 0, 0.0);
    for first in 0..count {
        if end <= first {
            (end, length) = (first, 0.0);
        }
        let is_left_out = |twin: usize, end: usize| (twin + count - first) % count <= end - first;
        while end + 1 < first + count
            && needs[end % count]
                .is_some_and(|twin| twin.is_none_or(|twin| !is_left_out(twin, end)))
        {
            length += pieces[end % count].line.delta().norm();
            end += 1;
        }
        stretches.push((end - first, length));
        length -= pieces[first].line.delta().norm();
    }
    stretches
}
