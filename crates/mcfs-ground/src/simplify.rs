use geo_types::Coord;
use mcfs_geometry::simplify_where;

use crate::Workspace;

/// Thins a polyline without breaking the clearance, and returns the indices of the vertices kept.
///
/// This is Douglas and Peucker's method. No dropped vertex lies further than `tolerance` from the
/// result, and every new segment is further than `clearance` from every edge.
///
/// ```
/// use geo_types::{Coord, Rect};
/// use mcfs_ground::{Workspace, simplify_safely};
///
/// let workspace = Workspace::new(Rect::new((0.0, 0.0), (9.0, 9.0)))?;
/// let points = [(1.0, 1.0), (2.0, 1.01), (3.0, 1.0), (3.0, 5.0)].map(Coord::from);
/// assert_eq!(simplify_safely(&workspace, &points, 0.1, 0.5), [0, 2, 3]);
/// # Ok::<(), mcfs_ground::Error>(())
/// ```
pub fn simplify_safely(
    workspace: &Workspace,
    points: &[Coord],
    tolerance: f64,
    clearance: f64,
) -> Vec<usize> {
    simplify_where(points, tolerance, |shortcut| workspace.is_clear(shortcut, clearance))
}
