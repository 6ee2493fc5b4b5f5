use geo_types::Coord;
use mcfs_field::Violation;

/// Why there is no path, or no measure of one.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No way through free space leads from a robot's start to its tour.
    #[error("no way leads from the start ({}, {}) to its tour", .0.x, .0.y)]
    NoWay(Coord),
    /// The path failed its final check, and must not be driven.
    #[error("refusing an unsafe path: {0}")]
    Unsafe(#[from] Violation),
    /// A vehicle has too little room to drive its tour.
    #[error("the ground cannot be worked: it has no room for a turning radius of {0}")]
    NoRoomToTurn(f64),
    /// The trips home that a tank needs would be beyond the range. The robot starts at this point.
    #[error("the robot at ({}, {}) cannot keep within both its tank and its range", .0.x, .0.y)]
    NoRefill(Coord),
    /// A line to be measured has no point, or one that is not a usable number.
    #[error("path {} is empty, or has a coordinate that is not finite or is above 1e15", .0 + 1)]
    BadLine(usize),
    /// The stage was cancelled.
    #[error(transparent)]
    Cancelled(#[from] mcfs_control::Cancelled),
}
