//! What the JSON formats share: limits, and errors that show the place.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::fault::Fault;
use super::{geojson, qgc};
use crate::document::Document;
use crate::kinds::{Limit, quoted};

pub(super) fn read(document: &mut Document, text: &str) -> Result<(), Fault> {
    #[derive(Deserialize)]
    struct Kind {
        #[serde(rename = "fileType")]
        file_type: Option<String>,
    }

    check_size(text)?;
    if text.contains("\"fileType\"") && parse::<Kind>(text)?.file_type.is_some() {
        qgc::read(document, parse(text)?);
        Ok(())
    } else {
        geojson::read(document, parse(text)?)
    }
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

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    serde_json::from_str(text).map_err(|error| {
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let rest = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
        if rest.starts_with("NaN") || rest.starts_with("Infinity") {
            let place = format_args!("line {} column {}", error.line(), error.column());
            Fault::at(place, "NaN and Infinity are not finite numbers")
        } else if error.is_eof() {
            Fault::new(format_args!("the file is cut short: {error}"))
        } else if error.is_syntax() {
            Fault::new(format_args!("not valid JSON: {error}, at {}", quoted(rest)))
        } else {
            Fault::new(format_args!("not valid GeoJSON, nor a QGroundControl plan: {error}"))
        }
    })
}
