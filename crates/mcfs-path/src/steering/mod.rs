//! Making a trail drivable for a vehicle that cannot turn on the spot or reverse.

mod course;
mod search;
mod spur;

use mcfs_control::{Cancelled, Control};
use mcfs_field::FreeSpace;
use mcfs_steering::tight_turns;

use course::{Course, Reach};
use search::{Rules, Search};
pub(crate) use spur::spur;

use crate::trail::Trail;

/// The longest dead end, in pitches of track, that is left out because there is no room to turn.
const MAX_DEAD_END: f64 = 1000.0;
/// The shares of the radius that are tried where the whole radius does not fit.
const TIGHTER: [f64; 3] = [0.7, 0.4, 0.15];
/// A radius below this, in pitches, is steered as this, since smaller arcs drown in rounding.
const MIN_RADIUS: f64 = 0.005;

/// The trail with no turn tighter than `radius`, wherever the clearance leaves room for that.
///
/// `unavoidable` tight turns are known to be in it already, and are not tried again.
pub(crate) fn steer(
    free: &FreeSpace,
    mut trail: Trail,
    radius: f64,
    unavoidable: usize,
    control: &Control,
) -> Result<Trail, Cancelled> {
    if radius == 0.0 || trail.purposes.is_empty() {
        return Ok(trail);
    }
    let pitch = free.tool().pitch();
    let radius = radius.max(MIN_RADIUS * pitch);
    let sacrifice =
        (mcfs_geometry::length(&trail.points) / 2.0).min(MAX_DEAD_END * pitch).max(20.0 * radius);
    let near = |radius: f64| {
        let reach =
            Reach { distance: 3.5 * radius + pitch, spacing: (radius / 2.0).max(pitch / 4.0) };
        (radius, Rules { reach, sacrifice, measured_span: 2.0 * reach.distance })
    };
    let (_, usual) = near(radius);
    // The second pass reaches far, to turn before a dead end instead of in it.
    let far_reach = Reach { distance: sacrifice / 2.0, spacing: 0.75 * radius.max(pitch) };
    let far = (radius, Rules { reach: far_reach, ..usual });
    let passes = [near(radius), far].into_iter().chain(TIGHTER.map(|share| near(share * radius)));
    for (pass_radius, rules) in passes {
        trail = Search::new(free, &Course::new(free, &trail, pass_radius), rules).run(control)?;
        let tolerated = if pass_radius == radius { unavoidable } else { 0 };
        if trail.purposes.is_empty() || tight_turns(&trail.points, pass_radius).len() <= tolerated {
            break;
        }
    }
    Ok(trail)
}

#[cfg(test)]
mod tests {
    use geo_types::{LineString, Rect};
    use mcfs_field::{Tool, Workspace};

    use super::*;
    use crate::trail::Purpose;

    #[test]
    fn a_fillet_that_barely_fits_stays_within_its_corner() {
        let yard = Workspace::new(Rect::new((0.0, 0.0), (20.0, 20.0))).unwrap();
        let free = FreeSpace::new(&yard, Tool::new(1.0).unwrap()).unwrap();
        // The segment before the corner is 3 mm shorter than the radius.
        let line = LineString::from(vec![(5.0, 5.0), (17.503, 5.0), (19.5, 5.0), (19.5, 15.0)]);
        let trail = Trail::along(line[0], &[(Purpose::Track, line)], 1.0);

        let points = steer(&free, trail, 2.0, 0, &Control::default()).unwrap().points;
        assert!(points.len() > 8 && tight_turns(&points, 2.0).is_empty());
        assert!(points.iter().all(|point| point.x < 19.5 + 1e-9), "{points:?}");
    }
}
