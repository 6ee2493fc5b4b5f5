//! What a robot does, from one time to the next.

use serde::Serialize;

use crate::kinds::ToolState;
use crate::report::{Route, Timing};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Activity {
    Working,
    Transit,
    Waiting,
    Recharging,
}

/// Each activity in turn, after the time at which it ends. A turn belongs to what follows it.
pub(super) fn activities(route: &Route<'_>, timing: &Timing) -> Vec<(f64, Activity)> {
    let mut all: Vec<(f64, Activity)> = Vec::new();
    let mut add = |until: f64, activity| match all.last_mut() {
        Some(last) if last.1 == activity => last.0 = until,
        last => {
            if until > last.map_or(0.0, |last| last.0) {
                all.push((until, activity));
            }
        }
    };
    let mut visits = route.visits().peekable();
    for (vertex, (times, state)) in timing.times.windows(2).zip(route.tool_states()).enumerate() {
        let [arrival, departure] = times[0];
        let mut ready = arrival;
        if visits.next_if_eq(&vertex).is_some() {
            ready = departure.min(arrival + route.recharge);
            add(ready, Activity::Recharging);
        }
        if timing.waits[vertex] > 0.0 {
            add(ready + timing.waits[vertex], Activity::Waiting);
        }
        add(
            times[1][0],
            if state == ToolState::On { Activity::Working } else { Activity::Transit },
        );
    }
    all
}
