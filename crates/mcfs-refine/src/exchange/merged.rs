//! Two robots' loops merged into one, and the best place to split that again.

use std::ops::Range;

use super::loops::Loops;
use super::network::{Link, Network};
use super::range_minimum::RangeMinimum;
use super::runs::Runs;

/// A switch to rewire at is looked for among this many runs.
const REWIRING_REACH: usize = 32;

/// What a robot's length costs the fleet. High powers count little but the longest time.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pressure {
    /// The length that it would drive if all finished together.
    pub(super) fair_length: f64,
    /// The power is 2 to this.
    pub(super) doublings: u32,
}

impl Pressure {
    /// Scaled so that at the fair length, one more unit of length costs 1.
    #[inline]
    pub(super) fn energy(self, length: f64) -> f64 {
        let power = (0..self.doublings).fold(length / self.fair_length, |ratio, _| ratio * ratio);
        self.fair_length * power / f64::from(1_u32 << self.doublings)
    }
}

/// One of the two robots, as a split sees it.
pub(super) struct Party {
    pub(super) robot: usize,
    pub(super) pressure: Pressure,
    /// What it drives beyond its loop and its transit.
    pub(super) surcharge: f64,
    /// Splits that give it more than this are not looked at.
    pub(super) most: f64,
}

/// A way to split the merged loop.
#[derive(Debug, Clone)]
pub(super) struct Parting {
    switch: u32,
    /// The places of the runs between the switch's ports, and which party gets them.
    inner: Range<usize>,
    inner_party: usize,
    pub(super) costs: [f64; 2],
    /// Both parties' energy, and the change in charges.
    pub(super) energy: f64,
}

/// The merged loop. Its buffers are kept from move to move.
#[derive(Debug, Default)]
pub(super) struct Merged {
    runs: Runs,
    /// Whose runs they are.
    robots: [usize; 2],
    length: f64,
    /// For each port in `runs`, its place there and the length up to it. The others' are stale.
    places: Vec<u32>,
    along: Vec<f64>,
    transits: [RangeMinimum; 2],
}

impl Merged {
    /// Starts over with all `runs` of two robots, which must be one loop under the switches now thrown.
    pub(super) fn load(
        &mut self,
        network: &Network,
        loops: &Loops,
        robots: [usize; 2],
        runs: Runs,
    ) {
        self.places.resize(network.ports.len(), 0);
        self.along.resize(network.ports.len(), 0.0);
        let (mut place, mut length) = (0, 0.0);
        for stretch in runs.stretches() {
            let ports = stretch.start as usize..stretch.end as usize;
            let offset = length + loops.extra(network, stretch.start) - network.along[ports.start];
            for (own, along) in
                self.along[ports.clone()].iter_mut().zip(&network.along[ports.clone()])
            {
                *own = along + offset;
            }
            self.places[ports.clone()]
                .iter_mut()
                .zip(place..)
                .for_each(|(own, place)| *own = place);
            self.along[ports.start] = length;
            (place, length) =
                (place + stretch.end - stretch.start, network.along[ports.end] + offset);
        }
        (self.runs, self.robots, self.length) = (runs, robots, length);
    }

    #[inline]
    fn place(&self, loops: &Loops, port: u32) -> Option<usize> {
        self.robots.contains(&loops.owner(port)?).then(|| self.places[port as usize] as usize)
    }

    /// Throws a switch at or soon after `place`, and undoes one that keeps the loop whole.
    ///
    /// The loop covers the same runs, but branches elsewhere, and so can be split in new ways.
    /// Returns the two switches, in the order in which they were toggled.
    pub(super) fn rewire(
        &mut self,
        network: &Network,
        loops: &mut Loops,
        place: usize,
        kept: u32,
        random: &mut fastrand::Rng,
    ) -> Option<[u32; 2]> {
        let count = self.runs.len();
        let is_free = |port: u32| loops.thrown_at(port).is_none();
        let near = self.runs.slice(place..count.min(place + REWIRING_REACH));
        let (made, one, other) = near
            .flat_map(|ports| network.links_at(ports))
            .filter(|link| is_free(link.port) && is_free(link.far))
            .find_map(|link| {
                Some((link.switch, self.place(loops, link.port)?, self.place(loops, link.far)?))
            })?;
        let inner = one.min(other)..one.max(other);
        let leads_out = |Range { start: port, .. }: Range<u32>| {
            let switch = loops.thrown_at(port).filter(|&switch| switch != kept)?;
            let far = network.switches[switch as usize].far_from(port);
            let (here, there) = (self.place(loops, port)?, self.place(loops, far)?);
            (inner.contains(&here) && !inner.contains(&there)).then_some((switch, here, there))
        };
        let (undone, here, there) = random
            .choice(self.runs.slice(inner.clone()).filter_map(leads_out).collect::<Vec<_>>())?;
        loops.toggle(network, made);
        loops.toggle(network, undone);
        let outer = if there < inner.start {
            [there..inner.start, inner.end..count, 0..there]
        } else {
            [there..count, 0..inner.start, inner.end..there]
        };
        let places = [here..inner.end, inner.start..here].into_iter().chain(outer);
        let runs = loops.runs(places.flat_map(|places| self.runs.slice(places)));
        self.load(network, loops, self.robots, runs);
        Some([made, undone])
    }

    /// The split with the least energy, if that is below `most`, among the switches that are allowed.
    pub(super) fn best_parting(
        &mut self,
        network: &Network,
        loops: &Loops,
        parties: &[Party; 2],
        is_allowed: impl Fn(u32) -> bool,
        most: f64,
        pitch: f64,
    ) -> Option<Parting> {
        for (transit, party) in self.transits.iter_mut().zip(parties) {
            transit.load(&network.transit[party.robot], self.runs.stretches());
        }
        let (count, total) = (self.runs.len(), self.length);
        let overhead =
            |party: usize, transit: f32| parties[party].surcharge + f64::from(transit) * pitch;
        let least = [0, 1].map(|party| overhead(party, self.transits[party].least(0..count)));
        let room = [0, 1].map(|party| parties[party].most - least[party] + pitch);
        let energy = |costs: [f64; 2]| {
            parties[0].pressure.energy(costs[0]) + parties[1].pressure.energy(costs[1])
        };
        let mut best: Option<Parting> = None;
        // Nearly every switch would leave one side too long, which one test of its unevenness shows.
        let (even, spare) = ((room[0] - room[1]).abs() / 2.0, (room[0] + room[1] - total) / 2.0);
        let between =
            |link: &Link| (self.along[link.far as usize] - self.along[link.port as usize]).abs();
        let may_fit = |link: &&Link| {
            spare.is_infinite() | (((between(link) - total / 2.0).abs() - even).abs() <= spare)
        };
        for stretch in self.runs.stretches() {
            for link in network.links_from(stretch.clone()).iter().filter(may_fit) {
                let Link { port, switch: index, far } = *link;
                let Some(there) = self.place(loops, far) else { continue };
                let here = self.places[port as usize] as usize;
                let (from, to, between) = (here.min(there), here.max(there), between(link));
                for (inner_party, lengths) in
                    [(0, [between, total - between]), (1, [total - between, between])]
                {
                    if lengths[0] > room[0]
                        || lengths[1] > room[1]
                        || !is_allowed(index)
                        || !loops.can_toggle(index, port, far)
                    {
                        continue;
                    }
                    let switch = &network.switches[index as usize];
                    let sign = if loops.thrown_at(port).is_some() { -1.0 } else { 1.0 };
                    let lengths = lengths.map(|length| length + sign * switch.half_extra);
                    let charge = loops.toggle_charge(network, index);
                    let to_beat = best.as_ref().map_or(most, |best| best.energy) - charge;
                    if energy([lengths[0] + least[0], lengths[1] + least[1]]) >= to_beat {
                        continue;
                    }
                    let costs = [0, 1].map(|party| {
                        let transit = &self.transits[party];
                        let outer = || transit.least(0..from).min(transit.least(to..count));
                        lengths[party]
                            + overhead(
                                party,
                                if party == inner_party {
                                    transit.least(from..to)
                                } else {
                                    outer()
                                },
                            )
                    });
                    if energy(costs) < to_beat {
                        let energy = energy(costs) + charge;
                        best = Some(Parting {
                            switch: index,
                            inner: from..to,
                            inner_party,
                            costs,
                            energy,
                        });
                    }
                }
            }
        }
        best
    }

    /// Carries out `parting` between the parties' robots.
    pub(super) fn part(
        &self,
        network: &Network,
        loops: &mut Loops,
        parting: &Parting,
        robots: [usize; 2],
    ) {
        let Parting { switch, ref inner, inner_party, costs, .. } = *parting;
        loops.toggle(network, switch);
        let outer =
            self.runs.slice(inner.end..self.runs.len()).chain(self.runs.slice(0..inner.start));
        let (inner, outer) = (loops.runs(self.runs.slice(inner.clone())), loops.runs(outer));
        loops.assign(robots[inner_party], inner, costs[inner_party]);
        loops.assign(robots[1 - inner_party], outer, costs[1 - inner_party]);
    }
}
