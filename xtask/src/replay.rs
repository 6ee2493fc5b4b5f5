//! `cargo xtask replay`: the replay's script is linted, type-checked, and run in Chromium.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use clap::Args;

use crate::cargo::Workspace;
use crate::process::Run;

#[derive(Args)]
pub(crate) struct Replay {
    /// Run this binary instead of building one
    #[arg(long, value_name = "FILE")]
    mcfs: Option<PathBuf>,
}

impl Replay {
    pub(crate) fn run(self, workspace: &Workspace) -> Result<()> {
        let npm = |arguments: &[&str]| {
            let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
            npm.current_dir(workspace.root.join("crates/mcfs-io/replay")).args(arguments);
            npm
        };
        npm(&["ci", "--no-audit", "--no-fund"]).run().context("this task needs Node.js and npm")?;
        npm(&["run", "lint"]).run()?;
        let binary = self.mcfs.map_or_else(|| workspace.build_binary(false), Ok)?;
        npm(&["test"]).env("MCFS", std::path::absolute(binary)?).run()
    }
}
