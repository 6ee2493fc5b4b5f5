//! The stages, in order.

use std::sync::Arc;

use mcfs_cfs::{IsoTree, Selector, Tour, stitch};
use mcfs_field::{Fleet, GapFiller, Isolines, Layering};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::{Budget, Solver};
use mcfs_path::{Path, Survey, fill_gaps};
use mcfs_refine::{Forest, LoopExchange, refine_until, tree_cover_instance};
use rayon::prelude::*;

use crate::progress::Monitor;
use crate::{Error, Plan, Stage};

/// The paper's cap on the augmentation level.
const MAX_AUGMENTATION: usize = 4;
/// Paths whose longest time is further above the mean than this are balanced again, as driven.
const ACCEPTED_IMBALANCE: f64 = 1.008;
const MAX_CORRECTIONS: u64 = 3;

/// One run of the planner, with every setting decided.
pub(crate) struct Pipeline<'a> {
    pub(crate) fleet: Fleet,
    pub(crate) is_paper: bool,
    pub(crate) coverage: f64,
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
        if let Some(filler) = self.filler() {
            self.monitor.begin(Stage::Gaps)?;
            let stitches = isolines.len() + self.fleet.members().len();
            isolines = isolines.with_gaps_filled(&filler.with_reserve_for(stitches));
        }
        self.monitor.begin(Stage::Isograph)?;
        let level = if self.augment { self.fleet.members().len().min(MAX_AUGMENTATION) } else { 1 };
        Ok(Isograph::new(isolines).augmented(level))
    }

    fn filler(&self) -> Option<GapFiller> {
        (self.coverage > 0.0)
            .then(|| GapFiller::new(self.coverage).with_turn_radius(self.fleet.turn_radius()))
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
        let mut paths = self.drive(&tours)?;
        for round in 1..=MAX_CORRECTIONS {
            if self.is_balanced(&paths) || self.monitor.is_overdue() {
                break;
            }
            let exchange = LoopExchange::default().with_seed(self.seed.wrapping_add(round));
            let exchange = exchange.correcting(paths.iter().map(Path::length).collect());
            tours = exchange.balance_until(&self.fleet, &tours, |_| {
                self.monitor.report(Stage::Paths, 0.0) || self.monitor.is_overdue()
            })?;
            let corrected = self.drive(&tours)?;
            if makespan(&corrected) >= makespan(&paths) {
                break;
            }
            paths = corrected;
        }
        Ok(paths)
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
        Ok(trees.par_iter().enumerate().map(tour).collect::<Result<_, _>>()?)
    }

    fn drive(&self, tours: &[Option<Tour>]) -> Result<Vec<Path>, Error> {
        self.monitor.begin(Stage::Paths)?;
        let free = self.fleet.free_space();
        let robots = self.fleet.members().par_iter().zip(tours);
        let mut paths = robots
            .map(|(robot, tour)| Path::new(free, robot, tour.as_ref()))
            .collect::<Result<Vec<_>, _>>()?;
        if let Some(filler) = self.filler() {
            fill_gaps(free, &mut paths, &filler)?;
        }
        Ok(paths)
    }

    fn report(&self, paths: Vec<Path>) -> Result<Plan, Error> {
        let free = self.fleet.free_space();
        let lines: Vec<_> = paths.iter().map(|path| path.line().clone()).collect();
        let (survey, unreachable) =
            rayon::join(|| Survey::new(&self.fleet, &lines), || free.unreachable_ground());
        let survey = survey?;
        Ok(Plan {
            paths,
            metrics: survey.metrics().clone(),
            tool: free.tool(),
            coverage_target: self.coverage,
            hit_time_limit: self.monitor.hit_time_limit(),
            unreachable,
            missed: survey.gaps().patches(free.tool().width().powi(2)),
        })
    }
}

fn makespan(paths: &[Path]) -> f64 {
    paths.iter().map(Path::time).fold(0.0, f64::max)
}
