//! The stages, in order.

use std::sync::Arc;

use mcfs_cfs::{IsoTree, Tour, stitch_fleet};
use mcfs_field::{Fleet, Isolines};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::Budget;
use mcfs_path::{Path, drive};
use mcfs_refine::{Forest, LoopExchange, TreeCover, refine_until};

use crate::progress::Monitor;
use crate::settings::{Refinement, Settings};
use crate::{Error, Plan, Stage};

/// One run of the planner.
pub(crate) struct Pipeline {
    pub(crate) fleet: Fleet,
    pub(crate) settings: Settings,
    pub(crate) monitor: Arc<Monitor>,
}

impl Pipeline {
    pub(crate) fn run(&self) -> Result<Plan, Error> {
        let Self { fleet, settings, monitor } = self;

        monitor.begin(Stage::Isolines)?;
        let free = fleet.free_space();
        let trace = || Isolines::trace(free, settings.layering);
        let (mut isolines, _) = rayon::join(trace, || free.reachable_ground());

        if let Some(filler) = settings.filler {
            monitor.begin(Stage::Gaps)?;
            let stitches = isolines.len() + fleet.members().len();
            isolines = isolines.with_gaps_filled(&filler.with_reserve_for(stitches));
        }

        monitor.begin(Stage::Isograph)?;
        let isograph = Isograph::new(isolines).augmented(settings.augmentation);

        monitor.begin(Stage::TreeCover)?;
        let forest = self.share(&isograph)?;

        monitor.begin(Stage::Refinement)?;
        let paths = match settings.refinement {
            Refinement::None => self.drive_forest(&forest)?,
            Refinement::Splitting => self.split_isovertices(&forest)?,
            Refinement::LoopExchange => self.exchange_loops(&forest)?,
        };
        drop((isograph, forest));

        let plan = Plan::new(fleet, paths, settings.coverage, monitor.hit_time_limit())?;
        monitor.begin(Stage::Done)?;
        Ok(plan)
    }

    fn share(&self, isograph: &Isograph) -> Result<Forest, Error> {
        let monitor = Arc::clone(&self.monitor);
        let mut budget = Budget::default()
            .with_seed(self.settings.seed)
            .with_interrupt(move || monitor.report(Stage::TreeCover, 0.0));
        if let Some(left) = self.monitor.time_left() {
            // Algorithm 2 is over in a moment, but loop exchange gains more from time than the solver.
            let exchanges = self.settings.refinement == Refinement::LoopExchange;
            budget = budget.with_time_limit(if exchanges { left / 3 } else { left - left / 20 });
        }
        let problem = TreeCover::new(isograph, &self.fleet)?;
        let solution = self.settings.solver.solve(problem.instance(), &budget)?;
        self.monitor.note_time_limit(solution.hit_time_limit());
        Ok(problem.forest(solution.cover())?)
    }

    fn split_isovertices(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        let is_late = self.monitor.timer();
        let refined =
            refine_until(forest, || self.monitor.report(Stage::Refinement, 0.0) || is_late());
        // Where the stitches go can outweigh a very small gain.
        let (before, after) = (self.drive_forest(forest)?, self.drive_forest(&refined)?);
        let makespan = |paths: &[Path]| paths.iter().map(Path::time).fold(0.0, f64::max);
        Ok(if makespan(&after) <= makespan(&before) { after } else { before })
    }

    fn exchange_loops(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        let Self { fleet, monitor, .. } = self;
        let exchange = LoopExchange::default().with_seed(self.settings.seed);
        let mut tours = self.stitch(&forest.disjoint_trees()?)?;
        if tours.len() > 1 {
            let is_late = monitor.timer();
            let interrupt = |done: f64| monitor.report(Stage::Refinement, done) || is_late();
            let balanced = exchange.balance_until(fleet, &tours, interrupt)?;
            let trees = balanced.iter().map(|tour| tour.as_ref().map(Tour::unstitched).transpose());
            tours = self.stitch(&trees.collect::<Result<Vec<_>, _>>()?)?;
        }
        let interrupt = || monitor.report(Stage::Paths, 0.0) || monitor.is_overdue();
        exchange.drive_evenly(fleet, tours, |tours| self.drive(tours), interrupt)
    }

    fn drive_forest(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        self.drive(&self.stitch(&forest.trees()?.into_iter().map(Some).collect::<Vec<_>>())?)
    }

    fn stitch(&self, trees: &[Option<IsoTree>]) -> Result<Vec<Option<Tour>>, Error> {
        Ok(stitch_fleet(&self.fleet, trees, &self.settings.selector, self.settings.seed)?)
    }

    fn drive(&self, tours: &[Option<Tour>]) -> Result<Vec<Path>, Error> {
        self.monitor.begin(Stage::Paths)?;
        Ok(drive(&self.fleet, tours, self.settings.filler.as_ref())?)
    }
}
