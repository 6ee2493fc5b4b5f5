//! When a robot is where.

use geo::Vector2DOps;
use geo_types::Coord;

use super::route::Route;

impl Route<'_> {
    /// When the robot reaches and leaves each vertex.
    pub(crate) fn times(&self) -> Vec<[f64; 2]> {
        let (mut clock, mut before) = (0.0, self.points[0]);
        let visit = |(&point, turning): (&Coord, f64)| {
            let arrival = clock + (point - before).magnitude() / self.speed;
            (clock, before) = (arrival + turning, point);
            [arrival, clock]
        };
        self.points.iter().zip(self.turning_times()).map(visit).collect()
    }

    /// How long the robot stands at each vertex to turn.
    fn turning_times(&self) -> impl Iterator<Item = f64> {
        let rate = self.member.motion.turn_rate.map_or(f64::INFINITY, f64::to_radians);
        self.headings().scan(None, move |before, heading| {
            let turn = (heading - before.replace(heading).unwrap_or(heading)).abs();
            Some(turn.min(std::f64::consts::TAU - turn) / rate)
        })
    }
}
