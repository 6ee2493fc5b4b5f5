//! The figures by which plans are compared.

mod intrusion;
mod turning;

use geo::Area;
use geo_types::{Coord, LineString};
use mcfs_field::support::{distance, length};
use mcfs_field::{Fleet, FreeSpace, Gaps, Member};
use rayon::prelude::*;

use intrusion::Inspector;
use turning::Turning;

use crate::Error;

/// How good a set of paths is. Shares run from 0 to 1, and a ratio with nothing to divide by is 0.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Metrics {
    /// The number of paths.
    pub robots: usize,
    /// The length of each path.
    pub lengths: Vec<f64>,
    /// Each length over its robot's speed.
    pub times: Vec<f64>,
    /// The longest length.
    pub makespan: f64,
    /// The sum of the lengths.
    pub total_length: f64,
    /// The longest length over the mean.
    pub imbalance: f64,
    /// The longest time over the time in which all would finish together.
    pub time_imbalance: f64,
    /// The makespan over that of robots that sweep fresh ground all the time. The limit is 1.
    pub over_limit: f64,
    /// The share of the workspace that is covered.
    pub coverage: f64,
    /// The share that is covered of the ground that the tool can reach from a start.
    pub reachable_coverage: f64,
    /// The area swept more than once, as a share of the workspace.
    pub overlap: f64,
    /// The mean turning, in radians per length.
    pub curvature: f64,
    /// The places that turn by over 70 degrees within a quarter of a width.
    pub sharp_turns: usize,
    /// The places that turn by over 70 degrees within the turning radius, if a robot has one.
    pub tight_turns: Option<usize>,
    /// The length driven outside, or nearer to an edge than 95% of the clearance, except at docks.
    pub intrusion: f64,
    /// The furthest that a path begins or ends from its start.
    pub start_error: f64,
    /// Whether each robot has a path, none intrudes, and all keep within 1% of a width of their starts.
    pub valid: bool,
    /// The area of the workspace.
    pub area: f64,
    /// The area that the tool cannot reach from any start.
    pub unreachable_area: f64,
    /// The area that it could reach but does not cover.
    pub missed_area: f64,
}

impl Metrics {
    /// Measures `lines`, one for each robot of `fleet`.
    ///
    /// # Errors
    /// [`Error::BadLine`] if a line is empty or not finite.
    pub fn of(fleet: &Fleet, lines: &[LineString]) -> Result<Self, Error> {
        let starts: Vec<_> = fleet.members().iter().map(Member::start).collect();
        Self::measure(fleet.free_space(), fleet.members(), &starts, lines)
    }

    /// Measures `lines` where the starts are not known, so that all of `free` counts as reachable.
    ///
    /// `robots` give only speeds and turning radii. The last one stands for any further lines.
    ///
    /// # Errors
    /// [`Error::BadLine`] if a line is empty or not finite.
    pub fn without_starts(
        free: &FreeSpace,
        robots: &[Member],
        lines: &[LineString],
    ) -> Result<Self, Error> {
        Self::measure(free, robots, &[], lines)
    }

    fn measure(
        free: &FreeSpace,
        robots: &[Member],
        starts: &[Coord],
        lines: &[LineString],
    ) -> Result<Self, Error> {
        let is_usable = |line: &LineString| {
            !line.0.is_empty() && line.coords().all(|at| at.x.abs() <= 1e15 && at.y.abs() <= 1e15)
        };
        if let Some(index) = lines.iter().position(|line| !is_usable(line)) {
            return Err(Error::BadLine(index));
        }
        let (width, area) = (free.tool().width(), free.workspace().area());
        let missed_area = Gaps::find(free.reachable_ground(), lines, free.tool()).area();
        let covered = (area - Gaps::find(free.workspace().polygons(), lines, free.tool()).area())
            .clamp(0.0, area);
        let reachable = free.reachable_ground().unsigned_area();

        let lengths: Vec<_> = lines.iter().map(|line| length(&line.0)).collect();
        let drivers = (0..lines.len()).map(|index| robots.get(index).or(robots.last()));
        let speeds = drivers.clone().map(|robot| robot.map_or(1.0, Member::speed));
        let times: Vec<_> =
            lengths.iter().zip(speeds.clone()).map(|(length, speed)| length / speed).collect();
        let (makespan, total_length, count) =
            (most(&lengths), lengths.iter().sum::<f64>(), lines.len() as f64);

        let turnings: Vec<_> =
            lines.par_iter().map(|line| Turning::new(line, 1e-9 * width)).collect();
        let radii = drivers.map(|robot| robot.map_or(0.0, Member::turn_radius));
        let steered = turnings.iter().zip(radii).filter(|&(_, radius)| radius > 0.0);

        let inspector = Inspector::new(free, starts);
        let intrusions: Vec<_> = lines.par_iter().map(|line| inspector.intrusion(line)).collect();
        let intrusion = intrusions.into_iter().fold(0.0, |sum, length| sum + length);
        let ends = lines.iter().zip(starts).flat_map(|(line, &start)| {
            [line[0], line[line.0.len() - 1]].map(|end| distance(end, start))
        });
        let start_error = ends.fold(0.0, f64::max);

        Ok(Self {
            robots: lines.len(),
            makespan,
            total_length,
            imbalance: ratio(makespan * count, total_length),
            time_imbalance: ratio(most(&times) * speeds.sum::<f64>(), total_length),
            over_limit: ratio(makespan * width * count, covered),
            coverage: covered / area,
            reachable_coverage: ratio(reachable - missed_area, reachable).max(0.0),
            overlap: ((total_length * width - covered) / area).max(0.0),
            curvature: ratio(turnings.iter().map(Turning::total).sum(), total_length),
            sharp_turns: turnings.iter().map(|turning| turning.tight_places(width / 4.0)).sum(),
            tight_turns: steered
                .map(|(turning, radius)| turning.tight_places(radius))
                .reduce(|a, b| a + b),
            intrusion,
            start_error,
            valid: !lines.is_empty()
                && (starts.is_empty() || starts.len() == lines.len())
                && intrusion == 0.0
                && start_error <= 0.01 * width,
            area,
            unreachable_area: (area - reachable).max(0.0),
            missed_area,
            lengths,
            times,
        })
    }
}

fn most(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
