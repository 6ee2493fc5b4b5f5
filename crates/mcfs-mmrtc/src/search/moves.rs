//! The random changes that the search tries.

use fastrand::Rng;

use super::auction::{Auction, Subtree};
use super::strain::Strain;
use crate::forest::Forest;
use crate::network::{Marks, Network};
use crate::span::Span;

/// The share of changes that scatter vertices; the rest hand over boughs.
const SCATTER_CHANCE: f64 = 0.65;
/// How often the walk from cut to cut jumps to another part of the same tree.
const JUMP_CHANCE: f64 = 0.25;
/// The most cuts that one scattering makes.
const MOST_CUTS: usize = 6;
/// Loose vertices go one by one only if they are fewer than this.
const MOST_PIECES: usize = 12;

pub(super) struct Mover<'a> {
    network: &'a Network,
    auction: Auction<'a>,
    marks: Marks,
    rng: Rng,
}

impl<'a> Mover<'a> {
    pub(super) fn new(network: &'a Network, rng: Rng) -> Self {
        Self { network, auction: Auction::new(network), marks: Marks::new(network.len()), rng }
    }

    /// Changes the forest at random. Returns whether it still covers every vertex.
    pub(super) fn perturb(&mut self, forest: &mut Forest<'_>, strain: Strain) -> bool {
        let mut robot = self.pick_slow_robot(forest);
        if self.rng.f64() < SCATTER_CHANCE {
            return self.scatter(forest, robot, strain).is_some();
        }
        // Surplus passes along a chain of neighbours, which may lead back and make a swap.
        loop {
            let share = self.rng.f64() * self.rng.f64();
            let Some(taker) = self.hand_over(forest, robot, share * share.sqrt(), strain) else {
                return false;
            };
            if self.rng.bool() {
                return true;
            }
            robot = taker;
        }
    }

    /// Moves about half of the giver's tree to another robot, however far away. Returns whether
    /// the forest still covers every vertex.
    pub(super) fn halve(&mut self, forest: &mut Forest<'_>, giver: usize, strain: Strain) -> bool {
        self.auction.set_reaches_everywhere(true);
        let taker = self.hand_over(forest, giver, 0.45, strain);
        self.auction.set_reaches_everywhere(false);
        taker.is_some()
    }

    /// The slowest of a sample of robots, whose size varies from one to about all.
    fn pick_slow_robot(&mut self, forest: &mut Forest<'_>) -> usize {
        let robots = self.network.robots();
        forest.charge(robots);
        let size = 1 << self.rng.u32(..=robots.ilog2() + 1);
        let sample = (0..size).map(|_| index(&mut self.rng, robots));
        sample.max_by(|&a, &b| forest.time(a).total_cmp(&forest.time(b))).unwrap_or(0)
    }

    /// Moves about `share` of the giver's tree to another robot, and returns that robot.
    fn hand_over(
        &mut self,
        forest: &mut Forest<'_>,
        giver: usize,
        share: f64,
        strain: Strain,
    ) -> Option<usize> {
        let tree = forest.tree(giver);
        let piece = bough(&tree, index(&mut self.rng, tree.nodes.len()), share);
        // The giver keeps the fork, unless pruning finds that it can do without.
        self.marks.reset(piece.vertices[1..].iter().copied());
        forest.remove(giver, |vertex| self.marks.contains(vertex));
        self.auction.award(forest, piece, Some(giver), strain, &mut self.rng)
    }

    /// Cuts trees along a short random walk, and auctions what falls off in pieces.
    fn scatter(&mut self, forest: &mut Forest<'_>, robot: usize, strain: Strain) -> Option<()> {
        let cuts = self.pick_cuts(forest, robot);
        let mut loose = Vec::new();
        for cuts in cuts.chunk_by(|a, b| a.0 == b.0) {
            let (robot, _) = cuts[0];
            let before = forest.tree(robot);
            forest.remove(robot, |vertex| cuts.contains(&(robot, vertex)));
            loose.extend(before.vertices().filter(|&vertex| forest.holders(vertex).is_empty()));
        }
        let spread = if self.rng.bool() { 1 } else { loose.len().max(1) };
        let size = 1 + loose.len() / MOST_PIECES + index(&mut self.rng, spread);
        while !loose.is_empty() {
            let vertex = loose.swap_remove(index(&mut self.rng, loose.len()));
            if forest.holders(vertex).is_empty() {
                let piece = self.gather_loose(forest, vertex, size);
                self.auction.award(forest, piece, None, strain, &mut self.rng)?;
            }
        }
        Some(())
    }

    /// Sorted pairs of a robot and a vertex of its tree, the first drawn from `robot`'s.
    fn pick_cuts(&mut self, forest: &Forest<'_>, robot: usize) -> Vec<(usize, usize)> {
        let (mut robot, mut vertex) = (robot, self.pick_vertex(forest, robot));
        let mut cuts = vec![(robot, vertex)];
        for _ in 0..index(&mut self.rng, MOST_CUTS) {
            if self.rng.f64() < JUMP_CHANCE {
                vertex = self.pick_vertex(forest, robot);
            }
            let links = &self.network.links[vertex];
            // One choice more than there are links: stay, and cut another tree here.
            vertex = links.get(index(&mut self.rng, links.len() + 1)).map_or(vertex, |l| l.to);
            let holders = forest.holders(vertex);
            robot = holders[index(&mut self.rng, holders.len())];
            cuts.push((robot, vertex));
        }
        cuts.sort_unstable();
        cuts
    }

    fn pick_vertex(&mut self, forest: &Forest<'_>, robot: usize) -> usize {
        let tree = forest.tree(robot);
        tree.nodes[index(&mut self.rng, tree.nodes.len())].vertex
    }

    /// Up to `size` uncovered vertices, breadth first from `seed`.
    fn gather_loose(&mut self, forest: &Forest<'_>, seed: usize, size: usize) -> Subtree {
        let Network { weights, links, .. } = self.network;
        let mut piece = Subtree { vertices: vec![seed], weight: weights[seed] };
        self.marks.reset([seed]);
        let mut next = 0;
        while let Some(&vertex) = piece.vertices.get(next) {
            next += 1;
            let loose = links[vertex].iter().filter(|link| forest.holders(link.to).is_empty());
            let room = size - piece.vertices.len();
            for link in loose.filter(|link| self.marks.insert(link.to)).take(room) {
                piece.vertices.push(link.to);
                piece.weight += link.weight + weights[link.to];
            }
        }
        piece
    }
}

/// A fork at or above the position `start`, followed by whole branches that grow from it, which
/// together hold about `share` of the tree's weight.
fn bough(tree: &Span, start: usize, share: f64) -> Subtree {
    let (nodes, wanted) = (&tree.nodes, share * tree.weight);
    let mut branch_weights: Vec<f64> = nodes.iter().map(|node| node.weight).collect();
    for (position, node) in nodes.iter().enumerate().skip(1).rev() {
        branch_weights[node.parent] += branch_weights[position];
    }
    let (mut fork, mut first_child) = (start, start + 1);
    while fork != 0 && branch_weights[fork] < wanted {
        (fork, first_child) = (nodes[fork].parent, fork);
    }

    let mut piece = Subtree { vertices: vec![nodes[fork].vertex], weight: nodes[fork].weight };
    let mut taken = vec![false; nodes.len()];
    let mut promised = 0.0;
    for (position, node) in nodes.iter().enumerate().skip(first_child) {
        let starts_branch = node.parent == fork
            && (promised == 0.0 || promised + branch_weights[position] / 2.0 <= wanted);
        if starts_branch {
            promised += branch_weights[position];
        }
        if starts_branch || taken[node.parent] {
            taken[position] = true;
            piece.vertices.push(node.vertex);
            piece.weight += node.weight;
        }
    }
    piece
}

/// A random index below `len` that does not depend on the width of `usize`.
fn index(rng: &mut Rng, len: usize) -> usize {
    rng.u64(..len as u64) as usize
}
