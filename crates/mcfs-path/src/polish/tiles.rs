//! One round of polish: the paths are cut along a grid, and each tile is annealed on its own.
//!
//! Nothing changes near a tile's border, so tiles cannot disturb each other. The next round lays
//! its grid elsewhere.

use std::collections::BTreeMap;

use geo_types::{Coord, Line, Rect};
use mcfs_geometry::{distance_to_segment, edges};
use rayon::prelude::*;

use super::anneal::{Annealer, Heat, Strand};
use super::chain::Corner;
use super::draft::Draft;
use super::judge::{Judge, Terms};

/// The row and the column of a tile.
type Tile = (i64, i64);

/// Anneals `drafts` on tiles with sides of this many widths. Returns their mean price,
/// and the area that they reckon to have lost.
pub(super) fn anneal(
    drafts: &mut [Draft],
    terms: &Terms<'_>,
    side: f64,
    heat: Heat,
    seed: u64,
    interrupt: &(dyn Fn() -> bool + Sync),
) -> (f64, f64) {
    let mut tiles: BTreeMap<Tile, Vec<Strand>> = BTreeMap::new();
    let cut_up: Vec<_> = drafts.par_iter().map(|draft| cut(draft, terms, side)).collect();
    let mut places = Vec::new();
    for strands in cut_up {
        let place = |(tile, strand): (Tile, Strand)| {
            let strands = tiles.entry(tile).or_default();
            strands.push(strand);
            (tile, strands.len() - 1)
        };
        places.push(strands.into_iter().map(place).collect::<Vec<_>>());
    }

    let level = edges_by_row(terms, side);
    let mut busy: Vec<_> = tiles
        .iter_mut()
        .filter(|(_, strands)| strands.iter().any(|strand| strand.corners.len() > 2))
        .collect();
    // The heaviest go first, so that no thread is left with one at the end.
    let weight =
        |strands: &[Strand]| strands.iter().map(|strand| strand.corners.len() - 2).sum::<usize>();
    busy.sort_by_cached_key(|(_, strands)| std::cmp::Reverse(weight(strands)));
    let total: usize = busy.iter().map(|(_, strands)| weight(strands)).sum();
    let mut prices = vec![(0.0, 0.0); busy.len()];
    busy.into_iter().zip(&mut prices).zip(0..).par_bridge().for_each(
        |(((&(row, column), strands), price), index)| {
            let (low, share) = (
                Coord { x: column as f64, y: row as f64 } * side,
                weight(strands) as f64 / total as f64,
            );
            if !interrupt() {
                let bounds = used_part(Rect::new(low, low + Coord { x: side, y: side }), strands);
                let judge =
                    Judge::new(terms, bounds, level.get(&row).map_or(&[], Vec::as_slice), share);
                let annealer = Annealer::new(judge, bounds, strands, seed.wrapping_add(index));
                let (own, lost) = annealer.run(heat, interrupt);
                *price = (share * (own / terms.price).ln(), lost);
            }
        },
    );

    drafts.par_iter_mut().zip(places).for_each(|(draft, places)| {
        rejoin(draft, terms, places.iter().map(|(tile, index)| &tiles[tile][*index]));
    });
    let (rise, lost) = prices.iter().fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    (terms.price * rise.exp(), lost)
}

/// The strands of a draft in order, in the round's frame.
fn cut(draft: &Draft, terms: &Terms<'_>, side: f64) -> Vec<(Tile, Strand)> {
    let local = |corner: &Corner| Corner { at: terms.frame.local(corner.at), ..*corner };
    let mut strands: Vec<(Tile, Strand)> = Vec::new();
    for pair in draft.corners.windows(2) {
        let (from, to) = (local(&pair[0]), local(&pair[1]));
        let shares = |from: f64, to: f64| {
            let lines =
                (from.min(to) / side).floor() as i64 + 1..(from.max(to) / side).ceil() as i64;
            lines.map(move |line| (line as f64 * side - from) / (to - from))
        };
        let mut shares: Vec<_> =
            shares(from.at.x, to.at.x).chain(shares(from.at.y, to.at.y)).collect();
        shares.sort_by(f64::total_cmp);
        let stops = shares.into_iter().map(|share| Corner {
            at: from.at + (to.at - from.at) * share,
            is_fixed: true,
            ..from
        });
        let mut last = from;
        for next in stops.chain([to]) {
            let middle = (last.at + next.at) / (2.0 * side);
            let tile = (middle.y.floor() as i64, middle.x.floor() as i64);
            match strands.last_mut().filter(|(current, _)| *current == tile) {
                Some((_, strand)) => strand.corners.push(next),
                None => strands.push((
                    tile,
                    Strand { corners: vec![last, next], driver: draft.driver, is_loose: false },
                )),
            }
            last = next;
        }
    }
    if let Some((_, strand)) = strands.last_mut() {
        strand.is_loose = draft.is_loose;
    }
    strands
}

/// Puts the strands together again, without the corners at which they were cut.
fn rejoin<'a>(draft: &mut Draft, terms: &Terms<'_>, strands: impl Iterator<Item = &'a Strand>) {
    let mut corners: Vec<Corner> = Vec::new();
    for strand in strands {
        let seam = corners.pop().zip(corners.last());
        let is_straight = seam.is_some_and(|(seam, before)| {
            before.is_on == strand.corners[0].is_on
                && distance_to_segment(Line::new(before.at, strand.corners[1].at), seam.at) < 1e-6
        });
        corners.extend(&strand.corners[usize::from(is_straight)..]);
    }
    // Corners that are fixed keep their coordinates to the last bit.
    let mut fixed = draft.corners.iter().filter(|corner| corner.is_fixed).peekable();
    for corner in &mut corners {
        let given = fixed.next_if(|given| terms.frame.local(given.at) == corner.at);
        (corner.at, corner.is_fixed) =
            (given.map_or(terms.frame.world(corner.at), |given| given.at), given.is_some());
    }
    if fixed.peek().is_none() && corners.len() > 1 {
        draft.corners = corners;
    }
}

/// The edges of the ground to cover, for each row of tiles that they reach into.
fn edges_by_row(terms: &Terms<'_>, side: f64) -> BTreeMap<i64, Vec<Line>> {
    let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (edge, _) in edges(terms.free.ground_to_cover()) {
        let edge = Line::new(terms.frame.local(edge.start), terms.frame.local(edge.end));
        let [low, high] =
            [f64::min, f64::max].map(|pick| (pick(edge.start.y, edge.end.y) / side).floor() as i64);
        (low..=high).for_each(|row| rows.entry(row).or_default().push(edge));
    }
    rows
}

/// The part of a tile that its strands lie in, with room for them to move.
fn used_part(tile: Rect, strands: &[Strand]) -> Rect {
    let (mut low, mut high) = (tile.max(), tile.min());
    for strand in strands {
        let room = 4.0 + 3.0 * strand.driver.radius;
        for Corner { at, .. } in &strand.corners {
            (low.x, low.y) = (low.x.min(at.x - room), low.y.min(at.y - room));
            (high.x, high.y) = (high.x.max(at.x + room), high.y.max(at.y + room));
        }
    }
    Rect::new(
        (low.x.max(tile.min().x), low.y.max(tile.min().y)),
        (high.x.min(tile.max().x), high.y.min(tile.max().y)),
    )
}
