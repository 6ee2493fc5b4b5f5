//! What a file says about how a robot moves.

/// A robot's abilities, as far as they are stated.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Motion {
    pub(crate) speed: Option<f64>,
    pub(crate) turn_radius: Option<f64>,
    /// In degrees per second.
    pub(crate) turn_rate: Option<f64>,
    pub(crate) range: Option<f64>,
    pub(crate) recharge: Option<f64>,
}

impl Motion {
    /// These values, and those of `other` where there are none.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            speed: self.speed.or(other.speed),
            turn_radius: self.turn_radius.or(other.turn_radius),
            turn_rate: self.turn_rate.or(other.turn_rate),
            range: self.range.or(other.range),
            recharge: self.recharge.or(other.recharge),
        }
    }
}
