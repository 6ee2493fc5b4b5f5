//! How the coverage grows with time.

use geo_types::{Coord, Line};
use mcfs::ground::Gaps;
use mcfs_geometry::Overlay;

use crate::report::{Report, Route, Timing};

const STEPS: u8 = 50;
/// The largest missed patches get a mark, up to this many.
const PATCHES_MARKED: usize = 200;

pub(super) struct Coverage {
    /// The share of the reachable ground that is worked, at even steps from 0 to the finish.
    pub(super) shares: Vec<f64>,
    /// A point in each patch that is left at the finish.
    pub(super) missed: Vec<Coord>,
}

impl Coverage {
    /// `timings` are those of the routes.
    pub(super) fn of(report: &Report<'_>, timings: &[Timing], finish: f64) -> Self {
        let tool = report.problem.tool;
        let reachable = report.problem.workspace().remaining().minus(report.unreachable.as_ref());
        let mut gaps = Gaps::find(&reachable, &[], tool);
        let (whole, mut shares) = (gaps.area(), vec![0.0]);
        for step in 0..STEPS {
            let period = [step, step + 1].map(|step| finish * f64::from(step) / f64::from(STEPS));
            let routes = report.routes.iter().zip(timings);
            let worked: Vec<Line> = routes
                .flat_map(|(route, timing)| worked_in(period, route, &timing.times))
                .collect();
            gaps = gaps.without(&worked, tool);
            shares.push(if whole > 0.0 { 1.0 - gaps.area() / whole } else { 1.0 });
        }
        let patches = gaps.patches(tool.width().powi(2)).into_iter().take(PATCHES_MARKED);
        Self { shares, missed: patches.map(|patch| patch.centre).collect() }
    }
}

/// What a robot drives with its tool on between two times.
fn worked_in(
    [begin, end]: [f64; 2],
    route: &Route<'_>,
    times: &[[f64; 2]],
) -> impl Iterator<Item = Line> {
    let first = times.partition_point(|&[arrival, _]| arrival <= begin).saturating_sub(1);
    let last = times.partition_point(|&[_, departure]| departure < end);
    let segments =
        route.covering.iter().flat_map(move |on| first.max(*on.start())..last.min(*on.end()));
    segments.map(move |vertex| {
        let (departure, arrival) = (times[vertex][1], times[vertex + 1][0]);
        let (from, to) = (route.points[vertex], route.points[vertex + 1]);
        let at = |time: f64| {
            let share = (time - departure) / (arrival - departure).max(f64::MIN_POSITIVE);
            from + (to - from) * share.clamp(0.0, 1.0)
        };
        Line::new(at(begin), at(end))
    })
}
