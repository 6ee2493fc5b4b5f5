//! Returning to the start before a tank runs dry.

use std::ops::Range;

use mcfs_control::Control;
use mcfs_field::{FreeSpace, Member};
use mcfs_geometry::distances_along;

use super::{Path, Stretch};
use crate::Error;

/// The shares of the tank that are planned for in turn, as steering the cuts changes the lengths.
const FILLS: [f64; 6] = [0.999, 0.98, 0.9, 0.75, 0.5, 0.25];

impl Path {
    /// This path of `robot`, with as many more visits to its start as its tank needs.
    ///
    /// # Errors
    /// As [`Path::new`], or if the further sorties cannot keep within the tank and the range.
    pub fn refilled(
        &self,
        free: &FreeSpace,
        robot: &Member,
        control: &Control,
    ) -> Result<Self, Error> {
        let most = robot.robot().tank().map_or(f64::INFINITY, |area| area / free.tool().width());
        let holds = |path: &Self| path.worked_by_sortie().iter().all(|work| total(work) <= most);
        if holds(self) {
            return Ok(self.clone());
        }
        for fill in FILLS {
            let mut sorties: Vec<_> =
                self.worked_by_sortie().iter().flat_map(|work| shared(work, fill * most)).collect();
            sorties.extend(
                self.worked_by_sortie().last().filter(|work| work.is_empty()).map(|_| Vec::new()),
            );
            let path =
                Self::from_stretches(free, robot, std::slice::from_ref(self), &sorties, control)?;
            if holds(&path) && path.is_within_range() {
                return Ok(path);
            }
        }
        Err(Error::NoRefill(self.start()))
    }

    /// For each sortie, the distances along the path between which the tool is on.
    fn worked_by_sortie(&self) -> Vec<Vec<Range<f64>>> {
        let along = distances_along(&self.line.0);
        let within = |sortie: std::ops::RangeInclusive<usize>| {
            let clip = |vertex: &usize| along[*vertex.clamp(sortie.start(), sortie.end())];
            self.covering
                .iter()
                .map(|range| clip(range.start())..clip(range.end()))
                .filter(|work| !work.is_empty())
                .collect()
        };
        self.sorties().into_iter().map(within).collect()
    }
}

fn total(work: &[Range<f64>]) -> f64 {
    work.iter().map(|stretch| stretch.end - stretch.start).sum()
}

/// The fewest equal sorties that each hold at most `most` of the `work`.
fn shared(work: &[Range<f64>], most: f64) -> Vec<Vec<Stretch>> {
    let count = (total(work) / most).ceil();
    // Where along the path so much work is done. At a pause, `is_end` picks its beginning.
    let place = |sortie: u32, is_end: bool| {
        let mut left = total(work) * f64::from(sortie) / count;
        let holding = work.iter().find_map(|stretch| {
            let at = stretch.start + left;
            left -= stretch.end - stretch.start;
            (at < stretch.end || (is_end && at == stretch.end)).then_some(at)
        });
        holding.unwrap_or(work[work.len() - 1].end)
    };
    (0..count as u32)
        .map(|sortie| {
            vec![Stretch { path: 0, along: place(sortie, false)..place(sortie + 1, true) }]
        })
        .collect()
}
