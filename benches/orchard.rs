//! The benchmarks' problem, at any size.

use std::f64::consts::TAU;

use mcfs::geo_types::{Coord, LineString, Polygon, Rect};

pub(crate) const WIDTH: f64 = 0.5;
const SPACING: f64 = 12.0;

/// A square field with `rows` by `rows` round trees, and a robot for each row.
pub(crate) struct Orchard {
    pub(crate) name: String,
    pub(crate) ground: Polygon,
    pub(crate) starts: Vec<Coord>,
}

impl Orchard {
    pub(crate) fn new(rows: u32) -> Self {
        let side = SPACING * f64::from(rows);
        let outline = Rect::new((0.0, 0.0), (side, side)).to_polygon().exterior().clone();
        let trees = (0..rows * rows).map(|n| tree(n, n % rows, n / rows)).collect();
        let starts = (0..rows).map(|row| Coord { x: 1.0, y: middle(row) }).collect();
        Self {
            name: format!("{} trees", rows * rows),
            ground: Polygon::new(outline, trees),
            starts,
        }
    }
}

fn middle(row: u32) -> f64 {
    SPACING * (f64::from(row) + 0.5)
}

/// Trees stand off the grid and differ in size, as a perfect lattice is a special case.
fn tree(number: u32, column: u32, row: u32) -> LineString {
    let phase = f64::from(number);
    let (x, y) = (middle(column) + (2.4 * phase).cos(), middle(row) + (2.4 * phase).sin());
    let radius = 1.2 + 0.5 * phase.sin();
    let angles = (0..24).map(|corner| TAU * f64::from(corner) / 24.0);
    angles.map(|angle| (x + radius * angle.cos(), y + radius * angle.sin())).collect()
}
