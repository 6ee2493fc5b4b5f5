//! From what a planner was told to a plan, or to the score of one.

use std::sync::Arc;

use geo_types::LineString;
use mcfs_field::{Fleet, FreeSpace, GapFiller, Robot, Rows, Tool, Tracer};
use mcfs_isograph::EdgeRule;
use mcfs_path::{Metrics, Path, Polish, Scorer};
use mcfs_refine::LoopExchange;
use mcfs_schedule::Scheduler;

use super::Planner;
use crate::pipeline::Pipeline;
use crate::progress::{Monitor, catching};
use crate::settings::{Refinement, Settings};
use crate::{EdgeOrder, Error, Ground, Pattern, Plan, Preset, Stage};

/// The paper's cap on the augmentation level.
const MAX_AUGMENTATION: usize = 4;
const MAX_EFFORT: f64 = 1000.0;
/// Where robots cannot be kept apart, or wait long, other tours are tried from this many further seeds.
const FURTHER_SEEDS: u64 = 2;
/// Waits are long if they delay the finish by this factor, on a job of up to this many widths.
const LONG_DELAY: f64 = 1.035;
const RETRIED_WIDTHS: f64 = 100_000.0;
/// Between two patterns that fall short of the coverage, a point of it is worth this share of the time.
const SHORTFALL_CHARGE: f64 = 0.1;

impl Planner {
    /// Plans `ground`.
    ///
    /// # Errors
    /// If the ground or a setting is unusable, the solver fails, planning is cancelled, or a path
    /// fails the final check of its safety.
    pub fn plan(&self, ground: &impl Ground) -> Result<Plan, Error> {
        let monitor = Arc::new(Monitor::new(self.on_progress.clone(), self.time_limit));
        let watcher = Arc::downgrade(&monitor);
        let check_in = move || watcher.upgrade().is_some_and(|monitor| monitor.check_in());
        let free = self.free_space(ground)?;
        let is_watched = self.on_progress.is_some() || self.time_limit.is_some();
        let fleet = self.fleet(&if is_watched { free.watched_by(check_in) } else { free })?;
        let attempt = |pattern: Pattern, round: u64| {
            let settings = self.settle(&fleet, pattern, self.seed.wrapping_add(round))?;
            catching(|| Pipeline { settings, monitor: Arc::clone(&monitor) }.run(&fleet))
        };
        let run = |pattern: Pattern| {
            (1..=FURTHER_SEEDS).fold(attempt(pattern, 0), |result, round| match result {
                Err(error) if is_jam(&error) && !monitor.is_overdue() => attempt(pattern, round),
                Ok(plan) if is_held_up(&plan) && !monitor.is_overdue() => {
                    match attempt(pattern, round) {
                        Ok(other)
                            if other.metrics().finish < plan.metrics().finish
                                && other.meets_coverage() >= plan.meets_coverage() =>
                        {
                            Ok(other)
                        }
                        Err(Error::Cancelled) => Err(Error::Cancelled),
                        _ => Ok(plan),
                    }
                }
                other => other,
            })
        };
        let plan = if self.pattern == Pattern::Auto {
            match (run(Pattern::Rows), run(Pattern::Spiral)) {
                (Ok(rows), Ok(spiral)) if rating(&fleet, &rows) < rating(&fleet, &spiral) => rows,
                (Err(error), other) | (other, Err(error)) if is_jam(&error) => other?,
                (rows, spiral) => rows.and(spiral)?,
            }
        } else {
            run(self.pattern)?
        };
        monitor.begin(Stage::Done)?;
        Ok(plan.with_hit_time_limit(monitor.hit_time_limit()))
    }

    /// Measures any planner's `lines`, one for each robot, with this planner's tool and robots.
    ///
    /// Unless every robot has a start, all ground on which the tool fits counts as reachable.
    ///
    /// # Errors
    /// If the ground, a setting or a line is unusable.
    pub fn score(&self, ground: &impl Ground, lines: &[LineString]) -> Result<Metrics, Error> {
        self.score_work(ground, lines, lines)
    }

    /// As [`score`](Self::score), where the tool is on only along the `worked` stretches of the lines.
    ///
    /// # Errors
    /// If the ground, a setting or a line is unusable.
    pub fn score_work(
        &self,
        ground: &impl Ground,
        lines: &[LineString],
        worked: &[LineString],
    ) -> Result<Metrics, Error> {
        let free = self.free_space(ground)?;
        let fleet = self.fleet(&free)?;
        let scorer = if self.robots.iter().all(|robot| robot.start().is_some()) {
            Scorer::new(&fleet)
        } else {
            Scorer::without_starts(&free, fleet.members())
        };
        Ok(scorer.score(lines, worked)?.0)
    }

    fn settle(&self, fleet: &Fleet, pattern: Pattern, seed: u64) -> Result<Settings, Error> {
        let Self { preset, effort, edge_order, .. } = *self;
        if !(effort > 0.0 && effort <= MAX_EFFORT) {
            return Err(mcfs_ground::Error::BadEffort(effort).into());
        }
        let coverage = self.coverage.unwrap_or(preset.coverage());
        let refinement = if self.refine { preset.refinement() } else { Refinement::None };
        let augment = self.augment.unwrap_or(refinement != Refinement::LoopExchange);
        let may_sample =
            !augment && self.selector.is_none() && fleet.turn_radius() <= self.width / 2.0;
        let mut polish = Polish::new(coverage)?.with_seed(seed).with_effort(effort);
        if self.selector.is_some() {
            polish = polish.keeping_stitches();
        }
        if edge_order != EdgeOrder::Any || !self.refine {
            polish = polish.keeping_order();
        }
        Ok(Settings {
            pattern,
            tracer: self.tracer(pattern)?,
            edge_order,
            coverage,
            filler: Some(GapFiller::new(coverage)?).filter(|_| coverage > 0.0),
            edge_rule: if may_sample { EdgeRule::Sampled } else { EdgeRule::Mutual },
            augmentation: if augment { fleet.members().len().min(MAX_AUGMENTATION) } else { 1 },
            solver: self.solver.clone().map_or_else(|| preset.solver(effort), Ok)?,
            selector: self.selector.clone().unwrap_or_else(|| preset.selector()),
            refinement,
            exchange: LoopExchange::default().with_seed(seed).with_effort(effort),
            polish: self.polish.unwrap_or(preset != Preset::Paper).then_some(polish),
            scheduler: self
                .separation
                .map(|distance| self.scheduler(distance, seed))
                .transpose()?,
            seed,
        })
    }

    fn scheduler(&self, separation: f64, seed: u64) -> Result<Scheduler, Error> {
        let scheduler = Scheduler::new(separation)?.with_seed(seed).with_effort(self.effort);
        let is_directed = self.edge_side.is_some() || self.edge_order != EdgeOrder::Any;
        Ok(if is_directed { scheduler.keeping_directions() } else { scheduler })
    }

    fn tracer(&self, pattern: Pattern) -> Result<Tracer, mcfs_ground::Error> {
        if self.pattern == Pattern::Spiral && self.rows != Rows::default() {
            return Err(mcfs_ground::Error::NeedsRows);
        }
        let tracer = self.preset.tracer().with_shift(self.track_shift)?;
        let tracer = self.edge_side.into_iter().fold(tracer, Tracer::with_edge_side);
        if pattern == Pattern::Rows { tracer.with_rows(self.rows) } else { Ok(tracer) }
    }

    fn free_space(&self, ground: &impl Ground) -> Result<FreeSpace, Error> {
        let tool = Tool::new(self.width)?;
        let tool = tool
            .with_clearance(self.clearance.unwrap_or(tool.clearance()))?
            .with_overlap(self.overlap)?;
        Ok(FreeSpace::new(&ground.to_workspace()?, tool)?)
    }

    fn fleet(&self, free: &FreeSpace) -> Result<Fleet, Error> {
        let with_defaults = |robot: Robot| {
            let radius = robot.turn_radius().unwrap_or(self.turn_radius);
            let (range, recharge) =
                (robot.range().or(self.range), robot.recharge().or(self.recharge));
            let robot = range.into_iter().fold(robot.with_turn_radius(radius), Robot::with_range);
            recharge.into_iter().fold(robot, Robot::with_recharge)
        };
        Ok(Fleet::new(free, self.robots.iter().cloned().map(with_defaults))?)
    }
}

/// The factor by which waits put off the finish.
fn delay(plan: &Plan) -> f64 {
    let unhindered = plan.paths().iter().map(Path::time).fold(f64::MIN_POSITIVE, f64::max);
    plan.timetable().map_or(1.0, |timetable| timetable.finish() / unhindered)
}

fn is_held_up(plan: &Plan) -> bool {
    delay(plan) > LONG_DELAY && plan.metrics().total_length < RETRIED_WIDTHS * plan.width()
}

fn is_jam(error: &Error) -> bool {
    matches!(error, Error::Schedule(mcfs_schedule::Error::NoTimetable { .. }))
}

/// When the last robot finishes as driven, with a charge for ground that is not covered.
fn rating(fleet: &Fleet, plan: &Plan) -> f64 {
    let time = |(path, robot): (&Path, &mcfs_field::Member)| {
        let turning = if path.turn_rate().is_some() { 0.0 } else { path.turning() };
        path.time() + robot.turn_charge() * turning / path.speed()
    };
    let shortfall = (plan.coverage_target() - plan.coverage_reached()).max(0.0);
    let charge = if plan.meets_coverage() { 0.0 } else { SHORTFALL_CHARGE * (1.0 + shortfall) };
    let times = plan.paths().iter().zip(fleet.members()).map(time);
    times.fold(0.0, f64::max) * delay(plan) * (1.0 + charge)
}
