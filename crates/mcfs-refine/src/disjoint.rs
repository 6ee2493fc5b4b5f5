//! From trees that overlap to trees that do not, as loop exchange needs them.

use std::collections::VecDeque;

use mcfs_cfs::IsoTree;
use mcfs_field::Station;
use mcfs_geometry::SortByNumber;
use mcfs_isograph::ConnectionKind;
use petgraph::graph::NodeIndex;
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

use crate::{Error, Forest};

impl Forest {
    /// Trees of whole isolines that hold each isoline once, and stay close to this forest.
    ///
    /// A robot keeps the largest group of its isolines that lie side by side, and its other
    /// groups go to their neighbours. A robot with nothing left gets `None`. The time is about linear
    /// in the size of the forest.
    ///
    /// # Errors
    /// It never fails for a forest that this crate made.
    pub fn disjoint_trees(&self) -> Result<Vec<Option<IsoTree>>, Error> {
        let mut owners = self.keep_largest_groups(&self.sole_owners());
        let mut frontier: VecDeque<_> =
            (0..owners.len()).filter(|&isoline| owners[isoline].is_some()).collect();
        while let Some(isoline) = frontier.pop_front() {
            for next in self.side_by_side(isoline) {
                if owners[next].is_none() {
                    owners[next] = owners[isoline];
                    frontier.push_back(next);
                }
            }
        }
        let mut isolines = vec![Vec::new(); self.shares.len()];
        for (isoline, owner) in owners.into_iter().enumerate() {
            isolines[owner.ok_or(Error::TourMismatch)?].push(isoline);
        }
        let tree = |own: &Vec<usize>| {
            own.first()
                .map(|&first| IsoTree::spanning_only(&self.isograph, Station::new(first, 0), own))
        };
        Ok(isolines.iter().map(|own| tree(own).transpose()).collect::<Result<_, _>>()?)
    }

    /// For each isoline, the one of its holders that has the least to do.
    fn sole_owners(&self) -> Vec<usize> {
        let isolines = self.isograph.isolines().as_slice();
        let mut holders = vec![Vec::new(); isolines.len()];
        for (robot, share) in self.shares.iter().enumerate() {
            share.vertex_of.keys().for_each(|&isoline| holders[isoline].push(robot));
        }
        let mut order: Vec<_> = (0..isolines.len()).collect();
        order.sort_by_number(|&isoline| holders[isoline].len() as f64);
        let (mut times, mut owners) = (vec![0.0_f64; self.shares.len()], vec![0; isolines.len()]);
        for isoline in order {
            let owner = holders[isoline]
                .iter()
                .copied()
                .min_by(|&a, &b| times[a].total_cmp(&times[b]))
                .unwrap_or(0);
            times[owner] += isolines[isoline].length() / self.fleet.members()[owner].rate();
            owners[isoline] = owner;
        }
        owners
    }

    fn keep_largest_groups(&self, owners: &[usize]) -> Vec<Option<usize>> {
        let mut groups = UnionFind::new(owners.len());
        for isoline in 0..owners.len() {
            for next in self.side_by_side(isoline).filter(|&next| owners[next] == owners[isoline]) {
                groups.union(isoline, next);
            }
        }
        let groups = groups.into_labeling();
        let mut lengths = vec![0.0; owners.len()];
        for (isoline, &group) in self.isograph.isolines().as_slice().iter().zip(&groups) {
            lengths[group] += isoline.length();
        }
        let mut largest = vec![None; self.shares.len()];
        for (&owner, &group) in owners.iter().zip(&groups) {
            if largest[owner].is_none_or(|best: usize| lengths[group] > lengths[best]) {
                largest[owner] = Some(group);
            }
        }
        owners
            .iter()
            .zip(groups)
            .map(|(&owner, group)| (largest[owner] == Some(group)).then_some(owner))
            .collect()
    }

    fn side_by_side(&self, isoline: usize) -> impl Iterator<Item = usize> {
        let edges = self.isograph.graph().edges(NodeIndex::new(isoline));
        edges
            .filter(|edge| edge.weight().kind() != ConnectionKind::Augmented)
            .map(|edge| edge.target().index())
    }
}
