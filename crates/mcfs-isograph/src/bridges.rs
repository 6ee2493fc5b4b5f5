//! Ways through free space between isolines that no stitching tuple joins.

use mcfs_field::Station;
use mcfs_geometry::SortByNumber;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::Bridge;
use crate::station_index::StationIndex;

/// The short bridges that make each part of the free space one component (Borůvka's method).
pub(crate) fn connect(index: &StationIndex, mut components: UnionFind<usize>) -> Vec<Bridge> {
    let isolines = &index.isolines;
    let mut bridges = Vec::new();
    loop {
        let labels = components.clone().into_labeling();
        let mut order: Vec<_> = (0..isolines.len()).collect();
        order.sort_by_key(|&isoline| (isolines.parts()[isoline], labels[isoline]));
        let mut islands: Vec<&[usize]> = Vec::new();
        for part in order.chunk_by(|&one, &other| isolines.parts()[one] == isolines.parts()[other])
        {
            let mut groups: Vec<_> =
                part.chunk_by(|&one, &other| labels[one] == labels[other]).collect();
            // The largest is the mainland: searching from it would cost the most and add nothing.
            groups.sort_by_key(|group| {
                group
                    .iter()
                    .map(|&isoline| isolines.as_slice()[isoline].stations().len())
                    .sum::<usize>()
            });
            groups.pop();
            islands.extend(groups);
        }
        let mut found: Vec<_> = islands
            .par_iter()
            .filter_map(|island| shortest_bridge(index, island, &labels))
            .collect();
        found.sort_by_number(|it| it.length());
        found.retain(|bridge| {
            components.union(bridge.ends()[0].isoline(), bridge.ends()[1].isoline())
        });
        if found.is_empty() {
            return bridges;
        }
        bridges.extend(found);
    }
}

fn shortest_bridge(index: &StationIndex, island: &[usize], labels: &[usize]) -> Option<Bridge> {
    let isolines = &index.isolines;
    let is_home = |station: Station| labels[station.isoline()] == labels[island[0]];
    let stations = island.iter().flat_map(|&isoline| {
        let stations = isolines.as_slice()[isoline].stations().iter().enumerate();
        stations.map(move |(station, &at)| (Station::new(isoline, station), at))
    });
    let close_by = stations
        .filter_map(|(from, at)| Some((from, index.nearest_in_view(at, |to| !is_home(to))?)));
    if let Some((from, (to, _))) = close_by.min_by(|(_, a), (_, b)| a.1.total_cmp(&b.1)) {
        return Bridge::between(isolines, from, to);
    }
    // Looking back and forth settles on the two ends of a passage.
    let (mut from, mut to) = (Station::new(island[0], 0), None);
    for _ in 0..2 {
        let far_end = index.nearest(isolines.position(from)?, |station| !is_home(station))?;
        from = index.nearest(isolines.position(far_end)?, is_home).unwrap_or(from);
        to = Some(far_end);
    }
    Bridge::between(isolines, from, to?)
}
