//! Between one coordinate system and WGS 84.

use std::f64::consts::PI;
use std::sync::LazyLock;

use geo_types::Coord;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::tangent::EQUATORIAL_RADIUS;

/// NAD27 is defined by grids, which are not at hand. This is its mean shift in the United States.
const NAD27_WITHOUT_GRIDS: &str = "+ellps=clrk66 +towgs84=-8,160,176";

static WGS84: LazyLock<Option<Proj>> =
    LazyLock::new(|| Proj::from_proj_string("+proj=longlat +datum=WGS84").ok());

/// How well a system's points can be placed on WGS 84.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Datum {
    /// It is WGS 84, or has drifted from it by no more than its continent has.
    Modern,
    /// One shift stands in for the national grid of corrections.
    Shifted,
    /// No shift is known.
    Unknown,
}

/// A coordinate system that can be converted.
#[derive(Debug, Clone)]
pub(super) struct Projection {
    definition: String,
    proj: Proj,
    /// From the file's unit to the converter's, which takes angles in radians.
    scale: f64,
}

impl PartialEq for Projection {
    fn eq(&self, other: &Self) -> bool {
        self.definition == other.definition
    }
}

impl Projection {
    /// The system of a PROJ string, which is also described by the well-known text `wkt`.
    pub(super) fn new(definition: &str, wkt: &str) -> Option<Self> {
        let definition = definition.replace("+datum=NAD27", NAD27_WITHOUT_GRIDS);
        let proj = Proj::from_proj_string(&definition).ok().filter(|proj| !proj.is_geocent())?;
        // A few of the registry's strings leave out that their axes point south and west.
        if wkt.contains("WEST]") && proj.is_normalized_axis() && !proj.is_latlong() {
            return None;
        }
        let scale = match proj.is_latlong() {
            true if wkt.to_lowercase().contains("unit[\"grad") => PI / 200.0,
            true => PI / 180.0,
            false => 1.0,
        };
        Some(Self { definition, proj, scale })
    }

    pub(super) fn is_geographic(&self) -> bool {
        self.proj.is_latlong()
    }

    pub(super) fn is_mercator(&self) -> bool {
        matches!(self.proj.projname(), "merc" | "webmerc")
    }

    pub(super) fn metres_per_unit(&self) -> f64 {
        self.proj.to_meter()
    }

    pub(super) fn datum(&self) -> Datum {
        let is_shift = |word: &str| match word.split_once('=') {
            Some(("+towgs84", shift)) => shift.split(',').any(|part| part.parse() != Ok(0.0)),
            Some(("+datum", name)) => !matches!(name, "WGS84" | "NAD83"),
            _ => false,
        };
        if self.definition.split_whitespace().any(is_shift) {
            Datum::Shifted
        } else if (self.proj.ellipse_parameters().0 - EQUATORIAL_RADIUS).abs() < 1.5 {
            Datum::Modern
        } else {
            Datum::Unknown
        }
    }

    /// Whether both give the same numbers to the same places.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        if self.is_geographic() || other.is_geographic() {
            return self.is_geographic() == other.is_geographic() && self.scale == other.scale;
        }
        let origin = Coord { x: self.proj.false_easting(), y: self.proj.false_northing() };
        [(-2e5, -1e5), (1e5, -3e5)].into_iter().all(|offset| {
            let at = (origin + offset.into()) / self.metres_per_unit();
            transform_xy(&self.proj, &other.proj, at.x, at.y)
                .is_ok_and(|(x, y)| (x - at.x).hypot(y - at.y) < 0.05)
        })
    }

    pub(super) fn lonlat_of(&self, point: Coord) -> Option<Coord> {
        let point = convert(&self.proj, WGS84.as_ref()?, point * self.scale)?;
        Some(Coord { x: point.x.to_degrees(), y: point.y.to_degrees() })
    }

    pub(super) fn point_at(&self, lonlat: Coord) -> Option<Coord> {
        let forward =
            |at: Coord| Some(convert(WGS84.as_ref()?, &self.proj, at * (PI / 180.0))? / self.scale);
        // A change of datum drops the height, and so misses its own inverse by millimetres.
        let first = forward(lonlat)?;
        Some(first + (first - forward(self.lonlat_of(first)?)?))
    }
}

fn convert(from: &Proj, to: &Proj, point: Coord) -> Option<Coord> {
    let (x, y) = transform_xy(from, to, point.x, point.y).ok()?;
    (x.is_finite() && y.is_finite()).then_some(Coord { x, y })
}
