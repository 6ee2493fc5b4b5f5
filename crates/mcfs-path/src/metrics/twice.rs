//! The ground that gets a second dose.

use std::ops::Range;

use geo::Area;
use geo_types::{Coord, Line, LineString, MultiPolygon};
use mcfs_field::FreeSpace;
use mcfs_geometry::{Axes, Vector, Vector2DOps, crossing, turning};

/// It is measured exactly along this many slanted lines.
const LINES: u32 = 500;

/// The share of the remaining ground's area that a bar works again, or works though it was done.
pub(super) fn worked_twice(free: &FreeSpace, worked: &[LineString]) -> f64 {
    let (workspace, half) = (free.workspace(), free.tool().width() / 2.0);
    let axes = Axes {
        origin: free.parts().0[0].exterior()[0],
        along: Coord { x: 1.0, y: 0.0 }.rotated(0.7297),
    };
    let span = axes.span(workspace.ground());
    let spacing = (span.end - span.start + 2.0 * half) / f64::from(LINES);
    let heights: Vec<_> =
        (0..LINES).map(|line| span.start - half + (f64::from(line) + 0.5) * spacing).collect();

    // Ground that is done counts as a first dose, and its pieces do not overlap each other.
    let mut doses = axes.scan(workspace.done(), &heights);
    for segment in worked.iter().flat_map(LineString::lines) {
        let (from, to) = (axes.local(segment.start), axes.local(segment.end));
        let side = (to - from).unit().left() * half;
        let corners = [from + side, to + side, to - side, from - side, from + side];
        let [low, high] = [from.y.min(to.y) - side.y.abs(), from.y.max(to.y) + side.y.abs()];
        for line in heights.partition_point(|&y| y < low)..heights.partition_point(|&y| y < high) {
            let xs = corners
                .windows(2)
                .filter_map(|ends| crossing(Line::new(ends[0], ends[1]), heights[line]));
            doses[line]
                .extend(xs.map(|x| x..x).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)));
        }
    }
    let twice = spacing * doses.into_iter().map(overlap).sum::<f64>();
    // What the bar doubles inside a bend, it spreads over the wedge outside.
    let wedges = half * half / 2.0 * worked.iter().map(|line| turning(&line.0)).sum::<f64>();
    share((twice - wedges).max(0.0), workspace.remaining())
}

fn share(area: f64, ground: &MultiPolygon) -> f64 {
    let whole = ground.unsigned_area();
    if whole > 0.0 { area / whole } else { 0.0 }
}

/// The summed length of `runs`, less that of their union.
fn overlap(mut runs: Vec<Range<f64>>) -> f64 {
    runs.sort_by(|a, b| a.start.total_cmp(&b.start));
    runs.into_iter()
        .scan(f64::NEG_INFINITY, |furthest, run| {
            let twice = (run.end.min(*furthest) - run.start).max(0.0);
            *furthest = furthest.max(run.end);
            Some(twice)
        })
        .sum()
}
