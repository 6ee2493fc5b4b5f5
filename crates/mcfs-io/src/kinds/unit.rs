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

/// The units that have a name, after their lengths in metres.
const KNOWN: [(f64, Unit); 2] = [(1.0, Unit::Metre), (0.3048, Unit::Foot)];

impl Unit {
    /// The unit that is this many metres long. Surveyors' variants count as the common unit.
    pub(crate) fn of_metres(metres: f64) -> Self {
        let is = |length: f64| (metres / length - 1.0).abs() < 1e-4;
        KNOWN.into_iter().find(|&(length, _)| is(length)).map_or(Self::Other, |(_, unit)| unit)
    }

    pub(crate) fn in_metres(self, length: f64) -> Option<f64> {
        KNOWN.into_iter().find(|&(_, unit)| unit == self).map(|(metres, _)| metres * length)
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
