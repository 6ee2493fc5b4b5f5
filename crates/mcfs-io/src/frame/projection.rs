//! Between one coordinate system and WGS 84.

use std::f64::consts::PI;
use std::sync::LazyLock;

use geo_types::Coord;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::datum::{Datum, Shift};

/// A shift is taken to hold this many degrees beyond its bounds, which are drawn tightly.
const MARGIN: f64 = 0.5;

static WGS84: LazyLock<Option<Proj>> =
    LazyLock::new(|| Proj::from_proj_string("+proj=longlat +datum=WGS84").ok());

/// How well a system's points can be placed on WGS 84.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Accuracy {
    /// Its datum is a modern one.
    Modern,
    /// One shift, which EPSG says is good to this many metres, stands in for the national grid.
    Shifted(f64),
    /// By the shift that the file states.
    Stated,
    /// No shift is known here.
    Unknown,
}

/// A coordinate system that can be converted.
#[derive(Debug, Clone)]
pub(super) struct Projection {
    /// A PROJ string with no shift, unless the file states one.
    definition: String,
    proj: Proj,
    /// From the file's unit to the converter's, which takes angles in radians.
    scale: f64,
    /// Absent if it is not known, or the file states its own shift.
    datum: Option<&'static Datum>,
    /// The system with each shift of that datum.
    shifted: Vec<(&'static Shift, Proj)>,
    /// Where the shift is chosen. Without one, it is chosen for each point.
    site: Option<Coord>,
}

impl PartialEq for Projection {
    fn eq(&self, other: &Self) -> bool {
        (&self.definition, self.scale, self.datum) == (&other.definition, other.scale, other.datum)
    }
}

impl Projection {
    /// The system of a PROJ string, which is also described by the well-known text `wkt`.
    ///
    /// The shifts are those of `datum`, whatever the string says.
    pub(super) fn new(definition: &str, wkt: &str, datum: Option<&'static Datum>) -> Option<Self> {
        let without_shift = |word: &str| match word.split_once('=') {
            Some(("+towgs84" | "+nadgrids" | "+geoidgrids", _)) => None,
            Some(("+datum", _)) if datum.is_some() => {
                datum.map(|Datum { radii: [a, b], .. }| format!("+a={a} +b={b}"))
            }
            _ => Some(word.to_owned()),
        };
        let words: Vec<_> = definition.split_whitespace().filter_map(without_shift).collect();
        let definition = words.join(" ");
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
        let with_shift = |shift: &'static Shift| {
            let parameters = shift.parameters.map(|it| it.to_string()).join(",");
            Some((
                shift,
                Proj::from_proj_string(&format!("{definition} +towgs84={parameters}")).ok()?,
            ))
        };
        // The converter would shift a spherical projection on its sphere, which is 20 km wrong.
        let shiftable = datum.filter(|it| !is_spherical(&proj) || it.radii[0] == it.radii[1]);
        let shifted = shiftable.iter().flat_map(|it| &it.shifts).filter_map(with_shift).collect();
        Some(Self { definition, proj, scale, datum, shifted, site: None })
    }

    /// The same system with the shift that its PROJ string states, if that moves anything.
    pub(super) fn with_stated_shift(&self, definition: &str) -> Option<Self> {
        let shift = definition.split_whitespace().find_map(|it| it.strip_prefix("+towgs84="))?;
        let numbers = || shift.split(',').take(3).filter_map(|part| part.parse::<f64>().ok());
        // What a file adds to a modern datum is its drift, which is not followed for others either.
        let is_drift = self.accuracy() == Accuracy::Modern && numbers().all(|it| it.abs() < 2.0);
        if is_drift || shift.split(',').all(|part| part.parse() == Ok(0.0)) {
            return None;
        }
        let definition = format!("{} +towgs84={shift}", self.definition);
        let proj = Proj::from_proj_string(&definition).ok()?;
        Some(Self { definition, proj, datum: None, shifted: Vec::new(), ..*self })
    }

    /// The same system with one shift throughout, so that a field is not torn where two meet: the
    /// one for this point.
    pub(super) fn around(&self, point: Coord) -> Self {
        Self { site: self.unshifted_lonlat(point), ..self.clone() }
    }

    pub(super) fn is_geographic(&self) -> bool {
        self.proj.is_latlong()
    }

    /// Whether its numbers may be taken as degrees of WGS 84.
    pub(super) fn is_wgs84(&self) -> bool {
        let is_unmoved =
            |at: Coord| self.lonlat_of(at).is_some_and(|it| (it.x - at.x).abs() < 1e-9);
        self.is_geographic() && self.accuracy() == Accuracy::Modern && is_unmoved((9.0, 9.0).into())
    }

    /// Whether its axes point otherwise than east and north.
    pub(super) fn has_turned_axes(&self) -> bool {
        !self.proj.is_normalized_axis()
    }

    pub(super) fn is_spherical(&self) -> bool {
        is_spherical(&self.proj)
    }

    pub(super) fn is_mercator(&self) -> bool {
        matches!(self.proj.projname(), "merc" | "webmerc")
    }

    pub(super) fn metres_per_unit(&self) -> f64 {
        self.proj.to_meter()
    }

    /// At its site, or else at worst.
    pub(super) fn accuracy(&self) -> Accuracy {
        let Some(datum) = self.datum else {
            let is_stated = self.definition.contains("+towgs84");
            return if is_stated { Accuracy::Stated } else { Accuracy::Unknown };
        };
        let metres = match self.site {
            _ if datum.is_modern => return Accuracy::Modern,
            Some(site) => (self.shift_at(site).map(|it| it.0))
                .filter(|shift| shift.distance_to(site) <= MARGIN)
                .map(|shift| shift.accuracy),
            None => self.shifted.iter().map(|(shift, _)| shift.accuracy).reduce(f64::max),
        };
        // EPSG writes 999 for an accuracy that is not known.
        metres.filter(|&metres| metres < 999.0).map_or(Accuracy::Unknown, Accuracy::Shifted)
    }

    /// Whether both give the same numbers to the same places, if they are on one datum.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        if self.is_geographic() != other.is_geographic() {
            return false;
        }
        let origin = Coord { x: self.proj.false_easting(), y: self.proj.false_northing() };
        let (probes, tolerance) = if self.is_geographic() {
            ([(10.0, 20.0), (-30.0, 40.0)].map(Coord::from), 1e-6)
        } else {
            let probe = |offset: (f64, f64)| (origin + offset.into()) / self.metres_per_unit();
            ([(-2e5, -1e5), (1e5, -3e5)].map(probe), 0.05)
        };
        probes.into_iter().all(|at| {
            let there =
                convert(&self.proj, &other.proj, at * self.scale).map(|it| it / other.scale);
            there.is_some_and(|there| (there.x - at.x).hypot(there.y - at.y) < tolerance)
        })
    }

    pub(super) fn lonlat_of(&self, point: Coord) -> Option<Coord> {
        let proj = self.proj_at(self.site.or_else(|| self.unshifted_lonlat(point))?);
        self.lonlat_by(proj, point)
    }

    pub(super) fn point_at(&self, lonlat: Coord) -> Option<Coord> {
        let proj = self.proj_at(self.site.unwrap_or(lonlat));
        let forward =
            |at: Coord| Some(convert(WGS84.as_ref()?, proj, at * (PI / 180.0))? / self.scale);
        // A change of datum drops the height, and so misses its own inverse by millimetres.
        let first = forward(lonlat)?;
        Some(first + (first - forward(self.lonlat_by(proj, first)?)?))
    }

    /// The most accurate shift that holds at a place, or else the nearest.
    fn shift_at(&self, lonlat: Coord) -> Option<&(&'static Shift, Proj)> {
        self.shifted
            .iter()
            .min_by(|a, b| a.0.distance_to(lonlat).total_cmp(&b.0.distance_to(lonlat)))
    }

    fn proj_at(&self, lonlat: Coord) -> &Proj {
        self.shift_at(lonlat).map_or(&self.proj, |(_, proj)| proj)
    }

    fn unshifted_lonlat(&self, point: Coord) -> Option<Coord> {
        self.lonlat_by(&self.proj, point)
    }

    fn lonlat_by(&self, proj: &Proj, point: Coord) -> Option<Coord> {
        let point = convert(proj, WGS84.as_ref()?, point * self.scale)?;
        Some(Coord { x: point.x.to_degrees(), y: point.y.to_degrees() })
    }
}

fn is_spherical(proj: &Proj) -> bool {
    let (equatorial, polar) = proj.ellipse_parameters();
    equatorial == polar
}

fn convert(from: &Proj, to: &Proj, point: Coord) -> Option<Coord> {
    let (x, y) = transform_xy(from, to, point.x, point.y).ok()?;
    (x.is_finite() && y.is_finite()).then_some(Coord { x, y })
}
