//! From what a planner was told to a plan, or to the score of one.

use std::sync::Arc;

use geo_types::LineString;
use mcfs_field::{Fleet, FreeSpace, GapFiller, Robot, Rows, Tool, Tracer};
use mcfs_path::{Metrics, Path, Polish, Scorer};
use mcfs_refine::LoopExchange;

use super::Planner;
use crate::pipeline::Pipeline;
use crate::progress::Monitor;
use crate::settings::{Refinement, Settings};
use crate::{EdgeOrder, Error, Ground, Pattern, Plan, Preset, Stage};

/// The paper's cap on the augmentation level.
const MAX_AUGMENTATION: usize = 4;
const MAX_EFFORT: f64 = 1000.0;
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
        let fleet = self.fleet(&self.free_space(ground)?)?;
        let run = |pattern: Pattern| {
            Pipeline { settings: self.settle(&fleet, pattern)?, monitor: Arc::clone(&monitor) }
                .run(&fleet)
        };
        let plan = if self.pattern == Pattern::Auto {
            let rating = |plan: &Plan| rating(&fleet, plan);
            match (run(Pattern::Rows)?, run(Pattern::Spiral)?) {
                (rows, spiral) if rating(&rows) < rating(&spiral) => rows,
                (_, spiral) => spiral,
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

    fn settle(&self, fleet: &Fleet, pattern: Pattern) -> Result<Settings, Error> {
        let Self { preset, seed, effort, edge_order, .. } = *self;
        if !(effort > 0.0 && effort <= MAX_EFFORT) {
            return Err(mcfs_ground::Error::BadEffort(effort).into());
        }
        let coverage = self.coverage.unwrap_or(preset.coverage());
        let refinement = if self.refine { preset.refinement() } else { Refinement::None };
        let augment = self.augment.unwrap_or(refinement != Refinement::LoopExchange);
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
            augmentation: if augment { fleet.members().len().min(MAX_AUGMENTATION) } else { 1 },
            solver: self.solver.clone().map_or_else(|| preset.solver(effort), Ok)?,
            selector: self.selector.clone().unwrap_or_else(|| preset.selector()),
            refinement,
            exchange: LoopExchange::default().with_seed(seed).with_effort(effort),
            polish: self.polish.unwrap_or(preset != Preset::Paper).then_some(polish),
            seed,
        })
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
        let with_radius = |robot: Robot| {
            let radius = robot.turn_radius().unwrap_or(self.turn_radius);
            robot.with_turn_radius(radius)
        };
        Ok(Fleet::new(free, self.robots.iter().cloned().map(with_radius))?)
    }
}

/// When the last robot finishes as driven, with a charge for ground that is not covered.
fn rating(fleet: &Fleet, plan: &Plan) -> f64 {
    let time = |(path, robot): (&Path, &mcfs_field::Member)| {
        (path.length() + robot.turn_charge() * path.turning()) / path.speed()
    };
    let shortfall = (plan.coverage_target() - plan.coverage_reached()).max(0.0);
    let charge = if plan.meets_coverage() { 0.0 } else { SHORTFALL_CHARGE * (1.0 + shortfall) };
    plan.paths().iter().zip(fleet.members()).map(time).fold(0.0, f64::max) * (1.0 + charge)
}
