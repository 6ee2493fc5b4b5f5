//! Keeping rows straight, and on their lines.

use geo_types::{Coord, Line};
use mcfs_field::RowLayout;
use mcfs_geometry::{Vector, Vector2DOps};

use super::frame::Frame;

/// A segment within this many pitches of a row's line lies on it.
const ON_LINE: f64 = 2e-3;
/// The sine of the angle below which a segment would pass for a crooked row.
const SHALLOW: f64 = 0.42;

/// The lines of one piece of ground's rows, in a round's frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct RowLines {
    through: Coord,
    along: Coord,
}

impl RowLines {
    pub(super) fn new(layout: &RowLayout, frame: Frame) -> Self {
        Self {
            through: frame.local(layout.place),
            along: frame.direction(layout.angle.to_radians()),
        }
    }

    /// Whether `line` lies on one of them.
    pub(super) fn hold(self, line: Line) -> bool {
        let [from, to] =
            [line.start, line.end].map(|at| self.along.wedge_product(at - self.through));
        (from - from.round()).abs() < ON_LINE && (to - from.round()).abs() < ON_LINE
    }

    /// Whether a change would give up some of a row for a segment that runs nearly along it, and
    /// is no `swerve`.
    pub(super) fn are_bent(
        self,
        removed: &[Line],
        added: &[Line],
        is_swerve: impl Fn(Line) -> bool,
    ) -> bool {
        let on_rows = |lines: &[Line]| {
            lines
                .iter()
                .filter(|line| self.hold(**line))
                .map(|line| line.delta().norm())
                .sum::<f64>()
        };
        let is_crooked = |line: &Line| {
            self.along.wedge_product(line.delta()).abs() < SHALLOW * line.delta().norm()
                && !self.hold(*line)
        };
        on_rows(removed) > on_rows(added) + ON_LINE
            && added.iter().any(|line| is_crooked(line) && !is_swerve(*line))
    }
}
