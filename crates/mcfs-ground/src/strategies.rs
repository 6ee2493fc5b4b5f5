//! [`proptest`](mod@proptest) strategies for ground. They shrink toward a small, plain room.

use std::f64::consts::TAU;

use geo_types::{Coord, LineString, Polygon};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{Fleet, FreeSpace, Robot, Tool, Workspace};
use mcfs_geometry::Vector;

/// A configuration for `cases` cases that are the same on every run, and write no files.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2024), failure_persistence: None, ..Config::default() }
}

/// Workspaces 10 to 30 across, near the origin, with up to four obstacles.
///
/// Obstacles may overlap each other and the outline. A tool of width 1 always fits.
pub fn workspace() -> impl Strategy<Value = Workspace> {
    ground().prop_filter_map("the ground must be valid", |ground| Workspace::new(ground).ok())
}

/// Free spaces of such workspaces at scales from 0.001 to 1000, some far from the origin.
///
/// The clearance lies between a fifth and nine tenths of the width, and is mostly half.
pub fn free_space() -> impl Strategy<Value = FreeSpace> {
    let clearance = prop_oneof![2 => Just(0.5), 1 => 0.2..0.9];
    let offset = prop_oneof![Just(0.0), -1e7..1e7];
    (ground(), clearance, -3..=3, offset).prop_filter_map(
        "the tool must fit",
        |(ground, clearance, power, offset)| {
            let scale = 10_f64.powi(power);
            let moved = geo::MapCoords::map_coords(&ground, |at| {
                (at + Coord { x: offset, y: -0.3 * offset }) * scale
            });
            let tool = Tool::new(scale).ok()?.with_clearance(clearance * scale).ok()?;
            FreeSpace::new(&Workspace::new(moved).ok()?, tool).ok()
        },
    )
}

/// Fleets of one to `most` robots in a [`free_space`]. Some share a start, some are faster,
/// and some have a turning radius of up to two and a half widths.
pub fn fleet(most: usize) -> impl Strategy<Value = Fleet> {
    let speed = prop_oneof![3 => Just(1.0), 1 => 1.0..3.0];
    let robot = (0..=4_u8, 0..=4_u8, speed, prop_oneof![3 => Just(0.0), 1 => 0.1..2.5]);
    let robots = prop::collection::vec(robot, 1..=most.max(1));
    (free_space(), robots).prop_filter_map("the starts must be usable", |(free, robots)| {
        let bounds = free.workspace().floor().bounds();
        let robot = |(x, y, speed, radius): (u8, u8, f64, f64)| {
            let step =
                Coord { x: f64::from(x) * bounds.width(), y: f64::from(y) * bounds.height() } / 4.0;
            Robot::at(free.nearest(bounds.min() + step))
                .with_speed(speed)
                .with_turn_radius(radius * free.tool().width())
        };
        Fleet::new(&free, robots.into_iter().map(robot)).ok()
    })
}

fn ground() -> impl Strategy<Value = Polygon> {
    let outline = (6.0..15.0, prop::collection::vec(0.0..0.45, 4..12));
    let obstacle = (0.3..1.0, 0.0..TAU, 0.2..2.5, prop::collection::vec(0.0..0.7, 3..7));
    (outline, prop::collection::vec(obstacle, 0..=4)).prop_map(|((radius, dents), obstacles)| {
        let hole = |(reach, bearing, size, dents): (f64, f64, f64, Vec<f64>)| {
            star(
                Coord { x: 1.0 + size + reach * radius * 0.6, y: 0.0 }.rotated(bearing),
                size,
                &dents,
            )
        };
        Polygon::new(star(Coord::zero(), radius, &dents), obstacles.into_iter().map(hole).collect())
    })
}

/// A regular polygon with each vertex moved inward by a share of the radius.
fn star(centre: Coord, radius: f64, dents: &[f64]) -> LineString {
    let step = TAU / dents.len() as f64;
    let vertex = |(index, dent): (usize, &f64)| {
        Coord { x: radius * (1.0 - dent), y: 0.0 }.rotated((index as f64 + 0.5) * step)
    };
    dents.iter().enumerate().map(|dent| centre + vertex(dent)).collect()
}
