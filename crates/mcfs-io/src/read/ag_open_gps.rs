//! The folder of an `AgOpenGPS` field, whose points are in metres from the field's origin.

use geo_types::Coord;

use super::disk::{BOUNDARY, Beside, FIELD};
use super::fault::Fault;
use super::text::{self, number, position, rows};
use crate::document::{Document, Feature, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit};

const SECTIONS: &str = "Sections.txt";

/// Whether this is a `Boundary.txt`. Its header is optional.
pub(super) fn is_boundary(text: &str) -> bool {
    let head: Vec<_> = rows(head(text)).take(2).map(|(_, cells)| cells).collect();
    match head.as_slice() {
        [first, ..] if first[0].eq_ignore_ascii_case("$Boundary") => true,
        [first, second] => is_flag(first) && second.len() == 1,
        _ => false,
    }
}

/// Whether this is a `Field.txt`.
pub(super) fn is_field(text: &str) -> bool {
    rows(head(text)).take(3).any(|(_, cells)| cells[0].eq_ignore_ascii_case("$FieldDir"))
}

/// The beginning of a file, whose first line may be all of it.
fn head(text: &str) -> &str {
    text.char_indices().nth(200).map_or(text, |(end, _)| &text[..end])
}

/// Reads a `Boundary.txt`, and places it by the `Field.txt` beside it.
pub(super) fn read_boundary(
    document: &mut Document,
    text: &str,
    beside: Beside<'_>,
) -> Result<(), Fault> {
    add_boundaries(document, text, "")?;
    let origin = match neighbour(document, FIELD, beside)? {
        Some(field) => origin(&field).map_err(|fault| fault.within(FIELD))?,
        None => Origin::Unknown("no Field.txt is beside it"),
    };
    origin.place(document);
    Ok(())
}

/// Reads the whole field that a `Field.txt` stands for: its boundaries and the work done.
pub(super) fn read_field(
    document: &mut Document,
    text: &str,
    beside: Beside<'_>,
) -> Result<(), Fault> {
    let boundary = neighbour(document, BOUNDARY, beside)?.ok_or_else(|| {
        Fault::new("Boundary.txt is not beside it: give the field's whole folder, or its zip")
    })?;
    add_boundaries(document, &boundary, "Boundary.txt ").map_err(|it| it.within(BOUNDARY))?;
    if let Some(sections) = neighbour(document, SECTIONS, beside)? {
        add_sections(document, &sections).map_err(|fault| fault.within(SECTIONS))?;
    }
    origin(text)?.place(document);
    Ok(())
}

fn neighbour(
    document: &mut Document,
    name: &str,
    beside: Beside<'_>,
) -> Result<Option<String>, Fault> {
    let Some(bytes) = beside(name)? else { return Ok(None) };
    Ok(Some(text::decode(document, &bytes).map_err(|fault| fault.within(name))?.into_owned()))
}

/// Every boundary after the first is a keep-out, wherever it lies.
fn add_boundaries(document: &mut Document, text: &str, prefix: &str) -> Result<(), Fault> {
    for (index, (place, ring)) in lists(text)?.into_iter().enumerate() {
        let role = if index == 0 { Role::Workspace } else { Role::Obstacle };
        // Old versions save their unused slots too.
        if !ring.is_empty() {
            let (place, shape) = (format!("{prefix}{place}"), Shape::enclosed_by(ring));
            document.features.push(Feature::of(place, role, shape));
        }
    }
    Ok(())
}

/// A section is a colour, and then the two ends of the tool in turn.
fn add_sections(document: &mut Document, text: &str) -> Result<(), Fault> {
    for (place, rows) in lists(text)? {
        // Some versions leave the colour out.
        let (ends, _) = rows[rows.len() % 2..].as_chunks::<2>();
        let outline = ends.iter().map(|it| it[0]).chain(ends.iter().rev().map(|it| it[1]));
        if ends.len() > 1 {
            let place = format!("{SECTIONS} {place}");
            document
                .warn(&place, "was taken as done; to work the field afresh, give its Boundary.txt");
            let shape = Shape::enclosed_by(outline.collect());
            document.features.push(Feature::of(place, Role::Done, shape));
        }
    }
    Ok(())
}

/// The lists of points in a file, with their places. Each is a count, and then so many rows.
fn lists(text: &str) -> Result<Vec<(String, Vec<Coord>)>, Fault> {
    Limit::FileVertices.check(text.lines().count())?;
    let (mut rows, mut lists) = (rows(text), Vec::new());
    while let Some((place, cells)) = rows.next() {
        if cells[0].starts_with('$') || is_flag(&cells) {
            continue;
        }
        let Some(count) = cells[0].parse::<usize>().ok().filter(|_| cells.len() == 1) else {
            return Err(Fault::at(place, "expected True, False or a number of points"));
        };
        let point = |(place, cells): (String, Vec<&str>)| match cells[..] {
            [x, y, _] => Ok(Coord { x: number(x, &place)?, y: number(y, &place)? }),
            _ => Err(Fault::at(place, "expected an easting, a northing and a heading")),
        };
        let points: Vec<Coord> = rows.by_ref().take(count).map(point).collect::<Result<_, _>>()?;
        if points.len() < count {
            return Err(Fault::at(place, format_args!("the file ends before {count} points")));
        }
        lists.push((place, points));
    }
    Ok(lists)
}

fn is_flag(cells: &[&str]) -> bool {
    matches!(cells, [flag] if ["true", "false"].iter().any(|it| flag.eq_ignore_ascii_case(it)))
}

/// Where a field lies on the Earth.
enum Origin {
    At(Coord),
    /// For this reason.
    Unknown(&'static str),
}

fn origin(field: &str) -> Result<Origin, Fault> {
    let value_of = |key: &str| {
        let is_key = |cell: &str| cell.trim_start_matches('$').eq_ignore_ascii_case(key);
        rows(field).skip_while(|(_, cells)| !is_key(cells[0])).nth(1)
    };
    // Up to version 4, points were measured from an offset in a UTM zone, and turned.
    if let Some((place, offsets)) = value_of("Offsets") {
        for offset in offsets {
            if number(offset, &place)? != 0.0 {
                return Ok(Origin::Unknown("its Field.txt has the UTM offsets of an old version"));
            }
        }
    }
    let Some((place, cells)) = value_of("StartFix") else {
        return Ok(Origin::Unknown("its Field.txt has no StartFix"));
    };
    match cells[..] {
        [latitude, longitude] => position(latitude, longitude, &place).map(Origin::At),
        _ => Err(Fault::at(place, "expected a latitude and a longitude, and nothing else")),
    }
}

impl Origin {
    /// Converts as `AgOpenGPS` does: northings by the length of a degree at the origin, and
    /// eastings by its length at each point.
    fn place(&self, document: &mut Document) {
        match *self {
            Self::At(origin) => {
                document.crs = Crs::of(Coordinates::LonLat);
                let along_meridian = metres_per_degree(origin.y).y;
                for point in document.features.iter_mut().flat_map(Feature::points_mut) {
                    point.y = origin.y + point.y / along_meridian;
                    point.x = origin.x + point.x / metres_per_degree(point.y).x;
                }
            }
            Self::Unknown(reason) => {
                document.crs = Crs::of(Coordinates::Planar);
                let text =
                    format!("{reason}, so its points stay in metres, with no place on Earth");
                document.warnings.add(&document.file, &text);
            }
        }
    }
}

/// The lengths of a degree of longitude and of latitude on WGS 84.
fn metres_per_degree(latitude: f64) -> Coord {
    const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
    const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;
    let (sin, cos) = latitude.to_radians().sin_cos();
    let shrink = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let prime_vertical = EQUATORIAL_RADIUS / shrink.sqrt();
    Coord { x: cos, y: (1.0 - ECCENTRICITY_SQUARED) / shrink } * prime_vertical.to_radians()
}
