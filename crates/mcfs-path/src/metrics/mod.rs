//! The figures by which plans are compared.

mod figures;
mod intrusion;
mod scorer;
#[cfg(feature = "serde")]
mod stored;
mod turning;

use geo_types::LineString;
use mcfs_field::{Fleet, FreeSpace, Member};

pub use figures::Metrics;
pub use scorer::Scorer;

use crate::Error;

impl Metrics {
    /// Measures `lines`, one for each robot of `fleet`, as if the tool were always on.
    ///
    /// # Errors
    /// [`Error::BadLine`] if a line is empty or not finite.
    pub fn of(fleet: &Fleet, lines: &[LineString]) -> Result<Self, Error> {
        Ok(Scorer::new(fleet).score(lines, lines)?.0)
    }

    /// Measures `lines` where the starts are not known, so that all of `free` counts as reachable.
    ///
    /// `robots` give only speeds and turning radii. The last one stands for any further lines.
    ///
    /// # Errors
    /// [`Error::BadLine`] if a line is empty or not finite.
    pub fn without_starts(
        free: &FreeSpace,
        robots: &[Member],
        lines: &[LineString],
    ) -> Result<Self, Error> {
        Ok(Scorer::without_starts(free, robots).score(lines, lines)?.0)
    }
}
