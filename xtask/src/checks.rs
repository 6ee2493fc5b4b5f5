//! The checks that every change must pass.

use anyhow::Result;

use crate::cargo::Workspace;
use crate::process::Run;

pub(crate) fn lint(workspace: &Workspace) -> Result<()> {
    let strictly = ["--all-targets", "--", "-D", "warnings"];
    workspace.cargo(&["fmt", "--all", "--check"]).run()?;
    workspace.cargo(&["clippy", "--release", "--workspace"]).args(strictly).run()?;
    workspace.cargo_with_highs("clippy")?.args(strictly).run()?;
    workspace.cargo_with_highs("doc")?.arg("--no-deps").env("RUSTDOCFLAGS", "-D warnings").run()
}

pub(crate) fn test(workspace: &Workspace) -> Result<()> {
    // These suites also test behaviour that exists only without HiGHS: the refusal of the MIP.
    let suites = ["--test", "planning", "--test", "command"];
    workspace.cargo(&["test", "--release", "--workspace"]).args(suites).run()?;
    workspace.cargo_with_highs("test")?.run()
}
