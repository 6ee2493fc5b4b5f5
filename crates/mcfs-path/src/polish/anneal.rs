//! Annealing the strands of one tile.

use fastrand::Rng;
use geo_types::{Coord, Line, Rect};
use mcfs_geometry::{Vector, distance, foot};

use super::chain::{Chain, Corner, Driver, is_spaced, reverse};
use super::judge::Judge;
use super::neighbours::Neighbours;
use super::reshape::{Move, step};
use super::strands::{CONTEXT, Strands};

/// Changes that cost more than this many widths are not worth judging.
const MAX_COST: f64 = 5.0;

/// One piece of a robot's path, whose first corner stays.
#[derive(Debug, Clone)]
pub(super) struct Strand {
    pub(super) corners: Vec<Corner>,
    pub(super) driver: Driver,
    /// Whether its last corner is an end that may lie anywhere.
    pub(super) is_loose: bool,
}

/// How hard one round searches.
#[derive(Debug, Clone, Copy)]
pub(super) struct Heat {
    /// The moves for each corner.
    pub(super) sweeps: f64,
    /// At the beginning and at the end, in widths.
    pub(super) temperatures: [f64; 2],
    pub(super) reconnects: bool,
    pub(super) reverses: bool,
}

pub(super) struct Annealer<'a> {
    judge: Judge<'a>,
    strands: Strands,
    given: &'a mut [Strand],
    neighbours: Neighbours,
    random: Rng,
    temperature: f64,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        mut judge: Judge<'a>,
        bounds: Rect,
        given: &'a mut [Strand],
        seed: u64,
    ) -> Self {
        let (mut strands, mut neighbours) = (Strands::default(), Neighbours::new(bounds));
        for strand in given.iter() {
            judge.draw(strand.driver, &strand.corners);
            strands.push(&strand.corners);
        }
        strands.live().iter().for_each(|&id| neighbours.stamp(&strands, id));
        Self { judge, strands, given, neighbours, random: Rng::with_seed(seed), temperature: 0.0 }
    }

    /// Leaves the result in the strands that were given. It stops early once `interrupt` says so.
    /// Returns the price at which the tile kept to its share of the slack, and the area that it lost.
    pub(super) fn run(mut self, heat: Heat, interrupt: &dyn Fn() -> bool) -> (f64, f64) {
        const BATCH: usize = 256;

        let (mut done, [first, last]) = (0.0, heat.temperatures);
        let fixed =
            self.strands.live().iter().filter(|&&id| self.strands.corner(id).is_fixed).count();
        for batch in 1.. {
            let free = self.strands.live().len().saturating_sub(fixed) + 1;
            if done >= 1.0 || (batch % 64 == 0 && interrupt()) {
                break;
            }
            self.temperature = first + (last - first) * done;
            self.judge.steer(done);
            let moves = BATCH.min(4 * free);
            (0..moves).for_each(|_| self.attempt(heat));
            done += moves as f64 / (heat.sweeps * free as f64);
        }
        for (index, strand) in self.given.iter_mut().enumerate() {
            strand.corners = self.strands.corners(index);
        }
        (self.judge.steer(1.0), self.judge.lost)
    }

    fn attempt(&mut self, heat: Heat) {
        let id = self.strands.live()[self.random.usize(..self.strands.live().len())];
        if self.strands.next(id).is_none() {
            self.move_end(id);
        } else if heat.reconnects && self.random.u8(..4) == 0 {
            self.reconnect(id);
        } else {
            let change = Move::random(&mut self.random);
            if heat.reverses || !matches!(change, Move::Reverse(_)) {
                self.reshape(id, change);
            }
        }
    }

    /// Tries a [`Move`] on the corners after `first`.
    fn reshape(&mut self, first: u32, change: Move) -> Option<()> {
        let driver = self.driver(first);
        let mut old = self.strands.head(first);
        let (from, count) = (old.len() - 1, change.span() + 2);
        old.extend(
            self.strands
                .onward(first)
                .skip(1)
                .take(count - 1 + CONTEXT)
                .map(|id| self.strands.corner(id)),
        );
        let window = old.get(from..from + count)?;
        if window[1..count - 1].iter().any(|corner| corner.is_fixed) {
            return None;
        }
        let changed =
            change.apply(window, &mut self.random).filter(|changed| is_spaced(changed))?;
        let mut new: Chain = old[..from].iter().chain(&changed).copied().collect();
        new.try_extend_from_slice(&old[from + count..]).ok()?;
        // Without arcs, the context is driven as it was.
        let (drawn_old, drawn_new) =
            if driver.radius > 0.0 { (&old[..], &new[..]) } else { (window, &changed[..]) };
        let budget = self.budget(driver, &[&old], &[&new])?;
        self.judge.admits(driver, &[drawn_old], &[drawn_new], budget).then(|| {
            (2..count).for_each(|_| self.strands.remove_after(first));
            self.continue_with(first, &changed[..changed.len() - 1]);
        })
    }

    /// Tries to move, add or drop the last corner of a path that may end anywhere.
    fn move_end(&mut self, last: u32) -> Option<()> {
        let before = self
            .strands
            .previous(last)
            .filter(|_| self.given[self.strands.strand(last)].is_loose)?;
        let (driver, end) = (self.driver(last), self.strands.corner(last));
        let mut new = self.strands.head(before);
        let (old, from): (Chain, _) = (new.iter().copied().chain([end]).collect(), new.len() - 1);
        let heading = (end.at - new[from].at).unit();
        match self.random.u8(..3) {
            0 if from > 0 => {}
            1 => new.push(end.moved_to(end.at + step(&mut self.random))),
            _ => new.push(end.moved_to(end.at + heading * 2.0 * step(&mut self.random).x)),
        }
        let budget = self.budget(driver, &[&old], &[&new]).filter(|_| is_spaced(&new[from..]))?;
        self.judge.admits(driver, &[&old], &[&new], budget).then(|| {
            self.strands.remove_after(before);
            self.continue_with(before, &new[from..]);
        })
    }

    /// Tries to cut two segments that lie near each other, and drive what is between them backward.
    fn reconnect(&mut self, one: u32) -> Option<()> {
        let own = self.segment(one)?;
        let reach = (1.5 * self.random.f64() / own.delta().norm()).min(1.0);
        let here = own.start + own.delta() * if self.random.bool() { reach } else { 1.0 - reach };
        let probe = here + Coord { x: self.random.f64() - 0.5, y: self.random.f64() - 0.5 } * 3.5;
        let other = self.neighbours.at(probe).filter(|&other| self.strands.is_live(other))?;
        let there = foot(self.segment(other)?, probe);
        if self.strands.strand(one) != self.strands.strand(other) || distance(here, there) > 3.0 {
            return None;
        }
        let mut cuts = [(one, here), (other, there)];
        if self.strands.precedes(other, one) {
            cuts.reverse();
        }
        let [(early, _), (late, _)] = cuts;
        if self.strands.onward(early).take(2 * CONTEXT).any(|id| id == late) {
            return None;
        }
        let (driver, [a, b]) = (self.driver(one), cuts.map(|(id, at)| self.cut(id, at)));
        let (a, b) = (a?, b?);
        let is_on = self.strands.corner(early).is_on || self.strands.corner(late).is_on;
        let (heads, tails) = (
            joined(&a.head, &reversed(&b.head), is_on)?,
            joined(&reversed(&a.tail), &b.tail, is_on)?,
        );
        let (old, new) = ([&a.whole[..], &b.whole[..]], [&heads[..], &tails[..]]);
        let budget = self.budget(driver, &old, &new)?;
        self.judge.admits(driver, &old, &new, budget).then(|| {
            let [early, late] = [(early, a), (late, b)].map(|(id, cut)| {
                let last = cut.stubs[0].map_or(id, |stub| self.strands.insert_after(id, stub));
                cut.stubs[1].map(|stub| self.strands.insert_after(last, stub));
                last
            });
            let after = self.strands.next(late).and_then(|id| self.strands.next(id));
            self.strands.reverse(early, late, is_on);
            for id in self.strands.onward(early).take_while(|&id| Some(id) != after) {
                self.neighbours.stamp(&self.strands, id);
            }
        })
    }

    /// The segment after `id` with about a width taken out round `at`, or all of it if it is short.
    fn cut(&mut self, id: u32, at: Coord) -> Option<Cut> {
        let (mut head, mut tail) =
            (self.strands.head(id), self.strands.tail(self.strands.next(id)?));
        let whole = head.iter().chain(&tail).copied().collect();
        let (from, half) = (self.strands.corner(id), 0.1 + 0.7 * self.random.f64());
        let stubs = [from.at, tail[0].at].map(|end| {
            (distance(at, end) > half + 0.5).then(|| from.moved_to(at + (end - at).unit() * half))
        });
        head.extend(stubs[0]);
        stubs[1].into_iter().for_each(|stub| tail.insert(0, stub));
        Some(Cut { whole, head, tail, stubs })
    }

    /// What a change may cost in uncovered ground, by Metropolis's rule. `None` if it has no chance.
    fn budget(&mut self, driver: Driver, old: &[&[Corner]], new: &[&[Corner]]) -> Option<f64> {
        let mut budget = -self.temperature * (1.0 - self.random.f64()).ln();
        for chain in new {
            let (cost, is_drivable) = driver.cost(chain);
            budget -= is_drivable.then_some(cost)?;
        }
        budget += old.iter().map(|chain| driver.cost(chain).0).sum::<f64>();
        (budget > -MAX_COST).then_some(budget)
    }

    /// Sets corner `id` to the first of `corners`, and puts the others after it.
    fn continue_with(&mut self, id: u32, corners: &[Corner]) {
        self.strands.set(id, corners[0]);
        corners[1..].iter().fold(id, |last, &corner| self.strands.insert_after(last, corner));
        for id in self.strands.onward(id).take(corners.len()) {
            self.neighbours.stamp(&self.strands, id);
        }
    }

    fn segment(&self, id: u32) -> Option<Line> {
        Some(Line::new(self.strands.corner(id).at, self.strands.corner(self.strands.next(id)?).at))
    }

    fn driver(&self, id: u32) -> Driver {
        self.given[self.strands.strand(id)].driver
    }
}

/// A segment with its context, and what is left on each side once it is cut.
struct Cut {
    whole: Chain,
    head: Chain,
    tail: Chain,
    /// The new corners at which the head ends and the tail begins.
    stubs: [Option<Corner>; 2],
}

fn reversed(chain: &Chain) -> Chain {
    let mut chain = chain.clone();
    reverse(&mut chain);
    chain
}

fn joined(head: &Chain, tail: &Chain, is_on: bool) -> Option<Chain> {
    let mut chain: Chain = head.iter().chain(tail).copied().collect();
    chain[head.len() - 1].is_on = is_on;
    is_spaced(&chain[head.len() - 1..=head.len()]).then_some(chain)
}
