//! From the order in which robots pass each other to as few holds as keep that order.
//!
//! Here a robot's vertex `v` is the mark at which it begins step `v`.

use std::collections::BTreeMap;

use mcfs_ground::FreeSpace;
use mcfs_path::Path;
use rayon::prelude::*;

use super::reservations::{ReservationTable, Timing};
use super::route::{Mark, Route};
use crate::{Error, Hold};

/// A route with its times.
struct Driven<'a> {
    route: &'a Route,
    timing: &'a Timing,
}

impl Driven<'_> {
    fn mark(&self, vertex: usize) -> &Mark {
        &self.route.marks
            [if self.timing.is_reversed { self.route.pieces() - vertex } else { vertex }]
    }

    fn is_corner(&self, vertex: usize) -> bool {
        self.mark(vertex).place.1 == 0.0
    }

    fn departure(&self, vertex: usize) -> f64 {
        self.timing.entries[vertex]
    }

    fn arrival(&self, vertex: usize) -> f64 {
        let piece = self.route.piece(vertex - 1, self.timing.is_reversed);
        self.timing.entries[vertex - 1] + self.route.marks[piece].drive
    }

    /// The vertex at which it is parked at its end.
    fn last(&self) -> usize {
        self.route.pieces() - 1
    }
}

/// The paths as the robots on `table` drive them, with the vertices that their holds need, and the holds.
pub(super) fn derive(
    free: &FreeSpace,
    paths: &[Path],
    table: &ReservationTable,
) -> Result<(Vec<Path>, Vec<Vec<Hold>>), Error> {
    let driven = |(robot, route)| Some(Driven { route, timing: table.timing(robot)? });
    let fleet: Vec<_> = table.routes.iter().enumerate().filter_map(driven).collect();
    let holds_of = |robot| {
        let needs = needs(table, &fleet, robot).into_values();
        needs.flat_map(|needs| bundled(&fleet, robot, &needs)).collect::<Vec<_>>()
    };
    let holds = without_implied(
        &fleet,
        &(0..fleet.len()).into_par_iter().map(holds_of).collect::<Vec<_>>(),
    );

    let corners = |own: &Driven| (1..=own.last()).filter(|&vertex| own.is_corner(vertex)).collect();
    let mut kept: Vec<Vec<usize>> = fleet.iter().map(corners).collect();
    for (robot, hold) in
        holds.iter().enumerate().flat_map(|(robot, own)| own.iter().map(move |hold| (robot, hold)))
    {
        kept[robot].push(hold.at);
        kept[hold.robot].push(hold.reached);
    }
    for vertices in &mut kept {
        vertices.sort_unstable();
        vertices.dedup();
    }
    let path = |((path, own), kept): ((&Path, &Driven), &Vec<usize>)| {
        let path = path.with_vertices(
            free,
            &kept.iter().map(|&vertex| own.mark(vertex).place).collect::<Vec<_>>(),
        )?;
        let path = path.reversed().filter(|_| own.timing.is_reversed).unwrap_or(path);
        let is_whole = path.line().0.len() == kept.len();
        is_whole.then_some(path).ok_or(Error::Malformed("a path has a repeated point"))
    };
    let paths = paths.par_iter().zip(&fleet).zip(&kept).map(path).collect::<Vec<_>>();
    let index = |robot: usize, vertex: usize| kept[robot].partition_point(|&other| other < vertex);
    let renumbered = |(own, holds): (usize, Vec<Hold>)| {
        let hold = |Hold { at, robot, reached }| Hold {
            at: index(own, at),
            robot,
            reached: index(robot, reached),
        };
        holds.into_iter().map(hold).collect()
    };
    Ok((
        paths.into_iter().collect::<Result<_, _>>()?,
        holds.into_iter().enumerate().map(renumbered).collect(),
    ))
}

/// For each robot that `own` must let pass, a hold for each further piece that it waits for.
fn needs(table: &ReservationTable, fleet: &[Driven], own: usize) -> BTreeMap<usize, Vec<Hold>> {
    let (mut needs, Driven { route, timing }) = (BTreeMap::<_, Vec<Hold>>::new(), &fleet[own]);
    for at in 1..fleet[own].last() {
        for contact in table.contacts[own].of(route.piece(at, timing.is_reversed)) {
            if let Some(([_, left], other)) = table.passage(contact)
                && other.entries[left] <= timing.entries[at]
            {
                let (robot, reached) = (contact.robot as usize, left);
                let needs = needs.entry(robot).or_default();
                if needs.last().is_none_or(|last| last.reached < reached) {
                    needs.pop_if(|last| last.at == at);
                    needs.push(Hold { at, robot, reached });
                }
            }
        }
    }
    needs
}

/// Fewer and stronger holds in the place of the `needs` of `own` for one other robot.
///
/// Each takes in the later needs that are met within half of its slack, and moves to corners of
/// the paths if the times allow that.
fn bundled(fleet: &[Driven], own: usize, mut needs: &[Hold]) -> Vec<Hold> {
    let mut holds = Vec::new();
    while let Some(&Hold { at, robot, reached }) = needs.first() {
        let (waiting, passing) = (&fleet[own], &fleet[robot]);
        let latest = passing.arrival(reached).midpoint(waiting.departure(at));
        let met = needs.iter().take_while(|need| passing.arrival(need.reached) <= latest);
        let reached = met.last().map_or(reached, |need| need.reached);
        let onward = (reached..=passing.last())
            .take_while(|&vertex| passing.arrival(vertex) <= waiting.departure(at));
        let reached =
            onward.into_iter().find(|&vertex| passing.is_corner(vertex)).unwrap_or(reached);
        let back = (1..=at)
            .rev()
            .take_while(|&vertex| passing.arrival(reached) <= waiting.departure(vertex));
        let at = back.into_iter().find(|&vertex| waiting.is_corner(vertex)).unwrap_or(at);
        holds.push(Hold { at, robot, reached });
        needs = &needs[needs.partition_point(|need| need.reached <= reached)..];
    }
    holds
}

/// Each robot's holds in order, without those that follow from others.
fn without_implied(fleet: &[Driven], holds: &[Vec<Hold>]) -> Vec<Vec<Hold>> {
    let owned = holds
        .iter()
        .enumerate()
        .flat_map(|(own, holds)| holds.iter().map(move |&hold| (own, hold)));
    let mut all: Vec<_> = owned.collect();
    // At one vertex, the robot that arrives last can vouch for the others.
    all.sort_by(|(own, hold), (other, next)| {
        let departure = fleet[*own].departure(hold.at).total_cmp(&fleet[*other].departure(next.at));
        departure.then(
            fleet[next.robot]
                .arrival(next.reached)
                .total_cmp(&fleet[hold.robot].arrival(hold.reached)),
        )
    });
    let mut kept: Vec<Vec<Hold>> = vec![Vec::new(); fleet.len()];
    // Before each of a robot's holds and after the last, the vertex that each robot is sure to have reached.
    let mut sure = vec![vec![vec![0_u32; fleet.len()]]; fleet.len()];
    for (own, hold) in all {
        let before = &sure[own][kept[own].len()];
        if (before[hold.robot] as usize) < hold.reached {
            let told = &sure[hold.robot]
                [kept[hold.robot].partition_point(|other| other.at < hold.reached)];
            let mut after: Vec<_> =
                before.iter().zip(told).map(|(own, told)| *own.max(told)).collect();
            after[hold.robot] = hold.reached as u32;
            sure[own].push(after);
            kept[own].push(hold);
        }
    }
    kept
}
