//! Gaps condensed into a forest of stops along their middles.

use geo_types::{Coord, Line};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::FreeSpace;
use crate::support::{PointGrid, distance, length};

// All in widths.
/// A stop moves to the centre of the gap within this distance.
const CENTRING_RADIUS: f64 = 0.75;
/// A stop counts the gap within this distance: a little beyond the tool, as its links cover that.
const GAIN_RADIUS: f64 = 0.62;
/// The least distance between stops.
const STOP_SPACING: f64 = 0.6;
/// The longest link between stops.
const LINK_RADIUS: f64 = 2.0;
/// The least gain of a stop, in widths squared.
const MIN_GAIN: f64 = 0.004;

/// A free point from which the tool covers some of a gap.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stop {
    pub(super) at: Coord,
    pub(super) gain: f64,
}

/// Stops, and the shortest links that join those near each other without a cycle.
#[derive(Debug)]
pub(super) struct Ridges {
    pub(super) stops: Vec<Stop>,
    /// For each stop, its neighbours and the length of the way to each.
    pub(super) links: Vec<Vec<(usize, f64)>>,
}

impl Ridges {
    pub(super) fn new(free: &FreeSpace, specks: &[(Coord, f64)]) -> Self {
        let width = free.tool().width();
        let grid = PointGrid::new(
            specks.iter().map(|speck| speck.0).zip(0..).collect(),
            CENTRING_RADIUS * width,
        );
        let mut stops = place_stops(free, specks, &grid);
        stops.retain(|stop| stop.gain >= MIN_GAIN * width * width);
        Self { links: link(free, &stops), stops }
    }
}

/// The shortest way between two nearby points, unless it is much longer than the straight line.
pub(super) fn short_way(free: &FreeSpace, from: Coord, to: Coord) -> Option<Vec<Coord>> {
    if free.is_clear(Line::new(from, to)) {
        return Some(vec![from, to]);
    }
    let limit = 2.0 * distance(from, to) + 2.0 * free.tool().width();
    free.shortest_way_within(from, to, limit).map(|way| way.0)
}

fn place_stops(free: &FreeSpace, specks: &[(Coord, f64)], grid: &PointGrid<u32>) -> Vec<Stop> {
    let width = free.tool().width();
    let centre_near = |at: Coord| {
        let weighted =
            grid.near(at).map(|(other, index, _)| (other - at, specks[index as usize].1));
        let (moment, mass) = weighted.fold((Coord::zero(), 0.0), |(moment, mass), (arm, area)| {
            (moment + arm * area, mass + area)
        });
        if mass > 0.0 { at + moment / mass } else { at }
    };
    // For each speck, the nearest stop so far and the squared distance to it.
    let mut owners: Vec<(Option<usize>, f64)> =
        vec![(None, (GAIN_RADIUS * width).powi(2)); specks.len()];
    let mut tried = vec![false; specks.len()];
    let mut stops: Vec<Stop> = Vec::new();
    for (seed, &(seed_at, _)) in specks.iter().enumerate() {
        if tried[seed] || owners[seed].0.is_some() {
            continue;
        }
        for (_, index, squared) in grid.near(seed_at) {
            tried[index as usize] |= squared < (0.2 * width).powi(2);
        }
        let at = free.nearest(centre_near(centre_near(seed_at)));
        let crowds = |owner: Option<usize>| {
            owner.is_some_and(|stop| distance(stops[stop].at, at) < STOP_SPACING * width)
        };
        if grid.near(at).any(|(_, index, _)| crowds(owners[index as usize].0)) {
            continue;
        }
        for (_, index, squared) in grid.near(at) {
            if squared < owners[index as usize].1 {
                owners[index as usize] = (Some(stops.len()), squared);
            }
        }
        stops.push(Stop { at, gain: 0.0 });
    }
    for (&(owner, _), &(_, area)) in owners.iter().zip(specks) {
        if let Some(stop) = owner {
            stops[stop].gain += area;
        }
    }
    stops
}

fn link(free: &FreeSpace, stops: &[Stop]) -> Vec<Vec<(usize, f64)>> {
    let grid = PointGrid::new(
        stops.iter().map(|stop| stop.at).zip(0..).collect(),
        LINK_RADIUS * free.tool().width(),
    );
    let mut pairs: Vec<(f64, usize, usize)> = (0..stops.len())
        .into_par_iter()
        .flat_map_iter(|one| {
            let later = grid.near(stops[one].at).filter(move |&(_, other, _)| other > one);
            later.filter_map(move |(at, other, _)| {
                Some((length(&short_way(free, stops[one].at, at)?), one, other))
            })
        })
        .collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut joined = UnionFind::new(stops.len());
    let mut links = vec![Vec::new(); stops.len()];
    for (length, one, other) in pairs {
        if joined.union(one, other) {
            links[one].push((other, length));
            links[other].push((one, length));
        }
    }
    links
}
