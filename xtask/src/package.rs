//! `cargo xtask package`: the crates work as others will get them.

use std::process::Command;

use anyhow::{Context, Result};

use crate::cargo::{Workspace, binary_in};
use crate::planner::Planner;
use crate::process::Run;

const BINARY_CRATE: &str = "mcfs-cli";

/// Checks the last commit; cargo refuses to package uncommitted changes.
pub(crate) fn check(workspace: &Workspace) -> Result<()> {
    let published = workspace.packages.iter().filter(|package| package.is_published());
    let selection = published.flat_map(|package| ["--package", &package.name]);
    workspace.cargo(&["package"]).args(selection).run()?;
    try_installed(workspace, "packages", install_from_packages(workspace)?)?;

    let url = format!("file://{}", workspace.root.display());
    let from_git = workspace.cargo(&["install", "--locked", "--git", &url, BINARY_CRATE]);
    try_installed(workspace, "git", from_git)
}

/// `cargo package` leaves each package unpacked; these stand in for the registry's.
fn install_from_packages(workspace: &Workspace) -> Result<Command> {
    let mut install = workspace.cargo(&["install"]);
    for package in workspace.packages.iter().filter(|package| package.is_published()) {
        let name = &package.name;
        let folder = workspace.target.join(format!("package/{name}-{}", package.version));
        if name == BINARY_CRATE {
            install.arg("--path").arg(folder);
        } else {
            // A JSON string is a TOML string too.
            let folder = serde_json::to_string(&folder)?;
            install.arg("--config").arg(format!("patch.crates-io.{name}.path={folder}"));
        }
    }
    Ok(install)
}

fn try_installed(workspace: &Workspace, source: &str, mut install: Command) -> Result<()> {
    let root = tempfile::tempdir()?;
    // Apart from target/release, whose binary must not be replaced.
    let target = workspace.target.join("installed");
    install.arg("--root").arg(root.path()).arg("--target-dir").arg(target).run()?;
    Planner::new(binary_in(&root.path().join("bin")))
        .plan(&workspace.fixtures().join("garden.geojson"), &[])
        .with_context(|| format!("the binary installed from {source} cannot plan"))?;
    println!("the binary installed from {source} plans the garden");
    Ok(())
}
