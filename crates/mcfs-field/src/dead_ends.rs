//! Ground that a vehicle could drive into, but not out of.

use geo_types::{Coord, MultiPolygon};
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{Overlay, PointGrid, Region};
use mcfs_ground::__private::to_completion;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::{Fleet, Isoline, Isolines, Station};

/// Ground counts as near a turning circle within this many radii of its centre, and a width more.
/// That takes in a corner of 60 degrees.
const REACH: f64 = 2.0;
/// A dead end with fewer stations than this is left to steering.
const MIN_STATIONS: usize = 12;

impl Isolines {
    /// The tracks without the dead ends in which no robot of their part of `fleet` could turn.
    ///
    /// Steering would leave those out in any case, but only after they were shared out as work.
    /// They are found by a morphological opening of the free space, in time about linear in the stations.
    #[must_use]
    pub fn without_dead_ends(self, fleet: &Fleet) -> Self {
        to_completion(fleet.free_space(), |control| self.passable(fleet, control))
    }

    pub(crate) fn passable(&self, fleet: &Fleet, control: &Control) -> Result<Self, Cancelled> {
        let (free, pitch) = (fleet.free_space(), fleet.free_space().tool().pitch());
        let mut radii = vec![f64::INFINITY; free.parts().0.len()];
        fleet
            .members()
            .iter()
            .for_each(|robot| radii[robot.part()] = radii[robot.part()].min(robot.turn_radius()));
        let room = |(part, radius): (&geo_types::Polygon, f64)| {
            let centres =
                (radius > pitch / 2.0).then(|| Region::new(part.clone().into()).inset(radius))?;
            // With no room anywhere, steering says what can be done.
            (!centres.0.is_empty()).then(|| {
                Region::new(
                    centres
                        .grown(REACH * radius + pitch)
                        .within(&MultiPolygon::from(part.clone()).grown(pitch)),
                )
            })
        };
        let rooms: Vec<_> = free.parts().iter().zip(radii).map(room).collect();
        let mut needed: Vec<_> =
            self.as_slice().iter().map(|line| vec![true; line.stations().len()]).collect();
        let cramped_on = |(index, isoline): (usize, &Isoline)| {
            let Some(room) = &rooms[free.part_at(isoline.ring()[0])] else { return Vec::new() };
            let stations =
                isoline.stations().iter().enumerate().filter(|(_, at)| !room.contains(**at));
            stations.map(|(station, &at)| (at, Station::new(index, station))).collect()
        };
        let checked = |isoline| control.check().map(|()| cramped_on(isoline));
        let cramped: Vec<_> =
            self.as_slice().par_iter().enumerate().map(checked).collect::<Result<_, _>>()?;
        let dead_ends = self.dead_ends(&cramped.concat());
        dead_ends.iter().for_each(|station| needed[station.isoline()][station.index()] = false);
        self.cut_to(&needed, 0.0, control)
    }

    /// Those of the `cramped` stations that lie in a stretch of ground with just one way in.
    fn dead_ends(&self, cramped: &[(Coord, Station)]) -> Vec<Station> {
        let (free, pitch) = (self.free_space(), self.free_space().tool().pitch());
        let grid = PointGrid::new(
            &cramped.iter().map(|(at, _)| *at).zip(0..).collect::<Vec<_>>(),
            2.2 * pitch,
        );
        let is_cramped =
            |station: Station| cramped.binary_search_by_key(&station, |entry| entry.1).is_ok();
        let is_door = |station: Station| {
            !is_cramped(self.before(station)) || !is_cramped(self.after(station))
        };
        let (mut stretches, mut doors) =
            (UnionFind::new(cramped.len()), UnionFind::new(cramped.len()));
        for (one, &(from, station)) in cramped.iter().enumerate() {
            for (to, other, _) in grid.near(from) {
                if other > one && free.is_clear(geo_types::Line::new(from, to)) {
                    stretches.union(one, other);
                    if is_door(station) && is_door(cramped[other].1) {
                        doors.union(one, other);
                    }
                }
            }
        }
        let mut members: Vec<_> = stretches.into_labeling().into_iter().zip(0..).collect();
        members.sort_unstable();
        let is_dead_end = |stretch: &&[(usize, usize)]| {
            let mut ways_in = stretch
                .iter()
                .filter(|(_, index)| is_door(cramped[*index].1))
                .map(|(_, index)| doors.find(*index));
            let first = ways_in.next();
            stretch.len() >= MIN_STATIONS
                && first.is_some()
                && ways_in.all(|door| Some(door) == first)
        };
        members
            .chunk_by(|a, b| a.0 == b.0)
            .filter(is_dead_end)
            .flatten()
            .map(|(_, index)| cramped[*index].1)
            .collect()
    }
}
