//! Gaps condensed into a forest of stops along their middles.

use geo_types::{Coord, Line};
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{PointGrid, distance, length};
use ordered_float::OrderedFloat;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::FreeSpace;

// All in pitches.
/// A stop moves to the centre of the gap within this distance.
const CENTRING_RADIUS: f64 = 0.75;
/// A stop counts the gap within this distance: a little beyond the tool, as its links cover that.
const GAIN_RADIUS: f64 = 0.62;
/// The least distance between stops.
const STOP_SPACING: f64 = 0.6;
/// The longest link between stops.
const LINK_RADIUS: f64 = 2.0;
/// The least gain of a stop, in pitches squared.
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
    pub(super) grid: PointGrid<usize>,
}

impl Ridges {
    pub(super) fn new(
        free: &FreeSpace,
        specks: &[(Coord, f64)],
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let pitch = free.tool().pitch();
        let mut stops = place_stops(free, specks, control)?;
        stops.retain(|stop| stop.gain >= MIN_GAIN * pitch * pitch);
        let grid = indexed(stops.iter().map(|stop| stop.at), LINK_RADIUS * pitch);
        Ok(Self { links: link(free, &stops, &grid), stops, grid })
    }

    /// Takes the gain from the stops that lie over `reach` from any with a finite entry cost, and returns it.
    pub(super) fn give_up_beyond(&mut self, entry_costs: &[f64], reach: f64) -> f64 {
        let mut left: Vec<_> =
            entry_costs.iter().map(|cost| if cost.is_finite() { reach } else { 0.0 }).collect();
        let mut pending: Vec<_> = (0..left.len()).filter(|&stop| left[stop] > 0.0).collect();
        while let Some(stop) = pending.pop() {
            for &(next, length) in &self.links[stop] {
                if left[stop] - length > left[next] {
                    left[next] = left[stop] - length;
                    pending.push(next);
                }
            }
        }
        let beyond = self.stops.iter_mut().zip(left).filter(|(_, left)| *left == 0.0);
        beyond.map(|(stop, _)| std::mem::take(&mut stop.gain)).sum()
    }
}

fn indexed(points: impl Iterator<Item = Coord>, radius: f64) -> PointGrid<usize> {
    PointGrid::new(&points.zip(0..).collect::<Vec<_>>(), radius)
}

/// The shortest way between two nearby points, unless it is much longer than the straight line.
pub(super) fn short_way(free: &FreeSpace, from: Coord, to: Coord) -> Option<Vec<Coord>> {
    if free.is_clear(Line::new(from, to)) {
        return Some(vec![from, to]);
    }
    let limit = 2.0 * distance(from, to) + 2.0 * free.tool().pitch();
    free.shortest_way_within(from, to, limit).map(|way| way.0)
}

fn place_stops(
    free: &FreeSpace,
    specks: &[(Coord, f64)],
    control: &Control,
) -> Result<Vec<Stop>, Cancelled> {
    let pitch = free.tool().pitch();
    let grid = indexed(specks.iter().map(|speck| speck.0), CENTRING_RADIUS * pitch);
    let centre_near = |at: Coord| {
        let (mut moment, mut mass) = (Coord::zero(), 0.0);
        grid.for_each_near(at, |other, speck, _| {
            (moment, mass) = (moment + (other - at) * specks[speck].1, mass + specks[speck].1);
        });
        (if mass > 0.0 { at + moment / mass } else { at }, mass)
    };
    // For each speck, the nearest stop so far and the squared distance to it.
    let mut owners: Vec<(Option<usize>, f64)> =
        vec![(None, (GAIN_RADIUS * pitch).powi(2)); specks.len()];
    let mut tried = vec![false; specks.len()];
    let mut stops: Vec<Stop> = Vec::new();
    for (seed, &(seed_at, _)) in specks.iter().enumerate() {
        if tried[seed] || owners[seed].0.is_some() {
            continue;
        }
        grid.for_each_near(seed_at, |_, speck, squared| {
            tried[speck] |= squared < (0.2 * pitch).powi(2);
        });
        let (centre, mass) = centre_near(seed_at);
        if mass < MIN_GAIN * pitch * pitch {
            continue;
        }
        control.check()?;
        let at = free.clamp(centre_near(centre).0);
        let near = grid.near(at);
        let crowds = |stop: usize| distance(stops[stop].at, at) < STOP_SPACING * pitch;
        if near.iter().any(|&(_, speck, _)| owners[speck].0.is_some_and(crowds)) {
            continue;
        }
        for (_, speck, squared) in near {
            if squared < owners[speck].1 {
                owners[speck] = (Some(stops.len()), squared);
            }
        }
        stops.push(Stop { at, gain: 0.0 });
    }
    for (&(owner, _), &(_, area)) in owners.iter().zip(specks) {
        if let Some(stop) = owner {
            stops[stop].gain += area;
        }
    }
    Ok(stops)
}

/// Joins the stops that see each other, and then what is still apart by ways round obstacles.
fn link(free: &FreeSpace, stops: &[Stop], grid: &PointGrid<usize>) -> Vec<Vec<(usize, f64)>> {
    let pairs_of = |one: usize| {
        let later = grid.near(stops[one].at).into_iter().filter(move |&(_, other, _)| other > one);
        later.map(move |(at, other, squared)| {
            let is_blocked = !free.is_clear(Line::new(stops[one].at, at));
            (is_blocked, OrderedFloat(squared.sqrt()), one, other)
        })
    };
    let mut pairs: Vec<_> = (0..stops.len()).into_par_iter().flat_map_iter(pairs_of).collect();
    pairs.sort_unstable();
    let (in_view, blocked) = pairs.split_at(pairs.partition_point(|pair| !pair.0));

    let mut links = vec![Vec::new(); stops.len()];
    let mut join = |joined: &mut UnionFind<usize>,
                    pairs: &[(bool, OrderedFloat<f64>, usize, usize)]| {
        for &(_, length, one, other) in pairs.iter().filter(|pair| joined.union(pair.2, pair.3)) {
            links[one].push((other, length.0));
            links[other].push((one, length.0));
        }
    };
    let mut joined = UnionFind::new(stops.len());
    join(&mut joined, in_view);
    let way_round = |&(_, _, one, other): &(bool, _, usize, usize)| {
        let way =
            (!joined.equiv(one, other)).then(|| short_way(free, stops[one].at, stops[other].at));
        Some((true, OrderedFloat(length(&way??)), one, other))
    };
    let mut ways: Vec<_> = blocked.par_iter().filter_map(way_round).collect();
    ways.sort_unstable();
    join(&mut joined, &ways);
    links
}
