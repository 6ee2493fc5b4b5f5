use mcfs_geometry::SortByNumber;

use crate::Forest;
use crate::share::Share;

impl Forest {
    /// The paper's AIR: gives a leaf of the slowest robot's tree to a quicker neighbour as well,
    /// so that [`split_pair`](Self::split_pair) can divide it between them.
    ///
    /// Returns the isoline that is now repeated, or `None` if no leaf qualifies.
    pub fn add_improving_repetition(&mut self) -> Option<usize> {
        let times = self.times();
        let mut by_time: Vec<_> = (0..times.len()).collect();
        by_time.sort_by_number(|&robot| times[robot]);
        let slowest = &self.shares[by_time.pop()?];
        let is_unused = |isoline: usize| !self.used[isoline];
        let leaves: Vec<_> = (slowest.vertices.iter().enumerate())
            .filter(|&(index, _)| slowest.neighbours(index).count() <= 1)
            .filter_map(|(_, vertex)| Some((vertex.isolines().next()?, vertex.clone())))
            .filter(|&(leaf, _)| is_unused(leaf) && self.neighbours(leaf).any(is_unused))
            .collect();
        let offers =
            by_time.into_iter().flat_map(|robot| leaves.iter().map(move |leaf| (robot, leaf)));
        let (robot, leaf, share) = offers.into_iter().find_map(|(robot, (leaf, vertex))| {
            let share = &self.shares[robot];
            if share.holds(*leaf) || !self.neighbours(*leaf).any(|next| share.holds(next)) {
                return None;
            }
            let vertices = share.vertices.iter().chain([vertex]).cloned().collect();
            Some((
                robot,
                *leaf,
                Share::new(&self.isograph, &self.fleet.members()[robot], vertices)?,
            ))
        })?;
        self.shares[robot] = share;
        Some(leaf)
    }
}
