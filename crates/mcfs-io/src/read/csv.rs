//! Tables of corner points, as spreadsheets save them.

use csv::{ReaderBuilder, StringRecord, Trim};
use geo_types::Coord;

use super::columns::{Columns, Geometry};
use super::number::{Mark, Number};
use super::{Fault, properties, wkt};
use crate::coordinates::Crs;
use crate::document::{Feature, Role, Shape};
use crate::warning::quoted;
use crate::{Coordinates, Document, Limit};

/// A comma comes after the others, as it may be the decimal mark beside any of them.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
/// The header, or the first corner, is looked for in this many rows.
const HEAD_ROWS: usize = 50;

struct Row {
    line: usize,
    cells: StringRecord,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    fn place(&self) -> String {
        format!("line {}", self.line)
    }

    /// Whether it is a corner in a table without a header.
    fn has_two_numbers(&self) -> bool {
        self.cells.iter().filter_map(Number::parse).count() >= 2
    }
}

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    Limit::FileVertices.check(text.lines().count())?;
    let (delimiter, columns, rows) = match with_header(text)? {
        Some(table) => table,
        None => without_header(document, text)?,
    };
    if let Some(row) = rows.iter().find(|row| row.cells.len() > columns.count) {
        let cause = "it has too many cells; with decimal commas, separate cells by semicolons";
        return Err(Fault::at(row.place(), cause));
    }
    match columns.geometry {
        Geometry::Corners { x, y, is_lonlat } => {
            if is_lonlat {
                document.crs = Crs::of(Coordinates::LonLat);
            }
            let points = points(&rows, [x, y], delimiter)?;
            add_corners(document, &columns, &rows, &points)
        }
        Geometry::Wkt(column) => rows.iter().try_for_each(|row| {
            let mut feature = Feature::at(row.place());
            if !wkt::read_geometry(document, &mut feature, row.cell(column))?.is_empty() {
                return Err(Fault::at(row.place(), "text follows the geometry"));
            }
            add_feature(document, feature, &columns, row)
        }),
    }
}

/// The rows that hold something, without their trailing empty cells.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All);
    // Text in memory, with rows of any length, leaves the parser no way to fail.
    builder.from_reader(text.as_bytes()).into_records().flatten().filter_map(move |record| {
        let position = record.position()?;
        let blank_lines = text.bytes().skip(position.byte() as usize).take_while(|&b| b == b'\n');
        let line = position.line() as usize + blank_lines.count();
        let mut cells: Vec<&str> =
            record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Row { line, cells: cells.into() })
    })
}

fn is_comment(row: &Row) -> bool {
    row.cell(0).starts_with('#') && !row.has_two_numbers()
}

type Table = (u8, Columns, Vec<Row>);

fn with_header(text: &str) -> Result<Option<Table>, Fault> {
    for delimiter in DELIMITERS {
        let mut header = None;
        // The last header before the numbers counts, as a title may mention x and y too.
        for row in rows(text, delimiter).take(HEAD_ROWS) {
            match Columns::from_header(&row.cells).map_err(|cause| Fault::at(row.place(), cause))? {
                Some(columns) => header = Some((row.line, columns)),
                None if header.is_some() && row.has_two_numbers() => break,
                None => {}
            }
        }
        if let Some((line, columns)) = header {
            let body = rows(text, delimiter).filter(|row| row.line > line && !is_comment(row));
            return Ok(Some((delimiter, columns, body.collect())));
        }
    }
    Ok(None)
}

fn without_header(document: &mut Document, text: &str) -> Result<Table, Fault> {
    let delimiter = DELIMITERS
        .into_iter()
        .find(|&delimiter| rows(text, delimiter).take(HEAD_ROWS).any(|row| row.has_two_numbers()))
        .ok_or_else(|| {
            Fault::new(
                "found no list of corners (columns x, y or lon, lat), and it is not GeoJSON, WKT, \
                 KML, a Shapefile, a ROS map or a QGroundControl plan",
            )
        })?;
    let mut body: Vec<Row> = rows(text, delimiter).filter(|row| !is_comment(row)).collect();
    for title in body.drain(..body.iter().take_while(|row| !row.has_two_numbers()).count()) {
        document.warn(&title.place(), "is neither a known header nor a corner, and was skipped");
    }

    let (first, count) = (&body[0], body[0].cells.len());
    let labelled = Number::parse(first.cell(0)).is_none();
    let counter: Option<Vec<i64>> = body.iter().map(|row| row.cell(0).parse().ok()).collect();
    let numbered = counter.is_some_and(|c| c.windows(2).all(|c| c[0].checked_add(1) == Some(c[1])));
    let x = usize::from(labelled || (count > 2 && numbered));
    let numbers = first.cells.iter().skip(x).filter_map(Number::parse).count();
    let all_whole = || body.iter().all(|row| !row.cells.as_slice().contains('.'));
    if numbers > 3 || (numbers == 3 && delimiter == b',' && all_whole() && !is_level(&body, x + 2))
    {
        let cause = "cannot tell which numbers are the coordinates: add a header such as x,y";
        return Err(Fault::at(first.place(), cause));
    }
    let text = format!(
        "no header names the columns, so columns {} and {} were read as x and y (longitude first)",
        x + 1,
        x + 2
    );
    document.warnings.add(&document.file, &text);
    Ok((delimiter, Columns::positional(x, count), body))
}

/// Whether a column is constant, as a height may be and the digits after a decimal comma are not.
fn is_level(rows: &[Row], column: usize) -> bool {
    rows.iter().all(|row| row.cell(column) == rows[0].cell(column))
}

/// Reads each row's point, and refuses a table whose decimal mark is in doubt.
fn points(rows: &[Row], columns: [usize; 2], delimiter: u8) -> Result<Vec<Coord>, Fault> {
    let (mut first_marked, mut is_sure) = (None, false);
    let mut number = |row, column| {
        let cell = Row::cell(row, column);
        let fault = |cause| Fault::at(row.place(), format_args!("{} {cause}", quoted(cell)));
        let number = Number::parse(cell).ok_or_else(|| match cell {
            "" => Fault::at(row.place(), format_args!("column {} has no number", column + 1)),
            _ => fault("is not a number"),
        })?;
        if !number.value.is_finite() {
            return Err(fault("is not a finite number"));
        }
        if let Mark::Decimal(mark) | Mark::Unsure(mark) = number.mark {
            is_sure |= number.mark == Mark::Decimal(mark);
            if first_marked.get_or_insert((mark, row, cell)).0 != mark {
                return Err(fault(
                    "is ambiguous, as the table mixes points and commas: use one decimal mark and \
                     no thousands separator",
                ));
            }
        }
        Ok(number.value)
    };
    let points = rows
        .iter()
        .map(|row| Ok(Coord { x: number(row, columns[0])?, y: number(row, columns[1])? }))
        .collect::<Result<_, Fault>>()?;
    match first_marked {
        Some((',', row, cell)) if !is_sure && delimiter != b';' => Err(Fault::at(
            row.place(),
            format_args!(
                "the comma in {} may mark decimals or thousands: use a point",
                quoted(cell)
            ),
        )),
        _ => Ok(points),
    }
}

/// Gathers rows into starts, outlines or paths.
fn add_corners(
    document: &mut Document,
    columns: &Columns,
    rows: &[Row],
    points: &[Coord],
) -> Result<(), Fault> {
    let role_column = columns.properties.iter().find(|(_, key)| key.eq_ignore_ascii_case("role"));
    let role = |row: &Row| role_column.map(|&(column, _)| Role::parse(row.cell(column)));
    let (starts, corners): (Vec<(&Row, Coord)>, Vec<_>) = rows
        .iter()
        .zip(points.iter().copied())
        .partition(|(row, _)| role(row) == Some(Role::Start));

    // A name or an id groups corners if every value of it has enough of them for an outline.
    let groups_corners = |&column: &usize| {
        corners.chunk_by(|a, b| a.0.cell(column) == b.0.cell(column)).all(|run| run.len() >= 3)
    };
    let keys =
        [columns.outline.clone(), columns.labels.iter().copied().filter(groups_corners).collect()]
            .concat();
    let same_group =
        |a: &Row, b: &Row| keys.iter().all(|&key| a.cell(key).eq_ignore_ascii_case(b.cell(key)));

    for group in corners.chunk_by(|a, b| same_group(a.0, b.0)) {
        let mut rest = group;
        while let Some(&(row, first)) = rest.first() {
            // An outline also ends where it comes back to its first corner.
            let leaves = rest.iter().take_while(|corner| corner.1 == first).count();
            let away = rest[leaves..].iter().take_while(|corner| corner.1 != first).count();
            let back = rest[leaves + away..].iter().take_while(|corner| corner.1 == first).count();
            let length = if columns.is_plan { rest.len() } else { leaves + away + back };
            let line = rest[..length].iter().map(|corner| corner.1).collect();
            let shape = if columns.is_plan { Shape::Line(line) } else { Shape::enclosed_by(line) };
            add_feature(
                document,
                Feature { shapes: vec![shape], ..Feature::at(row.place()) },
                columns,
                row,
            )?;
            rest = &rest[length..];
        }
    }
    starts.into_iter().try_for_each(|(row, point)| {
        let start = Feature { shapes: vec![Shape::Point(point)], ..Feature::at(row.place()) };
        add_feature(document, start, columns, row)
    })
}

fn add_feature(
    document: &mut Document,
    mut feature: Feature,
    columns: &Columns,
    row: &Row,
) -> Result<(), Fault> {
    for (column, key) in &columns.properties {
        properties::set(&mut feature, key, row.cell(*column))?;
    }
    document.features.push(feature);
    Ok(())
}
