use geo::Area;
use geo_types::{Coord, Line, LineString};
use mcfs_field::{Fleet, FreeSpace, Gaps, Member};
use mcfs_geometry::{distance, length};
use rayon::prelude::*;

use super::figures::Metrics;
use super::intrusion::Inspector;
use super::turning::Turning;
use crate::Error;

/// Measures any planner's lines.
#[derive(Debug, Clone, Copy)]
pub struct Scorer<'a> {
    free: &'a FreeSpace,
    robots: &'a [Member],
    knows_starts: bool,
}

impl<'a> Scorer<'a> {
    /// A scorer of one line for each robot of `fleet`.
    pub fn new(fleet: &'a Fleet) -> Self {
        Self { free: fleet.free_space(), robots: fleet.members(), knows_starts: true }
    }

    /// A scorer for where the starts are not known, so that all of `free` counts as reachable.
    ///
    /// `robots` say only how they drive. The last one stands for any further lines.
    pub fn without_starts(free: &'a FreeSpace, robots: &'a [Member]) -> Self {
        Self { free, robots, knows_starts: false }
    }

    /// The metrics of `lines`, and the reachable ground that is not worked.
    ///
    /// `worked` are the stretches of the lines that are driven with the tool on, in order.
    ///
    /// # Errors
    /// [`Error::BadLine`] if a line is empty or not finite.
    pub fn score(
        &self,
        lines: &[LineString],
        worked: &[LineString],
    ) -> Result<(Metrics, Gaps), Error> {
        let Self { free, robots, knows_starts } = *self;
        let starts: &Vec<Coord> =
            &robots.iter().filter(|_| knows_starts).map(Member::start).collect();
        let is_usable = |line: &LineString| {
            !line.0.is_empty() && line.coords().all(|at| at.x.abs() <= 1e15 && at.y.abs() <= 1e15)
        };
        if let Some(index) = lines.iter().position(|line| !is_usable(line)) {
            return Err(Error::BadLine(index));
        }
        let (width, area) = (free.tool().width(), free.workspace().area());
        let unworked = Gaps::find(free.workspace().polygons(), worked, free.tool());
        let (missed, transit) = (unworked.within(free.reachable_ground()), transit(lines, worked));
        let missed_area = missed.without(&transit, free.tool()).area();
        let covered = (area - unworked.without(&transit, free.tool()).area()).clamp(0.0, area);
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

        let metrics = Metrics {
            robots: lines.len(),
            makespan,
            total_length,
            imbalance: ratio(makespan * count, total_length),
            time_imbalance: ratio(most(&times) * speeds.sum::<f64>(), total_length),
            over_limit: ratio(makespan * width * count, covered),
            coverage: covered / area,
            reachable_coverage: ratio(reachable - missed_area, reachable).max(0.0),
            worked_coverage: ratio(reachable - missed.area(), reachable).max(0.0),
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
        };
        Ok((metrics, missed))
    }
}

/// The segments of `lines` that are not among the `worked` stretches.
fn transit(lines: &[LineString], worked: &[LineString]) -> Vec<Line> {
    let mut worked = worked.iter().flat_map(LineString::lines).peekable();
    lines
        .iter()
        .flat_map(LineString::lines)
        .filter(|line| worked.next_if_eq(line).is_none())
        .collect()
}

fn most(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
