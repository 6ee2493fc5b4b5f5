//! What the polygons, lines and points of one field (`PFD`) mean.

use std::mem::take;

use geo_types::Coord;

use crate::document::{Document, Feature, Role, Shape};
use crate::kinds::Limit;
use crate::read::circle::circle;
use crate::read::fault::Fault;
use crate::read::xml::Element;
use crate::read::{properties, text};

/// The radius in metres that stands for an obstacle which is given as a point.
const POINT_OBSTACLE_RADIUS: f64 = 1.0;

/// The type of a line (`LSG`).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum LineType {
    Exterior,
    Interior,
    /// A tramline, a sampling route, a guidance line or a flag.
    Note,
    Drain,
    Fence,
    Obstacle,
    Unknown,
}

#[derive(Debug)]
struct Line {
    kind: LineType,
    points: Vec<Coord>,
    /// Its place, name and width.
    feature: Feature,
}

/// A field, as far as it has been read.
#[derive(Debug, Default)]
pub(super) struct Field {
    /// The points of the line that is being read.
    points: Vec<Coord>,
    /// The lines of the polygon that is being read.
    lines: Vec<Line>,
    features: Vec<Feature>,
    /// What lies within the headland. It is the ground if there is no boundary.
    main_fields: Vec<Feature>,
}

impl Field {
    /// Takes in an element that lies `within` others of this field.
    pub(super) fn add(
        &mut self,
        document: &mut Document,
        place: String,
        element: &Element,
        within: &[&str],
    ) -> Result<(), Fault> {
        let mut feature = Feature::at(place);
        properties::set(&mut feature, "name", element.attribute("B"))?;
        match (within, element.tag.as_str(), element.attribute("A")) {
            (["pln", "lsg"] | ["lsg"], "pnt", _) => {
                self.points.push(position(element)?);
                Limit::FileVertices.check(self.points.len())?;
            }
            (["pln"], "lsg", _) => {
                let line = self.line(feature, element)?;
                self.lines.push(line);
            }
            ([], "lsg", _) => {
                let line = self.line(feature, element)?;
                self.features.extend(line.by_itself(document));
            }
            ([], "pln", kind) => self.add_polygon(document, &feature, kind),
            ([], "pnt", "5") => {
                let text =
                    format!("an obstacle with no size got a radius of {POINT_OBSTACLE_RADIUS} m");
                document.warn(&feature.place, &text);
                let centre = position(element)?;
                let post = circle(feature.place, Role::Obstacle, centre, POINT_OBSTACLE_RADIUS)?;
                self.features.push(Feature { name: feature.name, ..post });
            }
            _ => {}
        }
        Ok(())
    }

    /// All that it holds. Its ground takes the name of `whole`.
    pub(super) fn finish(mut self, document: &mut Document, whole: &Feature) -> Vec<Feature> {
        let has_boundary = self.features.iter().any(|feature| feature.role == Role::Workspace);
        for main_field in self.main_fields.iter().filter(|it| it.role == Role::Workspace) {
            let text = if has_boundary { IS_PART } else { STANDS_IN };
            document.warn(&main_field.place, text);
        }
        if !has_boundary {
            self.features.append(&mut self.main_fields);
        }
        for feature in &mut self.features {
            feature.groups.clone_from(&whole.groups);
            if feature.role == Role::Workspace {
                feature.name.clone_from(&whole.name);
                feature.ring_of = Some(whole.place.clone() + &whole.groups.concat());
            }
        }
        self.features
    }

    fn line(&mut self, mut feature: Feature, element: &Element) -> Result<Line, Fault> {
        let kind = match element.attribute("A") {
            "1" => LineType::Exterior,
            "2" => LineType::Interior,
            "3" | "4" | "5" | "8" => LineType::Note,
            "6" => LineType::Drain,
            "7" => LineType::Fence,
            "9" => LineType::Obstacle,
            _ => LineType::Unknown,
        };
        let millimetres = element.attribute("C");
        if kind.is_wall() && !millimetres.is_empty() {
            feature.width = Some(text::number(millimetres, &element.place)? / 1000.0);
        }
        Ok(Line { kind, points: take(&mut self.points), feature })
    }

    fn add_polygon(&mut self, document: &mut Document, polygon: &Feature, kind: &str) {
        let lines = take(&mut self.lines);
        let has_exterior = lines.iter().any(|line| line.kind == LineType::Exterior);
        let is_ground = matches!(kind, "1" | "2" | "9" | "10");
        let (mut outlines, mut holes) = (Vec::new(), Vec::new());
        for mut line in lines {
            let is_outline = match line.kind {
                LineType::Exterior | LineType::Unknown => true,
                LineType::Interior => false,
                LineType::Obstacle => !has_exterior && !is_ground,
                _ => !has_exterior,
            };
            if is_outline {
                outlines.push(line.points);
            } else if line.kind == LineType::Interior {
                holes.push(line.points);
            } else {
                // The ring of a polygon may leave its last edge implied.
                line.feature.may_be_outline = line.kind == LineType::Obstacle;
                self.features.extend(line.by_itself(document));
            }
        }
        let (list, role) = match kind {
            "1" => (&mut self.features, Role::Workspace),
            "9" => (&mut self.main_fields, Role::Workspace),
            "2" | "10" => {
                let part = if kind == "2" { "treatment zone" } else { "headland" };
                let text = format!("is a {part}, which is worked with its field");
                return document.warn(&polygon.place, &text);
            }
            // Water, a building, an obstacle, a windbreak.
            "3" | "4" | "6" | "12" => (&mut self.features, Role::Obstacle),
            _ => {
                let text = "is a road, a buffer zone or the like, and is kept out of";
                document.warn(&polygon.place, text);
                (&mut self.features, Role::Obstacle)
            }
        };
        let each = |rings: Vec<_>| rings.into_iter().map(Shape::enclosed_by).collect();
        let parts = match outlines.len() {
            1 => vec![(role, vec![Shape::with_holes([outlines, holes].concat())])],
            // Version 3 allows several outlines, and does not say which one a hole is in.
            _ => vec![(role, each(outlines)), (Role::Obstacle, each(holes))],
        };
        let parts = parts.into_iter().filter(|(_, shapes)| !shapes.is_empty());
        list.extend(parts.map(|(role, shapes)| Feature { role, shapes, ..polygon.clone() }));
    }
}

const IS_PART: &str = "is a main field, which is worked with the rest of its field";
const STANDS_IN: &str = "is a main field, and was taken as the boundary that its field lacks";

impl LineType {
    const fn is_wall(self) -> bool {
        matches!(self, Self::Drain | Self::Fence | Self::Obstacle)
    }
}

impl Line {
    /// What the line means if it is no ring of a polygon.
    fn by_itself(self, document: &mut Document) -> Option<Feature> {
        let Self { kind, points, feature } = self;
        if kind == LineType::Drain {
            document.warn(&feature.place, "a drain may be an open ditch, and is not crossed");
        }
        let (role, shape) = match kind {
            LineType::Exterior => (Role::Workspace, Shape::enclosed_by(points)),
            LineType::Interior => (Role::Obstacle, Shape::enclosed_by(points)),
            _ if kind.is_wall() => (Role::Obstacle, Shape::Line(points)),
            LineType::Unknown => {
                document
                    .warn(&feature.place, "is a line of a type that is not known, and was skipped");
                return None;
            }
            _ => return None,
        };
        Some(Feature { role, shapes: vec![shape], ..feature })
    }
}

fn position(point: &Element) -> Result<Coord, Fault> {
    if !point.attribute("J").is_empty() {
        let cause = "its points are in a binary file, which is not read: export them as XML";
        return Err(Fault::at(&point.place, cause));
    }
    point.position("C", "D")
}
