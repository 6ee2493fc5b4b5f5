//! The `mcfs` binary, run as a user runs it.

mod failures;
mod guides;
mod jobs;
mod measuring;
mod planning;
mod support;
