//! The workspace, and the ways to call cargo on it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use serde::Deserialize;

use crate::native_tools;
use crate::process::Run;

/// The part of `cargo metadata` that the tasks need.
#[derive(Deserialize)]
pub(crate) struct Workspace {
    #[serde(rename = "workspace_root")]
    pub(crate) root: PathBuf,
    #[serde(rename = "target_directory")]
    pub(crate) target: PathBuf,
    pub(crate) packages: Vec<Package>,
}

#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) version: String,
    /// The registries that it may go to, or `None` for any.
    publish: Option<Vec<String>>,
}

impl Package {
    pub(crate) fn is_published(&self) -> bool {
        self.publish.is_none()
    }
}

impl Workspace {
    pub(crate) fn locate() -> Result<Self> {
        let metadata = cargo().args(["metadata", "--no-deps", "--format-version=1"]).read()?;
        Ok(serde_json::from_str(&metadata)?)
    }

    pub(crate) fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = cargo();
        command.current_dir(&self.root).args(arguments);
        command
    }

    /// A cargo subcommand that builds HiGHS, or finds it built.
    ///
    /// HiGHS is compiled anew for each profile, and for each choice of features among the
    /// dependencies of its build script. So every such call selects the same of both.
    pub(crate) fn cargo_with_highs(&self, subcommand: &str) -> Result<Command> {
        let mut command = self.cargo(&[subcommand, "--release", "--workspace", "--all-features"]);
        command.envs(native_tools::environment(&self.target.join("native-tools"))?);
        Ok(command)
    }

    pub(crate) fn build_with_highs(&self) -> Result<()> {
        self.cargo_with_highs("build")?.args(["--bin", "mcfs"]).run()
    }

    /// Builds the release binary, and returns its path.
    pub(crate) fn build_binary(&self, with_highs: bool) -> Result<PathBuf> {
        if with_highs {
            self.build_with_highs()?;
        } else {
            self.cargo(&["build", "--release"]).run()?;
        }
        Ok(binary_in(&self.target.join("release")))
    }

    pub(crate) fn fixtures(&self) -> PathBuf {
        self.root.join("fixtures")
    }
}

pub(crate) fn binary_in(folder: &Path) -> PathBuf {
    folder.join("mcfs").with_extension(env::consts::EXE_EXTENSION)
}

fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}
