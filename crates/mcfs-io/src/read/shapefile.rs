//! Shapefiles: the shapes, with the attribute table and the projection beside them.

use std::io::Cursor;
use std::path::Path;

use encoding_rs::Encoding;
use geo::{Area, BoundingRect, Contains, Intersects};
use geo_types::{Coord, Polygon};
use mcfs_geometry::SortByNumber;
use shapefile::dbase::{self, FieldIndex, FieldValue};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape as Record, ShapeReader};

use super::disk::load;
use super::fault::Fault;
use super::properties;
use crate::document::{Document, Feature, Labelling, Shape};
use crate::frame::Crs;
use crate::kinds::quoted;

/// Reads a `.shp` file, and the files of the same name beside it if its `path` is known.
pub(super) fn read_from_disk(
    document: &mut Document,
    shapes: &[u8],
    path: Option<&Path>,
) -> Result<(), Fault> {
    let mut found = Vec::new();
    read(document, shapes, |extension| {
        let spellings = [extension.to_owned(), extension.to_uppercase()];
        let mut paths = spellings.iter().filter_map(|ending| Some(path?.with_extension(ending)));
        let Some(path) = paths.find(|path| path.is_file()) else { return Ok(None) };
        let bytes = load(&path)?;
        found.push(path);
        Ok(Some(bytes))
    })?;
    document.sources.extend(found);
    Ok(())
}

/// Reads one layer. `companion` gives the bytes of its file with another extension.
pub(super) fn read(
    document: &mut Document,
    shapes: &[u8],
    mut companion: impl FnMut(&str) -> Result<Option<Vec<u8>>, Fault>,
) -> Result<(), Fault> {
    if let Some(projection) = companion("prj")? {
        document.crs = Crs::parse(&String::from_utf8_lossy(&projection))?;
    }
    document.labelling = Labelling::Property;
    let place = |index: usize| format!("record {}", index + 1);
    let reader = match companion("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(shapes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(shapes)),
    };
    let mut reader = reader.map_err(|error| Fault::at("not a valid Shapefile", error))?;
    let mut table = match companion("dbf")? {
        Some(table) => Some(Table::open(table, encoding(document, companion("cpg")?))?),
        None => {
            let text = "has no .dbf table with it, so no shape has a role or a name";
            document.warnings.add(&document.file, text);
            None
        }
    };

    for (index, record) in reader.iter_shapes().enumerate() {
        let record = record.map_err(|error| Fault::at(place(index), error))?;
        let shapes = shapes_of(record)
            .ok_or_else(|| Fault::at(place(index), "a multipatch is not a flat shape"))?;
        let mut feature = Feature { shapes, ..Feature::at(place(index)) };
        let is_kept =
            table.as_mut().map_or(Ok(true), |table| table.describe(index, &mut feature))?;
        if is_kept {
            document.features.push(feature);
        } else {
            document.warn(&feature.place, "is marked as deleted, and was skipped");
        }
    }
    Ok(())
}

/// The encoding that a `.cpg` file names, perhaps by the bare number of a code page.
fn encoding(document: &mut Document, code_page: Option<Vec<u8>>) -> &'static Encoding {
    let text = String::from_utf8_lossy(&code_page.unwrap_or_default()).to_uppercase();
    let text = text.trim_start_matches('\u{feff}').trim();
    let number = text.trim_start_matches(|c: char| c.is_alphabetic() || c == ' ');
    let label = match number {
        "" => "windows-1252".into(),
        "65001" => "utf-8".into(),
        "866" => "ibm866".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ => match number.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
            None => format!("windows-{number}"),
        },
    };
    let find = |label: &str| Encoding::for_label(label.as_bytes());
    find(text).or_else(|| find(&label)).unwrap_or_else(|| {
        let text = format!("the code page {} is not known, so names may be garbled", quoted(text));
        document.warnings.add(&document.file, &text);
        encoding_rs::WINDOWS_1252
    })
}

/// The `.dbf` file: one row of attributes for each shape.
struct Table {
    file: dbase::File<Cursor<Vec<u8>>>,
    known_fields: Vec<(FieldIndex, String)>,
}

impl Table {
    fn open(bytes: Vec<u8>, encoding: &'static Encoding) -> Result<Self, Fault> {
        let file = dbase::File::open_with_encoding(
            Cursor::new(bytes),
            dbase::encoding::EncodingRs::from(encoding),
        )
        .map_err(|error| Fault::at("its .dbf table is not valid", error))?;
        let fields = file.fields().iter().enumerate();
        let known_fields = fields
            .filter(|(_, field)| properties::is_known(field.name()))
            .map(|(index, field)| (FieldIndex(index), field.name().to_owned()))
            .collect();
        Ok(Self { file, known_fields })
    }

    /// Gives a feature its attributes. Returns `false` if its row is deleted.
    fn describe(&mut self, index: usize, feature: &mut Feature) -> Result<bool, Fault> {
        let place = format!("{} of the .dbf table", feature.place);
        let mut row = self.file.record(index).ok_or_else(|| Fault::at(&place, "it is missing"))?;
        for (field, key) in &self.known_fields {
            let value = match row.read_field(*field).map_err(|error| Fault::at(&place, error))? {
                FieldValue::Character(Some(text)) => text,
                FieldValue::Numeric(Some(number)) | FieldValue::Double(number) => {
                    number.to_string()
                }
                FieldValue::Float(Some(number)) => number.to_string(),
                FieldValue::Integer(number) => number.to_string(),
                _ => continue,
            };
            properties::set(feature, key, &value)?;
        }
        Ok(!row.is_deleted().map_err(|error| Fault::at(&place, error))?)
    }
}

fn shapes_of(record: Record) -> Option<Vec<Shape>> {
    fn coords(points: &[impl HasXY]) -> Vec<Coord> {
        points.iter().map(|point| Coord { x: point.x(), y: point.y() }).collect()
    }
    fn points(points: &[impl HasXY]) -> Vec<Shape> {
        coords(points).into_iter().map(Shape::Point).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> Vec<Shape> {
        parts.iter().map(|part| Shape::Line(coords(part))).collect()
    }
    fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Vec<Shape> {
        nest(rings.iter().map(|ring| coords(ring.points())).collect())
    }

    Some(match record {
        Record::NullShape => Vec::new(),
        Record::Point(point) => points(&[point]),
        Record::PointM(point) => points(&[point]),
        Record::PointZ(point) => points(&[point]),
        Record::Multipoint(all) => points(all.points()),
        Record::MultipointM(all) => points(all.points()),
        Record::MultipointZ(all) => points(all.points()),
        Record::Polyline(line) => lines(line.parts()),
        Record::PolylineM(line) => lines(line.parts()),
        Record::PolylineZ(line) => lines(line.parts()),
        Record::Polygon(polygon) => polygons(polygon.rings()),
        Record::PolygonM(polygon) => polygons(polygon.rings()),
        Record::PolygonZ(polygon) => polygons(polygon.rings()),
        Record::Multipatch(_) => return None,
    })
}

/// Sorts a record's rings into outlines and their holes.
///
/// The format tells them apart by direction, which writers get wrong, so position decides: a hole
/// lies inside an outline, or runs the other way and overlaps it.
fn nest(rings: Vec<Vec<Coord>>) -> Vec<Shape> {
    // Numbers that no geometry can work with are refused later, with the record's name.
    if rings.iter().flatten().any(|point| !(point.x * point.x + point.y * point.y).is_finite()) {
        return vec![Shape::Polygon(rings)];
    }
    let mut rings: Vec<(f64, Polygon, Vec<Coord>)> = rings
        .into_iter()
        .map(|ring| (Polygon::new(ring.clone().into(), Vec::new()), ring))
        .map(|(polygon, ring)| (polygon.signed_area(), polygon, ring))
        .collect();
    rings.sort_by_number(|it| -it.0.abs());

    let mut nested: Vec<Vec<&(f64, Polygon, Vec<Coord>)>> = Vec::new();
    for ring @ (area, polygon, points) in &rings {
        let bounds = polygon.bounding_rect();
        let owner = nested.iter_mut().rev().find(|parts| {
            let ((outline_area, outline, _), holes) = (parts[0], &parts[1..]);
            let is_near =
                bounds.zip(outline.bounding_rect()).is_some_and(|(a, b)| a.intersects(&b));
            if area * outline_area < 0.0 {
                is_near && points.iter().any(|point| outline.contains(point))
            } else {
                let surrounds =
                    |other: &Polygon| points.iter().all(|point| other.intersects(point));
                is_near && surrounds(outline) && !holes.iter().any(|hole| surrounds(&hole.1))
            }
        });
        match owner {
            Some(parts) => parts.push(ring),
            None => nested.push(vec![ring]),
        }
    }
    let polygon =
        |parts: Vec<&(_, _, Vec<Coord>)>| parts.iter().map(|part| part.2.clone()).collect();
    nested.into_iter().map(polygon).map(Shape::Polygon).collect()
}
