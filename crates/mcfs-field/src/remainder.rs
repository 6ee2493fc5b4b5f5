//! What is left of the tracks where some of the ground is done.
//!
//! Half-way through a spiral, every second ring is left: strips one width wide. Isolines of those
//! strips would drive each twice, so the tracks of the whole ground are kept and cut down instead.

use geo_types::Coord;
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{PointGrid, SortByNumber};
use mcfs_ground::__private::to_completion;

use crate::passes::Joining;
use crate::{Fleet, Gaps, Isolines, Station, passes};

// Gains are shares of the swath.
/// A station with less to gain than this is never needed.
const NO_GAIN: f64 = 0.005;
/// One with this much to gain always is.
const CLEAR_GAIN: f64 = 0.3;
/// Up to this many stations without work between two with work are driven, to save two turns.
const DRIVEN_THROUGH: usize = 4;
/// A vehicle follows its track for this many turning radii before and after the work, so as to turn elsewhere.
const RUN_IN: f64 = 2.0;
/// The share of the allowance that may be given up here. Seams and turns need the rest.
const SPARED_SHARE: f64 = 0.9;

impl Isolines {
    /// The tracks without the stretches over ground that is done, joined into closed ones again.
    ///
    /// Stretches along mere slivers go too, as far as a `coverage` of this percentage allows. If
    /// nothing is done, the isolines stay as they are. If all is, none is left.
    ///
    /// The ends are joined by a greedy matching with 2-opt moves, in time about linear in the stations.
    #[must_use]
    pub fn without_done(self, coverage: f64) -> Self {
        to_completion(self.free_space(), |control| self.unfinished(coverage, 0.0, control))
    }

    /// What is left for `fleet`: the tracks [`without_done`](Self::without_done) ground and
    /// [`without_dead_ends`](Self::without_dead_ends), under `control`.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn remaining_with(
        &self,
        fleet: &Fleet,
        coverage: f64,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        self.unfinished(coverage, fleet.turn_radius(), control)?.passable(fleet, control)
    }

    /// What is left for robots with up to this turning `radius`.
    fn unfinished(&self, coverage: f64, radius: f64, control: &Control) -> Result<Self, Cancelled> {
        if self.free_space().workspace().done().0.is_empty() {
            return Ok(self.clone());
        }
        let run_in = (RUN_IN * radius / self.free_space().tool().pitch()) as usize;
        let needed: Vec<_> =
            self.needed(coverage).iter().map(|needed| widened(needed, run_in)).collect();
        self.cut_to(&needed, radius, control)
    }

    /// The tracks of the `needed` stations, joined into closed ones again.
    pub(crate) fn cut_to(
        &self,
        needed: &[Vec<bool>],
        radius: f64,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        if needed.iter().flatten().all(|&is_needed| is_needed) {
            return Ok(self.clone());
        }
        let (free, mut loops, mut open) = (self.free_space(), Vec::new(), Vec::<Vec<Coord>>::new());
        for (isoline, needed) in self.as_slice().iter().zip(needed) {
            match runs(needed) {
                None => loops.push(isoline.ring().clone()),
                // A run takes in the segments on both sides of its stations.
                Some(runs) => open.extend(runs.into_iter().map(|(first, count)| {
                    isoline.stretch(first + needed.len() - 1, count + 1).collect::<Vec<_>>()
                })),
            }
        }
        loops.extend(passes::close(
            free,
            &open,
            Joining { radius, is_directed: self.is_directed() },
            control,
        )?);
        Ok(self.as_loops(loops))
    }

    /// For each station, whether the ground beside it is still worth working.
    fn needed(&self, coverage: f64) -> Vec<Vec<bool>> {
        let (free, pitch) = (self.free_space(), self.free_space().tool().pitch());
        let stations: Vec<(Coord, Station)> =
            self.stations().map(|(station, at)| (at, station)).collect();
        let grid = PointGrid::new(&stations, 0.75 * pitch);
        let mut gains: Vec<_> =
            self.as_slice().iter().map(|line| vec![0.0; line.stations().len()]).collect();
        for (at, area) in Gaps::to_cover(free, &[], 1).specks(0.0) {
            if let Some((_, nearest, _)) =
                grid.near(at).into_iter().min_by(|a, b| a.2.total_cmp(&b.2))
            {
                gains[nearest.isoline()][nearest.index()] += area / (pitch * pitch);
            }
        }

        let uncovered = Gaps::to_cover(free, &self.rings(), 1).area();
        let mut spare = (SPARED_SHARE * free.allowance(coverage) - uncovered) / (pitch * pitch);

        // Gains that are noise are averaged away, so that a track is not cut into crumbs.
        let around = |gains: &[f64], index: usize| {
            (0..3).map(|step| gains[(index + gains.len() + step - 1) % gains.len()]).sum::<f64>()
                / 3.0
        };
        let mut by_gain: Vec<_> = (gains.iter())
            .flat_map(|gains| {
                (0..gains.len()).map(move |index| (around(gains, index), gains[index]))
            })
            .filter(|&(around, _)| around < CLEAR_GAIN)
            .collect();
        by_gain.sort_by_number(|it| it.0);
        let unaffordable = by_gain.into_iter().find(|&(_, gain)| {
            spare -= gain;
            spare < 0.0
        });
        let least = unaffordable.map_or(CLEAR_GAIN, |(around, _)| around).max(NO_GAIN);
        let needed = |gains: &Vec<f64>| {
            (0..gains.len())
                .map(|index| {
                    around(gains, index).min(4.0 * gains[index]) >= least
                        || gains[index] >= CLEAR_GAIN
                })
                .collect()
        };
        gains.iter().map(needed).collect()
    }
}

/// The stations of a ring that lie within `reach` stations of a `needed` one.
fn widened(needed: &[bool], reach: usize) -> Vec<bool> {
    let (count, mut wide) = (needed.len(), needed.to_vec());
    for direction in [1, count - 1] {
        let mut since_needed = usize::MAX;
        for station in (0..2 * count).map(|step| step * direction % count) {
            since_needed = if needed[station] { 0 } else { since_needed.saturating_add(1) };
            wide[station] |= since_needed <= reach;
        }
    }
    wide
}

/// The first station and the number of stations of each needed run. `None` if the whole ring is.
fn runs(needed: &[bool]) -> Option<Vec<(usize, usize)>> {
    let stations: Vec<_> = (0..needed.len()).filter(|&index| needed[index]).collect();
    if stations.is_empty() {
        return Some(Vec::new());
    }
    let step = |from: usize, to: usize| (to + needed.len() - from - 1) % needed.len();
    let is_joined = |from: &usize, to: &usize| step(*from, *to) <= DRIVEN_THROUGH;
    let before = |place: usize| &stations[(place + stations.len() - 1) % stations.len()];
    let first = (0..stations.len()).find(|&place| !is_joined(before(place), &stations[place]))?;
    let stations = [&stations[first..], &stations[..first]].concat();
    let run =
        |run: &[usize]| (run[0], (run[run.len() - 1] + needed.len() - run[0]) % needed.len() + 1);
    Some(stations.chunk_by(is_joined).map(run).collect())
}
