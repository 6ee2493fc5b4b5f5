//! Balancing robots with their trips home and their recharges counted.

use mcfs_ground::{Fleet, Member, Robot};
use mcfs_path::Path;

use super::{Sorties, check_ranges};
use crate::Error;

/// Sorties whose latest robot is further above the mean than this are planned again.
const ACCEPTED_IMBALANCE: f64 = 1.015;
const MAX_CORRECTIONS: usize = 3;
/// A robot's pace is corrected by at most this factor at a time.
const MAX_STEP: f64 = 3.0;

impl Sorties {
    /// The sorties of the paths that `plan` makes for `fleet`, corrected until they finish together.
    ///
    /// Trips home add unevenly to the paths. So `plan` is asked again, up to three times or until
    /// `interrupt` says so, for robots that are as much slower as their sorties made them.
    ///
    /// # Errors
    /// If `plan` fails the first time, or as [`cut`](Self::cut).
    pub fn cut_evenly<E: From<Error>>(
        fleet: &Fleet,
        mut plan: impl FnMut(&Fleet) -> Result<Vec<Path>, E>,
        interrupt: impl Fn() -> bool,
    ) -> Result<Self, E> {
        let paths = plan(fleet)?;
        if check_ranges(&paths).is_ok() {
            return Ok(Self { paths, out_of_range: Vec::new() });
        }
        let mut best = Self::cut(fleet, &paths)?;
        let (mut shares, mut paces) = (best.shares(fleet), vec![1.0; paths.len()]);
        for round in 0..MAX_CORRECTIONS {
            if best.shares(fleet).iter().all(|&share| share <= ACCEPTED_IMBALANCE) || interrupt() {
                break;
            }
            // New tours bring new luck with the cuts, so later corrections count for less.
            for (pace, share) in paces.iter_mut().zip(&shares) {
                *pace /=
                    share.clamp(1.0 / MAX_STEP, MAX_STEP).powf(0.8 / (1.0 + 0.5 * round as f64));
            }
            let robots =
                fleet.members().iter().zip(&paces).map(|(robot, &pace)| paced(robot, pace));
            // The sorties in hand are sound, so a failure now costs only the correction.
            let Ok(Ok(paths)) = Fleet::new(fleet.free_space(), robots).map(|paced| plan(&paced))
            else {
                break;
            };
            let Ok(next) = Self::cut(fleet, &paths) else { break };
            shares = next.shares(fleet);
            if next.finish() < best.finish() {
                best = next;
            }
        }
        Ok(best)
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

fn paced(robot: &Member, pace: f64) -> Robot {
    let paced = robot.starting_at(robot.start()).with_speed(pace * robot.speed());
    robot.turn_rate().into_iter().fold(paced, |paced, rate| paced.with_turn_rate(pace * rate))
}
