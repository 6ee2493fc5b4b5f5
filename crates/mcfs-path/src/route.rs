//! A robot's tour with the transit from its start and to its end.

use geo_types::{Coord, Line, LineString};
use mcfs_cfs::{LegKind, Tour};
use mcfs_field::{FreeSpace, Member};
use mcfs_geometry::{distance, foot, length};
use ordered_float::OrderedFloat;

use crate::Error;
use crate::opening::{Opening, open};
use crate::trail::{Leg, Purpose};

/// A bridge longer than this, in widths, is transit rather than a step to the next track.
const LONG_BRIDGE: f64 = 3.0;

/// A lap that passes within this many widths of the start is bent to go through it.
const NEAR_START: f64 = 0.2;

/// The legs from the robot's start round `tour` to its end, as yet with sharp corners.
pub(crate) fn route(free: &FreeSpace, robot: &Member, tour: &Tour) -> Result<Vec<Leg>, Error> {
    let purpose = |kind: LegKind, line: &LineString| match kind {
        LegKind::Track => Purpose::Track,
        LegKind::Bridge if length(&line.0) > LONG_BRIDGE * free.tool().pitch() => Purpose::Transit,
        _ => Purpose::Link,
    };
    let mut lap: Vec<_> = tour.legs().map(|leg| (purpose(leg.kind, &leg.line), leg.line)).collect();
    if robot.end() != Some(robot.start()) {
        let Opening { lap, from, to } =
            open(free, robot, lap, tour.isograph().isolines().is_directed())
                .ok_or(Error::NoWay(robot.start()))?;
        return Ok([way_out(free, robot, from)?, lap, way_home(free, robot, to)?].concat());
    }
    let way = lap.first().and_then(|(_, line)| free.shortest_way(robot.exit(), line[0]));
    let mut way = way.ok_or(Error::NoWay(robot.start()))?;
    join_sooner(free, &mut way.0, &mut lap);
    bend_through_start(free, &mut way.0, &mut lap);
    let outward = [docking(robot.start(), robot.exit()), (Purpose::Transit, way)];
    let reversed = |(purpose, line): &Leg| (*purpose, line.coords().rev().copied().collect());
    Ok(outward.iter().cloned().chain(lap).chain(outward.iter().rev().map(reversed)).collect())
}

/// The legs from the robot's start along open `tracks` to its end.
pub(crate) fn route_along(
    free: &FreeSpace,
    robot: &Member,
    tracks: &[LineString],
) -> Result<Vec<Leg>, Error> {
    let (mut legs, mut at) = (vec![docking(robot.start(), robot.exit())], robot.exit());
    for track in tracks.iter().filter(|track| !track.0.is_empty()) {
        let way = free.shortest_way(at, track[0]).ok_or(Error::NoWay(robot.start()))?;
        legs.extend([(Purpose::Transit, way), (Purpose::Track, track.clone())]);
        at = track[track.0.len() - 1];
    }
    Ok([legs, way_home(free, robot, at)?].concat())
}

pub(crate) fn docking(from: Coord, to: Coord) -> Leg {
    (Purpose::Docking, vec![from, to].into())
}

pub(crate) fn way_out(free: &FreeSpace, robot: &Member, to: Coord) -> Result<Vec<Leg>, Error> {
    let way = free.shortest_way(robot.exit(), to).ok_or(Error::NoWay(robot.start()))?;
    Ok(vec![docking(robot.start(), robot.exit()), (Purpose::Transit, way)])
}

pub(crate) fn way_home(free: &FreeSpace, robot: &Member, from: Coord) -> Result<Vec<Leg>, Error> {
    let Some((end, approach)) = robot.end().zip(robot.approach()) else { return Ok(Vec::new()) };
    let way = free.shortest_way(from, approach).ok_or(Error::NoWay(robot.start()))?;
    Ok(vec![(Purpose::Transit, way), docking(approach, end)])
}

/// Ends `way` at the point of `lap` nearest to one of its bends, and starts the lap there.
fn join_sooner(free: &FreeSpace, way: &mut Vec<Coord>, lap: &mut Vec<Leg>) {
    let shortcut = |bend: usize| {
        let segments = lap.iter().enumerate().flat_map(|(leg, (_, line))| {
            line.lines().enumerate().map(move |(index, line)| (leg, index, line))
        });
        let feet = segments.map(|(leg, index, line)| (leg, index, foot(line, way[bend])));
        let (leg, index, at) =
            feet.min_by_key(|&(.., at)| OrderedFloat(distance(at, way[bend])))?;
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

/// Spares a robot that starts almost on its lap two right-angle turns.
fn bend_through_start(free: &FreeSpace, way: &mut Vec<Coord>, lap: &mut [Leg]) {
    let (&[start, joint], [(_, first), .., (_, last)]) = (&way[..], lap) else { return };
    let gap = distance(start, joint);
    let rejoin =
        |toward: Coord| joint + (toward - joint) * (5.0 * gap / distance(joint, toward)).min(1.0);
    let (ahead, behind) = (rejoin(first[1]), rejoin(last[last.0.len() - 2]));
    let is_clear = |to: Coord| free.is_clear(Line::new(start, to));
    if gap < NEAR_START * free.tool().pitch() && is_clear(ahead) && is_clear(behind) {
        first.0.splice(..1, [start, ahead]);
        last.0.pop();
        last.0.extend([behind, start]);
        way.pop();
    }
}
