//! The shortest way from a plan of geo types to a file.

use std::path::Path;

use mcfs::{Ground, Plan};

use super::outputs::{Outputs, Written};
use crate::error::Error;
use crate::report::Report;

/// Draws or exports a plan that [`mcfs::Planner`] made for `ground`, in the
/// [format](crate::Format) that the extension of `path` names.
///
/// The coordinates are planar, so the formats that need longitude and latitude are refused.
/// To write to a stream, use [`Report::planar`].
///
/// ```
/// use mcfs::geo_types::Rect;
/// use mcfs::{Planner, Workspace};
///
/// let lawn = Workspace::new(Rect::new((0.0, 0.0), (12.0, 8.0)))?
///     .with_transit(Rect::new((12.0, 3.0), (16.0, 5.0)))?
///     .with_done(Rect::new((0.0, 0.0), (4.0, 8.0)))?;
/// let plan = Planner::new(0.5).robots([(15.0, 4.0)]).plan(&lawn)?;
///
/// # let folder = tempfile::tempdir()?;
/// # let picture = folder.path().join("plan.svg");
/// mcfs_io::save(&lawn, &plan, &picture)?;
/// assert!(std::fs::read_to_string(picture)?.contains("drive-only"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the plan is of other ground, the format is unknown or unsuitable, or the file cannot be
/// written. An existing file is then unchanged.
pub fn save(ground: &impl Ground, plan: &Plan, path: impl AsRef<Path>) -> Result<Written, Error> {
    let report = Report::planar(ground, plan)?;
    Outputs::new(&report.problem, &[path.as_ref().into()], &[])?.write(&report)
}
