//! The plane that touches the WGS 84 ellipsoid at a site.

use geo_types::Coord;

use crate::kinds::Limit;

pub(super) const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
/// The polar radius over the equatorial one, squared.
const SQUASH: f64 = 1.0 - 6.694_379_990_141_316e-3;

/// Metres from the Earth's centre.
type Vector = [f64; 3];

/// Metres east and north of a point on the Earth.
///
/// It has no seam at the antimeridian or the poles. Lengths shrink by `1 - cos(d / R)` at distance
/// `d` from the origin: one part in a million at 9 km, and 0.05% at [`Limit::Reach`].
#[derive(Debug, Clone, PartialEq)]
pub(super) struct TangentPlane {
    origin: Vector,
    east: Vector,
    north: Vector,
    up: Vector,
}

impl TangentPlane {
    /// The plane at the middle of some longitude/latitude points, whatever their order.
    pub(super) fn around(points: impl IntoIterator<Item = Coord>) -> Self {
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for point in points.into_iter().map(position) {
            low = std::array::from_fn(|axis| low[axis].min(point[axis]));
            high = std::array::from_fn(|axis| high[axis].max(point[axis]));
        }
        let centre = lonlat(std::array::from_fn(|axis| low[axis].midpoint(high[axis])));
        let (sin_lon, cos_lon) = centre.x.to_radians().sin_cos();
        let (sin_lat, cos_lat) = centre.y.to_radians().sin_cos();
        Self {
            origin: position(centre),
            east: [-sin_lon, cos_lon, 0.0],
            north: [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            up: [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        }
    }

    /// A longitude and latitude on the plane, unless it is beyond [`Limit::Reach`].
    pub(super) fn project(&self, point: Coord) -> Option<Coord> {
        let point = position(point);
        let offset = std::array::from_fn(|axis| point[axis] - self.origin[axis]);
        let within_reach = dot(offset, offset).sqrt() <= 1000.0 * Limit::Reach.most() as f64;
        within_reach.then(|| Coord { x: dot(offset, self.east), y: dot(offset, self.north) })
    }

    /// The longitude and latitude of the ground beneath a point of the plane.
    pub(super) fn unproject(&self, point: Coord) -> Coord {
        let above: Vector = std::array::from_fn(|axis| {
            self.origin[axis] + point.x * self.east[axis] + point.y * self.north[axis]
        });
        // The nearer root of |above - drop * up| = radius, in the ellipsoid's own metric.
        let product = |p: Vector, q: Vector| dot(p, [q[0], q[1], q[2] / SQUASH]);
        let (a, b) = (product(self.up, self.up), product(above, self.up));
        let c = product(above, above) - EQUATORIAL_RADIUS.powi(2);
        let drop = c / (b + (b * b - a * c).sqrt());
        lonlat(std::array::from_fn(|axis| above[axis] - drop * self.up[axis]))
    }
}

fn position(point: Coord) -> Vector {
    // The two halves of a field that was cut at the antimeridian must meet exactly.
    let lon = if point.x == -180.0 { 180.0 } else { point.x };
    let (sin_lon, cos_lon) = lon.to_radians().sin_cos();
    let (sin_lat, cos_lat) = point.y.to_radians().sin_cos();
    let normal = EQUATORIAL_RADIUS / (1.0 - (1.0 - SQUASH) * sin_lat * sin_lat).sqrt();
    [normal * cos_lat * cos_lon, normal * cos_lat * sin_lon, normal * SQUASH * sin_lat]
}

fn lonlat([x, y, z]: Vector) -> Coord {
    Coord { x: y.atan2(x).to_degrees(), y: z.atan2(SQUASH * x.hypot(y)).to_degrees() }
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
