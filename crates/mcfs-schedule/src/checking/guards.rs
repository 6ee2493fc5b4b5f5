//! Whether the holds alone keep robots apart, whatever their delays.

use geo_types::{Coord, Line};
use mcfs_geometry::{distance_to_segment, segment_gap};
use mcfs_ground::Violation;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::{Run, Timetable};

/// What one robot can be sure of: from each of some vertices on, the vertex that each robot has reached.
type Certainties = Vec<(usize, Vec<u32>)>;

pub(super) fn check(
    timetable: &Timetable,
    runs: &[Run],
    shared: &[[bool; 2]],
    reach: f64,
) -> Result<(), Violation> {
    let known = certainties(timetable, runs)?;
    let line = |robot: usize, segment: usize| {
        Line::new(runs[robot].line()[segment], runs[robot].line()[segment + 1])
    };
    // Whether the first robot is sure to have left its segment before the second enters its own.
    let precedes = |(early, left): (usize, usize), (late, entered): (usize, usize)| {
        on_leaving(&known[late], entered)[early] as usize > left
    };
    // The other robot must not pass while this one may be standing at an end of its segment.
    let can_stand = |(robot, segment): (usize, usize), other: (usize, usize)| {
        let (own, last) = (line(robot, segment), runs[robot].line().0.len() - 2);
        let is_near = |at: Coord| distance_to_segment(line(other.0, other.1), at) < reach;
        if precedes(other, (robot, segment)) {
            !is_near(own.start)
                || if segment == 0 {
                    shared[robot][0]
                } else {
                    precedes(other, (robot, segment - 1))
                }
        } else {
            segment < last || shared[robot][1] || !is_near(own.end)
        }
    };
    let index = |run: &Run| {
        let entry = |(segment, line): (usize, Line)| {
            let (low, high) = (line.start.x.min(line.end.x), line.start.x.max(line.end.x));
            let (bottom, top) = (line.start.y.min(line.end.y), line.start.y.max(line.end.y));
            GeomWithData::new(
                Rectangle::from_corners([low, bottom], [high + reach, top + reach]),
                segment,
            )
        };
        RTree::bulk_load(run.line().lines().enumerate().map(entry).collect())
    };
    let trees: Vec<_> = runs.par_iter().map(index).collect();
    let unguarded = |one: usize| {
        (one + 1..runs.len()).find_map(|other| {
            let pairs = trees[one].intersection_candidates_with_other_tree(&trees[other]);
            pairs.map(|(a, b)| ((one, a.data), (other, b.data))).find(|&(a, b)| {
                segment_gap(line(a.0, a.1), line(b.0, b.1)) < reach
                    && !((precedes(a, b) || precedes(b, a)) && can_stand(a, b) && can_stand(b, a))
            })
        })
    };
    match (0..runs.len()).into_par_iter().find_map_first(unguarded) {
        Some(((one, segment), (other, _))) => Err(Violation::new(
            format!("no hold keeps robots {} and {} apart", one + 1, other + 1),
            line(one, segment).start,
        )),
        None => Ok(()),
    }
}

fn on_leaving(known: &Certainties, vertex: usize) -> &[u32] {
    &known[known.partition_point(|(from, _)| *from <= vertex) - 1].1
}

/// Lets all robots pass their holds, and notes what each learns by that. Fails on a deadlock.
fn certainties(timetable: &Timetable, runs: &[Run]) -> Result<Vec<Certainties>, Violation> {
    let mut known = vec![vec![(0, vec![0; runs.len()])]; runs.len()];
    let mut pending: Vec<_> = (0..runs.len()).map(|robot| timetable.holds(robot)).collect();
    let mut is_moving = true;
    while std::mem::take(&mut is_moving) {
        for robot in 0..runs.len() {
            while let [hold, rest @ ..] = pending[robot]
                && pending[hold.robot].first().is_none_or(|next| next.at >= hold.reached)
            {
                let mut sure = on_leaving(&known[robot], hold.at).to_vec();
                if let Some(left) = hold.reached.checked_sub(1) {
                    let told = on_leaving(&known[hold.robot], left);
                    sure.iter_mut().zip(told).for_each(|(own, &told)| *own = told.max(*own));
                }
                sure[hold.robot] = sure[hold.robot].max(hold.reached as u32);
                known[robot].push((hold.at, sure));
                (pending[robot], is_moving) = (rest, true);
            }
        }
    }
    match pending.iter().enumerate().find_map(|(robot, holds)| Some((robot, holds.first()?.at))) {
        Some((robot, at)) => Err(Violation::new(
            format!("robot {} waits for ever", robot + 1),
            runs[robot].line()[at],
        )),
        None => Ok(known),
    }
}
