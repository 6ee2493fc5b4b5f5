//! What the XML formats share: a walk through the elements, within the limits.

use std::borrow::Cow;

use geo_types::Coord;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::fault::Fault;
use super::text::{LineCounter, position};
use crate::kinds::Limit;

/// An element, as far as it has been read.
#[derive(Debug)]
pub(super) struct Element {
    /// In lower case, without a namespace.
    pub(super) tag: String,
    pub(super) place: String,
    /// Its `name` attribute or `<name>` child.
    pub(super) name: String,
    /// The text after its last child.
    pub(super) text: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    /// The value of an attribute in any letter case, or nothing.
    pub(super) fn attribute(&self, key: &str) -> &str {
        let found = self.attributes.iter().find(|(own, _)| own.eq_ignore_ascii_case(key));
        found.map_or("", |(_, value)| value.trim())
    }

    /// The point that two attributes give.
    pub(super) fn position(&self, latitude: &str, longitude: &str) -> Result<Coord, Fault> {
        position(self.attribute(latitude), self.attribute(longitude), &self.place)
    }

    fn new(start: &BytesStart<'_>, place: String) -> Result<Self, Fault> {
        let mut attributes = Vec::new();
        for attribute in start.html_attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| invalid(&place, error))?;
            let value = unescaped(&attribute.value).into_owned();
            attributes.push((attribute.key.local_name().as_ref().to_owned(), value));
        }
        let tag = start.local_name().as_ref().to_lowercase();
        let element = Self { tag, place, name: String::new(), text: String::new(), attributes };
        Ok(Self { name: element.attribute("name").into(), ..element })
    }
}

/// The reader of one format. `ancestors` begin with the root.
pub(super) trait Visitor {
    fn enter(&mut self, _element: &Element) -> Result<(), Fault> {
        Ok(())
    }

    fn leave(&mut self, element: Element, ancestors: &[Element]) -> Result<(), Fault>;
}

/// The tag of the outermost element.
pub(super) fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().as_ref().to_lowercase());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub(super) fn walk(text: &str, visitor: &mut impl Visitor) -> Result<(), Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut lines, mut open) = (LineCounter::new(text), Vec::<Element>::new());
    loop {
        let event = reader.read_event();
        let mut place = || lines.place(reader.buffer_position() as usize);
        let mut append = |text: &str| open.last_mut().into_iter().for_each(|it| it.text += text);
        match event.map_err(|error| invalid(&place(), error))? {
            Event::Start(tag) => {
                let element = Element::new(&tag, place())?;
                visitor.enter(&element)?;
                open.push(element);
                Limit::Nesting.check(open.len())?;
            }
            Event::End(_) => {
                let Some(element) = open.pop() else { continue };
                if let Some(parent) = open.last_mut() {
                    parent.text.clear();
                    if element.tag == "name" {
                        parent.name = element.text.trim().into();
                    }
                }
                visitor.leave(element, &open)?;
            }
            Event::Text(text) => append(&text),
            Event::CData(text) => append(&text.into_inner()),
            Event::GeneralRef(name) => append(&unescaped(&format!("&{};", &*name))),
            Event::Eof => break,
            _ => {}
        }
    }
    match open.last() {
        Some(element) => Err(Fault::at(&element.place, "the file ends before this element does")),
        None => Ok(()),
    }
}

/// Entities that a file defines itself are never expanded.
fn unescaped(text: &str) -> Cow<'_, str> {
    escape::unescape(text).unwrap_or(text.into())
}

fn invalid(place: &str, error: impl std::fmt::Display) -> Fault {
    Fault::at(place, format_args!("not valid XML: {error}"))
}
