//! Folders of problem files, and the binary to plan them with.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::Value;
use tempfile::NamedTempFile;

use crate::cargo::Workspace;
use crate::planner::Planner;

/// What to plan, and with what.
#[derive(Args)]
pub(crate) struct Selection {
    /// A folder of GeoJSON problem files [default: fixtures]
    #[arg(long, value_name = "DIR")]
    cases: Option<PathBuf>,
    /// Only the problems whose name holds this text
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// Run this binary instead of building one
    #[arg(long, value_name = "FILE")]
    mcfs: Option<PathBuf>,
}

impl Selection {
    pub(crate) fn cases(&self, workspace: &Workspace) -> Result<Vec<Case>> {
        list(&self.cases.clone().unwrap_or_else(|| workspace.fixtures()), &self.only)
    }

    pub(crate) fn planner(&self, workspace: &Workspace, with_highs: bool) -> Result<Planner> {
        self.mcfs.clone().map_or_else(|| workspace.build_binary(with_highs), Ok).map(Planner::new)
    }
}

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) file: PathBuf,
}

impl Case {
    /// A copy of the problem that keeps only its first start.
    pub(crate) fn with_one_start(&self) -> Result<NamedTempFile> {
        let context = || format!("cannot read the features of {}", self.file.display());
        let text = fs::read_to_string(&self.file).with_context(context)?;
        let mut problem: Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).with_context(context)?;
        let features = problem.get_mut("features").and_then(Value::as_array_mut);
        let mut is_first = true;
        features.with_context(context)?.retain(|feature| {
            feature["geometry"]["type"] != "Point" || std::mem::take(&mut is_first)
        });
        let copy = NamedTempFile::with_suffix(".geojson")?;
        fs::write(&copy, problem.to_string())?;
        Ok(copy)
    }
}

fn list(folder: &Path, only: &str) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?
    {
        let file = entry?.path();
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let is_geojson = file.extension().is_some_and(|end| end.eq_ignore_ascii_case("geojson"));
        if is_geojson && name.contains(only) {
            cases.push(Case { name, file });
        }
    }
    ensure!(!cases.is_empty(), "{} has no file that matches *{only}*.geojson", folder.display());
    cases.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(cases)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fixtures() -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures")
    }

    #[test]
    fn cases_are_filtered_and_sorted() {
        let cases = list(&fixtures(), "fi").unwrap();
        assert_eq!(cases.iter().map(|case| &case.name).collect::<Vec<_>>(), ["field", "office"]);
        assert!(list(&fixtures(), "no such name").is_err());
    }

    #[test]
    fn dropping_starts_keeps_the_ground() {
        let case = &list(&fixtures(), "garden").unwrap()[0];
        let count = |file: &Path, word| fs::read_to_string(file).unwrap().matches(word).count();
        let copy = case.with_one_start().unwrap();
        assert_eq!(count(copy.path(), "\"Point\""), 1);
        assert_eq!(count(copy.path(), "\"Polygon\""), count(&case.file, "\"Polygon\""));
    }
}
