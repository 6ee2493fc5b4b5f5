use geo_types::Coord;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Vector;

/// A sparse grid for finding all points within one fixed radius.
///
/// For millions of evenly spread points it builds and answers several times faster than an R-tree.
#[derive(Debug, Clone)]
pub struct PointGrid<T> {
    radius: f64,
    /// Sorted by row, then by column, so that cells side by side are one slice.
    entries: Vec<(Coord, T)>,
    cells: FxHashMap<(i64, i64), (u32, u32)>,
}

impl<T: Copy + Ord + Send> PointGrid<T> {
    /// Indexes labelled points for searches of `radius`.
    pub fn new(mut entries: Vec<(Coord, T)>, radius: f64) -> Self {
        entries.par_sort_unstable_by_key(|&(at, label)| (cell(at, radius), label));
        let mut cells = FxHashMap::default();
        for (index, &(at, _)) in (0..).zip(&entries) {
            cells.entry(cell(at, radius)).or_insert((index, index)).1 = index + 1;
        }
        Self { radius, entries, cells }
    }

    /// The points within the radius of `centre`, each with its squared distance.
    pub fn near(&self, centre: Coord) -> impl Iterator<Item = (Coord, T, f64)> {
        let (row, column) = cell(centre, self.radius);
        let limit = self.radius * self.radius;
        (-1..2)
            .flat_map(move |up| {
                let cell =
                    |right| self.cells.get(&(row.wrapping_add(up), column.wrapping_add(right)));
                let ranges = (-1..2).filter_map(cell);
                let (start, end) = ranges.copied().reduce(|a, b| (a.0, b.1)).unwrap_or_default();
                &self.entries[start as usize..end as usize]
            })
            .map(move |&(at, label)| (at, label, (at - centre).dot(at - centre)))
            .filter(move |&(_, _, squared)| squared <= limit)
    }
}

#[inline]
fn cell(at: Coord, size: f64) -> (i64, i64) {
    // The shift makes truncation round down, which is much quicker than `floor`.
    const SHIFT: f64 = (1_u64 << 40) as f64;
    ((at.y / size + SHIFT) as i64, (at.x / size + SHIFT) as i64)
}
