//! One robot's path as a QGC WPL 110 mission, whole or in parts.

use std::io::{self, Write};

use geo_types::Coord;
use mcfs::field::simplify_safely;

use super::piece::{Piece, ordinal, refusal};
use crate::kinds::{ToolState, ToolSwitch, Warnings};
use crate::report::{Report, Route};

/// Some autopilots hold no more items than this.
const AUTOPILOT_ITEMS: usize = 500;
/// The home position, and two waypoints with a command after each.
const FEWEST_ITEMS: usize = 5;
/// A waypoint is needless if the path passes this near it anyway, in tool widths.
const TOLERANCE_IN_WIDTHS: f64 = 1.0 / 50.0;
/// The same in turning radii: little enough to keep every vertex of an arc.
const TOLERANCE_IN_RADII: f64 = 1.0 / 2000.0;
/// The share of the clearance that a shortcut keeps: what the planner promises of its own paths.
const KEPT_CLEARANCE: f64 = 0.999;

const NAV_WAYPOINT: u8 = 16;
const DO_SET_RELAY: u8 = 181;
const DO_SET_SERVO: u8 = 183;
const DO_SET_CAM_TRIGG_DIST: u8 = 206;
const FRAME_ABOVE_SEA: u8 = 0;
const FRAME_NONE: u8 = 2;
const FRAME_ABOVE_HOME: u8 = 3;

/// A longitude and latitude, and the state of the tool on the way from there to the next.
type Waypoint = (Coord, ToolState);

/// One row of a mission: its frame, its command and that command's seven parameters.
struct Item(u8, u8, [f64; 7]);

/// The mission in parts of at most `max_items`. Each begins at the last waypoint of the one before,
/// which is also its home, so that no part holds a leg that was not planned.
pub(super) fn parts(
    report: &Report<'_>,
    route: &Route<'_>,
    max_items: Option<usize>,
    warnings: &mut Warnings,
) -> io::Result<Vec<Piece<'static>>> {
    let (altitude, switch) = (report.altitude.unwrap_or(0.0), report.tool_switch);
    let most = max_items.unwrap_or(usize::MAX);
    if !altitude.is_finite() {
        return Err(refusal("the altitude is not a finite number"));
    }
    if matches!(switch, Some(ToolSwitch::Camera(gap)) if !(gap > 0.0 && gap.is_finite())) {
        return Err(refusal("the distance between pictures is not a positive number"));
    }
    if most < FEWEST_ITEMS {
        return Err(refusal(format!("a part of a mission needs at least {FEWEST_ITEMS} items")));
    }

    let waypoints = waypoints(report, route)?;
    let (mut parts, mut rest) = (Vec::new(), waypoints.as_slice());
    while parts.is_empty() || rest.len() > 1 {
        let last = last_that_fits(rest, most, switch.is_some());
        parts.push(items(&rest[..=last], altitude, switch));
        rest = &rest[last..];
    }

    if report.altitude.is_none() {
        warnings
            .add("mission", "no altitude is given, so it is 0, which suits ground vehicles only");
    }
    if switch.is_none() && report.problem.has_ground_to_spare() {
        let text = "it crosses ground that is not to be worked, and no command switches the tool; \
                    --tool-switch adds them";
        warnings.add("mission", text);
    }
    if max_items.is_none() && parts[0].len() > AUTOPILOT_ITEMS {
        let text = format!(
            "its mission has {} items, and some autopilots hold only about {AUTOPILOT_ITEMS}; \
             --max-items splits it",
            parts[0].len()
        );
        warnings.add(route.label(), &text);
    }
    let count = parts.len();
    let piece = |(index, items): (usize, Vec<Item>)| Piece {
        suffix: if count > 1 { ordinal("part", index, count) } else { String::new() },
        write: Box::new(move |out| write(&items, out)),
    };
    Ok(parts.into_iter().enumerate().map(piece).collect())
}

/// The vertices that are needed: those that shape the path, and those where the tool is switched.
fn waypoints(report: &Report<'_>, route: &Route<'_>) -> io::Result<Vec<Waypoint>> {
    let (workspace, tool) = (report.problem.workspace(), report.problem.tool);
    let mut tolerance = TOLERANCE_IN_WIDTHS * tool.width();
    if route.turn_radius > 0.0 {
        tolerance = tolerance.min(TOLERANCE_IN_RADII * route.turn_radius);
    }
    let mut kept = Vec::new();
    for (range, state) in route.stretches() {
        let (first, points) = (*range.start(), &route.points[range]);
        let mut needed =
            simplify_safely(workspace, points, tolerance, KEPT_CLEARANCE * tool.clearance());
        needed.pop();
        kept.extend(needed.into_iter().map(|vertex| (first + vertex, state)));
    }
    kept.push((route.last(), ToolState::Off));
    let place = |(vertex, state)| Ok((route.lonlat(vertex, report.frame())?, state));
    kept.into_iter().map(place).collect()
}

/// The furthest waypoint at which a part of at most `most` items can end.
fn last_that_fits(waypoints: &[Waypoint], most: usize, has_commands: bool) -> usize {
    let command_if = |is_needed: bool| usize::from(has_commands && is_needed);
    // The home position, the first waypoint and its command.
    let mut count = 2 + command_if(true);
    let fits = |pair: &&[Waypoint]| {
        let if_last = count + 1 + command_if(pair[0].1 == ToolState::On);
        count += 1 + command_if(pair[0].1 != pair[1].1);
        if_last <= most
    };
    waypoints.windows(2).take_while(fits).count()
}

/// A mission that sets the tool's state at its first waypoint, and leaves it off at its last.
fn items(waypoints: &[Waypoint], altitude: f64, switch: Option<ToolSwitch>) -> Vec<Item> {
    let go = |frame, at: Coord, up| Item(frame, NAV_WAYPOINT, [0.0, 0.0, 0.0, 0.0, at.y, at.x, up]);
    let (mut items, mut before) = (vec![go(FRAME_ABOVE_SEA, waypoints[0].0, 0.0)], None);
    for (index, &(at, state)) in waypoints.iter().enumerate() {
        let state = if index + 1 == waypoints.len() { ToolState::Off } else { state };
        items.push(go(FRAME_ABOVE_HOME, at, altitude));
        if before.replace(state) != Some(state) {
            items.extend(switch.map(|switch| command(switch, state)));
        }
    }
    items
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
    };
    Item(FRAME_NONE, command, [first, second, third, 0.0, 0.0, 0.0, 0.0])
}

fn write(items: &[Item], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "QGC WPL 110")?;
    for (index, Item(frame, command, parameters)) in items.iter().enumerate() {
        write!(out, "{index}\t{}\t{frame}\t{command}\t", u8::from(index == 0))?;
        parameters.iter().try_for_each(|parameter| write!(out, "{parameter}\t"))?;
        writeln!(out, "1")?;
    }
    Ok(())
}
