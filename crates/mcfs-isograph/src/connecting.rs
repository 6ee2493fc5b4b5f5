//! Connecting segment sets (Eq. 1), and the one-directional edges of the original CFS.

use std::collections::BTreeMap;

use geo_types::Coord;
use mcfs_field::{Isolines, Station};
use mcfs_geometry::distance;
use ordered_float::OrderedFloat;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::tuples::tuples_across;
use crate::{Bridge, Connection, ConnectionKind};

/// The stations of one layer, for finding the nearest however far it is.
pub(crate) struct Layer(RTree<GeomWithData<[f64; 2], Station>>);

impl Layer {
    pub(crate) fn new(isolines: &Isolines, layer: usize) -> Self {
        let members =
            isolines.as_slice().iter().enumerate().filter(|(_, isoline)| isoline.layer() == layer);
        let stations = members.flat_map(|(isoline, line)| {
            let stations = line.stations().iter().enumerate();
            stations
                .map(move |(index, &at)| GeomWithData::new(at.into(), Station::new(isoline, index)))
        });
        Self(RTree::bulk_load(stations.collect()))
    }

    pub(crate) fn nearest(&self, at: Coord) -> Option<Station> {
        self.0.nearest_neighbor(at.into()).map(|nearest| nearest.data)
    }

    /// Each station of `isoline` with the nearest one of this layer, grouped by the latter's isoline.
    pub(crate) fn connecting_segments(
        &self,
        isolines: &Isolines,
        isoline: usize,
    ) -> BTreeMap<usize, Vec<[Station; 2]>> {
        let mut sets: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, &at) in isolines.as_slice()[isoline].stations().iter().enumerate() {
            if let Some(nearest) = self.nearest(at) {
                sets.entry(nearest.isoline())
                    .or_default()
                    .push([Station::new(isoline, index), nearest]);
            }
        }
        sets
    }
}

/// An edge from each isoline to each of the next layer that holds a nearest point of it.
pub(crate) fn one_directional(
    isolines: &Isolines,
    is_new: impl Fn(usize, usize) -> bool,
) -> Vec<Connection> {
    let kind = ConnectionKind::OneDirectional;
    let connect = |pairs: Vec<[Station; 2]>| {
        let tuples = tuples_across(isolines, &pairs);
        Connection::stitched(kind, tuples, isolines).or_else(|| {
            let gap = |&[p, q]: &[Station; 2]| {
                Some(OrderedFloat(distance(isolines.position(p)?, isolines.position(q)?)))
            };
            let [p, q] = pairs.into_iter().min_by_key(gap)?;
            Some(Connection::bridged(kind, Bridge::between(isolines, p, q)?))
        })
    };
    let indices: Vec<_> = (0..isolines.len()).collect();
    let layer_of = |isoline: usize| isolines.as_slice()[isoline].layer();
    let mut connections = Vec::new();
    for layer in indices.chunk_by(|&one, &other| layer_of(one) == layer_of(other)) {
        let next = Layer::new(isolines, layer_of(layer[0]) + 1);
        for &isoline in layer {
            let sets = next.connecting_segments(isolines, isoline).into_iter();
            connections.extend(
                sets.filter(|&(other, _)| is_new(isoline, other))
                    .filter_map(|(_, pairs)| connect(pairs)),
            );
        }
    }
    connections
}
