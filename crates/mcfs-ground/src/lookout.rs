use geo_types::{Coord, Line};
use mcfs_geometry::Vector2DOps;

use crate::free_space::KEPT_SHARE;
use crate::{FreeSpace, Workspace};

/// After a disc that was too small to help, this many lines are tested on their own.
const PATIENCE: u32 = 8;

/// Tests many lines that lie near each other, as [`Workspace::is_clear`] would.
///
/// It remembers a disc that is known to be clear, which settles most of them in open ground.
#[derive(Debug, Clone)]
pub struct Lookout<'a> {
    workspace: &'a Workspace,
    clearance: f64,
    centre: Coord,
    radius: f64,
    wait: u32,
}

impl FreeSpace {
    /// A quicker [`is_clear`](Self::is_clear) for many lines that lie near each other.
    pub fn lookout(&self) -> Lookout<'_> {
        Lookout::new(self.workspace(), KEPT_SHARE * self.tool().clearance())
    }
}

impl<'a> Lookout<'a> {
    /// A lookout for edges within `clearance`.
    pub fn new(workspace: &'a Workspace, clearance: f64) -> Self {
        Self { workspace, clearance, centre: Coord::zero(), radius: 0.0, wait: 0 }
    }

    /// Whether every edge is further than the clearance from `line`.
    #[inline]
    pub fn is_clear(&mut self, line: Line) -> bool {
        if self.encloses(line) {
            return true;
        }
        if self.wait == 0 {
            self.centre = line.end;
            self.radius =
                (0.999 * (self.workspace.distance_to_edge(line.end) - self.clearance)).max(0.0);
            if self.encloses(line) {
                return true;
            }
            self.wait = PATIENCE;
        }
        self.wait -= 1;
        self.workspace.is_clear(line, self.clearance)
    }

    #[inline]
    fn encloses(&self, line: Line) -> bool {
        let is_inside =
            |at: Coord| (at - self.centre).magnitude_squared() < self.radius * self.radius;
        is_inside(line.start) && is_inside(line.end)
    }
}
