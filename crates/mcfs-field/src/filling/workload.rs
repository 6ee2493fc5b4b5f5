//! Giving each detour to the robot that can best afford it.

use mcfs_geometry::length;
use ordered_float::OrderedFloat;

use super::choice::Choice;
use super::ridges::Ridges;
use super::turnoff::Turnoff;

/// A detour's length counts by this power of its robot's share of the fair time.
const PRESSURE: i32 = 12;

/// How a robot drives, and how much it has to do already.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Workload {
    pub(super) turn_radius: f64,
    speed: f64,
    time: f64,
}

impl Workload {
    /// A robot with this turning radius and speed, whose tracks take it this `time`.
    pub fn new(turn_radius: f64, speed: f64, time: f64) -> Self {
        Self { turn_radius, speed, time }
    }
}

/// The robots, and whose each track is.
pub(super) struct Owners {
    pub(super) robots: Vec<Workload>,
    pub(super) of_track: Vec<usize>,
}

impl Owners {
    pub(super) fn radii(&self) -> Vec<f64> {
        self.of_track.iter().map(|&robot| self.robots[robot].turn_radius).collect()
    }

    /// Lets each detour that passes the tracks of several robots leave from one that has time for it.
    pub(super) fn share(
        &mut self,
        choice: &mut Choice,
        ridges: &Ridges,
        turnoffs: &[Option<Turnoff>],
    ) {
        let mut walks: Vec<_> = choice.entries.iter().map(|&entry| choice.subtree(entry)).collect();
        walks.sort_by_key(|stops| std::cmp::Reverse(stops.len()));
        let speed: f64 = self.robots.iter().map(|robot| robot.speed).sum();
        let mut work: f64 = self.robots.iter().map(|robot| robot.time * robot.speed).sum();
        choice.entries.clear();
        for stops in walks {
            let detour =
                2.0 * length(&stops.iter().map(|&stop| ridges.stops[stop].at).collect::<Vec<_>>());
            work += detour;
            let cost = |turnoff: &Turnoff| {
                let robot = &self.robots[self.of_track[turnoff.track]];
                let share =
                    (robot.time + 0.5 * (detour + turnoff.cost) / robot.speed) * speed / work;
                OrderedFloat((detour + turnoff.cost) * share.clamp(0.5, 2.0).powi(PRESSURE))
            };
            let options = stops.iter().filter_map(|&stop| Some((stop, turnoffs[stop].as_ref()?)));
            if let Some((entry, turnoff)) = options.min_by_key(|(_, turnoff)| cost(turnoff)) {
                let robot = &mut self.robots[self.of_track[turnoff.track]];
                robot.time += (detour + turnoff.cost) / robot.speed;
                work += turnoff.cost;
                choice.entries.push(entry);
            }
        }
    }
}
