use geo_types::{Coord, Line};

use crate::{Region, Vector, distance_to_segment, edges, segment_gap};

const MAX_CELLS: f64 = 1_000_000.0;
/// A cell with more edges than this is left to a tree.
const MAX_LISTED: usize = 48;
/// So is a line that is longer than this many cells.
const MAX_PIECES: f64 = 8.0;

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
    listed: Vec<u32>,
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
                        && distance_to_segment(edge, centre) <= radius
                    {
                        counts[cell] += 1;
                        entries.push((cell as u32, index));
                    }
                }
            }
        }
        entries.sort_unstable();
        let ends = counts.iter().scan(0, |sum, count| {
            *sum += count;
            Some(*sum)
        });
        let (offsets, listed) =
            ([0].into_iter().chain(ends).collect(), entries.iter().map(|entry| entry.1).collect());
        Self { origin, side, columns, reach, rounding: region.rounding(), edges, listed, offsets }
    }

    /// Whether every edge is further than `distance` from `line`, if that is quick to say.
    pub fn is_clear(&self, line: Line, distance: f64) -> Option<bool> {
        let (length, gap) = (line.delta().norm() / self.side, distance.max(self.rounding));
        if !(length < MAX_PIECES && distance <= self.reach) {
            return None;
        }
        let bounds = |line: Line, room: f64| {
            let (a, b) = (line.start, line.end);
            let ordered =
                |a: f64, b: f64| if a < b { [a - room, b + room] } else { [b - room, a + room] };
            [ordered(a.x, b.x), ordered(a.y, b.y)]
        };
        let ([across, up], pieces) = (bounds(line, gap), length as u32 + 1);
        for piece in 0..pieces {
            let middle = line.start + line.delta() * ((f64::from(piece) + 0.5) / f64::from(pieces));
            let touches = |&edge: &u32| {
                let edge = self.edges[edge as usize];
                let [x, y] = bounds(edge, 0.0);
                (x[0] <= across[1]) & (across[0] <= x[1]) & (y[0] <= up[1]) & (up[0] <= y[1])
                    && segment_gap(line, edge) <= gap
            };
            if self.near(middle)?.iter().any(touches) {
                return Some(false);
            }
        }
        Some(true)
    }

    fn near(&self, point: Coord) -> Option<&[u32]> {
        let at = (point - self.origin) / self.side;
        let column = Some(at.x as usize)
            .filter(|&column| at.x >= 0.0 && at.y >= 0.0 && column < self.columns)?;
        let cell = (at.y as usize).checked_mul(self.columns)?.checked_add(column)?;
        let &[first, end] = self.offsets.get(cell..)?.first_chunk()?;
        Some(&self.listed[first as usize..end as usize]).filter(|listed| listed.len() <= MAX_LISTED)
    }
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
