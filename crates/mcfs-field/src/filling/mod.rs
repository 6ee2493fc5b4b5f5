//! Detours into the ground that tracks leave uncovered.

mod choice;
mod detour;
mod filler;
mod ridges;
mod turnoff;

use geo::Area;
use geo_types::Polygon;

pub use filler::GapFiller;

use crate::{Fleet, Isoline, Isolines};

/// Inner rings that enclose less than this, in widths squared, give way to detours.
const BEAD_AREA: f64 = 0.5;

impl Isolines {
    /// The isolines with detours into the gaps between them, and their stations spread anew.
    ///
    /// Tiny inner rings go first: a ridge that just reaches a layer is strung with them, and one
    /// detour covers the same ground with far fewer turns.
    #[must_use]
    pub fn with_gaps_filled(self, filler: &GapFiller) -> Self {
        self.filled(filler, |_| 0.0)
    }

    /// As [`with_gaps_filled`](Self::with_gaps_filled), for the turning radii that `fleet` has
    /// in each part of its free space, and with a reserve for the seams of its tours.
    #[must_use]
    pub fn with_gaps_filled_for(self, fleet: &Fleet, filler: &GapFiller) -> Self {
        let (radii, stitches) = (fleet.turn_radii(), self.len() + fleet.members().len());
        let radius = |isoline: &Isoline| radii[fleet.free_space().part_at(isoline.ring()[0])];
        self.filled(&filler.with_reserve_for(stitches), radius)
    }

    fn filled(&self, filler: &GapFiller, radius: impl Fn(&Isoline) -> f64) -> Self {
        let bead = BEAD_AREA * self.free_space().tool().pitch().powi(2);
        let is_kept = |isoline: &&Isoline| {
            isoline.layer() == 0
                || Polygon::new(isoline.ring().clone(), Vec::new()).unsigned_area() > bead
        };
        let kept: Vec<_> = self.as_slice().iter().filter(is_kept).collect();
        let mut rings: Vec<_> = kept.iter().map(|isoline| isoline.ring().clone()).collect();
        let radii: Vec<_> = kept.iter().map(|isoline| radius(isoline)).collect();
        filler.fill_each(self.free_space(), &mut rings, &radii);
        self.reshaped(kept.iter().map(|isoline| isoline.layer() as u32).zip(rings).collect())
    }
}
