//! A table with a row for each vertex.

use std::io::{self, Write};

use super::piece::refusal;
use crate::kinds::ToolState;
use crate::report::Report;

/// Distances are written to this share of the tool's width.
const DISTANCE_PRECISION: f64 = 1e-4;

pub(super) fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let has_names = report.routes.iter().any(|route| route.name.is_some());
    let decimals = -(DISTANCE_PRECISION * report.problem.tool.width()).log10().floor() as usize;
    write!(out, "robot,x,y,heading,distance,covering{}", if has_names { ",name" } else { "" })?;
    writeln!(out, "{}", if report.is_timed() { ",arrive,depart,sortie" } else { "" })?;
    for route in &report.routes {
        let name = route.name.as_deref().unwrap_or_default();
        let name = if has_names { format!(",{}", text_cell(name)) } else { String::new() };
        let (robot, mut distance, mut previous) = (route.number, 0.0, route.points[0]);
        let poses = route.positions(report.frame()).zip(route.headings()).zip(route.tool_states());
        let timing = report.is_timed().then(|| route.timing()).transpose().map_err(refusal)?;
        for (vertex, (&point, ((at, heading), tool))) in route.points.iter().zip(poses).enumerate()
        {
            distance += (point.x - previous.x).hypot(point.y - previous.y);
            previous = point;
            let (x, y, covers) = (at.x, at.y, u8::from(tool == ToolState::On));
            write!(out, "{robot},{x},{y},{heading:.6},{distance:.decimals$},{covers}{name}")?;
            if let Some([arrival, departure]) = timing.as_ref().map(|it| it.times[vertex]) {
                let sortie = route.sorties.partition_point(|sortie| *sortie.start() <= vertex);
                write!(out, ",{arrival:.6},{departure:.6},{sortie}")?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

/// A cell that a spreadsheet shows as text, and never runs as a formula.
fn text_cell(text: &str) -> String {
    let text = text.replace('"', "\"\"");
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{text}\"")
}
