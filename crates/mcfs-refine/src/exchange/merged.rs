//! Two robots' loops merged into one, and the best place to split that again.

use std::ops::Range;

use super::loops::Loops;
use super::network::Network;
use super::range_minimum::RangeMinimum;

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
    runs: Vec<u32>,
    /// The length up to each run, and last the whole.
    along: Vec<f64>,
    /// For each port in `runs`, its place there. The others hold stale places.
    places: Vec<u32>,
    /// For each port in `runs`, the length up to it. The others, and one more at the end, hold NaN.
    along_ports: Vec<f32>,
    transits: [RangeMinimum; 2],
}

impl Merged {
    /// Starts over with these runs, which must be one loop under the switches now thrown.
    pub(super) fn load(&mut self, network: &Network, loops: &Loops, stretches: &[&[u32]]) {
        self.along_ports.resize(network.ports.len() + 1, f32::NAN);
        self.runs.drain(..).for_each(|run| self.along_ports[run as usize] = f32::NAN);
        stretches.iter().for_each(|runs| self.runs.extend_from_slice(runs));
        self.places.resize(network.ports.len(), 0);
        self.along.resize(self.runs.len() + 1, 0.0);
        let mut length = 0.0;
        for ((&run, along), place) in self.runs.iter().zip(&mut self.along).zip(0..) {
            (self.places[run as usize], self.along_ports[run as usize], *along) =
                (place, length as f32, length);
            length += loops.length(run);
        }
        self.along[self.runs.len()] = length;
    }

    #[inline]
    fn place(&self, port: u32) -> Option<usize> {
        Some(self.places[port as usize] as usize)
            .filter(|&place| self.runs.get(place) == Some(&port))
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
        let (made, one, other) =
            (place..self.runs.len()).take(REWIRING_REACH).find_map(|here| {
                let port = Some(self.runs[here]).filter(|&port| loops.thrown_at(port).is_none())?;
                let mut free = network
                    .switches_at(port)
                    .iter()
                    .filter(|&&(_, far)| loops.thrown_at(far).is_none());
                free.find_map(|&(switch, far)| Some((switch, here, self.place(far)?)))
            })?;
        let inner = one.min(other)..one.max(other);
        let leads_out = |here: usize| {
            let port = self.runs[here];
            let switch = loops.thrown_at(port).filter(|&switch| switch != kept)?;
            let there = self.place(network.switches[switch as usize].far_from(port))?;
            (!inner.contains(&there)).then_some((switch, here, there))
        };
        let (undone, here, there) =
            random.choice(inner.clone().filter_map(leads_out).collect::<Vec<_>>())?;
        loops.toggle(network, made);
        loops.toggle(network, undone);
        let runs = self.runs.clone();
        let outer = [&runs[inner.end..], &runs[..inner.start]].concat();
        let (before, after) = outer.split_at((there + runs.len() - inner.end) % runs.len());
        self.load(
            network,
            loops,
            &[&runs[here..inner.end], &runs[inner.start..here], after, before],
        );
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
        width: f64,
    ) -> Option<Parting> {
        for (transit, party) in self.transits.iter_mut().zip(parties) {
            let table = &network.transit[party.robot];
            transit.load(self.runs.iter().map(|&run| table[run as usize]));
        }
        let (count, total) = (self.runs.len(), self.along[self.runs.len()]);
        let overhead =
            |party: usize, transit: f32| parties[party].surcharge + f64::from(transit) * width;
        let least = [0, 1].map(|party| overhead(party, self.transits[party].least(0..count)));
        let room = [0, 1].map(|party| parties[party].most - least[party] + width);
        let energy = |costs: [f64; 2]| {
            parties[0].pressure.energy(costs[0]) + parties[1].pressure.energy(costs[1])
        };
        let mut best: Option<Parting> = None;
        // Nearly every switch would leave one side too long, which a test without branches shows.
        let windows = [0, 1].map(|party| [(total - room[1 - party]) as f32, room[party] as f32]);
        let may_fit = |port: u32| {
            let (fars, has_more) = network.first_fars(port);
            let between = fars.map(|far| {
                (self.along_ports[far as usize] - self.along_ports[port as usize]).abs()
            });
            let fits = |length: f32| {
                windows
                    .iter()
                    .fold(false, |fits, &[low, high]| fits | ((low <= length) & (length <= high)))
            };
            has_more | fits(between[0]) | fits(between[1])
        };
        for (here, &port) in self.runs.iter().enumerate().filter(|&(_, &port)| may_fit(port)) {
            for &(index, far) in network.switches_from(port) {
                let Some(there) = self.place(far) else { continue };
                let (from, to) = (here.min(there), here.max(there));
                let between = self.along[to] - self.along[from];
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
        let outer = [&self.runs[inner.end..], &self.runs[..inner.start]].concat();
        loops.toggle(network, switch);
        loops.assign(robots[inner_party], self.runs[inner.clone()].to_vec(), costs[inner_party]);
        loops.assign(robots[1 - inner_party], outer, costs[1 - inner_party]);
    }
}
