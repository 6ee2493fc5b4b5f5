//! The kinds of coordinates.

use std::fmt;

/// What the two numbers of a point mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coordinates {
    /// x and y on a plane, in the unit of the tool's width.
    Planar,
    /// Longitude and latitude in degrees. The tool's width is in metres.
    LonLat,
    /// EPSG:3857, whose units shrink towards the poles. The tool's width is in true metres.
    WebMercator,
    /// Any other Mercator projection, which the file names. The tool's width is in true metres.
    Mercator,
}

impl Coordinates {
    /// The word that stands for it in a file.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Planar => "planar",
            Self::LonLat => "lonlat",
            Self::WebMercator => "web-mercator",
            Self::Mercator => "mercator",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        [Self::Planar, Self::LonLat, Self::WebMercator, Self::Mercator]
            .into_iter()
            .find(|kind| kind.name().eq_ignore_ascii_case(name.trim()))
    }
}

impl fmt::Display for Coordinates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Planar => "planar",
            Self::LonLat => "longitude/latitude",
            Self::WebMercator => "Web Mercator",
            Self::Mercator => "Mercator",
        })
    }
}
