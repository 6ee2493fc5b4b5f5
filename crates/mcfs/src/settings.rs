//! What the preset and the planner's own settings come to.

use std::sync::Arc;

use mcfs_cfs::{McsSelector, Selector, VehicleSelector};
use mcfs_field::{GapFiller, Layering, Tracer};
use mcfs_mmrtc::{LocalSearch, Solver};

use crate::Error;

/// A set of defaults. What is set on the [`Planner`](crate::Planner) itself wins, whichever comes first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Preset {
    /// The best plan: the first track half a width from the edge, gaps filled to 99%, the local
    /// search, and loop exchange.
    #[default]
    Default,
    /// The published method: the first track a whole width from the edge, no gap filling,
    /// augmentation, the MIP (feature `highs`), Algorithm 2 and the MCS selector.
    Paper,
}

impl Preset {
    pub(crate) fn layering(self) -> Layering {
        match self {
            Self::Default => Layering::HalfWidth,
            Self::Paper => Layering::WholeWidth,
        }
    }

    pub(crate) fn coverage(self) -> f64 {
        match self {
            Self::Default => 99.0,
            Self::Paper => 0.0,
        }
    }

    pub(crate) fn refinement(self) -> Refinement {
        match self {
            Self::Default => Refinement::LoopExchange,
            Self::Paper => Refinement::Splitting,
        }
    }

    pub(crate) fn selector(self) -> Arc<dyn Selector> {
        match self {
            Self::Default => Arc::new(VehicleSelector),
            Self::Paper => Arc::new(McsSelector),
        }
    }

    pub(crate) fn solver(self) -> Result<Arc<dyn Solver>, Error> {
        match self {
            Self::Default => Ok(Arc::new(LocalSearch::default())),
            #[cfg(feature = "highs")]
            Self::Paper => Ok(Arc::new(mcfs_mmrtc::Mip::default())),
            #[cfg(not(feature = "highs"))]
            Self::Paper => Err(Error::MipUnavailable),
        }
    }
}

/// How the tree cover is evened out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Refinement {
    None,
    /// Algorithm 2 of the paper.
    Splitting,
    LoopExchange,
}

/// Every setting of one run, decided.
pub(crate) struct Settings {
    pub(crate) tracer: Tracer,
    pub(crate) coverage: f64,
    pub(crate) filler: Option<GapFiller>,
    pub(crate) augmentation: usize,
    pub(crate) solver: Arc<dyn Solver>,
    pub(crate) selector: Arc<dyn Selector>,
    pub(crate) refinement: Refinement,
    pub(crate) seed: u64,
}
