use geo_types::LineString;
use mcfs_geometry::{Vector, turn};

/// An arc of radius `r` turns 57 degrees within `r` of travel; this leaves room for sampling.
pub(super) const TIGHT_ANGLE: f64 = 70_f64.to_radians();
pub(super) const REVERSAL_ANGLE: f64 = 150_f64.to_radians();

/// How a line turns along its length.
pub(super) struct Turning {
    /// The distance travelled to each inner vertex.
    along: Vec<f64>,
    /// The unsigned turning before each inner vertex, and last the whole.
    turned: Vec<f64>,
}

impl Turning {
    /// Steps no longer than `resolution` have no direction.
    pub(super) fn new(line: &LineString, resolution: f64) -> Self {
        let steps: Vec<_> =
            line.lines().map(|line| line.delta()).filter(|step| step.norm() > resolution).collect();
        let (mut along, mut turned) = (Vec::new(), vec![0.0]);
        for pair in steps.windows(2) {
            along.push(along.last().unwrap_or(&0.0) + pair[0].norm());
            turned.push(turned[turned.len() - 1] + turn(pair[0], pair[1]).abs());
        }
        Self { along, turned }
    }

    pub(super) fn total(&self) -> f64 {
        self.turned[self.turned.len() - 1]
    }

    /// The places at which it turns by over `angle` within `radius` of travel.
    pub(super) fn tight_places(&self, radius: f64, angle: f64) -> usize {
        let is_tight = |&(vertex, &at): &(usize, &f64)| {
            self.turned[self.along.partition_point(|&other| other < at + radius)]
                - self.turned[vertex]
                > angle
        };
        let tight: Vec<f64> =
            self.along.iter().enumerate().filter(is_tight).map(|(_, &at)| at).collect();
        tight.chunk_by(|a, b| b - a <= radius).count()
    }
}
