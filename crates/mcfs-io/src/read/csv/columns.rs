//! What the columns of a table mean.

use csv::StringRecord;

use crate::read::properties;

/// Where a table keeps its geometry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Geometry {
    Corners { x: usize, y: usize, is_lonlat: bool },
    Wkt(usize),
}

/// The columns that have a meaning.
#[derive(Debug, Clone)]
pub(super) struct Columns {
    pub(super) geometry: Geometry,
    /// The column that is named as one of whole geometries.
    pub(super) wkt: Option<usize>,
    pub(super) properties: Vec<(usize, String)>,
    /// Columns whose value changes where a new outline begins.
    pub(super) outline: Vec<usize>,
    /// Columns that may name either each corner or each outline.
    pub(super) labels: Vec<usize>,
    /// Whether the rows are the vertices of robots' paths.
    pub(super) is_plan: bool,
    /// The times at which a robot reaches and leaves each of them.
    pub(super) times: Option<[usize; 2]>,
    pub(super) sortie: Option<usize>,
    pub(super) count: usize,
}

impl Columns {
    /// Two columns side by side in a table without a header.
    pub(super) fn positional(x: usize, count: usize) -> Self {
        Self {
            geometry: Geometry::Corners { x, y: x + 1, is_lonlat: false },
            wkt: None,
            properties: Vec::new(),
            outline: Vec::new(),
            labels: (0..x).collect(),
            is_plan: false,
            times: None,
            sortie: None,
            count,
        }
    }

    /// Reads a header. `Ok(None)` means that the row is none.
    pub(super) fn from_header(row: &StringRecord) -> Result<Option<Self>, &'static str> {
        let names: Vec<String> = row.iter().map(bare_name).collect();
        let find = |aliases: &[&str]| -> Vec<usize> {
            (0..names.len()).filter(|&column| aliases.contains(&names[column].as_str())).collect()
        };
        let pair = |xs: &[&str], ys: &[&str], is_lonlat| match (&find(xs)[..], &find(ys)[..]) {
            ([], _) | (_, []) => Ok(None),
            (&[x], &[y]) => Ok(Some(Geometry::Corners { x, y, is_lonlat })),
            _ => Err("several columns could hold the same coordinate: keep one"),
        };
        let lonlat = pair(&["lon", "lng", "long", "longitude"], &["lat", "latitude"], true)?;
        let planar = pair(&["x", "easting", "east"], &["y", "northing", "north"], false)?;
        let is_geometry = |name: &String| {
            name.trim_start_matches("the ")
                .split(' ')
                .all(|it| matches!(it, "wkt" | "geometry" | "geom"))
        };
        let wkt = names.iter().position(is_geometry);
        if lonlat.is_some() && planar.is_some() && wkt.is_none() {
            return Err("it has both x, y and longitude, latitude columns: keep one pair");
        }
        let Some(geometry) = lonlat.or(planar).or(wkt.map(Geometry::Wkt)) else { return Ok(None) };

        let is_plan = !find(&["robot"]).is_empty() && find(&["role"]).is_empty();
        let of_plan = |name| find(&[name]).first().copied().filter(|_| is_plan);
        let keys = row.iter().enumerate().filter(|(_, name)| properties::is_known(name));
        Ok(Some(Self {
            geometry,
            wkt,
            properties: keys.map(|(column, name)| (column, name.into())).collect(),
            outline: find(&["polygon", "ring", "part", "field", "role", "robot"]),
            labels: find(&["name", "id", "layer", "type", "kind", "class", "category"]),
            is_plan,
            times: of_plan("arrive").zip(of_plan("depart")).map(Into::into),
            sortie: of_plan("sortie"),
            count: row.len(),
        }))
    }
}

/// "Easting (m)", `POINT_X` and "# lat" without their units and trimmings, in lower case.
fn bare_name(header: &str) -> String {
    let header = header.to_lowercase();
    let name = header.split(['(', '[']).next().unwrap_or_default();
    let is_trimming = |word: &&str| {
        matches!(*word, "" | "m" | "deg" | "dd" | "wgs" | "coord" | "point" | "gps" | "utm")
    };
    let mut words: Vec<&str> =
        name.split(|c: char| !c.is_alphabetic()).filter(|word| !is_trimming(word)).collect();
    if let [_, "id"] = words[..] {
        words.pop();
    }
    words.join(" ")
}
