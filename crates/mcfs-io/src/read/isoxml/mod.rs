//! ISOXML (ISO 11783-10) task data: the fields, with what lies in them.

mod field;

use std::collections::BTreeSet;
use std::mem::take;

use self::field::Field;
use super::disk::Beside;
use super::fault::Fault;
use super::xml::{self, Element, Visitor};
use super::{properties, text};
use crate::document::{Document, Feature, Unread};
use crate::frame::Crs;
use crate::kinds::{Coordinates, quoted};

pub(super) fn read(document: &mut Document, text: &str, beside: Beside<'_>) -> Result<(), Fault> {
    document.crs = Crs::of(Coordinates::LonLat);
    for name in read_file(document, text, "")? {
        let file = format!("{name}.XML");
        let Some(bytes) = beside(&file)? else {
            if name.starts_with("PFD") {
                let advice = "give the whole TASKDATA folder, or its zip";
                let cause = format!("the included file {file} is not beside it: {advice}");
                document.unread.push(Unread { field: Feature::at(file), cause });
            } else {
                document.warn(&file, "is included, but missing");
            }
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
    let (includes, field, fault) = Default::default();
    let mut walk = Walk { document, prefix, includes, field, fault };
    xml::walk(text, &mut walk)?;
    Ok(walk.includes)
}

struct Walk<'a> {
    document: &'a mut Document,
    prefix: &'a str,
    includes: BTreeSet<String>,
    /// The field that is being read, and the first thing that is wrong with it.
    field: Field,
    fault: Option<String>,
}

impl Visitor for Walk<'_> {
    fn leave(&mut self, element: Element, ancestors: &[Element]) -> Result<(), Fault> {
        let place = format!("{}{}", self.prefix, element.place);
        match (element.tag.as_str(), ancestors.iter().position(|it| it.tag == "pfd")) {
            ("xfr", _) => self.include(&element),
            ("pfd", None) => self.end_field(place, &element),
            (_, Some(depth)) if self.fault.is_none() => {
                let within: Vec<&str> = ancestors[depth + 1..].iter().map(|it| &*it.tag).collect();
                match self.field.add(self.document, place, &element, &within) {
                    Err(Fault::Malformed(cause)) => self.fault = Some(cause),
                    other => other?,
                }
                Ok(())
            }
            // A task's polygons are treatment zones, and no fields.
            _ => Ok(()),
        }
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

    fn end_field(&mut self, place: String, element: &Element) -> Result<(), Fault> {
        let mut whole =
            Feature { groups: vec![element.attribute("A").into()], ..Feature::at(place) };
        properties::set(&mut whole, "name", element.attribute("C"))?;
        let field = take(&mut self.field);
        if let Some(cause) = self.fault.take() {
            let cause = format!("{}{cause}", self.prefix);
            self.document.unread.push(Unread { field: whole, cause });
        } else {
            let features = field.finish(self.document, &whole);
            self.document.features.extend(features);
        }
        Ok(())
    }
}
