//! What a plan says about when a robot drives its line.

use std::ops::RangeInclusive;

use mcfs::schedule::Hold;

/// The sorties and the timetable of one line, as far as they are stated.
#[derive(Debug, Clone, Default)]
pub(crate) struct Itinerary {
    pub(crate) sorties: Option<Vec<RangeInclusive<usize>>>,
    /// When the robot reaches and leaves each vertex.
    pub(crate) times: Option<Vec<[f64; 2]>>,
    pub(crate) holds: Option<Vec<Hold>>,
}

impl Itinerary {
    /// Fails unless it fits a line of this many vertices.
    pub(crate) fn check(&self, vertices: usize) -> Result<(), &'static str> {
        let follow_on = |sorties: &Vec<RangeInclusive<usize>>| {
            let next = |from, sortie: &RangeInclusive<usize>| {
                (*sortie.start() == from && from < *sortie.end()).then_some(*sortie.end())
            };
            !sorties.is_empty() && sorties.iter().try_fold(0, next) == vertices.checked_sub(1)
        };
        if !self.sorties.as_ref().is_none_or(follow_on) {
            Err("sorties must follow one another from the first vertex to the last")
        } else if self.times.as_ref().is_some_and(|times| times.len() != vertices) {
            Err("a timetable needs one pair of times for each vertex")
        } else if self.times.is_none() && self.holds.is_some() {
            Err("holds need a timetable")
        } else {
            Ok(())
        }
    }
}
