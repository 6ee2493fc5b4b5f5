//! One robot's path as a ROS 2 `nav_msgs/Path` message in YAML.

use std::fmt;
use std::io::{self, Write};

use crate::frame::Frame;
use crate::report::Route;

const HEADER: &str = "header: {stamp: {sec: 0, nanosec: 0}, frame_id: map}";

pub(super) fn write(route: &Route<'_>, frame: &Frame, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{HEADER}\nposes:")?;
    for (at, heading) in route.positions(frame).zip(route.headings()) {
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
