//! The edge laps and the tracks within them as two phases, one after the other.
//!
//! The laps are shared first, whichever is driven first. Each robot's time on them is then its head
//! start for the inner tracks, which lead to or from its laps.

use geo_types::LineString;
use mcfs_control::{Control, Stage};
use mcfs_field::{EdgeOrder, Fleet, Isolines, Member};
use mcfs_ground::__private::Assignment;
use mcfs_ground::End;
use mcfs_path::Path;

use crate::balancing::{balance, expected_work};
use crate::edge_laps::EdgeLaps;
use crate::lap_splitting::split;
use crate::{Error, Shares, Sharing};

pub(crate) fn share(
    sharing: &Sharing,
    fleet: &Fleet,
    tracks: &Isolines,
    lines: EdgeLaps,
    control: &Control,
) -> Result<Shares, Error> {
    let (order, coverage) = (sharing.edge_order, sharing.filler.coverage());
    let [laps, inner] = tracks.split_at_edge_laps();
    let (laps_left, inner) = (
        laps.remaining_with(fleet, coverage, control)?,
        inner.remaining_with(fleet, coverage, control)?,
    );

    control.begin(Stage::Paths)?;
    let stretches = split(fleet, &laps_left, &lines, &expected_work(fleet, &inner), control)?;
    let lap_path =
        |(robot, own): (&Member, &Vec<LineString>)| lap_path(fleet, robot, own, order, control);
    let lap_paths: Vec<_> =
        fleet.members().iter().zip(&stretches).map(lap_path).collect::<Result<_, _>>()?;
    let jobs: Vec<_> = fleet
        .members()
        .iter()
        .zip(&lap_paths)
        .map(|(robot, laps)| inner_job(robot, laps.as_ref(), order))
        .collect();
    let shares = balance(sharing, fleet, &jobs, inner, control)?;
    Ok(Shares { laps: Some(lines), ..joined(shares, &lap_paths, order)? })
}

/// The path along a robot's `stretches`, from its start or to its end, unless it can drive none.
fn lap_path(
    fleet: &Fleet,
    robot: &Member,
    stretches: &[LineString],
    order: EdgeOrder,
    control: &Control,
) -> Result<Option<Path>, Error> {
    let Some(first) = stretches.first() else { return Ok(None) };
    let job = match order {
        EdgeOrder::First => Assignment { end: End::Anywhere, ..robot.assignment() },
        _ => Assignment { start: first[0], end: end_of(robot), ..robot.assignment() },
    };
    let alone = fleet.assigned(&[job])?;
    match Path::along_tracks(fleet.free_space(), &alone.members()[0], stretches, control) {
        Err(mcfs_path::Error::NoRoomToTurn(_)) => Ok(None),
        path => Ok(Some(path?)),
    }
}

fn inner_job(robot: &Member, laps: Option<&Path>, order: EdgeOrder) -> Assignment {
    let Some(laps) = laps else { return robot.assignment() };
    let job = Assignment { head_start: laps.time(), ..robot.assignment() };
    match order {
        EdgeOrder::First => Assignment { start: laps.end(), end: end_of(robot), ..job },
        _ => Assignment { end: End::At(laps.start()), ..job },
    }
}

fn end_of(robot: &Member) -> End {
    robot.end().map_or(End::Anywhere, End::At)
}

/// The `inner` shares, with each robot's laps joined on to its first path or its last.
fn joined(
    mut inner: Shares,
    lap_paths: &[Option<Path>],
    order: EdgeOrder,
) -> Result<Shares, Error> {
    let (owners, free) = (inner.owners(), inner.fleet.free_space());
    let mut assignments: Vec<_> = inner.assigned.members().iter().map(Member::assignment).collect();
    for (owner, (robot, laps)) in inner.fleet.members().iter().zip(lap_paths).enumerate() {
        let own = owners.partition_point(|&other| other < owner)
            ..owners.partition_point(|&other| other <= owner);
        if let Some(laps) = laps {
            if order == EdgeOrder::First {
                inner.paths[own.start] = laps.followed_by(free, &inner.paths[own.start])?;
                assignments[own.start].start = robot.start();
            } else {
                inner.paths[own.end - 1] = inner.paths[own.end - 1].followed_by(free, laps)?;
                assignments[own.end - 1].end = end_of(robot);
            }
        }
        // The laps are now part of a path, so each path gets the share of its robot's time that it takes.
        let time: f64 = inner.paths[own.clone()].iter().map(Path::time).sum();
        for (assignment, path) in assignments[own.clone()].iter_mut().zip(&inner.paths[own.clone()])
        {
            assignment.head_start =
                robot.robot().recharge().unwrap_or(0.0) * (own.len() - 1) as f64;
            assignment.capacity = if path.time() > 0.0 { path.time() / time } else { 1.0 };
        }
    }
    Ok(Shares { assigned: inner.fleet.assigned(&assignments)?, ..inner })
}
