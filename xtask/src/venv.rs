//! Python's virtual environments.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::process::Run;

pub(crate) fn create(venv: &Path) -> Result<()> {
    let python = if cfg!(windows) { "python" } else { "python3" };
    Command::new(python).args(["-m", "venv"]).arg(venv).run()
}

/// The environment's Python, isolated from the user's packages and working directory.
pub(crate) fn python_in(venv: &Path) -> Command {
    let program = if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" };
    let mut python = Command::new(venv.join(program));
    python.arg("-I");
    python
}
