//! Lanes that were laid without regard to some obstacles: cut short at them, or bent round them.

use geo_types::{Coord, Line, LineString};
use mcfs_geometry::{Region, Vector, distance, simplified};

use crate::FreeSpace;

/// A swerve begins this many widths before the obstacle, and a turning radius more.
const LEAD: f64 = 1.5;
/// Near an obstacle, a lane is looked at every this many widths.
const STEP: f64 = 0.5;

/// The stretches of `lane` within `region`. One of a closed lane may run on through its start.
pub(super) fn clipped(lane: &[Coord], region: &Region) -> Vec<Vec<Coord>> {
    let (mut stretches, mut was_inside): (Vec<Vec<Coord>>, _) = (Vec::new(), None);
    for line in lane.windows(2).map(|ends| Line::new(ends[0], ends[1])) {
        let crossings = region.crossings(line);
        let is_plain = crossings.is_empty();
        let cuts = crossings.into_iter().map(|share| line.start + line.delta() * share);
        let mut from = line.start;
        for to in cuts.chain([line.end]) {
            let is_inside = was_inside
                .filter(|_| is_plain)
                .unwrap_or_else(|| region.contains((from + to) / 2.0));
            match stretches.last_mut().filter(|_| was_inside == Some(true)) {
                Some(stretch) if is_inside => stretch.push(to),
                _ => stretches.extend(is_inside.then(|| vec![from, to])),
            }
            (from, was_inside) = (to, Some(is_inside));
        }
    }
    if let [first, .., last] = &mut stretches[..]
        && last.last() == first.first()
    {
        last.extend(&first[1..]);
        stretches.remove(0);
    }
    stretches
}

/// The closed `track`, taking the shortest way wherever it would break the clearance.
///
/// `None` if none of it is free.
pub(super) fn swerving(free: &FreeSpace, track: LineString, radius: f64) -> Option<LineString> {
    let (width, mut lookout) = (free.tool().pitch(), free.lookout());
    let lead = LEAD * width + radius;
    let mut points = Vec::new();
    let mut is_clear = true;
    for line in track.lines() {
        let is_blocked = !lookout.is_clear(line);
        let steps =
            if is_blocked { (line.delta().norm() / (STEP * width)).ceil().max(1.0) } else { 1.0 };
        points.extend(
            (0..steps as u32).map(|step| line.start + line.delta() * (f64::from(step) / steps)),
        );
        is_clear &= !is_blocked;
    }
    if is_clear {
        return free.holds(track[0]).then_some(track);
    }
    let part = points.iter().find(|&&at| free.holds(at)).map(|&at| free.part_at(at))?;
    let is_free =
        |at: Coord| free.is_clear(Line::new(at, at)) && free.holds(at) && free.part_at(at) == part;
    let count = points.len();
    let is_blocked: Vec<_> = (0..count)
        .map(|index| !lookout.is_clear(Line::new(points[index], points[(index + 1) % count])))
        .collect();
    // Behind a blocked step, a run of clear ones may lie inside an obstacle.
    let mut is_kept: Vec<bool> = Vec::with_capacity(count);
    for index in 0..count {
        let goes_on = index > 0 && !is_blocked[index - 1];
        is_kept.push(if goes_on { is_kept[index - 1] } else { is_free(points[index]) });
    }
    let is_sound = is_kept.clone();
    for index in (0..count).filter(|&index| is_blocked[index]) {
        for direction in [1, count - 1] {
            let onward = (0..count / 4)
                .map(|step| (index + usize::from(direction == 1) + step * direction) % count);
            let near = onward.take_while(|&other| distance(points[other], points[index]) < lead);
            // A corner stays, as cutting it would lose more than the lead gains.
            let is_straight = |&other: &usize| {
                let (before, after) =
                    (points[(other + count - 1) % count], points[(other + 1) % count]);
                distance(before, after)
                    > 0.98 * (distance(before, points[other]) + distance(points[other], after))
                    && distance(before, after) < lead
            };
            near.take_while(|other| !is_sound[*other] || is_straight(other))
                .for_each(|other| is_kept[other] = false);
        }
    }
    let kept: Vec<_> = (0..count).filter(|&index| is_kept[index]).collect();
    let mut ring = vec![points[*kept.first()?]];
    for (&from, &to) in kept.iter().zip(kept.iter().cycle().skip(1)) {
        if (from + 1) % count == to && !is_blocked[from] {
            ring.push(points[to]);
        } else {
            ring.extend(&free.shortest_way(points[from], points[to])?.0[1..]);
        }
    }
    let ring = simplified(&ring, 1e-6 * width, |line| free.is_clear(line));
    (ring.len() > 2).then(|| LineString::new(ring))
}
