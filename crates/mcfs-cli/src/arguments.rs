//! The grammar of the command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use mcfs::geo_types::Coord;
use mcfs_io::Coordinates;

use crate::method::Method;
use crate::output::OutputArguments;
use crate::values::point;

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
    /// Plan one closed path for each robot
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
    pub(crate) method: Method,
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

/// What a problem file may state too. Flags override it.
#[derive(Debug, Args)]
#[command(next_help_heading = "Ground and robots")]
pub(crate) struct ProblemArguments {
    /// The width of the tool, in metres or the input's planar unit
    #[arg(short, long, value_name = "W")]
    pub(crate) width: Option<f64>,

    /// A robot's start in the input's coordinates, longitude first; repeatable
    #[arg(short, long = "start", value_name = "X,Y", value_parser = point)]
    #[arg(allow_hyphen_values = true)]
    pub(crate) starts: Vec<Coord>,

    /// The number of robots. They share a single start; with none, the planner places them
    #[arg(short = 'n', long, value_name = "N")]
    pub(crate) robots: Option<usize>,

    /// The least distance from a path to any edge [default: half the width]
    #[arg(long, value_name = "C")]
    pub(crate) clearance: Option<f64>,

    /// The tightest arc that a robot may drive [default: 0, it turns on the spot]
    #[arg(long, value_name = "R")]
    pub(crate) turn_radius: Option<f64>,

    /// A speed, once for all robots or once for each [default: 1]
    #[arg(long = "speed", value_name = "V")]
    pub(crate) speeds: Vec<f64>,

    /// What the input's numbers mean [default: the file's own word, or else inferred]
    #[arg(long, value_enum, ignore_case = true)]
    pub(crate) coordinates: Option<CoordinateKind>,

    /// Work only the field of this name; repeatable
    #[arg(long = "field", value_name = "NAME")]
    pub(crate) fields: Vec<String>,

    /// What the unknown cells of a map are
    #[arg(long, value_enum, ignore_case = true, default_value_t = Unknown::Obstacle)]
    pub(crate) unknown: Unknown,

    /// A file of keep-outs; repeatable
    #[arg(long, value_name = "FILE")]
    pub(crate) obstacles: Vec<PathBuf>,

    /// Work only within the polygons of this file
    #[arg(long, value_name = "FILE")]
    pub(crate) region: Option<PathBuf>,

    /// Move a start that is not on the ground to the nearest free point
    #[arg(long)]
    pub(crate) snap_starts: bool,

    /// Take the input's holes of up to this area, such as a map's noise, as free ground
    #[arg(long, value_name = "AREA", default_value_t = 0.0)]
    pub(crate) ignore_specks: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Unknown {
    Obstacle,
    Free,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(crate) enum CoordinateKind {
    Planar,
    Lonlat,
}

impl From<CoordinateKind> for Coordinates {
    fn from(kind: CoordinateKind) -> Self {
        match kind {
            CoordinateKind::Planar => Self::Planar,
            CoordinateKind::Lonlat => Self::LonLat,
        }
    }
}
