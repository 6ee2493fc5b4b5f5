//! The clock, the progress reports and the cancellation of one planning run.
//!
//! Each long stage has a form that takes a [`Control`] and returns a `Result`. Nothing unwinds,
//! and the clock also runs in a browser.
//!
//! ```
//! use std::ops::ControlFlow;
//! use mcfs_control::{Cancelled, Control, Stage};
//!
//! let control = Control::default().on_progress(|progress| match progress.stage() {
//!     Stage::Polish => ControlFlow::Break(()),
//!     _ => ControlFlow::Continue(()),
//! });
//! assert_eq!(control.begin(Stage::Isolines), Ok(()));
//! assert_eq!(control.begin(Stage::Polish), Err(Cancelled));
//! assert_eq!(control.check(), Err(Cancelled));
//! ```

mod control;
mod progress;
mod reporter;

pub use control::{Cancelled, Control};
pub use progress::{Progress, Stage};
