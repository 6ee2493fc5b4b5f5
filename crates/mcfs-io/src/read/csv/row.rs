//! One row of a table.

use csv::StringRecord;

use super::columns::Columns;
use super::number::Number;
use crate::document::{Document, Feature};
use crate::read::fault::Fault;
use crate::read::properties;

pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: StringRecord,
}

impl Row {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub(super) fn place(&self) -> String {
        format!("line {}", self.line)
    }

    /// Whether it is a corner in a table without a header.
    pub(super) fn has_two_numbers(&self) -> bool {
        self.cells.iter().filter_map(Number::parse).count() >= 2
    }
}

pub(super) fn add_feature(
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
