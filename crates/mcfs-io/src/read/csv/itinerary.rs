//! The columns of a plan that say when each vertex is driven.

use super::columns::Columns;
use super::row::Row;
use crate::document::Itinerary;
use crate::kinds::quoted;
use crate::read::fault::Fault;

/// `rows` are the vertices of one path.
pub(super) fn read(columns: &Columns, rows: &[&Row]) -> Result<Itinerary, Fault> {
    let seconds = |row: &Row, column| {
        let cell = row.cell(column);
        let fault = |_| Fault::at(row.place(), format_args!("{} is not a time", quoted(cell)));
        cell.replace(',', ".").parse().map_err(fault)
    };
    let times = |[arrive, depart]: [usize; 2]| {
        let pair = |row: &&Row| Ok([seconds(row, arrive)?, seconds(row, depart)?]);
        rows.iter().map(pair).collect::<Result<_, Fault>>()
    };
    let sorties = |column| {
        let last = rows.len() - 1;
        let visits = (1..last).filter(|&at| rows[at].cell(column) != rows[at - 1].cell(column));
        let bounds: Vec<usize> = [0].into_iter().chain(visits).chain([last]).collect();
        bounds.windows(2).map(|pair| pair[0]..=pair[1]).collect()
    };
    let times = columns.times.map(times).transpose()?;
    Ok(Itinerary { sorties: columns.sortie.map(sorties), times, holds: None })
}
