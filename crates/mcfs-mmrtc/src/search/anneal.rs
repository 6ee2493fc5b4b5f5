//! The schedule of the search: which changes to keep, and when to stop.

use std::ops::ControlFlow;

use fastrand::Rng;
use web_time::Instant;

use super::moves::Mover;
use super::strain::Strain;
use crate::forest::{Forest, Snapshot};
use crate::network::Network;
use crate::{Budget, Cover};

/// Steps between two looks at the clock and the interrupt: well under a millisecond.
const STEPS_PER_POLL: usize = 50_000;
/// The power that tells two covers of equal makespan apart.
const TIDY_POWER: u32 = 2;
/// Times that differ by less than this share are the same sum in another order.
const ROUNDING: f64 = 1e-12;
/// A robot is overloaded if it needs this many times as long as the one with the least to do.
const OVERLOAD: f64 = 3.0;
/// How often halving a tree may fail in a row before the tree is left alone.
const HALVING_ATTEMPTS: u8 = 6;

/// One cooling, from `heat` down to none.
#[derive(Clone, Copy)]
pub(super) struct Round {
    pub(super) steps: usize,
    pub(super) power: u32,
    /// The share by which a change may lengthen the times that it touches.
    pub(super) heat: f64,
    /// Whether the makespan may rise above the best so far.
    pub(super) may_worsen: bool,
}

/// Why a search ended before its last round.
#[derive(PartialEq)]
pub(super) enum Stop {
    TimeLimit,
    Interrupt,
}

struct Record {
    trees: Snapshot,
    makespan: f64,
    strain: f64,
}

pub(super) struct Annealer<'a> {
    network: &'a Network,
    budget: &'a Budget,
    began: Instant,
    next_poll: usize,
    forest: Forest<'a>,
    mover: Mover<'a>,
    rng: Rng,
    best: Record,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        network: &'a Network,
        forest: Forest<'a>,
        budget: &'a Budget,
        began: Instant,
    ) -> Self {
        let mut rng = Rng::with_seed(budget.seed());
        let mover = Mover::new(network, rng.fork());
        let makespan = forest.makespan();
        let best = Record { trees: forest.snapshot(), makespan, strain: f64::INFINITY };
        Self { network, budget, began, next_poll: 0, forest, mover, rng, best }
    }

    /// Halves overloaded trees for as long as others are nearly idle, as robots are that got
    /// walled in at a shared root. Random changes would take long to find so few, so large moves.
    pub(super) fn employ_idle_robots(&mut self, steps: usize) -> ControlFlow<Stop> {
        let end = self.forest.steps().saturating_add(steps);
        let mut attempts = vec![HALVING_ATTEMPTS; self.network.robots()];
        while self.forest.steps() < end {
            self.poll()?;
            let least_time = self.forest.times().fold(f64::INFINITY, f64::min);
            let slowest = (self.forest.times().enumerate())
                .filter(|&(robot, time)| attempts[robot] > 0 && time > OVERLOAD * least_time)
                .max_by(|a, b| a.1.total_cmp(&b.1));
            let Some((giver, time)) = slowest else { break };
            let strain = Strain { scale: time, power: 4 };
            let helps =
                self.mover.halve(&mut self.forest, giver, strain) && self.is_bearable(strain, 0.0);
            let shrank = helps && self.forest.time(giver) < 0.9 * time;
            attempts[giver] = if shrank { HALVING_ATTEMPTS } else { attempts[giver] - 1 };
            self.settle(helps);
        }
        ControlFlow::Continue(())
    }

    pub(super) fn run(&mut self, round: Round) -> ControlFlow<Stop> {
        if !round.may_worsen {
            self.forest.restore(&self.best.trees);
        }
        let end = self.forest.steps().saturating_add(round.steps);
        while self.forest.steps() < end && self.best.makespan > 0.0 {
            self.poll()?;
            let left = (end - self.forest.steps()) as f64 / round.steps as f64;
            let heat = round.heat * left;
            let strain = Strain { scale: self.best.makespan, power: round.power };
            let keep = self.mover.perturb(&mut self.forest, strain)
                && self.is_bearable(strain, heat)
                && (round.may_worsen || self.forest.makespan() <= self.best.makespan);
            self.settle(keep);
        }
        ControlFlow::Continue(())
    }

    pub(super) fn into_best(mut self) -> Cover {
        self.forest.restore(&self.best.trees);
        self.forest.to_cover()
    }

    /// Compares only the trees that changed, so that one huge tree does not drown out the rest.
    fn is_bearable(&mut self, strain: Strain, heat: f64) -> bool {
        let allowance = 1.0 + heat * self.rng.f64() * self.rng.f64();
        let rise = self.forest.changes().map(|(robot, before)| {
            let speed = self.network.speeds[robot];
            strain.of(self.forest.time(robot), speed) - strain.of(before * allowance, speed)
        });
        rise.sum::<f64>() <= 0.0
    }

    fn settle(&mut self, keep: bool) {
        if keep {
            self.forest.commit();
            self.keep_if_best();
        } else {
            self.forest.undo();
        }
    }

    fn keep_if_best(&mut self) {
        let makespan = self.forest.makespan();
        if makespan > self.best.makespan * (1.0 + ROUNDING) {
            return;
        }
        let tidy = Strain { scale: makespan, power: TIDY_POWER };
        let robots = self.forest.times().zip(&self.network.speeds);
        let strain = robots.map(|(time, &speed)| tidy.of(time, speed)).sum();
        if makespan < self.best.makespan * (1.0 - ROUNDING) || strain < self.best.strain {
            self.best = Record { trees: self.forest.snapshot(), makespan, strain };
        }
    }

    fn poll(&mut self) -> ControlFlow<Stop> {
        if self.forest.steps() >= self.next_poll {
            self.next_poll = self.forest.steps() + STEPS_PER_POLL;
            if self.budget.is_interrupted() {
                return ControlFlow::Break(Stop::Interrupt);
            }
            if self.budget.time_limit().is_some_and(|limit| self.began.elapsed() >= limit) {
                return ControlFlow::Break(Stop::TimeLimit);
            }
        }
        ControlFlow::Continue(())
    }
}
