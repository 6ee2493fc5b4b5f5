//! Switching the tool off over ground that is worked already.

use std::ops::Range;

use geo_types::{Coord, Line};
use mcfs_field::FreeSpace;
use mcfs_geometry::{Mask, PointGrid, Vector, Vector2DOps};
use mcfs_steering::{GENTLE, Polyline};
use rayon::prelude::*;

use super::{Path, ranges};
use crate::Error;

/// The tool is switched in steps of up to this many widths, and is off for a width at least.
const STEP: f64 = 0.5;
/// Where across the tool the ground is tested, in widths from its middle.
const PROBES: [f64; 7] = [0.0, 0.48, -0.48, 0.32, -0.32, 0.16, -0.16];

/// A short stretch with the tool on.
struct Step {
    along: Range<f64>,
    line: Line,
    /// The heading before it, if it begins at a corner.
    corner: Option<Coord>,
}

impl Path {
    /// The same `paths` with the tool off wherever its whole width is over ground that is done, or
    /// that this or an earlier path has worked before. The tool is a bar, with square ends.
    ///
    /// # Errors
    /// Rather than a path that fails [`check`](Self::check).
    pub fn lifted(free: &FreeSpace, paths: &[Self]) -> Result<Vec<Self>, Error> {
        let width = free.tool().pitch();
        let lines: Vec<_> =
            paths.iter().map(|path| Polyline::new(path.line.coords().copied(), -1.0)).collect();
        let steps = |(path, line): (&Self, &Option<Polyline>)| {
            line.iter().flat_map(|line| path.steps(line, width)).collect()
        };
        let steps: Vec<Vec<Step>> = paths.iter().zip(&lines).map(steps).collect();
        let all: Vec<_> = steps.iter().flatten().collect();
        let middles: Vec<_> =
            all.iter().map(|step| (step.line.start + step.line.end) / 2.0).zip(0..).collect();
        let (grid, wanted) = (
            PointGrid::new(&middles, 0.75 * width),
            Mask::new(free.workspace().remaining(), width / 32.0),
        );

        let is_needed = |(index, step): (usize, &&Step)| {
            step.probes(width).filter(|&probe| wanted.contains(probe)).any(|probe| {
                let mut is_worked = false;
                grid.for_each_near(probe, |_, other: usize, _| {
                    is_worked |= other < index && all[other].covers(probe, width);
                });
                !is_worked
            })
        };
        let mut are_needed =
            all.par_iter().enumerate().map(is_needed).collect::<Vec<_>>().into_iter();
        let lifted = |((path, line), steps): ((&Self, &Option<Polyline>), &Vec<Step>)| {
            let spared = steps.iter().zip(are_needed.by_ref()).filter(|(_, is_needed)| !is_needed);
            let mut stretches: Vec<Range<f64>> = Vec::new();
            for (step, _) in spared {
                let start = stretches
                    .pop_if(|last| last.end == step.along.start)
                    .map_or(step.along.start, |last| last.start);
                stretches.push(start..step.along.end);
            }
            stretches.retain(|stretch| stretch.end - stretch.start >= width);
            line.as_ref()
                .map_or_else(|| Ok(path.clone()), |line| path.off_along(free, line, &stretches))
        };
        paths.iter().zip(&lines).zip(&steps).map(lifted).collect()
    }

    fn steps(&self, line: &Polyline, width: f64) -> Vec<Step> {
        let (points, along) = (line.points(), line.distances());
        let steps = |segment: usize| {
            let (start, length) = (along[segment], along[segment + 1] - along[segment]);
            let count = (length / (STEP * width)).ceil();
            (0..count as u32).map(move |index| {
                let [from, to] = [index, index + 1].map(|end| f64::from(end) / count);
                let at =
                    |share: f64| points[segment] + (points[segment + 1] - points[segment]) * share;
                let is_corner = index == 0
                    && segment > 0
                    && self.is_tool_on(segment - 1)
                    && line.turns()[segment] != 0.0;
                Step {
                    along: start + from * length..if to == 1.0 {
                        along[segment + 1]
                    } else {
                        start + to * length
                    },
                    line: Line::new(at(from), at(to)),
                    corner: is_corner.then(|| (points[segment] - points[segment - 1]).unit()),
                }
            })
        };
        self.covering
            .iter()
            .flat_map(|range| *range.start()..*range.end())
            .flat_map(steps)
            .collect()
    }

    /// The same path, with the tool off within these `stretches` of its `line`.
    pub(super) fn off_along(
        &self,
        free: &FreeSpace,
        line: &Polyline,
        stretches: &[Range<f64>],
    ) -> Result<Self, Error> {
        let (along, radius, least) =
            (line.distances(), self.turn_radius(), 1e-3 * free.tool().pitch());
        // A switch within a fillet would make it look tighter than it is, so it moves to a vertex.
        let inner = |at: f64, toward: usize| {
            let segment = line.segment_at(at);
            let straight = line.straight_part(segment, radius);
            let is_inner = at - along[segment] > least && along[segment + 1] - at > least;
            if at == along[segment] || (is_inner && straight.contains(&at)) {
                at
            } else {
                along[segment + toward]
            }
        };
        let stretches =
            stretches.iter().map(|stretch| inner(stretch.start, 1)..inner(stretch.end, 0));
        let mut switches = stretches
            .filter(|stretch| !stretch.is_empty())
            .flat_map(|it| [it.start, it.end])
            .peekable();

        let (mut points, mut are_on, mut visits, mut is_lifted) =
            (vec![self.start()], Vec::new(), Vec::new(), false);
        for (segment, is_on) in self.are_on().into_iter().enumerate() {
            visits.extend(self.visits.binary_search(&segment).ok().map(|_| points.len() - 1));
            while let Some(switch) = switches.next_if(|&switch| switch < along[segment + 1]) {
                if switch > along[segment] {
                    points.push(line.pose_at(switch).at);
                    are_on.push(is_on && !is_lifted);
                }
                is_lifted = !is_lifted;
            }
            points.push(self.line[segment + 1]);
            are_on.push(is_on && !is_lifted);
        }
        let path = Self { line: points.into(), covering: ranges(are_on), visits, ..self.clone() };
        path.check(free)?;
        Ok(path)
    }
}

impl Step {
    /// Points that the tool sweeps on this step.
    fn probes(&self, width: f64) -> impl Iterator<Item = Coord> {
        let heading = self.line.delta().unit();
        let bars = [0.5, 0.05, 0.95]
            .map(|share| (self.line.start + self.line.delta() * share, heading.left()));
        let sharp = self.corner.filter(|&before| before.dot_product(heading) < GENTLE.cos());
        let bars = bars
            .into_iter()
            .chain(sharp.map(|before| (self.line.start, (before - heading).unit())));
        bars.flat_map(move |(middle, across)| PROBES.map(|share| middle + across * (share * width)))
    }

    fn covers(&self, point: Coord, width: f64) -> bool {
        let (offset, heading) = (point - self.line.start, self.line.delta().unit());
        let ahead = heading.dot_product(offset);
        let is_beside = (0.0..=self.along.end - self.along.start).contains(&ahead);
        let is_swung_over =
            self.corner.is_some_and(|before| ahead < 0.0 && before.dot_product(offset) > 0.0);
        (is_beside && heading.wedge_product(offset).abs() <= width / 2.0)
            || (is_swung_over && offset.norm() <= width / 2.0)
    }
}
