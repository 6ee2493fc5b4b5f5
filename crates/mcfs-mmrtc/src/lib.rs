//! Min-max rooted tree cover (MMRTC): share a weighted graph among robots.
//!
//! Each robot gets a tree that holds its root, and every vertex lies in some tree. A robot's time
//! is the weight of its tree's vertices and edges over its speed. The aim is the least *makespan*,
//! the longest of those times. Trees may overlap, and robots may share a root.
//!
//! ```
//! use mcfs_mmrtc::petgraph::graph::UnGraph;
//! use mcfs_mmrtc::{Budget, Instance, LocalSearch, Solver};
//!
//! // Four vertices in a row, with a robot at each end.
//! let mut graph = UnGraph::new_undirected();
//! let row = [6.0, 3.0, 2.0, 1.0].map(|weight| graph.add_node(weight));
//! for pair in row.windows(2) {
//!     graph.add_edge(pair[0], pair[1], 0.0);
//! }
//! let instance = Instance::new(graph, vec![row[0], row[3]])?;
//!
//! let solution = LocalSearch::default().solve(&instance, &Budget::default())?;
//! assert_eq!(solution.makespan(), 6.0);
//! assert_eq!(solution.cover().trees()[1].vertices(), [row[3], row[2], row[1]]);
//! assert!(solution.is_optimal());
//! # Ok::<(), mcfs_mmrtc::Error>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `highs` | `Mip`, the exact solver. It compiles HiGHS, which needs cmake and libclang |
//! | `proptest` | `strategies`, random instances for testing a [`Solver`] |
//! | `serde` | Serialisation of instances, covers and solutions |

mod bound;
mod budget;
mod check;
mod cover;
mod error;
mod forest;
mod instance;
#[cfg(feature = "highs")]
mod mip;
mod network;
mod search;
mod solver;
mod span;
#[cfg(feature = "proptest")]
pub mod strategies;
mod tree;
mod violation;
mod ways;

pub use petgraph;

pub use budget::Budget;
pub use cover::Cover;
pub use error::Error;
pub use instance::Instance;
#[cfg(feature = "highs")]
pub use mip::{Mip, WarmStart};
pub use search::LocalSearch;
pub use solver::{Solution, Solver};
pub use tree::Tree;
pub use violation::Violation;
