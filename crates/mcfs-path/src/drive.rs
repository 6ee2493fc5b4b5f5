use mcfs_cfs::Tour;
use mcfs_field::{Fleet, GapFiller};
use mcfs_geometry::Region;
use mcfs_refine::Driven;
use rayon::prelude::*;

use crate::{Error, Path, fill_gaps};

/// The [`Path`] of each robot of `fleet` along its tour, with the last gaps filled by `filler`.
///
/// A vehicle that has no room to turn on any of its tour stays idle.
///
/// # Errors
/// As [`Path::new`], for the first robot that fails. [`Error::NoRoomToTurn`] if all stay idle for
/// that reason, or if most of the track is left out on ground where none can turn round anywhere.
pub fn drive(
    fleet: &Fleet,
    tours: &[Option<Tour>],
    filler: Option<&GapFiller>,
) -> Result<Vec<Path>, Error> {
    let free = fleet.free_space();
    let tour = |robot: usize| tours.get(robot).and_then(Option::as_ref);
    let robots = fleet.members().par_iter().enumerate();
    let attempts: Vec<_> =
        robots.map(|(index, robot)| Path::new(free, robot, tour(index))).collect();
    let works = attempts.iter().flatten().any(|path| !path.covering().is_empty());
    let mut paths = (attempts.into_iter().zip(fleet.members()))
        .map(|(attempt, robot)| match attempt {
            Err(Error::NoRoomToTurn(_)) if works => Path::new(free, robot, None),
            other => other,
        })
        .collect::<Result<Vec<_>, _>>()?;
    check_room(fleet, tours, &paths)?;
    if let Some(filler) = filler {
        fill_gaps(free, &mut paths, filler);
    }
    Ok(paths)
}

fn check_room(fleet: &Fleet, tours: &[Option<Tour>], paths: &[Path]) -> Result<(), Error> {
    let radius = paths.iter().map(Path::turn_radius).fold(f64::INFINITY, f64::min);
    let planned = || tours.iter().flatten().map(Tour::length).sum::<f64>();
    let is_cramped = radius > 0.0
        && paths.iter().map(Driven::worked_length).sum::<f64>() < planned() / 2.0
        && Region::new(fleet.free_space().parts().clone()).inset(radius).0.is_empty();
    if is_cramped { Err(Error::NoRoomToTurn(radius)) } else { Ok(()) }
}
