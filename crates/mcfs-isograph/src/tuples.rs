//! Stitching tuples: pairs of stations that are each other's nearest (Eq. 2).

use geo_types::Coord;
use mcfs_field::support::Vector;
use mcfs_field::{Isolines, Station};
use rayon::prelude::*;

use crate::StitchingTuple;
use crate::station_index::StationIndex;

/// The nearest station in the next layer out, across a ridge, and in the next layer in.
type Nearest = [Option<Station>; 3];
const OUTWARD: usize = 0;
const ACROSS: usize = 1;
const INWARD: usize = 2;

/// Two cuts on one isoline need whole segments between them.
const MIN_STEPS_APART: usize = 3;

/// For each isoline, its safe tuples with itself and with later isolines, sorted by those.
pub(crate) fn mutual_tuples(index: &StationIndex) -> Vec<Vec<StitchingTuple>> {
    let isolines = &index.isolines;
    let stations_of = |isoline: usize| {
        (0..isolines.as_slice()[isoline].stations().len())
            .map(move |station| Station::new(isoline, station))
    };
    let nearest: Vec<Vec<Nearest>> = (0..isolines.len())
        .into_par_iter()
        .map(|isoline| stations_of(isoline).map(|station| nearest_to(index, station)).collect())
        .collect();
    let partner = |p: Station, there: usize, back: usize| {
        let q = nearest[p.isoline()][p.index()][there]?;
        (p < q && nearest[q.isoline()][q.index()][back] == Some(p)).then_some(q)
    };
    let tuple = |p: Station, q: Station| {
        let tuple = StitchingTuple::safe(isolines, p, q, false)?;
        let [one, other] = tuple.cut_lines(isolines)?;
        (one.delta().dot(other.delta()) < 0.0).then_some(tuple)
    };
    let tuples_of = |isoline: usize| {
        let pairs = stations_of(isoline)
            .flat_map(|p| [(p, partner(p, INWARD, OUTWARD)), (p, partner(p, ACROSS, ACROSS))]);
        let mut tuples: Vec<_> = pairs.filter_map(|(p, q)| tuple(p, q?)).collect();
        tuples.sort_by_key(|tuple| tuple.q().isoline());
        tuples
    };
    (0..isolines.len()).into_par_iter().map(tuples_of).collect()
}

fn nearest_to(index: &StationIndex, station: Station) -> Nearest {
    let isolines = index.isolines.as_slice();
    let own = &isolines[station.isoline()];
    let own_heading = heading(&index.isolines, station);
    let faces = |other: Station| {
        let apart = other.index().abs_diff(station.index());
        (other.isoline() != station.isoline()
            || apart.min(own.stations().len() - apart) >= MIN_STEPS_APART)
            && heading(&index.isolines, other).dot(own_heading) < 0.0
    };
    let (mut nearest, mut least) = ([None; 3], [f64::INFINITY; 3]);
    index.grid.near(own.stations()[station.index()]).for_each(|(_, other, squared)| {
        let side = (isolines[other.isoline()].layer() + 1).wrapping_sub(own.layer());
        if side <= INWARD && squared < least[side] && (side != ACROSS || faces(other)) {
            (nearest[side], least[side]) = (Some(other), squared);
        }
    });
    nearest
}

/// The direction of travel at one of these stations, not normalised.
pub(crate) fn heading(isolines: &Isolines, station: Station) -> Coord {
    let stations = isolines.as_slice()[station.isoline()].stations();
    stations[isolines.after(station).index()] - stations[isolines.before(station).index()]
}

/// The safe tuple at two of these stations, whichever way their isolines run.
pub(crate) fn tuple_across(isolines: &Isolines, p: Station, q: Station) -> Option<StitchingTuple> {
    StitchingTuple::safe(isolines, p, q, heading(isolines, p).dot(heading(isolines, q)) > 0.0)
}
