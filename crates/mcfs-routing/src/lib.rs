//! The order in which a fleet drives rows and laps, and the turns between them.
//!
//! This is arc routing. Each [`Pass`] is a line that one robot must drive: a row of a field, an
//! alley of an orchard, or a lap round an edge. A [`Router`] shares them out and joins them by ways
//! that keep the clearance, suit each robot's turning radius, and stay out of the crop.
//!
//! ```
//! use geo_types::{Rect, line_string};
//! use mcfs_control::Control;
//! use mcfs_ground::{Fleet, FreeSpace, Robot, Tool, Workspace};
//! use mcfs_routing::{Pass, Router};
//!
//! let orchard = Workspace::new(Rect::new((0.0, 0.0), (50.0, 100.0)))?;
//! let free = FreeSpace::new(&orchard, Tool::new(4.0)?)?;
//! let fleet = Fleet::new(&free, [Robot::at((4.0, 4.0)).with_turn_radius(3.5)])?;
//! let alley = |x: f64| Pass::row(line_string![(x: x, y: 12.0), (x: x, y: 88.0)]).in_block(0);
//! let alleys: Vec<_> = (0..10).map(|index| alley(7.0 + 4.0 * f64::from(index))).collect();
//!
//! let router = Router::default().with_crop(Rect::new((5.0, 12.0), (45.0, 88.0)));
//! let routing = router.route(&fleet, &alleys, &Control::default())?;
//! routing.check(&fleet, &alleys)?;
//! assert!(routing.left_out.is_empty() && routing.paths[0].tight_turns().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assembly;
mod check;
mod construction;
mod driver;
mod error;
mod fees;
mod leg;
mod network;
mod pass;
mod patterns;
mod piece;
mod problem;
mod router;
mod routing;
mod search;
mod splitting;
#[cfg(feature = "proptest")]
pub mod strategies;

pub use error::Error;
pub use pass::{Pass, ToolUse};
pub use router::Router;
pub use routing::Routing;
