//! Passing stretches of path between robots, or elsewhere in one robot's path, by pairs of joints.
//!
//! Either a joint within a path splits off a loop and another hangs that in elsewhere, or two
//! joints between two paths swap what lies between them. Starts and ends stay with their robots.

use std::collections::BTreeMap;

use mcfs_field::FreeSpace;
use mcfs_geometry::SortByNumber;
use rayon::prelude::*;

use super::chain::Corner;
use super::draft::{Draft, times};
use super::joints::{Cut, Driven, Joint, cuts, joints};
use super::judge::clearance;
use super::splice::{Splicer, Stretch};

/// For each two robots, this many of the cheapest joints are tried with every other joint.
const FIRST_JOINTS: usize = 48;
/// Times count by this power, so that little but the longest matters.
const PRESSURE: i32 = 96;

/// New paths for one or two robots.
struct Deal {
    gain: f64,
    paths: Vec<(usize, Vec<Stretch>)>,
}

struct Market<'a> {
    free: &'a FreeSpace,
    drafts: &'a [Draft],
    cuts: Vec<Cut>,
    /// By the robots of their two cuts.
    joints: BTreeMap<[usize; 2], Vec<Joint>>,
    /// For each robot: how far it could drive in its time, and in the mean time of its part.
    lengths: Vec<[f64; 2]>,
}

/// Which joints may be made.
#[derive(Debug, Clone, Copy)]
pub(super) struct Freedom {
    /// Those between two robots' paths.
    pub(super) exchanges: bool,
    /// Those within one robot's path.
    pub(super) reconnects: bool,
    /// Those after which some stretch is driven the other way.
    pub(super) reverses: bool,
}

/// Evens out the times of the robots that turn on the spot, and undoes needless turns.
///
/// Returns whether any path has changed.
pub(super) fn even_out(
    free: &FreeSpace,
    drafts: &mut [Draft],
    freedom: Freedom,
    passes: usize,
) -> bool {
    let mut has_dealt = false;
    for _ in (0..passes).take_while(|_| !free.check_in()) {
        let market = Market::new(free, drafts, freedom);
        let mut deals: Vec<_> =
            market.joints.par_iter().filter_map(|(&robots, _)| market.best_deal(robots)).collect();
        deals.sort_by_number(|it| -it.gain);
        let mut changed: Vec<Option<Vec<Corner>>> = vec![None; drafts.len()];
        for deal in deals {
            if deal.paths.iter().all(|(robot, _)| changed[*robot].is_none()) {
                deal.paths.iter().for_each(|(robot, stretches)| {
                    changed[*robot] = Some(market.splicer().corners(drafts, stretches));
                });
            }
        }
        if changed.iter().all(Option::is_none) {
            break;
        }
        has_dealt = true;
        for (draft, corners) in drafts.iter_mut().zip(changed) {
            draft.corners = corners.unwrap_or_else(|| std::mem::take(&mut draft.corners));
        }
    }
    has_dealt
}

impl<'a> Market<'a> {
    fn new(free: &'a FreeSpace, drafts: &'a [Draft], freedom: Freedom) -> Self {
        let nimble = drafts.par_iter().enumerate().filter(|(_, draft)| draft.driver.radius == 0.0);
        let cuts: Vec<_> = nimble
            .flat_map_iter(|(robot, draft)| cuts(robot, draft, free.tool().pitch()))
            .collect();
        let mut by_robots: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for joint in joints(free, &cuts, drafts) {
            let robots = joint.cuts.map(|cut| cuts[cut].robot);
            if (freedom.reverses || !joint.is_reversing)
                && (freedom.reconnects || robots[0] != robots[1])
            {
                by_robots.entry(robots).or_default().push(joint);
            }
        }
        by_robots.par_iter_mut().for_each(|(_, joints)| joints.sort_by_number(|it| it.cost));
        let lengths = drafts
            .iter()
            .zip(times(drafts))
            .map(|(draft, times)| times.map(|time| time * draft.speed));
        Self { free, drafts, cuts, joints: by_robots, lengths: lengths.collect() }
    }

    fn best_deal(&self, [one, other]: [usize; 2]) -> Option<Deal> {
        self.free.check_in();
        let among = |robots: [usize; 2]| self.joints.get(&robots).map_or(&[][..], Vec::as_slice);
        let least = 0.2 * self.free.tool().pitch();
        let mut best: Option<Deal> = None;
        let firsts = among([one, other]).iter().filter(|joint| self.is_safe(joint));
        for first in firsts.take(FIRST_JOINTS) {
            if one == other && among([one, other])[0].cost + first.cost > 0.0 {
                break;
            }
            let mut offer =
                |second: &Joint,
                 changes: [Driven; 2],
                 paths: &dyn Fn() -> Vec<(usize, Vec<Stretch>)>| {
                    let gain = self.gain([one, other], changes) - (first.cost + second.cost);
                    if gain > best.as_ref().map_or(least, |best| best.gain) && self.is_safe(second)
                    {
                        best = Some(Deal { gain, paths: paths() });
                    }
                };
            for giver in 0..2 {
                let (from, to) = (first.cuts[giver], first.cuts[1 - giver]);
                let splits =
                    among([[one, other][giver]; 2]).iter().filter(|split| !split.is_reversing);
                let splits =
                    splits.take_while(|split| one != other || split.cost + first.cost < 0.0);
                let holds = |split: &Joint, cut: usize| {
                    split.cuts[0] <= cut + 1 && cut <= split.cuts[1] + 1
                };
                for split in splits.filter(|split| {
                    split.cuts[0] + 1 < from && from + 1 < split.cuts[1] && !holds(split, to)
                }) {
                    let [opening, closing] = split.cuts;
                    let given = self.between(opening, closing)
                        + self.removed(opening)
                        + self.removed(closing);
                    let taken = self.between(opening, closing)
                        + split.rungs[1]
                        + first.rungs[0]
                        + first.rungs[1]
                        - self.removed(from)
                        - self.removed(to);
                    let mut changes = [split.rungs[0] - given, taken];
                    changes.rotate_left(giver);
                    offer(split, changes, &|| {
                        self.splicer().with_loop_moved(split, from, to, first.is_reversing)
                    });
                }
            }
            for second in among([one, other])
                .iter()
                .filter(|second| one != other && second.is_reversing == first.is_reversing)
            {
                let [early, late] =
                    if first.cuts[0] < second.cuts[0] { [first, second] } else { [second, first] };
                let [low, high] = if first.is_reversing {
                    [late.cuts[1], early.cuts[1]]
                } else {
                    [early.cuts[1], late.cuts[1]]
                };
                if early.cuts[0] + 1 < late.cuts[0] && low + 1 < high {
                    let swapped =
                        self.between(low, high) - self.between(early.cuts[0], late.cuts[0]);
                    let changes = [
                        swapped + early.rungs[0] + late.rungs[1]
                            - self.removed(early.cuts[0])
                            - self.removed(late.cuts[0]),
                        early.rungs[1] + late.rungs[0]
                            - swapped
                            - self.removed(low)
                            - self.removed(high),
                    ];
                    offer(second, changes, &|| {
                        self.splicer().swapped(
                            [[early.cuts[0], late.cuts[0]], [low, high]],
                            first.is_reversing,
                        )
                    });
                }
            }
        }
        best
    }

    /// What these changes to two robots' paths do for the balance, as a length.
    fn gain(&self, robots: [usize; 2], changes: [Driven; 2]) -> f64 {
        if robots[0] == robots[1] {
            return 0.0;
        }
        let relief = |(robot, change): (usize, Driven)| {
            let ([length, fair], change) =
                (self.lengths[robot], change.charged(self.drafts[robot].timed_charge));
            // The linear part is left to the joints' costs, which count the turning in any case.
            let strain =
                |length: f64| fair * (length / fair).powi(PRESSURE) / f64::from(PRESSURE) - length;
            strain(length) - strain(length + change)
        };
        robots.into_iter().zip(changes).map(relief).sum()
    }

    fn splicer(&self) -> Splicer<'_> {
        Splicer { cuts: &self.cuts }
    }

    fn between(&self, first: usize, last: usize) -> Driven {
        self.cuts[last].driven[0] - self.cuts[first].driven[1]
    }

    fn removed(&self, cut: usize) -> Driven {
        self.cuts[cut].driven[1] - self.cuts[cut].driven[0]
    }

    fn is_safe(&self, joint: &Joint) -> bool {
        let (workspace, clearance) = (self.free.workspace(), clearance(self.free));
        joint
            .lines(&self.cuts)
            .into_iter()
            .all(|line| self.free.is_clear_by(line, clearance) && workspace.is_on_ground(line))
    }
}
