//! Layered isolines and their stations (section 3.1 of the paper).

mod distance_field;
mod isoline;
mod marching;

use geo::{Area, BooleanOps};
use geo_types::{Coord, LineString, Polygon};
use rayon::prelude::*;

pub use isoline::{Isoline, Station};

use crate::{FreeSpace, GapFiller, Violation};
use isoline::SHAPE_TOLERANCE;
use mcfs_geometry::Region;
use mcfs_geometry::length;
use mcfs_geometry::simplified;

/// Inner rings shorter than this, in widths, are specks on a ridge and are left to gap filling.
const MIN_INNER_LENGTH: f64 = 1.5;

/// Inner rings that enclose less than this, in widths squared, give way to detours.
const BEAD_AREA: f64 = 0.5;

/// Where the first isoline runs. It is never nearer to an edge than the clearance.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Layering {
    /// Half a width from the edges, so that the tool just touches them.
    #[default]
    HalfWidth,
    /// A whole width from the edges, as in the paper.
    WholeWidth,
}

/// All the isolines of a free space, outer layers first.
#[derive(Debug, Clone)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored", into = "Stored")
)]
pub struct Isolines {
    free: FreeSpace,
    /// How far the first layer lies from the edges; `None` once detours have left the layers.
    first_distance: Option<f64>,
    isolines: Vec<Isoline>,
    /// The part of the free space that holds each isoline.
    parts: Vec<usize>,
}

impl Isolines {
    /// Traces the isolines, one tool width apart, with stations about one width apart.
    ///
    /// The first layer comes from the exact outline and the others from a sampled distance field.
    /// A part of the free space that is too narrow for the first layer gets its own border as a
    /// track. Time and memory grow with the area over the width squared.
    pub fn trace(free: &FreeSpace, layering: Layering) -> Self {
        let (ground, width) =
            (&Region::new(free.workspace().polygons().clone()), free.tool().width());
        let wanted = match layering {
            Layering::HalfWidth => width / 2.0,
            Layering::WholeWidth => width,
        };
        let first_distance = ground.working_distance(wanted.max(free.tool().clearance()));
        let (outer, mut inner) = rayon::join(
            || {
                outer_rings(
                    free,
                    ground,
                    (wanted > free.tool().clearance()).then_some(first_distance),
                )
            },
            || marching::inner_rings(ground, first_distance, width),
        );
        inner
            .retain(|(_, ring)| length(&ring.0) >= MIN_INNER_LENGTH * width && free.holds(ring[0]));
        inner.sort_by_key(|&(layer, _)| layer);
        let rings = outer.into_iter().map(|ring| (0, ring)).chain(inner);
        Self::from_rings(free, Some(first_distance), rings.collect())
    }

    fn from_rings(
        free: &FreeSpace,
        first_distance: Option<f64>,
        rings: Vec<(u32, LineString)>,
    ) -> Self {
        let spacing = free.tool().width();
        let isolines: Vec<_> =
            rings.into_par_iter().map(|(layer, ring)| Isoline::new(layer, ring, spacing)).collect();
        let parts = isolines.iter().map(|isoline| free.part_at(isoline.ring()[0])).collect();
        Self { free: free.clone(), first_distance, isolines, parts }
    }

    /// The isolines with detours into the gaps between them, and their stations spread anew.
    ///
    /// Tiny inner rings go first: a ridge that just reaches a layer is strung with them, and one
    /// detour covers the same ground with far fewer turns.
    #[must_use]
    pub fn with_gaps_filled(self, filler: &GapFiller) -> Self {
        let bead = BEAD_AREA * self.free.tool().width().powi(2);
        let is_kept = |isoline: &Isoline| {
            isoline.layer() == 0
                || Polygon::new(isoline.ring().clone(), Vec::new()).unsigned_area() > bead
        };
        let (layers, mut rings): (Vec<_>, Vec<_>) = self
            .isolines
            .into_iter()
            .filter(is_kept)
            .map(|isoline| (isoline.layer() as u32, isoline.ring().clone()))
            .unzip();
        filler.fill(&self.free, &mut rings);
        Self::from_rings(&self.free, None, layers.into_iter().zip(rings).collect())
    }

    /// The free space that they lie in.
    pub fn free_space(&self) -> &FreeSpace {
        &self.free
    }

    /// The isolines, in the order of their indices.
    #[inline]
    pub fn as_slice(&self) -> &[Isoline] {
        &self.isolines
    }

    /// The number of isolines.
    pub fn len(&self) -> usize {
        self.isolines.len()
    }

    /// Whether there is no isoline.
    pub fn is_empty(&self) -> bool {
        self.isolines.is_empty()
    }

    /// For each isoline, the index of its [part](FreeSpace::parts) of the free space.
    pub fn parts(&self) -> &[usize] {
        &self.parts
    }

    /// Every station with its position, in order.
    pub fn stations(&self) -> impl Iterator<Item = (Station, Coord)> {
        self.isolines.iter().enumerate().flat_map(|(isoline, line)| {
            line.stations()
                .iter()
                .enumerate()
                .map(move |(index, &at)| (Station::new(isoline, index), at))
        })
    }

    /// Where `station` lies, if it is one of these.
    #[inline]
    pub fn position(&self, station: Station) -> Option<Coord> {
        self.isolines.get(station.isoline())?.stations().get(station.index()).copied()
    }

    /// The next station in driving direction. A station that is not one of these stays as it is.
    #[inline]
    pub fn after(&self, station: Station) -> Station {
        self.moved(station, |index, count| if index + 1 == count { 0 } else { index + 1 })
    }

    /// The previous station in driving direction: the paper's `B(p)`.
    #[inline]
    pub fn before(&self, station: Station) -> Station {
        self.moved(station, |index, count| if index == 0 { count - 1 } else { index - 1 })
    }

    #[inline]
    fn moved(&self, station: Station, step: impl Fn(usize, usize) -> usize) -> Station {
        let count =
            self.isolines.get(station.isoline()).map_or(0, |isoline| isoline.stations().len());
        if station.index() < count {
            Station::new(station.isoline(), step(station.index(), count))
        } else {
            station
        }
    }

    /// Checks that every isoline is closed and keeps the clearance, and that inner layers lie at
    /// their distance unless gaps have been filled.
    ///
    /// # Errors
    /// The first [`Violation`] found.
    pub fn check(&self) -> Result<(), Violation> {
        let width = self.free.tool().width();
        for isoline in &self.isolines {
            let ring = isoline.ring();
            if !ring.is_closed() {
                return Err(Violation::new("an isoline is open", ring[0]));
            }
            if let Some(line) = ring.lines().find(|&line| !self.free.is_clear(line)) {
                return Err(Violation::new("an isoline breaks the clearance", line.start));
            }
            let Some(first_distance) = self.first_distance else { continue };
            let level = first_distance + isoline.layer() as f64 * width;
            let strays = |at: &&Coord| {
                let error = self.free.workspace().distance_to_edge(**at) - level;
                error > 0.05 * width + 0.005 * level
                    || (isoline.layer() > 0 && error < -0.15 * width)
            };
            if let Some(&at) = ring.coords().find(strays) {
                return Err(Violation::new("an isoline strays from its distance", at));
            }
        }
        Ok(())
    }
}

/// The first layer: at `distance` from the edges, or else along the border of the free space.
fn outer_rings(free: &FreeSpace, ground: &Region, distance: Option<f64>) -> Vec<LineString> {
    let mut shapes = distance.map(|distance| ground.inset(distance).0).unwrap_or_default();
    shapes.retain(|shape| free.holds(shape.exterior()[0]));
    let mut bare = vec![true; free.parts().0.len()];
    for shape in &shapes {
        bare[free.part_at(shape.exterior()[0])] = false;
    }
    let borders = free.parts().iter().zip(bare).filter(|&(_, bare)| bare).map(|(part, _)| part);
    let rings: Vec<_> = shapes.iter().chain(borders).flat_map(|shape| shape.rings()).collect();
    let thinned = |ring: &LineString| {
        let points =
            simplified(&ring.0, SHAPE_TOLERANCE * free.tool().width(), |line| free.is_clear(line));
        if points.len() > 2 { LineString::new(points) } else { ring.clone() }
    };
    rings.into_par_iter().map(thinned).collect()
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    free_space: FreeSpace,
    first_distance: Option<f64>,
    /// Each with its layer.
    rings: Vec<(u32, LineString)>,
}

#[cfg(feature = "serde")]
impl From<Isolines> for Stored {
    fn from(Isolines { free, first_distance, isolines, .. }: Isolines) -> Self {
        let rings = isolines.iter().map(|isoline| (isoline.layer() as u32, isoline.ring().clone()));
        Self { free_space: free, first_distance, rings: rings.collect() }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Isolines {
    type Error = Violation;

    fn try_from(Stored { free_space, first_distance, rings }: Stored) -> Result<Self, Violation> {
        // This bounds the number of stations before any is made.
        let is_usable = |ring: &LineString| {
            length(&ring.0) > 0.0 && ring.coords().all(|&at| free_space.workspace().contains(at))
        };
        if let Some((_, ring)) = rings.iter().find(|(_, ring)| !is_usable(ring)) {
            let place = ring.0.first().copied().unwrap_or_default();
            return Err(Violation::new("an isoline has no length or leaves the ground", place));
        }
        if !rings.is_sorted_by_key(|&(layer, _)| layer) {
            return Err(Violation::new("the layers are out of order", rings[0].1[0]));
        }
        let isolines = Self::from_rings(&free_space, first_distance, rings);
        isolines.check().map(|()| isolines)
    }
}
