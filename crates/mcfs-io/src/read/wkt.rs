//! Well-known text, with or without an `SRID=` prefix; any number of geometries in a row.

use geo_types::Coord;
use wkt::Wkt;
use wkt::types::{LineString, Point, Polygon};

use super::fault::Fault;
use super::text::LineCounter;
use crate::document::{Document, Feature, Shape};
use crate::frame::Crs;
use crate::kinds::{Limit, quoted};

/// Every geometry's keyword ends in one of these.
const KEYWORDS: [&str; 4] = ["POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"];

pub(super) fn is_wkt(text: &str) -> bool {
    let head: String = text.trim_start().chars().take(60).collect::<String>().to_uppercase();
    let before_bracket = head.split_once('(').map_or("", |(before, _)| before);
    head.starts_with("SRID=")
        || KEYWORDS.iter().any(|keyword| {
            let tag = before_bracket.trim_start_matches("MULTI").strip_prefix(keyword);
            tag.is_some_and(|tag| matches!(tag.trim(), "" | "Z" | "M" | "ZM"))
        })
}

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    let mut lines = LineCounter::new(text);
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ',');
        if rest.is_empty() {
            return Ok(());
        }
        let mut feature = Feature::at(lines.place(text.len() - rest.len()));
        rest = read_geometry(document, &mut feature, rest)?;
        document.features.push(feature);
    }
}

/// Adds the geometry at the head of `text` to `feature`, and returns the text after it.
pub(super) fn read_geometry<'a>(
    document: &mut Document,
    feature: &mut Feature,
    text: &'a str,
) -> Result<&'a str, Fault> {
    let (head, rest) = text.split_at(geometry_length(text, &feature.place)?);
    let head = head.to_ascii_uppercase();
    let mut body = head.as_str();
    if let Some((code, after)) = head.strip_prefix("SRID").and_then(|head| head.split_once(';')) {
        let code = code.trim_start_matches([' ', '=']).trim().parse();
        let crs = Crs::from_epsg(code.map_err(|_| Fault::at(&feature.place, "bad SRID"))?);
        if document.crs != Crs::default() && document.crs != crs {
            return Err(Fault::at(&feature.place, "its SRID differs from the one before"));
        }
        document.crs = crs;
        body = after;
    }
    let geometry = with_dimension_tags(body).parse().map_err(|cause| {
        let mut words = body.split(|c: char| c.is_whitespace() || "(),".contains(c));
        match words.find(|word| word.parse().is_ok_and(|number: f64| !number.is_finite())) {
            Some(word) => Fault::at(&feature.place, format_args!("{word} is not a finite number")),
            None => Fault::at(
                &feature.place,
                format_args!("{} is not valid WKT: {cause}", quoted(body)),
            ),
        }
    })?;
    add_shapes(&mut feature.shapes, &geometry);
    Ok(rest)
}

/// The bytes up to the bracket, or the word `EMPTY`, that ends the first geometry.
fn geometry_length(text: &str, place: &str) -> Result<usize, Fault> {
    let (mut depth, mut vertices) = (0_usize, 0_usize);
    for (index, byte) in text.bytes().enumerate() {
        let read = &text.as_bytes()[..=index];
        match byte {
            b'(' => depth += 1,
            b')' if depth <= 1 => return Ok(read.len()),
            b')' => depth -= 1,
            b',' => vertices += 1,
            _ if depth == 0
                && read.last_chunk::<5>().is_some_and(|end| end.eq_ignore_ascii_case(b"EMPTY")) =>
            {
                return Ok(read.len());
            }
            _ => {}
        }
        Limit::Nesting.check(depth)?;
        Limit::FileVertices.check(vertices)?;
    }
    let cause = if depth > 0 { "a bracket is never closed" } else { "no geometry follows" };
    Err(Fault::at(place, format_args!("{} is not valid WKT: {cause}", quoted(text))))
}

/// EWKT has a third or fourth number without the `Z` or `ZM` that the standard asks for.
fn with_dimension_tags(text: &str) -> String {
    let first_position = text.split(['(', ')', ',']).find(|part| {
        part.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
    });
    let tag = match first_position.map(|position| position.split_whitespace().count()) {
        Some(3) => " Z (",
        Some(4) => " ZM (",
        _ => return text.into(),
    };
    let mut tagged = String::with_capacity(text.len());
    for part in text.split_inclusive('(') {
        let before = part.strip_suffix('(').unwrap_or_default().trim_end();
        if KEYWORDS.iter().any(|keyword| before.ends_with(keyword)) {
            tagged.extend([before, tag]);
        } else {
            tagged.push_str(part);
        }
    }
    tagged
}

fn add_shapes(shapes: &mut Vec<Shape>, geometry: &Wkt) {
    let coord = |coord: &wkt::types::Coord| Coord { x: coord.x, y: coord.y };
    let coords = |line: &LineString| line.coords().iter().map(coord).collect();
    let point = |point: &Point| point.coord().map(coord).map(Shape::Point);
    let line = |line: &LineString| Shape::Line(coords(line));
    let polygon = |polygon: &Polygon| Shape::Polygon(polygon.rings().iter().map(coords).collect());
    match geometry {
        Wkt::Point(one) => shapes.extend(point(one)),
        Wkt::LineString(one) => shapes.push(line(one)),
        Wkt::Polygon(one) => shapes.push(polygon(one)),
        Wkt::MultiPoint(all) => shapes.extend(all.points().iter().filter_map(point)),
        Wkt::MultiLineString(all) => shapes.extend(all.line_strings().iter().map(line)),
        Wkt::MultiPolygon(all) => shapes.extend(all.polygons().iter().map(polygon)),
        Wkt::GeometryCollection(all) => {
            all.geometries().iter().for_each(|geometry| add_shapes(shapes, geometry));
        }
    }
}
