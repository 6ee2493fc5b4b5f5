//! What was changed, skipped or assumed on the way.

use std::fmt;

/// Something that the user should know, although the work went on.
///
/// Like faults are counted in one warning, which names the first place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    place: String,
    other_places: usize,
    text: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.other_places {
            0 => write!(f, "{}: {}", self.place, self.text),
            more => write!(f, "{} (and {more} more): {}", self.place, self.text),
        }
    }
}

/// Collects warnings, merging those with the same text.
#[derive(Debug, Clone, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    pub(crate) fn add(&mut self, place: impl fmt::Display, text: &str) {
        match self.0.iter_mut().find(|warning| warning.text == text) {
            Some(warning) => warning.other_places += 1,
            None => {
                self.0.push(Warning {
                    place: place.to_string(),
                    other_places: 0,
                    text: text.into(),
                });
            }
        }
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        for warning in &other.0 {
            if !self.0.contains(warning) {
                self.0.push(warning.clone());
            }
        }
    }

    pub(crate) fn as_slice(&self) -> &[Warning] {
        &self.0
    }
}
