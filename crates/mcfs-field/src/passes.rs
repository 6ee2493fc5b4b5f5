//! Open passes, joined end to end into closed tracks.
//!
//! Which ends are joined is a perfect matching. It is found greedily, the shortest ways first,
//! and then improved by exchanging partners.

use geo_types::{Coord, LineString};
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{SortByNumber, Vector2DOps, distance, length, turning};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::FreeSpace;

/// How many of the nearest ends are tried as the partner of each, besides those too near to turn to.
const NEIGHBOURS: usize = 6;
const MAX_IMPROVING_ROUNDS: usize = 8;

/// What the joints between passes must allow for.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Joining {
    /// The turning radius. Ends that lie closer than twice this need a bulb.
    pub(crate) radius: f64,
    /// Whether each pass must be driven in its own direction.
    pub(crate) is_directed: bool,
}

/// Closed tracks that drive each of `passes` once, with shortest ways between them.
pub(crate) fn close(
    free: &FreeSpace,
    passes: &[Vec<Coord>],
    joining: Joining,
    control: &Control,
) -> Result<Vec<LineString>, Cancelled> {
    let ends: Vec<_> = passes.iter().flat_map(|pass| [pass[0], pass[pass.len() - 1]]).collect();
    let outward =
        |pass: &Vec<Coord>| [pass[0] - pass[1], pass[pass.len() - 1] - pass[pass.len() - 2]];
    let headings: Vec<_> = passes.iter().flat_map(outward).collect();
    let matcher = Matcher { free, ends: &ends, headings: &headings, joining, control };
    let mut partners = matcher.greedy()?;
    matcher.improve(&mut partners)?;

    let (mut is_used, mut loops) = (vec![false; passes.len()], Vec::new());
    for first in 0..passes.len() {
        let (mut entry, mut points) = (2 * first, Vec::new());
        while !std::mem::replace(&mut is_used[entry / 2], true) {
            let pass = &passes[entry / 2];
            if entry % 2 == 0 {
                points.extend(pass);
            } else {
                points.extend(pass.iter().rev());
            }
            let (exit, next) = (entry ^ 1, partners[entry ^ 1].0);
            // Only a pass that is its own partner can lack a way, and then it is driven back.
            let back = || LineString::new(pass.iter().rev().copied().collect());
            points.extend(free.shortest_way(ends[exit], ends[next]).unwrap_or_else(back));
            entry = next;
        }
        points.dedup();
        loops.extend((points.len() > 2).then(|| LineString::new(points)));
    }
    Ok(loops)
}

/// Pass `i` has the ends `2 * i` and `2 * i + 1`.
struct Matcher<'a> {
    free: &'a FreeSpace,
    ends: &'a [Coord],
    /// The direction in which each end is left.
    headings: &'a [Coord],
    joining: Joining,
    control: &'a Control,
}

impl Matcher<'_> {
    /// The length of the way between two ends, with a charge for its turning, if under `limit`.
    fn way(&self, one: usize, other: usize, limit: f64) -> Option<f64> {
        let (from, to, pitch) = (self.ends[one], self.ends[other], self.free.tool().pitch());
        let way = self.free.shortest_way_within(from, to, limit)?.0;
        let turning = turning(
            &[vec![from - self.headings[one]], way.clone(), vec![to - self.headings[other]]]
                .concat(),
        );
        let is_u_turn = self.headings[one].dot_product(self.headings[other]) > 0.0;
        let cramp =
            if is_u_turn { (2.0 * self.joining.radius - distance(from, to)).max(0.0) } else { 0.0 };
        let bulb = if cramp > 0.01 * pitch { 4.0 * (self.joining.radius + cramp) } else { 0.0 };
        Some(length(&way) + pitch * turning + bulb).filter(|&cost| cost <= limit)
    }

    /// For each of the `open` ends, the nearest others.
    fn neighbours(&self, open: &[usize]) -> Vec<(usize, usize)> {
        let entry = |&end: &usize| GeomWithData::new(<[f64; 2]>::from(self.ends[end]), end);
        let tree = RTree::bulk_load(open.iter().map(entry).collect());
        let count =
            NEIGHBOURS + (4.0 * self.joining.radius / self.free.tool().pitch()).min(60.0) as usize;
        let near = |&end: &usize| {
            let others = tree.nearest_neighbor_iter(self.ends[end].into()).map(|other| other.data);
            others
                .filter(move |&other| {
                    other != end && !(self.joining.is_directed && other % 2 == end % 2)
                })
                .take(count)
                .map(move |other| (end.min(other), end.max(other)))
        };
        let mut pairs: Vec<_> = open.iter().flat_map(near).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// For each end, its partner and the cost of the way there.
    fn greedy(&self) -> Result<Vec<(usize, f64)>, Cancelled> {
        let mut partners = vec![None; self.ends.len()];
        let mut open: Vec<_> = (0..self.ends.len()).collect();
        open.sort_by_cached_key(|&end| self.free.part_at(self.ends[end & !1]));
        let part = |end: usize| self.free.part_at(self.ends[end & !1]);
        for part in open.chunk_by(|&one, &other| part(one) == part(other)) {
            let mut open = part.to_vec();
            while !open.is_empty() {
                let link = |&(one, other): &(usize, usize)| {
                    let link = || Some((self.way(one, other, f64::INFINITY)?, one, other));
                    self.control.check().map(|()| link()).transpose()
                };
                let mut links: Vec<_> =
                    self.neighbours(&open).par_iter().filter_map(link).collect::<Result<_, _>>()?;
                if links.is_empty() {
                    return Ok(self.each_with_itself());
                }
                links.sort_by_number(|it| it.0);
                for (length, one, other) in links {
                    if partners[one].is_none() && partners[other].is_none() {
                        (partners[one], partners[other]) =
                            (Some((other, length)), Some((one, length)));
                    }
                }
                open.retain(|&end| partners[end].is_none());
            }
        }
        Ok(partners.into_iter().flatten().collect())
    }

    fn each_with_itself(&self) -> Vec<(usize, f64)> {
        (0..self.ends.len()).map(|end| (end ^ 1, 0.0)).collect()
    }

    /// Joins two near ends, and their former partners to each other, wherever that is cheaper.
    fn improve(&self, partners: &mut [(usize, f64)]) -> Result<(), Cancelled> {
        let pairs = self.neighbours(&(0..self.ends.len()).collect::<Vec<_>>());
        let gap = |one: usize, other: usize| distance(self.ends[one], self.ends[other]);
        // For each end, the first round in which its partner can have been looked at.
        let mut since = vec![0; self.ends.len()];
        for round in (0..MAX_IMPROVING_ROUNDS).take_while(|_| !self.control.is_overdue()) {
            for &(a, b) in &pairs {
                self.control.check()?;
                let ((c, from_a), (d, from_b)) = (partners[a], partners[b]);
                let limit = from_a + from_b - 0.01 * self.free.tool().pitch();
                if c != b
                    && since[a].max(since[b]) >= round
                    && gap(a, b) + gap(c, d) < limit
                    && let Some(one) = self.way(a, b, limit - gap(c, d))
                    && let Some(other) = self.way(c, d, limit - one)
                {
                    (partners[a], partners[b]) = ((b, one), (a, one));
                    (partners[c], partners[d]) = ((d, other), (c, other));
                    [a, b, c, d].into_iter().for_each(|end| since[end] = round + 1);
                }
            }
        }
        Ok(())
    }
}
