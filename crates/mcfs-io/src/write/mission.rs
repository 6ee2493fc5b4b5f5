//! One robot's path as a QGC WPL 110 mission.

use std::io::{self, Write};

use mcfs::field::simplify_safely;

use crate::kinds::Warnings;
use crate::report::{Report, Route};

/// Some autopilots hold no more items than this.
const AUTOPILOT_ITEMS: usize = 700;
/// A waypoint is needless if the path passes this near it anyway, in tool widths.
const TOLERANCE_IN_WIDTHS: f64 = 1.0 / 50.0;
/// The same in turning radii: little enough to keep every vertex of an arc.
const TOLERANCE_IN_RADII: f64 = 1.0 / 2000.0;
/// The share of the clearance that a shortcut keeps: what the planner promises of its own paths.
const KEPT_CLEARANCE: f64 = 0.999;

const NAV_WAYPOINT: u8 = 16;
const FRAME_ABOVE_SEA: u8 = 0;
const FRAME_ABOVE_HOME: u8 = 3;

pub(super) fn write(
    report: &Report<'_>,
    route: &Route<'_>,
    out: &mut impl Write,
    warnings: &mut Warnings,
) -> io::Result<()> {
    let frame = report.frame();
    let waypoints = waypoints(report, route);
    let home = (0, FRAME_ABOVE_SEA, 0.0);
    let altitude = report.altitude.unwrap_or(0.0);
    let rows = waypoints.iter().map(|&vertex| (vertex, FRAME_ABOVE_HOME, altitude));

    writeln!(out, "QGC WPL 110")?;
    for (index, (vertex, reference, altitude)) in [home].into_iter().chain(rows).enumerate() {
        let (at, is_current) = (route.lonlat(vertex, frame)?, u8::from(index == 0));
        write!(out, "{index}\t{is_current}\t{reference}\t{NAV_WAYPOINT}\t0\t0\t0\t0\t")?;
        writeln!(out, "{}\t{}\t{altitude}\t1", at.y, at.x)?;
    }

    if report.altitude.is_none() {
        warnings
            .add("mission", "no altitude is given, so it is 0, which suits ground vehicles only");
    }
    let items = waypoints.len() + 1;
    if items > AUTOPILOT_ITEMS {
        let text = format!(
            "its mission has {items} items, and some autopilots hold only about {AUTOPILOT_ITEMS}; \
             use more robots, a smaller region or a lower coverage"
        );
        warnings.add(route.label(), &text);
    }
    Ok(())
}

/// The vertices that are needed: those that shape the path, and those where the tool is switched.
fn waypoints(report: &Report<'_>, route: &Route<'_>) -> Vec<usize> {
    let (workspace, tool) = (report.problem.workspace(), report.problem.tool);
    let mut tolerance = TOLERANCE_IN_WIDTHS * tool.width();
    if route.turn_radius > 0.0 {
        tolerance = tolerance.min(TOLERANCE_IN_RADII * route.turn_radius);
    }
    let mut kept = vec![0];
    for (range, _) in route.stretches() {
        let (first, points) = (*range.start(), &route.points[range]);
        let needed =
            simplify_safely(workspace, points, tolerance, KEPT_CLEARANCE * tool.clearance());
        kept.extend(needed.into_iter().skip(1).map(|vertex| first + vertex));
    }
    kept
}
