/// Why a forest or a set of tours cannot be refined.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No way leads from a robot's start to the isolines that it should cover.
    #[error("no way leads from the start of robot {} to its tracks", .0 + 1)]
    NoWay(usize),
    /// The isograph and the fleet are no tree cover problem, as when a part holds no robot.
    #[error(transparent)]
    Instance(#[from] mcfs_mmrtc::Error),
    /// The cover does not solve the problem of this isograph and fleet.
    #[error("the tree cover is invalid: {0}")]
    InvalidCover(#[from] mcfs_mmrtc::Violation),
    /// There is not one tour for each robot, all on the same isolines and apart from each other.
    #[error("the tours must be one for each robot, on the same isolines, and share no track")]
    TourMismatch,
    /// A tree or a tour cannot be built.
    #[error(transparent)]
    Stitching(#[from] mcfs_cfs::Error),
    /// The stage was cancelled.
    #[error(transparent)]
    Cancelled(#[from] mcfs_control::Cancelled),
}
