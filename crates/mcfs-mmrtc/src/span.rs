//! The lightest tree on a set of vertices, by Prim's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use petgraph::graph::{EdgeIndex, NodeIndex};

use crate::Tree;
use crate::network::{Marks, Network};

/// A vertex in a [`Span`]. The root's `parent` and `edge` mean nothing.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) vertex: usize,
    /// The parent's position in the span.
    pub(crate) parent: usize,
    pub(crate) edge: usize,
    /// The weight of the vertex and of the edge to its parent.
    pub(crate) weight: f64,
}

/// A rooted tree that lists each parent before its children.
#[derive(Default)]
pub(crate) struct Span {
    pub(crate) nodes: Vec<Node>,
    pub(crate) weight: f64,
}

impl Span {
    fn new(nodes: Vec<Node>) -> Self {
        Self { weight: nodes.iter().map(|node| node.weight).sum(), nodes }
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().map(|node| node.vertex)
    }

    /// The tree without the branches whose vertices are all `spare`, if it has any.
    pub(crate) fn pruned(&self, spare: impl Fn(usize) -> bool) -> Option<Self> {
        let mut needed = vec![false; self.nodes.len()];
        needed[0] = true;
        for (position, node) in self.nodes.iter().enumerate().rev() {
            needed[position] |= !spare(node.vertex);
            needed[node.parent] |= needed[position];
        }
        if !needed.contains(&false) {
            return None;
        }
        let mut moved_to = vec![0; self.nodes.len()];
        let mut kept = Vec::with_capacity(self.nodes.len());
        for (position, node) in self.nodes.iter().enumerate().filter(|&(at, _)| needed[at]) {
            moved_to[position] = kept.len();
            kept.push(Node { parent: moved_to[node.parent], ..*node });
        }
        Some(Self::new(kept))
    }

    pub(crate) fn to_tree(&self) -> Tree {
        Tree {
            vertices: self.vertices().map(NodeIndex::new).collect(),
            edges: self.nodes[1..].iter().map(|node| EdgeIndex::new(node.edge)).collect(),
        }
    }
}

/// The weight of an edge, and whether it hangs from a spare vertex.
type Key = (OrderedFloat<f64>, bool);

/// Builds spans, and keeps its buffers from one to the next.
pub(crate) struct Spanner<'a> {
    network: &'a Network,
    waiting: Marks,
    offered: Marks,
    lowest_key: Vec<Key>,
    offers: Vec<Node>,
    /// Keys with positions in `offers`, so that ties go breadth first.
    queue: BinaryHeap<Reverse<(Key, usize)>>,
}

impl<'a> Spanner<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        Self {
            network,
            waiting: Marks::new(network.len()),
            offered: Marks::new(network.len()),
            lowest_key: vec![Key::default(); network.len()],
            offers: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// The lightest tree on those of `vertices` that they themselves connect to `root`.
    ///
    /// Of equally light trees it prefers one where `spare` vertices are leaves, to be pruned.
    pub(crate) fn span(
        &mut self,
        root: usize,
        vertices: impl IntoIterator<Item = usize>,
        spare: impl Fn(usize) -> bool,
    ) -> Span {
        let Network { weights, links, .. } = self.network;
        self.waiting.reset(vertices.into_iter().chain([root]));
        self.offered.reset([]);
        self.offers.clear();
        self.offer(
            Key::default(),
            Node { vertex: root, parent: 0, edge: 0, weight: weights[root] },
        );

        let mut nodes = Vec::with_capacity(16);
        while let Some(Reverse((_, offer))) = self.queue.pop() {
            let node = self.offers[offer];
            if !self.waiting.remove(node.vertex) {
                continue;
            }
            let (parent, reluctance) = (nodes.len(), spare(node.vertex));
            nodes.push(node);
            for link in &links[node.vertex] {
                if self.waiting.contains(link.to) {
                    let weight = weights[link.to] + link.weight;
                    let child = Node { vertex: link.to, parent, edge: link.edge, weight };
                    self.offer((OrderedFloat(link.weight), reluctance), child);
                }
            }
        }
        Span::new(nodes)
    }

    fn offer(&mut self, key: Key, node: Node) {
        if self.offered.insert(node.vertex) || key < self.lowest_key[node.vertex] {
            self.lowest_key[node.vertex] = key;
            self.queue.push(Reverse((key, self.offers.len())));
            self.offers.push(node);
        }
    }
}
