//! What was released although only the planner's own crates need it.

use geo_types::Coord;
use mcfs_field::{Fleet, FreeSpace, Member};

use crate::{Error, Path};

/// One path for each robot of `fleet`: those of the `crew` that has work, and for each other
/// robot the way to its end.
///
/// # Errors
/// As [`Path::new`], for a robot without work.
#[deprecated(note = "`Path::new` without a tour gives an idle robot's path")]
pub fn with_idle(fleet: &Fleet, crew: &[Member], paths: Vec<Path>) -> Result<Vec<Path>, Error> {
    crate::drive::with_idle_robots(fleet, crew, paths)
}

impl Path {
    /// This path, and then `next`, which must begin where this one ends, all with this one's motion.
    ///
    /// # Errors
    /// Rather than a path that fails [`check`](Self::check).
    #[deprecated(note = "join the lines, and use `Path::from_line`")]
    pub fn then(&self, free: &FreeSpace, next: &Self) -> Result<Self, Error> {
        self.followed_by(free, next)
    }

    /// The same path with more vertices: each on a segment, at a share of it between 0 and 1.
    ///
    /// # Errors
    /// Rather than a path that fails [`check`](Self::check), as it does if the way out of a dock is split.
    #[deprecated(note = "add the vertices to the line, and use `Path::from_line`")]
    pub fn split(&self, free: &FreeSpace, places: &[(usize, f64)]) -> Result<Self, Error> {
        self.with_vertices(free, places)
    }

    /// The same path with a way to `refuge` and back, with the tool off, from this share of a segment.
    ///
    /// # Errors
    /// If no way leads there, or rather than a path that fails [`check`](Self::check).
    #[deprecated(note = "`mcfs_schedule::Scheduler` lets robots step aside where they must")]
    pub fn stepping_aside(
        &self,
        free: &FreeSpace,
        place: (usize, f64),
        refuge: Coord,
    ) -> Result<Self, Error> {
        self.with_spur(free, place, refuge)
    }
}
