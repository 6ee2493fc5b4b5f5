//! Who the robots are, and whether their starts are on the ground.

use std::cell::OnceCell;

use geo::{BoundingRect, Contains};
use geo_types::{Coord, Polygon};
use mcfs::Workspace;
use mcfs::field::{self, FreeSpace, Tool};

use super::member::{Member, Start};
use crate::document::{Document, Feature, Role, Shape};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Coordinates, Limit, Warnings, rounded};

/// A start this near an edge, in tool widths, is on it. The planner allows the same.
const ON_EDGE: f64 = 1.0 / 200.0;

/// What the caller says about the robots.
#[derive(Debug, Clone, Default)]
pub(super) struct Fleet {
    pub(super) starts: Vec<Coord>,
    pub(super) count: Option<usize>,
    pub(super) speeds: Vec<f64>,
    pub(super) turn_radius: Option<f64>,
    /// The robots of a plan that is to be measured.
    recorded: Vec<Member>,
}

impl Fleet {
    pub(super) fn record(&mut self, plan: &Document) {
        self.recorded = plan.lines().map(|(feature, _)| member(feature, None)).collect();
    }

    /// The robots, with starts that are not yet on the plane: [`Placer::place`] puts them there.
    pub(super) fn members(&self, document: &Document) -> Result<Vec<Member>, Error> {
        let mut members: Vec<Member> = if self.starts.is_empty() {
            let points = document.shapes().filter_map(|(feature, shape)| match shape {
                Shape::Point(point) if feature.role != Role::Obstacle => Some((feature, *point)),
                _ => None,
            });
            points.map(|(feature, point)| member(feature, Some(point))).collect()
        } else {
            self.starts.iter().map(|&start| member(&Feature::default(), Some(start))).collect()
        };

        let starts = members.len();
        let implied = if starts > 1 { starts } else { self.recorded.len().max(1) };
        let robots = self.count.unwrap_or(implied);
        Limit::Robots.check(robots).map_err(Error::too_large(format!("a fleet of {robots}")))?;
        if robots == 0 {
            let (name, expected) = ("number of robots", "at least 1");
            return Err(Error::InvalidSetting { name, expected, value: 0.0 });
        }
        if starts > 1 && robots != starts {
            return Err(Error::RobotCount { robots, starts });
        }
        if self.speeds.len() > 1 && self.speeds.len() != robots {
            return Err(Error::SpeedCount { speeds: self.speeds.len(), robots });
        }

        members.resize(robots, members.first().cloned().unwrap_or_default());
        for (member, recorded) in members.iter_mut().zip(&self.recorded) {
            member.speed = recorded.speed.or(member.speed);
            member.turn_radius = recorded.turn_radius.or(member.turn_radius);
        }
        let mut speeds = self.speeds.iter().copied().cycle();
        for member in &mut members {
            member.speed = speeds.next().or(member.speed);
            member.turn_radius = self.turn_radius.or(member.turn_radius);
        }
        Ok(members)
    }
}

fn member(feature: &Feature, start: Option<Coord>) -> Member {
    Member {
        name: feature.name.clone(),
        start: start.map(|given| Start { planar: given, given }),
        speed: feature.speed,
        turn_radius: feature.turn_radius,
    }
}

/// Puts starts on the plane, and refuses or moves those that are not on the ground.
pub(super) struct Placer<'a> {
    workspace: &'a Workspace,
    frame: &'a Frame,
    tool: Tool,
    snap: bool,
    free_space: OnceCell<Result<FreeSpace, field::Error>>,
}

impl<'a> Placer<'a> {
    pub(super) fn new(workspace: &'a Workspace, frame: &'a Frame, tool: Tool, snap: bool) -> Self {
        Self { workspace, frame, tool, snap, free_space: OnceCell::new() }
    }

    pub(super) fn place(
        &self,
        members: &mut [Member],
        document: &Document,
        warnings: &mut Warnings,
    ) -> Result<(), Error> {
        let mut home =
            document.home.filter(|_| members.iter().all(|member| member.start.is_none()));
        let is_usable =
            |home| self.frame.project(home).is_some_and(|at| self.snap || self.holds(at));
        if home.take_if(|home| !is_usable(*home)).is_some() {
            let text = "the home position is not on the ground to cover, so it is not the start";
            warnings.add(&document.file, text);
        }
        for (robot, member) in members.iter_mut().enumerate() {
            let given = member.start.map(|start| start.given).or(home);
            member.start = given.map(|given| self.start(robot, given, warnings)).transpose()?;
        }
        Ok(())
    }

    fn start(&self, robot: usize, given: Coord, warnings: &mut Warnings) -> Result<Start, Error> {
        if let Some(value) = [given.x, given.y].into_iter().find(|value| !value.is_finite()) {
            let (name, expected) = ("coordinates of a start", "finite numbers");
            return Err(Error::InvalidSetting { name, expected, value });
        }
        let is_computable = Limit::Magnitude.check(given.x.hypot(given.y) as u64).is_ok();
        let planar = self.frame.project(given).filter(|_| is_computable);
        match planar {
            Some(planar) if self.holds(planar) => Ok(Start { planar, given }),
            _ if self.looks_swapped(given) => Err(Error::StartSwapped { robot, start: given }),
            Some(planar) if self.snap => self.snapped(robot, planar, warnings),
            _ => Err(Error::StartOffGround {
                robot,
                start: given,
                in_obstacle: planar.is_some_and(|planar| self.is_enclosed(planar)),
                distance: planar.map(|planar| self.workspace.distance_to_edge(planar)),
            }),
        }
    }

    fn snapped(&self, robot: usize, from: Coord, warnings: &mut Warnings) -> Result<Start, Error> {
        let free_space = self.free_space.get_or_init(|| FreeSpace::new(self.workspace, self.tool));
        let planar = free_space.as_ref().map_err(Clone::clone)?.nearest(from);
        let distance = rounded((planar.x - from.x).hypot(planar.y - from.y));
        let text = format!(
            "moved {distance} m, to the nearest free point {}",
            self.frame.describe(planar)
        );
        warnings.add(format_args!("the start of robot {}", robot + 1), &text);
        Ok(Start { planar, given: self.frame.unproject(planar) })
    }

    fn holds(&self, point: Coord) -> bool {
        self.workspace.contains(point)
            || self.workspace.distance_to_edge(point) <= ON_EDGE * self.tool.width()
    }

    /// Whether a point lies within an outline, holes included.
    fn is_enclosed(&self, point: Coord) -> bool {
        let outline = |polygon: &Polygon| Polygon::new(polygon.exterior().clone(), Vec::new());
        self.workspace.polygons().iter().any(|polygon| outline(polygon).contains(&point))
    }

    /// Whether the start is far from the site, and would be near it with its numbers swapped.
    fn looks_swapped(&self, given: Coord) -> bool {
        let bounds = self.workspace.polygons().bounding_rect();
        let size = bounds.map_or(0.0, |bounds| bounds.width().hypot(bounds.height()));
        let is_near = |point| {
            self.frame.project(point).is_some_and(|at| self.workspace.distance_to_edge(at) <= size)
        };
        self.frame.coordinates() == Coordinates::LonLat
            && !is_near(given)
            && is_near(Coord { x: given.y, y: given.x })
    }
}
