//! Returning to the start before a tank runs dry.

use std::ops::Range;

use mcfs_control::Control;
use mcfs_field::{FreeSpace, Member};
use mcfs_geometry::distances_along;
use mcfs_steering::Polyline;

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
            // A vehicle's turns onto and off so little work may use up the rest of the tank.
            let path = if fill <= 0.5 { path.without_excess(free, most)? } else { path };
            if holds(&path) && path.is_within_range() {
                return Ok(path);
            }
        }
        Err(Error::NoRefill(self.start()))
    }

    /// The same path, with the tool off at both ends of each sortie that works more than `most`.
    fn without_excess(self, free: &FreeSpace, most: f64) -> Result<Self, Error> {
        let Some(line) = Polyline::new(self.line.coords().copied(), -1.0) else { return Ok(self) };
        // A switch may move by one side of an arc.
        let margin = 0.2 * self.turn_radius() + 0.01 * free.tool().width();
        let mut stretches = Vec::new();
        for work in self.worked_by_sortie().iter().filter(|work| total(work) > most) {
            let spared = ((total(work) - most) / 2.0 + margin).min(total(work) / 2.0);
            stretches.push(work[0].start..place(work, spared, true));
            stretches.push(place(work, total(work) - spared, false)..work[work.len() - 1].end);
        }
        self.off_along(free, &line, &stretches)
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
    let place = |sortie: u32, is_end| place(work, total(work) * f64::from(sortie) / count, is_end);
    let stretch =
        |sortie| Stretch { path: 0, along: place(sortie, false)..place(sortie + 1, true) };
    (0..count as u32).map(|sortie| vec![stretch(sortie)]).collect()
}

/// Where along the path so much of the `work` is `done`. At a pause, `is_end` picks its beginning.
fn place(work: &[Range<f64>], mut done: f64, is_end: bool) -> f64 {
    let holding = work.iter().find_map(|stretch| {
        let at = stretch.start + done;
        done -= stretch.end - stretch.start;
        (at < stretch.end || (is_end && at == stretch.end)).then_some(at)
    });
    holding.unwrap_or(work[work.len() - 1].end)
}
