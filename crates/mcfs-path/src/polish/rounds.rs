//! The rounds of polish, and the price of uncovered ground that steers them to the coverage.

use fastrand::Rng;
use geo_types::{Coord, LineString};
use mcfs_field::{FreeSpace, RowLayout};
use mcfs_geometry::{Vector, Vector2DOps};
use ordered_float::OrderedFloat;
use rayon::prelude::*;

use super::anneal::Heat;
use super::draft::{Draft, times};
use super::exchange::{Freedom, even_out};
use super::frame::Frame;
use super::judge::Terms;
use super::rows::RowLines;
use super::standard::Standard;
use super::tiles;

/// Each corner gets up to this many moves.
const SWEEPS: f64 = 600.0;
/// On large ground it gets fewer, to keep the moves to this many, but never fewer than the least.
const MOVES: f64 = 500_000.0;
const MIN_SWEEPS: f64 = 15.0;
/// In widths, for each radian of turning in a width of path, and within these limits: heat that
/// untangles a rough path only blurs a calm one.
const FIRST_TEMPERATURE: f64 = 0.35;
const TEMPERATURES: [f64; 2] = [0.05, 0.1];
/// In widths.
const TILE_SIDE: f64 = 64.0;
/// What a width squared of uncovered ground costs, in widths: at first, and at most.
const FIRST_PRICE: f64 = 16.0;
const MAX_PRICE: f64 = 80.0;
/// A round draws all the paths anew, so there are fewer on large ground.
const ROUNDS: std::ops::RangeInclusive<usize> = 3..=10;
const REDRAWN_WIDTHS: f64 = 300_000.0;
/// Whoever asks for less coverage than is kept wants short paths, so cold rounds spend the last slack.
const THRIFTY_ROUNDS: usize = 2;
/// Short, cold rounds may follow until the coverage is met.
const LAST_ROUNDS: usize = 6;
/// A robot's time weighs by this power of its share of the fair time.
const WEIGHT_POWER: f64 = 24.0;

pub(super) struct Rounds<'a> {
    pub(super) free: &'a FreeSpace,
    pub(super) rows: &'a [RowLayout],
    pub(super) freedom: Freedom,
    pub(super) effort: f64,
    /// The turning of the given paths, in radians for each width of their length.
    pub(super) roughness: f64,
    pub(super) standard: &'a Standard<'a>,
    pub(super) random: Rng,
}

impl<'a> Rounds<'a> {
    /// Polishes `drafts`, until `interrupt`, which is told the share done, says so. Returns whether
    /// any round began.
    pub(super) fn run(
        mut self,
        drafts: &mut [Draft],
        interrupt: &(dyn Fn(f64) -> bool + Sync),
    ) -> bool {
        let (width, allowance) = (self.free.tool().pitch(), self.standard.allowance);
        let length = drafts.iter().map(|draft| draft.time() * draft.speed).sum::<f64>() / width;
        let rounds = ((REDRAWN_WIDTHS * self.effort / length) as usize)
            .clamp(*ROUNDS.start(), *ROUNDS.end());
        let first = (FIRST_TEMPERATURE * self.roughness).clamp(TEMPERATURES[0], TEMPERATURES[1]);
        let temperature = move |round: usize| {
            first * (1.0 - round as f64 / (rounds - 1) as f64).max(0.0).powf(1.5)
        };
        // The more ground may be left, the cheaper the last of it is.
        let mut price = FIRST_PRICE / (100.0 - self.standard.percent).max(1.0).powf(0.6);
        let mut left = self.standard.left_by(worked(drafts));
        // The search learns its raster, and so loses a little more ground than it reckons.
        let mut bias = 0.0;
        let rounds = rounds + if self.standard.is_above_target { THRIFTY_ROUNDS } else { 0 };
        for round in 0..rounds + LAST_ROUNDS {
            let (done, overtime) =
                ((round as f64 / rounds as f64).min(1.0), (round + 1).saturating_sub(rounds));
            let is_sound = || left.area <= allowance && self.standard.check(&left).is_ok();
            if (round >= rounds && is_sound()) || interrupt(done) {
                return round > 0;
            }
            let worst = weigh(drafts);
            let is_due = round % 3 == 1 && round + 1 < rounds && rounds > *ROUNDS.start();
            let may_exchange = self.freedom.exchanges && (1..rounds).contains(&round);
            if may_exchange
                && (is_due || worst > 1.005)
                && even_out(self.free, drafts, self.freedom, if worst > 1.01 { 4 } else { 2 })
            {
                weigh(drafts);
                left = self.standard.left_by(worked(drafts));
            }
            let corners = drafts.iter().map(|draft| draft.corners.len()).sum::<usize>() as f64;
            let sweeps = self.effort * (MOVES / corners).clamp(MIN_SWEEPS, SWEEPS) / rounds as f64;
            let heat = Heat {
                sweeps: if round < rounds { sweeps } else { (sweeps / 2.0).max(10.0) },
                temperatures: [temperature(round), temperature(round + 1)],
                reconnects: self.freedom.reconnects && self.freedom.reverses,
                reverses: self.freedom.reverses,
            };
            let aim = allowance * (0.995 + 0.5 * temperature(round + 1) - 0.015 * overtime as f64);
            let terms = self.terms(drafts, price, aim - left.area - bias);
            let lost;
            (price, lost) =
                tiles::anneal(drafts, &terms, TILE_SIDE, heat, self.random.u64(..), &|| {
                    interrupt(done)
                });
            price = price.min(MAX_PRICE);
            let expected = left.area + lost * width * width;
            left = self.standard.left_by(worked(drafts));
            bias = f64::midpoint(bias, (left.area - expected).max(0.0));
        }
        true
    }

    fn terms(&mut self, drafts: &[Draft], price: f64, slack: f64) -> Terms<'a> {
        let width = self.free.tool().pitch();
        let anchor = drafts
            .iter()
            .find_map(|draft| draft.corners.first())
            .map_or(Coord::zero(), |first| first.at);
        let origin =
            anchor + Coord { x: self.random.f64(), y: self.random.f64() } * (TILE_SIDE * width);
        let frame = Frame::new(origin, slant(drafts, &mut self.random), width);
        Terms {
            free: self.free,
            frame,
            price,
            allowance: (self.standard.allowance / (width * width)).max(0.5),
            slack: slack / (width * width),
            rows: self.rows.iter().map(|layout| RowLines::new(layout, frame)).collect(),
        }
    }
}

fn worked(drafts: &[Draft]) -> Vec<LineString> {
    drafts.par_iter().flat_map_iter(Draft::worked).collect()
}

/// Lets the slower robots' time count for more. Returns the worst share of a fair time.
fn weigh(drafts: &mut [Draft]) -> f64 {
    let shares: Vec<_> = times(drafts)
        .into_iter()
        .map(|[own, fair]| if fair > 0.0 { own / fair } else { 1.0 })
        .collect();
    for (draft, share) in drafts.iter_mut().zip(&shares) {
        draft.driver.weight = share.powf(WEIGHT_POWER).clamp(0.7, 1.4);
    }
    shares.into_iter().fold(1.0, f64::max)
}

/// A direction that little of the paths runs along. Rows along a track would see all of the gap
/// beside it or none, and the search would learn which.
fn slant(drafts: &[Draft], random: &mut Rng) -> f64 {
    let steps = drafts
        .iter()
        .flat_map(|draft| draft.corners.windows(2))
        .map(|pair| pair[1].at - pair[0].at);
    let steps: Vec<_> = steps.collect();
    let along = |angle: &f64| {
        let axis = Coord { x: angle.cos(), y: angle.sin() };
        let few = steps.iter().step_by(steps.len() / 2000 + 1);
        OrderedFloat(
            few.map(|&step| (step.norm() - 4.0 * axis.wedge_product(step).abs()).max(0.0))
                .sum::<f64>(),
        )
    };
    (0..6).map(|_| random.f64() * std::f64::consts::PI).min_by_key(along).unwrap_or(0.0)
}
