use geo_types::Coord;

/// Why passes could not be routed.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A pass is no line that a robot may drive.
    #[error("pass {} {reason}, at ({}, {})", .index + 1, .place.x, .place.y)]
    BadPass {
        /// Its place among the passes, counted from 0.
        index: usize,
        /// What is wrong with it.
        reason: &'static str,
        /// Where that is.
        place: Coord,
    },
    /// A path could not be made safe.
    #[error(transparent)]
    Path(#[from] mcfs_path::Error),
    /// The progress callback asked to stop.
    #[error(transparent)]
    Cancelled(#[from] mcfs_control::Cancelled),
}
