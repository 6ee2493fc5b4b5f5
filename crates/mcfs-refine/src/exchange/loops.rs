//! Which switches are thrown, and which robot drives each loop that results.

use std::ops::Range;

use super::network::Network;
use super::runs::Runs;

const NONE: u32 = u32::MAX;

/// One robot's loop.
#[derive(Debug, Clone, Default)]
pub(super) struct Loop {
    /// In driving order, with a new stretch at each thrown switch. None if it is idle.
    pub(super) runs: Runs,
    /// The length to drive, with transit.
    pub(super) cost: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Loops {
    pub(super) of_robot: Vec<Loop>,
    /// For each port, the switch that is thrown there.
    thrown: Vec<u32>,
    /// For each port, the robot that drives its run.
    owners: Vec<u32>,
    /// The charges of all thrown switches.
    pub(super) charge: f64,
}

impl Loops {
    /// No robot has a loop yet, and the first `thrown` switches are thrown.
    pub(super) fn new(network: &Network, thrown: usize) -> Option<Self> {
        let mut loops = Self {
            of_robot: vec![Loop::default(); network.transit.len()],
            thrown: vec![NONE; network.ports.len()],
            owners: vec![NONE; network.ports.len()],
            charge: 0.0,
        };
        for switch in 0..thrown as u32 {
            let [one, other] = network.switches[switch as usize].ports;
            loops.can_toggle(switch, one, other).then(|| loops.toggle(network, switch))?;
        }
        Some(loops)
    }

    /// The runs of the loop through `first`.
    pub(super) fn follow(&self, network: &Network, first: u32) -> Runs {
        let successor = |&run: &u32| {
            let port = network.ports[run as usize].next;
            let next = self
                .thrown_at(port)
                .map_or(port, |switch| network.switches[switch as usize].far_from(port));
            (next != first).then_some(next)
        };
        self.runs(std::iter::successors(Some(first), successor).map(|run| run..run + 1))
    }

    /// The runs of `stretches`, with a new stretch wherever a switch is thrown.
    pub(super) fn runs(&self, stretches: impl IntoIterator<Item = Range<u32>>) -> Runs {
        Runs::new(stretches, |port| self.thrown[port as usize] != NONE)
    }

    pub(super) fn assign(&mut self, robot: usize, runs: Runs, cost: f64) {
        for stretch in runs.stretches() {
            self.owners[stretch.start as usize..stretch.end as usize].fill(robot as u32);
        }
        self.of_robot[robot] = Loop { runs, cost };
    }

    #[inline]
    pub(super) fn owner(&self, port: u32) -> Option<usize> {
        Some(self.owners[port as usize]).filter(|&owner| owner != NONE).map(|owner| owner as usize)
    }

    #[inline]
    pub(super) fn thrown_at(&self, port: u32) -> Option<u32> {
        Some(self.thrown[port as usize]).filter(|&switch| switch != NONE)
    }

    /// What a thrown switch adds to the length of `run`.
    #[inline]
    pub(super) fn extra(&self, network: &Network, run: u32) -> f64 {
        self.thrown_at(run).map_or(0.0, |switch| network.switches[switch as usize].half_extra)
    }

    pub(super) fn length(&self, network: &Network, runs: &Runs) -> f64 {
        let length = |stretch: &Range<u32>| {
            network.along[stretch.end as usize] - network.along[stretch.start as usize]
                + self.extra(network, stretch.start)
        };
        runs.stretches().iter().map(length).sum()
    }

    /// Whether `switch`, between these ports, is thrown or both its ports are free.
    #[inline]
    pub(super) fn can_toggle(&self, switch: u32, one: u32, other: u32) -> bool {
        let at_one = self.thrown[one as usize];
        at_one == switch || (at_one == NONE && self.thrown[other as usize] == NONE)
    }

    /// How toggling a switch would change the charges.
    #[inline]
    pub(super) fn toggle_charge(&self, network: &Network, index: u32) -> f64 {
        let switch = &network.switches[index as usize];
        let touching =
            switch.ports.iter().flat_map(|&port| network.ports[port as usize].touching).flatten();
        let steps = touching
            .filter(|&port| self.thrown_at(port).is_some_and(|other| other != index))
            .count();
        let charge = switch.charge - steps as f64 * switch.staircase_saving;
        if self.thrown_at(switch.ports[0]).is_some() { -charge } else { charge }
    }

    pub(super) fn toggle(&mut self, network: &Network, index: u32) {
        self.charge += self.toggle_charge(network, index);
        let switch = &network.switches[index as usize];
        let throws = self.thrown[switch.ports[0] as usize] == NONE;
        for port in switch.ports.map(|port| port as usize) {
            self.thrown[port] = if throws { index } else { NONE };
        }
    }
}
