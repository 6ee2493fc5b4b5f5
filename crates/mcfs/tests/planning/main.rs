//! The planner as its users see it.

mod driven;
mod fleet;
mod jobs;
mod planner;
mod promises;
mod rows;
mod support;
