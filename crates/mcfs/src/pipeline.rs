//! The stages, in order.

use std::sync::Arc;

use mcfs_cfs::{IsoTree, Tour, stitch_fleet};
use mcfs_field::{Fleet, Isolines};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::Budget;
use mcfs_path::{Path, drive, with_idle};
use mcfs_refine::{Forest, LoopExchange, TreeCover, refine_until};

use crate::progress::Monitor;
use crate::settings::{Refinement, Settings};
use crate::{Error, Plan, Stage};

/// One run of the planner.
pub(crate) struct Pipeline {
    pub(crate) settings: Settings,
    pub(crate) monitor: Arc<Monitor>,
}

impl Pipeline {
    pub(crate) fn run(&self, fleet: &Fleet) -> Result<Plan, Error> {
        let Self { settings, monitor } = self;
        let free = fleet.free_space();
        if free.working_space().0.is_empty() && !free.workspace().remaining().0.is_empty() {
            return Err(mcfs_ground::Error::GroundOutOfReach.into());
        }

        monitor.begin(Stage::Isolines)?;
        let (mut isolines, _) =
            rayon::join(|| settings.tracer.trace(free), || free.ground_to_cover());
        if let Some(filler) = &settings.filler {
            monitor.begin(Stage::Gaps)?;
            isolines = isolines.with_gaps_filled_for(fleet, filler);
        }
        let isolines = isolines.without_done(settings.coverage);

        let paths = match isolines.crew(fleet) {
            Some(crew) => with_idle(fleet, crew.members(), self.work(&crew, isolines)?)?,
            None => with_idle(fleet, &[], Vec::new())?,
        };
        let plan = Plan::new(fleet, paths, settings.coverage, monitor.hit_time_limit())?;
        monitor.begin(Stage::Done)?;
        Ok(plan)
    }

    /// The paths on which `crew` drives `isolines`.
    fn work(&self, crew: &Fleet, isolines: Isolines) -> Result<Vec<Path>, Error> {
        let Self { settings, monitor } = self;

        monitor.begin(Stage::Isograph)?;
        let isograph = Isograph::new(isolines).augmented(settings.augmentation);

        monitor.begin(Stage::TreeCover)?;
        let forest = self.share(&isograph, crew)?;

        monitor.begin(Stage::Refinement)?;
        match settings.refinement {
            Refinement::None => self.drive_forest(&forest),
            Refinement::Splitting => self.split_isovertices(&forest),
            Refinement::LoopExchange => self.exchange_loops(&forest),
        }
    }

    fn share(&self, isograph: &Isograph, fleet: &Fleet) -> Result<Forest, Error> {
        let monitor = Arc::clone(&self.monitor);
        let mut budget = Budget::default()
            .with_seed(self.settings.seed)
            .with_interrupt(move || monitor.report(Stage::TreeCover, 0.0));
        if let Some(left) = self.monitor.time_left() {
            // Algorithm 2 is over in a moment, but loop exchange gains more from time than the solver.
            let exchanges = self.settings.refinement == Refinement::LoopExchange;
            budget = budget.with_time_limit(if exchanges { left / 3 } else { left - left / 20 });
        }
        let problem = TreeCover::new(isograph, fleet)?;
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
        let (fleet, monitor) = (forest.fleet(), &self.monitor);
        let exchange = LoopExchange::default().with_seed(self.settings.seed);
        let mut tours = self.stitch(fleet, &forest.disjoint_trees()?)?;
        if tours.len() > 1 {
            let is_late = monitor.timer();
            let interrupt = |done: f64| monitor.report(Stage::Refinement, done) || is_late();
            let balanced = exchange.balance_until(fleet, &tours, interrupt)?;
            let trees = balanced.iter().map(|tour| tour.as_ref().map(Tour::unstitched).transpose());
            tours = self.stitch(fleet, &trees.collect::<Result<Vec<_>, _>>()?)?;
        }
        let interrupt = || monitor.report(Stage::Paths, 0.0) || monitor.is_overdue();
        exchange.drive_evenly(fleet, tours, |tours| self.drive(fleet, tours), interrupt)
    }

    fn drive_forest(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        let fleet = forest.fleet();
        self.drive(
            fleet,
            &self.stitch(fleet, &forest.trees()?.into_iter().map(Some).collect::<Vec<_>>())?,
        )
    }

    fn stitch(&self, fleet: &Fleet, trees: &[Option<IsoTree>]) -> Result<Vec<Option<Tour>>, Error> {
        Ok(stitch_fleet(fleet, trees, &self.settings.selector, self.settings.seed)?)
    }

    fn drive(&self, fleet: &Fleet, tours: &[Option<Tour>]) -> Result<Vec<Path>, Error> {
        self.monitor.begin(Stage::Paths)?;
        Ok(drive(fleet, tours, self.settings.filler.as_ref())?)
    }
}
