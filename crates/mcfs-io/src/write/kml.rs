//! KML: a coloured line for each robot.

use std::io::{self, Write};

use crate::kinds::xml_text;
use crate::picture::Colour;
use crate::report::Report;

pub(super) fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let frame = report.frame();
    let title = xml_text(report.title());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document>"#)?;
    writeln!(out, "<name>{title}</name>")?;
    for (route, length) in report.routes.iter().zip(&report.metrics().lengths) {
        let name = xml_text(&route.title());
        let Colour([red, green, blue]) = Colour::of_robot(route.number);
        // Viewers show a description as HTML, so no text of the user's goes there.
        writeln!(
            out,
            "<Placemark><name>{name}</name><description>{length:.1} {}</description>",
            frame.unit()
        )?;
        let colour = format!("<color>ff{blue:02x}{green:02x}{red:02x}</color>");
        writeln!(out, "<Style><LineStyle>{colour}<width>2</width></LineStyle></Style>")?;
        let covering =
            format!(r#"<Data name="covering"><value>{:?}</value></Data>"#, route.covering_pairs());
        writeln!(out, "<ExtendedData>{covering}</ExtendedData>")?;
        writeln!(out, "<LineString><tessellate>1</tessellate><coordinates>")?;
        for vertex in 0..route.points.len() {
            let at = route.lonlat(vertex, frame)?;
            writeln!(out, "{},{}", at.x, at.y)?;
        }
        writeln!(out, "</coordinates></LineString></Placemark>")?;
    }
    writeln!(out, "</Document></kml>")
}
