//! What a robot does, from one time to the next.

use serde::Serialize;

use crate::kinds::ToolState;
use crate::report::Route;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Activity {
    Working,
    Transit,
}

/// Each activity in turn, after the time at which it ends.
pub(super) fn activities(route: &Route<'_>, times: &[[f64; 2]]) -> Vec<(f64, Activity)> {
    let activity =
        |state| if state == ToolState::On { Activity::Working } else { Activity::Transit };
    let stretches = route.stretches().into_iter();
    stretches.map(|(vertices, state)| (times[*vertices.end()][0], activity(state))).collect()
}
