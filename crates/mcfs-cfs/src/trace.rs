//! Following the isolines through a set of stitches.

use mcfs_field::{Isolines, Station};
use mcfs_isograph::Stitch;

use crate::Error;

/// Consecutive segments of one isoline. There may be none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct TrackRun {
    pub(crate) first: Station,
    pub(crate) steps: usize,
}

impl TrackRun {
    /// How many segments lie between its first station and `station`, on the same isoline.
    pub(crate) fn offset(self, isolines: &Isolines, station: Station) -> usize {
        let count = isolines.as_slice()[self.first.isoline()].stations().len();
        (station.index() + count - self.first.index()) % count
    }

    /// Its stations, with both ends.
    pub(crate) fn stations(self, isolines: &Isolines) -> impl Iterator<Item = Station> {
        std::iter::successors(Some(self.first), |&station| Some(isolines.after(station)))
            .take(self.steps + 1)
    }

    pub(crate) fn length(self, isolines: &Isolines) -> f64 {
        self.steps as f64 * isolines.as_slice()[self.first.isoline()].spacing()
    }
}

/// A run, and the stitch that follows it with the end by which that is entered.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub(crate) run: TrackRun,
    /// `None` when the loop is back at its entry.
    pub(crate) exit: Option<(usize, usize)>,
}

/// What happens at a station, in the order in which it happens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Entry,
    Bridge { to: Station },
    Cut,
}

/// The closed loop that passes `entry`. It need not meet every stitch.
pub(crate) fn trace(
    isolines: &Isolines,
    entry: Station,
    stitches: &[Stitch],
) -> Result<Vec<Step>, Error> {
    let mut ports = vec![(entry, Event::Entry, None)];
    for (index, stitch) in stitches.iter().enumerate() {
        let ends = stitch.ends();
        let event = |side: usize| {
            if stitch.cuts_segments() { Event::Cut } else { Event::Bridge { to: ends[1 - side] } }
        };
        ports.extend([0, 1].map(|side| (ends[side], event(side), Some((index, side)))));
    }
    ports.sort_unstable();
    if let Some(port) = ports.iter().find(|port| isolines.position(port.0).is_none()) {
        return Err(Error::NoSuchStation(port.0));
    }
    if let Some(pair) =
        ports.windows(2).find(|pair| pair[0].1 == Event::Cut && pair[0].0 == pair[1].0)
    {
        return Err(Error::CutTwice(pair[0].0));
    }
    let (mut current, mut port_of) = (0, vec![[0; 2]; stitches.len()]);
    for (port, &(_, _, end)) in ports.iter().enumerate() {
        *end.map_or(&mut current, |(stitch, side)| &mut port_of[stitch][side]) = port;
    }
    let mut steps = Vec::new();
    loop {
        let (station, event, _) = ports[current];
        let isoline = station.isoline();
        let (next, lap) = match ports.get(current + 1) {
            Some(port) if port.0.isoline() == isoline => (current + 1, 0),
            _ => (
                ports.partition_point(|port| port.0.isoline() < isoline),
                isolines.as_slice()[isoline].stations().len(),
            ),
        };
        let (first, cut) =
            if event == Event::Cut { (isolines.after(station), 1) } else { (station, 0) };
        let (end, _, exit) = ports[next];
        steps.push(Step {
            run: TrackRun { first, steps: end.index() + lap - station.index() - cut },
            exit,
        });
        let Some((stitch, side)) = exit else { return Ok(steps) };
        current = port_of[stitch][1 - side];
    }
}
