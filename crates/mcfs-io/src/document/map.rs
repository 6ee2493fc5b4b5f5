//! An occupancy map, and the polygons that its cells make up.

use std::collections::BTreeMap;
use std::sync::Arc;

use geo::{AffineOps, AffineTransform};
use geo_types::{MultiPolygon, Polygon, Rect};
use mcfs_geometry::united;

use crate::kinds::Limit;

/// What is known of one cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "ros"), expect(dead_code, reason = "only a ROS map has cells"))]
pub(crate) enum Cell {
    Free,
    Unknown,
    Occupied,
}

/// An occupancy map.
#[derive(Debug, Clone)]
pub(crate) struct Map {
    /// Row by row, from the bottom.
    pub(crate) cells: Arc<[Cell]>,
    pub(crate) columns: u32,
    pub(crate) rows: u32,
    /// From columns and rows to metres.
    pub(crate) placement: AffineTransform,
    /// What to say if the unknown cells are kept out of, as ROS itself would not.
    pub(crate) unknown_warning: Option<String>,
}

impl Map {
    /// The outline of the whole map.
    pub(crate) fn extent(&self) -> MultiPolygon {
        let corner = (f64::from(self.columns), f64::from(self.rows));
        MultiPolygon::from(Rect::new((0.0, 0.0), corner)).affine_transform(&self.placement)
    }

    pub(crate) fn has(&self, cell: Cell) -> bool {
        self.cells.contains(&cell)
    }

    /// The exact outlines of the free cells. Cells that meet only at a corner stay apart.
    ///
    /// Each run of cells in a row grows upward while the next row repeats it, so the rectangles to
    /// unite are about as many as the outlines' corners, however many cells there are.
    pub(crate) fn free(&self, unknown_is_free: bool) -> Result<MultiPolygon, Limit> {
        let Self { columns, rows, .. } = *self;
        let is_free = |x: u32, y: u32| match self.cells[y as usize * columns as usize + x as usize]
        {
            Cell::Free => true,
            Cell::Unknown => unknown_is_free,
            Cell::Occupied => false,
        };
        let mut rectangles: Vec<Polygon> = Vec::new();
        // The first row of each run that is still growing.
        let mut growing: BTreeMap<(u32, u32), u32> = BTreeMap::new();
        for y in 0..=rows {
            let mut ended = std::mem::take(&mut growing);
            let mut left = None;
            for x in 0..=columns {
                if y < rows && x < columns && is_free(x, y) {
                    left.get_or_insert(x);
                } else if let Some(left) = left.take() {
                    growing.insert((left, x), ended.remove(&(left, x)).unwrap_or(y));
                }
            }
            rectangles.extend(ended.into_iter().map(|((left, right), bottom)| {
                Rect::new((f64::from(left), bottom.into()), (right.into(), y.into())).to_polygon()
            }));
            Limit::Vertices.check(2 * (rectangles.len() + growing.len()))?;
        }
        Ok(united(&rectangles).affine_transform(&self.placement))
    }
}
