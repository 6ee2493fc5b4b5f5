//! The first cover: regions grown from the roots at an even pace.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use crate::network::Network;

/// Deals out the vertices. The robot with the least to do takes the next free one beside its
/// region: by the lightest edge, and otherwise breadth first, which keeps regions compact.
pub(super) fn grow_regions(network: &Network) -> Vec<Vec<usize>> {
    let mut taken = vec![false; network.len()];
    for &root in &network.roots {
        taken[root] = true;
    }
    let mut regions: Vec<GrowingTree> =
        network.roots.iter().map(|_| GrowingTree::default()).collect();
    let mut turns = BinaryHeap::new();
    let mut extend = |robot: usize, vertex: Option<usize>| {
        let region = &mut regions[robot];
        let vertex = vertex.or_else(|| region.next_free(&taken))?;
        taken[vertex] = true;
        region.take(vertex, network, &taken);
        Some(Reverse((OrderedFloat(region.weight / network.speeds[robot]), robot)))
    };
    for (robot, &root) in network.roots.iter().enumerate() {
        turns.extend(extend(robot, Some(root)));
    }
    while let Some(Reverse((_, robot))) = turns.pop() {
        turns.extend(extend(robot, None));
    }
    regions.into_iter().map(|region| region.vertices).collect()
}

#[derive(Default)]
struct GrowingTree {
    vertices: Vec<usize>,
    weight: f64,
    /// The edge's weight, the size of the region when it was found, and the vertex it leads to.
    frontier: BinaryHeap<Reverse<(OrderedFloat<f64>, usize, usize)>>,
}

impl GrowingTree {
    fn next_free(&mut self, taken: &[bool]) -> Option<usize> {
        let neighbours = std::iter::from_fn(|| self.frontier.pop());
        neighbours.map(|Reverse((_, _, vertex))| vertex).find(|&vertex| !taken[vertex])
    }

    fn take(&mut self, vertex: usize, network: &Network, taken: &[bool]) {
        self.vertices.push(vertex);
        self.weight += network.weights[vertex];
        let free = network.links[vertex].iter().filter(|link| !taken[link.to]);
        let age = self.vertices.len();
        self.frontier.extend(free.map(|link| Reverse((OrderedFloat(link.weight), age, link.to))));
    }
}
