//! Whether the tool is on, in the words that files use.

use std::fmt;

/// Whether the tool is on. It displays as `tool on` or `tool off`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ToolState {
    On,
    Off,
}

impl ToolState {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        [Self::On, Self::Off].into_iter().find(|state| state.to_string() == text.trim())
    }

    pub(crate) const fn word(self) -> &'static str {
        match self {
            Self::On => "on",
            Self::Off => "off",
        }
    }
}

impl fmt::Display for ToolState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tool {}", self.word())
    }
}
