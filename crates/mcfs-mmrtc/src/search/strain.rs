//! A smooth stand-in for the makespan.

/// Weighs a robot's time as `speed * (time / scale)^power`.
///
/// The makespan ignores every move that spares the slowest robot. A sum of strains rewards those
/// moves too, and orders covers more and more like the makespan as the power grows.
#[derive(Clone, Copy)]
pub(super) struct Strain {
    /// A time near the makespan, which keeps high powers in range.
    pub(super) scale: f64,
    /// A power of two: squaring, unlike `powi`, rounds alike on every platform.
    pub(super) power: u32,
}

impl Strain {
    pub(super) fn of(self, time: f64, speed: f64) -> f64 {
        speed * (0..self.power.ilog2()).fold(time / self.scale, |value, _| value * value)
    }

    /// What a robot that needs `time` gains in strain by taking on `weight`.
    pub(super) fn of_adding(self, weight: f64, time: f64, speed: f64) -> f64 {
        self.of(time + weight / speed, speed) - self.of(time, speed)
    }
}
