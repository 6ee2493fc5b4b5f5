//! KML: the placemarks of a document, at any depth of folders.

use geo_types::Coord;

use super::fault::Fault;
use super::properties;
use super::xml::{self, Element, Visitor};
use crate::document::{Document, Feature, Labelling, Link, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, quoted};

/// Folders that only the `Field.kml` of `AgOpenGPS` has.
const AG_OPEN_GPS_FOLDERS: [&str; 3] = ["Field Stats", "AB_Lines", "Curve_Lines"];

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    document.crs = Crs::of(Coordinates::LonLat);
    document.labelling = Labelling::Name;
    let (placemark, link, is_ag_open_gps) = Default::default();
    let mut walk = Walk { document, placemark, link, is_ag_open_gps };
    xml::walk(text, &mut walk)?;
    walk.mark_later_boundaries();
    Ok(())
}

#[derive(Default)]
struct Placemark {
    shapes: Vec<Shape>,
    data: Vec<(String, String)>,
}

struct Walk<'a> {
    document: &'a mut Document,
    placemark: Option<Placemark>,
    /// The last address that was read.
    link: String,
    is_ag_open_gps: bool,
}

impl Walk<'_> {
    /// `AgOpenGPS` keeps out of every boundary after the first, and names only the first.
    fn mark_later_boundaries(&mut self) {
        let mut features = std::mem::take(&mut self.document.features);
        for folder in features.chunk_by_mut(|a, b| a.groups == b.groups) {
            let [first, later @ ..] = folder else { continue };
            let is_theirs = first.groups.last().is_some_and(|name| name == "Boundaries")
                && (self.is_ag_open_gps
                    || (first.name.is_some() && later.iter().all(|it| it.name.is_none())));
            for boundary in later.iter_mut().filter(|it| is_theirs && it.has_polygon()) {
                let named = boundary.name.as_deref().and_then(Role::from_name);
                if boundary.role == Role::Unstated && named.is_none() {
                    let text = "is a later boundary of an AgOpenGPS field, and is kept out of";
                    self.document.warn(&boundary.label(), text);
                    boundary.role = Role::Obstacle;
                }
            }
        }
        self.document.features = features;
    }
}

impl Visitor for Walk<'_> {
    fn enter(&mut self, Element { tag, place, .. }: &Element) -> Result<(), Fault> {
        match (tag.as_str(), &mut self.placemark) {
            ("placemark", Some(_)) => return Err(Fault::at(place, "a placemark lies in another")),
            ("placemark", placemark) => *placemark = Some(Placemark::default()),
            ("polygon", Some(placemark)) => placemark.shapes.push(Shape::Polygon(vec![Vec::new()])),
            ("track", Some(placemark)) => placemark.shapes.push(Shape::Line(Vec::new())),
            ("polygon", None) => self.document.warn(place, "is in no placemark, and was skipped"),
            _ => {}
        }
        Ok(())
    }

    fn leave(&mut self, element: Element, ancestors: &[Element]) -> Result<(), Fault> {
        let Element { tag, place, name, text, .. } = element;
        match (tag.as_str(), ancestors.last(), &mut self.placemark) {
            ("value", Some(data), Some(placemark)) => {
                placemark.data.push((data.name.clone(), text));
            }
            ("simpledata", _, Some(placemark)) => placemark.data.push((name, text)),
            ("coordinates", _, Some(placemark)) => {
                placemark.add_points(positions(&text, &place)?, ancestors);
            }
            ("coord", _, Some(placemark)) => {
                if let Some(Shape::Line(track)) = placemark.shapes.last_mut() {
                    let tuple = text.split_whitespace().collect::<Vec<_>>().join(",");
                    track.extend(positions(&tuple, &place)?);
                }
            }
            ("placemark", _, placemark) => {
                let feature = Feature { groups: groups(ancestors), ..Feature::at(place) };
                self.document
                    .features
                    .push(placemark.take().unwrap_or_default().fill(feature, &name)?);
            }
            ("href", ..) => self.link = text.trim().into(),
            ("networklink", ..) => {
                let groups = [groups(ancestors), vec![name]].concat();
                let target = std::mem::take(&mut self.link);
                self.document.links.push(Link { place, target, groups });
            }
            ("folder", ..) => self.is_ag_open_gps |= AG_OPEN_GPS_FOLDERS.contains(&name.as_str()),
            ("document", ..) if !name.is_empty() => self.document.title = Some(name),
            _ => {}
        }
        Ok(())
    }
}

impl Placemark {
    fn add_points(&mut self, points: Vec<Coord>, ancestors: &[Element]) {
        let shapes = &mut self.shapes;
        let mut ancestors = ancestors.iter().rev().map(|element| element.tag.as_str());
        match (ancestors.next(), ancestors.next(), shapes.last_mut()) {
            (_, Some("outerboundaryis"), Some(Shape::Polygon(rings))) => rings[0] = points,
            (_, Some("innerboundaryis"), Some(Shape::Polygon(rings))) => rings.push(points),
            (Some("linearring"), ..) => shapes.push(Shape::Polygon(vec![points])),
            (Some("point"), ..) => shapes.extend(points.into_iter().map(Shape::Point)),
            _ => shapes.push(Shape::Line(points)),
        }
    }

    fn fill(self, feature: Feature, name: &str) -> Result<Feature, Fault> {
        let mut feature = Feature { shapes: self.shapes, ..feature };
        properties::set(&mut feature, "name", name)?;
        for (key, value) in self.data {
            properties::set(&mut feature, &key, &value)?;
        }
        Ok(feature)
    }
}

/// The names of the folders and documents among `ancestors`.
fn groups(ancestors: &[Element]) -> Vec<String> {
    let groups = ancestors.iter().filter(|it| matches!(it.tag.as_str(), "folder" | "document"));
    groups.map(|group| group.name.clone()).filter(|name| !name.is_empty()).collect()
}

/// Reads tuples of `lon,lat` or `lon,lat,altitude`, allowing spaces beside the commas.
fn positions(text: &str, place: &str) -> Result<Vec<Coord>, Fault> {
    let mut tight = String::with_capacity(text.len());
    for part in text.split(',') {
        tight.extend([part.trim(), ","]);
    }
    tight.pop();
    let position = |tuple: &str| {
        let numbers: Result<Vec<f64>, _> = tuple.split(',').map(str::parse).collect();
        match numbers.as_deref() {
            Ok(&[x, y] | &[x, y, _]) => Ok(Coord { x, y }),
            _ => Err(Fault::at(place, format_args!("{} is not lon,lat[,altitude]", quoted(tuple)))),
        }
    };
    Limit::FileVertices.check(tight.split_whitespace().count())?;
    tight.split_whitespace().map(position).collect()
}
