//! Edges between isolines that have others between them (section 4.2).

use mcfs_control::{Cancelled, Control};
use mcfs_field::Station;
use mcfs_ground::__private::to_completion;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::tuples::tuples_across;
use crate::{Connection, ConnectionKind, Isograph};

/// For each neighbour of an isoline, the tuples as own and other station, sorted by the own.
type Partners = Vec<(usize, Vec<[Station; 2]>)>;

impl Isograph {
    /// The isograph with edges between isolines that are 2 to `level` edges apart (Eq. 6).
    ///
    /// Existing edges keep their indices. The time is about `level` times the number of tuples.
    #[must_use]
    pub fn augmented(&self, level: usize) -> Self {
        to_completion(self.isolines().free_space(), |control| self.augment(level, control))
    }

    /// Adds an edge to each isoline that a chain of 2 to `level` consecutive tuples leads to.
    pub(crate) fn augment(&self, level: usize, control: &Control) -> Result<Self, Cancelled> {
        if level <= 1 {
            return Ok(self.clone());
        }
        let vertices = (0..self.isolines().len()).into_par_iter();
        let partners: Vec<_> = vertices.clone().map(|isoline| partners(self, isoline)).collect();
        let from =
            |origin| control.check().map(|()| connections_from(self, &partners, origin, level));
        let connections: Vec<_> = vertices.map(from).collect::<Result<_, _>>()?;
        Ok(self.with_level(level, connections.into_iter().flatten().collect()))
    }
}

fn partners(isograph: &Isograph, isoline: usize) -> Partners {
    let edges = isograph.graph().edges(NodeIndex::new(isoline));
    let direct = edges.filter(|edge| {
        matches!(edge.weight().kind(), ConnectionKind::Adjacent | ConnectionKind::Facing)
    });
    direct
        .map(|edge| {
            let ends = edge.weight().tuples().iter().map(|tuple| [tuple.p(), tuple.q()]);
            let mut pairs: Vec<_> =
                ends.map(|[p, q]| if p.isoline() == isoline { [p, q] } else { [q, p] }).collect();
            pairs.sort_unstable();
            (edge.target().index(), pairs)
        })
        .collect()
}

fn connections_from(
    isograph: &Isograph,
    partners: &[Partners],
    origin: usize,
    level: usize,
) -> Vec<Connection> {
    let isolines = isograph.isolines();
    let mut frontier = partners[origin].clone();
    let mut seen: FxHashSet<usize> =
        frontier.iter().map(|&(isoline, _)| isoline).chain([origin]).collect();
    let mut connections = Vec::new();
    for _ in 2..=level.min(isolines.len()) {
        let mut reached = Partners::new();
        for (via, chains) in &frontier {
            for (next, pairs) in &partners[*via] {
                let extend = |&[first, last]: &[Station; 2]| {
                    Some([first, pairs[pairs.binary_search_by_key(&last, |pair| pair[0]).ok()?][1]])
                };
                let longer: Vec<_> = chains.iter().filter_map(extend).collect();
                if !longer.is_empty() && seen.insert(*next) {
                    reached.push((*next, longer));
                }
            }
        }
        for (_, chains) in reached
            .iter()
            .filter(|&&(end, _)| end > origin && isograph.connection(origin, end).is_none())
        {
            let tuples = tuples_across(isolines, chains);
            connections.extend(Connection::stitched(ConnectionKind::Augmented, tuples, isolines));
        }
        frontier = reached;
    }
    connections
}
