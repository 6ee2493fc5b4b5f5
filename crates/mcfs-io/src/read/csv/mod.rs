//! Tables of corner points, as spreadsheets save them.

mod columns;
mod corners;
mod itinerary;
mod number;
mod row;

use csv::{ReaderBuilder, Trim};

use self::columns::{Columns, Geometry};
use self::number::Number;
use self::row::{Row, add_feature};
use crate::document::{Document, Feature, Labelling};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit};
use crate::read::fault::Fault;
use crate::read::wkt;

/// A comma comes after the others, as it may be the decimal mark beside any of them.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
/// The header, or the first corner, is looked for in this many rows.
const HEAD_ROWS: usize = 50;

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    Limit::FileVertices.check(text.lines().count())?;
    document.labelling = Labelling::Property;
    let (delimiter, columns, rows) = match with_header(document, text)? {
        Some(table) => table,
        None => without_header(document, text)?,
    };
    if let Some(row) = rows.iter().find(|row| row.cells.len() > columns.count) {
        let cause = "it has too many cells; with decimal commas, separate cells by semicolons";
        return Err(Fault::at(row.place(), cause));
    }
    match whole_geometries(&columns, &rows).map_or(columns.geometry, Geometry::Wkt) {
        Geometry::Corners { x, y, is_lonlat } => {
            if is_lonlat {
                document.crs = Crs::of(Coordinates::LonLat);
            }
            let points = corners::points(&rows, [x, y], delimiter)?;
            corners::add_corners(document, &columns, &rows, &points)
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

/// The column of lines or polygons, if there is one. Coordinates beside it are their centres.
fn whole_geometries(columns: &Columns, rows: &[Row]) -> Option<usize> {
    let is_shape = |cell: &str, column| match cell.split_once('(') {
        Some((keyword, _)) => {
            (columns.wkt == Some(column) || wkt::is_wkt(cell))
                && !keyword.to_uppercase().contains("POINT")
        }
        // A geometry in another notation is refused, rather than replaced by its centre.
        None => columns.wkt == Some(column) && !cell.is_empty(),
    };
    let holds_shapes = |&column: &usize| rows.iter().any(|row| is_shape(row.cell(column), column));
    columns.wkt.into_iter().chain(0..columns.count).find(holds_shapes)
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

/// A spreadsheet's `#N/A` beside other cells is a broken corner, and no comment.
fn is_comment(row: &Row) -> bool {
    let Some(rest) = row.cell(0).strip_prefix('#') else { return false };
    row.cells.len() == 1 || rest.is_empty() || rest.starts_with(' ')
}

type Table = (u8, Columns, Vec<Row>);

fn with_header(document: &mut Document, text: &str) -> Result<Option<Table>, Fault> {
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
            // A second row of the header may give the units.
            let is_units = |row: &Row| !row.cells.as_slice().contains(|c: char| c.is_ascii_digit());
            let mut body = body.peekable();
            if let Some(units) = body.next_if(is_units) {
                document.warn(&units.place(), "holds no number, and was skipped");
            }
            return Ok(Some((delimiter, columns, body.collect())));
        }
    }
    Ok(None)
}

fn without_header(document: &mut Document, text: &str) -> Result<Table, Fault> {
    let delimiter = DELIMITERS
        .into_iter()
        .find(|&delimiter| rows(text, delimiter).take(HEAD_ROWS).any(|row| row.has_two_numbers()))
        .ok_or_else(no_corners)?;
    let mut body: Vec<Row> = rows(text, delimiter).filter(|row| !is_comment(row)).collect();
    // A row with one number beside other cells is a broken corner, and is refused with the rest.
    let is_title = |row: &&Row| match row.cells.iter().filter_map(Number::parse).count() {
        0 => true,
        1 => delimiter == b' ' || row.cells.len() == 1,
        _ => false,
    };
    for title in body.drain(..body.iter().take_while(is_title).count()) {
        document.warn(&title.place(), "is neither a known header nor a corner, and was skipped");
    }

    let first = body.iter().find(|row| row.has_two_numbers()).ok_or_else(no_corners)?;
    let count = first.cells.len();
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

fn no_corners() -> Fault {
    Fault::new(
        "found no list of corners (columns x, y or lon, lat), and no other format that is read",
    )
}
