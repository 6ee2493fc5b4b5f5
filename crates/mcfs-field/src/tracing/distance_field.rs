//! The distance to the nearest edge, sampled on square tiles that cover only the ground.

use geo_types::{Coord, Line};
use ndarray::Array2;

use mcfs_geometry::Region;
use mcfs_geometry::crossing;
use mcfs_geometry::distance_to_segment;
use mcfs_geometry::edges;

/// Cells along a tile's side. Neighbouring tiles share a row of samples.
pub(super) const TILE_CELLS: usize = 128;

/// A square of samples, given by its first column and row and its number of cells a side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    pub(super) column: usize,
    pub(super) row: usize,
    cells: usize,
}

impl Block {
    fn quarters(self) -> [Self; 4] {
        let cells = self.cells / 2;
        [(0, 0), (cells, 0), (0, cells), (cells, cells)].map(|(right, up)| Self {
            column: self.column + right,
            row: self.row + up,
            cells,
        })
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sample {
    /// Negative outside the region.
    pub(super) distance: f64,
    pub(super) nearest_edge: u32,
}

pub(super) struct DistanceField<'a> {
    region: &'a Region,
    edges: Vec<Line>,
    origin: Coord,
    step: f64,
}

impl<'a> DistanceField<'a> {
    pub(super) fn new(region: &'a Region, step: f64) -> Self {
        // The odd shift keeps samples off the isolines of ground with round measures.
        let origin = region.bounds().min() - Coord { x: 0.381_966, y: 0.414_214 } * step;
        Self {
            region,
            edges: edges(region.polygons()).map(|(edge, _)| edge).collect(),
            origin,
            step,
        }
    }

    pub(super) fn position(&self, column: usize, row: usize) -> Coord {
        self.origin + Coord { x: column as f64, y: row as f64 } * self.step
    }

    pub(super) fn distance_to(&self, edge: u32, point: Coord) -> f64 {
        distance_to_segment(self.edges[edge as usize], point)
    }

    /// The tiles that may hold ground `depth` or more from every edge, with their nearest edges.
    pub(super) fn tiles(&self, depth: f64) -> Vec<(Block, Vec<u32>)> {
        let cells =
            ((self.region.extent() / self.step) as usize + 2).next_power_of_two().max(TILE_CELLS);
        let mut pending = vec![(
            Block { column: 0, row: 0, cells },
            (0..self.edges.len() as u32).collect::<Vec<_>>(),
        )];
        let mut tiles = Vec::new();
        while let Some((block, candidates)) = pending.pop() {
            let (centre, radius) = self.circle_round(block);
            let (nearest, candidates) = self.narrow(block, &candidates);
            let signed = if self.region.contains(centre) { nearest } else { -nearest };
            if signed + radius < depth {
                continue;
            }
            if block.cells == TILE_CELLS {
                tiles.push((block, candidates));
            } else {
                pending.extend(block.quarters().map(|quarter| (quarter, candidates.clone())));
            }
        }
        tiles
    }

    /// The samples of a tile, by row and column.
    pub(super) fn sample(&self, tile: Block, candidates: &[u32]) -> Array2<Sample> {
        let mut samples = Array2::default((TILE_CELLS + 1, TILE_CELLS + 1));
        self.measure(tile, tile, candidates, &mut samples);
        self.negate_outside(tile, &mut samples);
        samples
    }

    fn circle_round(&self, block: Block) -> (Coord, f64) {
        let centre = self.position(block.column + block.cells / 2, block.row + block.cells / 2);
        (centre, block.cells as f64 * self.step * std::f64::consts::FRAC_1_SQRT_2)
    }

    /// The distance at the block's centre, and the candidates that can be nearest anywhere in it.
    fn narrow(&self, block: Block, candidates: &[u32]) -> (f64, Vec<u32>) {
        let (centre, radius) = self.circle_round(block);
        let distances: Vec<_> =
            candidates.iter().map(|&edge| self.distance_to(edge, centre)).collect();
        let nearest = distances.iter().copied().fold(f64::INFINITY, f64::min);
        let kept = candidates
            .iter()
            .zip(distances)
            .filter(|&(_, distance)| distance <= nearest + 2.0 * radius);
        (nearest, kept.map(|(&edge, _)| edge).collect())
    }

    fn measure(&self, tile: Block, block: Block, candidates: &[u32], samples: &mut Array2<Sample>) {
        if block.cells > 4 && candidates.len() > 2 {
            for quarter in block.quarters() {
                self.measure(tile, quarter, &self.narrow(quarter, candidates).1, samples);
            }
            return;
        }
        // A block leaves its last row and column to the next one, except at the tile's far sides.
        let span = |first: usize, tile_first: usize| {
            let end = first - tile_first + block.cells;
            first - tile_first..end + usize::from(end == TILE_CELLS)
        };
        for row in span(block.row, tile.row) {
            for column in span(block.column, tile.column) {
                let at = self.position(tile.column + column, tile.row + row);
                let mut nearest = Sample { distance: f64::INFINITY, nearest_edge: 0 };
                for &edge in candidates {
                    let distance = self.distance_to(edge, at);
                    if distance < nearest.distance {
                        nearest = Sample { distance, nearest_edge: edge };
                    }
                }
                samples[(row, column)] = nearest;
            }
        }
    }

    fn negate_outside(&self, tile: Block, samples: &mut Array2<Sample>) {
        let low = self.position(tile.column, tile.row);
        let high = self.position(tile.column + TILE_CELLS, tile.row + TILE_CELLS);
        let edges: Vec<_> = self.region.edges_left_of(low, high).collect();
        for (row, mut line) in samples.rows_mut().into_iter().enumerate() {
            let y = self.position(0, tile.row + row).y;
            let mut crossings: Vec<_> =
                edges.iter().filter_map(|&edge| crossing(edge, y)).collect();
            crossings.sort_unstable_by(f64::total_cmp);
            let mut passed = 0;
            for (column, sample) in line.iter_mut().enumerate() {
                let x = self.position(tile.column + column, 0).x;
                passed += crossings[passed..].iter().take_while(|&&crossing| crossing < x).count();
                if passed % 2 == 0 {
                    sample.distance = -sample.distance;
                }
            }
        }
    }
}
