//! The flags that choose how to plan. A plan records them as its settings.

use std::time::Duration;

use clap::{Args, ValueEnum};
use mcfs::Planner;
use mcfs::cfs::{CfsSelector, McsSelector, RandomSelector};
use mcfs::mmrtc::LocalSearch;
use mcfs_io::Frame;
use serde::Serialize;

use crate::failure::Failure;

/// How to plan. What is not given is left to the preset.
#[derive(Debug, Args, Serialize)]
#[command(next_help_heading = "Method")]
pub(crate) struct Method {
    /// The share of the reachable ground to reach by filling gaps; 0 for no filling [default: 99]
    #[arg(long, value_name = "PERCENT")]
    #[serde(skip)]
    coverage: Option<f64>,

    /// The kind of tracks
    #[arg(long, value_enum, ignore_case = true, default_value_t = Pattern::Spiral)]
    pattern: Pattern,

    /// The direction of rows: degrees counter-clockwise from east or x, or the two points of an AB
    /// line that one row runs through [default: the best for each piece of ground]
    #[arg(long, value_name = "DEG|X,Y,X,Y", value_parser = direction, allow_hyphen_values = true)]
    angle: Option<Direction>,

    /// The number of laps round the edges of rows [default: the fewest that leave room to turn]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    edge_laps: Option<u16>,

    /// When to drive the laps round the edges [default: whenever that is quickest]
    #[arg(long, value_enum, ignore_case = true)]
    edge_order: Option<EdgeOrder>,

    /// The side of the machine that faces the edge on those laps [default: either]
    #[arg(long, value_enum, ignore_case = true)]
    edge_side: Option<Side>,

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

    /// Do not shorten and straighten the finished paths
    #[arg(long)]
    no_polish: bool,

    /// Search this many times as long, for a better plan
    #[arg(long, value_name = "FACTOR", value_parser = effort, default_value_t = 1.0)]
    effort: f64,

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

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Pattern {
    /// Rings that follow the edges inward
    Spiral,
    /// Straight rows within laps round the edges
    Rows,
    /// Whichever finishes first as driven
    Auto,
}

#[derive(Debug, Clone, Copy, Serialize)]
#[serde(untagged)]
enum Direction {
    Angle(f64),
    /// In the input's coordinates.
    Line([[f64; 2]; 2]),
}

#[derive(Debug, Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum EdgeOrder {
    /// Before the tracks within them
    First,
    /// After the tracks within them, over the wheel marks
    Last,
}

#[derive(Debug, Clone, Copy, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Side {
    Left,
    Right,
}

impl Method {
    /// Sets the kind of tracks. `frame` puts an AB line on the plane.
    pub(crate) fn lay(&self, mut planner: Planner, frame: &Frame) -> Result<Planner, Failure> {
        if self.pattern == Pattern::Spiral && (self.angle.is_some() || self.edge_laps.is_some()) {
            return Err(Failure::usage(
                "--angle and --edge-laps need --pattern rows or --pattern auto",
            ));
        }
        planner = planner.pattern(match self.pattern {
            Pattern::Spiral => mcfs::Pattern::Spiral,
            Pattern::Rows => mcfs::Pattern::Rows,
            Pattern::Auto => mcfs::Pattern::Auto,
        });
        planner = match self.angle {
            None => planner,
            Some(Direction::Angle(degrees)) => planner.angle(degrees),
            Some(Direction::Line(points)) => {
                match points.map(|point| frame.project(point.into())) {
                    [Some(a), Some(b)] => planner.ab_line(a, b),
                    _ => {
                        return Err(Failure::usage(
                            "the points of --angle do not lie near the ground",
                        ));
                    }
                }
            }
        };
        planner = self.edge_laps.into_iter().map(usize::from).fold(planner, Planner::edge_laps);
        planner = planner.edge_order(match self.edge_order {
            None => mcfs::EdgeOrder::Any,
            Some(EdgeOrder::First) => mcfs::EdgeOrder::First,
            Some(EdgeOrder::Last) => mcfs::EdgeOrder::Last,
        });
        Ok(match self.edge_side {
            None => planner,
            Some(Side::Left) => planner.edge_side(mcfs::Side::Left),
            Some(Side::Right) => planner.edge_side(mcfs::Side::Right),
        })
    }

    pub(crate) fn apply(&self, mut planner: Planner) -> Result<Planner, mcfs::Error> {
        planner = planner.seed(self.seed).effort(self.effort).preset(match self.preset {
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
            Some(Solver::Search) => planner.solver(LocalSearch::default().with_effort(self.effort)),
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
        if self.no_polish {
            planner = planner.polish(false);
        }
        Ok(planner)
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let is_duration = |seconds: &f64| Duration::try_from_secs_f64(*seconds).is_ok();
    text.parse().ok().filter(is_duration).ok_or("expected a number of seconds, zero or more")
}

fn effort(text: &str) -> Result<f64, &'static str> {
    let is_usable = |effort: &f64| *effort > 0.0 && *effort <= 1000.0;
    text.parse().ok().filter(is_usable).ok_or("expected a number above 0 and at most 1000")
}

fn direction(text: &str) -> Result<Direction, &'static str> {
    let number = |part: &str| part.trim().parse().ok().filter(|number: &f64| number.is_finite());
    match text.split([',', ':', ';']).map(number).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[degrees]) => Ok(Direction::Angle(degrees)),
        Some(&[ax, ay, bx, by]) if [ax, ay] != [bx, by] => {
            Ok(Direction::Line([[ax, ay], [bx, by]]))
        }
        _ => Err("expected degrees, or two points that lie apart, such as 0,0,100,20"),
    }
}
