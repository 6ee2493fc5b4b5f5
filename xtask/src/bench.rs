//! `cargo xtask bench`.

use anyhow::{Result, ensure};
use clap::Args;

use crate::cargo::Workspace;
use crate::cases::Selection;
use crate::planner::Measurement;
use crate::table::{self, percent};

type Column = (&'static str, fn(&Measurement) -> String);

const COLUMNS: [Column; 12] = [
    ("Robots", |run| run.metrics.robots.to_string()),
    ("Makespan", |run| format!("{:.1}", run.metrics.makespan)),
    ("Over limit", |run| format!("{:.3}", run.metrics.over_limit)),
    ("As driven", |run| format!("{:.3}", run.metrics.driven_over_limit)),
    ("Imbalance", |run| format!("{:.3}", run.metrics.imbalance)),
    ("Reachable coverage", |run| percent(run.metrics.reachable_coverage)),
    ("Coverage", |run| percent(run.metrics.coverage)),
    ("Curvature", |run| format!("{:.3}", run.metrics.curvature)),
    ("Sharp turns", |run| run.metrics.sharp_turns.to_string()),
    ("Reversals", |run| run.metrics.reversals.to_string()),
    ("Seconds", |run| format!("{:.2}", run.seconds)),
    ("Peak MiB", |run| (run.peak_bytes >> 20).to_string()),
];

#[derive(Args)]
pub(crate) struct Bench {
    #[command(flatten)]
    selection: Selection,
    /// Build the MIP solver in, for flags that need it
    #[arg(long)]
    highs: bool,
    /// Flags for `mcfs plan`
    #[arg(last = true)]
    flags: Vec<String>,
}

impl Bench {
    pub(crate) fn run(&self, workspace: &Workspace) -> Result<()> {
        let cases = self.selection.cases(workspace)?;
        let planner = self.selection.planner(workspace, self.highs)?;
        let flags: Vec<_> = self.flags.iter().map(String::as_str).collect();

        let mut failures = Vec::new();
        table::header("Problem", COLUMNS.map(|(title, _)| title));
        for case in &cases {
            match planner.plan(&case.file, &flags) {
                Ok(run) => table::row(&case.name, COLUMNS.map(|(_, cell)| cell(&run))),
                Err(error) => failures.push(format!("{}: {error:#}", case.name)),
            }
        }
        ensure!(failures.is_empty(), "some problems were not planned:\n{}", failures.join("\n"));
        Ok(())
    }
}
