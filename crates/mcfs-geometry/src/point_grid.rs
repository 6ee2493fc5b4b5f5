use geo_types::Coord;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Vector2DOps;

/// A sparse grid for finding all points within one fixed radius.
///
/// For millions of evenly spread points it builds and answers several times faster than an R-tree.
#[derive(Debug, Clone)]
pub struct PointGrid<T> {
    frame: Frame,
    /// Sorted by cell, so that three cells side by side are one slice.
    entries: Vec<(Coord, T)>,
    /// For each cell, the entries in it and in its left and right neighbours.
    strips: FxHashMap<u64, (u32, u32)>,
}

/// Numbers the cells row by row.
#[derive(Debug, Clone, Copy)]
struct Frame {
    origin: Coord,
    radius: f64,
}

const ROW: u64 = 1 << 32;

impl Frame {
    #[inline]
    fn cell(self, at: Coord) -> u64 {
        // The shift makes truncation round down, which is much quicker than `floor`.
        let index =
            |offset: f64| u64::from(((offset / self.radius + 2e9) as u32).clamp(1, u32::MAX - 1));
        index(at.y - self.origin.y) * ROW + index(at.x - self.origin.x)
    }
}

impl<T: Copy + Send + Sync> PointGrid<T> {
    /// Indexes labelled points for searches of `radius`.
    pub fn new(points: &[(Coord, T)], radius: f64) -> Self {
        let frame = Frame { origin: points.first().map_or(Coord::zero(), |point| point.0), radius };
        let mut order: Vec<_> =
            points.iter().map(|point| frame.cell(point.0)).zip(0_u32..).collect();
        order.par_sort_unstable();
        let (mut strips, mut start) = (FxHashMap::default(), 0);
        for members in order.chunk_by(|a, b| a.0 == b.0) {
            let (cell, end) = (members[0].0, start + members.len() as u32);
            for centre in cell - 1..cell + 2 {
                strips.entry(centre).or_insert((start, end)).1 = end;
            }
            start = end;
        }
        let entries = order.into_par_iter().map(|(_, index)| points[index as usize]).collect();
        Self { frame, entries, strips }
    }

    /// Calls `visit` with each point within the radius of `centre`, and its squared distance.
    #[inline]
    pub fn for_each_near(&self, centre: Coord, mut visit: impl FnMut(Coord, T, f64)) {
        let (cell, limit) = (self.frame.cell(centre), self.frame.radius.powi(2));
        for row in [cell - ROW, cell, cell + ROW] {
            let Some(&(start, end)) = self.strips.get(&row) else { continue };
            for &(at, label) in &self.entries[start as usize..end as usize] {
                let squared = (at - centre).magnitude_squared();
                if squared <= limit {
                    visit(at, label, squared);
                }
            }
        }
    }

    /// The points within the radius of `centre`, each with its squared distance.
    pub fn near(&self, centre: Coord) -> Vec<(Coord, T, f64)> {
        let mut found = Vec::new();
        self.for_each_near(centre, |at, label, squared| found.push((at, label, squared)));
        found
    }
}
