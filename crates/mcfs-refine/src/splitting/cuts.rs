//! Where to cut two neighbouring isolines.
//!
//! The paper tries every choice of one tuple for each robot. But cuts lie in order round the
//! rings, so given the first one, prefix sums and a search on the balance find the rest.

use geo_types::Coord;
use mcfs_field::Isolines;
use mcfs_geometry::SortByNumber;
use mcfs_isograph::StitchingTuple;
use ordered_float::OrderedFloat;

/// About how many places round the rings are tried for the first cut, and used to judge distances.
const LANDMARKS: usize = 48;

/// Two isolines side by side, with the tuples at which they can be cut.
pub(super) struct Band {
    tuples: Vec<StitchingTuple>,
    /// The length of both isolines from the first tuple to each.
    along: Vec<f64>,
    length: f64,
    /// Both stations of every `stride`-th tuple.
    landmarks: Vec<[Coord; 2]>,
    stride: usize,
}

/// One robot's interest in a band.
pub(super) struct Claim {
    /// The length that it drives besides.
    pub(super) rest: f64,
    pub(super) speed: f64,
    /// For each thing that its loop must connect to, the distance from every landmark.
    pub(super) anchors: Vec<Vec<f64>>,
}

/// One loop for each claim.
pub(super) struct Division {
    /// The tuple at which each loop begins.
    pub(super) cuts: Vec<StitchingTuple>,
    pub(super) times: Vec<f64>,
    /// The time spent on ways between the loops and their anchors.
    pub(super) penalty: f64,
}

impl Band {
    /// Keeps the tuples that come in the same order on both isolines, as only they give `k` loops.
    pub(super) fn new(isolines: &Isolines, all: &[StitchingTuple]) -> Option<Self> {
        let first = all.iter().find(|tuple| !tuple.is_crossed())?;
        let [one, other] =
            [first.p(), first.q()].map(|station| &isolines.as_slice()[station.isoline()]);
        let (mut tuples, mut along, mut last_back) = (Vec::new(), Vec::new(), None);
        for &tuple in all.iter().filter(|tuple| !tuple.is_crossed()) {
            let back = (first.q().index() + other.stations().len() - tuple.q().index())
                % other.stations().len();
            if last_back < Some(back)
                && tuples.last().is_none_or(|last: &StitchingTuple| last.p() < tuple.p())
            {
                last_back = Some(back);
                tuples.push(tuple);
                along.push(
                    (tuple.p().index() - first.p().index()) as f64 * one.spacing()
                        + back as f64 * other.spacing(),
                );
            }
        }
        let stride = tuples.len().div_ceil(LANDMARKS);
        let ends = |tuple: &StitchingTuple| {
            [one.stations()[tuple.p().index()], other.stations()[tuple.q().index()]]
        };
        let landmarks = tuples.iter().step_by(stride).map(ends).collect();
        Some(Self { tuples, along, length: one.length() + other.length(), landmarks, stride })
    }

    pub(super) fn len(&self) -> usize {
        self.tuples.len()
    }

    pub(super) fn landmarks(&self) -> &[[Coord; 2]] {
        &self.landmarks
    }

    /// Balanced divisions that begin at each landmark. There must be a tuple for every claim.
    pub(super) fn divisions(&self, claims: &[Claim]) -> impl Iterator<Item = Division> {
        let home = |claim: &Claim| {
            (0..self.landmarks.len()).min_by_key(|&at| {
                OrderedFloat(claim.anchors.iter().map(|gaps| gaps[at]).sum::<f64>())
            })
        };
        let mut order: Vec<_> = (0..claims.len()).collect();
        order.sort_by_cached_key(|&claim| home(&claims[claim]));
        let reversed: Vec<_> = order.iter().rev().copied().collect();
        let firsts = (0..self.len()).step_by(self.stride);
        firsts.flat_map(move |first| {
            [&order, &reversed].map(|order| self.divide(claims, order, first))
        })
    }

    fn divide(&self, claims: &[Claim], order: &[usize], first: usize) -> Division {
        let mut detours = vec![0.0; claims.len()];
        let mut bounds = Vec::new();
        // The detours depend on the cuts and the cuts on the detours, but they settle at once.
        for _ in 0..2 {
            let wanted = self.fair_lengths(claims, &detours);
            bounds = vec![first];
            let mut reached = self.along[first];
            for (place, &claim) in order.iter().enumerate() {
                reached += wanted[claim];
                let (earliest, latest) =
                    (bounds[place] + 1, first + self.len() - (order.len() - 1 - place));
                bounds.push(if place + 1 == order.len() {
                    latest
                } else {
                    self.tuple_near(reached).clamp(earliest, latest)
                });
                detours[claim] = self.detour(&claims[claim], bounds[place], bounds[place + 1]);
            }
        }
        let mut division = Division {
            cuts: vec![self.tuples[0]; claims.len()],
            times: vec![0.0; claims.len()],
            penalty: 0.0,
        };
        for (&claim, ends) in order.iter().zip(bounds.windows(2)) {
            let Claim { rest, speed, .. } = claims[claim];
            division.cuts[claim] = self.tuples[ends[0] % self.len()];
            division.times[claim] =
                (rest + detours[claim] + self.position(ends[1]) - self.position(ends[0])) / speed;
            division.penalty += detours[claim] / speed;
        }
        division
    }

    /// The lengths with which the robots finish together, or as nearly as the band allows.
    fn fair_lengths(&self, claims: &[Claim], detours: &[f64]) -> Vec<f64> {
        let busy = |claim: usize| claims[claim].rest + detours[claim];
        let mut by_time: Vec<_> = (0..claims.len()).collect();
        by_time.sort_by_number(|&claim| busy(claim) / claims[claim].speed);
        let finishes = by_time.into_iter().scan((self.length, 0.0), |(length, speed), claim| {
            (*length, *speed) = (*length + busy(claim), *speed + claims[claim].speed);
            Some(*length / *speed)
        });
        let finish = finishes.fold(f64::INFINITY, f64::min);
        (0..claims.len())
            .map(|claim| (finish * claims[claim].speed - busy(claim)).max(0.0))
            .collect()
    }

    /// The length up to a tuple, counting on into a second lap.
    fn position(&self, tuple: usize) -> f64 {
        self.along[tuple % self.len()] + (tuple / self.len()) as f64 * self.length
    }

    fn tuple_near(&self, position: f64) -> usize {
        let lap = (position / self.length) as usize;
        let after = lap * self.len()
            + self.along.partition_point(|&along| along < position - lap as f64 * self.length);
        let before = after.saturating_sub(1);
        if position - self.position(before) < self.position(after) - position {
            before
        } else {
            after
        }
    }

    /// The ways out and back between a claim's anchors and the loop between two tuples.
    fn detour(&self, claim: &Claim, from: usize, to: usize) -> f64 {
        let landmarks = (from..to)
            .step_by(self.stride)
            .chain([to - 1])
            .map(|tuple| tuple % self.len() / self.stride);
        claim
            .anchors
            .iter()
            .map(|gaps| 2.0 * landmarks.clone().map(|at| gaps[at]).fold(f64::INFINITY, f64::min))
            .sum()
    }
}
