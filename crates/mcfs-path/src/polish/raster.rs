//! A raster that counts the swaths over each cell.

use geo_types::{Coord, Line, Rect};
use mcfs_geometry::{Vector, Vector2DOps};

/// Cells are counted in blocks of this many, which the compiler turns into vector instructions.
const BLOCK: usize = 16;
/// The count that a cell begins with if it need not be covered, so that it never falls to 0.
const UNWANTED: u8 = 128;

/// Ones for the first `n` cells of a block, read from offset `BLOCK - n`.
const ONES: [u8; 2 * BLOCK] = {
    let (mut ones, mut cell) = ([0; 2 * BLOCK], 0);
    while cell < BLOCK {
        ones[cell] = 1;
        cell += 1;
    }
    ones
};

/// How finely a raster samples, and how wide its swaths are. All lengths are in pitches.
#[derive(Debug, Clone, Copy)]
pub(super) struct Resolution {
    pub(super) rows_per_pitch: f64,
    pub(super) cells_per_pitch: f64,
    pub(super) radius: f64,
}

pub(super) struct CoverageRaster {
    resolution: Resolution,
    origin: Coord,
    rows: usize,
    columns: usize,
    counts: Vec<u8>,
    /// The spans drawn since the last [`keep`](Self::keep): where, how long, and by how much.
    journal: Vec<(u32, u16, u8)>,
}

impl CoverageRaster {
    /// A raster over `bounds` on which no cell is wanted yet.
    pub(super) fn new(bounds: Rect, resolution: Resolution) -> Self {
        let rows = (bounds.height() * resolution.rows_per_pitch) as usize + 1;
        let columns = (bounds.width() * resolution.cells_per_pitch) as usize + 1;
        let counts = vec![UNWANTED; rows * columns + BLOCK];
        Self { resolution, origin: bounds.min(), rows, columns, counts, journal: Vec::new() }
    }

    /// The height of each row.
    pub(super) fn heights(&self) -> impl ExactSizeIterator<Item = f64> + use<> {
        let (bottom, step) = (self.origin.y, 1.0 / self.resolution.rows_per_pitch);
        (0..self.rows).map(move |row| bottom + row as f64 * step)
    }

    /// Marks as wanted the cells that a stretch of ground at height `y` lies in.
    pub(super) fn want(&mut self, y: f64, from: f64, to: f64, overhang: f64) {
        let row = (((y - self.origin.y) * self.resolution.rows_per_pitch + 0.5) as usize)
            .min(self.rows - 1);
        let [from, to] = [from - overhang, to + overhang].map(|x| self.column(x - self.origin.x));
        self.counts[row * self.columns..][from..to.max(from)].fill(0);
    }

    /// Adds the swaths of `lines`, and returns the area that this newly covers.
    pub(super) fn add(&mut self, lines: &[Line]) -> f64 {
        let cells: u32 = lines.iter().map(|&line| self.draw::<1>(line)).sum();
        f64::from(cells) / (self.resolution.rows_per_pitch * self.resolution.cells_per_pitch)
    }

    /// Takes away the swaths of `lines`, and returns the area that this uncovers. It stops once
    /// that is over `most`.
    pub(super) fn remove(&mut self, lines: &[Line], most: f64) -> f64 {
        let mut area = 0.0;
        for &line in lines {
            area += f64::from(self.draw::<{ u8::MAX }>(line))
                / (self.resolution.rows_per_pitch * self.resolution.cells_per_pitch);
            if area > most {
                break;
            }
        }
        area
    }

    /// Makes the edits so far final.
    pub(super) fn keep(&mut self) {
        self.journal.clear();
    }

    /// Takes back the edits that are not final.
    pub(super) fn undo(&mut self) {
        for (first, length, change) in self.journal.drain(..) {
            blocks(&mut self.counts, first as usize, length.into(), |cells, ones| {
                cells
                    .iter_mut()
                    .zip(ones)
                    .for_each(|(cell, one)| *cell = cell.wrapping_sub(one.wrapping_neg() & change));
            });
        }
    }

    /// The first column at or beyond `x`.
    #[inline]
    fn column(&self, x: f64) -> usize {
        // Adding this rounds to a whole number in the lowest bits, far quicker than a cast does.
        const ROUNDER: f64 = 6_755_399_441_055_744.0;
        let column = (x * self.resolution.cells_per_pitch + 0.5 + ROUNDER).to_bits() as i32;
        (column.max(0) as usize).min(self.columns)
    }

    /// Changes the counts under one swath, and returns how many cells leave or reach 0.
    fn draw<const CHANGE: u8>(&mut self, line: Line) -> u32 {
        let (low, high) =
            if line.dy() >= 0.0 { (line.start, line.end) } else { (line.end, line.start) };
        let (low, high, radius) = (low - self.origin, high - self.origin, self.resolution.radius);
        let (step, rise) = (1.0 / self.resolution.rows_per_pitch, high.y - low.y);
        let (rightward, slope) = (-(high - low).unit().left() * radius, (high.x - low.x) / rise);
        let side = |y: f64, sign: f64| {
            let above = y - low.y - sign * rightward.y;
            if above > 0.0 && above < rise {
                return low.x + sign * rightward.x + above * slope;
            }
            let end = if above <= 0.0 { low } else { high };
            end.x + sign * (radius * radius - (y - end.y) * (y - end.y)).max(0.0).sqrt()
        };
        let row =
            |y: f64| ((y * self.resolution.rows_per_pitch + 1.0).max(0.0) as usize).min(self.rows);
        let mut changed = 0;
        for row in row(low.y - radius)..row(high.y + radius) {
            let y = row as u32 as f64 * step;
            let (from, to) = (self.column(side(y, -1.0)), self.column(side(y, 1.0)));
            let (first, length) = (row * self.columns + from, to.saturating_sub(from));
            self.journal.push((first as u32, length as u16, CHANGE));
            blocks(&mut self.counts, first, length, |cells, ones| {
                let mut hits = 0_u8;
                for (cell, &one) in cells.iter_mut().zip(ones) {
                    hits += one & u8::from(*cell == u8::from(CHANGE != 1));
                    *cell =
                        if CHANGE == 1 { cell.wrapping_add(one) } else { cell.wrapping_sub(one) };
                }
                changed += u32::from(hits);
            });
        }
        changed
    }
}

/// Shows `visit` each block of a span, with a 1 for each cell that belongs to the span.
#[inline(always)]
fn blocks(
    counts: &mut [u8],
    first: usize,
    length: usize,
    mut visit: impl FnMut(&mut [u8; BLOCK], &[u8; BLOCK]),
) {
    let mut done = 0;
    while done < length {
        let ones = ONES[BLOCK - (length - done).min(BLOCK)..].first_chunk();
        if let Some((cells, ones)) = counts[first + done..].first_chunk_mut().zip(ones) {
            // Copies, as the compiler cannot tell that the two do not overlap.
            let mut block = *cells;
            visit(&mut block, &{ *ones });
            *cells = block;
        }
        done += BLOCK;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swath_covers_its_area_and_can_be_undone() {
        let resolution = Resolution { rows_per_pitch: 8.0, cells_per_pitch: 16.0, radius: 0.5 };
        let mut raster = CoverageRaster::new(Rect::new((0.0, 0.0), (20.0, 20.0)), resolution);
        raster.heights().for_each(|y| raster.want(y, 0.0, 20.0, 0.0));
        let (line, area) =
            (Line::new((3.03, 12.01), (11.03, 6.01)), 10.0 + std::f64::consts::FRAC_PI_4);
        assert!((raster.add(&[line]) - area).abs() < 0.1);
        raster.undo();
        assert!((raster.add(&[line, line]) - area).abs() < 0.1);
        assert_eq!(raster.remove(&[line], 99.0), 0.0);
        assert!((raster.remove(&[line], 99.0) - area).abs() < 0.1);
    }
}
