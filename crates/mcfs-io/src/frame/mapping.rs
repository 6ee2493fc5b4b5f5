//! The mapping between one problem's coordinates and its plane.

use geo_types::Coord;

use super::crs::Crs;
use super::tangent::{EQUATORIAL_RADIUS, TangentPlane};
use crate::error::Error;
use crate::kinds::{Coordinates, Limit};

const METRES_PER_DEGREE: f64 = 111_700.0;
/// Written points lie within this share of the tool's width of the planned ones.
const PRECISION_IN_WIDTHS: f64 = 1e-6;

/// The mapping between a problem's own coordinates and the plane in which it is planned.
///
/// Planar coordinates are planned as they are. The others are planned in metres, on the plane that
/// touches the Earth at the middle of the workspace.
#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    coordinates: Coordinates,
    epsg: Option<u32>,
    plane: Option<TangentPlane>,
    /// The middle of the input's longitudes, if they run past 180 degrees instead of wrapping.
    unwrapped_around: Option<f64>,
    /// The finest detail worth writing, in planar units.
    precision: f64,
}

impl Frame {
    /// The frame for a workspace with these corners, and a tool of this width.
    pub(crate) fn new(
        coordinates: Coordinates,
        epsg: Option<u32>,
        corners: &[Coord],
        width: f64,
    ) -> Self {
        let precision = PRECISION_IN_WIDTHS * width;
        let mut frame = Self { coordinates, epsg, plane: None, unwrapped_around: None, precision };
        if coordinates != Coordinates::Planar {
            let lonlats = || corners.iter().filter_map(|&corner| frame.as_lonlat(corner));
            let unwrapped_around = lonlats().map(|point| point.x).find(|lon| lon.abs() > 180.0);
            frame.plane = Some(TangentPlane::around(lonlats()));
            frame.unwrapped_around = unwrapped_around;
        }
        frame
    }

    /// What the problem's own numbers mean.
    pub fn coordinates(&self) -> Coordinates {
        self.coordinates
    }

    /// One of the problem's points on the plane, unless it is not on the Earth or is beyond
    /// [`Limit::Reach`].
    pub fn project(&self, point: Coord) -> Option<Coord> {
        match &self.plane {
            None => Some(point),
            Some(plane) => plane.project(self.as_lonlat(point)?),
        }
    }

    /// A point of the plane in the problem's coordinates, to a millionth of the tool's width.
    pub fn unproject(&self, point: Coord) -> Coord {
        let Some(plane) = &self.plane else { return round(point, self.precision) };
        let Coord { x: mut lon, y: lat } = plane.unproject(point);
        if let Some(middle) = self.unwrapped_around {
            lon += 360.0 * ((middle - lon) / 360.0).round();
        }
        if self.coordinates == Coordinates::LonLat {
            return round(Coord { x: lon, y: lat }, self.precision / METRES_PER_DEGREE);
        }
        let mercator = Coord { x: lon.to_radians(), y: lat.to_radians().tan().asinh() };
        round(mercator * EQUATORIAL_RADIUS, self.precision)
    }

    /// A point of the plane as `x,y` in the problem's coordinates, short enough for a message.
    pub fn describe(&self, point: Coord) -> String {
        let Coord { x, y } =
            Self { precision: 1e4 * self.precision, ..self.clone() }.unproject(point);
        format!("{x},{y}")
    }

    pub(crate) fn epsg(&self) -> Option<u32> {
        self.epsg
    }

    /// The same plane, for points in longitude and latitude. A planar frame stays as it is.
    pub(crate) fn in_lonlat(&self) -> Self {
        match self.plane {
            Some(_) => {
                Self { coordinates: Coordinates::LonLat, unwrapped_around: None, ..self.clone() }
            }
            None => self.clone(),
        }
    }

    /// The same plane, for the points of another file.
    pub(crate) fn for_file(&self, file: &str, crs: &Crs) -> Result<Self, Error> {
        let coordinates = crs.coordinates.unwrap_or(self.coordinates);
        let agrees = match (self.coordinates, coordinates) {
            (Coordinates::Planar, Coordinates::Planar) => {
                self.epsg.zip(crs.epsg).is_none_or(|(ours, theirs)| ours == theirs)
            }
            (Coordinates::Planar, _) | (_, Coordinates::Planar) => false,
            _ => true,
        };
        if agrees {
            return Ok(Self { coordinates, ..self.clone() });
        }
        Err(Error::CoordinatesDiffer {
            file: file.into(),
            found: crs.to_string(),
            expected: Crs { coordinates: Some(self.coordinates), epsg: self.epsg }.to_string(),
        })
    }

    /// Projects the points that stand at `place` in a file.
    pub(crate) fn project_all(&self, points: &[Coord], place: &str) -> Result<Vec<Coord>, Error> {
        let refusal = |point: Coord| match self.as_lonlat(point) {
            None => Error::NotLonLat { place: place.into(), point },
            Some(_) => Error::too_large(format!("{place}: {},{}", point.x, point.y))(Limit::Reach),
        };
        points.iter().map(|&point| self.project(point).ok_or_else(|| refusal(point))).collect()
    }

    fn as_lonlat(&self, point: Coord) -> Option<Coord> {
        let point = if self.coordinates == Coordinates::WebMercator {
            let Coord { x, y } = point / EQUATORIAL_RADIUS;
            Coord { x: x.to_degrees(), y: y.sinh().atan().to_degrees() }
        } else {
            point
        };
        (point.x.abs() <= 360.0 && point.y.abs() <= 90.0).then_some(point)
    }
}

/// Rounds to the fewest decimals that resolve `precision`, so that the numbers print short.
fn round(point: Coord, precision: f64) -> Coord {
    let scale = 10_f64.powi(-precision.log10().floor().min(0.0) as i32);
    let round = |value: f64| {
        // Adding zero turns -0 into 0.
        if (value * scale).abs() < 1e15 { (value * scale).round() / scale + 0.0 } else { value }
    };
    Coord { x: round(point.x), y: round(point.y) }
}
