use std::sync::Arc;

use petgraph::graph::{EdgeIndex, NodeIndex};

use crate::Violation;

/// Why an instance cannot be built or solved.
///
/// Fields count robots from 0; messages count them from 1.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The list of roots is empty.
    #[error("a tree cover needs at least one root")]
    NoRoots,
    /// A root is no vertex of the graph.
    #[error("the root of robot {}, vertex {}, is not in the graph", robot + 1, root.index())]
    UnknownRoot {
        /// Whose root it is.
        robot: usize,
        /// The missing vertex.
        root: NodeIndex,
    },
    /// A vertex weight is negative or not finite.
    #[error("vertex {} weighs {weight}; weights must be finite and at least 0", vertex.index())]
    VertexWeight {
        /// The vertex.
        vertex: NodeIndex,
        /// Its weight.
        weight: f64,
    },
    /// An edge weight is negative or not finite.
    #[error("edge {} weighs {weight}; weights must be finite and at least 0", edge.index())]
    EdgeWeight {
        /// The edge.
        edge: EdgeIndex,
        /// Its weight.
        weight: f64,
    },
    /// The weights are so large, or a speed so small, that a time would be infinite.
    #[error("the graph's total weight over the lowest speed is too large to represent")]
    Overflow,
    /// A component of the graph holds no root.
    #[error("vertex {} is connected to no root", vertex.index())]
    Unreachable {
        /// A vertex of that component.
        vertex: NodeIndex,
    },
    /// There is not one speed for each root.
    #[error("{speeds} speeds were given for {robots} robots")]
    SpeedCount {
        /// The number of speeds.
        speeds: usize,
        /// The number of roots.
        robots: usize,
    },
    /// A speed is not positive and finite.
    #[error("robot {} has speed {speed}; speeds must be finite and above 0", robot + 1)]
    Speed {
        /// Whose speed it is.
        robot: usize,
        /// The speed.
        speed: f64,
    },
    /// A solver's setting is negative or not finite.
    #[error("the solver's {name} is {value}; it must be finite and at least 0")]
    Setting {
        /// What the setting is called.
        name: &'static str,
        /// Its value.
        value: f64,
    },
    /// The mixed integer program would be too large to be worth building.
    #[error(
        "the MIP would have {variables} variables, above the limit of {limit}; \
         use the local search, fewer robots or a smaller graph"
    )]
    TooLarge {
        /// The number of variables that the instance needs.
        variables: usize,
        /// The most that are allowed.
        limit: usize,
    },
    /// A cover does not solve the instance.
    #[error(transparent)]
    InvalidCover(#[from] Violation),
    /// A solver failed for a reason of its own. See [`Error::solver`].
    #[error("the tree cover solver failed: {0}")]
    Solver(Arc<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps a custom solver's own error or message.
    ///
    /// ```
    /// let error = mcfs_mmrtc::Error::solver("no licence");
    /// assert_eq!(error.to_string(), "the tree cover solver failed: no licence");
    /// ```
    pub fn solver(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Solver(cause.into().into())
    }
}

pub(crate) fn is_amount(value: f64) -> bool {
    value.is_finite() && value >= 0.0
}

pub(crate) fn check_setting(name: &'static str, value: f64) -> Result<(), Error> {
    if is_amount(value) { Ok(()) } else { Err(Error::Setting { name, value }) }
}
