//! Checking a path as it is read back.

use std::ops::RangeInclusive;

use geo_types::LineString;
use mcfs_ground::End;

use super::Path;
use crate::TightTurn;

impl Path {
    fn is_visit(&self, vertex: usize) -> bool {
        (1..self.line.0.len() - 1).contains(&vertex) && self.line[vertex] == self.start()
    }
}

#[derive(serde::Deserialize)]
pub(super) struct Unchecked {
    line: LineString,
    covering: Vec<RangeInclusive<usize>>,
    speed: f64,
    turn_radius: f64,
    tight_turns: Vec<TightTurn>,
    #[serde(default)]
    turn_rate: Option<f64>,
    #[serde(default)]
    end: End,
    #[serde(default)]
    range: Option<f64>,
    #[serde(default)]
    recharge: f64,
    #[serde(default)]
    visits: Vec<usize>,
}

impl TryFrom<Unchecked> for Path {
    type Error = &'static str;

    fn try_from(stored: Unchecked) -> Result<Self, Self::Error> {
        let Unchecked {
            line,
            covering,
            speed,
            turn_radius,
            tight_turns,
            turn_rate,
            end,
            range,
            recharge,
            visits,
        } = stored;
        let bounds: Vec<_> =
            covering.iter().flat_map(|range| [*range.start(), *range.end()]).collect();
        let path = Self {
            line,
            covering,
            speed,
            turn_radius,
            tight_turns,
            turn_rate,
            end,
            range,
            recharge,
            visits,
        };
        let is_rate = |rate: f64| rate > 0.0 && rate.is_finite();
        if path.line.0.len() < 2 || !path.ends_as_asked() || !path.length().is_finite() {
            Err("a path must be a closed line of finite points, or one that leads to its end")
        } else if !bounds.is_sorted_by(|a, b| a < b) || bounds.last() >= Some(&path.line.0.len()) {
            Err("the covering ranges of a path must be in order and within its line")
        } else if !(path.visits.is_sorted_by(|a, b| a < b)
            && path.visits.iter().all(|&vertex| path.is_visit(vertex))
            && range.is_none_or(is_rate)
            && (recharge == 0.0 || is_rate(recharge)))
        {
            Err(
                "sorties need a positive range, a recharge of zero or more, and to meet at the start",
            )
        } else if is_rate(speed)
            && turn_rate.is_none_or(is_rate)
            && (turn_radius == 0.0 || is_rate(turn_radius))
        {
            Ok(path)
        } else {
            Err("a path needs a positive speed and turn rate, and a turning radius of zero or more")
        }
    }
}
