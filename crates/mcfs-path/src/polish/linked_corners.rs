//! Pieces of paths as linked lists, so that a corner keeps its number while others come and go.

use super::chain::{Chain, Corner};

/// How many corners on each side of a change are needed to tell its cost.
pub(super) const CONTEXT: usize = 2;

#[derive(Debug, Clone, Copy)]
struct Link {
    corner: Corner,
    previous: Option<u32>,
    next: Option<u32>,
    /// Rises along a subpath.
    order: f64,
    subpath: u32,
    /// Its place among the live corners, unless it was taken out.
    slot: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct LinkedCorners {
    links: Vec<Link>,
    heads: Vec<u32>,
    live: Vec<u32>,
    spare: Vec<u32>,
}

impl LinkedCorners {
    /// Adds a subpath of at least one corner.
    pub(super) fn push(&mut self, corners: &[Corner]) {
        let head = self.create(corners[0], self.heads.len() as u32);
        self.heads.push(head);
        corners[1..].iter().fold(head, |last, &corner| self.insert_after(last, corner));
        self.renumber(head);
    }

    /// The corners that are in a subpath, in no order.
    pub(super) fn live(&self) -> &[u32] {
        &self.live
    }

    pub(super) fn is_live(&self, id: u32) -> bool {
        self.links.get(id as usize).is_some_and(|link| link.slot.is_some())
    }

    #[inline]
    pub(super) fn corner(&self, id: u32) -> Corner {
        self.links[id as usize].corner
    }

    #[inline]
    pub(super) fn next(&self, id: u32) -> Option<u32> {
        self.links[id as usize].next
    }

    #[inline]
    pub(super) fn previous(&self, id: u32) -> Option<u32> {
        self.links[id as usize].previous
    }

    pub(super) fn subpath(&self, id: u32) -> usize {
        self.links[id as usize].subpath as usize
    }

    /// Whether `one` comes before `other` in their subpath.
    pub(super) fn precedes(&self, one: u32, other: u32) -> bool {
        self.links[one as usize].order < self.links[other as usize].order
    }

    /// The corners from `id` on.
    #[inline]
    pub(super) fn onward(&self, id: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(id), |&id| self.next(id))
    }

    /// The corners of one subpath.
    pub(super) fn corners(&self, subpath: usize) -> Vec<Corner> {
        self.onward(self.heads[subpath]).map(|id| self.corner(id)).collect()
    }

    /// The corners up to `id`, as far back as the context goes.
    #[inline]
    pub(super) fn head(&self, id: u32) -> Chain {
        let back = std::iter::successors(Some(id), |&id| self.previous(id));
        let mut chain: Chain = back.take(CONTEXT + 1).map(|id| self.corner(id)).collect();
        chain.reverse();
        chain
    }

    /// The corners from `id` on, as far as the context goes.
    #[inline]
    pub(super) fn tail(&self, id: u32) -> Chain {
        self.onward(id).take(CONTEXT + 1).map(|id| self.corner(id)).collect()
    }

    pub(super) fn set(&mut self, id: u32, corner: Corner) {
        self.links[id as usize].corner = corner;
    }

    pub(super) fn insert_after(&mut self, before: u32, corner: Corner) -> u32 {
        let Link { next, order, subpath, .. } = self.links[before as usize];
        let id = self.create(corner, subpath);
        let limit = next.map_or(order + 2.0, |next| self.links[next as usize].order);
        self.links[id as usize].order = order.midpoint(limit);
        self.join(before, Some(id));
        self.join(id, next);
        if limit - order < 1e-6 {
            self.renumber(self.heads[subpath as usize]);
        }
        id
    }

    /// Takes out the corner after `before`, if there is one.
    pub(super) fn remove_after(&mut self, before: u32) {
        let Some(id) = self.next(before) else { return };
        self.join(before, self.next(id));
        if let Some(slot) = self.links[id as usize].slot.take() {
            self.live.swap_remove(slot as usize);
            if let Some(&moved) = self.live.get(slot as usize) {
                self.links[moved as usize].slot = Some(slot);
            }
        }
        self.spare.push(id);
    }

    /// Turns round the corners after `before`, up to and including `last`. The tool is then on
    /// over the two new segments if `is_on`.
    pub(super) fn reverse(&mut self, before: u32, last: u32, is_on: bool) {
        let after = self.next(last);
        let ids: Vec<_> = self.onward(before).skip(1).take_while(|&id| Some(id) != after).collect();
        let links: Vec<_> = ids.iter().map(|&id| self.links[id as usize]).collect();
        let mut previous = before;
        self.links[before as usize].corner.is_on = is_on;
        for (place, &id) in ids.iter().enumerate().rev() {
            let link = &mut self.links[id as usize];
            link.order = links[ids.len() - 1 - place].order;
            link.corner.is_on =
                place.checked_sub(1).map_or(is_on, |earlier| links[earlier].corner.is_on);
            self.join(std::mem::replace(&mut previous, id), Some(id));
        }
        self.join(previous, after);
    }

    fn create(&mut self, corner: Corner, subpath: u32) -> u32 {
        let slot = Some(self.live.len() as u32);
        let link = Link { corner, previous: None, next: None, order: 0.0, subpath, slot };
        let id = self.spare.pop().unwrap_or(self.links.len() as u32);
        match self.links.get_mut(id as usize) {
            Some(old) => *old = link,
            None => self.links.push(link),
        }
        self.live.push(id);
        id
    }

    fn join(&mut self, first: u32, second: Option<u32>) {
        self.links[first as usize].next = second;
        if let Some(second) = second {
            self.links[second as usize].previous = Some(first);
        }
    }

    fn renumber(&mut self, head: u32) {
        let (mut next, mut order) = (Some(head), 0.0);
        while let Some(id) = next {
            (self.links[id as usize].order, order) = (order, order + 1.0);
            next = self.next(id);
        }
    }
}
