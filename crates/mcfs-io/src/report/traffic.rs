//! Whether the robots stay apart, and within their ranges.

use mcfs::schedule::{Error, Meeting, Run, Timetable};

use super::findings::Report;
use super::route::Route;
use crate::kinds::{Warnings, rounded};

/// A sortie of a rounded path may seem this much longer than it is.
const ROUNDING: f64 = 1.0 + 1e-5;
/// At this speed any timetable can be kept.
const FASTEST: f64 = 1e9;

/// How the robots keep a separation.
#[derive(Debug, Clone)]
pub(crate) struct Traffic {
    pub(crate) separation: f64,
    /// In the order of their times.
    pub(crate) meetings: Vec<Meeting>,
    /// The rule that the plan's holds break, if they claim to keep the robots apart and do not.
    unguarded: Option<String>,
}

impl Traffic {
    /// That of a plan which its planner has checked.
    pub(super) fn planned(timetable: &Timetable) -> Self {
        Self { separation: timetable.separation(), meetings: Vec::new(), unguarded: None }
    }

    pub(super) fn measure(routes: &[Route<'_>], separation: f64) -> Result<Self, Error> {
        // The pace is judged apart from this, with room for the rounding of a file.
        let run = |route: &Route<'_>| Run::new(route.points.to_vec().into(), FASTEST);
        let runs: Vec<Run> = routes.iter().map(run).collect::<Result<_, _>>()?;
        let timetable = timetable(routes, separation)?;
        let meetings = timetable.meetings(&runs);
        let has_holds = routes.iter().any(|route| route.holds.is_some());
        let verdict = (has_holds && meetings.is_empty()).then(|| timetable.check(&runs));
        let unguarded = verdict.and_then(Result::err).map(|violation| violation.rule().into());
        Ok(Self { separation, meetings, unguarded })
    }
}

/// The routes' times and holds, if they are well formed.
pub(super) fn timetable(routes: &[Route<'_>], separation: f64) -> Result<Timetable, Error> {
    let times = |route: &Route<'_>| {
        let mut times = route.timing()?.times;
        // A run has at least two vertices.
        times.resize(times.len().max(2), [times[0][1]; 2]);
        Ok(times)
    };
    let times = routes.iter().map(times).collect::<Result<_, Error>>()?;
    Timetable::new(
        separation,
        times,
        routes.iter().map(|route| route.holds.as_deref().unwrap_or_default().to_vec()).collect(),
    )
}

impl Report<'_> {
    /// Where another's paths break the separation, their ranges or their own timetable.
    pub(super) fn breaches(&self) -> Result<Warnings, Error> {
        let (frame, unit, mut found) = (self.frame(), self.frame().unit(), Warnings::default());
        if let Some(Traffic { separation, meetings, unguarded }) = &self.traffic {
            if let Some(Meeting { robots: [one, other], time, place, distance, .. }) =
                meetings.first()
            {
                let text = format!(
                    "robots come within {separation} {unit} {} time(s); first {} and {}, {} {unit} \
                     apart at {} after {} s",
                    meetings.len(),
                    one + 1,
                    other + 1,
                    rounded(*distance),
                    frame.describe(*place),
                    rounded(*time)
                );
                found.add("meetings", &text);
            }
            unguarded.iter().for_each(|rule| found.add("holds", rule));
        }
        for route in &self.routes {
            let longest = route.sortie_lengths().into_iter().fold(0.0, f64::max);
            if let Some(range) = route.range.filter(|range| longest > range * ROUNDING) {
                let text =
                    format!("a sortie of {} {unit} exceeds its range of {range}", rounded(longest));
                found.add(route.label(), &text);
            }
            if let Some(vertex) = route.first_rush()? {
                let text = format!("it cannot keep to its timetable at vertex {vertex}");
                found.add(route.label(), &text);
            }
        }
        Ok(found)
    }
}
