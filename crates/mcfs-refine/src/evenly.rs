//! A deprecated way to balance tours on the paths that they become.
#![allow(deprecated, reason = "these items refer to each other")]

use mcfs_cfs::Tour;
use mcfs_field::Fleet;
use mcfs_ground::__private::{Outcome, best_of, default_control};

use crate::{Error, LoopExchange};

/// What a robot makes of its tour, as far as balancing needs to know.
#[deprecated(note = "only `drive_evenly` needs it")]
pub trait Driven {
    /// The time that it takes.
    fn time(&self) -> f64;

    /// The length that it drives with the tool on.
    fn worked_length(&self) -> f64;
}

impl LoopExchange {
    /// The paths that `drive` makes of balanced `tours`, corrected by their times unless
    /// `interrupt` says so. The better paths are returned.
    ///
    /// # Errors
    /// If the first drive fails, or as [`balance`](Self::balance).
    #[deprecated(note = "`mcfs_sharing::Sharing` balances paths, with their sorties and edge laps")]
    #[allow(clippy::needless_pass_by_value, reason = "the signature is released")]
    pub fn drive_evenly<P: Driven, E: From<Error>>(
        &self,
        fleet: &Fleet,
        tours: Vec<Option<Tour>>,
        mut drive: impl FnMut(&[Option<Tour>]) -> Result<Vec<P>, E>,
        interrupt: impl Fn() -> bool + Sync,
    ) -> Result<Vec<P>, E> {
        let (first, control) = (drive(&tours)?, default_control(fleet.free_space()));
        if interrupt() {
            return Ok(first);
        }
        let loads = fleet.loads(first.iter().map(P::time));
        let corrected = drive(&self.correct_with(fleet, &tours, &loads, &control)?);
        let worked = |paths: &[P]| paths.iter().map(P::worked_length).sum::<f64>();
        let least = 0.99 * worked(&first);
        best_of(Ok(first), [corrected], |paths| Outcome {
            shortfall: if worked(paths) < least { 1.0 } else { 0.0 },
            tight_turns: 0,
            finish: paths.iter().map(P::time).fold(0.0, f64::max),
        })
    }
}
