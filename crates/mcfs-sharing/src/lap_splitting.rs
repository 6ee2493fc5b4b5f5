//! Sharing the edge laps, which loop exchange cannot cut: route first, cluster second (Beasley, 1983).
//!
//! The laps are strung into one giant tour, nearest first. Each robot in turn takes as much of it as
//! fits a time cap. The cap is the lowest that costs the fleet next to nothing, so that many robots
//! have a share of the laps unless their transit is dear.

use geo_types::{Coord, LineString};
use mcfs_control::{Cancelled, Control};
use mcfs_field::{Fleet, Isolines, Member};
use mcfs_geometry::{distance, length};
use mcfs_ground::Destinations;

use crate::edge_laps::EdgeLaps;

/// The laps are cut at about this many places, or at every station if there are fewer.
const CUTS: usize = 2000;
/// Bounds the search for the distances from a dock, beyond which they are estimates.
const EFFORT: usize = 200_000;
/// Laps have corners, so they go only to robots that turn within a pitch, or within this many times
/// the tightest radius of their part.
const WIDER_RADIUS: f64 = 1.5;
/// Each cap that is tried is this many times the last.
const CAP_STEP: f64 = 1.02;
/// A lower cap is taken if the fleet finishes within this many times its earliest.
const ACCEPTED_DELAY: f64 = 1.01;

/// A stretch of one lap between two places to cut.
struct LapStep {
    lap: usize,
    line: Vec<Coord>,
    /// The distances along the giant tour at which it begins and ends.
    along: [f64; 2],
}

/// A robot, and how far it drives before and after it works each step alone.
struct LapRobot<'a> {
    robot: &'a Member,
    place: usize,
    out: Vec<f64>,
    home: Vec<f64>,
}

/// The steps that one robot takes, and its time with the transit.
struct LapShare {
    candidate: usize,
    steps: std::ops::Range<usize>,
    time: f64,
}

/// For each robot of `fleet`, the stretches of `laps` that it is to drive along `lines`, in order.
///
/// `inner_work` is the length of the other tracks in each part of the free space.
pub(crate) fn split(
    fleet: &Fleet,
    laps: &Isolines,
    lines: &EdgeLaps,
    inner_work: &[f64],
    control: &Control,
) -> Result<Vec<Vec<LineString>>, Cancelled> {
    let mut stretches = vec![Vec::new(); fleet.members().len()];
    for (part, &inner_work) in inner_work.iter().enumerate() {
        let mut robots: Vec<_> =
            fleet.members().iter().enumerate().filter(|(_, robot)| robot.part() == part).collect();
        let tightest =
            robots.iter().map(|(_, robot)| robot.turn_radius()).fold(f64::INFINITY, f64::min);
        let widest = (WIDER_RADIUS * tightest).max(fleet.free_space().tool().pitch());
        robots.retain(|(_, robot)| robot.turn_radius() <= widest);
        let Some(&(_, first)) = robots.first() else { continue };
        let mut tour = giant_tour(fleet, laps, first, control)?;
        // Long detours, and what joins the pieces of a lap that is partly done, cross the ground within.
        tour.retain(|step| step.line.iter().all(|&at| lines.are_near(at)));
        let ends = [0, 1].map(|side| {
            let end = |step: &LapStep| step.line[side * (step.line.len() - 1)];
            Destinations::new(fleet.free_space(), &tour.iter().map(end).collect::<Vec<_>>())
        });
        let candidate = |(place, robot)| {
            control.check().map(|()| LapRobot::new(place, robot, &ends, tour.len()))
        };
        let candidates: Vec<_> = robots.into_iter().map(candidate).collect::<Result<_, _>>()?;
        for LapShare { candidate, steps, .. } in best_shares(&tour, &candidates, inner_work) {
            let joined =
                |lap: &[LapStep]| lap.iter().flat_map(|step| &step.line).copied().collect();
            stretches[candidates[candidate].place] = tour[steps]
                .chunk_by(|a, b| a.lap == b.lap && a.along[1] == b.along[0])
                .map(joined)
                .collect();
        }
    }
    Ok(stretches)
}

/// The laps that `robot` can get to, each driven once round from where it lies nearest to the last.
fn giant_tour(
    fleet: &Fleet,
    laps: &Isolines,
    robot: &Member,
    control: &Control,
) -> Result<Vec<LapStep>, Cancelled> {
    let stride = laps.stations().count().div_ceil(CUTS).max(1);
    let (cuts, places): (Vec<_>, Vec<_>) =
        laps.stations().filter(|(station, _)| station.index() % stride == 0).unzip();
    let destinations = Destinations::new(fleet.free_space(), &places);
    let (mut is_driven, mut tour) = (vec![false; laps.len()], Vec::new());
    let (mut at, mut driven) = (robot.exit(), 0.0);
    while let Some((cut, link)) = destinations.nearest(at, |cut| !is_driven[cuts[cut].isoline()]) {
        control.check()?;
        let (lap, first) = (cuts[cut].isoline(), cuts[cut].index());
        let (isoline, count) = (&laps.as_slice()[lap], laps.as_slice()[lap].stations().len());
        (is_driven[lap], at, driven) = (true, places[cut], driven + link);
        for offset in (0..count).step_by(stride) {
            let line: Vec<_> =
                isoline.stretch(first + offset, stride.min(count - offset)).collect();
            let along = [driven, driven + length(&line)];
            driven = along[1];
            tour.push(LapStep { lap, line, along });
        }
    }
    Ok(tour)
}

impl<'a> LapRobot<'a> {
    /// `ends` hold the beginnings and the ends of all `count` steps.
    fn new(place: usize, robot: &'a Member, ends: &[Destinations; 2], count: usize) -> Self {
        let from = |side: usize, dock: Coord, exit: Coord| {
            ends[side]
                .estimates_from(exit, EFFORT)
                .into_iter()
                .map(|way| way + distance(dock, exit))
                .collect()
        };
        let home = robot
            .end()
            .zip(robot.approach())
            .map_or(vec![0.0; count], |(end, approach)| from(1, end, approach));
        Self { robot, place, out: from(0, robot.start(), robot.exit()), home }
    }

    fn time(&self, tour: &[LapStep], first: usize, last: usize) -> f64 {
        let length = self.out[first] + tour[last].along[1] - tour[first].along[0] + self.home[last];
        self.robot.motion().time(length, 0.0)
    }
}

fn best_shares(tour: &[LapStep], candidates: &[LapRobot<'_>], inner_work: f64) -> Vec<LapShare> {
    let Some(last) = tour.len().checked_sub(1) else { return Vec::new() };
    let speed: f64 = candidates.iter().map(|candidate| candidate.robot.speed()).sum();
    let finish = |shares: &[LapShare]| {
        let work: f64 =
            shares.iter().map(|share| share.time * candidates[share.candidate].robot.speed()).sum();
        shares.iter().map(|share| share.time).fold((inner_work + work) / speed, f64::max)
    };
    let alone =
        LapShare { candidate: 0, steps: 0..tour.len(), time: candidates[0].time(tour, 0, last) };
    let lowest = (tour[last].along[1] - tour[0].along[0]) / speed;
    let caps =
        (0..1000).map(|power| lowest * CAP_STEP.powi(power)).take_while(|&cap| cap < alone.time);
    let mut options: Vec<_> = caps.filter_map(|cap| shares_within(tour, candidates, cap)).collect();
    options.push(vec![alone]);
    let earliest = options.iter().map(|shares| finish(shares)).fold(f64::INFINITY, f64::min);
    let chosen = options.iter().position(|shares| finish(shares) <= ACCEPTED_DELAY * earliest);
    options.swap_remove(chosen.unwrap_or(options.len() - 1))
}

/// Gives the next steps to the robot that spends the largest share of `cap` on them, until none is
/// left. `None` if the robots run out first.
fn shares_within(tour: &[LapStep], candidates: &[LapRobot<'_>], cap: f64) -> Option<Vec<LapShare>> {
    let (mut idle, mut shares): (Vec<_>, Vec<LapShare>) =
        ((0..candidates.len()).collect(), Vec::new());
    let steps: Vec<_> = (0..tour.len()).collect();
    let mut first = 0;
    while first < tour.len() {
        // Driving on never brings home nearer by more than it adds, so the time only rises.
        let share = |(slot, &candidate): (usize, &usize)| {
            let time = |last: usize| candidates[candidate].time(tour, first, last);
            let last =
                first + steps[first..].partition_point(|&last| time(last) <= cap).checked_sub(1)?;
            let working = candidates[candidate]
                .robot
                .motion()
                .time(tour[last].along[1] - tour[first].along[0], 0.0);
            Some((
                working / time(last),
                slot,
                LapShare { candidate, steps: first..last + 1, time: time(last) },
            ))
        };
        let (_, slot, best) =
            idle.iter().enumerate().filter_map(share).max_by(|a, b| a.0.total_cmp(&b.0))?;
        idle.swap_remove(slot);
        first = best.steps.end;
        shares.push(best);
    }
    Some(shares)
}
