//! Simulated annealing of the robots' loops.
//!
//! It minimises `Σ fair · (cost / fair)^p / p + Σ switch charges`, where `cost` is a robot's length
//! with transit, `fair` its length if all finished together, and `p` rises from 4 to 64. A move merges
//! two neighbours' loops at a switch and splits them at the best other, in time linear in their switches.

use std::ops::Range;

use mcfs_ground::__private::fair_time;
use ordered_float::OrderedFloat;

use super::loops::Loops;
use super::merged::{Merged, Party, Pressure};
use super::network::Link;
use super::runs::Runs;
use super::setting::Setting;

/// The temperature at the start of a full search, in charges of an average switch.
const FIRST_TEMPERATURE: f64 = 0.7;
/// The pressure rises from the 4th power, which lets surplus flow along chains, to the 64th.
const DOUBLINGS: std::ops::RangeInclusive<u32> = 2..=6;
/// How far above the slower of the two a robot may come out of a move, as a share of its time.
const OVERSHOOT: f64 = 0.03;

/// After this share of the sweeps, the temperature is 0 and no robot has a target bias.
const SETTLING: f64 = 0.9;

/// A robot aims below the fair time by `gain` times its surplus, smoothed at `rate` per sweep.
struct TargetBias {
    gain: f64,
    rate: f64,
}

const USUAL_BIAS: TargetBias = TargetBias { gain: 4.0, rate: 0.05 };
const STRONG_BIAS: TargetBias = TargetBias { gain: 22.0, rate: 0.1 };

/// The search among the robots of one part of the free space.
pub(super) struct Annealer<'a> {
    setting: &'a Setting<'a>,
    robots: &'a [usize],
    pub(super) loops: Loops,
    merged: Merged,
    random: fastrand::Rng,
    /// When all would finish if the work were shared evenly.
    fair_time: f64,
    /// For each robot, the share by which it aims below the fair time, having long been above it.
    biases: Vec<f64>,
    doublings: u32,
    temperature: f64,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(
        setting: &'a Setting<'a>,
        robots: &'a [usize],
        loops: Loops,
        seed: u64,
    ) -> Self {
        let (merged, random) = (Merged::default(), fastrand::Rng::with_seed(seed));
        Self {
            setting,
            robots,
            loops,
            merged,
            random,
            fair_time: 0.0,
            biases: vec![0.0; setting.speeds.len()],
            doublings: 2,
            temperature: 0.0,
        }
    }

    /// Makes about `sweeps` moves for each robot, and keeps the best loops found.
    ///
    /// `heat` is 1 for a full search and 0 to only polish. It stops early once `interrupt`,
    /// which is told the share done, says so.
    pub(super) fn run(&mut self, sweeps: usize, heat: f64, interrupt: &dyn Fn(f64) -> bool) {
        let (mut best, mut best_rating, first_makespan) =
            (self.loops.clone(), self.rating(), self.makespan());
        for sweep in 0..sweeps {
            let done = sweep as f64 / sweeps as f64;
            // The first sweep always runs, so that no robot is left idle for want of time.
            if sweep > 0 && interrupt(done) {
                break;
            }
            self.set_heat(heat * (1.0 - done / SETTLING).max(0.0));
            self.sweep();
            self.update_target_bias(&if done < SETTLING {
                USUAL_BIAS
            } else {
                TargetBias { gain: 0.0, ..USUAL_BIAS }
            });
            if self.rating() < best_rating && self.makespan() <= first_makespan {
                best_rating = self.rating();
                best.clone_from(&self.loops);
            }
        }
        self.loops = best;
    }

    /// Searches with a strong target bias, which moves surplus far, and keeps the last loops.
    ///
    /// Robots so drift towards their own starts, but need a [`run`](Self::run) to settle.
    pub(super) fn perturb(&mut self, sweeps: usize, heat: f64, interrupt: &dyn Fn() -> bool) {
        self.set_heat(heat);
        for _ in (0..sweeps).take_while(|_| !interrupt()) {
            self.sweep();
            self.update_target_bias(&STRONG_BIAS);
        }
    }

    fn set_heat(&mut self, heat: f64) {
        self.temperature = FIRST_TEMPERATURE * self.setting.network.typical_charge * heat;
        let span = f64::from(DOUBLINGS.end() - DOUBLINGS.start() + 1);
        self.doublings = DOUBLINGS.end() - (heat * (span - 0.5)) as u32;
    }

    /// The makespan, with the charges spread over the fleet.
    pub(super) fn rating(&self) -> f64 {
        self.makespan() + self.loops.charge / self.total_speed()
    }

    /// The share of the makespan that any search could still save: the imbalance, the transit,
    /// and the charges of stitches beyond one for each isoline.
    pub(super) fn slack(&self) -> f64 {
        let network = self.setting.network;
        let (mut stitches, mut isolines) = (0.0, 0.0);
        let loops = self.robots.iter().map(|&robot| &self.loops.of_robot[robot].runs);
        let track: f64 = loops.clone().map(|runs| self.loops.length(network, runs)).sum();
        for run in loops.flat_map(Runs::iter) {
            let port = network.ports[run as usize];
            stitches += if self.loops.thrown_at(run).is_some() { 0.5 } else { 0.0 };
            isolines += if port.next <= run { 1.0 } else { 0.0 };
        }
        let spare_stitches: f64 = stitches - (isolines - self.robots.len() as f64);
        (self.makespan() * self.total_speed() + spare_stitches.max(0.0) * network.typical_charge)
            / track
            - 1.0
    }

    fn sweep(&mut self) {
        for &robot in self.robots {
            self.fair_time = self.mean_time();
            if self.loops.of_robot[robot].runs.is_empty() {
                let slowest = self.slowest();
                let runs = self.loops.of_robot[slowest].runs.clone();
                self.merged.load(self.setting.network, &self.loops, [slowest, robot], runs);
                self.part([slowest, robot], None, 0.0);
            } else if self.random.u8(..4) == 0 {
                self.exchange(self.slowest());
            } else {
                self.exchange(robot);
            }
        }
    }

    /// Moves between neighbours only even out neighbours, so a surplus would cross a large fleet
    /// as slowly as heat. Robots that stay above the fair time pass on more than their half.
    fn update_target_bias(&mut self, &TargetBias { gain, rate }: &TargetBias) {
        for &robot in self.robots {
            let surplus = (self.time(robot) / self.fair_time - 1.0).clamp(-OVERSHOOT, OVERSHOOT);
            let bias = &mut self.biases[robot];
            *bias += (gain * surplus - *bias) * rate;
        }
    }

    fn exchange(&mut self, robot: usize) {
        let network = self.setting.network;
        // Of two neighbours, the one whose time differs more has more to gain.
        let offers = [(); 2].map(|()| self.pick_switch(robot)).into_iter().flatten();
        let difference = |&(_, neighbour): &(Link, usize)| {
            OrderedFloat((self.time(robot) - self.time(neighbour)).abs())
        };
        let Some((Link { port, switch, far }, neighbour)) = offers.max_by_key(difference) else {
            return;
        };
        let charge_before = self.loops.charge;
        self.loops.toggle(network, switch);
        let [own, other] = [robot, neighbour].map(|robot| &self.loops.of_robot[robot].runs);
        let (own_count, far_count) = (own.len(), other.len());
        let [own, other] = [(own, port), (other, far)]
            .map(|(runs, port)| runs.rotated(runs.place(port).unwrap_or(0)));
        self.merged.load(
            network,
            &self.loops,
            [robot, neighbour],
            self.loops.runs(own.chain(other)),
        );
        let mut rewired = None;
        if self.random.bool() {
            // The slower robot gives track away, and can only give what lies next to the switch.
            let (first, count) = if self.time(robot) > self.time(neighbour) {
                (0, own_count)
            } else {
                (own_count, far_count)
            };
            let offset = (count as f64 * self.random.f64().powi(4) / 2.0) as usize;
            let place = first + if self.random.bool() { offset } else { count - 1 - offset };
            rewired = self.merged.rewire(network, &mut self.loops, place, switch, &mut self.random);
        }
        if !self.part([robot, neighbour], Some(switch), self.loops.charge - charge_before) {
            for switch in rewired.into_iter().flatten().rev().chain([switch]) {
                self.loops.toggle(network, switch);
            }
        }
    }

    /// Splits the merged loop between two robots, if that passes Metropolis's test.
    fn part(&mut self, pair: [usize; 2], merged_at: Option<u32>, merge_charge: f64) -> bool {
        let Setting { network, speeds, surcharges, pitch } = self.setting;
        let latest =
            self.time(pair[0]).max(self.time(pair[1])).max(self.fair_time) * (1.0 + OVERSHOOT);
        let parties = pair.map(|robot| Party {
            robot,
            pressure: Pressure {
                fair_length: self.fair_time * (1.0 - self.biases[robot]) * speeds[robot],
                doublings: self.doublings,
            },
            surcharge: surcharges[robot],
            most: latest * speeds[robot],
        });
        let before: f64 = parties
            .iter()
            .map(|party| party.pressure.energy(self.loops.of_robot[party.robot].cost))
            .sum();
        let allowance = -self.temperature * (1.0 - self.random.f64()).ln();
        let best = self.merged.best_parting(
            network,
            &self.loops,
            &parties,
            |switch| Some(switch) != merged_at,
            before + allowance - merge_charge,
            *pitch,
        );
        let Some(parting) = best else {
            return false;
        };
        self.merged.part(network, &mut self.loops, &parting, pair);
        true
    }

    /// A switch between `robot` and a neighbour, and that neighbour.
    ///
    /// Half the time it is one already thrown, as undoing that takes its turns away.
    fn pick_switch(&mut self, robot: usize) -> Option<(Link, usize)> {
        let (network, loops) = (self.setting.network, &self.loops);
        let runs = &loops.of_robot[robot].runs;
        let leads_out = |&link: &Link| {
            let neighbour = loops.owner(link.far).filter(|&owner| owner != robot)?;
            loops.can_toggle(link.switch, link.port, link.far).then_some((link, neighbour))
        };
        if self.random.bool() {
            let thrown = runs.stretches().iter().filter_map(|&Range { start: port, .. }| {
                let switch = loops.thrown_at(port)?;
                leads_out(&Link {
                    port,
                    switch,
                    far: network.switches[switch as usize].far_from(port),
                })
            });
            if let Some(found) = self.random.choice(thrown.collect::<Vec<_>>()) {
                return Some(found);
            }
        }
        let everywhere = runs.rotated(self.random.usize(..runs.len()));
        let probes =
            (0..32).map(|_| runs.get(self.random.usize(..runs.len()))).map(|port| port..port + 1);
        probes
            .chain(everywhere)
            .find_map(|ports| network.links_at(ports).iter().find_map(leads_out))
    }

    fn time(&self, robot: usize) -> f64 {
        self.loops.of_robot[robot].cost / self.setting.speeds[robot]
    }

    /// An idle robot can be later, by its head start, but no move would help it.
    fn slowest(&self) -> usize {
        let working =
            self.robots.iter().filter(|&&robot| !self.loops.of_robot[robot].runs.is_empty());
        working.copied().max_by_key(|&robot| OrderedFloat(self.time(robot))).unwrap_or(0)
    }

    pub(super) fn makespan(&self) -> f64 {
        self.time(self.slowest())
    }

    /// The makespan over the time in which all would finish together.
    pub(super) fn imbalance(&self) -> f64 {
        self.makespan() / self.mean_time()
    }

    fn mean_time(&self) -> f64 {
        fair_time(self.robots.iter().map(|&robot| (self.time(robot), self.setting.speeds[robot])))
    }

    fn total_speed(&self) -> f64 {
        self.robots.iter().map(|&robot| self.setting.speeds[robot]).sum()
    }
}
