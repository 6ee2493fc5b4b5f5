//! The closed route that visits one subtree of stops.

use geo_types::Coord;
use mcfs_geometry::length;

use super::choice::ChosenStops;
use super::ridges::{Ridges, short_way};
use crate::FreeSpace;
use mcfs_geometry::simplified;

/// The stops wobble about the middle of a gap by about this much, in pitches.
const WOBBLE: f64 = 0.06;
/// The way back leaves the ridge only if that cuts it to this share, as round an obstacle.
const SHORTCUT_SHARE: f64 = 0.6;

/// A route from the stop `entry` through its whole subtree and back.
pub(super) fn route(
    free: &FreeSpace,
    ridges: &Ridges,
    choice: &ChosenStops,
    entry: usize,
) -> Option<Vec<Coord>> {
    let one_end = *longest_chain(choice, entry).last()?;
    let spine = longest_chain(choice, one_end);
    let connect = |stops: &[usize]| -> Option<Vec<Coord>> {
        let mut points = vec![ridges.stops[stops[0]].at];
        for &stop in &stops[1..] {
            points.extend(&short_way(free, *points.last()?, ridges.stops[stop].at)?[1..]);
        }
        Some(points)
    };
    let mut back = connect(&spine)?;
    back.reverse();
    if let Some(shortcut) =
        free.shortest_way_within(back[0], back[back.len() - 1], SHORTCUT_SHARE * length(&back))
    {
        back = shortcut.0;
    }
    let mut route = connect(&walk_with_branches(choice, &spine))?;
    route.extend(&back[1..]);
    route.dedup();
    if route.len() > 1 {
        route.pop();
    }
    let first = route.iter().position(|&at| at == ridges.stops[entry].at)?;
    route.rotate_left(first);
    route.push(route[0]);
    Some(simplified(&route, WOBBLE * free.tool().pitch(), |line| free.is_clear(line)))
}

/// The stops from `from` to the stop of its subtree that is the most links away.
fn longest_chain(choice: &ChosenStops, from: usize) -> Vec<usize> {
    // Each stop with the place of its parent in this list.
    let mut found = vec![(from, None::<usize>)];
    let mut next = 0;
    while let Some(&(stop, parent)) = found.get(next) {
        let came_from = parent.map(|parent| found[parent].0);
        let onward = choice.neighbours[stop].iter().filter(|&&other| Some(other) != came_from);
        found.extend(onward.map(|&other| (other, Some(next))));
        next += 1;
    }
    let places = std::iter::successors(Some(found.len() - 1), |&place| found[place].1);
    let mut chain: Vec<_> = places.map(|place| found[place].0).collect();
    chain.reverse();
    chain
}

/// The stops along `spine`, going out and back along every branch on the way.
fn walk_with_branches(choice: &ChosenStops, spine: &[usize]) -> Vec<usize> {
    let mut walk = Vec::new();
    for (place, &junction) in spine.iter().enumerate() {
        let on_spine = &spine[place.saturating_sub(1)..spine.len().min(place + 2)];
        walk.push(junction);
        let mut trail = vec![(junction, choice.neighbours[junction].iter())];
        while let Some((_, onward)) = trail.last_mut() {
            if let Some(&next) = onward.next() {
                let goes_back = trail.len() > 1 && trail[trail.len() - 2].0 == next;
                if !goes_back && !on_spine.contains(&next) {
                    walk.push(next);
                    trail.push((next, choice.neighbours[next].iter()));
                }
            } else {
                trail.pop();
                walk.extend(trail.last().map(|&(stop, _)| stop));
            }
        }
    }
    walk
}
