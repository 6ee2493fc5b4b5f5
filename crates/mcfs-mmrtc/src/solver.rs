use std::sync::Arc;

use crate::{Budget, Cover, Error, Instance};

/// A makespan within this share of the bound counts as optimal, to allow for rounding.
const OPTIMALITY_TOLERANCE: f64 = 1e-6;

/// A way to find a tree cover.
///
/// ```
/// use mcfs_mmrtc::{Budget, Cover, Error, Instance, Solution, Solver};
///
/// /// Sends every robot everywhere.
/// struct Everywhere;
///
/// impl Solver for Everywhere {
///     fn solve(&self, instance: &Instance, _: &Budget) -> Result<Solution, Error> {
///         Solution::new(instance, Cover::minimum_spanning(instance))
///     }
/// }
///
/// let mut graph = mcfs_mmrtc::petgraph::Graph::new_undirected();
/// let (a, b) = (graph.add_node(2.0), graph.add_node(3.0));
/// graph.add_edge(a, b, 1.0);
/// let solution = Everywhere.solve(&Instance::new(graph, vec![a, b])?, &Budget::default())?;
/// assert_eq!((solution.makespan(), solution.bound()), (6.0, 3.0));
/// # Ok::<(), Error>(())
/// ```
pub trait Solver: Send + Sync {
    /// Finds a cover of `instance` with a makespan as low as `budget` allows.
    ///
    /// # Errors
    ///
    /// If the solver is set up wrongly or cannot take on the instance. Running out of budget is
    /// no error.
    fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Solution, Error>;
}

impl Solver for Box<dyn Solver> {
    fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Solution, Error> {
        self.as_ref().solve(instance, budget)
    }
}

impl Solver for Arc<dyn Solver> {
    fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Solution, Error> {
        self.as_ref().solve(instance, budget)
    }
}

/// A valid cover, and what is known of its quality.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Solution {
    cover: Cover,
    makespan: f64,
    bound: f64,
    hit_time_limit: bool,
}

impl Solution {
    /// Checks and measures `cover`. The bound starts as [`Instance::lower_bound`].
    ///
    /// # Errors
    ///
    /// [`Error::InvalidCover`] if the cover fails [`Instance::check`].
    pub fn new(instance: &Instance, cover: Cover) -> Result<Self, Error> {
        instance.check(&cover)?;
        let makespan = instance.makespan(&cover);
        let solution = Self { cover, makespan, bound: 0.0, hit_time_limit: false };
        Ok(solution.with_bound(instance.lower_bound()))
    }

    /// Raises the bound to one that the solver has proved, but never above the makespan.
    #[must_use]
    pub fn with_bound(self, bound: f64) -> Self {
        Self { bound: self.bound.max(bound).min(self.makespan), ..self }
    }

    /// Records whether a time limit cut the solver short.
    #[must_use]
    pub fn with_hit_time_limit(self, hit_time_limit: bool) -> Self {
        Self { hit_time_limit, ..self }
    }

    /// The best cover found.
    pub fn cover(&self) -> &Cover {
        &self.cover
    }

    /// The longest time that a robot needs for its tree.
    pub fn makespan(&self) -> f64 {
        self.makespan
    }

    /// A makespan that no cover can beat.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Whether the bound proves the cover optimal, to one part in a million.
    pub fn is_optimal(&self) -> bool {
        self.makespan - self.bound <= OPTIMALITY_TOLERANCE * self.makespan
    }

    /// Whether a time limit cut the solver short. If so, another run may give another cover.
    pub fn hit_time_limit(&self) -> bool {
        self.hit_time_limit
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    cover: Cover,
    makespan: f64,
    bound: f64,
    hit_time_limit: bool,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Solution {
    type Error = &'static str;

    fn try_from(fields: Unchecked) -> Result<Self, Self::Error> {
        let Unchecked { cover, makespan, bound, hit_time_limit } = fields;
        if !makespan.is_finite() || !(0.0..=makespan).contains(&bound) {
            return Err("a solution's bound must lie between 0 and its finite makespan");
        }
        Ok(Self { cover, makespan, bound, hit_time_limit })
    }
}
