//! Runs of pieces that one round of the search moves as a whole.

use mcfs_geometry::SortByNumber;

use crate::leg::Leg;
use crate::piece::Port;
use crate::problem::{Problem, Sorties};

/// Moves join each end of a task to one of this many others.
const NEIGHBOURS: usize = 16;
/// Up to this many tasks, the nearest are sought among all.
const FEW_TASKS: usize = 300;

/// How a task is driven: as it was, or with either or both of these.
pub(super) type Orientation = usize;
/// The same pieces in the same order, each from its other end.
pub(super) const FLIPPED: Orientation = 1;
/// The same line from its other end.
pub(super) const REVERSED: Orientation = 2;

pub(super) struct Task {
    /// The ports by which its pieces are entered.
    pub(super) ports: Vec<Port>,
    /// For each orientation, its entry and its exit.
    pub(super) ends: [[Port; 2]; 4],
    /// For each orientation, whether every directed piece is driven as it must be.
    pub(super) is_allowed: [bool; 4],
    /// For each class, its leg as it is and flipped.
    pub(super) legs: Vec<[Leg; 2]>,
    pub(super) worked: f64,
    pub(super) is_late: bool,
    /// For each of its rows that lies beside a row of another task, that task.
    pub(super) beside: Vec<usize>,
}

impl Task {
    fn new(problem: &Problem, ports: &[Port]) -> Self {
        let (first, last) = (ports[0], ports[ports.len() - 1] ^ 1);
        let is_free = ports.iter().all(|port| !problem.pieces[port / 2].is_directed);
        let own = ports.iter().fold(Leg::default(), |sum, port| sum + problem.loads[port / 2].0);
        let leg = |class: usize, flip: usize| {
            ports.windows(2).fold(own, |sum, pair| {
                sum + problem.link(class, pair[0] ^ 1 ^ flip, pair[1] ^ flip)
            })
        };
        Self {
            ports: ports.to_vec(),
            ends: [[first, last], [first ^ 1, last ^ 1], [last, first], [last ^ 1, first ^ 1]],
            is_allowed: [true, is_free, is_free, true],
            legs: (0..problem.networks.len()).map(|class| [leg(class, 0), leg(class, 1)]).collect(),
            worked: ports.iter().map(|port| problem.loads[port / 2].1).sum(),
            is_late: problem.pieces[first / 2].is_late,
            beside: Vec::new(),
        }
    }

    /// The ports by which its pieces are entered, in driving order.
    pub(super) fn driven(&self, orientation: Orientation) -> Vec<Port> {
        let flip = usize::from(orientation == FLIPPED || orientation == REVERSED);
        let ports = self.ports.iter().map(|port| port ^ flip);
        if orientation & REVERSED == 0 { ports.collect() } else { ports.rev().collect() }
    }
}

pub(super) struct Tasks {
    pub(super) all: Vec<Task>,
    /// For each robot and sortie, the indices of its tasks.
    pub(super) sorties: Vec<Vec<std::ops::Range<usize>>>,
    /// For each port that ends a task, the nearest such ports with their tasks.
    pub(super) neighbours: Vec<Vec<(Port, usize)>>,
}

impl Tasks {
    /// The regular runs of a `solution`, cut to lengths of about `size`.
    pub(super) fn new(
        problem: &Problem,
        solution: &[Sorties],
        size: f64,
        random: &mut fastrand::Rng,
    ) -> Self {
        let (mut all, mut sorties, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        let seams: Vec<_> = problem.regular.iter().map(|regular| seams(regular)).collect();
        for (driver, own) in problem.drivers.iter().zip(solution) {
            let most = 0.15 * driver.range.min(driver.tank);
            let (size, seams) = (size.min(most), &seams[driver.class]);
            let mut add = |sortie: &Vec<Port>| {
                let (first, mut room) = (all.len(), size * random.f64());
                let (mut start, mut length) = (0, 0.0);
                for (place, &port) in sortie.iter().enumerate() {
                    length += problem.loads[port / 2].0.length;
                    let goes_on = sortie.get(place + 1).is_some_and(|&next| {
                        let [one, other] =
                            [port, next].map(|port| problem.pieces[port / 2].is_late);
                        one == other && problem.is_regular(driver.class, port, next)
                    });
                    let is_seam = || {
                        size == 0.0
                            || length >= most
                            || !problem.pieces[port / 2].is_row
                            || seams[(port / 2).min(sortie[place + 1] / 2)]
                                == Some((port / 2).max(sortie[place + 1] / 2))
                    };
                    if !goes_on || (length >= room && is_seam()) {
                        all.push(Task::new(problem, &sortie[start..=place]));
                        (start, length, room) = (place + 1, 0.0, size * (0.3 + random.f64()));
                    }
                }
                first..all.len()
            };
            sorties.push(own.iter().map(&mut add).collect());
            classes.resize(all.len(), driver.class);
        }
        let mut owners = vec![None; problem.pieces.len()];
        for (index, task) in all.iter().enumerate() {
            task.ports.iter().for_each(|port| owners[port / 2] = Some(index));
        }
        for (rows, owners) in problem.pieces.windows(2).zip(owners.windows(2)) {
            if let [Some(one), Some(other)] = *owners
                && one != other
                && rows[0].lies_beside(&rows[1])
            {
                all[one].beside.push(other);
                all[other].beside.push(one);
            }
        }
        Self { neighbours: neighbours(problem, &all, &classes), all, sorties }
    }
}

/// For each piece, the next in the regular order if no rows are skipped and left for later there.
fn seams(regular: &[[Option<usize>; 2]]) -> Vec<Option<usize>> {
    let mut furthest = 0;
    let mut seams = vec![None; regular.len()];
    for first in (0..regular.len()).filter(|&piece| regular[piece][0].is_none()) {
        for (step, piece) in
            std::iter::successors(Some(first), |&piece| regular[piece][1]).enumerate()
        {
            furthest = furthest.max(piece);
            seams[piece] = regular[piece][1].filter(|_| furthest == first + step);
        }
    }
    seams
}

fn neighbours(problem: &Problem, tasks: &[Task], classes: &[usize]) -> Vec<Vec<(Port, usize)>> {
    let mut owners = vec![None; 2 * problem.pieces.len()];
    for (index, task) in tasks.iter().enumerate() {
        task.ends.as_flattened().iter().for_each(|&port| owners[port] = Some(index));
    }
    let ends: Vec<_> = (0..owners.len()).filter(|&port| owners[port].is_some()).collect();
    let nearest = |(port, &owner): (Port, &Option<usize>)| {
        let Some(owner) = owner else { return Vec::new() };
        let network = &problem.networks[classes[owner]];
        let others = if tasks.len() <= FEW_TASKS { &ends } else { network.near(port) };
        let mut others: Vec<_> = others
            .iter()
            .filter_map(|&other| Some((other, owners[other].filter(|&it| it != owner)?)))
            .collect();
        others.sort_by_number(|&(other, _)| {
            network.between(port, other).cost(network.steering().turn_cost)
        });
        others.truncate(if tasks.len() <= FEW_TASKS { 2 * NEIGHBOURS } else { NEIGHBOURS });
        others
    };
    owners.iter().enumerate().map(nearest).collect()
}
