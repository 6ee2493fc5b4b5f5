//! GPX: a track for each robot.

use std::io::{self, Write};

use crate::kinds::xml_text;
use crate::report::Report;

pub(super) fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<gpx version="1.1" creator="mcfs" xmlns="http://www.topografix.com/GPX/1/1">"#
    )?;
    writeln!(out, "<metadata><name>{}</name></metadata>", xml_text(report.title()))?;
    for route in &report.routes {
        writeln!(out, "<trk><name>{}</name><trkseg>", xml_text(&route.title()))?;
        let mut before = None;
        for (vertex, state) in route.tool_states().enumerate() {
            let at = route.lonlat(vertex, report.frame())?;
            write!(out, r#"<trkpt lat="{}" lon="{}">"#, at.y, at.x)?;
            if before.replace(state) != Some(state) {
                write!(out, "<type>{state}</type>")?;
            }
            writeln!(out, "</trkpt>")?;
        }
        writeln!(out, "</trkseg></trk>")?;
    }
    writeln!(out, "</gpx>")
}
