//! How much of a line runs too near an edge, or outside the workspace.

use geo_types::{Coord, Line, LineString};
use mcfs_field::FreeSpace;
use mcfs_geometry::{Vector, distance};
use mcfs_ground::Lookout;

/// A line intrudes when it is nearer to an edge than this share of the clearance.
const TOLERATED_SHARE: f64 = 0.95;

pub(super) struct Inspector<'a> {
    free: &'a FreeSpace,
    limit: f64,
    /// Starts and ends that lie within the limit themselves, each with the radius in which that is allowed.
    docks: Vec<(Coord, f64)>,
}

impl<'a> Inspector<'a> {
    pub(super) fn new(free: &'a FreeSpace, starts: &[Coord]) -> Self {
        let limit = TOLERATED_SHARE * free.tool().clearance();
        let is_dock = |&at: &Coord| !free.workspace().is_clear(Line::new(at, at), limit);
        // The way out of an acute corner is longer than the usual two clearances.
        let way_out = |at: Coord| free.exit_from(at).map_or(0.0, |exit| distance(at, exit));
        let docks = starts
            .iter()
            .copied()
            .filter(is_dock)
            .map(|at| (at, way_out(at).max(2.0 * free.tool().clearance())))
            .collect();
        Self { free, limit, docks }
    }

    pub(super) fn intrusion(&self, line: &LineString) -> f64 {
        let workspace = self.free.workspace();
        let mut lookout = Lookout::new(workspace, self.limit);
        let (mut total, mut is_inside) = (0.0, None);
        let mut pending: Vec<_> = line.lines().collect();
        pending.reverse();
        while let Some(piece) = pending.pop() {
            let (length, middle) = (piece.delta().norm(), (piece.start + piece.end) / 2.0);
            if lookout.is_clear(piece) {
                // Clear pieces cross no edge, so a row of them lies on one side.
                total += if *is_inside.get_or_insert_with(|| workspace.contains(middle)) {
                    0.0
                } else {
                    length
                };
            } else if length > self.free.tool().width() / 8.0
                && middle != piece.start
                && middle != piece.end
            {
                pending.extend([Line::new(middle, piece.end), Line::new(piece.start, middle)]);
            } else {
                is_inside = None;
                total += if self.is_docking(piece.start) && self.is_docking(piece.end) {
                    0.0
                } else {
                    length
                };
            }
        }
        total
    }

    /// How much of `line` is not on the ground, where the tool may be on.
    pub(super) fn trespass(&self, line: Line) -> f64 {
        let workspace = self.free.workspace();
        if workspace.is_on_ground(line) {
            return 0.0;
        }
        let cuts = [vec![0.0], workspace.ground_crossings(line), vec![1.0]].concat();
        let is_off = |cuts: &&[f64]| {
            let middle = line.start + line.delta() * cuts[0].midpoint(cuts[1]);
            !workspace.is_on_ground(Line::new(middle, middle))
        };
        cuts.windows(2).filter(is_off).map(|cuts| cuts[1] - cuts[0]).sum::<f64>()
            * line.delta().norm()
    }

    fn is_docking(&self, at: Coord) -> bool {
        let (workspace, tool) = (self.free.workspace(), self.free.tool());
        let room = workspace.distance_to_edge(at);
        let near_dock = |reach: f64| {
            self.docks.iter().any(|&(dock, radius)| distance(dock, at) <= radius + reach)
        };
        let is_free = room > self.limit && near_dock(tool.width() / 8.0);
        (near_dock(0.0) || is_free) && (room <= tool.width() / 100.0 || workspace.contains(at))
    }
}
