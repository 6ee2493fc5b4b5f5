use geo_types::{Coord, Line};

use crate::{Region, Vector, distance_to_segment, edges, segment_gap};

const MAX_CELLS: f64 = 1_000_000.0;
/// A cell with more edges than this is left to a tree.
const MAX_LISTED: usize = 48;
/// So is a line that is longer than this many cells.
const MAX_PIECES: f64 = 8.0;
/// Distances from a cell's centre are good to this share of its side.
const ACCURACY: f64 = 1e-4;

/// For each cell of a grid, the edges of a region that a short line through it may come near.
#[derive(Debug)]
pub struct NearEdges {
    origin: Coord,
    side: f64,
    columns: usize,
    /// The most distance that it can answer for, and the least.
    reach: f64,
    rounding: f64,
    edges: Vec<Line>,
    /// Each cell's edges with their distances from its centre, in sides, the nearest first.
    listed: Vec<(f32, u32)>,
    offsets: Vec<u32>,
}

impl NearEdges {
    /// For distances up to `reach`, with cells of about this `side` or more.
    pub fn new(region: &Region, reach: f64, side: f64) -> Self {
        let (origin, bounds) = (region.bounds().min(), region.bounds());
        let least =
            (bounds.width() * bounds.height() / MAX_CELLS).sqrt().max(region.extent() / 1e4);
        let side = side.max(reach).max(least);
        let [columns, rows] =
            [bounds.width(), bounds.height()].map(|size| (size / side) as usize + 1);
        // A piece of line is no longer than a side, and has its middle in the cell.
        let radius = reach + 1.21 * side;
        let edges: Vec<_> = edges(region.polygons()).map(|(edge, _)| edge).collect();
        let (mut entries, mut counts) = (Vec::new(), vec![0_u32; columns * rows]);
        let mut last_edge = vec![u32::MAX; columns * rows];
        for (&edge, index) in edges.iter().zip(0..) {
            let steps = (edge.delta().norm() / side).ceil().max(1.0);
            for step in 0..steps as u32 {
                let at = edge.start + edge.delta() * ((f64::from(step) + 0.5) / steps) - origin;
                let span = |offset: f64, count: usize| {
                    let [low, high] =
                        [offset - radius, offset + radius + side].map(|end| end / side);
                    (low - 1.0) as usize..(high as usize + 1).min(count)
                };
                for (row, column) in span(at.y, rows)
                    .flat_map(|row| span(at.x, columns).map(move |column| (row, column)))
                {
                    let centre =
                        origin + Coord { x: column as f64 + 0.5, y: row as f64 + 0.5 } * side;
                    let cell = row * columns + column;
                    if std::mem::replace(&mut last_edge[cell], index) != index
                        && counts[cell] as usize <= MAX_LISTED
                        && let gap = distance_to_segment(edge, centre)
                        && gap <= radius
                    {
                        counts[cell] += 1;
                        entries.push((cell as u32, ((gap / side) as f32).to_bits(), index));
                    }
                }
            }
        }
        entries.sort_unstable();
        let ends = counts.iter().scan(0, |sum, count| {
            *sum += count;
            Some(*sum)
        });
        let (offsets, listed) = (
            [0].into_iter().chain(ends).collect(),
            entries.iter().map(|entry| (f32::from_bits(entry.1), entry.2)).collect(),
        );
        Self { origin, side, columns, reach, rounding: region.rounding(), edges, listed, offsets }
    }

    /// Whether every edge is further than `distance` from `line`, if that is quick to say.
    pub fn is_clear(&self, line: Line, distance: f64) -> Option<bool> {
        let (length, gap) = (line.delta().norm() / self.side, distance.max(self.rounding));
        if !(length < MAX_PIECES && distance <= self.reach) {
            return None;
        }
        let pieces = length as u32 + 1;
        let (step, half) = (line.delta() / f64::from(pieces), 0.5 * length / f64::from(pieces));
        let in_sides = gap / self.side;
        for piece in 0..pieces {
            let (listed, off_centre) = self.near(line.start + step * (f64::from(piece) + 0.5))?;
            for &(from_centre, edge) in listed {
                let beyond = f64::from(from_centre) - in_sides;
                if beyond > off_centre + half + ACCURACY {
                    break;
                }
                if beyond + off_centre < -ACCURACY
                    || is_within(line, self.edges[edge as usize], gap)
                {
                    return Some(false);
                }
            }
        }
        Some(true)
    }

    /// The edges of the cell at `point`, and how many sides that is from the cell's centre.
    fn near(&self, point: Coord) -> Option<(&[(f32, u32)], f64)> {
        let at = (point - self.origin) / self.side;
        let (column, row) = (at.x as u32, at.y as u32);
        if !(at.x >= 0.0 && at.y >= 0.0 && (column as usize) < self.columns) {
            return None;
        }
        let cell = (row as usize).checked_mul(self.columns)?.checked_add(column as usize)?;
        let &[first, end] = self.offsets.get(cell..)?.first_chunk()?;
        let listed = &self.listed[first as usize..end as usize];
        let centre = Coord { x: f64::from(column) + 0.5, y: f64::from(row) + 0.5 };
        (listed.len() <= MAX_LISTED).then(|| (listed, (at - centre).norm()))
    }
}

fn is_within(line: Line, edge: Line, gap: f64) -> bool {
    // The edge's distance from the middle mostly settles it, and is a quarter of the work.
    let from_middle = distance_to_segment(edge, (line.start + line.end) / 2.0);
    from_middle <= gap
        || (from_middle <= gap + 0.501 * line.delta().norm() && segment_gap(line, edge) <= gap)
}

#[cfg(test)]
mod tests {
    use geo_types::Polygon;

    use super::*;

    #[test]
    fn it_agrees_with_the_tree_wherever_it_answers() {
        let spoke =
            |step: u32, radius: f64| Coord { x: radius, y: 0.0 }.rotated(f64::from(step) * 0.17);
        let star = (0..37).map(|step| spoke(step, 6.0 + f64::from(step % 3) * 2.0)).collect();
        let region = Region::new(Polygon::new(star, Vec::new()).into());
        let (near, mut answers) = (NearEdges::new(&region, 0.5, 0.7), [0; 2]);
        for step in 0..20_000 {
            let start = spoke(step, f64::from(step % 101) / 9.0);
            let line = Line::new(start, start + spoke(7 * step, f64::from(step % 13) / 3.0));
            if let Some(is_clear) = near.is_clear(line, 0.5) {
                assert_eq!(is_clear, region.is_clear(line, 0.5), "{line:?}");
                answers[usize::from(is_clear)] += 1;
            }
        }
        assert!(answers.iter().all(|&count| count > 4000), "{answers:?}");
    }
}
