//! A cover under repair: trees that gain and lose vertices, with undo.

use std::rc::Rc;

use crate::Cover;
use crate::network::Network;
use crate::span::{Span, Spanner};

/// The steps charged for visiting a vertex, where looking along an edge costs one.
const STEPS_PER_VERTEX: usize = 12;

/// The trees at one moment. Cheap to take, as trees are shared and never altered.
pub(crate) type Snapshot = Vec<Rc<Span>>;

/// Each tree is the lightest on its vertices, and has no leaf that another tree holds.
pub(crate) struct Forest<'a> {
    network: &'a Network,
    spanner: Spanner<'a>,
    trees: Snapshot,
    /// The robots whose trees hold each vertex.
    holders: Vec<Vec<usize>>,
    /// The robots whose trees changed since the last commit, each with the tree it had then.
    journal: Vec<(usize, Rc<Span>)>,
    steps: usize,
}

impl<'a> Forest<'a> {
    /// Spans each robot's `share` of the vertices, then prunes, the slowest robots first.
    pub(crate) fn new(network: &'a Network, shares: Vec<Vec<usize>>) -> Self {
        let mut forest = Self {
            network,
            spanner: Spanner::new(network),
            trees: shares.iter().map(|_| Rc::default()).collect(),
            holders: vec![Vec::new(); network.len()],
            journal: Vec::new(),
            steps: 0,
        };
        for (robot, share) in shares.into_iter().enumerate() {
            forest.respan(robot, share);
        }
        let mut robots: Vec<_> = (0..network.robots()).collect();
        robots.sort_by(|&a, &b| forest.time(b).total_cmp(&forest.time(a)));
        for robot in robots {
            forest.prune(robot);
        }
        forest.commit();
        forest
    }

    pub(crate) fn tree(&self, robot: usize) -> Rc<Span> {
        Rc::clone(&self.trees[robot])
    }

    pub(crate) fn holders(&self, vertex: usize) -> &[usize] {
        &self.holders[vertex]
    }

    pub(crate) fn time(&self, robot: usize) -> f64 {
        self.trees[robot].weight / self.network.speeds[robot]
    }

    pub(crate) fn times(&self) -> impl Iterator<Item = f64> {
        (0..self.trees.len()).map(|robot| self.time(robot))
    }

    pub(crate) fn makespan(&self) -> f64 {
        self.times().fold(0.0, f64::max)
    }

    /// Adds `vertices` to a tree that they touch or lead to.
    pub(crate) fn add(&mut self, robot: usize, vertices: &[usize]) {
        let gained = vertices.iter().map(|&v| self.holders(v)).filter(|h| !h.contains(&robot));
        let mut relieved: Vec<usize> = gained.flatten().copied().collect();
        relieved.sort_unstable();
        relieved.dedup();
        self.respan(robot, self.tree(robot).vertices().chain(vertices.iter().copied()));
        for robot in relieved.into_iter().chain([robot]) {
            self.prune(robot);
        }
    }

    /// Takes vertices from a tree, with all that they cut off. This may leave vertices uncovered.
    pub(crate) fn remove(&mut self, robot: usize, unwanted: impl Fn(usize) -> bool) {
        self.respan(robot, self.tree(robot).vertices().filter(|&vertex| !unwanted(vertex)));
        self.prune(robot);
    }

    /// The robots whose trees changed since the last commit, each with the time it needed then.
    pub(crate) fn changes(&self) -> impl Iterator<Item = (usize, f64)> {
        self.journal.iter().map(|(robot, tree)| (*robot, tree.weight / self.network.speeds[*robot]))
    }

    pub(crate) fn commit(&mut self) {
        self.journal.clear();
    }

    /// Returns to the last commit.
    pub(crate) fn undo(&mut self) {
        while let Some((robot, tree)) = self.journal.pop() {
            self.install(robot, tree);
        }
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        self.trees.clone()
    }

    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        for (robot, tree) in snapshot.iter().enumerate() {
            self.install(robot, Rc::clone(tree));
        }
        self.commit();
    }

    pub(crate) fn to_cover(&self) -> Cover {
        Cover::new(self.trees.iter().map(|tree| tree.to_tree()))
    }

    /// The work done so far, in units that take about equal time on any graph.
    pub(crate) fn steps(&self) -> usize {
        self.steps
    }

    pub(crate) fn charge(&mut self, steps: usize) {
        self.steps += steps;
    }

    pub(crate) fn charge_visit(&mut self, vertex: usize) {
        self.charge(STEPS_PER_VERTEX + self.network.links[vertex].len());
    }

    fn respan(&mut self, robot: usize, vertices: impl IntoIterator<Item = usize>) {
        let spare = |vertex: usize| self.holders[vertex].iter().any(|&holder| holder != robot);
        let tree = self.spanner.span(self.network.roots[robot], vertices, spare);
        tree.vertices().for_each(|vertex| self.charge_visit(vertex));
        self.replace(robot, tree);
    }

    fn prune(&mut self, robot: usize) {
        self.charge(STEPS_PER_VERTEX + self.trees[robot].nodes.len());
        if let Some(tree) = self.trees[robot].pruned(|vertex| self.holders[vertex].len() > 1) {
            self.replace(robot, tree);
        }
    }

    fn replace(&mut self, robot: usize, tree: Span) {
        let old = self.install(robot, Rc::new(tree));
        if self.journal.iter().all(|&(changed, _)| changed != robot) {
            self.journal.push((robot, old));
        }
    }

    /// Returns the tree that the robot had.
    fn install(&mut self, robot: usize, tree: Rc<Span>) -> Rc<Span> {
        for vertex in self.trees[robot].vertices() {
            self.steps += self.holders[vertex].len();
            self.holders[vertex].retain(|&holder| holder != robot);
        }
        for vertex in tree.vertices() {
            self.holders[vertex].push(robot);
        }
        std::mem::replace(&mut self.trees[robot], tree)
    }
}
