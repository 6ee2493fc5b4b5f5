//! The isograph: which isolines can be stitched together, and where (sections 3.1 and 4.2 of
//! the paper).
//!
//! Each isoline is a vertex. An edge holds the [`StitchingTuple`]s at which two isolines lie side
//! by side, or a [`Bridge`] through free space where nothing else joins them. So the graph is
//! connected wherever a robot can get through.
//!
//! ```
//! use geo_types::Rect;
//! use mcfs_field::{FreeSpace, Isolines, Layering, Tool, Workspace};
//! use mcfs_isograph::Isograph;
//!
//! let free = FreeSpace::new(&Workspace::new(Rect::new((0.0, 0.0), (10.0, 6.0)))?, Tool::new(1.0)?)?;
//! let isograph = Isograph::new(Isolines::trace(&free, Layering::default()));
//! assert_eq!(isograph.graph().edge_count(), 2); // three nested rings form a chain
//! assert_eq!(isograph.augmented(2).graph().edge_count(), 3);
//! # Ok::<(), mcfs_field::Error>(())
//! ```

mod augment;
mod bridges;
mod check;
mod connecting;
mod connection;
mod isograph;
mod sampling;
mod station_index;
mod stitch;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "proptest")]
pub mod strategies;
mod tuples;

pub use connection::{Connection, ConnectionKind};
pub use isograph::{EdgeRule, Isograph};
pub use stitch::{Bridge, Stitch, StitchingTuple};
