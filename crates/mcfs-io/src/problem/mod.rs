//! From documents and settings to something that the planner takes.

mod builder;
mod fleet;
mod ground;
mod layer;
mod member;
mod mend;
mod prepared;

pub use builder::ProblemBuilder;
pub(crate) use member::{Member, Start};
pub use prepared::Problem;
