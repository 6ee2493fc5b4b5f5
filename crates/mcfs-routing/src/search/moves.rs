//! Random changes to routes. Each brings two near ends together, by exchanging two runs of stops.
//!
//! One run may be empty (Or-opt), both may reach the ends of their routes (2-opt*), and a run may
//! be turned where it lies (2-opt).

use std::ops::Range;

use arrayvec::ArrayVec;
use fastrand::Rng;

use super::routes::{Route, Slice, Splicer};
use super::tasks::{FLIPPED, Orientation, REVERSED};
use crate::piece::Port;

/// A run that is flipped is priced stop by stop, so it has at most this many.
const MAX_FLIPPED: usize = 100;

/// One or two routes, each with the slices that it is to be made of.
pub(super) type Move = ArrayVec<(usize, ArrayVec<Slice, 5>), 2>;

/// A place between two stops, from which a run leads on forward or backward.
#[derive(Debug, Clone, Copy)]
struct Gap {
    route: usize,
    place: usize,
    is_forward: bool,
}

pub(super) struct Proposer<'a> {
    pub(super) splicer: Splicer<'a>,
    /// The route and the place of each task.
    pub(super) places: &'a [(usize, usize)],
    pub(super) neighbours: &'a [Vec<(Port, usize)>],
}

impl Proposer<'_> {
    pub(super) fn propose(&self, random: &mut Rng) -> Option<Move> {
        let (gap, (port, task)) = self.meeting(random)?;
        // The run that begins at `port` goes into the gap, turned so that `port` comes first.
        let (route, place) = self.places[task];
        let stop = &self.splicer.routes[route].stops[place];
        let flips = if random.u8(..) < 50 { [FLIPPED, 0] } else { [0, FLIPPED] };
        let side =
            |flip| Some((flip, self.splicer.ends(stop, flip).iter().position(|&end| end == port)?));
        let (flip, side) = flips.into_iter().find_map(side)?;
        let source = Gap { route, place: place + side, is_forward: side == 0 };
        let change = flip | if source.is_forward == gap.is_forward { 0 } else { REVERSED };

        let is_tail = random.u8(..) < 50;
        let mut moved = self.run(source, is_tail, random);
        let mut displaced = if is_tail || random.bool() {
            self.run(gap, is_tail, random)
        } else {
            gap.place..gap.place
        };
        if route == gap.route {
            if (moved.start..=moved.end).contains(&gap.place) {
                moved = source.place.min(gap.place)..source.place.max(gap.place);
                displaced = gap.place..gap.place;
            } else if moved.start < displaced.end && displaced.start < moved.end {
                displaced = gap.place..gap.place;
            }
        }
        let back: Orientation =
            if random.u8(..) < 150 { change & REVERSED } else { random.usize(..4) };
        let (moved, displaced) = (
            Slice { route, stops: moved, change },
            Slice { route: gap.route, stops: displaced, change: back },
        );
        let is_slow =
            |slice: &Slice| slice.change & FLIPPED != 0 && slice.stops.len() > MAX_FLIPPED;
        (!(moved.stops.is_empty() || is_slow(&moved) || is_slow(&displaced)))
            .then(|| self.exchange(moved, displaced))
    }

    /// A gap, and the end of a task that might follow there.
    fn meeting(&self, random: &mut Rng) -> Option<(Gap, (Port, usize))> {
        let Splicer { tasks, routes, .. } = self.splicer;
        let any_end = |random: &mut Rng| {
            let task = random.usize(..tasks.len());
            (tasks[task].ends[random.usize(..4)][0], task)
        };
        let is_forward = random.bool();
        if random.u8(..) < 20 {
            let route = random.usize(..routes.len());
            let place = if is_forward { 0 } else { routes[route].stops.len() };
            return Some((Gap { route, place, is_forward }, any_end(random)));
        }
        let (route, mut place) = self.places[random.usize(..tasks.len())];
        let stops = &routes[route].stops;
        // Most is to be gained where the regular order is broken already.
        if random.bool() {
            let gap = Gap { route, place: place + usize::from(!is_forward), is_forward };
            let run = regular_run(&routes[route], gap);
            place = if is_forward { run.end - 1 } else { run.start };
        }
        let near = &self.neighbours[self.splicer.ends(&stops[place], 0)[usize::from(is_forward)]];
        let end = match near.len() {
            count if count == 0 || random.u8(..) < 15 => any_end(random),
            count => near[random.usize(..count).min(random.usize(..count + count / 2))],
        };
        Some((Gap { route, place: place + usize::from(is_forward), is_forward }, end))
    }

    fn run(&self, gap: Gap, is_tail: bool, random: &mut Rng) -> Range<usize> {
        let route = &self.splicer.routes[gap.route];
        let room = if gap.is_forward { route.stops.len() - gap.place } else { gap.place };
        let count = match random.u8(..8) {
            _ if is_tail || room == 0 => room,
            0 | 1 => 1,
            2 => 2,
            3 | 4 => return regular_run(route, gap),
            5 | 6 => random.usize(1..=8),
            _ => random.usize(1..=room),
        };
        run_of(gap, count.min(room))
    }

    /// The move that puts each of two slices that do not overlap in the other's place.
    fn exchange(&self, one: Slice, other: Slice) -> Move {
        let kept = |route: usize, stops: Range<usize>| Slice { route, stops, change: 0 };
        let rest = |slice: &Slice| {
            kept(slice.route, slice.stops.end..self.splicer.routes[slice.route].stops.len())
        };
        if one.route == other.route {
            let is_in_order =
                (one.stops.start, one.stops.end) <= (other.stops.start, other.stops.end);
            let (first, second) = if is_in_order { (one, other) } else { (other, one) };
            let (route, last) = (first.route, rest(&second));
            let between = kept(route, first.stops.end..second.stops.start);
            let slices = [kept(route, 0..first.stops.start), second, between, first, last];
            return [(route, slices.into())].into_iter().collect();
        }
        let replaced = |old: &Slice, new: &Slice| {
            (
                old.route,
                [kept(old.route, 0..old.stops.start), new.clone(), rest(old)].into_iter().collect(),
            )
        };
        [replaced(&one, &other), replaced(&other, &one)].into()
    }
}

fn run_of(gap: Gap, count: usize) -> Range<usize> {
    if gap.is_forward { gap.place..gap.place + count } else { gap.place - count..gap.place }
}

/// The stops from a gap up to the next link that is irregular. There must be at least one.
fn regular_run(route: &Route, gap: Gap) -> Range<usize> {
    let is_regular = |stop: &&super::routes::Stop| stop.is_regular;
    let further = match gap.is_forward {
        true => {
            route.stops[gap.place + 1..].iter().take(MAX_FLIPPED).take_while(is_regular).count()
        }
        false => {
            route.stops[..gap.place].iter().rev().take(MAX_FLIPPED).take_while(is_regular).count()
        }
    };
    run_of(gap, further + 1)
}
