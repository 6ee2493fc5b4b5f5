//! One robot's path as a ROS 2 `nav_msgs/Path` message in YAML, whole or in legs.

use std::fmt;
use std::io::{self, Write};

use geo::Vector2DOps;
use geo_types::Coord;

use super::legs::legs;
use super::piece::{Piece, ordinal, refusal};
use crate::kinds::{Limit, ToolState};
use crate::report::{Report, Route};

const DEFAULT_SPACING: f64 = 0.1;

#[derive(Clone, Copy)]
struct Pose {
    at: Coord,
    heading: f64,
    /// From here to the next pose.
    tool: ToolState,
    /// In seconds from the start; 0 throughout if the plan has no times.
    time: f64,
    /// Whether the robot leaves here after a wait or a recharge.
    resumes: bool,
}

/// The whole path, or else legs along each of which the tool stays on or off and the robot
/// neither waits nor recharges.
pub(super) fn paths(
    report: &Report<'_>,
    route: &Route<'_>,
    in_legs: bool,
) -> io::Result<Vec<Piece<'static>>> {
    let poses = poses(report, route)?;
    let piece =
        |suffix, poses: Vec<Pose>| Piece { suffix, write: Box::new(move |out| write(&poses, out)) };
    if !in_legs || poses.len() < 2 {
        return Ok(vec![piece(String::new(), poses)]);
    }
    let (mut all, mut first) = (Vec::new(), 0);
    for run in poses[..poses.len() - 1].chunk_by(|a, b| a.tool == b.tool && !b.resumes) {
        let stretch = &poses[first..=first + run.len()];
        let points: Vec<Coord> = stretch.iter().map(|pose| pose.at).collect();
        all.extend(legs(&points).into_iter().map(|leg| &stretch[leg]));
        first += run.len();
    }
    let leg = |(index, leg): (usize, &&[Pose])| {
        let suffix = format!("{}-{}", ordinal("leg", index, all.len()), leg[0].tool.word());
        piece(suffix, leg.to_vec())
    };
    Ok(all.iter().enumerate().map(leg).collect())
}

/// Every vertex, twice if the robot stands there, and even steps between them.
fn poses(report: &Report<'_>, route: &Route<'_>) -> io::Result<Vec<Pose>> {
    let (frame, spacing) = (report.frame(), report.pose_spacing.unwrap_or(DEFAULT_SPACING));
    if spacing <= 0.0 || spacing.is_nan() {
        return Err(refusal("the spacing of the poses is not a positive number"));
    }
    let steps = |from: Coord, to: Coord| ((to - from).magnitude() / spacing).ceil().max(1.0);
    let count: f64 = route.points.windows(2).map(|pair| steps(pair[0], pair[1])).sum();
    Limit::FileVertices
        .check(count as u64)
        .map_err(|limit| refusal(format!("with poses {spacing} apart, it exceeds {limit}")))?;

    let timing = report.is_timed().then(|| route.timing()).transpose().map_err(refusal)?;
    let times = |vertex: usize| timing.as_ref().map_or([0.0; 2], |timing| timing.times[vertex]);
    let (mut poses, mut visits) = (Vec::<Pose>::new(), route.visits().peekable());
    for (vertex, (heading, tool)) in route.headings().zip(route.tool_states()).enumerate() {
        let (at, [arrival, time]) = (route.position(vertex, frame), times(vertex));
        let waits = timing.as_ref().is_some_and(|timing| timing.waits[vertex] > 0.0);
        let resumes = visits.next_if_eq(&vertex).is_some() || waits;
        let pose = Pose { at, heading, tool, time, resumes };
        if let Some(&before) = poses.last().filter(|_| arrival < time) {
            poses.push(Pose { at, time: arrival, resumes: false, ..before });
        }
        poses.push(pose);
        if let Some(&[from, to]) = route.points.get(vertex..vertex + 2) {
            let (steps, duration) = (steps(from, to), times(vertex + 1)[0] - time);
            poses.extend((1..steps as u32).map(f64::from).map(|step| Pose {
                at: frame.unproject(from + (to - from) * step / steps),
                time: time + duration * step / steps,
                resumes: false,
                ..pose
            }));
        }
    }
    Ok(poses)
}

fn write(poses: &[Pose], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}\nposes:", Header(0.0))?;
    let mut before = None;
    for (index, &Pose { at, heading, tool, time, .. }) in poses.iter().enumerate() {
        // The message has no field for the tool.
        if before.replace(tool) != Some(tool) && index + 1 < poses.len() {
            writeln!(out, "# {tool} from pose {index}")?;
        }
        let (z, w) = (heading / 2.0).sin_cos();
        writeln!(out, "- {}\n  pose:", Header(time))?;
        writeln!(out, "    position: {{x: {}, y: {}, z: 0.0}}", Float(at.x), Float(at.y))?;
        writeln!(out, "    orientation: {{x: 0.0, y: 0.0, z: {z:.9}, w: {w:.9}}}")?;
    }
    Ok(())
}

/// The header with this many seconds as its stamp.
struct Header(f64);

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sec, nanosec) = (self.0 as u64, (self.0.fract() * 1e9) as u32);
        write!(f, "header: {{stamp: {{sec: {sec}, nanosec: {nanosec}}}, frame_id: map}}")
    }
}

/// A number with a point and no exponent, which every YAML parser takes as a float.
struct Float(f64);

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.fract() == 0.0 { write!(f, "{:.1}", self.0) } else { self.0.fmt(f) }
    }
}
