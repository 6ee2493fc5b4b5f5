use std::sync::OnceLock;

use geo_types::{Coord, Line};
use mcfs_field::{Isolines, Station};
use mcfs_geometry::PointGrid;
use mcfs_ground::Destinations;

/// Facing tracks are under two widths apart, and their stations may be half a step out of line.
const REACH: f64 = 2.2;

/// Isolines with a spatial index of their stations.
#[derive(Debug)]
pub(crate) struct StationIndex {
    pub(crate) isolines: Isolines,
    pub(crate) grid: PointGrid<Station>,
    /// The stations of the first layer. Any way from far off meets one of these first.
    outer: OnceLock<(Vec<Station>, Destinations)>,
}

impl StationIndex {
    pub(crate) fn new(isolines: Isolines) -> Self {
        let stations: Vec<_> = isolines.stations().map(|(station, at)| (at, station)).collect();
        let grid = PointGrid::new(&stations, REACH * isolines.free_space().tool().pitch());
        Self { isolines, grid, outer: OnceLock::new() }
    }

    /// The nearest `wanted` station that lies close by in plain view, with its distance.
    pub(crate) fn nearest_in_view(
        &self,
        from: Coord,
        wanted: impl Fn(Station) -> bool,
    ) -> Option<(Station, f64)> {
        let mut near = self.grid.near(from);
        near.retain(|&(_, station, _)| wanted(station));
        near.sort_by(|a, b| a.2.total_cmp(&b.2));
        let in_view = near
            .into_iter()
            .find(|&(at, ..)| self.isolines.free_space().is_clear(Line::new(from, at)));
        in_view.map(|(_, station, squared)| (station, squared.sqrt()))
    }

    /// The `wanted` station with the shortest way from `from`, if there is a way to any.
    pub(crate) fn nearest(&self, from: Coord, wanted: impl Fn(Station) -> bool) -> Option<Station> {
        if let Some((station, _)) = self.nearest_in_view(from, &wanted) {
            return Some(station);
        }
        let (stations, destinations) = self.outer.get_or_init(|| {
            let is_outer = |(station, _): &(Station, Coord)| {
                self.isolines.as_slice()[station.isoline()].layer() == 0
            };
            let (stations, points): (_, Vec<_>) =
                self.isolines.stations().take_while(is_outer).unzip();
            (stations, Destinations::new(self.isolines.free_space(), &points))
        });
        destinations
            .nearest(from, |index| wanted(stations[index]))
            .map(|(index, _)| stations[index])
    }
}
