use std::ops::Range;

/// Values are summarised in blocks of this many.
const BLOCK: usize = 32;

/// Distances, prepared for finding the least of any range.
#[derive(Debug, Default)]
pub(super) struct RangeMinimum {
    values: Vec<f32>,
    blocks: Vec<f32>,
}

impl RangeMinimum {
    pub(super) fn load(&mut self, values: impl Iterator<Item = f32>) {
        self.values.clear();
        self.values.extend(values);
        self.blocks.clear();
        self.blocks.extend(self.values.chunks(BLOCK).map(minimum));
    }

    pub(super) fn least(&self, range: Range<usize>) -> f32 {
        let (first, end) = (range.start.div_ceil(BLOCK), range.end / BLOCK);
        if first >= end {
            return minimum(&self.values[range]);
        }
        let edges = minimum(&self.values[range.start..first * BLOCK])
            .min(minimum(&self.values[end * BLOCK..range.end]));
        edges.min(minimum(&self.blocks[first..end]))
    }
}

/// Distances sort as their bits do, and the minimum of integers vectorises.
fn minimum(distances: &[f32]) -> f32 {
    f32::from_bits(
        distances
            .iter()
            .map(|distance| distance.to_bits() as i32)
            .fold(f32::INFINITY.to_bits() as i32, i32::min) as u32,
    )
}
