//! Refinement: sharing the work evenly between robots, below the grain of whole isolines.
//!
//! A tree cover of the isograph becomes a [`Forest`]. From there, two refinements lead on:
//!
//! - [`refine`] is Algorithm 2 of the paper. It splits each isoline at most once, with
//!   [`Forest::split_pair`] and [`Forest::add_improving_repetition`].
//! - [`LoopExchange`] moves stretches of track between stitched tours, as often as it helps.
//!
//! ```
//! use geo_types::Rect;
//! use mcfs_field::{Fleet, FreeSpace, Isolines, Layering, Tool, Workspace};
//! use mcfs_isograph::Isograph;
//! use mcfs_mmrtc::{Budget, LocalSearch, Solver};
//! use mcfs_refine::{Forest, refine, tree_cover_instance};
//!
//! let free = FreeSpace::new(&Workspace::new(Rect::new((0.0, 0.0), (20.0, 8.0)))?, Tool::new(1.0)?)?;
//! let fleet = Fleet::new(&free, [(0.5, 0.5), (0.5, 0.5)])?;
//! let isograph = Isograph::new(Isolines::trace(fleet.free_space(), Layering::default()));
//! let instance = tree_cover_instance(&isograph, &fleet)?;
//! let solution = LocalSearch::default().solve(&instance, &Budget::default())?;
//! let forest = Forest::new(&isograph, &fleet, solution.cover())?;
//!
//! // In a chain of rings, one robot drives them all until some are split.
//! assert!(refine(&forest).makespan() < 0.8 * forest.makespan());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod disjoint;
mod error;
mod evenly;
mod exchange;
mod forest;
mod share;
mod splitting;
#[cfg(feature = "proptest")]
pub mod strategies;

pub use error::Error;
#[allow(deprecated, reason = "it stays for code that uses it")]
pub use evenly::Driven;
pub use exchange::{LoopExchange, check_partition};
pub use forest::{Forest, TreeCover, tree_cover_instance};
#[allow(deprecated, reason = "it stays for code that uses it")]
pub use splitting::refine_until;
pub use splitting::{refine, refine_with};
