use mcfs_field::Station;
use mcfs_isograph::Isograph;
use petgraph::data::Element;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::{Bfs, EdgeRef};

use crate::{Error, Isovertex};

/// What one robot covers: a tree of isovertices, and the station at which it enters.
#[derive(Debug, Clone)]
pub struct IsoTree {
    entry: Station,
    pub(crate) root: usize,
    vertices: Vec<Isovertex>,
    edges: Vec<(usize, usize)>,
}

impl IsoTree {
    /// The tree of `vertices` with `edges` between their indices, rooted where `entry` lies.
    ///
    /// # Errors
    /// If they are no tree on one set of isolines, or none of them passes `entry`.
    pub fn new(
        entry: Station,
        vertices: Vec<Isovertex>,
        edges: &[(usize, usize)],
    ) -> Result<Self, Error> {
        let root = vertices
            .iter()
            .position(|vertex| vertex.passes(entry))
            .ok_or(Error::NoSuchStation(entry))?;
        Self::rooted(entry, root, vertices, edges)
    }

    /// The tree of whole isolines with `edges` between their indices. It may have no edge.
    ///
    /// # Errors
    /// If an index is out of range, or the edges are no tree that holds the isoline of `entry`.
    pub fn of_isolines(
        isograph: &Isograph,
        entry: Station,
        edges: &[(usize, usize)],
    ) -> Result<Self, Error> {
        let mut isolines: Vec<_> =
            edges.iter().flat_map(|&(u, v)| [u, v]).chain([entry.isoline()]).collect();
        isolines.sort_unstable();
        isolines.dedup();
        let place = |isoline: usize| isolines.partition_point(|&other| other < isoline);
        let edges: Vec<_> = edges.iter().map(|&(u, v)| (place(u), place(v))).collect();
        let vertices = isolines.iter().map(|&isoline| Isovertex::whole(isograph, isoline));
        Self::new(entry, vertices.collect::<Result<_, _>>()?, &edges)
    }

    /// The lightest tree of all the isolines that can be reached from `entry`.
    ///
    /// # Errors
    /// [`Error::NoSuchStation`] if `entry` is not one of `isograph`.
    pub fn spanning(isograph: &Isograph, entry: Station) -> Result<Self, Error> {
        isograph.isolines().position(entry).ok_or(Error::NoSuchStation(entry))?;
        let graph = isograph.graph();
        let mut reached = Vec::new();
        let mut search = Bfs::new(graph, NodeIndex::new(entry.isoline()));
        reached.extend(std::iter::from_fn(|| search.next(graph)).map(NodeIndex::index));
        Self::spanning_only(isograph, entry, &reached)
    }

    /// The lightest tree of just these isolines.
    ///
    /// # Errors
    /// If their edges do not connect them, or `entry` is not on one of them.
    pub fn spanning_only(
        isograph: &Isograph,
        entry: Station,
        isolines: &[usize],
    ) -> Result<Self, Error> {
        let vertices = isolines
            .iter()
            .map(|&isoline| Isovertex::whole(isograph, isoline))
            .collect::<Result<Vec<_>, _>>()?;
        let mut subgraph = UnGraph::<(), _>::default();
        let nodes: rustc_hash::FxHashMap<_, _> =
            isolines.iter().map(|&isoline| (isoline, subgraph.add_node(()))).collect();
        for &isoline in isolines {
            for edge in isograph
                .graph()
                .edges(NodeIndex::new(isoline))
                .filter(|edge| edge.target().index() > isoline)
            {
                // Among equals, the edge with the most tuples leaves a selector the most to choose from.
                let weight =
                    (edge.weight().weight(), std::cmp::Reverse(edge.weight().tuples().len()));
                if let Some(&other) = nodes.get(&edge.target().index()) {
                    subgraph.add_edge(nodes[&isoline], other, weight);
                }
            }
        }
        let edges =
            petgraph::algo::min_spanning_tree(&subgraph).filter_map(|element| match element {
                Element::Edge { source, target, .. } => Some((source, target)),
                Element::Node { .. } => None,
            });
        Self::new(entry, vertices, &edges.collect::<Vec<_>>())
    }

    pub(crate) fn rooted(
        entry: Station,
        root: usize,
        vertices: Vec<Isovertex>,
        edges: &[(usize, usize)],
    ) -> Result<Self, Error> {
        let count = vertices.len();
        let on_same_isolines = vertices
            .iter()
            .all(|vertex| vertex.isograph().shares_isolines(vertices[root].isograph()));
        if !on_same_isolines
            || edges.len() + 1 != count
            || edges.iter().any(|&(u, v)| u.max(v) >= count)
        {
            return Err(Error::NotATree);
        }
        let edges = depth_first(root, count, edges);
        if edges.len() + 1 == count {
            Ok(Self { entry, root, vertices, edges })
        } else {
            Err(Error::NotATree)
        }
    }

    /// The isograph that it is part of.
    pub fn isograph(&self) -> &Isograph {
        self.vertices[self.root].isograph()
    }

    /// The station at which its tour starts and ends.
    pub fn entry(&self) -> Station {
        self.entry
    }

    /// Its vertices.
    pub fn vertices(&self) -> &[Isovertex] {
        &self.vertices
    }

    /// Its edges as parent and child among the vertices, depth first from the entry.
    pub fn edges(&self) -> &[(usize, usize)] {
        &self.edges
    }

    /// All its stations, sorted.
    pub fn stations(&self) -> Vec<Station> {
        let mut stations: Vec<_> = self.vertices.iter().flat_map(Isovertex::stations).collect();
        stations.sort_unstable();
        stations.dedup();
        stations
    }
}

fn depth_first(root: usize, count: usize, edges: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut neighbours = vec![Vec::new(); count];
    for &(one, other) in edges {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    let mut seen = vec![false; count];
    let (mut ordered, mut pending) = (Vec::new(), vec![(None, root)]);
    while let Some((parent, vertex)) = pending.pop() {
        if !std::mem::replace(&mut seen[vertex], true) {
            ordered.extend(parent.map(|parent| (parent, vertex)));
            pending.extend(neighbours[vertex].iter().map(|&child| (Some(vertex), child)));
        }
    }
    ordered
}
