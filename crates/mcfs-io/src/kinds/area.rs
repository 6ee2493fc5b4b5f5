//! An area, with or without a unit of its own.

use super::unit::Unit;

/// The units that may follow an area, in lower case, with their sizes in square metres.
const UNITS: [(&str, f64); 6] =
    [("ha", 1e4), ("ac", ACRE), ("acre", ACRE), ("acres", ACRE), ("m2", 1.0), ("m²", 1.0)];
const ACRE: f64 = 4_046.856_422_4;

/// An area as a user gives it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Area {
    /// In the square of the problem's unit.
    Bare(f64),
    SquareMetres(f64),
}

impl Area {
    /// Reads a finite area, such as `60000` or `6ha`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let number = |text: &str, size: f64| {
            Some(text.trim().parse::<f64>().ok()? * size).filter(|area| area.is_finite())
        };
        let with_unit =
            UNITS.iter().find_map(|&(unit, size)| number(text.strip_suffix(unit)?, size));
        with_unit.map(Self::SquareMetres).or_else(|| number(&text, 1.0).map(Self::Bare))
    }

    /// In the square of `unit`, unless that needs a length which the unit lacks.
    pub(crate) fn in_unit(self, unit: Unit) -> Option<f64> {
        match self {
            Self::Bare(area) => Some(area),
            Self::SquareMetres(area) => Some(area / unit.in_metres(1.0)?.powi(2)),
        }
    }
}
