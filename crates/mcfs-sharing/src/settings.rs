use std::fmt;
use std::sync::Arc;

use mcfs_cfs::{Selector, VehicleSelector};
use mcfs_field::{EdgeOrder, GapFiller};
use mcfs_mmrtc::{LocalSearch, Solver};
use mcfs_refine::LoopExchange;

/// How the tree cover is evened out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refinement {
    /// Not at all: each robot drives whole tracks.
    None,
    /// By Algorithm 2 of the paper: [`mcfs_refine::refine`].
    Splitting,
    /// By [`LoopExchange`].
    #[default]
    LoopExchange,
}

/// How tracks are shared among robots.
///
/// The tours are those of Tang and Ma (2024), and the loop that corrects them is our own. It drives
/// them at most four times, and once more for each turning radius that turns out to have no room.
#[derive(Clone)]
#[must_use]
pub struct Sharing {
    pub(crate) filler: GapFiller,
    pub(crate) solver: Option<Arc<dyn Solver>>,
    pub(crate) selector: Arc<dyn Selector>,
    pub(crate) refinement: Refinement,
    pub(crate) augments: bool,
    pub(crate) edge_order: EdgeOrder,
    pub(crate) precedes_polish: bool,
    pub(crate) effort: f64,
    pub(crate) seed: u64,
}

impl Sharing {
    /// Shares tracks for a coverage of this percentage, by the local search and loop exchange.
    ///
    /// # Errors
    /// Unless it is between 0 and 100.
    pub fn new(percent: f64) -> Result<Self, mcfs_ground::Error> {
        Ok(Self {
            filler: GapFiller::new(percent)?,
            solver: None,
            selector: Arc::new(VehicleSelector),
            refinement: Refinement::default(),
            augments: false,
            edge_order: EdgeOrder::Any,
            precedes_polish: false,
            effort: 1.0,
            seed: 0,
        })
    }

    /// Sets the tree cover solver.
    pub fn with_solver(self, solver: Arc<dyn Solver>) -> Self {
        Self { solver: Some(solver), ..self }
    }

    /// Sets what chooses and prices the stitches.
    pub fn with_selector(self, selector: Arc<dyn Selector>) -> Self {
        Self { selector, ..self }
    }

    /// Sets how the tree cover is evened out.
    pub fn with_refinement(self, refinement: Refinement) -> Self {
        Self { refinement, ..self }
    }

    /// Augments the isograph to level `min(robots, 4)`, as the paper does.
    pub fn augmenting(self) -> Self {
        Self { augments: true, ..self }
    }

    /// Sets when the laps round the edges are driven.
    pub fn with_edge_order(self, edge_order: EdgeOrder) -> Self {
        Self { edge_order, ..self }
    }

    /// Spares the corrections that [polish](crate::Shares::polished) makes better, on finished lines.
    pub fn before_polish(self) -> Self {
        Self { precedes_polish: true, ..self }
    }

    /// Scales the budgets of the default solver and of loop exchange: 1 by default, and 1000 at most.
    pub fn with_effort(self, effort: f64) -> Self {
        Self { effort: if effort > 0.0 { effort.min(1000.0) } else { 0.0 }, ..self }
    }

    /// Sets the seed of all random choices.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub(crate) fn solver(&self) -> Arc<dyn Solver> {
        self.solver
            .clone()
            .unwrap_or_else(|| Arc::new(LocalSearch::default().with_effort(self.effort)))
    }

    pub(crate) fn exchange(&self, round: u64) -> LoopExchange {
        let exchange = LoopExchange::default().with_effort(self.effort);
        exchange.with_seed(self.seed.wrapping_add(round)).with_selector(Arc::clone(&self.selector))
    }
}

impl fmt::Debug for Sharing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Sharing")
            .field("coverage", &self.filler.coverage())
            .field("refinement", &self.refinement)
            .field("edge_order", &self.edge_order)
            .finish_non_exhaustive()
    }
}
