use geo_types::Coord;

/// The rows of one separate piece of ground.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct RowLayout {
    /// A point of the piece, on the line of one of its rows.
    pub place: Coord,
    /// Their direction in degrees, counter-clockwise from the x axis: from 0 up to 180.
    pub angle: f64,
    /// The number of laps round its edges.
    pub edge_laps: usize,
}

impl RowLayout {
    #[doc(hidden)]
    pub fn new(place: Coord, angle: f64, edge_laps: usize) -> Self {
        Self { place, angle, edge_laps }
    }
}
