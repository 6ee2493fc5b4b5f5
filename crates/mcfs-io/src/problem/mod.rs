//! From documents and settings to something that the planner takes.

mod assemble;
mod builder;
mod fields;
mod fleet;
mod ground;
mod laps;
mod layer;
mod member;
mod mend;
mod placer;
mod prepared;
mod purpose;

pub use builder::ProblemBuilder;
pub(crate) use member::{Member, Start};
pub use prepared::Problem;
