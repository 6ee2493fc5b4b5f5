//! Which searches are run among the robots of one part, and from which starts.

use rayon::prelude::*;

use super::anneal::Annealer;
use super::giant_tour::{is_worthwhile, split_giant_tour, split_giant_tour_with_transit};
use super::loops::Loops;
use super::setting::Setting;

/// Each search makes this many moves for every robot, and a fixed number more for small fleets.
const MOVES_PER_ROBOT: usize = 200;
const BASE_MOVES: usize = 2500;
/// Searches from different seeds, of which the best is kept. Fixed, so that threads do not matter.
const SEARCHES: u64 = 2;
/// The moves of the greedy search that comes first, as a share of the annealing's.
const GREEDY_SHARE: f64 = 0.12;
/// Annealing follows only if it could gain more than this share of the makespan.
const ACCEPTED_SLACK: f64 = 0.005;
/// It gets all its moves if it could gain this share, and fewer in proportion below that.
const FULL_SLACK: f64 = 0.03;
/// Surplus may not cross a fleet larger than this in one round of searches.
const SMALL_FLEET: usize = 16;
/// It then gets up to this many more, until it is this well balanced.
const FURTHER_ROUNDS: u64 = 5;
const ACCEPTED_IMBALANCE: f64 = 1.012;
const FURTHER_HEAT: f64 = 0.5;

pub(super) struct Search<'a> {
    pub(super) setting: &'a Setting<'a>,
    pub(super) robots: &'a [usize],
    pub(super) seed: u64,
    pub(super) effort: f64,
    /// It is told the share done, and answers whether to stop.
    pub(super) interrupt: &'a (dyn Fn(f64) -> bool + Sync),
}

impl<'a> Search<'a> {
    /// Only moves what it must.
    pub(super) fn correct(&self, loops: &Loops) -> Loops {
        self.run_in_parallel(self.annealer(loops.clone(), 0), 0, |loops, _, seed| {
            self.greedy(loops.clone(), seed)
        })
        .loops
    }

    pub(super) fn balance(&self, loops: &Loops) -> Loops {
        let Self { setting, robots, interrupt, .. } = *self;
        let mut best =
            self.run_in_parallel(self.annealer(loops.clone(), 0), 0, |loops, index, seed| {
                let is_fresh = index > 0 && is_worthwhile(setting, robots, loops);
                let fresh = is_fresh.then(|| split_giant_tour(setting, robots, loops)).flatten();
                self.annealed(self.greedy(fresh.unwrap_or_else(|| loops.clone()), seed))
            });
        for round in 1..=FURTHER_ROUNDS {
            if robots.len() <= SMALL_FLEET
                || best.imbalance() <= ACCEPTED_IMBALANCE
                || interrupt(1.0)
            {
                break;
            }
            best = self.run_in_parallel(best, round, |best, index, seed| {
                // Now and then one starts over, as the best may be a local minimum.
                let is_fresh = index > 0 && round % 2 == 1;
                let fresh = is_fresh
                    .then(|| split_giant_tour_with_transit(setting, robots, loops))
                    .flatten();
                let mut annealer = self.annealer(fresh.unwrap_or_else(|| best.clone()), seed);
                let sweeps = self.sweeps() as usize;
                annealer.perturb(sweeps / 2, FURTHER_HEAT, &|| interrupt(1.0));
                annealer.run(sweeps, FURTHER_HEAT, &|_| interrupt(1.0));
                annealer
            });
        }
        best.loops
    }

    /// The best of a round of searches, each from the `given` loops, its index and its seed.
    fn run_in_parallel(
        &self,
        given: Annealer<'a>,
        round: u64,
        search: impl Fn(&Loops, u64, u64) -> Annealer<'a> + Sync,
    ) -> Annealer<'a> {
        let first_seed = self.seed.wrapping_mul(SEARCHES).wrapping_add(round << 32);
        let results: Vec<_> = (0..SEARCHES)
            .into_par_iter()
            .map(|index| search(&given.loops, index, first_seed.wrapping_add(index)))
            .collect();
        let no_later = results.into_iter().filter(|result| result.makespan() <= given.makespan());
        no_later.min_by(|a, b| a.rating().total_cmp(&b.rating())).unwrap_or(given)
    }

    fn greedy(&self, loops: Loops, seed: u64) -> Annealer<'a> {
        let mut annealer = self.annealer(loops, seed);
        let sweeps = (GREEDY_SHARE * self.sweeps()).ceil() as usize;
        annealer.run(sweeps, 0.0, &|done| (self.interrupt)(GREEDY_SHARE * done));
        annealer
    }

    fn annealed(&self, mut annealer: Annealer<'a>) -> Annealer<'a> {
        let slack = annealer.slack();
        if slack > ACCEPTED_SLACK {
            let sweeps = self.sweeps() * (slack / FULL_SLACK).min(1.0);
            annealer.run(sweeps as usize, 1.0, &|done| {
                (self.interrupt)(GREEDY_SHARE + (1.0 - GREEDY_SHARE) * done)
            });
        }
        annealer
    }

    fn annealer(&self, loops: Loops, seed: u64) -> Annealer<'a> {
        Annealer::new(self.setting, self.robots, loops, seed)
    }

    fn sweeps(&self) -> f64 {
        (MOVES_PER_ROBOT + BASE_MOVES / self.robots.len()) as f64 * self.effort
    }
}
