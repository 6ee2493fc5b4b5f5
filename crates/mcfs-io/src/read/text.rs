//! The one place where bytes become text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use geo_types::Coord;

use super::fault::Fault;
use crate::document::Document;
use crate::kinds::quoted;

/// Decodes a file by its byte-order mark, its pattern of zeros or its XML declaration, and makes
/// every line end in `\n`. Text that is none of these and not UTF-8 is Windows-1252.
pub(super) fn decode<'a>(document: &mut Document, bytes: &'a [u8]) -> Result<Cow<'a, str>, Fault> {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => encoding,
        (None, [1..=255, 0, _, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, 0, _, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared_encoding(bytes).unwrap_or_else(|| {
            // Text in a code page hardly ever holds a valid UTF-8 letter by chance.
            let is_damaged_utf8 = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
            let encoding = if is_damaged_utf8 { UTF_8 } else { WINDOWS_1252 };
            let text =
                format!("not valid UTF-8, so names may be garbled; read as {}", encoding.name());
            document.warnings.add(&document.file, &text);
            encoding
        }),
    };
    let mut text = encoding.decode(bytes).0;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Some Windows tools add a second mark, or end a file with Ctrl-Z or a zero.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if trimmed.contains('\0') {
        return Err(Fault::new("it is neither text in UTF-8 or UTF-16, nor a known binary format"));
    }
    Ok(if trimmed.len() == text.len() { text } else { trimmed.to_owned().into() })
}

/// The encoding that an XML declaration names, unless it is one that the bytes already rule out.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// Counts lines up to offsets that only grow.
#[derive(Debug)]
pub(super) struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    /// "line 3", for the byte at `offset`.
    pub(super) fn place(&mut self, offset: usize) -> String {
        let offset = offset.clamp(self.offset, self.text.len());
        self.line += self.text[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        format!("line {}", self.line)
    }
}

/// The cells of each line that holds data, with its place.
///
/// A comma parts cells only if nothing else does, as it may be a decimal mark.
pub(super) fn rows(text: &str) -> impl Iterator<Item = (String, Vec<&str>)> {
    text.lines().zip(1..).filter_map(|(line, number)| {
        let cells = line.split('#').next()?.split(|c: char| c.is_whitespace() || c == ';');
        let mut cells: Vec<&str> = cells.map(|cell| cell.trim_matches([',', '"'])).collect();
        cells.retain(|cell| !cell.is_empty());
        if let [only] = cells[..] {
            cells = only.split(',').map(|cell| cell.trim_matches('"')).collect();
        }
        (!cells.is_empty()).then(|| (format!("line {number}"), cells))
    })
}

/// A finite number, with either decimal mark.
pub(super) fn number(text: &str, place: &str) -> Result<f64, Fault> {
    let number = text.replace(',', ".").replace('\u{2212}', "-").parse().ok();
    let refusal = || Fault::at(place, format_args!("{} is not a number", quoted(text)));
    number.filter(|number: &f64| number.is_finite()).ok_or_else(refusal)
}

/// The point at a latitude and a longitude.
pub(super) fn position(latitude: &str, longitude: &str, place: &str) -> Result<Coord, Fault> {
    let (y, x) = (number(latitude, place)?, number(longitude, place)?);
    if y.abs() > 90.0 || x.abs() > 360.0 {
        return Err(Fault::at(place, format_args!("{y} {x} is not a latitude and a longitude")));
    }
    Ok(Coord { x, y })
}
