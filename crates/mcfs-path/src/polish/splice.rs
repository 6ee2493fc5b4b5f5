//! Putting paths together anew from the stretches between their cuts.

use super::chain::{Corner, reverse};
use super::control_polygon::ControlPolygon;
use super::reconnections::{Cut, Reconnection};

/// A stretch of a path between two cuts, or between a cut and one of its ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Section {
    robot: usize,
    after: Option<usize>,
    before: Option<usize>,
    is_reversed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Splicer<'a> {
    pub(super) cuts: &'a [Cut],
}

impl Splicer<'_> {
    fn stretch(
        &self,
        after: impl Into<Option<usize>>,
        before: impl Into<Option<usize>>,
    ) -> Section {
        let (after, before) = (after.into(), before.into());
        Section {
            robot: after.or(before).map_or(0, |cut| self.cuts[cut].robot),
            after,
            before,
            is_reversed: false,
        }
    }

    /// The paths once the loop that `split` parts off is opened at `from`, and hung in at `to`.
    pub(super) fn with_loop_moved(
        &self,
        split: &Reconnection,
        from: usize,
        to: usize,
        is_reversing: bool,
    ) -> Vec<(usize, Vec<Section>)> {
        let [opening, closing] = split.cuts;
        let mut moved = vec![self.stretch(from, closing), self.stretch(opening, from)];
        if is_reversing {
            moved = moved
                .into_iter()
                .rev()
                .map(|stretch| Section { is_reversed: true, ..stretch })
                .collect();
        }
        let (giver, taker) = (self.cuts[from].robot, self.cuts[to].robot);
        let (head, tail) = (self.stretch(None, opening), self.stretch(closing, None));
        let around =
            |before: Vec<Section>, after: Vec<Section>| [before, moved.clone(), after].concat();
        if giver != taker {
            vec![
                (giver, vec![head, tail]),
                (taker, around(vec![self.stretch(None, to)], vec![self.stretch(to, None)])),
            ]
        } else if to < opening {
            vec![(
                giver,
                around(vec![self.stretch(None, to)], vec![self.stretch(to, opening), tail]),
            )]
        } else {
            vec![(
                giver,
                around(vec![head, self.stretch(closing, to)], vec![self.stretch(to, None)]),
            )]
        }
    }

    pub(super) fn swapped(
        &self,
        spans: [[usize; 2]; 2],
        is_reversed: bool,
    ) -> Vec<(usize, Vec<Section>)> {
        let path = |side: usize| {
            let ([first, last], [from, to]) = (spans[side], spans[1 - side]);
            let taken = Section { is_reversed, ..self.stretch(from, to) };
            (
                self.cuts[first].robot,
                vec![self.stretch(None, first), taken, self.stretch(last, None)],
            )
        };
        vec![path(0), path(1)]
    }

    pub(super) fn corners(
        &self,
        polygons: &[ControlPolygon],
        stretches: &[Section],
    ) -> Vec<Corner> {
        let mut path: Vec<Corner> = Vec::new();
        for &Section { robot, after, before, is_reversed } in stretches {
            let corners = &polygons[robot].corners;
            let (after, before) =
                (after.map(|cut| &self.cuts[cut]), before.map(|cut| &self.cuts[cut]));
            let range = after.map_or(0, |cut| cut.corners[1])
                ..before.map_or(corners.len(), |cut| cut.corners[0]);
            let (first, is_on) = (path.len(), true);
            path.extend(after.map(|cut| corners[cut.corners[1] - 1].moved_to(cut.ends[1])));
            path.extend(&corners[range]);
            path.extend(before.map(|cut| Corner { at: cut.ends[0], is_on, is_fixed: false }));
            if is_reversed {
                reverse(&mut path[first..]);
            }
            if let Some(last) = path.last_mut() {
                last.is_on = is_on;
            }
        }
        path
    }
}
