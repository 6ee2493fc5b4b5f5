//! Loop exchange: splitting and merging tours without a limit on how often.

mod anneal;
mod giant_tour;
mod loops;
mod merged;
mod network;
mod range_minimum;
mod runs;
mod search;
mod setting;
mod switches;
mod transit;

use mcfs_cfs::__private::SeamPricing;
use mcfs_cfs::{Selector, Tour};
use mcfs_control::Control;
use mcfs_field::{Fleet, Member, Violation};
use mcfs_geometry::SortByNumber;
use mcfs_ground::__private::{Load, default_control};
use mcfs_isograph::Isograph;

use loops::Loops;
use network::{Network, identity};
use runs::Runs;
use search::Search;
use setting::Setting;

use crate::Error;

/// Evens out the robots' times by passing stretches of track between their tours.
///
/// Wherever two tracks lie side by side, a stitch is a *switch*: making or undoing it merges two
/// loops, or splits one. A move merges the loops of two neighbours and splits the result at the
/// best other switch. No track is lost or driven twice. A robot's time counts its loop and the
/// way there and back, and each stitch is charged for the turning that it adds.
///
/// The method is our own: simulated annealing (Kirkpatrick and others, 1983) of 2-opt moves between
/// tours. It makes some hundreds of moves for each robot, each linear in two robots' switches.
#[derive(Debug, Clone)]
pub struct LoopExchange {
    seed: u64,
    effort: f64,
    pricing: SeamPricing,
}

impl Default for LoopExchange {
    fn default() -> Self {
        Self { seed: 0, effort: 1.0, pricing: SeamPricing::default() }
    }
}

impl LoopExchange {
    /// Sets the seed of the search.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Scales the number of moves, by 1 by default and by 1000 at most.
    #[must_use]
    pub fn with_effort(self, effort: f64) -> Self {
        Self { effort: effort.clamp(0.0, 1000.0), ..self }
    }

    /// Lets `selector` [price](Selector::price) or veto the stitches that part the robots' tours.
    #[must_use]
    pub fn with_selector(self, selector: impl Selector + 'static) -> Self {
        Self { pricing: SeamPricing::new(selector), ..self }
    }

    /// The balanced tours. Each robot of `fleet` has one in `tours`, or `None` if it is idle.
    ///
    /// The result passes the same stations, and its makespan is no longer.
    ///
    /// # Errors
    /// If the tours do not match the fleet, share track, or lie out of their robots' reach.
    pub fn balance(
        &self,
        fleet: &Fleet,
        tours: &[Option<Tour>],
    ) -> Result<Vec<Option<Tour>>, Error> {
        self.balance_with(fleet, tours, &default_control(fleet.free_space()))
    }

    /// As [`balance`](Self::balance), under `control`.
    ///
    /// # Errors
    /// As [`balance`](Self::balance), or if it is cancelled.
    pub fn balance_with(
        &self,
        fleet: &Fleet,
        tours: &[Option<Tour>],
        control: &Control,
    ) -> Result<Vec<Option<Tour>>, Error> {
        self.exchange(fleet, tours, None, control, &|done| control.must_stop(done))
    }

    /// As [`balance`](Self::balance), but it returns the best tours so far once `interrupt`,
    /// which is told the share of the work done, says so.
    ///
    /// # Errors
    /// As [`balance`](Self::balance).
    #[deprecated(note = "use `balance_with`")]
    pub fn balance_until(
        &self,
        fleet: &Fleet,
        tours: &[Option<Tour>],
        interrupt: impl Fn(f64) -> bool + Sync,
    ) -> Result<Vec<Option<Tour>>, Error> {
        self.exchange(fleet, tours, None, &default_control(fleet.free_space()), &interrupt)
    }

    /// Corrects tours that were balanced before, now that their paths' `loads` are known. This is
    /// a short search that moves only what it must.
    ///
    /// # Errors
    /// As [`balance_with`](Self::balance_with).
    #[doc(hidden)]
    pub fn correct_with(
        &self,
        fleet: &Fleet,
        tours: &[Option<Tour>],
        loads: &[Load],
        control: &Control,
    ) -> Result<Vec<Option<Tour>>, Error> {
        self.exchange(fleet, tours, Some(loads), control, &|done| control.must_stop(done))
    }

    fn exchange(
        &self,
        fleet: &Fleet,
        tours: &[Option<Tour>],
        measured: Option<&[Load]>,
        control: &Control,
        interrupt: &(dyn Fn(f64) -> bool + Sync),
    ) -> Result<Vec<Option<Tour>>, Error> {
        let robots = fleet.members();
        if tours.len() != robots.len() {
            return Err(Error::TourMismatch);
        }
        if robots.len() == 1 || tours.iter().all(Option::is_none) {
            return Ok(tours.to_vec());
        }
        let isograph = common_isograph(tours).ok_or(Error::TourMismatch)?;
        let mut made: Vec<_> =
            tours.iter().flatten().flat_map(|tour| tour.stitches()).cloned().collect();
        made.sort_by_key(identity);
        made.dedup_by_key(|stitch| identity(stitch));
        let entries: Vec<_> = tours.iter().flatten().map(Tour::entry).collect();
        let network = Network::new(isograph, fleet, &made, &entries, &self.pricing, control)?;
        let head_start = |robot: &Member| robot.assignment().head_start * robot.rate();
        let mut setting = Setting {
            network: &network,
            speeds: robots.iter().map(Member::rate).collect(),
            surcharges: robots.iter().map(head_start).collect(),
            pitch: fleet.free_space().tool().pitch(),
        };
        let mut loops = Loops::new(&network, made.len()).ok_or(Error::TourMismatch)?;
        for (robot, tour) in tours.iter().enumerate() {
            let Some(tour) = tour else {
                loops.assign(robot, Runs::default(), setting.surcharges[robot]);
                continue;
            };
            let first = network.port_before(isograph.isolines(), tour.entry());
            if loops.owner(first).is_some() {
                return Err(Error::TourMismatch);
            }
            let runs = loops.follow(&network, first);
            let (_, transit) = nearest_run(&network, robot, &runs).ok_or(Error::NoWay(robot))?;
            let cost = loops.length(&network, &runs) + transit * setting.pitch;
            let driven = measured
                .and_then(|loads| loads.get(robot))
                .map(|load| load.finish * setting.speeds[robot]);
            if let Some(driven) = driven.filter(|length| length.is_finite() && *length > 0.0) {
                setting.surcharges[robot] = driven - cost;
            }
            loops.assign(robot, runs, cost + setting.surcharges[robot]);
        }
        let run = |search: &Search<'_>, loops: &Loops| {
            if measured.is_some() { search.correct(loops) } else { search.balance(loops) }
        };
        let loops = self.in_each_part(&setting, fleet, loops, run, interrupt);
        control.check()?;
        (0..robots.len()).map(|robot| tour_of(isograph, &network, &loops, robot)).collect()
    }

    /// Runs a search among the robots of each part of the free space.
    fn in_each_part(
        &self,
        setting: &Setting<'_>,
        fleet: &Fleet,
        mut loops: Loops,
        run: impl Fn(&Search<'_>, &Loops) -> Loops,
        interrupt: &(dyn Fn(f64) -> bool + Sync),
    ) -> Loops {
        let parts: Vec<_> = fleet.members().iter().map(Member::part).collect();
        let mut robots: Vec<_> = (0..parts.len()).collect();
        robots.sort_by_number(|&robot| parts[robot] as f64);
        let mut finished = 0;
        for group in robots.chunk_by(|&a, &b| parts[a] == parts[b]) {
            let interrupt = |done: f64| {
                interrupt((finished as f64 + done * group.len() as f64) / robots.len() as f64)
            };
            if group.len() > 1 && group.iter().any(|&robot| !loops.of_robot[robot].runs.is_empty())
            {
                let (seed, effort) = (self.seed, self.effort);
                loops = run(
                    &Search { setting, robots: group, seed, effort, interrupt: &interrupt },
                    &loops,
                );
            }
            finished += group.len();
        }
        loops
    }
}

fn common_isograph(tours: &[Option<Tour>]) -> Option<&Isograph> {
    let isograph = tours.iter().flatten().next()?.isograph();
    tours.iter().flatten().all(|tour| tour.isograph().shares_isolines(isograph)).then_some(isograph)
}

/// The run that `robot` best enters, and the transit in pitches.
fn nearest_run(network: &Network, robot: usize, runs: &Runs) -> Option<(u32, f64)> {
    let transits = runs.iter().map(|run| (run, f64::from(network.transit[robot][run as usize])));
    transits.filter(|(_, transit)| transit.is_finite()).min_by(|a, b| a.1.total_cmp(&b.1))
}

fn tour_of(
    isograph: &Isograph,
    network: &Network,
    loops: &Loops,
    robot: usize,
) -> Result<Option<Tour>, Error> {
    let runs = &loops.of_robot[robot].runs;
    if runs.is_empty() {
        return Ok(None);
    }
    let entry =
        nearest_run(network, robot, runs).and_then(|(run, _)| network.ports[run as usize].entry);
    let mut thrown: Vec<_> = runs.iter().filter_map(|run| loops.thrown_at(run)).collect();
    thrown.sort_unstable();
    thrown.dedup();
    let stitches: Vec<_> =
        thrown.into_iter().map(|switch| network.switches[switch as usize].stitch.clone()).collect();
    Ok(Some(Tour::new(isograph, entry.ok_or(Error::NoWay(robot))?, &stitches)?))
}

/// Checks that `tours` together pass every station of `isograph` exactly once.
///
/// # Errors
/// The first [`Violation`] found.
pub fn check_partition(isograph: &Isograph, tours: &[Option<Tour>]) -> Result<(), Violation> {
    let mut passed: Vec<_> = tours.iter().flatten().flat_map(Tour::stations).collect();
    passed.sort_unstable();
    let mut passed = passed.into_iter().peekable();
    for (station, at) in isograph.isolines().stations() {
        if passed.next_if_eq(&station).is_none() {
            return Err(Violation::new("no tour passes a station", at));
        }
        if passed.peek() == Some(&station) {
            return Err(Violation::new("a station is passed twice", at));
        }
    }
    Ok(())
}
