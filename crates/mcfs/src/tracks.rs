use geo_types::LineString;
use mcfs_control::Control;
use mcfs_field::{Fleet, Isolines, Tracer};

use crate::Error;

/// Where the tracks come from.
pub(crate) enum Tracks {
    Traced(Tracer),
    Given(Vec<LineString>),
}

impl Tracks {
    pub(crate) fn lay(&self, fleet: &Fleet, control: &Control) -> Result<Isolines, Error> {
        let free = fleet.free_space();
        if free.working_space().0.is_empty() && !free.workspace().remaining().0.is_empty() {
            return Err(mcfs_ground::Error::GroundOutOfReach.into());
        }
        match self {
            // Later stages need the ground to cover, and tracing leaves a thread free for it.
            Self::Traced(tracer) => {
                Ok(rayon::join(|| tracer.trace_with(fleet, control), || free.ground_to_cover()).0?)
            }
            Self::Given(rings) => {
                Isolines::from_rings(free, rings.iter().cloned()).map_err(Error::Tracks)
            }
        }
    }
}
