//! The ground of a coverage problem, and the tracks that cover it.
//!
//! A [`Workspace`] is validated ground with obstacles. With a [`Tool`] it gives the
//! [`FreeSpace`] in which a robot keeps its clearance, and shortest ways through that space.
//! A [`Fleet`] is a set of validated [`Robot`]s in it.
//! [`Isolines`] are the closed tracks, one tool width apart, that follow the edges inward
//! (section 3.1 of the paper). [`Gaps`] measures what tracks leave uncovered, and a
//! [`GapFiller`] adds track until little enough is left.
//!
//! ```
//! use geo_types::Rect;
//! use mcfs_field::{FreeSpace, Isolines, Layering, Tool, Workspace};
//!
//! let workspace = Workspace::new(Rect::new((0.0, 0.0), (10.0, 6.0)))?;
//! let free = FreeSpace::new(&workspace, Tool::new(1.0)?)?;
//! let isolines = Isolines::trace(&free, Layering::default());
//!
//! // Tracks run 0.5, 1.5 and 2.5 from the edge.
//! assert_eq!(isolines.len(), 3);
//! assert!((isolines.as_slice()[0].length() - 28.0).abs() < 0.01);
//! # Ok::<(), mcfs_field::Error>(())
//! ```

mod docking;
mod edge_index;
mod error;
mod fleet;
mod free_space;
mod gaps;
mod inset;
mod isolines;
mod robot;
mod simplify;
#[cfg(feature = "proptest")]
pub mod strategies;
#[doc(hidden)]
pub mod support;
mod tool;
mod ways;
mod workspace;

pub use error::{Error, Violation};
pub use fleet::{Fleet, MAX_ROBOTS, Member};
pub use free_space::{FreeSpace, MAX_AREA_IN_WIDTHS};
pub use gaps::{GapFiller, Gaps, Patch};
pub use isolines::{Isoline, Isolines, Layering, Station};
pub use robot::Robot;
pub use simplify::simplify_safely;
pub use tool::Tool;
#[doc(hidden)]
pub use ways::Destinations;
pub use workspace::{MAX_VERTICES, Workspace};
