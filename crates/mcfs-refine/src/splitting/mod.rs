//! Algorithm 2: refinement of a tree cover by splitting isovertices (section 4.3).

mod cuts;
mod pair;
mod repetition;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use mcfs_control::{Cancelled, Control};

use crate::Forest;

/// Algorithm 2: splits repeated isolines among their robots, and repeats others to split them too.
///
/// The result has the same stations and starts, and a makespan that is no longer. Each isoline is
/// split at most once, and a split among `k` robots takes time polynomial in `k`.
pub fn refine(forest: &Forest) -> Forest {
    split_isovertices(forest, || false)
}

/// As [`refine`], under `control`.
///
/// # Errors
/// If it is cancelled.
pub fn refine_with(forest: &Forest, control: &Control) -> Result<Forest, Cancelled> {
    let refined = split_isovertices(forest, || control.must_stop(0.0));
    control.check().map(|()| refined)
}

/// As [`refine`], but it returns the best forest so far once `interrupt` says so.
#[deprecated(note = "use `refine_with`")]
pub fn refine_until(forest: &Forest, interrupt: impl FnMut() -> bool) -> Forest {
    split_isovertices(forest, interrupt)
}

fn split_isovertices(forest: &Forest, mut interrupt: impl FnMut() -> bool) -> Forest {
    let (mut best, mut forest) = (forest.clone(), forest.clone());
    let occurrences =
        (0..forest.used.len()).map(|isoline| (forest.holders(isoline).count(), Reverse(isoline)));
    let mut repeated: BinaryHeap<_> = occurrences.filter(|&(count, _)| count > 1).collect();
    while !interrupt()
        && let Some(u) =
            repeated.pop().map(|(_, Reverse(u))| u).or_else(|| forest.add_improving_repetition())
    {
        let splits = forest.neighbours(u).filter_map(|v| forest.plan_split(u, v));
        if let Some(split) = splits.min_by(|a, b| a.heuristic.total_cmp(&b.heuristic)) {
            forest.apply(&split);
        }
        forest.used[u] = true;
        if forest.makespan() < best.makespan() {
            best = forest.clone();
        }
    }
    best
}
