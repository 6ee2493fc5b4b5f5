use geo_types::{Coord, Line};

use crate::Workspace;
use crate::support::distance_to_segment;

/// Thins a polyline without breaking the clearance, and returns the indices of the vertices kept.
///
/// This is Douglas and Peucker's method. No dropped vertex lies further than `tolerance` from the
/// result, and every new segment is further than `clearance` from every edge.
///
/// ```
/// use geo_types::{Coord, Rect};
/// use mcfs_field::{Workspace, simplify_safely};
///
/// let workspace = Workspace::new(Rect::new((0.0, 0.0), (9.0, 9.0)))?;
/// let points = [(1.0, 1.0), (2.0, 1.01), (3.0, 1.0), (3.0, 5.0)].map(Coord::from);
/// assert_eq!(simplify_safely(&workspace, &points, 0.1, 0.5), [0, 2, 3]);
/// # Ok::<(), mcfs_field::Error>(())
/// ```
pub fn simplify_safely(
    workspace: &Workspace,
    points: &[Coord],
    tolerance: f64,
    clearance: f64,
) -> Vec<usize> {
    simplify_where(points, tolerance, |shortcut| workspace.is_clear(shortcut, clearance))
}

/// Douglas and Peucker's method, taking only the shortcuts that are `allowed`.
pub(crate) fn simplify_where(
    points: &[Coord],
    tolerance: f64,
    allowed: impl Fn(Line) -> bool,
) -> Vec<usize> {
    /// Longer spans are halved when they must be split, as a spiral would take quadratic time.
    const LONG_SPAN: usize = 2048;

    if points.len() < 3 {
        return (0..points.len()).collect();
    }
    let mut kept = vec![0];
    let mut pending = vec![points.len() - 1];
    let mut first = 0;
    while let Some(&last) = pending.last() {
        let shortcut = Line::new(points[first], points[last]);
        let furthest = (first + 1..last)
            .map(|index| (distance_to_segment(shortcut, points[index]), index))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        match furthest {
            Some((deviation, index)) if !(deviation <= tolerance && allowed(shortcut)) => {
                pending.push(if last - first > LONG_SPAN { first.midpoint(last) } else { index });
            }
            _ => {
                kept.push(last);
                first = last;
                pending.pop();
            }
        }
    }
    kept
}

/// The points that [`simplify_where`] keeps.
pub(crate) fn simplified(
    points: &[Coord],
    tolerance: f64,
    allowed: impl Fn(Line) -> bool,
) -> Vec<Coord> {
    simplify_where(points, tolerance, allowed).into_iter().map(|index| points[index]).collect()
}
