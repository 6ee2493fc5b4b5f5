//! The exact solver.

mod model;
mod run;

use std::time::{Duration, Instant};

use self::run::Job;
use crate::error::check_setting;
use crate::forest::Forest;
use crate::network::Network;
use crate::{Budget, Cover, Error, Instance, LocalSearch, Solution, Solver};

/// The cover that [`Mip`] sets out from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum WarmStart {
    /// The result of this search. The default, at the default effort.
    Search(LocalSearch),
    /// The paper's start, [`Cover::minimum_spanning`].
    MinimumSpanning,
    /// This cover.
    Cover(Cover),
}

impl Default for WarmStart {
    fn default() -> Self {
        Self::Search(LocalSearch::default())
    }
}

/// The paper's mixed integer program, solved by HiGHS. Needs the feature `highs`.
///
/// The problem is NP-hard. It proves optimality on graphs of a few dozen vertices. On larger ones it runs to its time
/// limit and returns the best cover so far, which is never worse than the warm start.
///
/// HiGHS cannot be stopped from outside. If the budget's interrupt fires, or HiGHS overruns its
/// limit by two seconds, `solve` returns the warm start, and HiGHS runs on in the background until
/// it notices that its time is up.
///
/// ```
/// use mcfs_mmrtc::{Budget, Instance, Mip, Solver, WarmStart};
///
/// // Two robots at the centre of a star with three arms.
/// let mut graph = mcfs_mmrtc::petgraph::Graph::new_undirected();
/// let centre = graph.add_node(1.0);
/// for weight in [4.0, 5.0, 6.0] {
///     let arm = graph.add_node(weight);
///     graph.add_edge(centre, arm, 0.0);
/// }
/// let instance = Instance::new(graph, vec![centre; 2])?;
///
/// let mip = Mip::default().with_warm_start(WarmStart::MinimumSpanning);
/// let solution = mip.solve(&instance, &Budget::default())?;
/// assert_eq!(solution.makespan(), 10.0);
/// assert!(solution.is_optimal());
/// # Ok::<(), mcfs_mmrtc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Mip {
    gap: f64,
    time_limit: Option<Duration>,
    warm_start: WarmStart,
}

impl Default for Mip {
    fn default() -> Self {
        Self { gap: 0.0, time_limit: None, warm_start: WarmStart::default() }
    }
}

impl Mip {
    /// The most variables that a program may have; a larger one is [`Error::TooLarge`].
    ///
    /// Each robot needs one for each vertex and three for each edge.
    pub const MAX_VARIABLES: usize = 500_000;

    /// Stops once the bound is within this share of the makespan. The default is 0.
    #[must_use]
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Sets a time limit. A shorter one in the [`Budget`] wins; with neither, the limit is 60 s.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Sets the cover to set out from.
    #[must_use]
    pub fn with_warm_start(self, warm_start: WarmStart) -> Self {
        Self { warm_start, ..self }
    }

    fn start(&self, instance: &Instance, budget: &Budget) -> Result<Solution, Error> {
        match &self.warm_start {
            WarmStart::Search(search) => search.solve(instance, budget),
            WarmStart::MinimumSpanning => {
                Solution::new(instance, Cover::minimum_spanning(instance))
            }
            WarmStart::Cover(cover) => Solution::new(instance, cover.clone()),
        }
    }
}

impl Solver for Mip {
    fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Solution, Error> {
        check_setting("gap", self.gap)?;
        let variables = model::count_variables(instance);
        if variables > Self::MAX_VARIABLES {
            return Err(Error::TooLarge { variables, limit: Self::MAX_VARIABLES });
        }
        let began = Instant::now();
        let limit = budget
            .time_limit()
            .into_iter()
            .chain(self.time_limit)
            .min()
            .unwrap_or(Duration::from_secs(60));
        let start = self.start(instance, &budget.clone().with_time_limit(limit))?;
        let fallback = Solution::new(instance, pruned(instance, start.cover()))?;
        if fallback.is_optimal() || budget.is_interrupted() {
            return Ok(fallback.with_hit_time_limit(start.hit_time_limit()));
        }

        let unit = start.makespan();
        let (problem, columns) = model::formulate(instance, unit);
        let start = columns.encode(start.cover());
        let time_limit = limit.saturating_sub(began.elapsed());
        let job = Job { problem, start, gap: self.gap, time_limit, seed: budget.seed() };
        let outcome = job.run(budget)?;

        let found = outcome.values.map(|values| Solution::new(instance, columns.decode(&values)));
        let better = found.transpose()?.filter(|found| found.makespan() < fallback.makespan());
        let best = better.unwrap_or(fallback);
        Ok(best.with_bound(outcome.bound * unit).with_hit_time_limit(outcome.hit_time_limit))
    }
}

/// A valid cover with its trees made as light as their vertices allow, less needless leaves.
fn pruned(instance: &Instance, cover: &Cover) -> Cover {
    let shares = cover.trees().iter().map(|t| t.vertices().iter().map(|v| v.index()).collect());
    Forest::new(&Network::new(instance), shares.collect()).to_cover()
}
