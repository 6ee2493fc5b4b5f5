//! `cargo xtask reproduce`: the experiments of section 5 of the paper.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result};
use clap::Args;

use crate::cargo::Workspace;
use crate::cases::{Case, Selection};
use crate::planner::{Measurement, Planner};
use crate::table::{self, percent};

/// A column's title, and the flags that make it. The first of a list is the baseline.
type Variant = (&'static str, &'static [&'static str]);

const SELECTORS: [Variant; 3] = [
    ("Random", &["--selector=random"]),
    ("CFS", &["--selector=cfs"]),
    ("MCS", &["--selector=mcs"]),
];
const ABLATIONS: [Variant; 4] = [
    ("NONE", &["--no-augment", "--no-refine"]),
    ("REF", &["--no-augment"]),
    ("AUG", &["--no-refine"]),
    ("BOTH", &[]),
];
const SWEEP: RangeInclusive<usize> = 2..=10;

#[derive(Args)]
pub(crate) struct Reproduce {
    #[command(flatten)]
    selection: Selection,
    /// The tree cover solver; `search` is quick and needs no HiGHS
    #[arg(long, value_parser = ["mip", "search"], default_value = "mip")]
    solver: String,
    /// The time limit of each plan
    #[arg(long, value_name = "SECONDS", default_value_t = 20.0)]
    time_limit: f64,
    /// The problem for the sweep over robots [default: the one with the most robots]
    #[arg(long, value_name = "NAME")]
    sweep: Option<String>,
}

impl Reproduce {
    pub(crate) fn run(&self, workspace: &Workspace) -> Result<()> {
        let cases = self.selection.cases(workspace)?;
        let find = |name: &String| {
            let case = cases.iter().find(|case| case.name == *name);
            case.with_context(|| format!("there is no problem named {name} to sweep"))
        };
        let chosen = self.sweep.as_ref().map(find).transpose()?;
        let experiment = Experiment {
            planner: self.selection.planner(workspace, self.solver == "mip")?,
            flags: [
                "--preset=paper".to_owned(),
                format!("--solver={}", self.solver),
                format!("--time-limit={}", self.time_limit),
            ],
        };

        println!("Every plan is made with `{}`.", experiment.flags.join(" "));
        experiment.compare_selectors(&cases)?;
        let ablations = experiment.compare_ablations(&cases)?;
        let busiest = cases.iter().zip(&ablations).max_by_key(|(_, runs)| runs[0].metrics.robots);
        experiment.sweep(chosen.or(busiest.map(|(case, _)| case)).context("no problem to sweep")?)
    }
}

struct Experiment {
    planner: Planner,
    flags: [String; 3],
}

impl Experiment {
    fn compare_selectors(&self, cases: &[Case]) -> Result<()> {
        println!("\n## Table 1: curvature of one robot's path, by selector\n");
        let mut comparison = Comparison::begin("Problem", &SELECTORS, 3);
        for case in cases {
            let runs = self.plan(case, case.with_one_start()?.path(), &SELECTORS, &[])?;
            comparison.add(&case.name, runs.iter().map(|run| run.metrics.curvature));
        }
        comparison.finish();
        Ok(())
    }

    fn compare_ablations(&self, cases: &[Case]) -> Result<Vec<Vec<Measurement>>> {
        println!("\n## Table 2: makespan, with refinement and augmentation on and off\n");
        let mut comparison = Comparison::begin("Problem", &ABLATIONS, 1);
        let mut all = Vec::new();
        for case in cases {
            let runs = self.plan(case, &case.file, &ABLATIONS, &[])?;
            comparison.add(&case.name, runs.iter().map(|run| run.metrics.makespan));
            all.push(runs);
        }
        comparison.finish();

        let show = |title: &str, cell: fn(&Measurement) -> String| {
            println!("\n### {title}\n");
            table::header("Problem", ABLATIONS.map(|(title, _)| title));
            for (case, runs) in cases.iter().zip(&all) {
                table::row(&case.name, runs.iter().map(cell));
            }
        };
        show("Curvature", |run| format!("{:.3}", run.metrics.curvature));
        show("Coverage", |run| percent(run.metrics.coverage));
        show("Overlap", |run| percent(run.metrics.overlap));
        show("Seconds", |run| format!("{:.2}", run.seconds));
        Ok(all)
    }

    fn sweep(&self, case: &Case) -> Result<()> {
        println!("\n## Makespan on {}, by the number of robots\n", case.name);
        let mut comparison = Comparison::begin("Robots", &ABLATIONS, 1);
        // One robot's path passes every isoline, so starts spread along it give varied roots.
        let alone = self.plan(case, case.with_one_start()?.path(), &[("", &[])], &[])?;
        let path = alone[0].first_path()?;
        for robots in SWEEP {
            let starts = (0..robots).map(|robot| path[robot * path.len() / robots]);
            let starts: Vec<_> = starts.map(|[x, y]| format!("--start={x},{y}")).collect();
            let runs = self.plan(case, &case.file, &ABLATIONS, &starts)?;
            comparison.add(&robots.to_string(), runs.iter().map(|run| run.metrics.makespan));
        }
        comparison.finish();
        Ok(())
    }

    /// Plans `file`, which is `case` or derives from it, once for each variant.
    fn plan(
        &self,
        case: &Case,
        file: &Path,
        variants: &[Variant],
        extra: &[String],
    ) -> Result<Vec<Measurement>> {
        let common: Vec<_> = self.flags.iter().chain(extra).map(String::as_str).collect();
        let plan = |&(_, own): &Variant| {
            let flags = [common.as_slice(), own].concat();
            let context = || format!("cannot plan {} with {}", case.name, flags.join(" "));
            self.planner.plan(file, &flags).with_context(context)
        };
        variants.iter().map(plan).collect()
    }
}

/// A table of one figure by variant, which ends with the mean reductions from the baseline.
struct Comparison {
    decimals: usize,
    rows: Vec<Vec<f64>>,
}

impl Comparison {
    fn begin(label: &str, variants: &[Variant], decimals: usize) -> Self {
        table::header(label, variants.iter().map(|&(title, _)| title));
        Self { decimals, rows: Vec::new() }
    }

    fn add(&mut self, label: &str, figures: impl Iterator<Item = f64>) {
        let figures: Vec<_> = figures.collect();
        table::row(label, figures.iter().map(|figure| format!("{figure:.0$}", self.decimals)));
        self.rows.push(figures);
    }

    fn finish(self) {
        let reductions = mean_reductions(&self.rows).into_iter().map(percent);
        table::row("Mean reduction", std::iter::once(String::new()).chain(reductions));
    }
}

/// For each column but the first, the mean over the rows of its share below the first.
fn mean_reductions(rows: &[Vec<f64>]) -> Vec<f64> {
    let total = |column: usize| rows.iter().map(|row| 1.0 - row[column] / row[0]).sum::<f64>();
    (1..rows.first().map_or(0, Vec::len)).map(|column| total(column) / rows.len() as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_problem_counts_alike_in_a_mean_reduction() {
        let rows = [vec![4.0, 2.0, 5.0], vec![400.0, 400.0, 500.0]];
        assert_eq!(mean_reductions(&rows), [0.25, -0.25]);
    }
}
