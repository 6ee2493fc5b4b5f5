//! `cargo xtask python`: the Python package is linted and type-checked, and its wheel is tested.

use std::ffi::OsStr;
use std::fs;

use anyhow::{Context, Result};
use clap::Args;

use crate::cargo::Workspace;
use crate::process::Run;
use crate::venv;

/// The Python outside the package, which is held to the same checks.
const SCRIPTS: &str = "../mcfs-io/scripts";

#[derive(Args)]
pub(crate) struct Python {
    /// The cargo profile in which to build the wheel
    #[arg(long, default_value = "release")]
    profile: String,
}

impl Python {
    pub(crate) fn run(self, workspace: &Workspace) -> Result<()> {
        let folder = workspace.target.join("python");
        let (tools, wheels) = (folder.join("venv"), folder.join("wheels"));
        let module = |line: &str| {
            let mut python = venv::python_in(&tools);
            python.current_dir(workspace.root.join("crates/mcfs-python"));
            python.args(["-B", "-m"]).args(line.split(' '));
            python.env("RUFF_NO_CACHE", "true").env("MYPY_CACHE_DIR", folder.join("mypy"));
            python
        };
        venv::create(&tools)
            .context("this task needs Python 3.10 or later, with its venv module")?;
        module("pip install --quiet --requirement requirements-dev.txt").run()?;
        module("ruff format --check --config pyproject.toml .").arg(SCRIPTS).run()?;
        module("ruff check --config pyproject.toml .").arg(SCRIPTS).run()?;
        module("mypy python").arg(SCRIPTS).run()?;

        if wheels.exists() {
            fs::remove_dir_all(&wheels)?;
        }
        let options: [&OsStr; 4] =
            ["--profile".as_ref(), self.profile.as_ref(), "--out".as_ref(), wheels.as_ref()];
        module("maturin build --locked").args(options).run()?;
        let wheel = fs::read_dir(&wheels)?.next().context("maturin built no wheel")??.path();
        module("pip install --quiet --force-reinstall --no-deps").arg(wheel).run()?;
        module("mypy.stubtest mcfs._native").current_dir(&folder).run()?;
        module("pytest --quiet -p no:cacheprovider").run()
    }
}
