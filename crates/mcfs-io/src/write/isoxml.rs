//! ISOXML (ISO 11783-10, version 4) task data: the field, and guidance lines for each robot.

use std::io::{self, Write};

use geo::Area;
use geo_types::{Coord, Polygon};

use super::piece::refusal;
use crate::frame::Frame;
use crate::kinds::{shortened, xml_text};
use crate::report::{Report, Route};

/// The standard allows no longer name.
const LONGEST_NAME: usize = 32;

// The kinds of line and point.
const EXTERIOR: u8 = 1;
const INTERIOR: u8 = 2;
const CORNER: u8 = 2;
const FIRST_POINT: u8 = 6;
const LAST_POINT: u8 = 7;
const GUIDANCE_POINT: u8 = 9;
/// A curve that is neither copied sideways nor extended, either of which would leave the plan.
const PLAIN_CURVE: &str = r#"C="3" E="4" F="4""#;

pub(super) fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (frame, title) = (report.frame(), designator(report.title()));
    let ground = report.problem.workspace().ground();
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
    ground.iter().try_for_each(|polygon| write_boundary(polygon, frame, out))?;
    let mut patterns = 0;
    for route in &report.routes {
        write_guidance(report, route, &mut patterns, out)?;
    }
    writeln!(out, "</PFD>")?;
    writeln!(out, r#"<TSK A="TSK1" B="{title}" C="CTR1" D="FRM1" E="PFD1" G="1"/>"#)?;
    writeln!(out, "</ISO11783_TaskData>")
}

fn write_boundary(polygon: &Polygon, frame: &Frame, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<PLN A="1">"#)?;
    let holes = polygon.interiors().iter().map(|hole| (INTERIOR, hole));
    for (kind, ring) in [(EXTERIOR, polygon.exterior())].into_iter().chain(holes) {
        writeln!(out, r#"<LSG A="{kind}">"#)?;
        for &corner in ring.coords() {
            let at = frame.lonlat_of(frame.unproject(corner));
            write_point(CORNER, at.ok_or_else(|| refusal("the field is not on the Earth"))?, out)?;
        }
        writeln!(out, "</LSG>")?;
    }
    writeln!(out, "</PLN>")
}

/// One curve for each stretch, numbered in the order in which they are driven.
fn write_guidance(
    report: &Report<'_>,
    route: &Route<'_>,
    patterns: &mut usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let millimetres = 1000.0 * report.problem.tool.width() * report.frame().crs().metres_per_unit();
    writeln!(out, r#"<GGP A="GGP{}" B="{}">"#, route.number, designator(&route.title()))?;
    for ((range, state), number) in route.stretches().into_iter().zip(1..) {
        *patterns += 1;
        writeln!(
            out,
            r#"<GPN A="GPN{patterns}" B="{}.{number} {state}" {PLAIN_CURVE}>"#,
            route.number
        )?;
        writeln!(out, r#"<LSG A="5" C="{millimetres:.0}">"#)?;
        for vertex in range.clone() {
            let kind = match vertex {
                _ if vertex == *range.start() => FIRST_POINT,
                _ if vertex == *range.end() => LAST_POINT,
                _ => GUIDANCE_POINT,
            };
            write_point(kind, route.lonlat(vertex, report.frame())?, out)?;
        }
        writeln!(out, "</LSG></GPN>")?;
    }
    writeln!(out, "</GGP>")
}

fn write_point(kind: u8, at: Coord, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<PNT A="{kind}" C="{:.9}" D="{:.9}"/>"#, at.y, at.x)
}

fn designator(name: &str) -> String {
    xml_text(&shortened(name, LONGEST_NAME))
}
