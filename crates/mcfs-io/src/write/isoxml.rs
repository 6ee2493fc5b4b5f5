//! ISOXML (ISO 11783-10, version 4) task data: the field, its rows, and guidance curves for each robot.
//!
//! `AgOpenGPS` takes only the first boundary, no interior ring, only the first curve of a group, and
//! no curve of two points. So the largest boundary comes first, each hole is an obstacle too, each
//! line has a group of its own, and a straight curve gets a point in its middle.

use std::io::{self, Write};

use geo::Area;
use geo_types::{Coord, Line, MultiPolygon, Polygon};
use mcfs::Workspace;
use mcfs_geometry::{Overlay, SortByNumber, united};

use super::piece::refusal;
use crate::frame::Frame;
use crate::kinds::{shortened, xml_text};
use crate::report::{Report, Route};

/// The standard allows no longer name.
const LONGEST_NAME: usize = 32;

// The kinds of polygon, line and point.
const BOUNDARY: u8 = 1;
const OBSTACLE: u8 = 6;
const EXTERIOR: u8 = 1;
const INTERIOR: u8 = 2;
const CORNER: u8 = 2;
const FIRST_POINT: u8 = 6;
const LAST_POINT: u8 = 7;
const GUIDANCE_POINT: u8 = 9;
/// A curve that is neither copied sideways nor extended, either of which would leave the plan.
const PLAIN_CURVE: &str = r#"C="3" E="4" F="4""#;
/// The same for an AB line.
const PLAIN_AB_LINE: &str = r#"C="1" E="4" F="4""#;

pub(super) fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (frame, title) = (report.frame(), designator(report.title()));
    let workspace = report.problem.workspace();
    let ground = workspace.ground();
    let area = ground.unsigned_area() * frame.crs().metres_per_unit().powi(2);
    let version = env!("CARGO_PKG_VERSION");

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<ISO11783_TaskData VersionMajor="4" VersionMinor="2" DataTransferOrigin="1" "#)?;
    writeln!(
        out,
        r#"ManagementSoftwareManufacturer="mcfs" ManagementSoftwareVersion="{version}">"#
    )?;
    // Some terminals list a field only under a customer and a farm.
    writeln!(out, r#"<CTR A="CTR1" B="mcfs"/><FRM A="FRM1" B="mcfs" I="CTR1"/>"#)?;
    writeln!(out, r#"<PFD A="PFD1" C="{title}" D="{area:.0}" E="CTR1" F="FRM1">"#)?;
    let mut boundaries: Vec<&Polygon> = ground.iter().collect();
    boundaries.sort_by_number(|polygon| -polygon.unsigned_area());
    boundaries.into_iter().try_for_each(|polygon| write_polygon(BOUNDARY, polygon, frame, out))?;
    obstacles(workspace).iter().try_for_each(|it| write_polygon(OBSTACLE, it, frame, out))?;
    let mut groups = 0;
    for row in report.ab_lines() {
        groups += 1;
        write_row(report, row, groups, out)?;
    }
    for route in &report.routes {
        write_guidance(report, route, &mut groups, out)?;
    }
    writeln!(out, "</PFD>")?;
    writeln!(out, r#"<TSK A="TSK1" B="{title}" C="CTR1" D="FRM1" E="PFD1" G="1"/>"#)?;
    writeln!(out, "</ISO11783_TaskData>")
}

/// What `AgOpenGPS` would lose of the field.
pub(super) fn warning(report: &Report<'_>) -> Option<&'static str> {
    (report.problem.workspace().ground().0.len() > 1).then_some(
        "the ground is in several pieces, and AgOpenGPS takes only the largest as the boundary",
    )
}

/// The holes of the ground and of what is drive-only, without the ground that lies within them.
fn obstacles(workspace: &Workspace) -> MultiPolygon {
    let polygons = workspace.ground().iter().chain(workspace.polygons());
    let holes = polygons.flat_map(Polygon::interiors);
    let holes: Vec<_> = holes.map(|hole| Polygon::new(hole.clone(), Vec::new())).collect();
    united(&holes).minus(workspace.ground())
}

fn write_polygon(
    kind: u8,
    polygon: &Polygon,
    frame: &Frame,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, r#"<PLN A="{kind}">"#)?;
    let holes = polygon.interiors().iter().map(|hole| (INTERIOR, hole));
    for (kind, ring) in [(EXTERIOR, polygon.exterior())].into_iter().chain(holes) {
        writeln!(out, r#"<LSG A="{kind}">"#)?;
        for &corner in ring.coords() {
            write_point(CORNER, lonlat(corner, frame)?, out)?;
        }
        writeln!(out, "</LSG>")?;
    }
    writeln!(out, "</PLN>")
}

fn write_row(report: &Report<'_>, row: Line, number: usize, out: &mut dyn Write) -> io::Result<()> {
    let name = format!("Row {number}");
    open_group(report, number, [&name, &name], PLAIN_AB_LINE, out)?;
    write_point(FIRST_POINT, lonlat(row.start, report.frame())?, out)?;
    write_point(LAST_POINT, lonlat(row.end, report.frame())?, out)?;
    writeln!(out, "</LSG></GPN></GGP>")
}

/// Opens a group with one guidance line of this `kind`, and gives each its name.
fn open_group(
    report: &Report<'_>,
    number: usize,
    [group, line]: [&str; 2],
    kind: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let millimetres = 1000.0 * report.problem.tool.width() * report.frame().crs().metres_per_unit();
    writeln!(out, r#"<GGP A="GGP{number}" B="{}">"#, designator(group))?;
    writeln!(out, r#"<GPN A="GPN{number}" B="{line}" {kind}>"#)?;
    writeln!(out, r#"<LSG A="5" C="{millimetres:.0}">"#)
}

/// One curve for each stretch, numbered in the order in which they are driven.
fn write_guidance(
    report: &Report<'_>,
    route: &Route<'_>,
    groups: &mut usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let frame = report.frame();
    for ((range, state), number) in route.stretches().into_iter().zip(1..) {
        *groups += 1;
        let label = format!("{}.{number}", route.number);
        let (group, curve) = (format!("{label} {}", route.title()), format!("{label} {state}"));
        open_group(report, *groups, [&group, &curve], PLAIN_CURVE, out)?;
        let (first, last) = range.into_inner();
        write_point(FIRST_POINT, route.lonlat(first, frame)?, out)?;
        if last == first + 1 {
            let middle = (route.points[first] + route.points[last]) / 2.0;
            write_point(GUIDANCE_POINT, lonlat(middle, frame)?, out)?;
        }
        for vertex in first + 1..last {
            write_point(GUIDANCE_POINT, route.lonlat(vertex, frame)?, out)?;
        }
        write_point(LAST_POINT, route.lonlat(last, frame)?, out)?;
        writeln!(out, "</LSG></GPN></GGP>")?;
    }
    Ok(())
}

fn lonlat(point: Coord, frame: &Frame) -> io::Result<Coord> {
    frame.lonlat_of(frame.unproject(point)).ok_or_else(|| refusal("the field is not on the Earth"))
}

fn write_point(kind: u8, at: Coord, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<PNT A="{kind}" C="{:.9}" D="{:.9}"/>"#, at.y, at.x)
}

fn designator(name: &str) -> String {
    xml_text(&shortened(name, LONGEST_NAME))
}
