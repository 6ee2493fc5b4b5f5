//! `cargo xtask soak`.

use std::path::{self, PathBuf};

use anyhow::Result;
use clap::Args;

use crate::cargo::Workspace;
use crate::process::Run;

#[derive(Args)]
pub(crate) struct Soak {
    /// How many jobs to plan
    #[arg(long, default_value_t = 50_000)]
    jobs: u32,
    /// The seed of the first job. The others count up from it
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// Plan only this saved job again
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
}

impl Soak {
    pub(crate) fn run(&self, workspace: &Workspace) -> Result<()> {
        let mut command = workspace.cargo(&["test", "--release", "--workspace", "--test", "soak"]);
        command.args(["--", "--nocapture"]);
        command
            .env("MCFS_SOAK_JOBS", self.jobs.to_string())
            .env("MCFS_SOAK_SEED", self.seed.to_string());
        if let Some(file) = &self.replay {
            command.env("MCFS_SOAK_REPLAY", path::absolute(file)?);
        }
        command.run()
    }
}
