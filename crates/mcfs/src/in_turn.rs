//! The edge laps and the tracks within them as two jobs, one after the other.

use mcfs_field::{Fleet, Isolines, Member, Robot};
use mcfs_path::Path;

use crate::{EdgeOrder, Error};

/// If the last robot is further above the mean than this, the inner tracks are shared out again.
const ACCEPTED_IMBALANCE: f64 = 1.02;
/// However long its laps, a robot keeps this share of its speed for the inner tracks.
const MIN_PACE: f64 = 0.02;

type Work<'a> = &'a dyn Fn(&Fleet, &Isolines) -> Result<Vec<Path>, Error>;

/// The paths of `fleet`, where `work` plans each of the two jobs.
///
/// Laps can hardly be cut, so a robot with long ones gets fewer inner tracks.
pub(crate) fn in_turn(
    fleet: &Fleet,
    tracks: &Isolines,
    order: EdgeOrder,
    work: Work<'_>,
) -> Result<Vec<Path>, Error> {
    let (jobs, robots) = (tracks.split_at_edge_laps(), fleet.members());
    let (paths, laps) = one_after_the_other(fleet, &jobs, order, &vec![1.0; robots.len()], work)?;
    let fair_time = |robot: &Member| {
        let crew = paths.iter().zip(robots).filter(|(_, other)| other.part() == robot.part());
        let work: f64 = crew.clone().map(|(path, _)| path.time() * path.speed()).sum();
        work / crew.map(|(path, _)| path.speed()).sum::<f64>()
    };
    if paths
        .iter()
        .zip(robots)
        .all(|(path, robot)| path.time() <= ACCEPTED_IMBALANCE * fair_time(robot))
    {
        return Ok(paths);
    }
    let pace =
        |(robot, laps): (&Member, &Path)| (1.0 - laps.time() / fair_time(robot)).max(MIN_PACE);
    let paces: Vec<_> = robots.iter().zip(&laps).map(pace).collect();
    let finish = |paths: &[Path]| paths.iter().map(Path::time).fold(0.0, f64::max);
    match one_after_the_other(fleet, &jobs, order, &paces, work) {
        Ok((evener, _)) if finish(&evener) < finish(&paths) => Ok(evener),
        Err(Error::Cancelled) => Err(Error::Cancelled),
        _ => Ok(paths),
    }
}

/// The whole paths and those of the laps, if the inner tracks are shared out at these `paces`.
fn one_after_the_other(
    fleet: &Fleet,
    jobs: &[Isolines; 2],
    order: EdgeOrder,
    paces: &[f64],
    work: Work<'_>,
) -> Result<(Vec<Path>, Vec<Path>), Error> {
    let (free, robots) = (fleet.free_space(), fleet.members());
    let job = |is_inner: bool, robots: Vec<Robot>| {
        let paced = robots
            .into_iter()
            .zip(paces)
            .map(|(robot, &pace)| if is_inner { paced(robot, pace) } else { robot });
        work(&Fleet::new(free, paced)?, &jobs[usize::from(is_inner)])
    };
    let laps_are_first = order == EdgeOrder::First;
    let setting_out = robots.iter().map(|robot| robot.starting_at(robot.start()).ending_anywhere());
    let setting_out: Vec<_> = setting_out.collect();
    let out = job(!laps_are_first, setting_out.clone())?;
    let back = job(
        laps_are_first,
        robots.iter().zip(&out).map(|(robot, path)| robot.starting_at(path.end())).collect(),
    )?;

    // A joined path drives as its first part does, and that must be at the robot's own pace.
    let standing = Fleet::new(free, setting_out)?;
    let join = |((robot, out), back): ((&Member, &Path), &Path)| {
        Path::new(free, robot, None)?.then(free, out)?.then(free, back)
    };
    let paths =
        standing.members().iter().zip(&out).zip(&back).map(join).collect::<Result<_, _>>()?;
    Ok((paths, if laps_are_first { out } else { back }))
}

fn paced(robot: Robot, pace: f64) -> Robot {
    let (speed, rate) = (pace * robot.speed(), robot.turn_rate().map(|rate| pace * rate));
    rate.into_iter().fold(robot.with_speed(speed), Robot::with_turn_rate)
}
