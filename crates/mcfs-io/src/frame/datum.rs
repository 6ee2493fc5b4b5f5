//! Geodetic datums, and how each is shifted to WGS 84.
//!
//! `datums.tsv` has a row for each datum of the EPSG dataset: its code, `modern` or `local`, the two
//! radii of its ellipsoid, and its names, ESRI's among them. The rows that follow a local datum
//! begin with a tab, and are its shifts, the most accurate first: the west, south, east and north
//! bounds within which one holds, its accuracy in metres, and its seven parameters.

use std::sync::LazyLock;

use geo_types::Coord;

static DATUMS: LazyLock<Vec<Datum>> = LazyLock::new(|| parse(include_str!("datums.tsv")));

/// A datum of the EPSG dataset.
#[derive(Debug, PartialEq)]
pub(super) struct Datum {
    pub(super) code: u32,
    /// Whether it is WGS 84, or has drifted from it by no more than its continent has.
    pub(super) is_modern: bool,
    /// The equatorial and the polar radius of its ellipsoid.
    pub(super) radii: [f64; 2],
    /// Its own first, each made [`plain`].
    names: Vec<String>,
    pub(super) shifts: Vec<Shift>,
}

/// A Helmert transformation to WGS 84, which stands in for a national grid of corrections.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Shift {
    /// West, south, east and north, in degrees.
    bounds: [f64; 4],
    /// In metres.
    pub(super) accuracy: f64,
    /// As PROJ's `+towgs84` takes them: the rotations turn the position vector.
    pub(super) parameters: [f64; 7],
}

impl Datum {
    pub(super) fn from_epsg(code: u32) -> Option<&'static Self> {
        DATUMS.iter().find(|datum| datum.code == code)
    }

    /// The datum of this name, if its ellipsoid has this equatorial `radius`.
    pub(super) fn named(name: &str, radius: f64) -> Option<&'static Self> {
        let name = plain(name);
        let fitting = || DATUMS.iter().filter(|datum| datum.has_radius(radius));
        let by_own_name = fitting().find(|datum| datum.names.first() == Some(&name));
        by_own_name.or_else(|| fitting().find(|datum| datum.names.contains(&name)))
    }

    pub(super) fn has_radius(&self, radius: f64) -> bool {
        (self.radii[0] - radius).abs() < 1.0
    }
}

impl Shift {
    /// How many degrees a longitude and latitude lies outside the bounds: 0 within them.
    pub(super) fn distance_to(&self, at: Coord) -> f64 {
        let [west, south, east, north] = self.bounds;
        // The bounds may span the antimeridian.
        let span = if west <= east { east - west } else { east - west + 360.0 };
        let from_west = (at.x - west).rem_euclid(360.0);
        let across = (from_west - span).min(360.0 - from_west);
        across.max(south - at.y).max(at.y - north).max(0.0)
    }

    fn parse(cells: &[&str]) -> Option<Self> {
        let numbers: Vec<f64> = cells.iter().map_while(|cell| cell.parse().ok()).collect();
        let (&bounds, rest) = numbers.split_first_chunk()?;
        let (&accuracy, parameters) = rest.split_first()?;
        Some(Self { bounds, accuracy, parameters: parameters.try_into().ok()? })
    }
}

fn parse(table: &str) -> Vec<Datum> {
    let mut datums: Vec<Datum> = Vec::new();
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        match (&row.split('\t').collect::<Vec<_>>()[..], datums.last_mut()) {
            (["", cells @ ..], Some(datum)) => datum.shifts.extend(Shift::parse(cells)),
            (cells, _) => datums.extend(parse_datum(cells)),
        }
    }
    datums
}

fn parse_datum(cells: &[&str]) -> Option<Datum> {
    let ([code, kind, equatorial, polar], names) = cells.split_first_chunk()?;
    Some(Datum {
        code: code.parse().ok()?,
        is_modern: *kind == "modern",
        radii: [equatorial.parse().ok()?, polar.parse().ok()?],
        names: names.iter().map(|name| plain(name)).collect(),
        shifts: Vec::new(),
    })
}

/// What `D_ETRS_1989` and `ETRS89` have in common.
pub(super) fn plain(name: &str) -> String {
    let name = name.to_lowercase();
    let name = name.trim_start_matches("d_").trim_start_matches("gcs_");
    let name = name.replace(|c: char| !c.is_alphanumeric(), "");
    name.replace("datum", "").replace("ensemble", "").replace("19", "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_table_is_read() {
        let rows = include_str!("datums.tsv").lines().filter(|row| !row.starts_with('#'));
        assert_eq!(DATUMS.iter().map(|datum| 1 + datum.shifts.len()).sum::<usize>(), rows.count());
    }

    #[test]
    fn bounds_may_span_the_antimeridian() {
        let aleutians =
            Shift { bounds: [172.0, 51.0, -170.0, 53.0], accuracy: 1.0, parameters: [0.0; 7] };
        let distances =
            [(179.0, 52.0), (-175.0, 52.0), (170.0, 52.0), (-167.0, 52.0), (179.0, 54.0)]
                .map(|at| aleutians.distance_to(at.into()));
        assert_eq!(distances, [0.0, 0.0, 2.0, 3.0, 1.0]);
    }
}
