use geo::Vector2DOps;
use geo_types::{Coord, Line};

/// What [`Vector2DOps`] lacks.
pub trait Vector: Copy {
    /// The length. It is several times quicker than `magnitude`, which guards against overflow.
    fn norm(self) -> f64;
    /// The vector of length 1 in this direction, or zero.
    fn unit(self) -> Self;
    /// Turned counter-clockwise by `angle` radians.
    fn rotated(self, angle: f64) -> Self;
}

impl Vector for Coord {
    #[inline]
    fn norm(self) -> f64 {
        self.magnitude_squared().sqrt()
    }

    #[inline]
    fn unit(self) -> Self {
        let norm = self.norm();
        if norm > 0.0 { self / norm } else { self }
    }

    #[inline]
    fn rotated(self, angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        self * cos + self.left() * sin
    }
}

/// The distance between two points.
#[inline]
pub fn distance(a: Coord, b: Coord) -> f64 {
    (b - a).norm()
}

/// The length of a polyline.
pub fn length(points: &[Coord]) -> f64 {
    points.windows(2).fold(0.0, |sum, pair| sum + distance(pair[0], pair[1]))
}

/// The distance along a polyline to each of its points.
pub fn distances_along(points: &[Coord]) -> Vec<f64> {
    let onward = points.windows(2).scan(0.0, |sum, pair| {
        *sum += distance(pair[0], pair[1]);
        Some(*sum)
    });
    std::iter::once(0.0).chain(onward).collect()
}

/// The signed angle from one direction to another, positive to the left.
#[inline]
pub fn turn(from: Coord, to: Coord) -> f64 {
    from.wedge_product(to).atan2(from.dot_product(to))
}

/// All the turning along a polyline, in radians. Repeated points do not count.
pub fn turning(points: &[Coord]) -> f64 {
    let mut steps =
        points.windows(2).map(|pair| pair[1] - pair[0]).filter(|step| *step != Coord::zero());
    let Some(first) = steps.next() else { return 0.0 };
    steps.fold((0.0, first), |(sum, last), step| (sum + turn(last, step).abs(), step)).0
}

/// The unsigned angle between two directions to within 0.001, several times quicker than [`turn`].
#[inline]
pub fn rough_angle(from: Coord, to: Coord) -> f64 {
    use std::f64::consts::{FRAC_PI_2, PI};

    let (across, along) = (from.wedge_product(to).abs(), from.dot_product(to));
    let ratio = across.min(along.abs()) / across.max(along.abs()).max(f64::MIN_POSITIVE);
    let small = ratio * (0.995_354 + ratio * ratio * (0.079_331 * ratio * ratio - 0.288_679));
    let acute = if across > along.abs() { FRAC_PI_2 - small } else { small };
    if along < 0.0 { PI - acute } else { acute }
}

/// The point of `segment` nearest to `point`.
#[inline]
pub fn foot(segment: Line, point: Coord) -> Coord {
    let step = segment.delta();
    let along = (point - segment.start).dot_product(step);
    if along <= 0.0 {
        segment.start
    } else if along >= step.dot_product(step) {
        segment.end
    } else {
        segment.start + step * (along / step.dot_product(step))
    }
}

/// The distance from `point` to the nearest point of `segment`.
#[inline]
pub fn distance_to_segment(segment: Line, point: Coord) -> f64 {
    distance(foot(segment, point), point)
}

/// The least distance between two segments: zero if they cross.
#[inline]
pub fn segment_gap(a: Line, b: Line) -> f64 {
    let straddles = |a: Line, b: Line| {
        a.delta().wedge_product(b.start - a.start) * a.delta().wedge_product(b.end - a.start) < 0.0
    };
    if straddles(a, b) && straddles(b, a) {
        return 0.0;
    }
    [(a, b.start), (a, b.end), (b, a.start), (b, a.end)]
        .into_iter()
        .map(|(segment, point)| (foot(segment, point) - point).magnitude_squared())
        .fold(f64::INFINITY, f64::min)
        .sqrt()
}

/// Where `edge` crosses the row at `y`. A vertex on the row counts for one of its edges only.
#[inline]
pub fn crossing(edge: Line, y: f64) -> Option<f64> {
    ((edge.start.y > y) != (edge.end.y > y))
        .then(|| edge.start.x + (y - edge.start.y) / edge.dy() * edge.dx())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rough_angle_is_close_all_round() {
        let from = Coord { x: 3.0, y: -1.0 };
        for degrees in -180..=180 {
            let angle = f64::from(degrees).to_radians();
            assert!((rough_angle(from, from.rotated(angle) * 0.2) - angle.abs()).abs() < 1e-3);
        }
    }
}
