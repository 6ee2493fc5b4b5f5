//! From tracks to one tour for each member of a fleet: the paper's stages, in order.

use mcfs_cfs::{IsoTree, Tour, stitch_fleet_with};
use mcfs_control::{Control, Stage};
use mcfs_field::{Fleet, Isolines};
use mcfs_isograph::{EdgeRule, Isograph};
use mcfs_mmrtc::Budget;
use mcfs_refine::{Forest, TreeCover, refine_with};

use crate::{Error, Refinement, Sharing};

/// The paper's cap on the augmentation level.
const MAX_AUGMENTATION: usize = 4;

/// One for each member of a fleet, or `None` where it is idle.
pub(crate) type Tours = Vec<Option<Tour>>;

impl Sharing {
    pub(crate) fn isograph(
        &self,
        fleet: &Fleet,
        tracks: Isolines,
        control: &Control,
    ) -> Result<Isograph, Error> {
        control.begin(Stage::Isograph)?;
        // Staircases, which vehicles and some selectors build, need every stitching tuple.
        let needs_all = self.augments
            || self.selector.is_binding()
            || fleet.turn_radius() > fleet.free_space().tool().width() / 2.0;
        let rule = if needs_all { EdgeRule::Mutual } else { EdgeRule::Sampled };
        let level = if self.augments { fleet.members().len().min(MAX_AUGMENTATION) } else { 1 };
        Ok(Isograph::build_with(tracks, rule, level, control)?)
    }

    /// The tours of `crew`, and other tours if those may yet make the better paths.
    pub(crate) fn tours(
        &self,
        isograph: &Isograph,
        crew: &Fleet,
        control: &Control,
    ) -> Result<(Tours, Option<Tours>), Error> {
        control.begin(Stage::TreeCover)?;
        let forest = self.cover(isograph, crew, control)?;

        control.begin(Stage::Refinement)?;
        let stitch = |trees: &[Option<IsoTree>]| {
            stitch_fleet_with(crew, trees, &self.selector, self.seed, control)
        };
        let stitch_whole = |forest: &Forest| {
            Ok::<_, Error>(stitch(&forest.trees()?.into_iter().map(Some).collect::<Vec<_>>())?)
        };
        match self.refinement {
            Refinement::None => Ok((stitch_whole(&forest)?, None)),
            Refinement::Splitting => {
                let refined = refine_with(&forest, &control.for_search())?;
                // Where the stitches go can outweigh a very small gain.
                Ok((stitch_whole(&refined)?, Some(stitch_whole(&forest)?)))
            }
            Refinement::LoopExchange => {
                let tours = stitch(&forest.disjoint_trees()?)?;
                if tours.len() == 1 {
                    return Ok((tours, None));
                }
                let balanced =
                    self.exchange(0).balance_with(crew, &tours, &control.for_search())?;
                // Balancing has moved stitches, so the selector places them again.
                let trees =
                    balanced.iter().map(|tour| tour.as_ref().map(Tour::unstitched).transpose());
                Ok((stitch(&trees.collect::<Result<Vec<_>, _>>()?)?, None))
            }
        }
    }

    fn cover(&self, isograph: &Isograph, crew: &Fleet, control: &Control) -> Result<Forest, Error> {
        let polled = control.clone();
        let mut budget =
            Budget::default().with_seed(self.seed).with_interrupt(move || polled.check().is_err());
        if let Some(left) = control.time_left() {
            // Algorithm 2 is over in a moment, but loop exchange gains more from time than the solver.
            let exchanges = self.refinement == Refinement::LoopExchange;
            budget = budget.with_time_limit(if exchanges { left / 3 } else { left - left / 20 });
        }
        let problem = TreeCover::new(isograph, crew)?;
        let solution = self.solver().solve(problem.instance(), &budget)?;
        control.check()?;
        if solution.hit_time_limit() {
            control.note_time_limit();
        }
        Ok(problem.forest(solution.cover())?)
    }
}
