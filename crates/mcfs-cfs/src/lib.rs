//! Connected Fermat spirals: stitching a tree of isolines into one closed tour (Algorithm 1 of
//! the paper).
//!
//! An [`IsoTree`] says which isolines a robot covers and which of them are joined. [`stitch`]
//! asks a [`Selector`] where to make each joint, and returns the [`Tour`].
//!
//! ```
//! use geo_types::Rect;
//! use mcfs_cfs::{IsoTree, McsSelector, stitch};
//! use mcfs_field::{FreeSpace, Isolines, Layering, Station, Tool, Workspace};
//! use mcfs_isograph::Isograph;
//!
//! let free = FreeSpace::new(&Workspace::new(Rect::new((0.0, 0.0), (10.0, 6.0)))?, Tool::new(1.0)?)?;
//! let isograph = Isograph::new(Isolines::trace(&free, Layering::default()));
//! let tree = IsoTree::spanning(&isograph, Station::new(0, 0))?;
//! let tour = stitch(&tree, &McsSelector, 0)?;
//!
//! assert_eq!(tour.stitches().len(), 2);
//! assert!(tour.line().is_closed());
//! tour.check(&tree)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algorithm;
mod choice;
mod error;
mod isovertex;
mod made;
mod pricing;
mod question;
mod seam;
mod selector;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "proptest")]
pub mod strategies;
mod tour;
mod trace;
mod tree;
mod unstitch;

pub use algorithm::{stitch, stitch_fleet, stitch_fleet_with};
pub use choice::{Candidate, Choice};
pub use error::Error;
pub use isovertex::Isovertex;
pub use question::{Question, check_selector};
pub use seam::Seam;
pub use selector::{CfsSelector, McsSelector, RandomSelector, Selector, VehicleSelector};
pub use tour::{Leg, LegKind, Tour};
pub use tree::IsoTree;

/// What the other MCFS crates share. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::pricing::SeamPricing;
}
