//! What a plan asks of its tool, where its lines do not tell.

use serde::Serialize;

/// How a plan departs from a tool that stays on in its turns, and on the ground.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub(crate) struct ToolUse {
    /// Whether it is to be off in turns and over worked ground.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) lifts_in_turns: bool,
    /// Whether it may be on until its whole width has left the ground, as for rows without laps.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) overhangs: bool,
}
