//! The mapping between one problem's coordinates and its plane.

use geo_types::Coord;

use super::crs::Crs;
use super::tangent::TangentPlane;
use crate::error::Error;
use crate::kinds::{Coordinates, Limit, Unit};

/// A system is warned of if it stretches lengths by more than this share.
const NOTABLE_DISTORTION: f64 = 0.02;
const METRES_PER_DEGREE: f64 = 111_700.0;
/// Written points lie within this share of the tool's width of the planned ones.
const PRECISION_IN_WIDTHS: f64 = 1e-6;

/// The mapping between a problem's own coordinates and the plane in which it is planned.
///
/// Planar coordinates are planned as they are. The others are planned in metres, on the plane that
/// touches the Earth at the middle of the workspace.
#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    crs: Crs,
    /// A corner of the workspace, in its own coordinates.
    landmark: Coord,
    plane: Option<TangentPlane>,
    /// The middle of the input's longitudes, if they run past 180 degrees instead of wrapping.
    unwrapped_around: Option<f64>,
    /// The finest detail worth writing, in planar units.
    precision: f64,
}

impl Frame {
    /// The frame for a workspace with these corners, and a tool of this width.
    pub(crate) fn new(crs: Crs, corners: &[Coord], width: f64) -> Self {
        let landmark = corners.first().copied().unwrap_or_default();
        let crs = crs.around(landmark);
        let lonlats = || corners.iter().filter_map(|&corner| crs.lonlat_of(corner));
        let (plane, unwrapped_around) = match crs.coordinates {
            None | Some(Coordinates::Planar) => (None, None),
            Some(_) => (
                Some(TangentPlane::around(lonlats())),
                lonlats().map(|point| point.x).find(|lon| lon.abs() > 180.0),
            ),
        };
        Self { crs, landmark, plane, unwrapped_around, precision: PRECISION_IN_WIDTHS * width }
    }

    /// What the problem's own numbers mean.
    pub fn coordinates(&self) -> Coordinates {
        self.crs.coordinates.unwrap_or(Coordinates::Planar)
    }

    /// One of the problem's points on the plane, unless it is not on the Earth or is beyond
    /// [`Limit::Reach`].
    pub fn project(&self, point: Coord) -> Option<Coord> {
        match &self.plane {
            None => Some(point),
            Some(plane) => plane.project(self.crs.lonlat_of(point)?),
        }
    }

    /// A point of the plane in the problem's coordinates, to a millionth of the tool's width.
    pub fn unproject(&self, point: Coord) -> Coord {
        let Some(plane) = &self.plane else { return round(point, self.precision) };
        let mut lonlat = plane.unproject(point);
        if let Some(middle) = self.unwrapped_around {
            lonlat.x += 360.0 * ((middle - lonlat.x) / 360.0).round();
        }
        let own = self.crs.point_at(lonlat).unwrap_or(Coord { x: f64::NAN, y: f64::NAN });
        match self.coordinates() {
            Coordinates::LonLat => self.round_degrees(own),
            _ => round(own, self.precision),
        }
    }

    /// A point of the plane as `x,y` in the problem's coordinates, short enough for a message.
    pub fn describe(&self, point: Coord) -> String {
        let Coord { x, y } =
            Self { precision: 1e4 * self.precision, ..self.clone() }.unproject(point);
        format!("{x},{y}")
    }

    pub(crate) fn crs(&self) -> &Crs {
        &self.crs
    }

    pub(crate) fn unit(&self) -> Unit {
        self.crs.unit
    }

    /// Whether the problem's points have a longitude and a latitude.
    pub(crate) fn is_on_earth(&self) -> bool {
        self.crs.lonlat_of(self.landmark).is_some()
    }

    /// One of the problem's points on WGS 84. If it is there already, it keeps every digit.
    pub(crate) fn lonlat_of(&self, point: Coord) -> Option<Coord> {
        let mut lonlat = self.crs.lonlat_of(point)?;
        lonlat.x -= if lonlat.x.abs() > 180.0 { 360.0_f64.copysign(lonlat.x) } else { 0.0 };
        Some(if lonlat == point { point } else { self.round_degrees(lonlat) })
    }

    pub(crate) fn landmark(&self) -> Coord {
        self.landmark
    }

    /// What to say about the lengths of a planar system, if they are not true metres.
    pub(crate) fn length_warning(&self) -> Option<String> {
        let own_unit = |unit, units| {
            Some(format!("its unit is {unit}, so the width and all lengths are in {units} too"))
        };
        match self.unit() {
            Unit::Foot => own_unit("the foot", "feet"),
            Unit::Other => own_unit("not the metre", "that unit"),
            Unit::Metre => {
                let site = TangentPlane::around(self.crs.lonlat_of(self.landmark));
                let error = |(x, y)| {
                    let step = site.project(self.crs.lonlat_of(self.landmark + Coord { x, y })?)?;
                    Some((step.x.hypot(step.y) - 1.0).abs())
                };
                let error = error((1.0, 0.0))?.max(error((0.0, 1.0))?);
                (error > NOTABLE_DISTORTION).then(|| {
                    format!(
                        "lengths in {} are off by {:.0}% here: use degrees or UTM",
                        self.crs,
                        100.0 * error
                    )
                })
            }
        }
    }

    /// Projects the points that stand at `place` in a file.
    pub(crate) fn project_all(&self, points: &[Coord], place: &str) -> Result<Vec<Coord>, Error> {
        let refusal = |point: Coord| match self.crs.lonlat_of(point) {
            None => Error::NotLonLat { place: place.into(), point },
            Some(_) => Error::too_large(format!("{place}: {},{}", point.x, point.y))(Limit::Reach),
        };
        points.iter().map(|&point| self.project(point).ok_or_else(|| refusal(point))).collect()
    }

    fn round_degrees(&self, lonlat: Coord) -> Coord {
        round(lonlat, self.precision / METRES_PER_DEGREE)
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
