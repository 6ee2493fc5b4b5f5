//! The default solver: grow regions, then anneal them.

mod anneal;
mod auction;
mod grow;
mod moves;
mod strain;

use std::ops::ControlFlow;

use web_time::Instant;

use self::anneal::{Annealer, Round, Stop};
use crate::error::check_setting;
use crate::forest::Forest;
use crate::network::Network;
use crate::{Budget, Error, Instance, Solution, Solver};

/// The power of the strain in each cooling. Low ones weed out repeats; high ones accept a repeat
/// that relieves the slowest robot.
const POWERS: [u32; 7] = [4, 8, 32, 16, 64, 16, 32];

/// A fast solver in pure Rust, for graphs of any size.
///
/// It grows a region from each root, then anneals: it hands branches from slow robots to their
/// neighbours, and cuts trees apart to deal the pieces out anew. Work is counted in steps, so the
/// same instance and seed give the same cover unless the [`Budget`] stops it.
///
/// The method is our own: simulated annealing (Kirkpatrick and others, 1983), with a number of steps
/// that is linear in the vertices of a large graph.
///
/// Each tree that it returns is the lightest on its vertices, and has no leaf that another tree
/// covers.
#[derive(Clone, Debug, PartialEq)]
pub struct LocalSearch {
    effort: f64,
}

impl Default for LocalSearch {
    fn default() -> Self {
        Self { effort: 1.0 }
    }
}

impl LocalSearch {
    /// Scales the number of steps, and so the time taken. The default is 1.
    ///
    /// At 0 the search ends once regions are grown and idle robots have been given work.
    #[must_use]
    pub fn with_effort(self, effort: f64) -> Self {
        Self { effort }
    }

    fn improve(&self, network: &Network, annealer: &mut Annealer<'_>) -> ControlFlow<Stop> {
        let (vertices, robots) = (network.len() as f64, network.robots() as f64);
        // One robot's region is optimal as grown, and tiny graphs have few covers to try.
        let usual = (4e3 * vertices * vertices * (robots - 1.0)).min(8e3 * (vertices + 500.0));
        annealer.employ_idle_robots((usual / 2.0) as usize)?;

        let steps = (self.effort * usual) as usize / (POWERS.len() + 1);
        // About what one vertex adds to a tree.
        let heat = (2.0 * robots / vertices).min(0.7);
        for power in POWERS {
            annealer.run(Round { steps, power, heat, may_worsen: true })?;
        }
        annealer.run(Round { steps, power: 4, heat: 0.0, may_worsen: false })
    }
}

impl Solver for LocalSearch {
    fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Solution, Error> {
        check_setting("effort", self.effort)?;
        let began = Instant::now();
        let network = Network::new(instance);
        let forest = Forest::new(&network, grow::grow_regions(&network));
        let mut annealer = Annealer::new(&network, forest, budget, began);
        let stop = self.improve(&network, &mut annealer).break_value();
        let solution = Solution::new(instance, annealer.into_best())?;
        Ok(solution.with_hit_time_limit(stop == Some(Stop::TimeLimit)))
    }
}
