//! How many sorties each robot should make, so that all finish together.

use std::f64::consts::TAU;

use mcfs_geometry::{distance, length};
use mcfs_ground::__private::Assignment;
use mcfs_ground::{End, Fleet, Member};
use mcfs_isograph::Isograph;

/// Sorties are planned for this share of the range, as they never come out exactly even.
const USED_SHARE: f64 = 0.98;
/// Beyond this many sorties, several share one assignment. They are mostly transit by then, and
/// ground of their own would gain them little for the time that it takes to find.
const MAX_SORTIES: f64 = 48.0;
/// There are then about this many assignments.
const POOLS: f64 = 16.0;

#[derive(Debug, Clone, Copy)]
struct Quota {
    sorties: usize,
    /// The time in which the robot does not drive, until all finish.
    standing: f64,
}

/// One quota for each robot of a fleet.
#[derive(Debug, Clone)]
pub(crate) struct Quotas(Vec<Quota>);

impl Quotas {
    /// For a fleet that has this `work` to drive in each part of its free space.
    pub(crate) fn new(fleet: &Fleet, isograph: &Isograph, work: &[f64]) -> Self {
        let range = |robot: &Member| {
            robot.robot().range().filter(|&range| range > token_range(robot, isograph))
        };
        let robots: Vec<_> = fleet.members().iter().map(|robot| (robot, range(robot))).collect();
        let finish = |(part, &work): (usize, &f64)| {
            let crew = || robots.iter().filter(move |(robot, _)| robot.part() == part);
            let suffices =
                |time: f64| crew().map(|&robot| reach(robot, time).1).sum::<f64>() >= work;
            let mut early = work / crew().map(|(robot, _)| robot.speed()).sum::<f64>();
            let mut doubled = (0..64).map(|power| early * 2_f64.powi(power));
            let mut late = doubled.find(|&time| suffices(time)).unwrap_or(early);
            for _ in 0..40 {
                let middle = early.midpoint(late);
                *if suffices(middle) { &mut late } else { &mut early } = middle;
            }
            late
        };
        let finishes: Vec<_> = work.iter().enumerate().map(finish).collect();
        let quota = |&robot: &(&Member, Option<f64>)| {
            let (time, (member, range)) = (finishes[robot.0.part()], robot);
            let (sorties, length) = reach(robot, time);
            let standing = range.map_or(0.0, |_| time - member.motion().time(length, 0.0));
            Quota { sorties: sorties as usize, standing: standing.max(0.0) }
        };
        Self(robots.iter().map(quota).collect())
    }

    /// Whether some assignments stand for several sorties.
    pub(crate) fn are_pooled(&self) -> bool {
        self.0.iter().zip(self.counts()).any(|(quota, count)| count < quota.sorties)
    }

    pub(crate) fn assignment_count(&self) -> usize {
        self.counts().sum()
    }

    /// Each robot's job in one assignment for each sortie, in order.
    pub(crate) fn assignments(&self, fleet: &Fleet, jobs: &[Assignment]) -> Vec<Assignment> {
        // What all have in common would only make uneven sorties look even.
        let head_starts =
            || jobs.iter().zip(&self.0).map(|(job, quota)| job.head_start + quota.standing);
        let common = head_starts().fold(f64::INFINITY, f64::min);
        let mut assignments = Vec::new();
        for (((robot, job), head_start), count) in
            fleet.members().iter().zip(jobs).zip(head_starts()).zip(self.counts())
        {
            let dock = robot.start();
            let between = |start, end| Assignment {
                head_start: head_start - common,
                capacity: 1.0 / count as f64,
                start,
                end: if end == End::At(start) { End::Start } else { end },
                ..*job
            };
            let starts = (0..count).map(|sortie| if sortie == 0 { job.start } else { dock });
            let ends = (1..count).map(|_| End::At(dock)).chain([job.end]);
            assignments.extend(starts.zip(ends).map(|(start, end)| between(start, end)));
        }
        assignments
    }

    /// The number of assignments of each robot.
    fn counts(&self) -> impl Iterator<Item = usize> {
        let sorties: f64 = self.0.iter().map(|quota| quota.sorties as f64).sum();
        let pooled = if sorties > MAX_SORTIES { sorties / POOLS } else { 1.0 };
        self.0.iter().map(move |quota| ((quota.sorties as f64 / pooled).round() as usize).max(1))
    }
}

/// The sorties that a robot with this range can make in `time`, and how far it drives in them.
fn reach((robot, range): (&Member, Option<f64>), time: f64) -> (f64, f64) {
    let Some(range) = range.map(|range| USED_SHARE * range) else {
        return (1.0, time * robot.speed());
    };
    let cycle = robot.motion().time(range, 0.0) + robot.robot().recharge().unwrap_or(0.0);
    let whole = (time / cycle).floor();
    (whole + 1.0, whole * range + range.min((time - whole * cycle) * robot.speed()))
}

/// A range that lets a robot do little more than get to its nearest track and back.
///
/// Up to this, the range has no bearing on the shares. So the least range that a refusal names is
/// measured on the very paths that it would give.
fn token_range(robot: &Member, isograph: &Isograph) -> f64 {
    let (tracks, free) = (isograph.isolines(), isograph.isolines().free_space());
    let nearest =
        isograph.nearest_station(robot.exit()).and_then(|station| tracks.position(station));
    let way = nearest
        .and_then(|at| free.shortest_way(robot.exit(), at))
        .map_or(0.0, |way| length(&way.0));
    let there_and_back =
        2.0 * (distance(robot.start(), robot.exit()) + way + TAU * robot.turn_radius());
    1.05 * there_and_back + 6.0 * free.tool().pitch()
}
