//! The inside of the `mcfs` command, which the Python package shares.
//!
//! This library is internal and has no stable API. Programs should use `mcfs` and `mcfs-io`.

#![expect(clippy::missing_errors_doc, reason = "every error is a `Failure`, worded for the user")]

mod arguments;
mod console;
mod digits;
mod failure;
mod flags;
mod input;
mod interrupt;
mod job;
mod measure;
mod plan;
mod progress;

use std::process::ExitCode;

use crate::arguments::Command;
pub use crate::console::Console;
pub use crate::failure::Failure;
pub use crate::input::Inputs;
pub use crate::job::Job;

/// Does what the process's arguments say.
pub fn run() -> ExitCode {
    let (command, flags) = arguments::parse();
    let outcome = match command {
        Command::Plan(arguments) => plan::run(&arguments, flags),
        Command::Score(arguments) => measure::score(&arguments, flags),
        Command::Draw(arguments) => measure::draw(&arguments, flags),
    };
    outcome.map_or_else(|failure| Console::fail(&failure), |()| ExitCode::SUCCESS)
}
