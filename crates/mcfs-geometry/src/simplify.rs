use geo_types::{Coord, Line};

use crate::distance_to_segment;

/// Douglas and Peucker's method, taking only the shortcuts that are `allowed`.
pub fn simplify_where(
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
pub fn simplified(points: &[Coord], tolerance: f64, allowed: impl Fn(Line) -> bool) -> Vec<Coord> {
    simplify_where(points, tolerance, allowed).into_iter().map(|index| points[index]).collect()
}
