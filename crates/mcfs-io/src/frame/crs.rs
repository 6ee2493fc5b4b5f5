//! What a file says about its coordinate reference system.

use std::fmt;
use std::sync::Arc;

use geo::Vector2DOps;
use geo_types::Coord;

use super::projection::{Accuracy, Projection};
use super::registry::{Entry, Identity, identify};
use super::tangent::EQUATORIAL_RADIUS;
use super::wkt;
use crate::kinds::{Coordinates, Limit, Unit, quoted};

const WEB_MERCATOR: u32 = 3857;
const WORLD_MERCATOR: u32 = 3395;
const KROVAK_EAST_NORTH: u32 = 5514;

/// A file's own word on its coordinates.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Crs {
    pub(crate) coordinates: Option<Coordinates>,
    /// The unit of lengths.
    pub(crate) unit: Unit,
    /// An EPSG name or well-known text. It is passed on to the plan, so that a GIS can place it.
    name: Option<String>,
    /// Absent for degrees of WGS 84, for Web Mercator, and for what cannot be converted.
    projection: Option<Arc<Projection>>,
}

impl Crs {
    const EPSG: &str = "urn:ogc:def:crs:EPSG::";

    pub(crate) fn of(coordinates: Coordinates) -> Self {
        Self { coordinates: Some(coordinates), ..Self::default() }
    }

    /// A code that is not in the registry leaves the kind of coordinates to inference.
    pub(crate) fn from_epsg(code: u32) -> Self {
        let named = |code, crs| Self { name: Some(format!("{}{code}", Self::EPSG)), ..crs };
        match code {
            0 => Self::default(),
            4326 | 4979 => Self::of(Coordinates::LonLat),
            WEB_MERCATOR | 3785 | 102_100 | 102_113 | 900_913 => {
                named(WEB_MERCATOR, Self::of(Coordinates::WebMercator))
            }
            102_067 => Self::from_epsg(KROVAK_EAST_NORTH),
            54_004 => Self::from_epsg(WORLD_MERCATOR),
            _ => {
                let crs = Entry::from_epsg(code).map(|it| Self::described(it.wkt, it.projection()));
                named(code, crs.unwrap_or_default())
            }
        }
    }

    /// Reads a name such as `EPSG:25832` or `urn:ogc:def:crs:OGC:1.3:CRS84`, or the well-known
    /// text of a `.prj` file. Of a compound system, only the horizontal part counts.
    pub(crate) fn parse(text: &str) -> Result<Self, Limit> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let mut upper = text.to_uppercase();
        if !text.contains(['[', '(']) {
            upper = horizontal_name(&upper).to_owned();
        }
        let code = upper.rsplit([':', '/', '#']).next().and_then(|code| code.parse().ok());
        Ok(match code {
            Some(code) if upper.contains("EPSG") || upper.contains("ESRI") => Self::from_epsg(code),
            _ if upper.ends_with("CRS84") || upper.ends_with("CRS:84") => {
                Self::of(Coordinates::LonLat)
            }
            _ if ["AUXILIARY_SPHERE", "PSEUDO-MERCATOR", "PSEUDO_MERCATOR", "WEB_MERCATOR"]
                .iter()
                .any(|word| upper.contains(word) && !upper.starts_with("GEOG")) =>
            {
                Self::from_epsg(WEB_MERCATOR)
            }
            _ => {
                Limit::check_brackets(text)?;
                Self::from_wkt(wkt::horizontal(text))
            }
        })
    }

    fn from_wkt(wkt: &str) -> Self {
        match identify(wkt) {
            Identity::Registered(code) => Self::from_epsg(code),
            Identity::Custom(projection) => Self {
                name: (!wkt.is_empty()).then(|| wkt.into()),
                ..Self::described(wkt, projection.map(|it| *it))
            },
        }
    }

    fn described(wkt: &str, projection: Option<Projection>) -> Self {
        let wkt = wkt.to_uppercase();
        let keyword = wkt.split(['[', '(']).next().unwrap_or_default().trim();
        let (coordinates, unit) = match (&projection, keyword) {
            (Some(it), _) if it.is_geographic() => (Coordinates::LonLat, Unit::Metre),
            (Some(it), _) if it.is_mercator() => (Coordinates::Mercator, Unit::Metre),
            (Some(it), _) => (Coordinates::Planar, Unit::of_metres(it.metres_per_unit())),
            (None, "GEOGCS" | "GEOGCRS") => (Coordinates::LonLat, Unit::Metre),
            (None, "PROJCS" | "PROJCRS" | "LOCAL_CS") => {
                (Coordinates::Planar, if wkt.contains("FOOT") { Unit::Foot } else { Unit::Metre })
            }
            (None, _) => return Self::default(),
        };
        let projection = projection.filter(|it| !it.is_wgs84()).map(Arc::new);
        Self { unit, projection, ..Self::of(coordinates) }
    }

    /// The same system, with the one shift to WGS 84 that suits the site of this point.
    pub(crate) fn around(self, point: Coord) -> Self {
        Self { projection: self.projection.map(|it| Arc::new(it.around(point))), ..self }
    }

    /// The same numbers taken as `coordinates`. A system that contradicts this is forgotten.
    pub(crate) fn taken_as(&self, coordinates: Coordinates) -> Self {
        match (self.coordinates, coordinates) {
            (Some(own), _) if own == coordinates => self.clone(),
            // A Mercator map is a plane too.
            (None, _) | (Some(Coordinates::Mercator), Coordinates::Planar) => {
                Self { coordinates: Some(coordinates), ..self.clone() }
            }
            _ => Self::of(coordinates),
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Whether the points of a file in `other` may be taken as they are.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match (&self.projection, &other.projection) {
            (Some(ours), Some(theirs)) => ours == theirs,
            (None, None) if self.coordinates != Some(Coordinates::Planar) && self.is_on_earth() => {
                self.coordinates == other.coordinates
            }
            // A plane that is not named, such as a map's, is taken to be the named one.
            _ if self.name.is_none() || other.name.is_none() => {
                [self, other].iter().all(|crs| crs.coordinates == Some(Coordinates::Planar))
            }
            _ => self.name == other.name,
        }
    }

    /// The length of the unit in which a problem in this system is planned.
    pub(crate) fn metres_per_unit(&self) -> f64 {
        let projection = self.projection.as_ref().filter(|_| self.unit != Unit::Metre);
        projection.map_or(1.0, |projection| projection.metres_per_unit())
    }

    pub(crate) fn is_on_earth(&self) -> bool {
        self.projection.is_some()
            || matches!(self.coordinates, Some(Coordinates::LonLat | Coordinates::WebMercator))
    }

    /// What to say when points are converted, if that cannot be done well.
    pub(crate) fn datum_warning(&self) -> Option<String> {
        let (cause, error) = match self.projection.as_ref()?.accuracy() {
            Accuracy::Modern => return None,
            Accuracy::Shifted(metres) => (
                "is converted to WGS 84 without its grid",
                format!("{} m or more", metres.ceil().max(1.0)),
            ),
            Accuracy::Stated => ("is converted to WGS 84 by the file's own shift", "metres".into()),
            Accuracy::Unknown => ("has no known shift to WGS 84 here", "hundreds of metres".into()),
        };
        Some(format!(
            "the datum of {self} {cause}, so places may be off by {error}: check a known point"
        ))
    }

    /// The longitude and latitude of a point on WGS 84.
    pub(crate) fn lonlat_of(&self, point: Coord) -> Option<Coord> {
        let point = match (&self.projection, self.coordinates?) {
            (Some(projection), _) => projection.lonlat_of(point)?,
            (None, Coordinates::LonLat) => point,
            (None, Coordinates::WebMercator) => {
                let Coord { x, y } = point / EQUATORIAL_RADIUS;
                Coord { x: x.to_degrees(), y: y.sinh().atan().to_degrees() }
            }
            (None, _) => return None,
        };
        (point.x.abs() <= 360.0 && point.y.abs() <= 90.0).then_some(point)
    }

    /// What `point` is in this system, if it lies near `landmark` only as a longitude and latitude.
    pub(crate) fn if_degrees(&self, point: Coord, landmark: Coord) -> Option<Coord> {
        let distance = |point: Coord| (point - landmark).magnitude();
        let converted = self.point_at(Self::of(Coordinates::LonLat).lonlat_of(point)?)?;
        let is_nearer = distance(converted) < 0.1 * distance(point);
        (is_nearer && self.coordinates != Some(Coordinates::LonLat)).then_some(converted)
    }

    /// The inverse of [`Self::lonlat_of`].
    pub(crate) fn point_at(&self, lonlat: Coord) -> Option<Coord> {
        match (&self.projection, self.coordinates?) {
            (Some(projection), _) => projection.point_at(lonlat),
            (None, Coordinates::LonLat) => Some(lonlat),
            (None, Coordinates::WebMercator) => {
                let (x, y) = (lonlat.x.to_radians(), lonlat.y.to_radians().tan().asinh());
                Some(Coord { x, y } * EQUATORIAL_RADIUS)
            }
            (None, _) => None,
        }
    }
}

/// The first part of `EPSG:25832+7837` or `urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::7837`.
fn horizontal_name(name: &str) -> &str {
    let mut parts = name.split(['+', ',', '&']);
    parts.find(|part| part.contains("EPSG") || part.contains("ESRI")).unwrap_or(name)
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.name, self.coordinates) {
            (Some(name), _) => match name.strip_prefix(Self::EPSG) {
                Some(code) => write!(f, "EPSG:{code}"),
                None => f.write_str(&quoted(name.split('"').nth(1).unwrap_or(name))),
            },
            (None, Some(coordinates)) => coordinates.fmt(f),
            (None, None) => f.write_str("unstated"),
        }
    }
}
