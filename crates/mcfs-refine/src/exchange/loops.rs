//! Which switches are thrown, and which robot drives each loop that results.

use super::network::Network;

const NONE: u32 = u32::MAX;

/// One robot's loop.
#[derive(Debug, Clone, Default)]
pub(super) struct Loop {
    /// Its runs in driving order, each named by the port at which it begins. None if it is idle.
    pub(super) runs: Vec<u32>,
    /// The length to drive, with transit.
    pub(super) cost: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Loops {
    pub(super) of_robot: Vec<Loop>,
    /// For each port, the switch that is thrown there.
    thrown: Vec<u32>,
    /// For each port, the length of its run with its side of a thrown switch.
    lengths: Vec<f64>,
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
            lengths: network.ports.iter().map(|port| port.run_length).collect(),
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
    pub(super) fn follow(&self, network: &Network, first: u32) -> Vec<u32> {
        let successor = |&run: &u32| {
            let port = network.ports[run as usize].next;
            let next = self
                .thrown_at(port)
                .map_or(port, |switch| network.switches[switch as usize].far_from(port));
            (next != first).then_some(next)
        };
        std::iter::successors(Some(first), successor).collect()
    }

    pub(super) fn assign(&mut self, robot: usize, runs: Vec<u32>, cost: f64) {
        runs.iter().for_each(|&run| self.owners[run as usize] = robot as u32);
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

    #[inline]
    pub(super) fn length(&self, run: u32) -> f64 {
        self.lengths[run as usize]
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
            self.lengths[port] =
                network.ports[port].run_length + if throws { switch.half_extra } else { 0.0 };
        }
    }
}
