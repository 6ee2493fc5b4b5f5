use std::sync::Arc;

use mcfs_cfs::{IsoTree, Isovertex};
use mcfs_field::{Fleet, Member, Violation};
use mcfs_isograph::Isograph;
use mcfs_mmrtc::{Cover, Instance};
use petgraph::graph::NodeIndex;
use rustc_hash::FxHashSet;

use crate::Error;
use crate::share::Share;

/// The min-max rooted tree cover problem of sharing `isograph` among `fleet` (section 4.1).
///
/// Vertices and edges keep their indices, and weigh what they add to a tour's length. Each robot
/// is rooted at the isoline nearest to its start.
///
/// # Errors
/// If a robot cannot reach the isolines, or some isolines cannot be reached by any robot.
pub fn tree_cover_instance(isograph: &Isograph, fleet: &Fleet) -> Result<Instance, Error> {
    let root = |(index, robot): (usize, &Member)| {
        isograph
            .nearest_station(robot.exit())
            .map(|station| NodeIndex::new(station.isoline()))
            .ok_or(Error::NoWay(index))
    };
    let roots = fleet.members().iter().enumerate().map(root).collect::<Result<_, _>>()?;
    let graph = isograph.graph().map(|_, &length| length, |_, connection| connection.weight());
    Ok(Instance::new(graph, roots)?
        .with_speeds(fleet.members().iter().map(Member::rate).collect())?)
}

/// A [`tree_cover_instance`] that remembers what it was made of, to turn its covers into forests.
#[derive(Debug, Clone)]
pub struct TreeCover<'a> {
    isograph: &'a Isograph,
    fleet: &'a Fleet,
    instance: Instance,
}

impl<'a> TreeCover<'a> {
    /// The problem of sharing `isograph` among `fleet`.
    ///
    /// # Errors
    /// As [`tree_cover_instance`].
    pub fn new(isograph: &'a Isograph, fleet: &'a Fleet) -> Result<Self, Error> {
        Ok(Self { isograph, fleet, instance: tree_cover_instance(isograph, fleet)? })
    }

    /// What a solver is given.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The forest of a solver's `cover`.
    ///
    /// # Errors
    /// If it does not solve this problem.
    pub fn forest(&self, cover: &Cover) -> Result<Forest, Error> {
        self.instance.check(cover)?;
        Forest::of_valid_cover(self.isograph, self.fleet, cover)
    }
}

/// One tree of isovertices for each robot. Together they cover the isograph, perhaps with repeats.
#[derive(Debug, Clone)]
pub struct Forest {
    pub(crate) isograph: Isograph,
    pub(crate) fleet: Fleet,
    pub(crate) shares: Vec<Share>,
    /// The paper's set `U`: isolines that are split, or that could not be.
    pub(crate) used: Vec<bool>,
}

impl Forest {
    /// The forest of a `cover` that solves [`tree_cover_instance`].
    ///
    /// # Errors
    /// If it does not solve that problem.
    pub fn new(isograph: &Isograph, fleet: &Fleet, cover: &Cover) -> Result<Self, Error> {
        TreeCover::new(isograph, fleet)?.forest(cover)
    }

    fn of_valid_cover(isograph: &Isograph, fleet: &Fleet, cover: &Cover) -> Result<Self, Error> {
        let mut shares = Vec::new();
        for (index, (robot, tree)) in fleet.members().iter().zip(cover.trees()).enumerate() {
            let vertices = tree
                .vertices()
                .iter()
                .map(|vertex| Isovertex::whole(isograph, vertex.index()).map(Arc::new));
            shares.push(
                Share::new(isograph, robot, vertices.collect::<Result<_, _>>()?)
                    .ok_or(Error::NoWay(index))?,
            );
        }
        Ok(Self {
            isograph: isograph.clone(),
            fleet: fleet.clone(),
            shares,
            used: vec![false; isograph.isolines().len()],
        })
    }

    /// The isograph that it covers.
    pub fn isograph(&self) -> &Isograph {
        &self.isograph
    }

    /// The robots that share it.
    pub fn fleet(&self) -> &Fleet {
        &self.fleet
    }

    /// Each robot's time for its isovertices, their joints, and the transit there and back.
    ///
    /// It leaves open where each stitch goes, which changes a tour by up to a width or so.
    pub fn times(&self) -> Vec<f64> {
        self.shares
            .iter()
            .zip(self.fleet.members())
            .map(|(share, robot)| share.cost / robot.rate())
            .collect()
    }

    /// The longest of the [`times`](Self::times).
    pub fn makespan(&self) -> f64 {
        self.times().into_iter().fold(0.0, f64::max)
    }

    /// Each robot's tree, ready to be stitched.
    ///
    /// # Errors
    /// It never fails for a forest that this crate made.
    pub fn trees(&self) -> Result<Vec<IsoTree>, Error> {
        Ok(self.shares.iter().map(Share::tree).collect::<Result<_, _>>()?)
    }

    /// Checks that the trees together hold every station.
    ///
    /// # Errors
    /// The first [`Violation`] found.
    pub fn check(&self) -> Result<(), Violation> {
        let vertices = self.shares.iter().flat_map(|share| &share.vertices);
        let held: FxHashSet<_> = vertices.flat_map(|vertex| vertex.stations()).collect();
        match self.isograph.isolines().stations().find(|(station, _)| !held.contains(station)) {
            Some((_, at)) => Err(Violation::new("no tree holds a station", at)),
            None => Ok(()),
        }
    }

    /// The robots whose trees run along `isoline`.
    pub(crate) fn holders(&self, isoline: usize) -> impl Iterator<Item = usize> {
        (0..self.shares.len()).filter(move |&robot| self.shares[robot].holds(isoline))
    }

    pub(crate) fn neighbours(&self, isoline: usize) -> impl Iterator<Item = usize> {
        self.isograph.graph().neighbors(NodeIndex::new(isoline)).map(NodeIndex::index)
    }
}

#[cfg(test)]
mod tests {
    use geo_types::Rect;
    use mcfs_field::{FreeSpace, Isolines, Layering, Tool, Workspace};

    use super::*;

    #[test]
    fn a_forest_that_lost_an_isoline_is_refused() {
        let workspace = Workspace::new(Rect::new((0.0, 0.0), (10.0, 6.0))).unwrap();
        let free = FreeSpace::new(&workspace, Tool::new(1.0).unwrap()).unwrap();
        let (fleet, isolines) =
            (Fleet::new(&free, [(1.0, 1.0)]), Isolines::trace(&free, Layering::default()));
        let (fleet, isograph) = (fleet.unwrap(), Isograph::new(isolines));
        let problem = TreeCover::new(&isograph, &fleet).unwrap();
        let mut forest = problem.forest(&Cover::minimum_spanning(problem.instance())).unwrap();
        forest.check().unwrap();
        forest.shares[0].vertices.pop();
        assert_eq!(forest.check().unwrap_err().rule(), "no tree holds a station");
    }
}
