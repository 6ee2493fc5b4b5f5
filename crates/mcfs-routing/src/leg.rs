use std::ops::{Add, Sub};

/// What some driving amounts to.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Leg {
    pub(crate) length: f64,
    /// In radians.
    pub(crate) turning: f64,
    /// The charge, as a length, for what is untidy about it, such as crossing the crop.
    pub(crate) fee: f64,
}

impl Leg {
    /// The leg between two places that no way joins.
    pub(crate) const NONE: Self = Self { length: f64::INFINITY, turning: 0.0, fee: 0.0 };

    pub(crate) fn exists(self) -> bool {
        self.length.is_finite()
    }

    /// What searches minimise, if a radian is worth a length of `turn_cost`.
    #[inline]
    pub(crate) fn cost(self, turn_cost: f64) -> f64 {
        self.length + turn_cost * self.turning + self.fee
    }

    pub(crate) fn charged(self, fee: f64) -> Self {
        Self { fee: self.fee + fee, ..self }
    }
}

impl Add for Leg {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            length: self.length + other.length,
            turning: self.turning + other.turning,
            fee: self.fee + other.fee,
        }
    }
}

impl Sub for Leg {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self {
            length: self.length - other.length,
            turning: self.turning - other.turning,
            fee: self.fee - other.fee,
        }
    }
}
