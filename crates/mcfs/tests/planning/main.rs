//! The planner as its users see it.

mod driven;
mod jobs;
mod planner;
mod promises;
mod rows;
mod support;
