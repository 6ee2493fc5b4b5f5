//! Planning each sortie as if a robot of its own made it.

use geo::Area;
use mcfs_ground::{Fleet, Member, Robot};
use mcfs_path::Path;

use super::Sorties;
use super::quota::{Quota, quotas};
use crate::Error;

/// Sorties whose latest robot is further above the mean than this are planned again.
const ACCEPTED_IMBALANCE: f64 = 1.025;
const MAX_PLANS: usize = 3;
/// At first, paths are taken to be this many times as long as the area needs.
const FIRST_GUESS: f64 = 1.1;
/// Beyond this many sorties, one stand-in is planned for several.
const MAX_STAND_INS: usize = 120;

impl Sorties {
    /// Sorties for `fleet` that finish together, with their trips home and their recharges counted.
    ///
    /// `plan` is asked for the paths of a fleet with one stand-in for each sortie, so that each gets
    /// a territory that reaches toward its dock. If they come out too long, it is asked again with
    /// more, up to twice or until `interrupt` says so. Without ranges, it is just asked for `fleet`.
    ///
    /// # Errors
    /// If `plan` fails the first time, or as [`cut`](Self::cut).
    pub fn plan<E: From<Error>>(
        fleet: &Fleet,
        mut plan: impl FnMut(&Fleet) -> Result<Vec<Path>, E>,
        interrupt: impl Fn() -> bool,
    ) -> Result<Self, E> {
        let (free, robots) = (fleet.free_space(), fleet.members());
        if robots.iter().all(|robot| robot.robot().range().is_none()) {
            return Ok(Self { paths: plan(fleet)?, out_of_range: Vec::new() });
        }
        let mut attempt = |work: &[f64], paces: &[f64]| -> Result<Self, E> {
            let stand_ins = stand_ins(fleet, &quotas(fleet, work), paces);
            if stand_ins.len() == robots.len() && paces.iter().all(|&pace| pace == 1.0) {
                return Ok(Self::cut(fleet, &plan(fleet)?)?);
            }
            let paths = plan(&fleet.stand_ins(&stand_ins).map_err(Error::from)?)?;
            let owners: Vec<_> = stand_ins.iter().map(|(owner, _)| *owner).collect();
            Ok(Self::gather(fleet, &paths, &owners)?)
        };
        let mut work = vec![0.0; free.parts().0.len()];
        for piece in free.ground_to_cover() {
            work[free.part_at(piece.exterior()[0])] +=
                FIRST_GUESS * piece.unsigned_area() / free.tool().pitch();
        }
        let mut paces = vec![1.0; robots.len()];
        let mut best = attempt(&work, &paces)?;
        let mut last = best.clone();
        for round in 1..MAX_PLANS {
            if best.is_settled(fleet, &work) || interrupt() {
                break;
            }
            work = last.work(fleet);
            // What more sorties did not even out lies with how far the robots' docks are from their work.
            for (pace, share) in paces.iter_mut().zip(last.shares(fleet)).filter(|_| round > 1) {
                *pace /= share.clamp(0.3, 3.0).powf(0.7);
            }
            // The sorties in hand are sound, so a failure now costs only the correction.
            let Ok(next) = attempt(&work, &paces) else { break };
            if next.finish() < best.finish() {
                best = next.clone();
            }
            last = next;
        }
        Ok(best)
    }

    /// Whether they finish together, and are no more than were planned for this `work`.
    fn is_settled(&self, fleet: &Fleet, work: &[f64]) -> bool {
        let planned: usize = quotas(fleet, work).iter().map(|quota| quota.sorties).sum();
        let made: usize = self.paths.iter().map(|path| path.sorties().len()).sum();
        (made <= planned || planned > MAX_STAND_INS)
            && self.shares(fleet).iter().all(|&share| share <= ACCEPTED_IMBALANCE)
    }

    /// The length that is driven in each part of the free space.
    fn work(&self, fleet: &Fleet) -> Vec<f64> {
        let mut work = vec![0.0; fleet.free_space().parts().0.len()];
        fleet
            .members()
            .iter()
            .zip(&self.paths)
            .for_each(|(robot, path)| work[robot.part()] += path.length());
        work
    }

    fn finish(&self) -> f64 {
        self.paths.iter().map(Path::time).fold(0.0, f64::max)
    }

    /// Each robot's time over that in which those of its part would finish together.
    fn shares(&self, fleet: &Fleet) -> Vec<f64> {
        let robots = || fleet.members().iter().zip(&self.paths);
        let mut parts = vec![(0.0, 0.0); fleet.free_space().parts().0.len()];
        for (robot, path) in robots() {
            let (work, speed) = &mut parts[robot.part()];
            (*work, *speed) = (*work + path.time() * robot.speed(), *speed + robot.speed());
        }
        let share = |(robot, path): (&Member, &Path)| match parts[robot.part()] {
            (work, speed) if work > 0.0 => path.time() * speed / work,
            _ => 1.0,
        };
        robots().map(share).collect()
    }
}

/// For each sortie, its robot's index, and a robot so slow that it takes all the time for it.
fn stand_ins(fleet: &Fleet, quotas: &[Quota], paces: &[f64]) -> Vec<(usize, Robot)> {
    let total: f64 = quotas.iter().map(|quota| quota.sorties as f64).sum();
    let thinning = (total / MAX_STAND_INS as f64).max(1.0);
    let mut stand_ins = Vec::new();
    for (index, (robot, quota)) in fleet.members().iter().zip(quotas).enumerate() {
        let count = ((quota.sorties as f64 / thinning) as usize).max(1);
        let pace = paces[index] * quota.driving / count as f64;
        let slowed = |stand_in: Robot| {
            let stand_in = stand_in
                .with_speed((pace * robot.speed()).clamp(1e-9, 1e9))
                .with_turn_radius(robot.turn_radius());
            (
                index,
                robot
                    .turn_rate()
                    .into_iter()
                    .fold(stand_in, |own, rate| own.with_turn_rate((pace * rate).clamp(1e-6, 1e9))),
            )
        };
        stand_ins.extend((1..count).map(|_| slowed(Robot::at(robot.start()))));
        stand_ins.push(slowed(robot.starting_at(robot.start())));
    }
    stand_ins
}
