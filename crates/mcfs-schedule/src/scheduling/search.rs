//! Taking a few robots off the board and placing them again, for as long as that helps.

use fastrand::Rng;
use mcfs_geometry::SortByNumber;
use mcfs_ground::FreeSpace;
use ordered_float::OrderedFloat;

use super::board::{Board, Slot};

/// Waits that delay the last robot by less than this share are not worth a search.
const ACCEPTED_DELAY: f64 = 0.002;
/// Times count by this power, so that little but the latest matters.
const PRESSURE: i32 = 32;
const MAX_GROUP: usize = 5;
/// A search ends after this many moves in a row that gain nothing, for each robot.
const PATIENCE: usize = 60;

/// Places all robots, the slowest first, and then tries to free those that are stuck.
pub(super) fn settle(free: &FreeSpace, board: &mut Board, budget: usize, random: &mut Rng) {
    let mut order: Vec<_> = (0..board.routes.len()).collect();
    order.sort_by_number(|&robot| -board.routes[robot].time);
    for robot in order {
        free.check_in();
        board.slots[robot] = either_way(board, robot, 0.0);
    }
    improve(board, budget, random, |board, random| {
        free.check_in();
        random.choice(board.all_stuck().collect::<Vec<_>>()).map(|stuck| stuck.robots[0])
    });
}

/// Shortens the waits of the robots that finish last.
pub(super) fn hasten(
    board: &mut Board,
    budget: usize,
    random: &mut Rng,
    interrupt: &dyn Fn() -> bool,
) {
    let least = board.routes.iter().map(|route| route.time).fold(0.0, f64::max);
    improve(board, budget, random, |board, random| {
        let finish = |robot: usize| board.timing(robot).map_or(0.0, |timing| timing.finish());
        let robots = 0..board.routes.len();
        let late: Vec<_> =
            robots.filter(|&robot| finish(robot) > least * (1.0 + ACCEPTED_DELAY)).collect();
        let some = [(); 3].map(|()| random.choice(&late).copied()).into_iter().flatten();
        some.max_by_key(|&robot| OrderedFloat(finish(robot))).filter(|_| !interrupt())
    });
}

/// Makes moves round the robots that `target` names, until it names none or the `budget` of pieces is spent.
fn improve(
    board: &mut Board,
    mut budget: usize,
    random: &mut Rng,
    target: impl Fn(&Board, &mut Rng) -> Option<usize>,
) {
    let (mut current, mut idle_moves) = (rating(board), 0);
    while budget > 0
        && idle_moves < PATIENCE * board.routes.len()
        && let Some(robot) = target(board, random)
    {
        let (group, is_stuck) = (group_round(board, robot, random), board.stuck().is_some());
        let before: Vec<_> = group
            .iter()
            .map(|&robot| std::mem::replace(&mut board.slots[robot], Slot::Open))
            .collect();
        for &robot in &group {
            let route = &board.routes[robot];
            // A late start gives a robot that is placed later the time to get out of the way.
            let delay = if is_stuck && random.bool() {
                route.time * 0.001_f64.powf(random.f64())
            } else {
                0.0
            };
            budget = budget.saturating_sub(2 * route.pieces());
            board.slots[robot] = if random.u8(..3) == 0 {
                board.place(robot, route.is_reversible && random.bool(), delay)
            } else {
                either_way(board, robot, delay)
            };
        }
        let next = rating(board);
        idle_moves = if next < current { 0 } else { idle_moves + 1 };
        if next <= current {
            current = next;
        } else {
            group.into_iter().zip(before).for_each(|(robot, slot)| board.slots[robot] = slot);
        }
    }
}

fn either_way(board: &Board, robot: usize, delay: f64) -> Slot {
    let route = &board.routes[robot];
    let rank = |slot: &Slot| match slot {
        Slot::Placed(timing) => (0.0, timing.finish()),
        Slot::Stuck(stuck) => (1.0, stuck.left),
        Slot::Open => (2.0, 0.0),
    };
    let forward = board.place(robot, false, delay);
    if !route.is_reversible || rank(&forward) <= (0.0, route.time * (1.0 + 1e-9)) {
        return forward;
    }
    let backward = board.place(robot, true, delay);
    if rank(&backward) < rank(&forward) { backward } else { forward }
}

/// `robot`, some of those that hold it up, and some that hold those up, in a random order.
fn group_round(board: &Board, robot: usize, random: &mut Rng) -> Vec<usize> {
    let mut group = vec![robot];
    for _ in 0..random.usize(..2 * MAX_GROUP) {
        let member = group[random.usize(..group.len())];
        let near = board.contacts[member].of(random.usize(..board.routes[member].pieces()));
        let other = match &board.slots[member] {
            Slot::Placed(timing) if random.u8(..4) > 0 => random.choice(&timing.awaited).copied(),
            Slot::Stuck(stuck) if random.bool() => Some(stuck.robots[1]),
            _ => random.choice(near).map(|contact| contact.robot as usize),
        };
        group.extend(other.filter(|other| group.len() < MAX_GROUP && !group.contains(other)));
    }
    random.shuffle(&mut group);
    group
}

/// Less is better. While robots are stuck, only their number counts, so that the search roams freely.
fn rating(board: &Board) -> (usize, f64) {
    let scale = board.routes.iter().map(|route| route.time).fold(f64::MIN_POSITIVE, f64::max);
    let timings = (0..board.routes.len()).filter_map(|robot| board.timing(robot));
    match board.all_stuck().count() {
        0 => (0, timings.map(|timing| (timing.finish() / scale).powi(PRESSURE)).sum()),
        stuck => (stuck, 0.0),
    }
}
