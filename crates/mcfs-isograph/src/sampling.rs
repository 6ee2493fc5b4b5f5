//! The stations of very large ground at which stitches are looked for.

use mcfs_field::{Isoline, Isolines};
use mcfs_geometry::Vector2DOps;

/// About this many stations are kept in strips, but no less than the least share.
const KEPT_STATIONS: f64 = 200_000.0;
const MIN_SHARE: f64 = 0.06;
/// In widths.
const STRIP: f64 = 6.0;
/// The sine of the least turn that is a bend, and how many stations are kept on each side of one.
const BEND: f64 = 0.25;
const ROUND_BENDS: usize = 3;

/// Strips along both axes. Neighbouring tracks cross them side by side.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Lattice {
    strip: f64,
    pub(crate) period: f64,
}

impl Lattice {
    /// `None` if all stations can be kept.
    pub(crate) fn over(isolines: &Isolines) -> Option<Self> {
        let count: usize = isolines.as_slice().iter().map(|line| line.stations().len()).sum();
        let (share, strip) =
            (KEPT_STATIONS / count as f64, STRIP * isolines.free_space().tool().pitch());
        (share < 1.0).then(|| Self { strip, period: 2.0 * strip / share.max(MIN_SHARE) })
    }

    /// The indices of the stations of `isoline` that are kept.
    pub(crate) fn kept(self, isoline: &Isoline) -> Vec<usize> {
        let stations = isoline.stations();
        let count = stations.len();
        let is_in_strip = |offset: f64| {
            offset.abs() / self.period - (offset.abs() / self.period) as u64 as f64
                <= self.strip / self.period
        };
        let is_short = isoline.length() < 4.0 * self.period;
        let mut is_kept: Vec<_> =
            stations.iter().map(|&at| is_short || is_in_strip(at.x) || is_in_strip(at.y)).collect();
        for (index, three) in stations.windows(3).enumerate() {
            let (arriving, leaving) = (three[1] - three[0], three[2] - three[1]);
            if arriving.wedge_product(leaving).abs() > BEND * arriving.dot_product(leaving) {
                is_kept
                    [(index + 1).saturating_sub(ROUND_BENDS)..count.min(index + 2 + ROUND_BENDS)]
                    .fill(true);
            }
        }
        (0..count)
            .filter(|&index| is_kept[index] || index.min(count - 1 - index) <= ROUND_BENDS)
            .collect()
    }
}
