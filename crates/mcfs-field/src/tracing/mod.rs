//! Laying the tracks (section 3.1 of the paper).

mod distance_field;
mod edge;
mod marching;

use mcfs_geometry::length;

use edge::Edge;

use crate::{Error, FreeSpace, Isolines};

/// Inner rings shorter than this, in widths, are specks on a ridge and are left to gap filling.
const MIN_INNER_LENGTH: f64 = 1.5;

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

/// How the tracks are laid.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tracer {
    layering: Layering,
    shift: f64,
}

impl Tracer {
    /// Sets where the first isoline runs.
    #[must_use]
    pub fn with_layering(self, layering: Layering) -> Self {
        Self { layering, ..self }
    }

    /// Moves the inner tracks toward the edge by this share of their pitch, so that wheels run
    /// elsewhere. The second track then overlaps the first, so no coverage is lost.
    ///
    /// # Errors
    /// [`Error::BadShift`] unless it is between 0 and 1.
    pub fn with_shift(self, share: f64) -> Result<Self, Error> {
        if (0.0..=1.0).contains(&share) {
            Ok(Self { shift: share.fract(), ..self })
        } else {
            Err(Error::BadShift(share))
        }
    }

    /// The isolines of the ground that may be worked from `free`, done or not.
    ///
    /// The first layer comes from the exact outline and the others from a sampled distance field.
    /// Ground that is too narrow for the first layer gets its own border as a track. Time and
    /// memory grow with the area over the width squared.
    pub fn trace(&self, free: &FreeSpace) -> Isolines {
        let width = free.tool().pitch();
        let edge = Edge::new(
            free,
            match self.layering {
                Layering::HalfWidth => width / 2.0,
                Layering::WholeWidth => width,
            },
        );
        let (outer, mut inner) = rayon::join(
            || edge.first_layer(),
            || marching::inner_rings(&edge.region, edge.distance - self.shift * width, width),
        );
        inner
            .retain(|(_, ring)| length(&ring.0) >= MIN_INNER_LENGTH * width && free.holds(ring[0]));
        inner.sort_by_key(|&(layer, _)| layer);
        let rings = outer.into_iter().map(|ring| (0, ring)).chain(inner);
        let is_exact = self.shift == 0.0 && free.workspace().is_all_ground();
        Isolines::from_rings(free, is_exact.then_some(edge.distance), rings.collect())
    }
}

impl Isolines {
    /// Traces the isolines, one tool width apart, with stations about one width apart.
    ///
    /// A [`Tracer`] has further settings.
    pub fn trace(free: &FreeSpace, layering: Layering) -> Self {
        Tracer::default().with_layering(layering).trace(free)
    }
}
