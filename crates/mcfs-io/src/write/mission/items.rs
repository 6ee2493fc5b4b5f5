//! The rows of a mission.

use std::io::{self, Write};

use mcfs::ground::__private::Number;

use super::waypoints::Waypoint;
use crate::kinds::{ToolState, ToolSwitch};

const NAV_WAYPOINT: u8 = 16;
const DO_CHANGE_SPEED: u8 = 178;
const DO_SET_RELAY: u8 = 181;
const DO_SET_SERVO: u8 = 183;
const DO_SET_ACTUATOR: u8 = 187;
const DO_SET_CAM_TRIGG_DIST: u8 = 206;
const FRAME_ABOVE_SEA: u8 = 0;
const FRAME_NONE: u8 = 2;
const FRAME_ABOVE_HOME: u8 = 3;

/// One row of a mission: its frame, its command and that command's seven parameters.
pub(super) struct Item(u8, u8, [f64; 7]);

/// What holds for the whole of a mission.
#[derive(Clone, Copy)]
pub(super) struct Orders {
    pub(super) altitude: f64,
    pub(super) switch: Option<ToolSwitch>,
    /// In metres per second, where a timetable depends on it.
    pub(super) speed: Option<f64>,
    /// At each waypoint. It is NaN for PX4, whose multicopters would face north throughout at 0.
    pub(super) yaw: f64,
}

impl Orders {
    /// The furthest waypoint at which a part of at most `most` items can end.
    pub(super) fn last_that_fits(self, waypoints: &[Waypoint], most: usize) -> usize {
        let command_if = |is_needed: bool| usize::from(self.switch.is_some() && is_needed);
        // The home position, the first waypoint and its commands.
        let mut count = 2 + command_if(true) + usize::from(self.speed.is_some());
        let fits = |pair: &&[Waypoint]| {
            let if_last = count + 1 + command_if(pair[0].tool == ToolState::On);
            count += 1 + command_if(pair[0].tool != pair[1].tool);
            if_last <= most
        };
        waypoints.windows(2).take_while(fits).count()
    }

    /// A mission that sets the tool's state at its first waypoint, and leaves it off at its last.
    /// A wait at the last is left to the mission that follows.
    pub(super) fn items(self, waypoints: &[Waypoint]) -> Vec<Item> {
        let go = |frame, Waypoint { at, wait, .. }, up| {
            Item(
                frame,
                NAV_WAYPOINT,
                [(wait * 1e3).round() / 1e3, 0.0, 0.0, self.yaw, at.y, at.x, up],
            )
        };
        let mut items = vec![go(FRAME_ABOVE_SEA, Waypoint { wait: 0.0, ..waypoints[0] }, 0.0)];
        let mut before = None;
        for (index, &(mut waypoint)) in waypoints.iter().enumerate() {
            if index + 1 == waypoints.len() {
                (waypoint.tool, waypoint.wait) = (ToolState::Off, 0.0);
            }
            items.push(go(FRAME_ABOVE_HOME, waypoint, self.altitude));
            if let Some(speed) = self.speed.filter(|_| index == 0) {
                // Over the ground, with the throttle left alone.
                items.push(Item(
                    FRAME_NONE,
                    DO_CHANGE_SPEED,
                    [1.0, speed, -1.0, 0.0, 0.0, 0.0, 0.0],
                ));
            }
            if before.replace(waypoint.tool) != Some(waypoint.tool) {
                items.extend(self.switch.map(|switch| command(switch, waypoint.tool)));
            }
        }
        items
    }
}

fn command(switch: ToolSwitch, state: ToolState) -> Item {
    let is_on = state == ToolState::On;
    let (command, [first, second, third]) = match switch {
        ToolSwitch::Relay(number) => (DO_SET_RELAY, [number.into(), is_on.into(), 0.0]),
        ToolSwitch::Servo { channel, on, off } => {
            (DO_SET_SERVO, [channel.into(), if is_on { on } else { off }.into(), 0.0])
        }
        // The third parameter takes the first picture at once.
        ToolSwitch::Camera(distance) if is_on => (DO_SET_CAM_TRIGG_DIST, [distance, 0.0, 1.0]),
        ToolSwitch::Camera(_) => (DO_SET_CAM_TRIGG_DIST, [0.0; 3]),
        ToolSwitch::Actuator { number, on, off } => {
            // NaN leaves an actuator as it is. The last parameter picks the first set of six.
            let value = if is_on { on } else { off };
            let [a, b, c, d, e, f] =
                [1, 2, 3, 4, 5, 6].map(|it| if it == number { value } else { f64::NAN });
            return Item(FRAME_NONE, DO_SET_ACTUATOR, [a, b, c, d, e, f, 0.0]);
        }
    };
    Item(FRAME_NONE, command, [first, second, third, 0.0, 0.0, 0.0, 0.0])
}

pub(super) fn write(items: &[Item], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "QGC WPL 110")?;
    for (index, Item(frame, command, parameters)) in items.iter().enumerate() {
        write!(out, "{index}\t{}\t{frame}\t{command}\t", u8::from(index == 0))?;
        parameters.iter().try_for_each(|&parameter| write!(out, "{}\t", Number(parameter)))?;
        writeln!(out, "1")?;
    }
    Ok(())
}
