//! The stages from tracks to paths: who drives which, and in what order.

use std::sync::Arc;

use mcfs_cfs::{IsoTree, Tour, stitch_fleet};
use mcfs_field::{Fleet, GapFiller, Isolines};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::Budget;
use mcfs_path::{Path, drive, fill_gaps};
use mcfs_refine::{Forest, TreeCover, refine_until};

use crate::progress::Monitor;
use crate::settings::{Refinement, Settings};
use crate::{Error, Stage};

pub(crate) struct Sharing<'a> {
    pub(crate) crew: &'a Fleet,
    pub(crate) settings: &'a Settings,
    /// What fills the last gaps.
    pub(crate) filler: Option<&'a GapFiller>,
    pub(crate) monitor: &'a Arc<Monitor>,
}

impl Sharing<'_> {
    pub(crate) fn paths(&self, tracks: Isolines) -> Result<Vec<Path>, Error> {
        self.monitor.begin(Stage::Isograph)?;
        let isograph = Isograph::with_rule(tracks, self.settings.edge_rule)
            .augmented(self.settings.augmentation);

        self.monitor.begin(Stage::TreeCover)?;
        let forest = self.share(&isograph)?;

        self.monitor.begin(Stage::Refinement)?;
        match self.settings.refinement {
            Refinement::None => self.drive_forest(&forest),
            Refinement::Splitting => self.split_isovertices(&forest),
            Refinement::LoopExchange => self.exchange_loops(&forest),
        }
    }

    fn share(&self, isograph: &Isograph) -> Result<Forest, Error> {
        let monitor = Arc::clone(self.monitor);
        let mut budget = Budget::default()
            .with_seed(self.settings.seed)
            .with_interrupt(move || monitor.report(Stage::TreeCover, 0.0));
        if let Some(left) = self.monitor.time_left() {
            // Algorithm 2 is over in a moment, but loop exchange gains more from time than the solver.
            let exchanges = self.settings.refinement == Refinement::LoopExchange;
            budget = budget.with_time_limit(if exchanges { left / 3 } else { left - left / 20 });
        }
        let problem = TreeCover::new(isograph, self.crew)?;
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
        let (fleet, monitor) = (self.crew, self.monitor);
        let exchange = &self.settings.exchange;
        let mut tours = self.stitch(&forest.disjoint_trees()?)?;
        if tours.len() > 1 {
            let is_late = monitor.timer();
            let interrupt = |done: f64| monitor.report(Stage::Refinement, done) || is_late();
            let balanced = exchange.balance_until(fleet, &tours, interrupt)?;
            let trees = balanced.iter().map(|tour| tour.as_ref().map(Tour::unstitched).transpose());
            tours = self.stitch(&trees.collect::<Result<Vec<_>, _>>()?)?;
        }
        // Polish evens out robots that turn on the spot, and does so on their finished lines.
        if self.settings.polish.is_some() && self.filler.is_some() && fleet.turn_radius() == 0.0 {
            return self.drive(&tours, self.filler);
        }
        let interrupt = || monitor.report(Stage::Paths, 0.0) || monitor.is_overdue();
        let mut paths =
            exchange.drive_evenly(fleet, tours, |tours| self.drive(tours, None), interrupt)?;
        self.filler.iter().for_each(|filler| fill_gaps(fleet.free_space(), &mut paths, filler));
        Ok(paths)
    }

    fn drive_forest(&self, forest: &Forest) -> Result<Vec<Path>, Error> {
        self.drive(
            &self.stitch(&forest.trees()?.into_iter().map(Some).collect::<Vec<_>>())?,
            self.filler,
        )
    }

    fn stitch(&self, trees: &[Option<IsoTree>]) -> Result<Vec<Option<Tour>>, Error> {
        Ok(stitch_fleet(self.crew, trees, &self.settings.selector, self.settings.seed)?)
    }

    fn drive(
        &self,
        tours: &[Option<Tour>],
        filler: Option<&GapFiller>,
    ) -> Result<Vec<Path>, Error> {
        self.monitor.begin(Stage::Paths)?;
        Ok(drive(self.crew, tours, filler)?)
    }
}
