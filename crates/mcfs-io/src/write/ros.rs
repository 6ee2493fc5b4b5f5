//! One robot's path as a ROS 2 `nav_msgs/Path` message in YAML, whole or in legs.

use std::fmt;
use std::io::{self, Write};

use geo::Vector2DOps;
use geo_types::Coord;

use super::legs::legs;
use super::piece::{Piece, ordinal, refusal};
use crate::kinds::{Limit, ToolState};
use crate::report::{Report, Route};

const HEADER: &str = "header: {stamp: {sec: 0, nanosec: 0}, frame_id: map}";
const DEFAULT_SPACING: f64 = 0.1;

#[derive(Clone, Copy)]
struct Pose {
    at: Coord,
    heading: f64,
    /// From here to the next pose.
    tool: ToolState,
}

/// The whole path, or else legs along each of which the tool stays on or off.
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
    for run in poses[..poses.len() - 1].chunk_by(|a, b| a.tool == b.tool) {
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

/// Every vertex, and even steps between them.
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

    let mut poses = Vec::new();
    for (vertex, (heading, tool)) in route.headings().zip(route.tool_states()).enumerate() {
        poses.push(Pose { at: route.position(vertex, frame), heading, tool });
        if let Some(&[from, to]) = route.points.get(vertex..vertex + 2) {
            let steps = steps(from, to);
            let between =
                (1..steps as u32).map(|step| from + (to - from) * f64::from(step) / steps);
            poses.extend(between.map(|at| Pose { at: frame.unproject(at), heading, tool }));
        }
    }
    Ok(poses)
}

fn write(poses: &[Pose], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{HEADER}\nposes:")?;
    let mut before = None;
    for (index, &Pose { at, heading, tool }) in poses.iter().enumerate() {
        // The message has no field for the tool.
        if before.replace(tool) != Some(tool) && index + 1 < poses.len() {
            writeln!(out, "# {tool} from pose {index}")?;
        }
        let (z, w) = (heading / 2.0).sin_cos();
        writeln!(out, "- {HEADER}\n  pose:")?;
        writeln!(out, "    position: {{x: {}, y: {}, z: 0.0}}", Float(at.x), Float(at.y))?;
        writeln!(out, "    orientation: {{x: 0.0, y: 0.0, z: {z:.9}, w: {w:.9}}}")?;
    }
    Ok(())
}

/// A number with a point and no exponent, which every YAML parser takes as a float.
struct Float(f64);

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.fract() == 0.0 { write!(f, "{:.1}", self.0) } else { self.0.fmt(f) }
    }
}
