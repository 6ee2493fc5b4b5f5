//! The grammar of the command line.

use std::path::PathBuf;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use mcfs_io::__private::{Group, Value};

use crate::flags;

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
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Plan one path for each robot
    Plan(PlanArguments),
    /// Measure the paths of any planner
    Score(PathsArguments),
    /// Picture the paths of any planner, or write them in another format
    Draw(PathsArguments),
}

/// The flags that each subcommand takes.
const GROUPS: [(&str, &[Group]); 3] = [
    ("plan", &[Group::Summary, Group::Output, Group::Problem, Group::Method]),
    ("score", &[Group::Summary, Group::Problem]),
    ("draw", &[Group::Output, Group::Problem]),
];

#[derive(Debug, Args)]
pub(crate) struct PlanArguments {
    /// The ground: GeoJSON, WKT, KML, KMZ, a Shapefile, CSV corners, GPX, ISOXML, a ROS map's YAML,
    /// a mower's map, a QGroundControl or Mission Planner file, or - for standard input
    pub(crate) input: PathBuf,

    #[command(flatten)]
    pub(crate) file: SettingsFile,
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
    pub(crate) file: SettingsFile,
}

#[derive(Debug, Args)]
pub(crate) struct SettingsFile {
    /// A TOML file whose keys are flags, as in turn-radius = 6. Flags override it, and =false
    /// after a switch turns that off
    #[arg(long, value_name = "FILE")]
    pub(crate) settings: Option<PathBuf>,
}

/// The process's subcommand, and the key and value of each of its flags. Wrong usage ends it.
pub(crate) fn parse() -> (Command, Vec<(&'static str, Value)>) {
    let grammar = GROUPS.into_iter().fold(Arguments::command(), |grammar, (name, groups)| {
        grammar.mut_subcommand(name, |it| it.allow_negative_numbers(true).args(flags::of(groups)))
    });
    let matches = grammar.get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    (arguments.command, matches.subcommand().map(|(_, it)| flags::given(it)).unwrap_or_default())
}
