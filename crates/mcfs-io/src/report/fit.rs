//! Whether a plan belongs to a problem.

use std::borrow::Cow;

use geo::Area;
use geo_types::{Coord, Line, LineString};
use mcfs::field::Tool;
use mcfs::ground::Lookout;
use mcfs::{Path, Plan, Workspace};

use crate::problem::Problem;

/// The share by which two measures of one area may differ.
const AREA_ROUNDING: f64 = 1e-5;
/// The share of its clearance that a path must keep, as for [`mcfs::Metrics::intrusion`].
pub(super) const KEPT_CLEARANCE: f64 = 0.95;

/// The problem with the tool that `plan` was made for, which its planner may have changed.
pub(super) fn as_planned<'a>(problem: &'a Problem, plan: &Plan) -> Cow<'a, Problem> {
    let mut problem = Cow::Borrowed(problem);
    let tool = Tool::new(plan.width()).and_then(|tool| tool.with_clearance(plan.clearance()));
    let (tool, overlap) = (tool.unwrap_or(problem.tool), plan.overlap());
    if (tool, overlap) != (problem.tool, problem.overlap.unwrap_or(0.0)) {
        let changed = problem.to_mut();
        (changed.tool, changed.overlap) = (tool, Some(overlap));
    }
    problem
}

/// Whether `plan` can have been made for `workspace`.
///
/// A plan does not hold its ground, so this asks that it had as much to work, and that its paths
/// are safe here.
pub(super) fn fits(plan: &Plan, workspace: &Workspace) -> bool {
    let excess = plan.metrics().area - workspace.remaining().unsigned_area();
    let whole = workspace.ground().unsigned_area();
    let is_safe = |path| is_safe(path, workspace, KEPT_CLEARANCE * plan.clearance());
    excess.abs() <= AREA_ROUNDING * whole && plan.paths().iter().all(is_safe)
}

fn is_safe(path: &Path, workspace: &Workspace, clearance: f64) -> bool {
    // A start or an end may lie at an edge, and the step to it then breaks the clearance.
    let is_at_edge = |&at: &Coord| !workspace.is_clear(Line::new(at, at), clearance);
    let docks: Vec<Coord> = [path.start(), path.end()].into_iter().filter(is_at_edge).collect();
    let is_docking = |step: &Line| docks.contains(&step.start) || docks.contains(&step.end);
    let mut steps = path.line().lines().filter(|step| !is_docking(step)).peekable();

    // Clear steps cross no edge, so all lie on the side of the first.
    let is_inside = steps.peek().is_none_or(|step| workspace.contains(step.start));
    let mut lookout = Lookout::new(workspace, clearance);
    let is_on_ground = |line: LineString| line.lines().all(|step| workspace.is_on_ground(step));
    is_inside
        && steps.all(|step| lookout.is_clear(step))
        && (path.overhangs() || path.covering_lines().all(is_on_ground))
}
