use geo_types::Coord;
use mcfs_geometry::{length, turning};

use crate::Error;

/// How a robot moves: the one model by which every stage tells a line's time and a corner's cost.
///
/// A line takes its length over the speed, plus its turning over the turn rate if there is one.
/// The default has a speed of 1, and turns on the spot in no time.
///
/// ```
/// use mcfs_ground::Motion;
///
/// let mower = Motion::new(0.5)?.with_turn_rate(45.0)?;
/// let corner = [(0.0, 0.0), (3.0, 0.0), (3.0, 1.0)].map(Into::into);
/// assert_eq!(mower.line_time(&corner), 4.0 / 0.5 + 90.0 / 45.0);
/// # Ok::<(), mcfs_ground::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Motion {
    speed: f64,
    turn_radius: f64,
    turn_rate: Option<f64>,
}

impl Default for Motion {
    fn default() -> Self {
        Self { speed: 1.0, turn_radius: 0.0, turn_rate: None }
    }
}

impl Motion {
    /// A robot that drives at `speed`, and turns on the spot in no time.
    ///
    /// # Errors
    /// [`Error::BadSpeed`] unless it is between 1e-9 and 1e9.
    pub fn new(speed: f64) -> Result<Self, Error> {
        if (1e-9..=1e9).contains(&speed) {
            Ok(Self { speed, ..Self::default() })
        } else {
            Err(Error::BadSpeed(speed))
        }
    }

    /// Sets the tightest radius that it can drive.
    ///
    /// # Errors
    /// [`Error::BadTurnRadius`] if it is negative or not finite.
    pub fn with_turn_radius(self, radius: f64) -> Result<Self, Error> {
        if radius.is_finite() && radius >= 0.0 {
            Ok(Self { turn_radius: radius, ..self })
        } else {
            Err(Error::BadTurnRadius(radius))
        }
    }

    /// Sets how fast it turns, in degrees per unit of time. With `None`, turning takes no time.
    ///
    /// # Errors
    /// [`Error::BadTurnRate`] unless it is between 1e-6 and 1e9.
    pub fn with_turn_rate(self, degrees: impl Into<Option<f64>>) -> Result<Self, Error> {
        match degrees.into() {
            Some(rate) if !(1e-6..=1e9).contains(&rate) => Err(Error::BadTurnRate(rate)),
            turn_rate => Ok(Self { turn_rate, ..self }),
        }
    }

    /// The same motion, with lengths measured in multiples of `unit`.
    #[doc(hidden)]
    #[must_use]
    pub fn in_units_of(self, unit: f64) -> Self {
        Self { speed: self.speed / unit, turn_radius: self.turn_radius / unit, ..self }
    }

    /// Its speed, which is positive.
    #[inline]
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// The tightest radius that it can drive: 0 if it turns on the spot.
    #[inline]
    pub fn turn_radius(&self) -> f64 {
        self.turn_radius
    }

    /// Its turn rate in degrees per unit of time, if it has one.
    #[inline]
    pub fn turn_rate(&self) -> Option<f64> {
        self.turn_rate
    }

    /// The time that it takes to drive `length` and to turn by `turning` radians.
    #[inline]
    pub fn time(&self, length: f64, turning: f64) -> f64 {
        length / self.speed + self.turn_rate.map_or(0.0, |rate| turning / rate.to_radians())
    }

    /// The time that it takes along a polyline.
    pub fn line_time(&self, points: &[Coord]) -> f64 {
        self.time(length(points), if self.turn_rate.is_some() { turning(points) } else { 0.0 })
    }

    /// How far it could drive in the time that it takes to turn by one radian.
    #[inline]
    pub fn turn_length(&self) -> f64 {
        self.turn_rate.map_or(0.0, |rate| self.speed / rate.to_radians())
    }

    /// What searches charge for a radian of turning, as a length.
    ///
    /// It is the [`turn_length`](Self::turn_length). No real machine turns for free, so without a
    /// turn rate it is the tool's `width`.
    #[inline]
    pub fn turn_cost(&self, width: f64) -> f64 {
        if self.turn_rate.is_some() { self.turn_length() } else { width }
    }
}
