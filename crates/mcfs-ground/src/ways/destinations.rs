use geo_types::Coord;
use mcfs_geometry::distance;

use super::search::{Search, View};
use crate::FreeSpace;
use crate::mesh::Spot;

/// Points prepared for measuring the shortest ways to all of them at once.
#[derive(Debug, Clone)]
pub struct Destinations {
    free: FreeSpace,
    count: usize,
    /// The points that are free, each with its index, sorted by triangle.
    points: Vec<(Coord, u32)>,
    /// Where each triangle's points begin.
    offsets: Vec<u32>,
}

impl Destinations {
    /// Prepares `points` for queries in `free`.
    pub fn new(free: &FreeSpace, points: &[Coord]) -> Self {
        let triangles = free.mesh().triangles.len() as u32;
        // Not in parallel: callers build this under a lock, where work stealing could deadlock.
        let mut spots: Vec<(Spot, u32)> = Vec::with_capacity(points.len());
        for (index, &at) in (0..).zip(points) {
            spots.extend(free.spot(at).map(|spot| (spot, index)));
        }
        spots.sort_by_key(|(spot, _)| spot.triangle);
        let offsets = (0..=triangles)
            .map(|triangle| spots.partition_point(|(spot, _)| spot.triangle < triangle) as u32);
        Self {
            free: free.clone(),
            count: points.len(),
            offsets: offsets.collect(),
            points: spots.into_iter().map(|(spot, index)| (spot.at, index)).collect(),
        }
    }

    /// The length of the shortest way from `source` to each point: infinite where there is none.
    pub fn distances_from(&self, source: Coord) -> Vec<f64> {
        self.estimates_from(source, usize::MAX)
    }

    /// As [`distances_from`](Self::distances_from), but it looks into only about `effort`
    /// triangles. The nearest points get their exact lengths, and the others an estimate.
    pub fn estimates_from(&self, source: Coord, mut effort: usize) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.count];
        let mut reached = 0.0;
        self.explore(source, |view, points| {
            for &(at, index) in points {
                if let Some(length) = view.distance_to(at) {
                    distances[index as usize] = distances[index as usize].min(length);
                }
            }
            (effort, reached) = (effort.saturating_sub(1), view.travelled);
            if effort == 0 { 0.0 } else { f64::INFINITY }
        });
        if effort == 0 {
            let source = source - self.free.mesh().origin;
            for &(at, index) in &self.points {
                if distances[index as usize].is_infinite() {
                    distances[index as usize] = distance(source, at).max(reached);
                }
            }
        }
        distances
    }

    /// The index of the `wanted` point that has the shortest way from `source`, and its length.
    pub fn nearest(&self, source: Coord, wanted: impl Fn(usize) -> bool) -> Option<(usize, f64)> {
        let (mut nearest, mut shortest) = (None, f64::INFINITY);
        self.explore(source, |view, points| {
            for &(at, index) in points {
                if let Some(length) = view
                    .distance_to(at)
                    .filter(|&length| length < shortest && wanted(index as usize))
                {
                    (nearest, shortest) = (Some(index as usize), length);
                }
            }
            shortest
        });
        Some((nearest?, shortest))
    }

    /// Shows `visit` each view with the points of its triangle. It returns how far to go on looking.
    fn explore(&self, source: Coord, mut visit: impl FnMut(&View, &[(Coord, u32)]) -> f64) {
        let Some(source) = self.free.spot(source) else { return };
        Search::new(self.free.mesh(), source, None).run(|triangle, view| {
            let (start, end) =
                (self.offsets[triangle as usize], self.offsets[triangle as usize + 1]);
            visit(view, &self.points[start as usize..end as usize])
        });
    }
}
