use geo_types::{Coord, Line};
use mcfs_geometry::{Vector, turn};

/// An arc of radius `r` turns 57 degrees within `r` of travel; this leaves room for sampling.
pub(super) const TIGHT_ANGLE: f64 = 70_f64.to_radians();
pub(super) const REVERSAL_ANGLE: f64 = 150_f64.to_radians();

/// How a line turns along its length.
pub(super) struct Turning {
    /// The inner vertices.
    places: Vec<Coord>,
    /// The distance travelled to each of them.
    along: Vec<f64>,
    /// The unsigned turning before each inner vertex, and last the whole.
    turned: Vec<f64>,
}

impl Turning {
    /// Steps no longer than `resolution` have no direction.
    pub(super) fn new(line: &[Coord], resolution: f64) -> Self {
        let steps = line.windows(2).map(|ends| Line::new(ends[0], ends[1]));
        let steps: Vec<_> = steps.filter(|step| step.delta().norm() > resolution).collect();
        let (mut along, mut turned) = (Vec::new(), vec![0.0]);
        for pair in steps.windows(2) {
            along.push(along.last().unwrap_or(&0.0) + pair[0].delta().norm());
            turned.push(turned[turned.len() - 1] + turn(pair[0].delta(), pair[1].delta()).abs());
        }
        Self { places: steps.iter().skip(1).map(|step| step.start).collect(), along, turned }
    }

    pub(super) fn total(&self) -> f64 {
        self.turned[self.turned.len() - 1]
    }

    /// The places at which it turns by over `angle` within `radius` of travel, each with its radius.
    pub(super) fn tight_places(&self, radius: f64, angle: f64) -> Vec<(Coord, f64)> {
        let tight_from = |first: usize| {
            let within = self.along.partition_point(|&other| other < self.along[first] + radius);
            let turned = |to: &f64| to - self.turned[first];
            (turned(&self.turned[within]) > angle).then(|| {
                let last =
                    first + self.turned[first + 1..].partition_point(|to| turned(to) <= angle);
                let radius =
                    (self.along[last] - self.along[first]) / turned(&self.turned[last + 1]);
                (self.along[first], (self.places[first.midpoint(last)], radius))
            })
        };
        let tight: Vec<_> = (0..self.along.len()).filter_map(tight_from).collect();
        let tightest = |place: &[(f64, (Coord, f64))]| {
            place.iter().map(|it| it.1).min_by(|a, b| a.1.total_cmp(&b.1))
        };
        tight.chunk_by(|a, b| b.0 - a.0 <= radius).filter_map(tightest).collect()
    }
}
