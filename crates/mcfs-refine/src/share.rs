use std::sync::Arc;

use mcfs_cfs::{IsoTree, Isovertex};
use mcfs_field::{Member, Station};
use mcfs_geometry::{SortByNumber, distance, length};
use mcfs_isograph::{Isograph, StitchingTuple};
use ordered_float::OrderedFloat;
use petgraph::graph::NodeIndex;
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

/// How many of the vertices nearest to a start, as the crow flies, are tried as its entry.
const ENTRY_ATTEMPTS: usize = 3;

/// The isovertices of one robot, joined in the cheapest way.
#[derive(Debug, Clone)]
pub(crate) struct Share {
    pub(crate) vertices: Vec<Arc<Isovertex>>,
    pub(crate) edges: Vec<(usize, usize)>,
    /// The vertex that runs along each of its isolines. No two run along the same.
    pub(crate) vertex_of: FxHashMap<usize, usize>,
    entry: Station,
    /// The length to drive, with the joints and the transit.
    pub(crate) cost: f64,
}

impl Share {
    /// `None` if the vertices cannot be joined to each other and to the robot's start.
    pub(crate) fn new(
        isograph: &Isograph,
        robot: &Member,
        vertices: Vec<Arc<Isovertex>>,
    ) -> Option<Self> {
        let vertex_of: FxHashMap<_, _> = (vertices.iter().enumerate())
            .flat_map(|(index, vertex)| vertex.isolines().map(move |isoline| (isoline, index)))
            .collect();
        let (edges, joints) = join(isograph, &vertices, &vertex_of)?;
        let (entry, transit) = enter(isograph, robot, &vertices, &vertex_of)?;
        let cost = vertices.iter().map(|vertex| vertex.length()).sum::<f64>() + joints + transit;
        Some(Self { vertices, edges, vertex_of, entry, cost })
    }

    pub(crate) fn holds(&self, isoline: usize) -> bool {
        self.vertex_of.contains_key(&isoline)
    }

    pub(crate) fn neighbours(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.edges
            .iter()
            .filter(move |&&(u, v)| u == vertex || v == vertex)
            .map(move |&(u, v)| u + v - vertex)
    }

    pub(crate) fn is_entered_at(&self, vertex: usize) -> bool {
        self.vertex_of.get(&self.entry.isoline()) == Some(&vertex)
    }

    pub(crate) fn tree(&self) -> Result<IsoTree, mcfs_cfs::Error> {
        IsoTree::new(
            self.entry,
            self.vertices.iter().map(|vertex| Isovertex::clone(vertex)).collect(),
            &self.edges,
        )
    }
}

fn is_whole(vertex: &Isovertex) -> bool {
    vertex.isolines().nth(1).is_none()
}

/// A minimum spanning tree and its weight. Bridges come last, as they are dear to find and to drive.
fn join(
    isograph: &Isograph,
    vertices: &[Arc<Isovertex>],
    vertex_of: &FxHashMap<usize, usize>,
) -> Option<(Vec<(usize, usize)>, f64)> {
    let (mut links, mut apart) = (Vec::new(), Vec::new());
    for (one, vertex) in vertices.iter().enumerate() {
        for edge in
            vertex.isolines().flat_map(|isoline| isograph.graph().edges(NodeIndex::new(isoline)))
        {
            let Some(&other) = vertex_of.get(&edge.target().index()).filter(|&&other| other > one)
            else {
                continue;
            };
            let weight = if is_whole(vertex) && is_whole(&vertices[other]) {
                Some(edge.weight().weight())
            } else {
                let tuples = vertex.tuples_with(&vertices[other]);
                StitchingTuple::typical_added_length(&tuples, isograph.isolines())
            };
            match weight {
                Some(weight) => links.push((weight, one, other)),
                None => apart.push((one, other)),
            }
        }
    }
    let mut joined = UnionFind::new(vertices.len());
    let mut tree = spanning(links, &mut joined);
    apart.sort_unstable();
    apart.dedup();
    apart.retain(|&(one, other)| !joined.equiv(one, other));
    let bridge = |(one, other): (usize, usize)| {
        Some((2.0 * vertices[one].bridge_to(&vertices[other])?.length(), one, other))
    };
    tree.extend(spanning(apart.into_iter().filter_map(bridge).collect(), &mut joined));
    let weight = tree.iter().map(|link| link.0).sum();
    (tree.len() + 1 == vertices.len())
        .then(|| (tree.into_iter().map(|(_, one, other)| (one, other)).collect(), weight))
}

fn spanning(
    mut links: Vec<(f64, usize, usize)>,
    joined: &mut UnionFind<usize>,
) -> Vec<(f64, usize, usize)> {
    links.sort_by_number(|it| it.0);
    links.retain(|&(_, one, other)| joined.union(one, other));
    links
}

/// The station at which the robot enters, and the length of the way there and on to its end.
fn enter(
    isograph: &Isograph,
    robot: &Member,
    vertices: &[Arc<Isovertex>],
    vertex_of: &FxHashMap<usize, usize>,
) -> Option<(Station, f64)> {
    let isolines = isograph.isolines();
    let transit = |station: Station| {
        let way = |dock, exit| {
            let way = isolines.free_space().shortest_way(exit, isolines.position(station)?)?;
            Some(distance(dock, exit) + length(&way.0))
        };
        let out = way(robot.start(), robot.exit())?;
        let home = match robot.end().zip(robot.approach()) {
            None => 0.0,
            Some((end, _)) if end == robot.start() => out,
            Some((end, approach)) => way(end, approach)?,
        };
        Some((station, out + home))
    };
    let root = isograph.nearest_station(robot.exit())?;
    if vertex_of.get(&root.isoline()).is_some_and(|&vertex| vertices[vertex].holds(root)) {
        return transit(root);
    }
    let gap = |&station: &Station| {
        isolines.position(station).map(|at| OrderedFloat(distance(at, robot.exit())))
    };
    let mut nearest: Vec<_> =
        vertices.iter().filter_map(|vertex| vertex.stations().min_by_key(gap)).collect();
    nearest.sort_by_key(gap);
    nearest.into_iter().take(ENTRY_ATTEMPTS).filter_map(transit).min_by(|a, b| a.1.total_cmp(&b.1))
}
