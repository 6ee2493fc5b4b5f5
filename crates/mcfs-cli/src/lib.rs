//! The inside of the `mcfs` command, which the Python package shares.
//!
//! This library is internal and has no stable API. Programs should use `mcfs` and `mcfs-io`.

#![expect(clippy::missing_errors_doc, reason = "every error is a `Failure`, worded for the user")]

mod arguments;
mod console;
mod digits;
mod failure;
mod flag;
mod input;
mod interrupt;
mod job;
mod measure;
mod method;
mod output;
mod plan;
mod problem;
mod progress;
mod values;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::{Arguments, Command};
pub use crate::console::Console;
pub use crate::failure::Failure;
pub use crate::flag::Flag;
pub use crate::job::Job;

/// Does what the process's arguments say.
pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Plan(arguments) => plan::run(arguments),
        Command::Score(arguments) => measure::score(&arguments),
        Command::Draw(arguments) => measure::draw(&arguments),
    };
    outcome.map_or_else(|failure| Console::fail(&failure), |()| ExitCode::SUCCESS)
}
