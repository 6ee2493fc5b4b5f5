//! From the rows of a table to points, and from those to outlines, starts and paths.

use geo_types::Coord;

use super::columns::Columns;
use super::itinerary;
use super::number::{Mark, Number};
use super::row::{Row, add_feature};
use crate::document::{Document, Feature, Role, Shape};
use crate::kinds::{ToolState, quoted};
use crate::read::fault::Fault;

/// Reads each row's point, and refuses a table whose decimal mark is in doubt.
pub(super) fn points(
    rows: &[Row],
    columns: [usize; 2],
    delimiter: u8,
) -> Result<Vec<Coord>, Fault> {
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
    let has_decimal_commas = || {
        let mut numbers = rows.iter().flat_map(|row| &row.cells).filter_map(Number::parse);
        numbers.any(|number| number.mark == Mark::Decimal(','))
    };
    let (row, cell, mark, advice) = match first_marked.filter(|_| !is_sure) {
        Some((',', row, cell)) if delimiter != b';' => (row, cell, "comma", "use a point"),
        Some(('.', row, cell)) if has_decimal_commas() => {
            (row, cell, "point", "use one decimal mark and no thousands separator")
        }
        _ => return Ok(points),
    };
    let cause =
        format_args!("the {mark} in {} may mark decimals or thousands: {advice}", quoted(cell));
    Err(Fault::at(row.place(), cause))
}

/// Gathers rows into starts, outlines or paths.
pub(super) fn add_corners(
    document: &mut Document,
    columns: &Columns,
    rows: &[Row],
    points: &[Coord],
) -> Result<(), Fault> {
    let role_column = columns.properties.iter().find(|(_, key)| key.eq_ignore_ascii_case("role"));
    let role = |row: &Row| role_column.map(|&(column, _)| Role::parse(row.cell(column)));
    // The role tells a corner from a start, so one that is not known leaves a row unreadable.
    if let Some((row, Role::Unknown(word))) = rows
        .iter()
        .filter_map(|row| Some((row, role(row)?)))
        .find(|(_, role)| matches!(role, Role::Unknown(_)))
    {
        let cause = format_args!(
            "the role {} is not workspace, obstacle, transit, done, start or end",
            quoted(&word)
        );
        return Err(Fault::at(row.place(), cause));
    }
    let (starts, corners): (Vec<(&Row, Coord)>, Vec<_>) = rows
        .iter()
        .zip(points.iter().copied())
        .partition(|(row, _)| matches!(role(row), Some(Role::Start | Role::End | Role::Marker)));

    // A name or an id groups corners if every value of it has enough of them for an outline.
    let groups_corners = |&column: &usize| {
        corners.chunk_by(|a, b| a.0.cell(column) == b.0.cell(column)).all(|run| run.len() >= 3)
    };
    let keys =
        [columns.outline.clone(), columns.labels.iter().copied().filter(groups_corners).collect()]
            .concat();
    let same_group = |a: &Row, b: &Row| {
        keys.iter().all(|&key| match role_column {
            Some(&(column, _)) if column == key => role(a) == role(b),
            _ => a.cell(key).eq_ignore_ascii_case(b.cell(key)),
        })
    };

    for group in corners.chunk_by(|a, b| same_group(a.0, b.0)) {
        let mut rest = group;
        while let Some(&(row, first)) = rest.first() {
            // An outline also ends where it comes back to its first corner.
            let leaves = rest.iter().take_while(|corner| corner.1 == first).count();
            let away = rest[leaves..].iter().take_while(|corner| corner.1 != first).count();
            let back = rest[leaves + away..].iter().take_while(|corner| corner.1 == first).count();
            let length = if columns.is_plan { rest.len() } else { leaves + away + back };
            let is_wall = length == 2 && role(row) == Some(Role::Obstacle);
            if length < 3 && !columns.is_plan && !is_wall {
                return Err(Fault::at(
                    row.place(),
                    "the outline that begins here has fewer than 3 corners",
                ));
            }
            let line = rest[..length].iter().map(|corner| corner.1).collect();
            let shape = if columns.is_plan || is_wall {
                Shape::Line(line)
            } else {
                Shape::enclosed_by(line)
            };
            let mut feature = Feature::of(row.place(), Role::Unstated, shape);
            feature.switch_tool_at(tool_states(columns, &rest[..length]));
            let vertices: Vec<&Row> = rest[..length].iter().map(|vertex| vertex.0).collect();
            feature.itinerary = itinerary::read(columns, &vertices)?;
            add_feature(document, feature, columns, row)?;
            rest = &rest[length..];
        }
    }
    starts.into_iter().try_for_each(|(row, point)| {
        let start = Feature { shapes: vec![Shape::Point(point)], ..Feature::at(row.place()) };
        add_feature(document, start, columns, row)
    })
}

/// What the `covering` column of a plan says at each vertex.
fn tool_states(columns: &Columns, vertices: &[(&Row, Coord)]) -> Vec<(usize, ToolState)> {
    let column = columns.properties.iter().find(|(_, key)| key.eq_ignore_ascii_case("covering"));
    let state = |(vertex, (row, _)): (usize, &(&Row, Coord))| {
        let is_on = matches!(row.cell(column?.0).to_lowercase().as_str(), "1" | "1.0" | "true");
        Some((vertex, if is_on { ToolState::On } else { ToolState::Off }))
    };
    vertices.iter().enumerate().filter_map(state).collect()
}
