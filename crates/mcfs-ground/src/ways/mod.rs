//! Shortest ways through free space.

mod destinations;
mod search;

use geo_types::{Coord, Line, LineString};
use mcfs_geometry::distance;

pub use destinations::Destinations;
use search::Search;

use crate::FreeSpace;

impl FreeSpace {
    /// The shortest way between two points that keeps the clearance, with both ends.
    ///
    /// `None` if either point is not free, or they lie in different parts.
    ///
    /// It is A* over the corners of the free space, with their visibility found as it is needed on a
    /// triangulation. At worst that takes time quadratic in the corners that lie within the way's length.
    ///
    /// ```
    /// use geo_types::{Polygon, Rect};
    /// use mcfs_ground::{FreeSpace, Tool, Workspace};
    ///
    /// let ring = |low, high| Rect::new(low, high).to_polygon().exterior().clone();
    /// let yard = Polygon::new(ring((0.0, 0.0), (9.0, 9.0)), vec![ring((4.0, 2.0), (5.0, 7.0))]);
    /// let free = FreeSpace::new(&Workspace::new(yard)?, Tool::new(1.0)?)?;
    /// let way = free.shortest_way((2.0, 3.0).into(), (7.0, 3.0).into()).unwrap();
    /// assert!(way.coords().any(|bend| bend.y < 1.51)); // round the near end of the wall
    /// # Ok::<(), mcfs_ground::Error>(())
    /// ```
    #[doc(alias = "shortest_path")]
    pub fn shortest_way(&self, from: Coord, to: Coord) -> Option<LineString> {
        self.shortest_way_within(from, to, f64::INFINITY)
    }

    /// As [`shortest_way`](Self::shortest_way), but it gives up beyond a length of `limit`.
    pub fn shortest_way_within(&self, from: Coord, to: Coord, limit: f64) -> Option<LineString> {
        let source = self.spot(from)?;
        if self.is_clear(Line::new(from, to)) {
            return (distance(from, to) <= limit).then(|| LineString::new(vec![from, to]));
        }
        let (mesh, goal) = (self.mesh(), self.spot(to)?);
        let bends = |limit: f64| {
            let mut search = Search::new(mesh, source, Some(goal.at));
            let (mut shortest, mut last_bend) = (limit, None);
            search.run(|triangle, view| {
                if triangle == goal.triangle
                    && let Some(length) =
                        view.distance_to(goal.at).filter(|&length| length < shortest)
                {
                    (shortest, last_bend) = (length, Some(view.corner));
                }
                shortest
            });
            Some(search.bends(last_bend?))
        };
        // Without a bound, the search would look as far as it can see before it takes a step.
        let guesses = [(1.05, 4.0), (1.5, 24.0)]
            .map(|(share, widths)| share * distance(from, to) + widths * self.tool().pitch());
        let bounds = guesses.into_iter().filter(|&guess| 1.5 * guess < limit).chain([limit]);
        let between =
            [vec![source.at], bounds.into_iter().find_map(bends)?, vec![goal.at]].concat();
        let mut way = vec![from];
        way.extend(between.into_iter().map(|at| at + mesh.origin));
        way.push(to);
        // The spots stand in for the ends, and stay only where the way is not clear without them.
        if self.is_clear(Line::new(way[0], way[2])) {
            way.remove(1);
        }
        if let [.., before, _, end] = way[..]
            && self.is_clear(Line::new(before, end))
        {
            way.remove(way.len() - 2);
        }
        way.dedup();
        way.windows(2)
            .all(|leg| self.is_clear(Line::new(leg[0], leg[1])))
            .then(|| LineString::new(way))
    }
}
