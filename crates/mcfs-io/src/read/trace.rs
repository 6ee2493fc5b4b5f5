//! From a grid of cells to the polygons that they make up.

use std::collections::BTreeMap;

use geo::unary_union;
use geo_types::{MultiPolygon, Polygon, Rect};

use crate::kinds::Limit;

/// The exact outlines of the set cells, in cells. Cells that meet only at a corner stay apart.
///
/// Each run of cells in a row grows upward while the next row repeats it, so the rectangles to
/// unite are about as many as the outlines' corners, however many cells there are.
pub(super) fn regions(
    columns: u32,
    rows: u32,
    is_set: impl Fn(u32, u32) -> bool,
) -> Result<MultiPolygon, Limit> {
    let mut rectangles: Vec<Polygon> = Vec::new();
    // The first row of each run that is still growing.
    let mut growing: BTreeMap<(u32, u32), u32> = BTreeMap::new();
    for y in 0..=rows {
        let mut ended = std::mem::take(&mut growing);
        let mut left = None;
        for x in 0..=columns {
            if y < rows && x < columns && is_set(x, y) {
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
    Ok(unary_union(&rectangles))
}
