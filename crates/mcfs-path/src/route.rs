use geo_types::{Coord, Line, LineString};
use mcfs_cfs::{LegKind, Tour};
use mcfs_field::support::{distance, foot, length};
use mcfs_field::{FreeSpace, GapFiller, Member};

use crate::steering::steer;
use crate::trail::{Purpose, Trail};
use crate::{Error, Path};

/// A bridge longer than this, in widths, is transit rather than a step to the next track.
const LONG_BRIDGE: f64 = 3.0;
/// Points closer than this, in widths, are one point.
const RESOLUTION: f64 = 1e-5;

/// A robot's tour with the transit from its start and back, as yet with sharp corners.
#[derive(Debug, Clone)]
pub struct Route {
    free: FreeSpace,
    robot: Member,
    /// Each leg begins where the one before ends. An idle robot has none.
    legs: Vec<(Purpose, LineString)>,
}

impl Route {
    /// The route on which `robot` drives `tour`, or stays where it is if there is none.
    ///
    /// # Errors
    /// [`Error::NoWay`] if the tour is out of the robot's reach.
    pub fn new(free: &FreeSpace, robot: &Member, tour: Option<&Tour>) -> Result<Self, Error> {
        let mut route = Self { free: free.clone(), robot: robot.clone(), legs: Vec::new() };
        let Some(tour) = tour else { return Ok(route) };
        let purpose = |kind: LegKind, line: &LineString| match kind {
            LegKind::Track => Purpose::Track,
            LegKind::Bridge if length(&line.0) > LONG_BRIDGE * free.tool().width() => {
                Purpose::Transit
            }
            _ => Purpose::Link,
        };
        let mut lap: Vec<_> =
            tour.legs().map(|leg| (purpose(leg.kind, &leg.line), leg.line)).collect();
        let mut way = lap
            .first()
            .and_then(|(_, line)| free.shortest_way(robot.exit(), line[0]))
            .ok_or(Error::NoWay(robot.start()))?;
        join_sooner(free, &mut way.0, &mut lap);
        let outward =
            [(Purpose::Docking, vec![robot.start(), robot.exit()].into()), (Purpose::Transit, way)];
        let homeward = outward.iter().rev().map(|(purpose, line): &(_, LineString)| {
            (*purpose, line.coords().rev().copied().collect())
        });
        route.legs = outward.iter().cloned().chain(lap).chain(homeward).collect();
        Ok(route)
    }

    /// The path as driven, with no turn tighter than the robot's radius where that can be avoided.
    ///
    /// # Errors
    /// [`Error::Unsafe`] rather than a path that fails [`Path::check`].
    pub fn drive(&self) -> Result<Path, Error> {
        let mut trail = Trail::new(self.robot.start(), RESOLUTION * self.free.tool().width());
        for (purpose, line) in &self.legs {
            line.coords().for_each(|&point| trail.go_to(point, *purpose));
        }
        trail.close(Purpose::Transit);
        let path = Path::new(steer(&self.free, trail, self.robot.turn_radius()), &self.robot);
        path.check(&self.free)?;
        Ok(path)
    }
}

/// Ends `way` at the point of `lap` nearest to one of its bends, and starts the lap there.
fn join_sooner(free: &FreeSpace, way: &mut Vec<Coord>, lap: &mut Vec<(Purpose, LineString)>) {
    let shortcut = |bend: usize| {
        let segments = lap.iter().enumerate().flat_map(|(leg, (_, line))| {
            line.lines().enumerate().map(move |(index, line)| (leg, index, line))
        });
        let feet = segments.map(|(leg, index, line)| (leg, index, foot(line, way[bend])));
        let (leg, index, at) = feet.min_by_key(|&(.., at)| distance(at, way[bend]).to_bits())?;
        let total = length(&way[..=bend]) + distance(way[bend], at);
        free.is_clear(Line::new(way[bend], at)).then_some((total, bend, leg, index, at))
    };
    let options = [0, way.len().saturating_sub(2)].into_iter().filter_map(shortcut);
    let Some((_, bend, leg, index, at)) = options.min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return;
    };
    way.truncate(bend + 1);
    way.push(at);
    lap.rotate_left(leg);
    let (purpose, line) = &mut lap[0];
    let passed = (*purpose, line.0.drain(..=index).chain([at]).collect());
    line.0.insert(0, at);
    lap.push(passed);
}

/// Adds detours to `routes` until the legs with the tool on meet the filler's coverage.
///
/// Stitches leave seams that filling the isolines could not know of; this mends what they cost.
pub fn fill_gaps(routes: &mut [Route], filler: &GapFiller) {
    let Some(free) = routes.first().map(|route| route.free.clone()) else { return };
    let legs =
        routes.iter_mut().flat_map(|route| &mut route.legs).filter(|(purpose, _)| purpose.covers());
    let slots: Vec<_> = legs.map(|(_, line)| line).collect();
    let mut lines: Vec<_> = slots.iter().map(|line| LineString::clone(line)).collect();
    filler.fill(&free, &mut lines);
    slots.into_iter().zip(lines).for_each(|(slot, line)| *slot = line);
}
