//! Lower bounds on the makespan.

use petgraph::visit::EdgeRef;

use crate::Instance;
use crate::instance::parts_with_roots_joined;
use crate::network::Network;
use crate::ways::Ways;

impl Instance {
    /// A makespan that no cover can beat, in O(E log E) time.
    ///
    /// It is the largest of three times: for all robots together to do the least possible work,
    /// for the fastest to reach the farthest vertex, and for each to cover its own root.
    pub fn lower_bound(&self) -> f64 {
        let network = Network::new(self);
        let speeds = self.speeds();
        let own_roots =
            network.roots.iter().zip(speeds).map(|(&root, speed)| network.weights[root] / speed);
        let together = least_work(self) / speeds.iter().sum::<f64>();
        let farthest = longest_way(&network) / network.top_speed;
        own_roots.fold(together.max(farthest), f64::max)
    }
}

/// Every vertex once, each root once for each of its robots, and the lightest forest that joins
/// every vertex to some root.
fn least_work(instance: &Instance) -> f64 {
    let (graph, roots) = (instance.graph(), instance.roots());
    let mut visits = vec![0_u32; graph.node_count()];
    for root in roots {
        visits[root.index()] += 1;
    }
    let vertices = graph.node_weights().zip(visits).map(|(w, visits)| w * f64::from(visits.max(1)));

    let mut parts = parts_with_roots_joined(graph, roots);
    let mut edges: Vec<_> = graph.edge_references().collect();
    edges.sort_by(|a, b| a.weight().total_cmp(b.weight()));
    edges.retain(|edge| parts.union(edge.source(), edge.target()));
    vertices.chain(edges.iter().map(|edge| *edge.weight())).sum()
}

/// The weight of the shortest way from any root to the vertex where that is greatest.
fn longest_way(network: &Network) -> f64 {
    let mut ways = Ways::new(network);
    ways.restart(&network.roots);
    let mut longest = 0.0_f64;
    while let Some((vertex, distance)) = ways.pop_nearest() {
        let beyond = distance + network.weights[vertex];
        longest = longest.max(beyond);
        ways.expand(vertex, beyond);
    }
    longest
}
