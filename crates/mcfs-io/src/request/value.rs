//! A setting's value, before its type is known.

use std::ffi::OsString;
use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// What a front end gives for a setting. Any value may be text, as on the command line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a switch, a number, text or a list")]
pub enum Value {
    /// On or off.
    Switch(bool),
    /// A whole number with all its digits, as a seed needs them.
    Whole(u64),
    /// Any other number.
    Number(f64),
    /// A word, a name, or any value written out.
    Text(String),
    /// The name of a file, which need not be Unicode.
    Path(PathBuf),
    /// The values of a repeatable setting, or the numbers of a point.
    List(Vec<Value>),
}

impl Value {
    /// The items of a list, or else the value alone.
    pub(super) fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            one => std::slice::from_ref(one),
        }
    }

    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Path(path) => path.to_str(),
            _ => None,
        }
    }

    pub(super) fn is_word(&self, word: &str) -> bool {
        self.text().is_some_and(|text| text.trim().eq_ignore_ascii_case(word))
    }

    pub(super) fn number(&self) -> Option<f64> {
        match *self {
            Self::Whole(number) => Some(number as f64),
            Self::Number(number) => Some(number),
            _ => self.text()?.trim().parse().ok(),
        }
    }

    pub(super) fn whole(&self) -> Option<u64> {
        match *self {
            Self::Whole(number) => Some(number),
            Self::Number(number) => {
                Some(number as u64).filter(|&whole| whole as f64 == number && whole < u64::MAX)
            }
            _ => self.text()?.trim().parse().ok(),
        }
    }

    /// The numbers of lists within lists, and of text that `separators` part.
    pub(super) fn numbers(&self, separators: &[char]) -> Option<Vec<f64>> {
        if let Self::List(items) = self {
            let lists: Option<Vec<_>> = items.iter().map(|it| it.numbers(separators)).collect();
            return Some(lists?.concat());
        }
        match self.text() {
            Some(text) => text.split(separators).map(|part| part.trim().parse().ok()).collect(),
            None => Some(vec![self.number()?]),
        }
    }
}

impl From<OsString> for Value {
    fn from(word: OsString) -> Self {
        word.into_string().map_or_else(|word| Self::Path(word.into()), Self::Text)
    }
}

/// As on the command line.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Switch(switch) => switch.fmt(f),
            Self::Whole(number) => number.fmt(f),
            Self::Number(number) => write!(f, "{number:?}"),
            Self::Text(text) => text.fmt(f),
            Self::Path(path) => path.display().fmt(f),
            Self::List(items) => {
                items.iter().map(Self::to_string).collect::<Vec<_>>().join(",").fmt(f)
            }
        }
    }
}
