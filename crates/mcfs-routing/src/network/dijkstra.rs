//! Shortest ways in the graph of poses: Dijkstra's algorithm, and A* where there is one goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use mcfs_geometry::distance;

use super::graph::Graph;
use super::sites::Node;
use crate::leg::Leg;

/// In a hurry, fees count for this share, so that they only break ties.
const HURRIED_FEE: f32 = 0.002;
const NO_STEP: u32 = u32::MAX;

/// What a way is chosen for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// To keep out of the crop.
    Tidy,
    /// To be short, as the range allows nothing else.
    Short,
}

#[derive(Debug, Clone, Copy)]
struct Label {
    cost: f32,
    /// The step that leads here, or none for a source.
    step: u32,
    leg: Leg,
    is_settled: bool,
}

const UNSEEN: Label =
    Label { cost: f32::INFINITY, step: NO_STEP, leg: Leg::NONE, is_settled: false };

/// The memory of one search after another.
pub(super) struct Explorer<'a> {
    graph: &'a Graph<'a>,
    labels: Vec<Label>,
    seen: Vec<Node>,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(graph: &'a Graph<'a>) -> Self {
        Self { graph, labels: vec![UNSEEN; graph.nodes()], seen: Vec::new() }
    }

    /// Shows `visit` the nodes in the order of their cost from the `sources`, or toward a `goal`.
    pub(super) fn explore(
        &mut self,
        sources: &[(Node, Leg)],
        goal: Option<Node>,
        aim: Aim,
        mut visit: impl FnMut(Node, Leg) -> ControlFlow<()>,
    ) {
        let Self { graph, labels, seen } = self;
        seen.drain(..).for_each(|node| labels[node] = UNSEEN);
        let fee_share = if aim == Aim::Tidy { 1.0 } else { HURRIED_FEE };
        let target = goal.map(|goal| graph.pose(goal).at);
        // The bits of floats that are not negative sort as they do.
        let entry = |cost: f32, node: Node| {
            let rest = target.map_or(0.0, |target| distance(graph.pose(node).at, target) as f32);
            Reverse(u64::from((cost + rest).to_bits()) << 32 | node as u64)
        };
        let mut queue = BinaryHeap::new();
        for &(node, leg) in sources {
            let cost =
                (leg.cost(graph.steering.turn_cost) - leg.fee) as f32 + fee_share * leg.fee as f32;
            labels[node] = Label { cost, leg, ..UNSEEN };
            seen.push(node);
            queue.push(entry(cost, node));
        }
        while let Some(Reverse(key)) = queue.pop() {
            let node = key as u32 as Node;
            if std::mem::replace(&mut labels[node].is_settled, true) {
                continue;
            }
            let Label { cost, step, .. } = labels[node];
            if step != NO_STEP {
                labels[node].leg =
                    labels[origin(graph, step)].leg + graph.edges[step as usize / 2].leg;
            }
            if visit(node, labels[node].leg).is_break() || goal == Some(node) {
                return;
            }
            for arc in graph.arcs(node) {
                let (to, total) = (arc.to as Node, cost + arc.costs[0] + fee_share * arc.costs[1]);
                if total < labels[to].cost && !labels[to].is_settled {
                    seen.extend(labels[to].cost.is_infinite().then_some(to));
                    (labels[to].cost, labels[to].step) = (total, arc.step);
                    queue.push(entry(total, to));
                }
            }
        }
    }

    /// The legs from the `sources` into each port.
    pub(super) fn legs_to_ports(&mut self, sources: &[(Node, Leg)]) -> Vec<Leg> {
        self.explore(sources, None, Aim::Tidy, |_, _| ControlFlow::Continue(()));
        (0..self.graph.ports).map(|port| self.labels[2 * port + 1].leg).collect()
    }

    /// The source from which the cheapest way leads to `goal`, and each step with the node after it.
    pub(super) fn way(
        &mut self,
        sources: &[(Node, Leg)],
        goal: Node,
        aim: Aim,
    ) -> Option<(Node, Vec<(usize, Node)>)> {
        self.explore(sources, Some(goal), aim, |_, _| ControlFlow::Continue(()));
        let (mut node, mut steps) = (self.labels[goal].is_settled.then_some(goal)?, Vec::new());
        while self.labels[node].step != NO_STEP {
            steps.push((self.labels[node].step as usize, node));
            node = origin(self.graph, self.labels[node].step);
        }
        steps.reverse();
        Some((node, steps))
    }
}

/// The node at which a step begins.
fn origin(graph: &Graph, step: u32) -> Node {
    let [from, to] = graph.edges[step as usize / 2].ends;
    if step.is_multiple_of(2) { from } else { to ^ 1 }
}
