//! What a file says about its coordinate reference system.

use std::fmt;

use crate::kinds::Coordinates;

/// A file's own word on its coordinates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Crs {
    pub(crate) coordinates: Option<Coordinates>,
    /// Passed on to the plan, so that a GIS can place it.
    pub(crate) epsg: Option<u32>,
}

impl Crs {
    pub(crate) const fn of(coordinates: Coordinates) -> Self {
        Self { coordinates: Some(coordinates), epsg: None }
    }

    /// Codes that the EPSG registry gives to systems of both kinds leave the kind to inference.
    pub(crate) fn from_epsg(code: u32) -> Self {
        let coordinates = match code {
            0 => return Self::default(),
            4326 | 4979 => return Self::of(Coordinates::LonLat),
            3857 | 3785 | 102_100 | 900_913 => Some(Coordinates::WebMercator),
            4120..=4216 | 4218..=4324 | 4600..=4646 | 6318 | 7844 => Some(Coordinates::LonLat),
            2000..=3799 | 4647 | 20_000..=32_999 => Some(Coordinates::Planar),
            _ => None,
        };
        Self { coordinates, epsg: Some(code) }
    }

    /// Reads a name such as `EPSG:25832` or `urn:ogc:def:crs:OGC:1.3:CRS84`.
    pub(crate) fn from_name(name: &str) -> Self {
        let name = name.trim().to_uppercase();
        if name.ends_with("CRS84") {
            return Self::of(Coordinates::LonLat);
        }
        let code = name.rsplit([':', '/', '#']).next().and_then(|code| code.parse().ok());
        code.filter(|_| name.contains("EPSG")).map_or_else(Self::default, Self::from_epsg)
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.epsg, self.coordinates) {
            (Some(code), _) => write!(f, "EPSG:{code}"),
            (None, Some(coordinates)) => coordinates.fmt(f),
            (None, None) => f.write_str("unstated"),
        }
    }
}
