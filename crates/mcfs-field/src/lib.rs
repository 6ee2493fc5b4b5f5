//! The closed tracks that cover some ground.
//!
//! [`Isolines`] lie one tool width apart, and follow the edges inward (section 3.1 of the paper).
//! A [`GapFiller`] adds detours to them until little enough is left. The types of `mcfs-ground`
//! that they are made from are re-exported.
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

mod dead_ends;
mod edge_order;
mod filling;
mod isoline;
mod isolines;
mod passes;
mod remainder;
mod row_layout;
#[cfg(feature = "proptest")]
pub mod strategies;
mod tracing;

pub use edge_order::EdgeOrder;
pub use filling::{GapFiller, Workload};
pub use isoline::{Isoline, Station};
pub use isolines::Isolines;
pub use mcfs_ground::{
    Error, Fleet, FreeSpace, Gaps, MAX_AREA_IN_WIDTHS, MAX_ROBOTS, MAX_VERTICES, Member, Patch,
    Robot, Tool, Violation, Workspace, simplify_safely,
};
pub use row_layout::RowLayout;
pub use tracing::{Direction, Layering, Rows, Side, Tracer};
