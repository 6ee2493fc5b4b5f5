//! Dijkstra's algorithm, one vertex at a time, so that a caller pays only for what it explores.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

use ordered_float::OrderedFloat;

use crate::network::{Marks, Network};

pub(crate) struct Ways<'a> {
    network: &'a Network,
    seen: Marks,
    /// For each vertex seen: the weight of the way to it, without its own, and the vertex before.
    best: Vec<(f64, Option<usize>)>,
    queue: BinaryHeap<Reverse<(OrderedFloat<f64>, usize)>>,
}

impl<'a> Ways<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        let (seen, best) = (Marks::new(network.len()), vec![(0.0, None); network.len()]);
        Self { network, seen, best, queue: BinaryHeap::new() }
    }

    pub(crate) fn restart(&mut self, sources: &[usize]) {
        self.seen.reset([]);
        self.queue.clear();
        for &source in sources {
            self.offer(source, 0.0, None);
        }
    }

    /// The nearest vertex not yet returned, and the weight of the way to it, without its own.
    pub(crate) fn pop_nearest(&mut self) -> Option<(usize, f64)> {
        loop {
            let Reverse((key, vertex)) = self.queue.pop()?;
            let (distance, _) = self.best[vertex];
            if key == OrderedFloat(distance) {
                return Some((vertex, distance));
            }
        }
    }

    /// Carries the ways on from `vertex`, which is left at the distance `beyond`.
    pub(crate) fn expand(&mut self, vertex: usize, beyond: f64) {
        for link in &self.network.links[vertex] {
            self.offer(link.to, beyond + link.weight, Some(vertex));
        }
    }

    pub(crate) fn is_source(&self, vertex: usize) -> bool {
        self.best[vertex].1.is_none()
    }

    /// The vertices from `vertex` back to a source, both included.
    pub(crate) fn way_back(&self, vertex: usize) -> impl Iterator<Item = usize> {
        successors(Some(vertex), |&vertex| self.best[vertex].1)
    }

    fn offer(&mut self, vertex: usize, distance: f64, before: Option<usize>) {
        if self.seen.insert(vertex) || distance < self.best[vertex].0 {
            self.best[vertex] = (distance, before);
            self.queue.push(Reverse((OrderedFloat(distance), vertex)));
        }
    }
}
