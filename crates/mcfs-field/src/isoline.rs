use geo_types::{Coord, LineString};

use mcfs_geometry::{distances_along, rough_angle};

/// How far, in widths, a thinned ring may stray. Tracks that stray apart leave a sliver uncovered.
pub(crate) const SHAPE_TOLERANCE: f64 = 0.005;
/// Even the smallest isoline can be entered and stitched to.
const MIN_STATIONS: usize = 4;

/// One of the evenly spaced points of an isoline at which stitches attach.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Station {
    isoline: u32,
    index: u32,
}

impl Station {
    /// Station number `index` of isoline number `isoline`.
    #[inline]
    pub fn new(isoline: usize, index: usize) -> Self {
        let narrow = |value: usize| u32::try_from(value).unwrap_or(u32::MAX);
        Self { isoline: narrow(isoline), index: narrow(index) }
    }

    /// The index of its isoline.
    #[inline]
    pub fn isoline(self) -> usize {
        self.isoline as usize
    }

    /// Its place on the isoline, counted in driving direction.
    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// A closed track at one distance from the edges, with its stations.
///
/// The accurate shape is kept apart from the stations, as chords between them would cut corners.
/// Even layers have the deeper ground on their left and odd layers on their right, so tracks that
/// lie side by side run in opposite directions.
#[derive(Debug, Clone, PartialEq)]
pub struct Isoline {
    layer: u32,
    ring: LineString,
    /// The distance along the ring to each of its vertices.
    along: Vec<f64>,
    stations: Vec<Coord>,
}

impl Isoline {
    /// `ring` must be closed and have a length.
    pub(crate) fn new(layer: u32, mut ring: LineString, spacing: f64) -> Self {
        ring.0.dedup();
        let along = distances_along(&ring.0);
        let length = along[along.len() - 1];
        let count = ((length / spacing).round() as usize).max(MIN_STATIONS);
        let mut vertex = 0;
        let stations = (0..count).map(|index| {
            let wanted = index as f64 * (length / count as f64);
            while along[vertex + 1] <= wanted {
                vertex += 1;
            }
            let share = (wanted - along[vertex]) / (along[vertex + 1] - along[vertex]);
            ring[vertex] + (ring[vertex + 1] - ring[vertex]) * share
        });
        Self { layer, stations: stations.collect(), ring, along }
    }

    /// The layer: 0 is next to the edges.
    #[inline]
    pub fn layer(&self) -> usize {
        self.layer as usize
    }

    /// The shape, closed and in driving direction.
    pub fn ring(&self) -> &LineString {
        &self.ring
    }

    /// The length of the ring.
    #[inline]
    pub fn length(&self) -> f64 {
        self.along[self.along.len() - 1]
    }

    /// The positions of the stations, in driving direction. There are at least four.
    #[inline]
    pub fn stations(&self) -> &[Coord] {
        &self.stations
    }

    /// The distance along the ring from one station to the next.
    #[inline]
    pub fn spacing(&self) -> f64 {
        self.length() / self.stations.len() as f64
    }

    /// The turning at each station, between the chords to its two neighbours.
    pub fn turns(&self) -> impl Iterator<Item = f64> {
        let at = |index: usize| self.stations[index % self.stations.len()];
        let count = self.stations.len();
        (count..2 * count)
            .map(move |index| rough_angle(at(index) - at(index - 1), at(index + 1) - at(index)))
    }

    /// The shape from station `first` over the next `steps` stations, at most once round.
    pub fn stretch(&self, first: usize, steps: usize) -> impl Iterator<Item = Coord> {
        let count = self.stations.len();
        let (first, steps) = (first % count, steps.min(count));
        // A vertex that all but coincides with a station would add a segment with no direction.
        let margin = 1e-6 * self.spacing();
        let from = first as f64 * self.spacing() + margin;
        let to = (first + steps) as f64 * self.spacing() - margin;
        let vertices = self.ring.0.len() - 1;
        let between = move |from: f64, to: f64| {
            let bound =
                |along: f64| self.along[..vertices].partition_point(|&vertex| vertex < along);
            self.ring.0[bound(from)..bound(to.max(from))].iter().copied()
        };
        std::iter::once(self.stations[first])
            .chain(between(from, to))
            .chain(between(0.0, to - self.length()))
            .chain((steps > 0).then(|| self.stations[(first + steps) % count]))
    }
}
