//! Balancing tours on the paths that they become.

use mcfs_cfs::Tour;
use mcfs_field::Fleet;

use crate::{Error, LoopExchange};

/// Paths whose longest time is further above the mean than this are balanced again.
const ACCEPTED_IMBALANCE: f64 = 1.01;
/// Steering makes a vehicle's time too noisy to correct as finely.
const ACCEPTED_WHEN_STEERED: f64 = 1.025;
const MAX_CORRECTIONS: u64 = 3;

/// What a robot makes of its tour, as far as balancing needs to know.
pub trait Driven {
    /// The time that it takes.
    fn time(&self) -> f64;

    /// The length that it drives with the tool on.
    fn worked_length(&self) -> f64;
}

impl LoopExchange {
    /// The paths that `drive` makes of balanced `tours`, corrected until they finish together.
    ///
    /// Transit, steering and the last gaps add unevenly to the tours. So the paths are measured,
    /// and the tours exchange track and are driven again, up to three times or until `interrupt`
    /// says so. The best paths are returned.
    ///
    /// # Errors
    /// If the first drive fails, or as [`balance`](Self::balance).
    pub fn drive_evenly<P: Driven, E: From<Error>>(
        &self,
        fleet: &Fleet,
        mut tours: Vec<Option<Tour>>,
        mut drive: impl FnMut(&[Option<Tour>]) -> Result<Vec<P>, E>,
        interrupt: impl Fn() -> bool + Sync,
    ) -> Result<Vec<P>, E> {
        let mut best = drive(&tours)?;
        let mut driven = lengths(fleet, &best);
        for round in 1..=MAX_CORRECTIONS {
            if is_balanced(fleet, &best) || interrupt() {
                break;
            }
            let corrected =
                self.correcting(round, driven).balance_until(fleet, &tours, |_| interrupt())?;
            if corrected.iter().zip(&tours).all(is_as_long) {
                break;
            }
            tours = corrected;
            // The paths in hand are sound, so a failure now costs only the correction.
            let Ok(paths) = drive(&tours) else { break };
            driven = lengths(fleet, &paths);
            if is_better(&paths, &best) {
                best = paths;
            } else if fleet.turn_radius() > 0.0 {
                // What is left is the noise of steering, which is also dear to repeat.
                break;
            }
        }
        Ok(best)
    }
}

/// How far each robot could drive in the time of its path.
fn lengths(fleet: &Fleet, paths: &[impl Driven]) -> Vec<f64> {
    paths.iter().zip(fleet.members()).map(|(path, robot)| path.time() * robot.speed()).collect()
}

fn is_balanced(fleet: &Fleet, paths: &[impl Driven]) -> bool {
    let speed: f64 = fleet.members().iter().map(|robot| robot.speed()).sum();
    let accepted =
        if fleet.turn_radius() > 0.0 { ACCEPTED_WHEN_STEERED } else { ACCEPTED_IMBALANCE };
    makespan(paths) * speed <= accepted * lengths(fleet, paths).iter().sum::<f64>()
}

fn is_as_long((new, old): (&Option<Tour>, &Option<Tour>)) -> bool {
    let [new, old] = [new, old].map(|tour| tour.as_ref().map_or(0.0, Tour::length));
    (new - old).abs() <= 0.002 * old
}

/// Whether `new` finishes sooner than `old`, other than by a vehicle leaving out more ground.
fn is_better<P: Driven>(new: &[P], old: &[P]) -> bool {
    let worked = |paths: &[P]| paths.iter().map(P::worked_length).sum::<f64>();
    makespan(new) < makespan(old) && worked(new) >= 0.99 * worked(old)
}

fn makespan(paths: &[impl Driven]) -> f64 {
    paths.iter().map(Driven::time).fold(0.0, f64::max)
}
