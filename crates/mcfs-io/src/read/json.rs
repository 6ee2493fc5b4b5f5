//! What the JSON formats share: limits, and errors that show the place.

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

use super::fault::Fault;
use super::mower::{OpenMower, Sunray};
use super::{geojson, qgc};
use crate::document::Document;
use crate::kinds::{Limit, quoted};

/// The members that tell the formats apart.
#[derive(Default, Deserialize)]
struct Kind {
    #[serde(rename = "fileType")]
    file_type: Option<IgnoredAny>,
    #[serde(rename = "type")]
    geojson_type: Option<IgnoredAny>,
    mission: Option<IgnoredAny>,
    areas: Option<IgnoredAny>,
    perimeter: Option<IgnoredAny>,
}

/// A JSON object, as text or parsed already.
#[derive(Clone, Copy)]
enum Object<'a> {
    Text(&'a str),
    Value(&'a Value),
}

impl Object<'_> {
    fn parse<T: DeserializeOwned>(self, format: &str) -> Result<T, Fault> {
        match self {
            Self::Text(text) => parse(text, format),
            Self::Value(value) => T::deserialize(value)
                .map_err(|error| Fault::new(format_args!("not {format}: {error}"))),
        }
    }

    fn read(self, kind: &Kind, document: &mut Document) -> Result<(), Fault> {
        match kind {
            Kind { file_type: Some(_), .. } | Kind { geojson_type: None, mission: Some(_), .. } => {
                qgc::read(document, self.parse("a QGroundControl plan")?)
            }
            Kind { geojson_type: None, areas: Some(_), .. } => {
                self.parse::<OpenMower>("an OpenMower map")?.read(document)
            }
            Kind { geojson_type: None, perimeter: Some(_), .. } => {
                Sunray::read(&[self.parse("a Sunray map")?], document)
            }
            _ => geojson::read(document, self.parse("valid GeoJSON")?),
        }
    }
}

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    check_size(text)?;
    if text.trim_start().starts_with('[') {
        return Sunray::read(&parse::<Vec<_>>(text, "a list of Sunray maps")?, document);
    }
    // Only a file that may be something else is read twice.
    let is_in_doubt = ["\"fileType\"", "\"mission\"", "\"areas\"", "\"perimeter\""]
        .iter()
        .any(|it| text.contains(it));
    let kind = if is_in_doubt { parse(text, "a JSON object")? } else { Kind::default() };
    Object::Text(text).read(&kind, document)
}

pub(super) fn read_value(document: &mut Document, value: &Value) -> Result<(), Fault> {
    let object = Object::Value(value);
    object.read(&object.parse("a JSON object")?, document)
}

/// Bounds the parser's stack and memory before it runs.
fn check_size(text: &str) -> Result<(), Limit> {
    let (mut depth, mut values) = (0_usize, 0_usize);
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => {
                while let Some(byte) = bytes.next().filter(|&byte| byte != b'"') {
                    if byte == b'\\' {
                        bytes.next();
                    }
                }
            }
            b'[' | b'{' => {
                depth += 1;
                Limit::Nesting.check(depth)?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => values += 1,
            _ => {}
        }
    }
    Limit::FileVertices.check(values / 2)
}

fn parse<T: DeserializeOwned>(text: &str, format: &str) -> Result<T, Fault> {
    serde_json::from_str(text).map_err(|error| {
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let rest = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
        if rest.starts_with("NaN") || rest.starts_with("Infinity") {
            let place = format_args!("line {} column {}", error.line(), error.column());
            Fault::at(place, "NaN and Infinity are not finite numbers")
        } else if error.is_eof() {
            Fault::new(format_args!("the file is cut short: {error}"))
        } else if error.is_syntax() {
            // In some East Asian code pages, half of a letter looks like a backslash.
            let is_garbled = error.to_string().contains("escape") && !line.is_ascii();
            let hint = if is_garbled { "; if the file is not UTF-8, save it as that" } else { "" };
            Fault::new(format_args!("not valid JSON: {error}, at {}{hint}", quoted(rest)))
        } else {
            Fault::new(format_args!("not {format}: {error}"))
        }
    })
}
