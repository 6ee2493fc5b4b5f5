//! The unit in which a problem is planned.

use std::fmt;

/// The unit of a problem's lengths. It displays as its symbol.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    /// Also what a file that names no unit is taken to mean.
    #[default]
    Metre,
    Foot,
    Other,
}

impl Unit {
    /// The unit that is this many metres long. Surveyors' variants count as the common unit.
    pub(crate) fn of_metres(metres: f64) -> Self {
        let is = |length: f64| (metres / length - 1.0).abs() < 1e-4;
        let known = [(1.0, Self::Metre), (0.3048, Self::Foot)];
        known.into_iter().find(|&(length, _)| is(length)).map_or(Self::Other, |(_, unit)| unit)
    }

    pub(crate) const fn symbol(self) -> &'static str {
        match self {
            Self::Metre => "m",
            Self::Foot => "ft",
            Self::Other => "units",
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}
