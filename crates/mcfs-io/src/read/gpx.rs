//! GPX: tracks and routes as lines, and waypoints as markers or corners.

use std::mem::take;

use geo_types::Coord;

use super::fault::Fault;
use super::properties;
use super::xml::{self, Element, Visitor};
use crate::document::{Document, Feature, Labelling, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, ToolState};

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    document.crs = Crs::of(Coordinates::LonLat);
    document.labelling = Labelling::Name;
    let (points, lines, switches, kind) = Default::default();
    xml::walk(text, &mut Walk { document, points, lines, switches, kind })?;
    if document.lines().next().is_none() {
        join_waypoints(document);
    }
    Ok(())
}

struct Walk<'a> {
    document: &'a mut Document,
    /// The segment that is being read, and the earlier ones of its track.
    points: Vec<Coord>,
    lines: Vec<Shape>,
    /// The points of the segment whose `type` switches the tool.
    switches: Vec<(usize, ToolState)>,
    /// The `type` of the track, route or waypoint that is being read.
    kind: String,
}

impl Visitor for Walk<'_> {
    fn leave(&mut self, element: Element, ancestors: &[Element]) -> Result<(), Fault> {
        let parent = ancestors.last().map_or("", |parent| parent.tag.as_str());
        let mut feature = match (element.tag.as_str(), parent) {
            ("trkpt" | "rtept", _) => {
                self.points.push(element.position("lat", "lon")?);
                return Ok(Limit::FileVertices.check(self.points.len())?);
            }
            ("type", "trkpt") => {
                self.switches
                    .extend(ToolState::parse(&element.text).map(|it| (self.points.len(), it)));
                return Ok(());
            }
            ("type", "trk" | "rte" | "wpt") => {
                self.kind = element.text;
                return Ok(());
            }
            ("trkseg", _) => {
                self.end_segment();
                return Ok(());
            }
            ("trk" | "rte", _) => {
                self.end_segment();
                let (shapes, switches) = (take(&mut self.lines), take(&mut self.switches));
                let mut track =
                    Feature { shapes, may_be_outline: true, ..Feature::at(element.place) };
                track.switch_tool_at(switches);
                track
            }
            ("wpt", _) => {
                let point = Shape::Point(element.position("lat", "lon")?);
                Feature::of(element.place, Role::Marker, point)
            }
            _ => return Ok(()),
        };
        properties::set(&mut feature, "name", &element.name)?;
        properties::set(&mut feature, "type", &take(&mut self.kind))?;
        self.document.features.push(feature);
        Ok(())
    }
}

impl Walk<'_> {
    fn end_segment(&mut self) {
        if !self.points.is_empty() {
            self.lines.push(Shape::Line(take(&mut self.points)));
        }
    }
}

/// Someone who walks a boundary without a track marks its corners.
fn join_waypoints(document: &mut Document) {
    let corners: Vec<Coord> = (document.shapes())
        .filter(|(feature, _)| feature.name.as_deref().and_then(Role::from_name).is_none())
        .filter(|(feature, _)| feature.role_by_type().is_none_or(|role| role == Role::Marker))
        .flat_map(|(_, shape)| shape.parts().concat())
        .collect();
    if corners.len() >= 3 {
        let outline = Feature::of("its waypoints".into(), Role::Unstated, Shape::Line(corners));
        document.features.push(Feature { may_be_outline: true, ..outline });
    }
}
