//! How far a robot got.

/// How far along its path a robot got.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Reached {
    /// The length that it drove, with the tool on or off.
    Distance(f64),
    /// A share of its path's length, from 0 to 1.
    Share(f64),
}
