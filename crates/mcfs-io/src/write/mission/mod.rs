//! One robot's path as QGC WPL 110 missions: one for each sortie, whole or in parts.

mod items;
mod waypoints;

use std::io;

use self::items::Orders;
use super::piece::{Piece, ordinal, refusal};
use crate::kinds::{ToolSwitch, Warnings};
use crate::report::{Report, Route};

/// Some autopilots hold no more items than this.
const AUTOPILOT_ITEMS: usize = 500;

/// The missions in parts of at most `max_items`. Each begins at the last waypoint of the one before,
/// which is also its home, so that no part holds a leg that was not planned.
pub(super) fn parts(
    report: &Report<'_>,
    route: &Route<'_>,
    max_items: Option<usize>,
    warnings: &mut Warnings,
) -> io::Result<Vec<Piece<'static>>> {
    let (orders, most) = (orders(report, route, warnings)?, max_items.unwrap_or(usize::MAX));
    check_size(max_items, orders.speed.is_some() && orders.switch.is_some())?;
    let numbered =
        |word, index, count| if count > 1 { ordinal(word, index, count) } else { String::new() };
    let (mut pieces, mut longest) = (Vec::new(), 0);
    for (sortie, waypoints) in waypoints::sorties(report, route)?.iter().enumerate() {
        let (mut parts, mut rest) = (Vec::new(), waypoints.as_slice());
        while parts.is_empty() || rest.len() > 1 {
            let last = orders.last_that_fits(rest, most);
            parts.push(orders.items(&rest[..=last]));
            rest = &rest[last..];
        }
        longest = longest.max(parts[0].len());
        let (sortie, count) = (numbered("sortie", sortie, route.sorties.len()), parts.len());
        pieces.extend(parts.into_iter().enumerate().map(|(index, items)| Piece {
            suffix: format!("{sortie}{}", numbered("part", index, count)),
            write: Box::new(move |out| items::write(&items, out)),
        }));
    }
    if max_items.is_none() && longest > AUTOPILOT_ITEMS {
        let text = format!(
            "its mission has {longest} items, and some autopilots hold only about \
             {AUTOPILOT_ITEMS}; --max-items splits it"
        );
        warnings.add(route.label(), &text);
    }
    Ok(pieces)
}

/// A part must hold the home position and two waypoints with a command after each. If it sets both
/// the speed and the tool, the first has two.
pub(super) fn check_size(max_items: Option<usize>, sets_speed_and_tool: bool) -> io::Result<()> {
    let (fewest, reason) = match sets_speed_and_tool {
        true => (6, ", as it sets both the speed and the tool"),
        false => (5, ""),
    };
    if max_items.is_some_and(|most| most < fewest) {
        return Err(refusal(format!("a part of a mission needs at least {fewest} items{reason}")));
    }
    Ok(())
}

fn check_switch(switch: ToolSwitch) -> io::Result<()> {
    let is_value = |value| (-1.0..=1.0).contains(&value);
    Err(refusal(match switch {
        ToolSwitch::Camera(gap) if !(gap > 0.0 && gap.is_finite()) => {
            "the distance between pictures is not a positive number"
        }
        ToolSwitch::Actuator { number: 0 | 7.., .. } => "an actuator's number runs from 1 to 6",
        ToolSwitch::Actuator { on, off, .. } if !(is_value(on) && is_value(off)) => {
            "an actuator's values run from -1 to 1"
        }
        _ => return Ok(()),
    }))
}

fn orders(report: &Report<'_>, route: &Route<'_>, warnings: &mut Warnings) -> io::Result<Orders> {
    let (altitude, switch) = (report.altitude.unwrap_or(0.0), report.tool_switch);
    if !altitude.is_finite() {
        return Err(refusal("the altitude is not a finite number"));
    }
    switch.map_or(Ok(()), check_switch)?;
    let names_px4 = report.problem.names_px4();
    if names_px4 && matches!(switch, Some(ToolSwitch::Relay(_) | ToolSwitch::Servo { .. })) {
        let text = "the input is a plan for PX4, which refuses a mission with a relay or a servo; \
                    use --tool-switch actuator";
        warnings.add("mission", text);
    }
    if report.altitude.is_none() {
        warnings
            .add("mission", "no altitude is given, so it is 0, which suits ground vehicles only");
    }
    if switch.is_none() && report.must_switch_tool() {
        let need = match report.problem.has_ground_to_spare() {
            true => "it crosses ground that is not to be worked",
            false => "its tool is to be off in places",
        };
        let text = format!("{need}, and no command switches the tool; --tool-switch adds them");
        warnings.add("mission", &text);
    }
    let speed =
        route.timetable.as_ref().map(|_| report.frame().unit().in_metres(route.motion.speed()));
    if speed == Some(None) {
        warnings.add("mission", "it sets no speed, as the unit is not known: set the timetable's");
    }
    let is_for_px4 = names_px4 || matches!(switch, Some(ToolSwitch::Actuator { .. }));
    let yaw = if is_for_px4 { f64::NAN } else { 0.0 };
    Ok(Orders { altitude, switch, speed: speed.flatten(), yaw })
}
