//! How many sorties each robot should make, and how long, so that all finish together.

use mcfs_ground::{Fleet, Member};

/// Sorties are planned for this share of the range, as they never come out exactly even.
const USED_SHARE: f64 = 0.98;

#[derive(Debug, Clone, Copy)]
pub(super) struct Quota {
    pub(super) sorties: usize,
    /// The share of the time until all finish in which the robot drives.
    pub(super) driving: f64,
}

/// The quota of each robot, if those of each part of the free space have that part's `work` to drive.
pub(super) fn quotas(fleet: &Fleet, work: &[f64]) -> Vec<Quota> {
    let finish = |(part, &work): (usize, &f64)| {
        let crew = || fleet.members().iter().filter(move |robot| robot.part() == part);
        let suffices = |time: f64| crew().map(|robot| capacity(robot, time).1).sum::<f64>() >= work;
        let mut early = work / crew().map(Member::speed).sum::<f64>();
        let mut doubled = (0..64).map(|power| early * 2_f64.powi(power));
        let mut late = doubled.find(|&time| suffices(time)).unwrap_or(early);
        for _ in 0..40 {
            let middle = early.midpoint(late);
            *if suffices(middle) { &mut late } else { &mut early } = middle;
        }
        late
    };
    let finishes: Vec<_> = work.iter().enumerate().map(finish).collect();
    let quota = |robot: &Member| {
        let time = finishes[robot.part()];
        let (sorties, length) = capacity(robot, time);
        Quota {
            sorties: sorties as usize,
            driving: if time > 0.0 { length / robot.speed() / time } else { 1.0 },
        }
    };
    fleet.members().iter().map(quota).collect()
}

/// The sorties that `robot` can make in `time`, and how far it drives in them.
fn capacity(robot: &Member, time: f64) -> (f64, f64) {
    let Some(range) = robot.robot().range().map(|range| USED_SHARE * range) else {
        return (1.0, time * robot.speed());
    };
    let cycle = range / robot.speed() + robot.robot().recharge().unwrap_or(0.0);
    let whole = (time / cycle).floor();
    (whole + 1.0, whole * range + range.min((time - whole * cycle) * robot.speed()))
}
