use std::ops::Range;

use geo_types::LineString;

/// A line that one robot must drive: a row, or a lap round an edge.
///
/// ```
/// use geo_types::line_string;
/// use mcfs_routing::Pass;
///
/// // An alley that is driven northward, and sprayed for its first 40 m.
/// let alley = Pass::row(line_string![(x: 2.0, y: 5.0), (x: 2.0, y: 95.0)]).directed().working([0.0..40.0]);
/// assert!(alley.is_row());
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Pass {
    pub(crate) line: LineString,
    pub(crate) is_row: bool,
    pub(crate) is_directed: bool,
    pub(crate) is_late: bool,
    pub(crate) block: Option<usize>,
    pub(crate) work: Vec<Range<f64>>,
}

impl Pass {
    /// A line that is driven whole, in either direction, with the tool on.
    pub fn row(line: impl Into<LineString>) -> Self {
        let work = std::iter::once(0.0..f64::INFINITY).collect();
        Self {
            line: line.into(),
            is_row: true,
            is_directed: false,
            is_late: false,
            block: None,
            work,
        }
    }

    /// A line, closed or open, that may be driven in pieces and by several robots.
    pub fn lap(line: impl Into<LineString>) -> Self {
        Self { is_row: false, ..Self::row(line) }
    }

    /// Lets it be driven only from its first point to its last.
    #[must_use]
    pub fn directed(self) -> Self {
        Self { is_directed: true, ..self }
    }

    /// Lets a robot drive it only once it has driven all of its passes that are not late.
    #[must_use]
    pub fn late(self) -> Self {
        Self { is_late: true, ..self }
    }

    /// Says that it lies beside the rows before and after it in the list, if they have this number.
    ///
    /// The rows of such a block are driven in a regular order.
    #[must_use]
    pub fn in_block(self, block: usize) -> Self {
        Self { block: Some(block), ..self }
    }

    /// Sets the distances along it between which the tool is on, in order.
    ///
    /// With none, it need not be driven, but robots may use it as a way through the crop.
    #[must_use]
    pub fn working(self, stretches: impl IntoIterator<Item = Range<f64>>) -> Self {
        Self { work: stretches.into_iter().collect(), ..self }
    }

    /// Its line.
    pub fn line(&self) -> &LineString {
        &self.line
    }

    /// Whether it is a row, and not a lap.
    pub fn is_row(&self) -> bool {
        self.is_row
    }

    /// The distances along it between which the tool is on. The last may reach beyond its end.
    pub fn work(&self) -> &[Range<f64>] {
        &self.work
    }
}

/// Where the tool is on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ToolUse {
    /// Along the passes, and in the turns between them unless the robot has a tank.
    #[default]
    ThroughTurns,
    /// Only along the passes.
    AlongPasses,
    /// Only along the passes, and even where they run up to half a width beyond the ground.
    BeyondGround,
}
