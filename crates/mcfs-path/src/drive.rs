use geo::Area;
use mcfs_cfs::Tour;
use mcfs_control::Control;
use mcfs_field::{Fleet, GapFiller, Member};
use mcfs_geometry::Region;
use mcfs_ground::__private::default_control;
use rayon::prelude::*;

use crate::{Error, Path, fill_gaps_with};

/// The least share of the ground that is worth a plan whose turns cannot be driven.
const MIN_CRAMPED_SHARE: f64 = 0.7;

/// The [`Path`] of each robot of `fleet` along its tour, with the last gaps filled by `filler`.
///
/// A vehicle that has no room to turn on any of its tour stays idle.
///
/// Steering is a shortest path over poses along the tour, joined by the curves of Dubins (1957). It
/// takes time linear in the tour's length, and quadratic in the poses within reach of each sharp corner.
///
/// # Errors
/// As [`Path::new`], for the first robot that fails. [`Error::NoRoomToTurn`] if all stay idle for
/// that reason, or if the planner placed them where they can turn round nowhere and so leave a large part of the ground.
pub fn drive(
    fleet: &Fleet,
    tours: &[Option<Tour>],
    filler: Option<&GapFiller>,
) -> Result<Vec<Path>, Error> {
    drive_with(fleet, tours, filler, &default_control(fleet.free_space()))
}

/// As [`drive`], under `control`.
///
/// # Errors
/// As [`drive`], or if it is cancelled.
pub fn drive_with(
    fleet: &Fleet,
    tours: &[Option<Tour>],
    filler: Option<&GapFiller>,
    control: &Control,
) -> Result<Vec<Path>, Error> {
    let free = fleet.free_space();
    let tour = |robot: usize| tours.get(robot).and_then(Option::as_ref);
    let robots = fleet.members().par_iter().enumerate();
    let attempts: Vec<_> =
        robots.map(|(index, robot)| Path::for_tour(free, robot, tour(index), control)).collect();
    control.check()?;
    let works = attempts.iter().flatten().any(|path| !path.covering().is_empty());
    let mut paths = (attempts.into_iter().zip(fleet.members()))
        .map(|(attempt, robot)| match attempt {
            Err(Error::NoRoomToTurn(_)) if works => Path::new(free, robot, None),
            other => other,
        })
        .collect::<Result<Vec<_>, _>>()?;
    if let Some(filler) = filler {
        fill_gaps_with(free, &mut paths, filler, control)?;
    }
    check_room(fleet, &paths).map(|()| paths)
}

/// One path for each robot of `fleet`: those of the `crew` that has work, and for each other
/// robot the way to its end.
///
/// # Errors
/// As [`Path::new`], for a robot without work.
pub fn with_idle_robots(
    fleet: &Fleet,
    crew: &[Member],
    paths: Vec<Path>,
) -> Result<Vec<Path>, Error> {
    let mut working = crew.iter().zip(paths).peekable();
    let path = |robot: &Member| match working.next_if(|(member, _)| member.index() == robot.index())
    {
        Some((_, path)) => Ok(path),
        None => Path::new(fleet.free_space(), robot, None),
    };
    fleet.members().iter().map(path).collect()
}

/// Refuses to have placed vehicles where they can turn round nowhere, and so leave much of the ground.
fn check_room(fleet: &Fleet, paths: &[Path]) -> Result<(), Error> {
    let free = fleet.free_space();
    let radius = paths.iter().map(Path::turn_radius).fold(f64::INFINITY, f64::min);
    let swept = paths.iter().map(Path::worked_length).sum::<f64>() * free.tool().pitch();
    let is_cramped = fleet.members().iter().all(|member| member.robot().start().is_none())
        && paths.iter().any(|path| !path.tight_turns().is_empty())
        && swept < MIN_CRAMPED_SHARE * free.reachable_ground().unsigned_area()
        && Region::new(free.parts().clone()).inset(radius).0.is_empty();
    if is_cramped { Err(Error::NoRoomToTurn(radius)) } else { Ok(()) }
}
