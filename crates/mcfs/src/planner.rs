use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use geo_types::LineString;
use mcfs_cfs::Selector;
use mcfs_field::{Fleet, FreeSpace, GapFiller, MAX_ROBOTS, Robot, Tool, Tracer};
use mcfs_mmrtc::Solver;
use mcfs_path::{Metrics, Scorer};

use crate::pipeline::Pipeline;
use crate::progress::{Callback, Monitor};
use crate::settings::{Refinement, Settings};
use crate::{Error, Ground, Plan, Preset, Progress};

/// The paper's cap on the augmentation level.
const MAX_AUGMENTATION: usize = 4;

/// Plans coverage paths. Settings are checked when [`plan`](Self::plan) is called.
///
/// The same settings, ground and seed give the same plan, on any number of threads.
#[derive(Clone)]
#[must_use]
pub struct Planner {
    width: f64,
    clearance: Option<f64>,
    overlap: f64,
    track_shift: f64,
    robots: Vec<Robot>,
    turn_radius: f64,
    coverage: Option<f64>,
    preset: Preset,
    selector: Option<Arc<dyn Selector>>,
    solver: Option<Arc<dyn Solver>>,
    augment: Option<bool>,
    refine: bool,
    time_limit: Option<Duration>,
    seed: u64,
    on_progress: Option<Callback>,
}

impl Planner {
    /// A planner for a tool of this width, and one robot whose start it chooses.
    pub fn new(width: f64) -> Self {
        Self {
            width,
            clearance: None,
            overlap: 0.0,
            track_shift: 0.0,
            robots: vec![Robot::anywhere()],
            turn_radius: 0.0,
            coverage: None,
            preset: Preset::Default,
            selector: None,
            solver: None,
            augment: None,
            refine: true,
            time_limit: None,
            seed: 0,
            on_progress: None,
        }
    }

    /// Sets the robots: their starts, or [`Robot`]s with speeds, turning radii and ends.
    pub fn robots(self, robots: impl IntoIterator<Item = impl Into<Robot>>) -> Self {
        // An endless iterator ends in the error for too many robots, rather than taking all memory.
        Self {
            robots: robots.into_iter().take(1000 * MAX_ROBOTS).map(Into::into).collect(),
            ..self
        }
    }

    /// Sets the distance to keep from every edge: half the width by default.
    pub fn clearance(self, clearance: f64) -> Self {
        Self { clearance: Some(clearance), ..self }
    }

    /// Sets by how much neighbouring swaths overlap: 0 by default. A tool that much narrower
    /// would still meet the coverage.
    pub fn overlap(self, length: f64) -> Self {
        Self { overlap: length, ..self }
    }

    /// Shifts the inner tracks by this share of their pitch, from 0 to 1. Another share for each
    /// run keeps wheels from leaving ruts, at no loss of coverage.
    pub fn track_shift(self, share: f64) -> Self {
        Self { track_shift: share, ..self }
    }

    /// Sets the percentage of reachable ground up to which gaps are filled: 99 by default, 0 for
    /// no filling.
    pub fn coverage(self, percent: f64) -> Self {
        Self { coverage: Some(percent), ..self }
    }

    /// Sets the turning radius of the robots that have none of their own: 0 by default.
    pub fn turn_radius(self, radius: f64) -> Self {
        Self { turn_radius: radius, ..self }
    }

    /// Sets the defaults for everything that is not set here.
    pub fn preset(self, preset: Preset) -> Self {
        Self { preset, ..self }
    }

    /// Sets what chooses the stitches. The default is the [`VehicleSelector`](mcfs_cfs::VehicleSelector).
    ///
    /// Balancing places only the stitches that part one robot's tour from another's.
    pub fn selector(self, selector: impl Selector + 'static) -> Self {
        Self { selector: Some(Arc::new(selector)), ..self }
    }

    /// Sets the tree cover solver.
    pub fn solver(self, solver: impl Solver + 'static) -> Self {
        Self { solver: Some(Arc::new(solver)), ..self }
    }

    /// Sets whether the isograph is augmented to level `min(robots, 4)`. By default it is, unless
    /// loop exchange follows, which has no use for stitches over other tracks.
    pub fn augment(self, augment: bool) -> Self {
        Self { augment: Some(augment), ..self }
    }

    /// Sets whether the tree cover is refined, which it is by default.
    pub fn refine(self, refine: bool) -> Self {
        Self { refine, ..self }
    }

    /// Caps the searches, so that the best plan so far is returned at about this time.
    ///
    /// The stages without which there is no safe plan always run to their end.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Sets the seed of all random choices: 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets a function that is told the progress, and can cancel with [`ControlFlow::Break`].
    ///
    /// It is called as each stage begins and often during the searches, from any thread but one
    /// call at a time. Reports that arise during a call are dropped, so it may itself use rayon.
    pub fn on_progress(
        self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { on_progress: Some(Arc::new(callback)), ..self }
    }

    /// Plans `ground`.
    ///
    /// # Errors
    /// If the ground or a setting is unusable, the solver fails, planning is cancelled, or a path
    /// fails the final check of its safety.
    pub fn plan(&self, ground: &impl Ground) -> Result<Plan, Error> {
        let monitor = Arc::new(Monitor::new(self.on_progress.clone(), self.time_limit));
        let fleet = self.fleet(&self.free_space(ground)?)?;
        Pipeline { settings: self.settle(&fleet)?, monitor }.run(&fleet)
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

    fn settle(&self, fleet: &Fleet) -> Result<Settings, Error> {
        let Self { preset, seed, .. } = *self;
        let coverage = self.coverage.unwrap_or(preset.coverage());
        let filler = GapFiller::new(coverage)?;
        let refinement = if self.refine { preset.refinement() } else { Refinement::None };
        let augment = self.augment.unwrap_or(refinement != Refinement::LoopExchange);
        Ok(Settings {
            tracer: Tracer::default()
                .with_layering(preset.layering())
                .with_shift(self.track_shift)?,
            coverage,
            filler: (coverage > 0.0).then_some(filler),
            augmentation: if augment { fleet.members().len().min(MAX_AUGMENTATION) } else { 1 },
            solver: self.solver.clone().map_or_else(|| preset.solver(), Ok)?,
            selector: self.selector.clone().unwrap_or_else(|| preset.selector()),
            refinement,
            seed,
        })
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

impl fmt::Debug for Planner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Planner")
            .field("width", &self.width)
            .field("clearance", &self.clearance)
            .field("overlap", &self.overlap)
            .field("track_shift", &self.track_shift)
            .field("robots", &self.robots)
            .field("turn_radius", &self.turn_radius)
            .field("coverage", &self.coverage)
            .field("preset", &self.preset)
            .field("augment", &self.augment)
            .field("refine", &self.refine)
            .field("time_limit", &self.time_limit)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
