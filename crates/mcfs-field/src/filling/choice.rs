//! Which stops to visit: a prize-collecting problem on a forest.
//!
//! At a given price, in area per length of track, the best subtrees follow from one pass up the
//! forest and one down. The price is lowered until enough is gained, which takes the best gain
//! per metre first and still lets a long ridge pay for the way to it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::ridges::Ridges;

/// The chosen stops, as subtrees that each join the tracks at one stop.
#[derive(Debug)]
pub(super) struct ChosenStops {
    pub(super) neighbours: Vec<Vec<usize>>,
    /// The stop of each subtree at which it is entered.
    pub(super) entries: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum StopState {
    Skipped,
    /// Visited, and reached from the parent.
    Fed,
    /// Visited, and reached from the tracks at this stop or below.
    Feeding,
}

/// The best value of a subtree in each state of its top.
#[derive(Debug, Clone, Copy, Default)]
struct Values {
    skipped: f64,
    fed: f64,
    feeding: f64,
    /// The child through which a feeding stop is reached; `None` if it is an entry itself.
    feeder: Option<usize>,
}

impl Values {
    fn alone(&self) -> f64 {
        self.skipped.max(self.feeding)
    }
}

struct StopForest<'a> {
    ridges: &'a Ridges,
    entry_costs: &'a [f64],
    /// Each stop with its parent and the length of track to it, parents first.
    order: Vec<(usize, Option<(usize, f64)>)>,
}

/// The cheapest stops that gain `wanted`, or all that gain at least `min_price` per length.
pub(super) fn choose(
    ridges: &Ridges,
    entry_costs: &[f64],
    wanted: f64,
    min_price: f64,
    max_price: f64,
) -> ChosenStops {
    let forest = StopForest::new(ridges, entry_costs);
    let (mut enough, mut too_few) = (min_price, max_price);
    for _ in 0..14 {
        let price = (enough * too_few).sqrt();
        *if forest.gain(&forest.states(price)) >= wanted { &mut enough } else { &mut too_few } =
            price;
    }
    let states = forest.states(enough);
    let mut choice =
        ChosenStops { neighbours: vec![Vec::new(); states.len()], entries: Vec::new() };
    for &(stop, parent) in &forest.order {
        let (state, feeder) = states[stop];
        if let Some((parent, _)) =
            parent.filter(|&(parent, _)| state == StopState::Fed || states[parent].1 == Some(stop))
        {
            choice.neighbours[stop].push(parent);
            choice.neighbours[parent].push(stop);
        }
        choice.entries.extend((state == StopState::Feeding && feeder.is_none()).then_some(stop));
    }
    choice.trim(ridges, forest.gain(&states) - wanted);
    choice
}

impl<'a> StopForest<'a> {
    fn new(ridges: &'a Ridges, entry_costs: &'a [f64]) -> Self {
        let mut seen = vec![false; ridges.stops.len()];
        let mut order = Vec::new();
        for root in 0..seen.len() {
            let mut pending = vec![(root, None)];
            while let Some((stop, parent)) = pending.pop() {
                if !std::mem::replace(&mut seen[stop], true) {
                    order.push((stop, parent));
                    // A link is driven out and back.
                    pending.extend(
                        ridges.links[stop]
                            .iter()
                            .map(|&(next, length)| (next, Some((stop, 2.0 * length)))),
                    );
                }
            }
        }
        Self { ridges, entry_costs, order }
    }

    fn gain(&self, states: &[(StopState, Option<usize>)]) -> f64 {
        let visited = self
            .ridges
            .stops
            .iter()
            .zip(states)
            .filter(|(_, (state, _))| *state != StopState::Skipped);
        visited.map(|(stop, _)| stop.gain).sum()
    }

    /// The best state of each stop at `price`, and the child that feeds it.
    fn states(&self, price: f64) -> Vec<(StopState, Option<usize>)> {
        // Until a stop is finished, `feeding` holds only what it adds to `fed`.
        let mut values: Vec<Values> = (self.ridges.stops.iter().zip(self.entry_costs))
            .map(|(stop, cost)| Values {
                fed: stop.gain,
                feeding: -price * cost,
                ..Values::default()
            })
            .collect();
        for &(stop, parent) in self.order.iter().rev() {
            values[stop].feeding += values[stop].fed;
            let Some((parent, length)) = parent else { continue };
            let (own, above) = (values[stop], &mut values[parent]);
            let share = own.alone().max(own.fed - price * length);
            above.skipped += own.alone();
            above.fed += share;
            if own.feeding - price * length - share > above.feeding {
                (above.feeding, above.feeder) = (own.feeding - price * length - share, Some(stop));
            }
        }
        let mut states = vec![(StopState::Skipped, None); values.len()];
        for &(stop, parent) in &self.order {
            let own = values[stop];
            let visited_parent =
                parent.filter(|&(parent, _)| states[parent].0 != StopState::Skipped);
            states[stop] = match visited_parent {
                Some((parent, _)) if states[parent].1 == Some(stop) => {
                    (StopState::Feeding, own.feeder)
                }
                Some((_, length)) if own.fed - price * length > own.alone() => {
                    (StopState::Fed, None)
                }
                _ if own.feeding > own.skipped => (StopState::Feeding, own.feeder),
                _ => (StopState::Skipped, None),
            };
        }
        states
    }
}

impl ChosenStops {
    /// Gives up the poorest ends, as an even ridge is otherwise taken whole or not at all.
    fn trim(&mut self, ridges: &Ridges, mut surplus: f64) {
        let mut is_entry = vec![false; self.neighbours.len()];
        self.entries.iter().for_each(|&entry| is_entry[entry] = true);
        let is_end = |links: &[usize], is_entry: bool| links.len() + usize::from(is_entry) == 1;
        let by_gain = |stop: usize| Reverse((OrderedFloat(ridges.stops[stop].gain), stop));
        let ends =
            (0..is_entry.len()).filter(|&stop| is_end(&self.neighbours[stop], is_entry[stop]));
        let mut ends: BinaryHeap<_> = ends.map(by_gain).collect();
        while let Some(Reverse((_, stop))) = ends.pop() {
            surplus -= ridges.stops[stop].gain;
            if surplus < 0.0 {
                break;
            }
            is_entry[stop] = false;
            if let Some(next) = self.neighbours[stop].pop() {
                self.neighbours[next].retain(|&other| other != stop);
                ends.extend(is_end(&self.neighbours[next], is_entry[next]).then(|| by_gain(next)));
            }
        }
        self.entries.retain(|&entry| is_entry[entry]);
    }
}
