//! The planner as its users see it.

mod driven;
mod fleet;
mod jobs;
mod planner;
mod progress;
mod promises;
mod rows;
mod support;
