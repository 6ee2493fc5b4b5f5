//! Running `mcfs plan` in a process of its own, and measuring it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::Value;
use tempfile::{NamedTempFile, TempDir};
use wait4::Wait4;

const PLAN_FILE: &str = "plan.geojson";

/// The part of the JSON summary that the tables show.
#[derive(Deserialize)]
pub(crate) struct Metrics {
    pub(crate) robots: usize,
    pub(crate) makespan: f64,
    pub(crate) over_limit: f64,
    pub(crate) imbalance: f64,
    pub(crate) coverage: f64,
    pub(crate) reachable_coverage: f64,
    pub(crate) overlap: f64,
    pub(crate) curvature: f64,
    pub(crate) sharp_turns: usize,
    /// The first release has neither of these.
    #[serde(default)]
    pub(crate) driven_over_limit: f64,
    #[serde(default)]
    pub(crate) reversals: usize,
    valid: bool,
}

pub(crate) struct Measurement {
    pub(crate) metrics: Metrics,
    /// For the whole process, reading the problem and writing the plan included.
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: u64,
    folder: TempDir,
}

impl Measurement {
    /// The first robot's waypoints, in the problem's coordinates.
    pub(crate) fn first_path(&self) -> Result<Vec<[f64; 2]>> {
        let plan: Value = serde_json::from_slice(&fs::read(self.folder.path().join(PLAN_FILE))?)?;
        let mut geometries =
            plan["features"].as_array().into_iter().flatten().map(|feature| &feature["geometry"]);
        let line = geometries.find(|geometry| geometry["type"] == "LineString");
        Ok(Vec::deserialize(&line.context("the plan has no path")?["coordinates"])?)
    }
}

pub(crate) struct Planner {
    binary: PathBuf,
}

impl Planner {
    pub(crate) fn new(binary: PathBuf) -> Self {
        Self { binary }
    }

    /// Plans `problem`. A plan that is not valid is an error.
    pub(crate) fn plan(&self, problem: &Path, flags: &[&str]) -> Result<Measurement> {
        let (folder, messages) = (tempfile::tempdir()?, NamedTempFile::new()?);
        let mut command = Command::new(&self.binary);
        command.arg("plan").arg(problem).args(flags);
        command.args(["--json", "-o"]).arg(folder.path().join(PLAN_FILE));
        command.stdout(Stdio::piped()).stderr(messages.reopen()?);

        let began = Instant::now();
        let mut child =
            command.spawn().with_context(|| format!("cannot start {}", self.binary.display()))?;
        let summary = io::read_to_string(child.stdout.take().context("no pipe to the planner")?)?;
        let usage = child.wait4()?;
        let seconds = began.elapsed().as_secs_f64();

        ensure!(
            usage.status.success(),
            "{}: {}",
            usage.status,
            io::read_to_string(messages)?.trim()
        );
        let metrics: Metrics = serde_json::from_str(&summary).context("unreadable summary")?;
        ensure!(metrics.valid, "the plan is not valid");
        Ok(Measurement { metrics, seconds, peak_bytes: usage.rusage.maxrss, folder })
    }
}
