//! The `mcfs` command: plans coverage paths, and measures and draws those of any planner.

mod arguments;
mod console;
mod failure;
mod input;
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
use crate::console::Console;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Plan(arguments) => plan::run(&arguments),
        Command::Score(arguments) => measure::score(&arguments),
        Command::Draw(arguments) => measure::draw(&arguments),
    };
    outcome.map_or_else(|failure| Console::fail(&failure), |()| ExitCode::SUCCESS)
}
