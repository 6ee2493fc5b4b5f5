use std::sync::Arc;

use geo_types::Coord;
use mcfs_control::{Cancelled, Control};
use mcfs_field::{Isolines, Station};
use mcfs_ground::__private::to_completion;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

use crate::connecting::{Layer, one_directional};
use crate::station_index::StationIndex;
use crate::tuples::{all_tuples, isolines_of};
use crate::{Connection, ConnectionKind, StitchingTuple, bridges};

/// Which isolines of adjacent layers get an edge.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum EdgeRule {
    /// Those with a pair of mutually nearest stations (Eq. 2).
    #[default]
    Mutual,
    /// Also those where only the outer one has nearest points on the inner one, as in the
    /// original CFS. Such stitches can run over other tracks (section 3.4).
    OneDirectional,
    /// As [`Mutual`](Self::Mutual), but with over 200,000 stations it looks only near bends and
    /// along a lattice of strips. That is several times quicker, and leaves no room for long staircases.
    Sampled,
}

/// Isolines, and the ways to join them. Vertex `i` is isoline `i`. Cloning is cheap.
#[derive(Clone)]
pub struct Isograph {
    index: Arc<StationIndex>,
    graph: Arc<UnGraph<f64, Connection>>,
    folds: Arc<[Vec<StitchingTuple>]>,
    rule: EdgeRule,
    /// The levels to which it was augmented, in order.
    levels: Vec<usize>,
}

impl Isograph {
    /// The isograph of `isolines`, in time and memory linear in the number of stations.
    pub fn new(isolines: Isolines) -> Self {
        Self::with_rule(isolines, EdgeRule::default())
    }

    /// The isograph with another rule for its edges.
    pub fn with_rule(isolines: Isolines, rule: EdgeRule) -> Self {
        let free = isolines.free_space().clone();
        to_completion(&free, |control| Self::build_with(isolines, rule, 1, control))
    }

    /// The isograph [`with_rule`](Self::with_rule), [`augmented`](Self::augmented) to `level`, under `control`.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn build_with(
        isolines: Isolines,
        rule: EdgeRule,
        level: usize,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let index = StationIndex::new(isolines, rule == EdgeRule::Sampled);
        let (isolines, lines) = (&index.isolines, index.isolines.as_slice());
        let mut graph = UnGraph::default();
        for isoline in lines {
            graph.add_node(isoline.length());
        }
        let mut folds = vec![Vec::new(); lines.len()];
        for tuples in all_tuples(&index, control)?.chunk_by(|a, b| isolines_of(a) == isolines_of(b))
        {
            let (one, other) = isolines_of(&tuples[0]);
            let same_layer = lines[one].layer() == lines[other].layer();
            let kind = if same_layer { ConnectionKind::Facing } else { ConnectionKind::Adjacent };
            if one == other {
                folds[one] = tuples.to_vec();
            } else {
                add(&mut graph, Connection::stitched(kind, tuples.to_vec(), isolines));
            }
        }
        if rule == EdgeRule::OneDirectional {
            let extra = one_directional(isolines, |u, v| {
                !graph.contains_edge(NodeIndex::new(u), NodeIndex::new(v))
            });
            add(&mut graph, extra);
        }
        control.check()?;
        let bridges = bridges::connect(&index, components(&graph));
        add(
            &mut graph,
            bridges.into_iter().map(|bridge| Connection::bridged(ConnectionKind::Bridged, bridge)),
        );
        let isograph = Self {
            index: Arc::new(index),
            graph: Arc::new(graph),
            folds: folds.into(),
            rule,
            levels: Vec::new(),
        };
        isograph.augment(level, control)
    }

    /// The isograph with the `connections` that augmenting to `level` gives.
    pub(crate) fn with_level(&self, level: usize, connections: Vec<Connection>) -> Self {
        let mut augmented = self.clone();
        add(Arc::make_mut(&mut augmented.graph), connections);
        augmented.levels.push(level);
        augmented
    }

    #[cfg(test)]
    pub(crate) fn without_edges(mut self) -> Self {
        Arc::make_mut(&mut self.graph).clear_edges();
        self
    }

    /// The rule for its edges.
    pub fn rule(&self) -> EdgeRule {
        self.rule
    }

    /// The levels to which it was [augmented](Self::augmented), in order.
    pub fn levels(&self) -> &[usize] {
        &self.levels
    }

    /// The isolines.
    #[inline]
    pub fn isolines(&self) -> &Isolines {
        &self.index.isolines
    }

    /// The graph. A vertex's weight is the length of its isoline.
    pub fn graph(&self) -> &UnGraph<f64, Connection> {
        &self.graph
    }

    /// The edge between two isolines, if there is one.
    pub fn connection(&self, one: usize, other: usize) -> Option<&Connection> {
        if one.max(other) >= self.graph.node_count() {
            return None;
        }
        // The inner isoline comes first, as it has the fewer edges to search.
        let edge =
            self.graph.find_edge(NodeIndex::new(one.max(other)), NodeIndex::new(one.min(other)))?;
        Some(&self.graph[edge])
    }

    /// The tuples at which `isoline` faces itself. Stitching one splits the isoline in two.
    pub fn folds(&self, isoline: usize) -> &[StitchingTuple] {
        self.folds.get(isoline).map_or(&[], Vec::as_slice)
    }

    /// The stations of isoline `from` that are nearer to `to` than to the rest of its layer (Eq. 1).
    pub fn connecting_segments(&self, from: usize, to: usize) -> Vec<Station> {
        let isolines = self.isolines();
        let Some(target) = isolines.as_slice().get(to).filter(|_| from < isolines.len()) else {
            return Vec::new();
        };
        let mut sets = Layer::new(isolines, target.layer()).connecting_segments(isolines, from);
        sets.remove(&to).unwrap_or_default().into_iter().map(|[own, _]| own).collect()
    }

    /// The station at which a robot at the free point `from` best joins the isolines.
    pub fn nearest_station(&self, from: Coord) -> Option<Station> {
        self.index.nearest(from, |_| true)
    }

    /// Whether both are built on the same isolines, so that their stations mean the same.
    pub fn shares_isolines(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.index, &other.index)
            || self.isolines().as_slice() == other.isolines().as_slice()
    }
}

fn add(graph: &mut UnGraph<f64, Connection>, connections: impl IntoIterator<Item = Connection>) {
    for connection in connections {
        if let Some([one, other]) = connection.isolines() {
            graph.add_edge(NodeIndex::new(one), NodeIndex::new(other), connection);
        }
    }
}

pub(crate) fn components(graph: &UnGraph<f64, Connection>) -> UnionFind<usize> {
    let mut components = UnionFind::new(graph.node_count());
    for edge in graph.edge_references() {
        components.union(edge.source().index(), edge.target().index());
    }
    components
}

impl std::fmt::Debug for Isograph {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Isograph")
            .field("free_space", self.isolines().free_space())
            .field("isolines", &self.graph.node_count())
            .field("edges", &self.graph.edge_count())
            .finish_non_exhaustive()
    }
}
