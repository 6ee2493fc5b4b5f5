//! The serialised form of a path, which is checked as it is read back.

use std::ops::RangeInclusive;

use geo_types::LineString;
use mcfs_ground::{End, Motion};

use super::Path;
use crate::TightTurn;

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "Path")]
pub(super) struct Stored {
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
    #[serde(default)]
    overhangs: bool,
}

impl From<Path> for Stored {
    fn from(
        Path { line, covering, motion, tight_turns, end, range, recharge, visits, overhangs }: Path,
    ) -> Self {
        let (speed, turn_radius, turn_rate) =
            (motion.speed(), motion.turn_radius(), motion.turn_rate());
        Self {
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
            overhangs,
        }
    }
}

impl TryFrom<Stored> for Path {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Self, Self::Error> {
        let Stored { line, covering, tight_turns, end, range, recharge, visits, overhangs, .. } =
            stored;
        let motion = Motion::new(stored.speed)
            .and_then(|motion| {
                motion.with_turn_radius(stored.turn_radius)?.with_turn_rate(stored.turn_rate)
            })
            .or(Err(
                "a path needs a positive speed and turn rate, and a turning radius of zero or more",
            ))?;
        let path =
            Self { line, covering, motion, tight_turns, end, range, recharge, visits, overhangs };
        path.check_form().map(|()| path)
    }
}
