//! KML: a coloured line for each robot, drawn bold where the tool is on if it must be switched,
//! and a track for each if they have times.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::piece::refusal;
use super::timestamp::timestamp;
use crate::frame::Frame;
use crate::kinds::xml_text;
use crate::picture::Colour;
use crate::report::{Report, Route};

pub(super) fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let frame = report.frame();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document>"#)?;
    writeln!(out, "<name>{}</name>", xml_text(report.title()))?;
    for (route, length) in report.routes.iter().zip(&report.metrics().lengths) {
        let (name, unit) = (xml_text(&route.title()), frame.unit());
        // Viewers show a description as HTML, so no text of the user's goes there.
        writeln!(
            out,
            "<Placemark><name>{name}</name><description>{length:.1} {unit}</description>"
        )?;
        write_style(route, 2, ("covering", &format!("{:?}", route.covering_pairs())), out)?;
        write_line(route, 0..=route.last(), frame, out)?;
        writeln!(out, "</Placemark>")?;
    }
    if report.must_switch_tool() {
        writeln!(out, "<Folder><name>Tool on</name>")?;
        for route in report.routes.iter().filter(|route| !route.covering.is_empty()) {
            writeln!(out, "<Placemark><name>{}</name>", xml_text(&route.title()))?;
            write_style(route, 6, ("role", "marker"), out)?;
            writeln!(out, "<MultiGeometry>")?;
            route
                .covering
                .iter()
                .try_for_each(|range| write_line(route, range.clone(), frame, out))?;
            writeln!(out, "</MultiGeometry></Placemark>")?;
        }
        writeln!(out, "</Folder>")?;
    }
    if report.is_timed() {
        writeln!(out, r#"<Folder xmlns:gx="http://www.google.com/kml/ext/2.2">"#)?;
        writeln!(out, "<name>Timetable</name>")?;
        report.routes.iter().try_for_each(|route| write_track(route, frame, out))?;
        writeln!(out, "</Folder>")?;
    }
    writeln!(out, "</Document></kml>")
}

/// A track that Google Earth plays. A vertex at which the robot stands is in it twice.
fn write_track(route: &Route<'_>, frame: &Frame, out: &mut dyn Write) -> io::Result<()> {
    let times = route.timing().map_err(refusal)?.times;
    let mut moments = Vec::new();
    for (vertex, times) in times.iter().enumerate() {
        moments.extend([(vertex, timestamp(times[0])?), (vertex, timestamp(times[1])?)]);
    }
    moments.dedup();
    writeln!(out, "<Placemark><name>{}</name>", xml_text(&route.title()))?;
    write_style(route, 2, ("role", "marker"), out)?;
    writeln!(out, "<gx:Track>")?;
    moments.iter().try_for_each(|(_, time)| writeln!(out, "<when>{time}</when>"))?;
    for (vertex, _) in moments {
        let at = route.lonlat(vertex, frame)?;
        writeln!(out, "<gx:coord>{} {} 0</gx:coord>", at.x, at.y)?;
    }
    writeln!(out, "</gx:Track></Placemark>")
}

/// The robot's colour in a line of this width, and one property.
fn write_style(
    route: &Route<'_>,
    width: u8,
    (key, value): (&str, &str),
    out: &mut dyn Write,
) -> io::Result<()> {
    let Colour([red, green, blue]) = Colour::of_robot(route.number);
    let colour = format!("<color>ff{blue:02x}{green:02x}{red:02x}</color>");
    writeln!(out, "<Style><LineStyle>{colour}<width>{width}</width></LineStyle></Style>")?;
    writeln!(
        out,
        r#"<ExtendedData><Data name="{key}"><value>{value}</value></Data></ExtendedData>"#
    )
}

fn write_line(
    route: &Route<'_>,
    vertices: RangeInclusive<usize>,
    frame: &Frame,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "<LineString><tessellate>1</tessellate><coordinates>")?;
    for vertex in vertices {
        let at = route.lonlat(vertex, frame)?;
        writeln!(out, "{},{}", at.x, at.y)?;
    }
    writeln!(out, "</coordinates></LineString>")
}
