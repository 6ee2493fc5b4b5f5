//! The settings that choose how to plan. A plan records them.

use std::time::Duration;

use mcfs::Planner;
use mcfs::cfs::{CfsSelector, McsSelector, RandomSelector, VehicleSelector};
use mcfs::mmrtc::LocalSearch;
use serde::Serialize;

use super::declare::{choices, settings};
use super::setting::{PERCENTAGE, SHARE};
use super::types::{Count, Direction, Effort, Seconds};
use crate::error::Error;
use crate::frame::Frame;

settings! {
    /// What is not given is left to the preset.
    #[derive(Serialize)]
    Method => struct MethodSettings {
        /// The share of the reachable ground still to work that is to be covered, by filling gaps;
        /// 0 for no filling [default: 99]
        coverage: Option<f64> => value("PERCENT").within(PERCENTAGE),
        /// The kind of tracks [default: spiral]
        pattern: Pattern,
        /// The direction of rows: degrees counter-clockwise from east or x, or the two points of
        /// an AB line that one row runs through [default: the best for each piece of ground]
        angle: Option<Direction> => value("DEG|X,Y,X,Y"),
        /// The number of laps round the edges of rows [default: the fewest that leave room to turn]
        edge_laps: Option<Count<1, 1000>> => value("N"),
        /// When to drive the laps round the edges [default: whenever that is quickest]
        edge_order: Option<EdgeOrder>,
        /// The side of the machine that faces the edge on those laps [default: either]
        edge_side: Option<Side>,
        /// The settings to begin from [default: default]
        preset: Preset,
        /// How to pick the places where tracks are stitched together [default: the preset's]
        selector: Option<Selector>,
        /// How to share the tracks out among the robots [default: the preset's]
        solver: Option<Solver>,
        /// Join only isolines that lie side by side
        no_augment: bool,
        /// Do not balance the paths after the tracks are shared out
        no_refine: bool,
        /// Do not shorten and straighten the finished paths
        no_polish: bool,
        /// Search this many times as long, for a better plan [default: 1]
        effort: Effort => value("FACTOR"),
        /// Stop improving after this long, and return the best valid plan so far
        time_limit: Option<Seconds> => value("SECONDS"),
        /// The same input and seed give the same plan [default: 0]
        seed: u64 => value("N"),
        /// Shift the inner tracks by this share of their spacing, from 0 to 1; vary it against ruts
        shift: Option<f64> => value("SHARE").within(SHARE),
    }
}

choices! {
    enum Preset = Default {
        /// The best plan that this release can make
        Default = "default",
        /// The published method, and nothing further; it uses the MIP unless --solver says otherwise
        Paper = "paper",
    }
}

choices! {
    enum Selector {
        /// As mcs, but in staircases where a vehicle could not turn round; the default preset's
        Vehicle = "vehicle",
        /// Where the stitch adds the least curvature
        Mcs = "mcs",
        /// In a staircase, as in the original connected Fermat spiral
        Cfs = "cfs",
        /// Anywhere
        Random = "random",
    }
}

choices! {
    enum Solver {
        /// Local search
        Search = "search",
        /// The mixed-integer program; it needs a build with the `highs` feature
        Mip = "mip",
    }
}

choices! {
    enum Pattern = Spiral {
        /// Rings that follow the edges inward
        Spiral = "spiral",
        /// Straight rows within laps round the edges
        Rows = "rows",
        /// Whichever finishes first as driven
        Auto = "auto",
    }
}

choices! {
    enum EdgeOrder {
        /// Before the tracks within them
        First = "first",
        /// After the tracks within them, over the wheel marks
        Last = "last",
    }
}

choices! {
    enum Side {
        /// Counter-clockwise round obstacles
        Left = "left",
        /// Clockwise round obstacles
        Right = "right",
    }
}

impl MethodSettings {
    /// `frame` puts an AB line on the plane.
    pub(super) fn apply(&self, planner: Planner, frame: &Frame) -> Result<Planner, Error> {
        Ok(self.apply_search(self.apply_tracks(planner, frame)?)?)
    }

    fn apply_tracks(&self, mut planner: Planner, frame: &Frame) -> Result<Planner, Error> {
        if self.pattern == Pattern::Spiral && (self.angle.is_some() || self.edge_laps.is_some()) {
            let cause = "--angle and --edge-laps need --pattern rows or --pattern auto".into();
            return Err(Error::SettingsDisagree { cause });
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
                let [Some(a), Some(b)] = points.map(|point| frame.project(point.into())) else {
                    let cause = "the points of --angle do not lie near the ground".into();
                    return Err(Error::SettingsDisagree { cause });
                };
                planner.ab_line(a, b)
            }
        };
        if let Some(Count(laps)) = self.edge_laps {
            planner = planner.edge_laps(laps);
        }
        if let Some(share) = self.shift {
            planner = planner.track_shift(share);
        }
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

    fn apply_search(&self, mut planner: Planner) -> Result<Planner, mcfs::Error> {
        let Effort(effort) = self.effort;
        planner = planner.seed(self.seed).effort(effort).preset(match self.preset {
            Preset::Default => mcfs::Preset::Default,
            Preset::Paper => mcfs::Preset::Paper,
        });
        planner = match self.selector {
            None => planner,
            // Even this one, if it were set, would have rows stitched rather than routed whole.
            Some(Selector::Vehicle) if self.preset == Preset::Default => planner,
            Some(Selector::Vehicle) => planner.selector(VehicleSelector),
            Some(Selector::Mcs) => planner.selector(McsSelector),
            Some(Selector::Cfs) => planner.selector(CfsSelector),
            Some(Selector::Random) => planner.selector(RandomSelector),
        };
        planner = match self.solver {
            None => planner,
            Some(Solver::Search) => planner.solver(LocalSearch::default().with_effort(effort)),
            #[cfg(feature = "highs")]
            Some(Solver::Mip) => planner.solver(mcfs::mmrtc::Mip::default()),
            #[cfg(not(feature = "highs"))]
            Some(Solver::Mip) => return Err(mcfs::Error::MipUnavailable),
        };
        if let Some(percent) = self.coverage {
            planner = planner.coverage(percent);
        }
        if let Some(Seconds(seconds)) = self.time_limit {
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
