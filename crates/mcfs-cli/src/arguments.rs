//! The grammar of the command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use serde::Serialize;

use crate::method::Method;
use crate::output::OutputArguments;
use crate::problem::ProblemArguments;

/// Coverage paths for several robots, by connected Fermat spirals.
#[derive(Debug, Parser)]
#[command(
    name = "mcfs",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  mcfs plan lawn.kml --width 0.3 --robots 2 -o plan.geojson -o plan.svg

Exit status: 0 done, 1 the input cannot be planned, 2 wrong usage."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Plan one path for each robot
    #[command(allow_negative_numbers = true)]
    Plan(PlanArguments),
    /// Measure the paths of any planner
    #[command(allow_negative_numbers = true)]
    Score(ScoreArguments),
    /// Picture the paths of any planner, or write them in another format
    #[command(allow_negative_numbers = true, mut_arg("outputs", |arg| arg.required(true)))]
    Draw(DrawArguments),
}

#[derive(Debug, Args)]
pub(crate) struct PlanArguments {
    /// The ground: GeoJSON, WKT, KML, KMZ, a Shapefile, CSV corners, GPX, ISOXML, a ROS map's YAML,
    /// a mower's map, a QGroundControl or Mission Planner file, or - for standard input
    pub(crate) input: PathBuf,

    /// Print the summary as JSON
    #[arg(long)]
    pub(crate) json: bool,

    #[command(flatten)]
    pub(crate) files: OutputArguments,
    #[command(flatten)]
    pub(crate) problem: ProblemArguments,
    #[command(flatten)]
    pub(crate) settings: Settings,
}

/// How to plan. A plan records it.
#[derive(Debug, Args, Serialize)]
pub(crate) struct Settings {
    #[command(flatten)]
    #[serde(flatten)]
    pub(crate) method: Method,

    /// Shift the inner tracks by this share of their spacing, from 0 to 1; vary it against ruts
    #[arg(long, value_name = "SHARE", help_heading = "Method")]
    pub(crate) shift: Option<f64>,
}

#[derive(Debug, Args)]
pub(crate) struct ScoreArguments {
    /// Print the summary as JSON
    #[arg(long)]
    pub(crate) json: bool,

    #[command(flatten)]
    pub(crate) paths: PathsArguments,
}

#[derive(Debug, Args)]
pub(crate) struct DrawArguments {
    #[command(flatten)]
    pub(crate) paths: PathsArguments,
    #[command(flatten)]
    pub(crate) files: OutputArguments,
}

/// Existing paths, and the problem that they solve.
#[derive(Debug, Args)]
pub(crate) struct PathsArguments {
    /// The ground, in any format that `mcfs plan` reads
    #[arg(value_name = "PROBLEM")]
    pub(crate) input: PathBuf,

    /// One line for each robot, in start order: GeoJSON, KML, WKT, CSV or a Shapefile
    pub(crate) plan: PathBuf,

    #[command(flatten)]
    pub(crate) problem: ProblemArguments,
}
