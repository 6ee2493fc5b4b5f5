//! The flags that describe the ground, the job and the robots.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use mcfs::End;
use mcfs::geo_types::Coord;
use mcfs_io::Coordinates;

use crate::values::{Done, done, end, point};

/// What a problem file may state too. Flags override it.
#[derive(Debug, Args)]
#[command(next_help_heading = "Ground, job and robots")]
pub(crate) struct ProblemArguments {
    /// The width of the tool, in metres or the input's planar unit
    #[arg(short, long, value_name = "W")]
    pub(crate) width: Option<f64>,

    /// A robot's start in the input's coordinates, longitude first; repeatable
    #[arg(short, long = "start", value_name = "X,Y", value_parser = point)]
    #[arg(allow_hyphen_values = true)]
    pub(crate) starts: Vec<Coord>,

    /// Where a robot ends, or `anywhere`; once for all robots or once for each [default: its start]
    #[arg(long = "end", value_name = "X,Y", value_parser = end, allow_hyphen_values = true)]
    pub(crate) ends: Vec<End>,

    /// The number of robots. They share a single start; with none, the planner places them
    #[arg(short = 'n', long, value_name = "N")]
    pub(crate) robots: Option<usize>,

    /// The least distance from a path to any edge [default: half the width]
    #[arg(long, value_name = "C")]
    pub(crate) clearance: Option<f64>,

    /// How much neighbouring swaths overlap [default: 0]
    #[arg(long, value_name = "L")]
    pub(crate) overlap: Option<f64>,

    /// The tightest arc to drive, once for all robots or once for each [default: 0, on the spot]
    #[arg(long = "turn-radius", value_name = "R")]
    pub(crate) turn_radii: Vec<f64>,

    /// How fast a robot turns, once for all or once for each; its time then counts its turning
    #[arg(long = "turn-rate", value_name = "DEG/S")]
    pub(crate) turn_rates: Vec<f64>,

    /// A speed, once for all robots or once for each [default: 1]
    #[arg(long = "speed", value_name = "V")]
    pub(crate) speeds: Vec<f64>,

    /// The most that a robot drives between two visits to its start, once for all or once for each
    #[arg(long = "range", value_name = "L")]
    pub(crate) ranges: Vec<f64>,

    /// How long each of those visits takes, once for all robots or once for each [default: 0]
    #[arg(long = "recharge", value_name = "SECONDS")]
    pub(crate) recharges: Vec<f64>,

    /// The least distance between the centres of two robots, kept by a timetable and holds
    #[arg(long, value_name = "D")]
    pub(crate) separation: Option<f64>,

    /// What the input's numbers mean [default: the file's own word, or else inferred]
    #[arg(long, value_enum, ignore_case = true)]
    pub(crate) coordinates: Option<CoordinateKind>,

    /// Work only the field of this name; repeatable
    #[arg(long = "field", value_name = "NAME")]
    pub(crate) fields: Vec<String>,

    /// What the unknown cells of a map are; those of a keep-out mask are always free
    #[arg(long, value_enum, ignore_case = true, default_value_t = Unknown::Obstacle)]
    pub(crate) unknown: Unknown,

    /// A file of keep-outs, whose lines are walls; repeatable
    #[arg(long, value_name = "FILE")]
    pub(crate) obstacles: Vec<PathBuf>,

    /// A file of drive-only ground, or `anywhere` for all that is no obstacle; repeatable
    #[arg(long, value_name = "FILE")]
    pub(crate) transit: Vec<PathBuf>,

    /// Work only within the polygons of this file; the rest of the ground becomes drive-only
    #[arg(long, value_name = "FILE")]
    pub(crate) zone: Option<PathBuf>,

    /// Polygons, driven lines or a plan that need no more work; repeatable. How far each line was
    /// driven may follow, as in plan.geojson@120,45%
    #[arg(long, value_name = "FILE[@REACHED]", value_parser = done)]
    pub(crate) done: Vec<Done>,

    /// Work and drive only within the polygons of this file
    #[arg(long, value_name = "FILE")]
    pub(crate) region: Option<PathBuf>,

    /// Move a start or end that is not on the ground to the nearest free point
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
