//! The workspace's development tasks. `docs/building.md` describes them.

mod bench;
mod cargo;
mod cases;
mod checks;
mod fuzz;
mod native_tools;
mod package;
mod planner;
mod process;
mod python;
mod replay;
mod reproduce;
mod soak;
mod table;
mod venv;

use std::process::ExitCode;

use clap::Parser;

use crate::cargo::Workspace;

/// Development tasks of the MCFS workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build target/release/mcfs with the MIP solver
    Build,
    /// Run all tests, with the MIP solver and without
    Test,
    /// Check the formatting, and run clippy and rustdoc with warnings denied
    Lint,
    /// Lint and type-check the replay's script, and test it in Chromium
    Replay(replay::Replay),
    /// Lint and type-check the Python package, and test its wheel
    Python(python::Python),
    /// Run a coverage-guided fuzzer on the readers of files
    Fuzz(fuzz::Fuzz),
    /// Plan random jobs with random settings, and check every promise
    Soak(soak::Soak),
    /// Print quality, time and peak memory for each problem
    Bench(bench::Bench),
    /// Print the paper's tables
    Reproduce(reproduce::Reproduce),
    /// Package the crates, then install and try the binary from the packages and from git
    Package,
}

fn main() -> ExitCode {
    if let Some(status) = fuzz::wrap_rustc() {
        return status;
    }
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> anyhow::Result<()> {
    let workspace = Workspace::locate()?;
    match task {
        Task::Build => workspace.build_with_highs(),
        Task::Test => checks::test(&workspace),
        Task::Lint => checks::lint(&workspace),
        Task::Replay(replay) => replay.run(&workspace),
        Task::Python(python) => python.run(&workspace),
        Task::Fuzz(fuzz) => fuzz.run(&workspace),
        Task::Soak(soak) => soak.run(&workspace),
        Task::Bench(bench) => bench.run(&workspace),
        Task::Reproduce(reproduce) => reproduce.run(&workspace),
        Task::Package => package::check(&workspace),
    }
}
