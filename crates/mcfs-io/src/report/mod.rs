//! A problem with its paths: all that an output or a picture needs.

mod route;
mod summary;

use std::borrow::Cow;
use std::io::{self, Write};

use geo_types::{Coord, LineString, MultiPolygon, Polygon};
use mcfs::field::{Fleet, FreeSpace};
use mcfs::{Metrics, Plan};
use serde::Serialize;

pub(crate) use route::{Route, TightTurn};
pub(crate) use summary::Summary;

use crate::document::{Role, Shape};
use crate::warning::Warnings;
use crate::{Document, Error, Format, Frame, Problem, Warning};

/// Paths on a problem's ground with their metrics, ready to be written in any [`Format`].
///
/// It displays as a short summary for people, and serialises as one for programs.
///
/// ```
/// use mcfs_io::{Document, Problem, Report};
///
/// let yard = Document::parse("yard.wkt", b"POLYGON ((0 0, 9 0, 9 1, 0 1, 0 0))")?;
/// let plan = Document::parse("plan.wkt", b"LINESTRING (0.5 0.5, 8.5 0.5, 0.5 0.5)")?;
/// let problem = Problem::builder(yard).width(1.0).clearance(0.4).planned_as(&plan).build()?;
/// assert_eq!(Report::measure(&problem, &plan)?.metrics().makespan, 16.0);
/// # Ok::<(), mcfs_io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Report<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) routes: Vec<Route<'a>>,
    pub(crate) unreachable: Cow<'a, MultiPolygon>,
    pub(crate) altitude: Option<f64>,
    metrics: Cow<'a, Metrics>,
    /// Known only of a plan that was just made.
    plan: Option<&'a Plan>,
    settings: Option<serde_json::Value>,
    warnings: Warnings,
}

impl<'a> Report<'a> {
    /// The report on a plan that was made for `problem`.
    pub fn new(problem: &'a Problem, plan: &'a Plan) -> Self {
        let routes = plan.paths().iter().enumerate();
        let routes = routes.map(|(robot, path)| Route::planned(problem, robot, path)).collect();
        let (metrics, unreachable) =
            (Cow::Borrowed(plan.metrics()), Cow::Borrowed(plan.unreachable()));
        Self::assemble(problem, routes, metrics, unreachable, Some(plan), Warnings::default())
    }

    /// Measures any planner's paths: the lines of `plan`, one for each robot in start order.
    ///
    /// Build the problem with [`planned_as`](crate::ProblemBuilder::planned_as).
    ///
    /// # Errors
    ///
    /// If there is no line, the lines are in other coordinates, or the tool fits nowhere.
    pub fn measure(problem: &'a Problem, plan: &Document) -> Result<Self, Error> {
        let frame = problem.frame().for_document(plan)?;
        let lines: Vec<LineString> = plan
            .lines()
            .map(|(feature, line)| Ok(frame.project_all(line, &plan.place_of(feature))?.into()))
            .collect::<Result<_, Error>>()?;
        if lines.is_empty() {
            return Err(Error::NoPath { file: plan.file.clone() });
        }
        let mut planner = problem.planner();
        // A speed, which this crate's own plans always record, needs a robot with a start.
        if problem.fleet.iter().all(|member| member.start.is_none() && member.speed.is_some()) {
            let robots = problem.fleet.iter().zip(&lines);
            planner = planner.robots(robots.map(|(member, line)| member.robot_at(Some(line[0]))));
        }
        let metrics = planner.score(problem.workspace(), &lines)?;
        let unreachable = match plan.metrics {
            Some(_) => recorded_unreachable(plan, &frame)?,
            None => unreachable_from(problem, lines.iter().map(|line| line[0]))?,
        };
        let routes = (lines.into_iter().zip(plan.lines()).enumerate())
            .map(|(robot, (line, (feature, _)))| {
                Route::stored(problem, robot, line, feature, &frame)
            })
            .collect();
        let (metrics, unreachable) = (Cow::Owned(metrics), Cow::Owned(unreachable));
        Ok(Self::assemble(problem, routes, metrics, unreachable, None, plan.warnings.clone()))
    }

    fn assemble(
        problem: &'a Problem,
        routes: Vec<Route<'a>>,
        metrics: Cow<'a, Metrics>,
        unreachable: Cow<'a, MultiPolygon>,
        plan: Option<&'a Plan>,
        warnings: Warnings,
    ) -> Self {
        let (altitude, settings) = (None, None);
        let mut report =
            Self { problem, routes, unreachable, altitude, metrics, plan, settings, warnings };
        for (place, text) in report.shortfalls() {
            report.warnings.add(place, &text);
        }
        report
    }

    /// The height of a mission's waypoints above its home, in metres. The default is 0.
    #[must_use]
    pub fn altitude(self, altitude: impl Into<Option<f64>>) -> Self {
        Self { altitude: altitude.into(), ..self }
    }

    /// Records how the plan was made, in the GeoJSON plan and the serialised summary.
    ///
    /// Settings that JSON cannot hold are recorded as the reason why.
    #[must_use]
    pub fn settings(self, settings: &impl Serialize) -> Self {
        let settings =
            serde_json::to_value(settings).unwrap_or_else(|error| error.to_string().into());
        Self { settings: Some(settings), ..self }
    }

    /// How good the paths are.
    pub fn metrics(&self) -> &Metrics {
        &self.metrics
    }

    /// Where the paths fall short: unmet coverage, unreachable ground, tight turns, a time limit.
    pub fn warnings(&self) -> &[Warning] {
        self.warnings.as_slice()
    }

    /// Writes the report to a stream, which should be buffered, and returns what to warn of.
    ///
    /// `robot`, counted from 0, picks the path for a format that holds only one.
    /// To write files safely, use [`Outputs`](crate::Outputs).
    ///
    /// # Errors
    ///
    /// If the stream fails, the format cannot hold the coordinates, or there is no such robot.
    pub fn write(
        &self,
        format: Format,
        robot: usize,
        mut out: impl Write,
    ) -> io::Result<Vec<Warning>> {
        let mut warnings = Warnings::default();
        format.write(self, robot, &mut out, &mut warnings)?;
        Ok(warnings.as_slice().to_vec())
    }

    pub(crate) fn frame(&self) -> &'a Frame {
        self.problem.frame()
    }
}

fn recorded_unreachable(plan: &Document, frame: &Frame) -> Result<MultiPolygon, Error> {
    let mut polygons = Vec::new();
    for (feature, shape) in plan.shapes().filter(|(feature, _)| feature.role == Role::Unreachable) {
        let Shape::Polygon(rings) = shape else { continue };
        let place = plan.place_of(feature);
        let mut rings = rings.iter().map(|ring| frame.project_all(ring, &place).map(LineString));
        if let Some(outline) = rings.next() {
            polygons.push(Polygon::new(outline?, rings.collect::<Result<_, _>>()?));
        }
    }
    Ok(MultiPolygon(polygons))
}

fn unreachable_from(
    problem: &Problem,
    heads: impl Iterator<Item = Coord>,
) -> Result<MultiPolygon, Error> {
    let free_space = FreeSpace::new(problem.workspace(), problem.tool)?;
    // Another planner's path may begin anywhere.
    let starts: Vec<Coord> = heads.map(|head| free_space.nearest(head)).collect();
    Ok(Fleet::new(&free_space, starts)?.free_space().unreachable_ground())
}
