//! The paper's PIS: pairwise isovertex splitting.

use std::sync::Arc;

use geo_types::Coord;
use mcfs_cfs::{Isovertex, Tour};
use mcfs_geometry::distance;
use mcfs_isograph::{Stitch, StitchingTuple};

use super::cuts::{Band, Claim, Division};
use crate::Forest;
use crate::share::Share;

/// At most this many stations of a neighbour are looked at to tell where it lies.
const ANCHOR_SAMPLES: usize = 64;

/// A way to cut two isolines into one loop for each of their robots.
pub(super) struct Split {
    isolines: [usize; 2],
    /// Each robot with the cut at which its loop begins.
    cuts: Vec<(usize, StitchingTuple)>,
    pub(super) heuristic: f64,
}

impl Forest {
    /// The paper's PIS: cuts the neighbouring isolines `u` and `v` into one closed loop for each
    /// robot that holds either, with lengths that even out those robots' times.
    ///
    /// Where a loop no longer touches the rest of its tree, a shortest way joins them. Returns
    /// `false`, and changes nothing, if only one robot holds them, one of them is already split,
    /// or they have too few stitching tuples.
    pub fn split_pair(&mut self, u: usize, v: usize) -> bool {
        self.plan_split(u, v).is_some_and(|split| self.apply(&split))
    }

    pub(super) fn plan_split(&self, u: usize, v: usize) -> Option<Split> {
        let tuples =
            self.isograph.connection(u, v).filter(|_| !self.used[u] && !self.used[v])?.tuples();
        let robots: Vec<_> = (0..self.shares.len())
            .filter(|&robot| self.shares[robot].holds(u) || self.shares[robot].holds(v))
            .collect();
        let band = Band::new(self.isograph.isolines(), tuples)
            .filter(|band| (2..=band.len()).contains(&robots.len()))?;
        let claims: Vec<_> = robots.iter().map(|&robot| self.claim(robot, [u, v], &band)).collect();
        let mut times = self.times();
        let mut rate = |division: &Division| {
            robots.iter().zip(&division.times).for_each(|(&robot, &time)| times[robot] = time);
            standard_deviation(&times) + division.penalty / times.len() as f64
        };
        let rated = band.divisions(&claims).map(|division| (rate(&division), division));
        let (heuristic, division) = rated.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Split {
            isolines: [u, v],
            cuts: robots.into_iter().zip(division.cuts).collect(),
            heuristic,
        })
    }

    /// What a robot has besides the two isolines, and what its loop must stay in touch with.
    fn claim(&self, robot: usize, pair: [usize; 2], band: &Band) -> Claim {
        let (share, member) = (&self.shares[robot], &self.fleet.members()[robot]);
        let isolines = self.isograph.isolines();
        let replaced: Vec<_> =
            pair.iter().filter_map(|isoline| share.vertex_of.get(isoline).copied()).collect();
        let gaps = |points: &[Coord], slack: f64| -> Vec<f64> {
            let gap = |landmark: &[Coord; 2]| {
                let distances =
                    points.iter().flat_map(|&point| landmark.map(|at| distance(at, point)));
                (distances.fold(f64::INFINITY, f64::min) - slack).max(0.0)
            };
            band.landmarks().iter().map(gap).collect()
        };
        let mut anchors = Vec::new();
        if replaced.iter().any(|&vertex| share.is_entered_at(vertex)) {
            anchors.push(gaps(&[member.exit()], 0.0));
        }
        let neighbours = replaced.iter().flat_map(|&vertex| share.neighbours(vertex));
        for vertex in neighbours.filter(|vertex| !replaced.contains(vertex)) {
            let points: Vec<_> = share.vertices[vertex]
                .stations()
                .filter_map(|station| isolines.position(station))
                .collect();
            let stride = points.len().div_ceil(ANCHOR_SAMPLES);
            let slack = isolines.free_space().tool().pitch() * (stride as f64 / 2.0).hypot(1.0);
            anchors.push(gaps(&points.into_iter().step_by(stride).collect::<Vec<_>>(), slack));
        }
        // Joints that are long already are part of the cost.
        let present: f64 = anchors
            .iter()
            .map(|gaps| 2.0 * gaps.iter().copied().fold(f64::INFINITY, f64::min))
            .sum();
        let rest = share.cost
            - present
            - replaced.iter().map(|&vertex| share.vertices[vertex].length()).sum::<f64>();
        Claim { rest, speed: member.rate(), anchors }
    }

    /// Returns whether every robot could be given its loop; if not, nothing changes.
    pub(super) fn apply(&mut self, split: &Split) -> bool {
        let stitches: Vec<_> = split.cuts.iter().map(|&(_, tuple)| Stitch::Tuple(tuple)).collect();
        let share_with_loop = |&(robot, cut): &(usize, StitchingTuple)| {
            let piece = Isovertex::from(&Tour::new(&self.isograph, cut.p(), &stitches).ok()?);
            let kept = self.shares[robot].vertices.iter().filter(|vertex| {
                vertex.isolines().all(|isoline| !split.isolines.contains(&isoline))
            });
            let vertices = kept.cloned().chain([Arc::new(piece)]).collect();
            Some((robot, Share::new(&self.isograph, &self.fleet.members()[robot], vertices)?))
        };
        let Some(shares) = split.cuts.iter().map(share_with_loop).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        shares.into_iter().for_each(|(robot, share)| self.shares[robot] = share);
        split.isolines.into_iter().for_each(|isoline| self.used[isoline] = true);
        true
    }
}

fn standard_deviation(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt()
}
