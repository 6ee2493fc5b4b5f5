//! ISOXML (ISO 11783-10) task data: the fields, with what lies in them.

use std::collections::BTreeSet;
use std::mem::take;

use geo_types::Coord;

use super::circle::circle;
use super::disk::Beside;
use super::fault::Fault;
use super::xml::{self, Element, Visitor};
use super::{properties, text};
use crate::document::{Document, Feature, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, quoted};

/// The radius in metres that stands for an obstacle which is given as a point.
const POINT_OBSTACLE_RADIUS: f64 = 1.0;

pub(super) fn read(document: &mut Document, text: &str, beside: Beside<'_>) -> Result<(), Fault> {
    document.crs = Crs::of(Coordinates::LonLat);
    for name in read_file(document, text, "")? {
        let file = format!("{name}.XML");
        let Some(bytes) = beside(&file)? else {
            if name.starts_with("PFD") {
                let cause = "is not beside it: give the whole TASKDATA folder, or its zip";
                return Err(Fault::new(format_args!("the included file {file} {cause}")));
            }
            document.warn(&file, "is included, but missing");
            continue;
        };
        let text = text::decode(document, &bytes).map_err(|fault| fault.within(&file))?;
        let includes = read_file(document, &text, &format!("{file} "));
        if !includes.map_err(|fault| fault.within(&file))?.is_empty() {
            return Err(Fault::at(file, "an included file may not include another"));
        }
    }
    Ok(())
}

/// Returns the names of the files that this one includes. `prefix` goes before every place.
fn read_file(document: &mut Document, text: &str, prefix: &str) -> Result<BTreeSet<String>, Fault> {
    let (includes, points, rings) = Default::default();
    let mut walk = Walk { document, prefix, includes, points, rings };
    xml::walk(text, &mut walk)?;
    Ok(walk.includes)
}

struct Walk<'a> {
    document: &'a mut Document,
    prefix: &'a str,
    includes: BTreeSet<String>,
    /// The points of the line that is being read.
    points: Vec<Coord>,
    /// The rings of the polygon that is being read, each with whether it is an interior one.
    rings: Vec<(Vec<Coord>, bool)>,
}

impl Visitor for Walk<'_> {
    fn leave(&mut self, element: Element, ancestors: &[Element]) -> Result<(), Fault> {
        if element.tag == "xfr" {
            return self.include(&element);
        }
        // A task's polygons are treatment zones, and no fields.
        let Some(depth) = ancestors.iter().position(|it| it.tag == "pfd") else { return Ok(()) };
        let (field, within) = (&ancestors[depth], &ancestors[depth + 1..]);
        let within: Vec<&str> = within.iter().map(|ancestor| ancestor.tag.as_str()).collect();
        let place = format!("{}{}", self.prefix, element.place);
        let features = match (within.as_slice(), element.tag.as_str(), element.attribute("A")) {
            (["pln", "lsg"] | ["lsg"], "pnt", _) => {
                self.points.push(position(&element)?);
                return Ok(Limit::FileVertices.check(self.points.len())?);
            }
            (["pln"], "lsg", kind) => {
                self.rings.push((take(&mut self.points), kind == "2"));
                return Ok(());
            }
            ([], "pln", kind) => self.polygon(place, kind),
            ([], "lsg", _) => self.line(place, &element)?.into_iter().collect(),
            ([], "pnt", "5") => {
                let text =
                    format!("an obstacle with no size got a radius of {POINT_OBSTACLE_RADIUS} m");
                self.document.warn(&place, &text);
                vec![circle(place, Role::Obstacle, position(&element)?, POINT_OBSTACLE_RADIUS)?]
            }
            _ => return Ok(()),
        };
        for mut feature in features {
            let name = if feature.role == Role::Workspace {
                field.attribute("C")
            } else {
                element.attribute("B")
            };
            properties::set(&mut feature, "name", name)?;
            feature.groups.push(field.attribute("A").into());
            self.document.features.push(feature);
        }
        Ok(())
    }
}

impl Walk<'_> {
    fn include(&mut self, element: &Element) -> Result<(), Fault> {
        let name = element.attribute("A");
        if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            let cause = "is not the plain name of a file in the same folder";
            return Err(Fault::at(&element.place, format_args!("{} {cause}", quoted(name))));
        }
        self.includes.insert(name.to_uppercase());
        Ok(())
    }

    fn polygon(&mut self, place: String, kind: &str) -> Vec<Feature> {
        let rings = take(&mut self.rings);
        let role = match kind {
            "1" => Role::Workspace,
            "2" | "9" | "10" => {
                self.document
                    .warn(&place, "is a zone or a headland, which is worked with its field");
                return Vec::new();
            }
            // Water, a building, an obstacle, a windbreak.
            "3" | "4" | "6" | "12" => Role::Obstacle,
            _ => {
                self.document
                    .warn(&place, "is a road, a buffer zone or the like, and is kept out of");
                Role::Obstacle
            }
        };
        let (holes, outlines): (Vec<_>, Vec<_>) = rings.into_iter().partition(|ring| ring.1);
        let [holes, outlines] =
            [holes, outlines].map(|rings| rings.into_iter().map(|ring| ring.0).collect::<Vec<_>>());
        let feature = |role, rings: Vec<_>| Feature {
            role,
            shapes: rings.into_iter().map(Shape::enclosed_by).collect(),
            ..Feature::at(place.clone())
        };
        match outlines.as_slice() {
            [_] => vec![Feature::of(place, role, Shape::with_holes([outlines, holes].concat()))],
            // Version 3 allows several outlines, and does not say which one a hole is in.
            _ => vec![feature(role, outlines), feature(Role::Obstacle, holes)],
        }
    }

    /// A line that belongs to a field itself, and to none of its polygons.
    fn line(&mut self, place: String, element: &Element) -> Result<Option<Feature>, Fault> {
        let points = take(&mut self.points);
        let (role, shape) = match element.attribute("A") {
            "1" => (Role::Workspace, Shape::enclosed_by(points)),
            "2" => (Role::Obstacle, Shape::enclosed_by(points)),
            "6" => {
                self.document.warn(&place, "a drain may be an open ditch, and is not crossed");
                (Role::Obstacle, Shape::Line(points))
            }
            // A fence, an obstacle.
            "7" | "9" => (Role::Obstacle, Shape::Line(points)),
            _ => return Ok(None),
        };
        let width = match element.attribute("C") {
            "" => None,
            millimetres => Some(text::number(millimetres, &element.place)? / 1000.0),
        };
        Ok(Some(Feature { width, ..Feature::of(place, role, shape) }))
    }
}

fn position(point: &Element) -> Result<Coord, Fault> {
    if !point.attribute("J").is_empty() {
        let cause = "its points are in a binary file, which is not read: export them as XML";
        return Err(Fault::at(&point.place, cause));
    }
    point.position("C", "D")
}
