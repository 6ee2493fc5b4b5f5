use std::f64::consts::PI;

use geo::Area;
use geo_types::{Coord, LineString};
use rayon::prelude::*;

use super::Gaps;
use super::choice::choose;
use super::detour::route;
use super::ridges::{Ridges, short_way};
use crate::FreeSpace;
use crate::edge_index::EdgeIndex;
use crate::support::{Vector, distance, foot, length, turn};

/// Gains are estimates, so the gaps are measured and filled again up to this often.
const MAX_ROUNDS: u32 = 8;
/// What a radian of turning costs, in widths of track.
const TURN_CHARGE: f64 = 0.2;
/// About how much ground a stitch leaves uncovered, in widths squared.
const SEAM_AREA: f64 = 0.2;
/// A detour must cover at least this share of the ground that it sweeps.
const MIN_YIELD: f64 = 0.002;

/// Adds detours to tracks until enough of the reachable ground is covered.
///
/// Gaps lie along ridges, where facing tracks are more than a width apart, and in corners. They
/// are filled in the order of gain per length of track, with a charge for turning.
///
/// ```
/// use geo_types::Rect;
/// use mcfs_field::{FreeSpace, GapFiller, Isolines, Layering, Tool, Workspace};
///
/// // One ring covers two widths of this strip, and leaves most of a third.
/// let strip = Workspace::new(Rect::new((0.0, 0.0), (30.0, 2.8)))?;
/// let free = FreeSpace::new(&strip, Tool::new(1.0)?)?;
/// let mut tracks = vec![Isolines::trace(&free, Layering::default()).as_slice()[0].ring().clone()];
/// let left = GapFiller::new(99.0).fill(&free, &mut tracks);
/// assert!(left.area() <= 0.01 * strip.area());
/// # Ok::<(), mcfs_field::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GapFiller {
    coverage: f64,
    stitches: usize,
    turn_radius: f64,
}

/// Where a detour leaves a track, and what leaving costs.
#[derive(Debug, Clone)]
struct Turnoff {
    track: usize,
    segment: usize,
    /// From the track to the stop.
    way: Vec<Coord>,
    cost: f64,
}

impl GapFiller {
    /// Fills until `coverage` percent of the reachable ground is covered.
    pub fn new(coverage: f64) -> Self {
        Self { coverage, stitches: 0, turn_radius: 0.0 }
    }

    /// Covers a little more, to make up for the seams that this many stitches will leave.
    #[must_use]
    pub fn with_reserve_for(self, stitches: usize) -> Self {
        Self { stitches, ..self }
    }

    /// Charges detours for the wide turns of a vehicle, and leaves the gaps not worth them.
    #[must_use]
    pub fn with_turn_radius(self, radius: f64) -> Self {
        Self { turn_radius: radius.max(0.0), ..self }
    }

    /// Splices detours into `tracks`, which must keep the clearance, and returns what is left.
    pub fn fill(&self, free: &FreeSpace, tracks: &mut [LineString]) -> Gaps {
        let (ground, width) = (free.reachable_ground(), free.tool().width());
        let allowed = (1.0 - self.coverage / 100.0) * ground.unsigned_area();
        // The last scraps cost ever more, so the reserve never asks for all of them.
        let allowed =
            (allowed - self.stitches as f64 * SEAM_AREA * width * width).max(allowed / 2.0);
        let mut gaps = Gaps::find_in_round(ground, tracks, free.tool(), 1);
        for round in 1..=MAX_ROUNDS {
            let excess = gaps.area() - allowed;
            // Aiming a little beyond the goal saves a round for the last few specks.
            let wanted = excess + (0.02 * excess + 0.01 * allowed + 0.05 * width * width);
            if !(excess > 0.0 && self.add_detours(free, &gaps, wanted, tracks)) {
                break;
            }
            gaps = Gaps::find_in_round(ground, tracks, free.tool(), round + 1);
        }
        gaps
    }

    /// Returns whether any detour was worth adding.
    fn add_detours(
        &self,
        free: &FreeSpace,
        gaps: &Gaps,
        wanted: f64,
        tracks: &mut [LineString],
    ) -> bool {
        let width = free.tool().width();
        let segments = tracks.iter().enumerate().flat_map(|(track, line)| {
            let finite = line.lines().enumerate().filter(|(_, line)| line.delta().is_finite());
            finite.map(move |(segment, line)| (line, (track as u32, segment as u32)))
        });
        let (ridges, index) = rayon::join(
            || Ridges::new(free, &gaps.specks(0.04 * width)),
            || EdgeIndex::new(segments),
        );
        let turnoffs: Vec<_> = ridges
            .stops
            .par_iter()
            .map(|stop| self.turnoff(free, tracks, &index, stop.at))
            .collect();
        let costs: Vec<_> = turnoffs
            .iter()
            .map(|turnoff| turnoff.as_ref().map_or(f64::INFINITY, |found| found.cost))
            .collect();
        let min_yield = MIN_YIELD.max((0.2 * self.turn_radius / width).min(0.2));
        let choice = choose(&ridges, &costs, wanted, min_yield * width, width);
        let detour = |&entry: &usize| {
            Some((turnoffs[entry].as_ref()?, route(free, &ridges, &choice, entry)?))
        };
        let mut detours: Vec<_> = choice.entries.par_iter().filter_map(detour).collect();
        let along = |turnoff: &Turnoff| {
            distance(tracks[turnoff.track][turnoff.segment], turnoff.way[0]).to_bits()
        };
        detours.sort_by_cached_key(|(turnoff, _)| (turnoff.track, turnoff.segment, along(turnoff)));
        for detours in detours.chunk_by(|a, b| a.0.track == b.0.track) {
            splice(&mut tracks[detours[0].0.track], detours);
        }
        !detours.is_empty()
    }

    /// The cheapest way to reach `stop` from a track. The tip of a ring is best: it turns anyway.
    fn turnoff(
        &self,
        free: &FreeSpace,
        tracks: &[LineString],
        index: &EdgeIndex<(u32, u32)>,
        stop: Coord,
    ) -> Option<Turnoff> {
        let width = free.tool().width();
        let mut feet =
            index.by_distance(stop).map(|(line, label)| (foot(line, stop), label)).peekable();
        let reach = distance(feet.peek()?.0, stop) + 0.5 * width;
        let near = feet.take_while(|&(at, _)| distance(at, stop) <= reach).take(12);
        let mut options: Vec<_> = near
            .map(|(at, (track, segment))| {
                let (track, segment) = (track as usize, segment as usize);
                let points = &tracks[track].0;
                let arriving = -heading_from(at, points[..=segment].iter().rev(), width / 2.0);
                let leaving = heading_from(at, points[segment + 1..].iter(), width / 2.0);
                let added = turn(arriving, stop - at).abs() + PI + turn(at - stop, leaving).abs()
                    - turn(arriving, leaving).abs();
                (
                    added * (TURN_CHARGE * width + self.turn_radius) + 4.0 * self.turn_radius,
                    at,
                    track,
                    segment,
                )
            })
            .collect();
        options.sort_by(|a, b| {
            (a.0 + 2.0 * distance(a.1, stop)).total_cmp(&(b.0 + 2.0 * distance(b.1, stop)))
        });
        options.into_iter().take(3).find_map(|(charge, at, track, segment)| {
            let way = short_way(free, at, stop)?;
            Some(Turnoff { track, segment, cost: 2.0 * length(&way) + charge, way })
        })
    }
}

/// The direction from `from` to the first of `points` that is at least `reach` away.
fn heading_from<'a>(from: Coord, points: impl Iterator<Item = &'a Coord>, reach: f64) -> Coord {
    points.take(16).map(|&at| at - from).find(|step| step.norm() >= reach).unwrap_or_default()
}

/// Inserts routes, sorted by their turnoffs along `track`.
fn splice(track: &mut LineString, detours: &[(&Turnoff, Vec<Coord>)]) {
    let mut points = Vec::with_capacity(track.0.len());
    let mut copied = 0;
    for (turnoff, route) in detours {
        points.extend(&track.0[copied..=turnoff.segment]);
        copied = turnoff.segment + 1;
        points.extend(turnoff.way.iter().chain(route).chain(turnoff.way.iter().rev()));
    }
    points.extend(&track.0[copied..]);
    points.dedup();
    track.0 = points;
}
