use geo_types::{Coord, Line, Rect};

use super::linked_corners::LinkedCorners;

/// For each square of one pitch, a corner whose segment passed through it lately.
pub(super) struct Neighbours {
    origin: Coord,
    columns: usize,
    ids: Vec<Option<u32>>,
}

impl Neighbours {
    pub(super) fn new(bounds: Rect) -> Self {
        let [columns, rows] = [bounds.width(), bounds.height()].map(|side| side as usize + 1);
        Self { origin: bounds.min(), columns, ids: vec![None; columns * rows] }
    }

    fn square(&self, at: Coord) -> usize {
        (at.y - self.origin.y) as usize * self.columns
            + ((at.x - self.origin.x) as usize).min(self.columns - 1)
    }

    pub(super) fn at(&self, at: Coord) -> Option<u32> {
        *self.ids.get(self.square(at))?
    }

    pub(super) fn stamp(&mut self, subpaths: &LinkedCorners, id: u32) {
        let Some(next) = subpaths.next(id) else { return };
        let line = Line::new(subpaths.corner(id).at, subpaths.corner(next).at);
        let steps = (line.dx().abs().max(line.dy().abs()) as u32) + 1;
        for step in 0..steps {
            let square = self
                .square(line.start + line.delta() * ((f64::from(step) + 0.5) / f64::from(steps)));
            if let Some(slot) = self.ids.get_mut(square) {
                *slot = Some(id);
            }
        }
    }
}
