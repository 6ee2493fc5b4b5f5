//! The regular order of each block of rows and of each lap.
//!
//! A robot that turns within a row's width drives back and forth. Others skip rows: with a skip of
//! 2 they drive 0, 3, 1, 4, 2, and then the next five alike.

use mcfs_geometry::Vector2DOps;

use crate::leg::Leg;
use crate::network::Network;
use crate::piece::{Piece, Port};

/// The pieces before and after each in its regular order.
pub(crate) fn regular_order(network: &Network, pieces: &[Piece]) -> Vec<[Option<usize>; 2]> {
    let mut neighbours = vec![[None; 2]; pieces.len()];
    let are_together = |&a: &usize, &b: &usize| match (&pieces[a], &pieces[b]) {
        (a, b) if a.is_row => a.lies_beside(b),
        (a, b) => a.pass == b.pass && !a.work.is_empty() && !b.work.is_empty(),
    };
    let mut join = |one: usize, next: usize| {
        (neighbours[one][1], neighbours[next][0]) = (Some(next), Some(one));
    };
    let all: Vec<_> = (0..pieces.len()).collect();
    for block in all.chunk_by(are_together).filter(|block| block.len() > 1) {
        let (first, last) = (block[0], block[block.len() - 1]);
        let order =
            if pieces[first].is_row { best_order(network, pieces, block) } else { block.to_vec() };
        order.windows(2).for_each(|pair| join(pair[0], pair[1]));
        if !pieces[first].is_row && pieces[last].exit(1).at == pieces[first].exit(0).at {
            join(last, first);
        }
    }
    neighbours
}

/// The cheapest pattern for a block of rows, or none if it has too few rows to skip.
fn best_order(network: &Network, pieces: &[Piece], block: &[usize]) -> Vec<usize> {
    let steering = network.steering();
    let [first, last] = [block[0], block[block.len() - 1]].map(|row| pieces[row].exit(0));
    let spacing = first.heading.wedge_product(last.at - first.at).abs() / (block.len() - 1) as f64;
    let least = (2.0 * steering.radius / spacing - 1e-6).ceil().clamp(1.0, 1e6) as usize;
    let alternates = block.iter().any(|&row| pieces[row].is_directed);
    let order = |skip: usize| {
        let order = if alternates {
            alternating(block.len(), skip | 1)
        } else {
            skipping(block.len(), skip)
        };
        let order: Vec<_> = order?.into_iter().map(|place| block[place]).collect();
        let cost = |from, to| network.between(from, to).cost(steering.turn_cost);
        Some((directed(pieces, &order, [&|_| 0.0; 2], cost).0, order))
    };
    let skips = if least == 1 { 1..=1 } else { least - 1..=least + 1 };
    skips
        .filter_map(order)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|best| best.1)
        .unwrap_or_default()
}

/// The first place and the size of each group, of `least` rows or an even number more.
/// Only the last may be an odd number larger.
fn groups(count: usize, least: usize) -> Option<impl Iterator<Item = (usize, usize)>> {
    let groups = Some(count / least).filter(|&groups| groups > 0)?;
    let first = move |group: usize| match group == groups {
        true => count,
        false => group * least + 2 * (count % least / 2 * group / groups),
    };
    Some((0..groups).map(move |group| (first(group), first(group + 1) - first(group))))
}

/// An order of `count` rows in which none follows one that is fewer than `skip` rows away.
fn skipping(count: usize, skip: usize) -> Option<Vec<usize>> {
    if skip == 1 {
        return Some((0..count).collect());
    }
    let group = |(first, size): (usize, usize)| {
        (0..size).map(move |step| first + step / 2 + step % 2 * size.div_ceil(2))
    };
    Some(groups(count, 2 * skip + 1)?.flat_map(group).collect())
}

/// The same for an odd `skip`, where even and odd rows take turns, as stripes need.
fn alternating(count: usize, skip: usize) -> Option<Vec<usize>> {
    if skip == 1 {
        return Some((0..count).collect());
    }
    let group = |(first, size): (usize, usize)| {
        (0..size).map(move |step| {
            first + if step % 2 == 0 { step } else { (step + skip + 1) % (size & !1) }
        })
    };
    Some(groups(count, 2 * skip + 2)?.flat_map(group).collect())
}

/// The least cost of driving pieces in this `order`, and the port by which each is then entered.
///
/// `ends` give the costs of getting to the first port and of leaving the last.
pub(crate) fn directed(
    pieces: &[Piece],
    order: &[usize],
    ends: [&dyn Fn(Port) -> f64; 2],
    link: impl Fn(Port, Port) -> f64,
) -> (f64, Vec<Port>) {
    let Some((&first, &last)) = order.first().zip(order.last()) else { return (0.0, Vec::new()) };
    let barrier = |piece: usize, side: usize| {
        if side == 1 && pieces[piece].is_directed { Leg::NONE.length } else { 0.0 }
    };
    let cheaper = |costs: [f64; 2]| usize::from(costs[1] < costs[0]);
    let mut costs = [0, 1].map(|side| barrier(first, side) + ends[0](2 * first + side));
    let mut choices = Vec::new();
    for pair in order.windows(2) {
        let options = [0, 1].map(|side| {
            [0, 1].map(|before| {
                costs[before]
                    + link(2 * pair[0] + 1 - before, 2 * pair[1] + side)
                    + barrier(pair[1], side)
            })
        });
        choices.push(options.map(cheaper));
        costs = options.map(|costs| costs[cheaper(costs)]);
    }
    let costs = [0, 1].map(|side| costs[side] + ends[1](2 * last + 1 - side));
    let mut side = cheaper(costs);
    let mut ports = vec![2 * last + side];
    for (&piece, choice) in order.iter().zip(choices).rev() {
        side = choice[side];
        ports.push(2 * piece + side);
    }
    ports.reverse();
    (costs[cheaper(costs)], ports)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_take_every_row_once_and_never_skip_too_few() {
        assert_eq!(skipping(10, 2).unwrap(), [0, 3, 1, 4, 2, 5, 8, 6, 9, 7]);
        for (count, skip) in (1..60).flat_map(|count| (1..8).map(move |skip| (count, skip))) {
            let stripes = alternating(count, skip | 1);
            assert!(stripes.iter().flatten().enumerate().all(|(step, row)| step % 2 == row % 2));
            for mut order in [skipping(count, skip), stripes].into_iter().flatten() {
                assert!(
                    order.windows(2).all(|pair| pair[0].abs_diff(pair[1]) >= skip),
                    "{order:?}"
                );
                order.sort_unstable();
                assert!(order.into_iter().eq(0..count));
            }
        }
    }
}
