//! A first solution. Each robot in turn follows the regular orders until it has its share, and goes
//! on to the nearest block whenever one ends.

use mcfs_control::{Cancelled, Control};

use crate::driver::Driver;
use crate::patterns::directed;
use crate::piece::Port;
use crate::problem::Problem;

/// For each robot, the ports by which it enters its pieces.
pub(crate) fn construct(problem: &Problem, control: &Control) -> Result<Vec<Vec<Port>>, Cancelled> {
    let drivers = problem.drivers;
    let mut builder = Builder {
        problem,
        is_open: vec![false; problem.pieces.len()],
        tours: vec![Vec::new(); drivers.len()],
        times: drivers.iter().map(|driver| driver.head_start).collect(),
    };
    let mut robots: Vec<_> = (0..drivers.len()).collect();
    robots.sort_by_key(|&robot| (drivers[robot].part, std::cmp::Reverse(drivers[robot].class)));
    for crew in robots.chunk_by(|&a, &b| drivers[a].part == drivers[b].part) {
        for is_late in [false, true] {
            let is_due = |&piece: &usize| {
                let is_able = |&robot: &usize| problem.can_drive(&drivers[robot], piece);
                problem.pieces[piece].is_late == is_late
                    && !problem.pieces[piece].work.is_empty()
                    && crew.iter().any(is_able)
            };
            builder.share(crew, (0..problem.pieces.len()).filter(is_due).collect(), control)?;
        }
    }
    Ok(drivers
        .iter()
        .zip(&builder.tours)
        .map(|(driver, tour)| oriented(problem, driver, tour))
        .collect())
}

/// The same pieces in the same order, each in its best direction.
fn oriented(problem: &Problem, driver: &Driver, tour: &[Port]) -> Vec<Port> {
    let network = &problem.networks[driver.class];
    let order: Vec<_> = tour.iter().map(|port| port / 2).collect();
    let out = |port| problem.cost(driver, network.home(driver.start, port));
    let back = |port| problem.cost(driver, driver.way_back(network, port, true));
    directed(&problem.pieces, &order, [&out, &back], |from, to| {
        problem.cost(driver, network.between(from, to))
    })
    .1
}

struct Builder<'a> {
    problem: &'a Problem<'a>,
    is_open: Vec<bool>,
    tours: Vec<Vec<Port>>,
    times: Vec<f64>,
}

impl Builder<'_> {
    /// A piece's length, with a turn for a row.
    fn size(&self, piece: usize) -> f64 {
        let turn =
            if self.problem.pieces[piece].is_row { 2.0 * self.problem.fees.turn } else { 0.0 };
        self.problem.loads[piece].0.length + turn
    }

    fn share(
        &mut self,
        crew: &[usize],
        mut open: Vec<usize>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        open.iter().for_each(|&piece| self.is_open[piece] = true);
        for (place, &robot) in crew.iter().enumerate() {
            let work = open.iter().map(|&piece| self.size(piece)).sum();
            let finish = self.common_finish(&crew[place..], work);
            self.extend(robot, &mut open, finish, control)?;
        }
        // What is left suits only some robots.
        for &robot in crew.iter().rev() {
            self.extend(robot, &mut open, f64::INFINITY, control)?;
        }
        Ok(())
    }

    /// When `crew` would finish if it shared so much more `work` evenly.
    fn common_finish(&self, crew: &[usize], mut work: f64) -> f64 {
        let mut crew = crew.to_vec();
        crew.sort_by(|&a, &b| self.times[a].total_cmp(&self.times[b]));
        let (mut speeds, mut finish) = (0.0, f64::INFINITY);
        for robot in crew {
            if self.times[robot] < finish {
                let speed = self.problem.drivers[robot].motion.speed();
                (work, speeds) = (work + speed * self.times[robot], speeds + speed);
                finish = work / speeds;
            }
        }
        finish
    }

    fn extend(
        &mut self,
        robot: usize,
        open: &mut Vec<usize>,
        finish: f64,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let driver = &self.problem.drivers[robot];
        while let Some(port) =
            self.next(driver, self.tours[robot].last().map(|port| port ^ 1), open)
        {
            let time = self.size(port / 2) / driver.motion.speed();
            if self.times[robot] + time / 2.0 > finish {
                break;
            }
            control.check()?;
            self.is_open[port / 2] = false;
            self.times[robot] += time;
            self.tours[robot].push(port);
        }
        open.retain(|&piece| self.is_open[piece]);
        Ok(())
    }

    /// The port to enter after leaving by `exit`, or first of all.
    fn next(&self, driver: &Driver, exit: Option<Port>, open: &[usize]) -> Option<Port> {
        let (problem, network) = (self.problem, &self.problem.networks[driver.class]);
        let regular = &problem.regular[driver.class];
        let is_allowed = |&port: &Port| {
            self.is_open[port / 2]
                && !(port % 2 == 1 && problem.pieces[port / 2].is_directed)
                && problem.can_drive(driver, port / 2)
        };
        // A block is entered at an end of what is left of it, and a lap anywhere.
        let is_entry = |&port: &Port| {
            let is_closed =
                |beside: &Option<usize>| beside.is_none_or(|piece| !self.is_open[piece]);
            !problem.pieces[port / 2].is_row || regular[port / 2].iter().any(is_closed)
        };
        let cheapest = |ports: &mut dyn Iterator<Item = Port>| {
            let leg = |port| {
                exit.map_or_else(
                    || network.home(driver.start, port),
                    |exit| network.between(exit, port),
                )
            };
            let costs =
                ports.filter(is_allowed).map(|port| (problem.cost(driver, leg(port)), port));
            costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, port)| port)
        };
        let ports = |piece: usize| [2 * piece, 2 * piece + 1];
        let all = || open.iter().copied().filter(|&piece| self.is_open[piece]).flat_map(ports);
        exit.and_then(|exit| cheapest(&mut regular[exit / 2].into_iter().flatten().flat_map(ports)))
            .or_else(|| network.near(exit?).iter().copied().filter(is_entry).find(is_allowed))
            .or_else(|| cheapest(&mut all().filter(is_entry)))
            .or_else(|| cheapest(&mut all()))
    }
}
