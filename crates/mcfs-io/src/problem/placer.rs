//! Whether the robots' starts and ends are on the ground.

use std::cell::OnceCell;

use geo::{Area, BoundingRect, Closest, ClosestPoint, Contains, Vector2DOps};
use geo_types::{Coord, MultiPolygon, Point, Polygon};
use mcfs::Workspace;
use mcfs::field::{self, FreeSpace, Tool};

use super::member::{Member, Stop};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Coordinates, Limit, Warnings, rounded};

/// A start this near an edge, in tool widths, is on it. The planner allows the same.
const ON_EDGE: f64 = 1.0 / 200.0;
/// Free space is a speck if it has less than this area in square widths, and less than this share
/// of the largest part.
const SPECK: (f64, f64) = (16.0, 0.1);

/// Puts starts on the plane, and refuses or moves those that are not on the ground.
pub(super) struct Placer<'a> {
    workspace: &'a Workspace,
    frame: &'a Frame,
    tool: Tool,
    snap: bool,
    free_space: OnceCell<Result<(FreeSpace, MultiPolygon), field::Error>>,
}

impl<'a> Placer<'a> {
    pub(super) fn new(workspace: &'a Workspace, frame: &'a Frame, tool: Tool, snap: bool) -> Self {
        Self { workspace, frame, tool, snap, free_space: OnceCell::new() }
    }

    pub(super) fn place(
        &self,
        members: &mut [Member],
        homes: &[Coord],
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<(), Error> {
        let is_usable =
            |&home: &Coord| self.frame.project(home).is_some_and(|at| self.snap || self.holds(at));
        let home = homes.iter().copied().find(is_usable);
        if home.is_none() && !homes.is_empty() {
            let text = "the home position is not on ground that may be driven, so it is not the \
                        start; --transit adds a way to it, and --snap-starts moves it";
            warnings.add(file, text);
        }
        for (robot, member) in members.iter_mut().enumerate() {
            let given = member.start.map(|start| start.given).or(home);
            member.start = given.map(|given| self.start(robot, given, warnings)).transpose()?;
            if let Some(end) = &mut member.end {
                *end = self.end(robot, end.given, warnings)?;
            }
        }
        Ok(())
    }

    fn start(&self, robot: usize, given: Coord, warnings: &mut Warnings) -> Result<Stop, Error> {
        check_finite("coordinates of a start", given)?;
        let is_computable = Limit::Magnitude.check(given.x.hypot(given.y) as u64).is_ok();
        let planar = self.frame.project(given).filter(|_| is_computable);
        match planar {
            Some(planar) if self.holds(planar) && !(self.snap && self.is_on_speck(planar)?) => {
                Ok(Stop { planar, given })
            }
            _ if self.looks_swapped(given) => Err(Error::StartSwapped { robot, start: given }),
            Some(planar) if self.snap => {
                self.snapped(&format!("the start of robot {}", robot + 1), planar, warnings)
            }
            _ => Err(Error::StartOffGround {
                robot,
                start: given,
                in_obstacle: planar.is_some_and(|planar| self.is_enclosed(planar)),
                distance: planar.map(|planar| self.workspace.distance_to_edge(planar)),
                unit: self.frame.unit().symbol(),
            }),
        }
    }

    /// Whether a robot can get to its end is for the planner to say.
    fn end(&self, robot: usize, given: Coord, warnings: &mut Warnings) -> Result<Stop, Error> {
        let subject = format!("the end of robot {}", robot + 1);
        check_finite("coordinates of an end", given)?;
        Limit::Magnitude.check(given.magnitude() as u64).map_err(Error::too_large(&subject))?;
        match self.frame.project_all(&[given], &subject)?[0] {
            planar if self.snap && !self.holds(planar) => self.snapped(&subject, planar, warnings),
            planar => Ok(Stop { planar, given }),
        }
    }

    fn snapped(&self, subject: &str, from: Coord, warnings: &mut Warnings) -> Result<Stop, Error> {
        let (free_space, rooms) = self.free_space()?;
        let planar = match rooms.closest_point(&Point(from)) {
            Closest::SinglePoint(nearest) if self.is_on_speck(from)? => nearest.0,
            _ => free_space.nearest(from),
        };
        let distance = rounded((planar - from).magnitude());
        let text = format!(
            "moved {distance} {}, to the nearest free point {}",
            self.frame.unit(),
            self.frame.describe(planar)
        );
        warnings.add(subject, &text);
        Ok(Stop { planar, given: self.frame.unproject(planar) })
    }

    /// The free space, and those of its parts that are no specks.
    fn free_space(&self) -> Result<&(FreeSpace, MultiPolygon), Error> {
        let found = self.free_space.get_or_init(|| {
            let free_space = FreeSpace::new(self.workspace, self.tool)?;
            let parts = || free_space.parts().iter();
            let largest = parts().map(Area::unsigned_area).fold(0.0, f64::max);
            let least = (SPECK.0 * self.tool.width().powi(2)).min(SPECK.1 * largest);
            let rooms = parts().filter(|part| part.unsigned_area() >= least).cloned().collect();
            Ok((free_space, rooms))
        });
        Ok(found.as_ref().map_err(Clone::clone)?)
    }

    /// Whether the free space that is nearest to a point is a speck.
    fn is_on_speck(&self, point: Coord) -> Result<bool, Error> {
        let (free_space, rooms) = self.free_space()?;
        Ok(!rooms.0.contains(&free_space.parts().0[free_space.part_at(point)]))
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

fn check_finite(name: &'static str, point: Coord) -> Result<(), Error> {
    match [point.x, point.y].into_iter().find(|value| !value.is_finite()) {
        Some(value) => Err(Error::InvalidSetting { name, expected: "finite numbers", value }),
        None => Ok(()),
    }
}
