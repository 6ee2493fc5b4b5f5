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
    /// Takes the values of `table` in these `stretches`.
    pub(super) fn load(&mut self, table: &[f32], stretches: &[Range<u32>]) {
        self.values.clear();
        for stretch in stretches {
            self.values.extend_from_slice(&table[stretch.start as usize..stretch.end as usize]);
        }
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

/// In lanes and without `f32::min`, so that it vectorises.
#[inline]
fn minimum(distances: &[f32]) -> f32 {
    let lesser = |a: f32, b: f32| if a < b { a } else { b };
    let (chunks, rest) = distances.as_chunks::<4>();
    let lanes = chunks.iter().fold([f32::INFINITY; 4], |least, chunk| {
        std::array::from_fn(|lane| lesser(least[lane], chunk[lane]))
    });
    lanes.iter().chain(rest).copied().fold(f32::INFINITY, lesser)
}
