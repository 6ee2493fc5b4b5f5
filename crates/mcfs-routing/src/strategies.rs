//! Random passes, for testing whatever routes them.

use geo_types::{Coord, LineString};
use mcfs_geometry::{Axes, Vector};
use mcfs_ground::Fleet;
use mcfs_ground::strategies::fleet;
use proptest::prelude::*;

use crate::Pass;

/// Fleets of up to `most` robots, with parallel rows across their free space and laps round it.
///
/// Rows may be directed as stripes, and laps may be late. For a vehicle, some cannot be driven.
pub fn passes(most: usize) -> impl Strategy<Value = (Fleet, Vec<Pass>)> {
    (fleet(most), 0.0..3.0, any::<[bool; 3]>()).prop_map(
        |(fleet, angle, [has_stripes, has_laps, is_late])| {
            let (space, width) = (fleet.free_space().parts(), fleet.free_space().tool().pitch());
            let axes = Axes {
                origin: space.0[0].exterior()[0],
                along: Coord { x: 1.0, y: 0.0 }.rotated(angle),
            };
            let span = axes.span(space);
            let lines =
                std::iter::successors(Some(span.start + width), |height| Some(height + width));
            let heights: Vec<_> = lines.take_while(|&height| height < span.end).collect();
            let margin = 1.5 * fleet.turn_radius() + width;
            let mut passes = Vec::new();
            for (line, (runs, &height)) in
                axes.scan(space, &heights).into_iter().zip(&heights).enumerate()
            {
                for run in runs.into_iter().filter(|run| run.end - run.start > 2.0 * margin + width)
                {
                    let mut ends =
                        [run.start + margin, run.end - margin].map(|x| axes.point(x, height));
                    ends.rotate_left(line % 2);
                    let row = Pass::row(ends.to_vec()).in_block(0);
                    passes.push(if has_stripes { row.directed() } else { row });
                }
            }
            let lap = |ring: &LineString| {
                if is_late { Pass::lap(ring.clone()).late() } else { Pass::lap(ring.clone()) }
            };
            passes.extend(space.iter().filter(|_| has_laps).map(|part| lap(part.exterior())));
            (fleet, passes)
        },
    )
}
