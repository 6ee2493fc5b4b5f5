use std::sync::OnceLock;

use geo_types::{Coord, Line};
use mcfs_field::{Isolines, Station};
use mcfs_geometry::PointGrid;
use mcfs_ground::Destinations;
use rayon::prelude::*;

use crate::sampling::Lattice;

/// Facing tracks are under two widths apart, and their stations may be half a step out of line.
const REACH: f64 = 2.2;

/// Isolines with a spatial index of their stations.
#[derive(Debug)]
pub(crate) struct StationIndex {
    pub(crate) isolines: Isolines,
    /// The stations in the grid, in order: all, unless a lattice samples them.
    pub(crate) stations: Vec<Station>,
    lattice: Option<Lattice>,
    pub(crate) grid: PointGrid<Station>,
    /// The stations of the first layer. Any way from far off meets one of these first.
    outer: OnceLock<(Vec<Station>, Destinations)>,
}

impl StationIndex {
    pub(crate) fn new(isolines: Isolines, may_sample: bool) -> Self {
        let lattice = Lattice::over(&isolines).filter(|_| may_sample);
        let points: Vec<_> = (isolines.as_slice().par_iter().enumerate())
            .flat_map_iter(|(index, isoline)| {
                let all = || (0..isoline.stations().len()).collect();
                let kept = lattice.map_or_else(all, |lattice| lattice.kept(isoline)).into_iter();
                kept.map(move |station| (isoline.stations()[station], Station::new(index, station)))
            })
            .collect();
        let grid = PointGrid::new(&points, REACH * isolines.free_space().tool().pitch());
        let stations = points.into_iter().map(|(_, station)| station).collect();
        Self { isolines, stations, lattice, grid, outer: OnceLock::new() }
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

    /// Looks along both axes for a `wanted` station in plain view, if there is a lattice.
    fn in_nearest_strip(&self, from: Coord, wanted: impl Fn(Station) -> bool) -> Option<Station> {
        let free = self.isolines.free_space();
        let step = REACH * free.tool().pitch();
        let offsets =
            (1..(self.lattice?.period / step) as u32).map(|count| f64::from(count) * step);
        let probes = offsets.flat_map(|far| [(far, 0.0), (-far, 0.0), (0.0, far), (0.0, -far)]);
        let mut near = probes.flat_map(|offset| self.grid.near(from + offset.into()));
        near.find(|&(at, station, _)| wanted(station) && free.is_clear(Line::new(from, at)))
            .map(|found| found.1)
    }

    /// The `wanted` station with the shortest way from `from`, if there is a way to any.
    pub(crate) fn nearest(&self, from: Coord, wanted: impl Fn(Station) -> bool) -> Option<Station> {
        if let Some((station, _)) = self.nearest_in_view(from, &wanted) {
            return Some(station);
        }
        if let Some(station) = self.in_nearest_strip(from, &wanted) {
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
