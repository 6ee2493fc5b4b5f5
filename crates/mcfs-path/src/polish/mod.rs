//! Polish: annealing the finished lines on the time that they take to drive.

mod anneal;
mod canvas;
mod chain;
mod draft;
mod exchange;
mod frame;
mod joints;
mod judge;
mod merging;
mod neighbours;
mod reshape;
mod rounds;
mod rows;
mod splice;
mod standard;
mod strands;
mod tiles;

use geo_types::Coord;
use mcfs_field::{Fleet, GapFiller, Isolines, Member, RowLayout, Violation};
use rayon::prelude::*;

use draft::{Draft, times};
use exchange::Freedom;
use rounds::Rounds;
use standard::{Standard, worked};

use crate::{Path, fill_gaps};

/// What the bare tracks cover is kept up to this percentage, whatever the target.
const KEPT_COVERAGE: f64 = 99.0;
/// Robots with a turn rate gain more from polish, and so get this many times the moves.
const TIMED_EFFORT: f64 = 3.0;

/// Paths that lose less than this share of their time to turning, and to imbalance, are left be.
const NEGLIGIBLE_SHARE: f64 = 0.01;

/// Shortens and straightens finished paths, and evens out their times.
///
/// It anneals each line on its length, its turning and a price on uncovered ground, by moving,
/// adding and dropping corners and by reconnecting segments that lie near each other. Robots
/// pass stretches to each other to finish together. A radian of turning counts as a robot's
/// [`turn_charge`](mcfs_field::Member::turn_charge).
///
/// ```
/// use geo_types::Rect;
/// use mcfs_cfs::{IsoTree, RandomSelector, stitch};
/// use mcfs_field::{Fleet, FreeSpace, Isolines, Layering, Station, Tool, Workspace};
/// use mcfs_isograph::Isograph;
/// use mcfs_path::{Polish, drive};
///
/// let free = FreeSpace::new(&Workspace::new(Rect::new((0.0, 0.0), (20.0, 12.0)))?, Tool::new(1.0)?)?;
/// let fleet = Fleet::new(&free, [(5.0, 5.0)])?;
/// let isograph = Isograph::new(Isolines::trace(&free, Layering::default()));
/// let tour = stitch(&IsoTree::spanning(&isograph, Station::new(0, 0))?, &RandomSelector, 0)?;
/// let rough = drive(&fleet, &[Some(tour)], None)?;
///
/// let polish = Polish::new(99.0)?;
/// let smooth = polish.polish(&fleet, &rough);
/// polish.check(&fleet, &rough, &smooth)?;
/// assert!(smooth[0].turning() < 0.8 * rough[0].turning());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Polish {
    /// The percentage to reach, and the one to keep as far as the given paths have it.
    coverage: [f64; 2],
    rows: Vec<RowLayout>,
    freedom: Freedom,
    effort: f64,
    seed: u64,
}

impl Polish {
    /// A polish that keeps this percentage of the reachable ground covered, or tries to reach it.
    ///
    /// # Errors
    /// Unless it is between 0 and 100.
    pub fn new(percent: f64) -> Result<Self, mcfs_field::Error> {
        let freedom = Freedom { exchanges: true, reconnects: true, reverses: true };
        Ok(Self {
            coverage: [GapFiller::new(percent)?.coverage(); 2],
            rows: Vec::new(),
            freedom,
            effort: 1.0,
            seed: 0,
        })
    }

    /// Keeps what the bare `tracks` stand for: their coverage up to 99%, even above the target, their rows, and their
    /// direction if they have one.
    #[must_use]
    pub fn true_to(mut self, tracks: &Isolines) -> Self {
        if self.coverage[0] < KEPT_COVERAGE {
            self.coverage[1] = tracks.coverage().clamp(self.coverage[0], KEPT_COVERAGE);
        }
        self.freedom.reverses &= !tracks.is_directed();
        Self { rows: tracks.rows().to_vec(), ..self }
    }

    /// Leaves the stitches within each path, so that a selector's choices stand.
    #[must_use]
    pub fn keeping_stitches(mut self) -> Self {
        self.freedom.reconnects = false;
        self
    }

    /// Leaves each robot its own tracks, in their order.
    #[must_use]
    pub fn keeping_order(self) -> Self {
        Self { freedom: Freedom { exchanges: false, reconnects: false, reverses: false }, ..self }
    }

    /// Scales the number of moves, by 1 by default and by 1000 at most.
    #[must_use]
    pub fn with_effort(self, effort: f64) -> Self {
        Self { effort: if effort > 0.0 { effort.min(1000.0) } else { 0.0 }, ..self }
    }

    /// Sets the seed of the search.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The polished `paths` of `fleet`. They pass [`check`](Self::check).
    pub fn polish(&self, fleet: &Fleet, paths: &[Path]) -> Vec<Path> {
        self.polish_until(fleet, paths, |_| false)
    }

    /// As [`polish`](Self::polish), but it finishes up once `interrupt`, which is told the share
    /// of the work done, says so.
    pub fn polish_until(
        &self,
        fleet: &Fleet,
        paths: &[Path],
        interrupt: impl Fn(f64) -> bool + Sync,
    ) -> Vec<Path> {
        let (free, robots) = (fleet.free_space(), fleet.members());
        if paths.len() != robots.len()
            || self.effort == 0.0
            || paths.iter().all(|path| path.covering().is_empty())
        {
            return paths.to_vec();
        }
        let standard = &Standard::new(free, self.coverage, paths);
        let mut drafts: Vec<_> = robots
            .par_iter()
            .zip(paths)
            .map(|(robot, path)| Draft::new(free, robot, path))
            .collect();
        let is_timed = robots.iter().any(|robot| robot.turn_rate().is_some());
        if self.effort <= 1.0 && leave_little_to_gain(robots, paths, &drafts) {
            return paths.to_vec();
        }
        let total = |measure: fn(&Path) -> f64| paths.iter().map(measure).sum::<f64>();
        let rounds = Rounds {
            free,
            rows: &self.rows,
            freedom: self.freedom,
            effort: self.effort * if is_timed { TIMED_EFFORT } else { 1.0 },
            roughness: free.tool().pitch() * total(Path::turning) / total(Path::length),
            standard,
            random: fastrand::Rng::with_seed(self.seed),
        };
        if !rounds.run(&mut drafts, &interrupt) {
            return paths.to_vec();
        }
        let finish = |(draft, given): (&Draft, &Path)| {
            let is_as_gentle = |path: &Path| path.tight_turns().len() <= given.tight_turns().len();
            draft.finish(free, given).ok().filter(is_as_gentle).unwrap_or_else(|| given.clone())
        };
        let mut polished: Vec<_> = drafts.par_iter().zip(paths).map(finish).collect();
        let left = standard.left_by(worked(&polished));
        let outcome = standard.check(&left);
        if outcome.is_ok() && left.area <= standard.allowance {
            return polished;
        }
        let mut filled = polished.clone();
        GapFiller::new(standard.percent)
            .iter()
            .for_each(|filler| fill_gaps(free, &mut filled, filler));
        if self.check(fleet, paths, &filled).is_ok() {
            polished = filled;
        } else if outcome.is_err() {
            polished = paths.to_vec();
        }
        polished
    }

    /// Checks that the `polished` paths are safe and have the starts of the `given` ones, that they
    /// turn no more tightly, that they keep the coverage as far as those had it, and that they
    /// leave no new pocket: ground over 0.75 widths from every swath.
    ///
    /// # Errors
    /// The first [`Violation`] found.
    pub fn check(&self, fleet: &Fleet, given: &[Path], polished: &[Path]) -> Result<(), Violation> {
        if given.len() != polished.len() {
            return Err(Violation::new("the number of paths has changed", Coord::zero()));
        }
        for (old, new) in given.iter().zip(polished) {
            new.check(fleet.free_space())?;
            if old.start() != new.start() {
                return Err(Violation::new("a path starts elsewhere", new.start()));
            }
            if let Some(turn) = new.tight_turns().get(old.tight_turns().len()) {
                return Err(Violation::new("a path has more tight turns", turn.place));
            }
        }
        let standard = Standard::new(fleet.free_space(), self.coverage, given);
        standard.check(&standard.left_by(worked(polished)))
    }
}

fn leave_little_to_gain(robots: &[Member], paths: &[Path], drafts: &[Draft]) -> bool {
    let is_calm = |(robot, path): (&Member, &Path)| {
        robot.turn_charge() * path.turning() < NEGLIGIBLE_SHARE * path.length()
    };
    robots.iter().zip(paths).all(is_calm)
        && times(drafts).iter().all(|[own, fair]| *own < (1.0 + NEGLIGIBLE_SHARE) * fair)
}
