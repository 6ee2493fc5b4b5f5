//! KML: the placemarks of a document, at any depth of folders.

use std::mem::take;

use geo_types::Coord;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::fault::Fault;
use super::properties;
use super::text::LineCounter;
use crate::document::{Document, Feature, Role, Shape};
use crate::frame::Crs;
use crate::kinds::{Coordinates, Limit, quoted};

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    document.crs = Crs::of(Coordinates::LonLat);
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut lines = LineCounter::new(text);
    let mut walk = Walk { document, open: Vec::new(), text: String::new(), placemark: None };
    loop {
        let event = reader.read_event();
        let mut place = || lines.place(reader.buffer_position() as usize);
        match event.map_err(|error| Fault::at(place(), format_args!("not valid XML: {error}")))? {
            Event::Start(tag) => walk.enter(&tag, place())?,
            Event::End(_) => walk.leave()?,
            Event::Text(text) => walk.text.push_str(&text),
            Event::CData(text) => walk.text.push_str(&text.into_inner()),
            Event::GeneralRef(name) => {
                // Entities that a file defines itself are never expanded.
                let reference = format!("&{};", &*name);
                walk.text.push_str(escape::unescape(&reference).as_deref().unwrap_or(&reference));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match walk.open.last() {
        Some(element) => Err(Fault::at(&element.place, "the file ends before this element does")),
        None => Ok(()),
    }
}

/// An element whose end is still to come.
struct Element {
    /// Its name in lower case, without a namespace.
    tag: String,
    place: String,
    /// Its `name` attribute or `<name>` child.
    name: String,
}

#[derive(Default)]
struct Placemark {
    shapes: Vec<Shape>,
    data: Vec<(String, String)>,
}

struct Walk<'a> {
    document: &'a mut Document,
    open: Vec<Element>,
    /// The text since the last tag.
    text: String,
    placemark: Option<Placemark>,
}

impl Walk<'_> {
    fn enter(&mut self, start: &BytesStart<'_>, place: String) -> Result<(), Fault> {
        let tag = start.local_name().as_ref().to_lowercase();
        match (tag.as_str(), &mut self.placemark) {
            ("placemark", Some(_)) => return Err(Fault::at(place, "a placemark lies in another")),
            ("placemark", placemark) => *placemark = Some(Placemark::default()),
            ("polygon", Some(placemark)) => placemark.shapes.push(Shape::Polygon(vec![Vec::new()])),
            ("track", Some(placemark)) => placemark.shapes.push(Shape::Line(Vec::new())),
            ("polygon", None) => self.document.warn(&place, "is in no placemark, and was skipped"),
            ("networklink", _) => self.document.warn(&place, "a network link was not followed"),
            _ => {}
        }
        let name = start.try_get_attribute("name").ok().flatten();
        let name = name.map(|attribute| attribute.value.into_owned()).unwrap_or_default();
        self.open.push(Element { tag, place, name });
        self.text.clear();
        Ok(Limit::Nesting.check(self.open.len())?)
    }

    fn leave(&mut self) -> Result<(), Fault> {
        let text = take(&mut self.text);
        let Some(element) = self.open.pop() else { return Ok(()) };
        match (element.tag.as_str(), self.open.last_mut(), &mut self.placemark) {
            ("name", Some(parent), _) => parent.name = text.trim().into(),
            ("value", Some(data), Some(placemark)) => {
                placemark.data.push((data.name.clone(), text));
            }
            ("simpledata", _, Some(placemark)) => placemark.data.push((element.name, text)),
            ("coordinates", ..) => self.add_points(positions(&text, &element.place)?),
            ("coord", _, Some(placemark)) => {
                if let Some(Shape::Line(track)) = placemark.shapes.last_mut() {
                    let tuple = text.split_whitespace().collect::<Vec<_>>().join(",");
                    track.extend(positions(&tuple, &element.place)?);
                }
            }
            ("placemark", ..) => self.finish_placemark(element)?,
            ("document", ..) if !element.name.is_empty() => {
                self.document.title = Some(element.name);
            }
            _ => {}
        }
        Ok(())
    }

    fn add_points(&mut self, points: Vec<Coord>) {
        let Some(Placemark { shapes, .. }) = &mut self.placemark else { return };
        let mut ancestors = self.open.iter().rev().map(|element| element.tag.as_str());
        match (ancestors.next(), ancestors.next(), shapes.last_mut()) {
            (_, Some("outerboundaryis"), Some(Shape::Polygon(rings))) => rings[0] = points,
            (_, Some("innerboundaryis"), Some(Shape::Polygon(rings))) => rings.push(points),
            (Some("linearring"), ..) => shapes.push(Shape::Polygon(vec![points])),
            (Some("point"), ..) => shapes.extend(points.into_iter().map(Shape::Point)),
            _ => shapes.push(Shape::Line(points)),
        }
    }

    fn finish_placemark(&mut self, element: Element) -> Result<(), Fault> {
        let Placemark { shapes, data } = self.placemark.take().unwrap_or_default();
        let mut feature = Feature { shapes, ..Feature::at(element.place) };
        let folders = self.open.iter().filter(|ancestor| ancestor.tag == "folder");
        let mut names = folders.map(|folder| &folder.name).chain([&element.name]);
        if names.any(|name| Role::from_name(name) == Role::Obstacle) {
            feature.role = Role::Obstacle;
        }
        properties::set(&mut feature, "name", &element.name)?;
        for (key, value) in data {
            properties::set(&mut feature, &key, &value)?;
        }
        self.document.features.push(feature);
        Ok(())
    }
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
