//! The stages, in order.

use std::sync::Arc;

use mcfs_cfs::{IsoTree, Selector, Tour, stitch};
use mcfs_field::support::length;
use mcfs_field::{Fleet, GapFiller, Gaps, Isolines, Layering};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::{Budget, Solver};
use mcfs_path::{Metrics, Path, fill_gaps};
use mcfs_refine::{Forest, LoopExchange, refine_until, tree_cover_instance};
use rayon::prelude::*;

use crate::progress::Monitor;
use crate::{Error, Plan, Stage};

/// The paper's cap on the augmentation level.
const MAX_AUGMENTATION: usize = 4;
/// Paths whose longest time is further above the mean than this are balanced again, as driven.
const ACCEPTED_IMBALANCE: f64 = 1.01;
const MAX_CORRECTIONS: u64 = 3;

/// One run of the planner, with every setting decided.
pub(crate) struct Pipeline<'a> {
    pub(crate) fleet: Fleet,
    pub(crate) is_paper: bool,
    pub(crate) coverage: f64,
    pub(crate) filler: Option<GapFiller>,
    pub(crate) augment: bool,
    pub(crate) refine: bool,
    pub(crate) selector: &'a dyn Selector,
    pub(crate) solver: &'a dyn Solver,
    pub(crate) seed: u64,
    pub(crate) monitor: Arc<Monitor>,
}

impl Pipeline<'_> {
    pub(crate) fn run(&self) -> Result<Plan, Error> {
        let forest = self.forest(&self.isograph()?)?;
        self.monitor.begin(Stage::Refinement)?;
        let paths = match (self.refine, self.is_paper) {
            (false, _) => self.drive_forest(&forest)?,
            (true, true) => self.split_isovertices(&forest)?,
            (true, false) => self.exchange_loops(&forest)?,
        };
        drop(forest);
        let plan = self.report(paths)?;
        self.monitor.begin(Stage::Done)?;
        Ok(plan)
    }

    fn isograph(&self) -> Result<Isograph, Error> {
        self.monitor.begin(Stage::Isolines)?;
        let free = self.fleet.free_space();
        let layering = if self.is_paper { Layering::WholeWidth } else { Layering::HalfWidth };
        let (mut isolines, _) =
            rayon::join(|| Isolines::trace(free, layering), || free.reachable_ground());
        if let Some(filler) = self.filler {
            self.monitor.begin(Stage::Gaps)?;
            let stitches = isolines.len() + self.fleet.members().len();
            isolines = isolines.with_gaps_filled(&filler.with_reserve_for(stitches));
        }
        self.monitor.begin(Stage::Isograph)?;
        let level = if self.augment { self.fleet.members().len().min(MAX_AUGMENTATION) } else { 1 };
        Ok(Isograph::new(isolines).augmented(level))
    }

    fn forest(&self, isograph: &Isograph) -> Result<Forest, Error> {
        self.monitor.begin(Stage::TreeCover)?;
        let monitor = Arc::clone(&self.monitor);
        let mut budget = Budget::default()
            .with_seed(self.seed)
            .with_interrupt(move || monitor.report(Stage::TreeCover, 0.0));
        if let Some(left) = self.monitor.time_left() {
            // Algorithm 2 is over in a moment, but loop exchange gains more from time than the solver.
            budget = budget.with_time_limit(if self.refine && !self.is_paper {
                left / 3
            } else {
                left - left / 20
            });
        }
        let solution = self.solver.solve(&tree_cover_instance(isograph, &self.fleet)?, &budget)?;
        self.monitor.note_time_limit(solution.hit_time_limit());
        Ok(Forest::new(isograph, &self.fleet, solution.cover())?)
    }

    fn split_isovertices(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        let is_late = self.monitor.timer();
        let refined =
            refine_until(forest, || self.monitor.report(Stage::Refinement, 0.0) || is_late());
        // Where the stitches go can outweigh a very small gain.
        let (before, after) = (self.drive_forest(forest)?, self.drive_forest(&refined)?);
        Ok(if makespan(&after) <= makespan(&before) { after } else { before })
    }

    fn exchange_loops(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        let mut tours = self.stitch_all(&forest.disjoint_trees()?)?;
        if tours.len() > 1 {
            let is_late = self.monitor.timer();
            let interrupt = |done: f64| self.monitor.report(Stage::Refinement, done) || is_late();
            let balanced = LoopExchange::default().with_seed(self.seed).balance_until(
                &self.fleet,
                &tours,
                interrupt,
            )?;
            let trees = balanced.iter().map(|tour| tour.as_ref().map(Tour::unstitched).transpose());
            tours = self.stitch_all(&trees.collect::<Result<Vec<_>, _>>()?)?;
        }
        self.drive_evenly(tours)
    }

    /// Steering and the last gaps add unevenly to the tours, so they are balanced again as driven.
    fn drive_evenly(&self, mut tours: Vec<Option<Tour>>) -> Result<Vec<Path>, Error> {
        let mut best = self.drive(&tours)?;
        let mut lengths: Vec<_> = best.iter().map(Path::length).collect();
        for round in 1..=MAX_CORRECTIONS {
            if self.is_balanced(&best) || self.monitor.is_overdue() {
                break;
            }
            let exchange = LoopExchange::default()
                .with_seed(self.seed.wrapping_add(round))
                .correcting(lengths);
            let interrupt = |_| self.monitor.report(Stage::Paths, 0.0) || self.monitor.is_overdue();
            let corrected = exchange.balance_until(&self.fleet, &tours, interrupt)?;
            let is_same = |(new, old): (&Option<Tour>, &Option<Tour>)| {
                let [new, old] = [new, old].map(|tour| tour.as_ref().map_or(0.0, Tour::length));
                (new - old).abs() <= 0.002 * old
            };
            if corrected.iter().zip(&tours).all(is_same) {
                break;
            }
            tours = corrected;
            // The paths in hand are safe, and a cancellation is noticed again before the end.
            let Ok(paths) = self.drive(&tours) else { break };
            lengths = paths.iter().map(Path::length).collect();
            if is_better(&paths, &best) {
                best = paths;
            }
        }
        Ok(best)
    }

    fn is_balanced(&self, paths: &[Path]) -> bool {
        let speed: f64 = paths.iter().map(Path::speed).sum();
        makespan(paths) * speed <= ACCEPTED_IMBALANCE * paths.iter().map(Path::length).sum::<f64>()
    }

    fn drive_forest(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        self.drive(&self.stitch_all(&forest.trees()?.into_iter().map(Some).collect::<Vec<_>>())?)
    }

    fn stitch_all(&self, trees: &[Option<IsoTree>]) -> Result<Vec<Option<Tour>>, Error> {
        let tour = |(robot, tree): (usize, &Option<IsoTree>)| {
            let seed =
                self.seed.wrapping_mul(mcfs_field::MAX_ROBOTS as u64).wrapping_add(robot as u64);
            tree.as_ref().map(|tree| stitch(tree, self.selector, seed)).transpose()
        };
        in_order(trees.par_iter().enumerate().map(|tree| Ok(tour(tree)?)))
    }

    fn drive(&self, tours: &[Option<Tour>]) -> Result<Vec<Path>, Error> {
        let free = self.fleet.free_space();
        let mut paths =
            in_order(self.fleet.members().par_iter().zip(tours).map(|(robot, tour)| {
                self.monitor.begin(Stage::Paths)?;
                Ok(Path::new(free, robot, tour.as_ref())?)
            }))?;
        if let Some(filler) = &self.filler {
            fill_gaps(free, &mut paths, filler);
        }
        Ok(paths)
    }

    fn report(&self, paths: Vec<Path>) -> Result<Plan, Error> {
        let free = self.fleet.free_space();
        let lines: Vec<_> = paths.iter().map(|path| path.line().clone()).collect();
        let worked: Vec<_> = paths.iter().flat_map(Path::covering_lines).collect();
        let (metrics, unreachable) =
            rayon::join(|| Metrics::of(&self.fleet, &lines), || free.unreachable_ground());
        let (metrics, gaps) = (metrics?, Gaps::find(free.reachable_ground(), &worked, free.tool()));
        let missed_share =
            gaps.area() / (metrics.area - metrics.unreachable_area).max(f64::MIN_POSITIVE);
        Ok(Plan {
            paths,
            metrics,
            tool: free.tool(),
            coverage_target: self.coverage,
            coverage_reached: 100.0 * (1.0 - missed_share).max(0.0),
            hit_time_limit: self.monitor.hit_time_limit(),
            unreachable,
            missed: gaps.patches(free.tool().width().powi(2)),
        })
    }
}

/// Collects so that the first error wins, whichever thread met one first.
fn in_order<T: Send>(
    results: impl IndexedParallelIterator<Item = Result<T, Error>>,
) -> Result<Vec<T>, Error> {
    results.collect::<Vec<_>>().into_iter().collect()
}

/// Whether `new` finishes sooner than `old`, other than by a vehicle leaving out more ground.
fn is_better(new: &[Path], old: &[Path]) -> bool {
    let worked = |paths: &[Path]| {
        paths.iter().flat_map(Path::covering_lines).map(|line| length(&line.0)).sum::<f64>()
    };
    makespan(new) < makespan(old) && worked(new) >= 0.99 * worked(old)
}

fn makespan(paths: &[Path]) -> f64 {
    paths.iter().map(Path::time).fold(0.0, f64::max)
}
