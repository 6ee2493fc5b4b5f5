//! The flags that choose how to plan. A plan records them as its settings.

use std::time::Duration;

use clap::{Args, ValueEnum};
use mcfs::Planner;
use mcfs::cfs::{CfsSelector, McsSelector, RandomSelector};
use mcfs::mmrtc::LocalSearch;
use serde::Serialize;

/// How to plan. What is not given is left to the preset.
#[derive(Debug, Args, Serialize)]
#[command(next_help_heading = "Method")]
pub(crate) struct Method {
    /// The share of the reachable ground to reach by filling gaps; 0 for no filling [default: 99]
    #[arg(long, value_name = "PERCENT")]
    #[serde(skip)]
    coverage: Option<f64>,

    /// The settings to begin from
    #[arg(long, value_enum, ignore_case = true, default_value_t = Preset::Default)]
    preset: Preset,

    /// How to pick the places where tracks are stitched together
    #[arg(long, value_enum, ignore_case = true)]
    selector: Option<Selector>,

    /// How to share the tracks out among the robots
    #[arg(long, value_enum, ignore_case = true)]
    solver: Option<Solver>,

    /// Join only isolines that lie side by side
    #[arg(long)]
    no_augment: bool,

    /// Do not balance the paths after the tracks are shared out
    #[arg(long)]
    no_refine: bool,

    /// Stop improving after this long, and return the best valid plan so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<f64>,

    /// The same input and seed give the same plan
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(Debug, Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Preset {
    /// The best plan that this release can make
    Default,
    /// The published method, and nothing further; it uses the MIP unless --solver says otherwise
    Paper,
}

#[derive(Debug, Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Selector {
    /// Where the stitch adds the least curvature
    Mcs,
    /// In a staircase, as in the original connected Fermat spiral
    Cfs,
    /// Anywhere
    Random,
}

#[derive(Debug, Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Solver {
    /// Local search
    Search,
    /// The mixed-integer program; it needs a build with the `highs` feature
    Mip,
}

impl Method {
    pub(crate) fn apply(&self, mut planner: Planner) -> Result<Planner, mcfs::Error> {
        planner = planner.seed(self.seed).preset(match self.preset {
            Preset::Default => mcfs::Preset::Default,
            Preset::Paper => mcfs::Preset::Paper,
        });
        planner = match self.selector {
            None => planner,
            Some(Selector::Mcs) => planner.selector(McsSelector),
            Some(Selector::Cfs) => planner.selector(CfsSelector),
            Some(Selector::Random) => planner.selector(RandomSelector),
        };
        planner = match self.solver {
            None => planner,
            Some(Solver::Search) => planner.solver(LocalSearch::default()),
            #[cfg(feature = "highs")]
            Some(Solver::Mip) => planner.solver(mcfs::mmrtc::Mip::default()),
            #[cfg(not(feature = "highs"))]
            Some(Solver::Mip) => return Err(mcfs::Error::MipUnavailable),
        };
        if let Some(percent) = self.coverage {
            planner = planner.coverage(percent);
        }
        if let Some(seconds) = self.time_limit {
            planner = planner.time_limit(Duration::from_secs_f64(seconds));
        }
        if self.no_augment {
            planner = planner.augment(false);
        }
        if self.no_refine {
            planner = planner.refine(false);
        }
        Ok(planner)
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let is_duration = |seconds: &f64| Duration::try_from_secs_f64(*seconds).is_ok();
    text.parse().ok().filter(is_duration).ok_or("expected a number of seconds, zero or more")
}
