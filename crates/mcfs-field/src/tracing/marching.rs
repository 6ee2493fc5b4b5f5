//! The inner layers, by marching squares.
//!
//! Samples are coloured by the parity of their layer, so that one pass yields every layer, in
//! alternating directions. `contour` gives the topology; each crossing is then placed exactly.

use geo::Area;
use geo_types::{Coord, LineString};
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{Region, simplified};
use ndarray::Array2;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::distance_field::{Block, DistanceField, Sample, TILE_CELLS};
use crate::FreeSpace;
use crate::isoline::SHAPE_TOLERANCE;

/// The side of a cell that a contour crosses: the sums of its two samples' columns and rows.
type Side = (usize, usize);

/// The part of an isoline within one tile.
struct Piece {
    layer: u32,
    first: Side,
    last: Side,
    points: Vec<Coord>,
}

struct Marcher<'a> {
    field: DistanceField<'a>,
    first_distance: f64,
    width: f64,
}

/// The rings at `first_distance + layer * width` from the edges, for layers 1 and up.
///
/// About `samples` are spent on the region, within the limits on the cell size.
pub(super) fn inner_rings(
    free: &FreeSpace,
    region: &Region,
    first_distance: f64,
    samples: f64,
    control: &Control,
) -> Result<Vec<(u32, LineString)>, Cancelled> {
    let width = free.tool().pitch();
    // Above half a width, two layers could pass through one cell.
    let step = (region.polygons().unsigned_area() / samples).sqrt().clamp(width / 8.0, width / 2.0);
    let marcher = Marcher { field: DistanceField::new(region, step), first_distance, width };
    let tiles = marcher.field.tiles(first_distance + width);
    let pieces =
        |(tile, edges): &(Block, Vec<u32>)| control.check().map(|()| marcher.pieces(*tile, edges));
    let pieces: Vec<_> = tiles.par_iter().map(pieces).collect::<Result<_, _>>()?;
    Ok(join(pieces.into_iter().flatten().collect()))
}

impl Marcher<'_> {
    fn layer(&self, sample: Sample) -> u32 {
        // The cast rounds down, and makes everything outside the first inner layer 0.
        ((sample.distance - self.first_distance) / self.width) as u32
    }

    fn pieces(&self, tile: Block, edges: &[u32]) -> Vec<Piece> {
        let samples = self.field.sample(tile, edges);
        let parity: Vec<f64> =
            samples.iter().map(|&sample| f64::from(self.layer(sample) % 2)).collect();
        // This fails only if the number of values does not match the size.
        let rings = contour::contour_rings(&parity, 0.5, TILE_CELLS + 1, TILE_CELLS + 1)
            .unwrap_or_default();
        let mut pieces = Vec::new();
        for ring in rings {
            let mut sides: Vec<Option<Side>> = ring.into_iter().map(side_within_tile).collect();
            // `contour` closes rings round the outside of the tile: begin there, and cut those parts.
            if let Some(outside) = sides.iter().position(Option::is_none) {
                sides.pop();
                sides.rotate_left(outside);
            }
            for run in sides.split(Option::is_none).filter(|run| run.len() > 1) {
                pieces.push(self.piece(
                    tile,
                    &samples,
                    &run.iter().flatten().copied().collect::<Vec<_>>(),
                ));
            }
        }
        pieces
    }

    fn piece(&self, tile: Block, samples: &Array2<Sample>, sides: &[Side]) -> Piece {
        let ends = |(x, y): Side| {
            [(x / 2, y / 2), (x.div_ceil(2), y.div_ceil(2))].map(|(column, row)| {
                (self.field.position(tile.column + column, tile.row + row), samples[(row, column)])
            })
        };
        let [(_, one), (_, other)] = ends(sides[0]);
        let layer = self.layer(one).max(self.layer(other));
        let level = self.first_distance + f64::from(layer) * self.width;
        let points: Vec<_> = sides.iter().map(|&side| self.crossing(ends(side), level)).collect();
        let global = |(x, y): Side| (x + 2 * tile.column, y + 2 * tile.row);
        Piece {
            layer,
            first: global(sides[0]),
            last: global(sides[sides.len() - 1]),
            points: simplified(&points, SHAPE_TOLERANCE * self.width, |_| true),
        }
    }

    /// The point between two samples that lies at `level`. Plain interpolation is off near ridges.
    fn crossing(&self, [(from, one), (to, other)]: [(Coord, Sample); 2], level: f64) -> Coord {
        let (mut low, mut high) = ((from, one.distance - level), (to, other.distance - level));
        let mut at = from;
        for _ in 0..16 {
            let share = low.1 / (low.1 - high.1);
            at = low.0
                + (high.0 - low.0) * if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 };
            let distance = |sample: Sample| self.field.distance_to(sample.nearest_edge, at);
            let error = distance(one).min(distance(other)) - level;
            if error.abs() < 1e-4 * self.width {
                break;
            }
            // Halving the end that stays keeps false position from creeping.
            (low, high) = if (error < 0.0) == (low.1 < 0.0) {
                ((at, error), (high.0, high.1 / 2.0))
            } else {
                ((low.0, low.1 / 2.0), (at, error))
            };
        }
        at
    }
}

/// `contour` puts sample `i` at `i + 0.5`, and its points midway between two samples.
fn side_within_tile(point: Coord) -> Option<Side> {
    let doubled =
        |value: f64| ((2.0 * value) as usize).checked_sub(1).filter(|&sum| sum <= 2 * TILE_CELLS);
    doubled(point.x).zip(doubled(point.y))
}

/// Chains the pieces into rings that have the deeper ground on their left in even layers.
fn join(mut pieces: Vec<Piece>) -> Vec<(u32, LineString)> {
    let mut by_first: FxHashMap<Side, usize> =
        pieces.iter().map(|piece| piece.first).zip(0..).collect();
    let mut rings = Vec::new();
    for start in 0..pieces.len() {
        let (mut side, mut points) = (pieces[start].first, Vec::new());
        while let Some(next) = by_first.remove(&side) {
            points.pop();
            points.extend(std::mem::take(&mut pieces[next].points));
            side = pieces[next].last;
        }
        if !points.is_empty() {
            let mut ring = LineString::new(points);
            ring.close();
            rings.push((pieces[start].layer, ring));
        }
    }
    rings
}
