//! Stitching tuples: pairs of stations that are each other's nearest (Eq. 2).

use geo_types::Coord;
use mcfs_control::{Cancelled, Control};
use mcfs_field::{Isolines, Station};
use mcfs_geometry::{Vector, Vector2DOps};
use mcfs_ground::Lookout;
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

/// All safe tuples, sorted by their two isolines and then by `p`.
pub(crate) fn all_tuples(
    index: &StationIndex,
    control: &Control,
) -> Result<Vec<StitchingTuple>, Cancelled> {
    let isolines = &index.isolines;
    if !isolines.is_layered() {
        return side_by_side(index, control).map(sorted);
    }
    let stations: Vec<&[Station]> =
        index.stations.chunk_by(|a, b| a.isoline() == b.isoline()).collect();
    let nearest: Vec<Vec<Nearest>> = (stations.par_iter())
        .map(|stations| {
            control.check()?;
            Ok(stations.iter().map(|&station| nearest_to(index, station)).collect())
        })
        .collect::<Result<_, _>>()?;
    let nearest = |station: Station, side: usize| {
        let own = stations[station.isoline()];
        // Unless they are sampled, a station's index is its place.
        let place = if own.get(station.index()) == Some(&station) {
            station.index()
        } else {
            own.binary_search(&station).ok()?
        };
        nearest[station.isoline()][place][side]
    };
    let inward = |p: Station| nearest(p, INWARD).filter(|&q| nearest(q, OUTWARD) == Some(p));
    let across = |p: Station| {
        let q = nearest(p, ACROSS)?;
        // A track that faces its own detour must still be stitched to the track beyond that.
        let back = nearest(q, ACROSS)?;
        if back == p { p < q } else { back.isoline() == q.isoline() }.then_some(q)
    };
    let tuple = |lookout: &mut Lookout<'_>, one: Station, other: Station| {
        let tuple = StitchingTuple::safe(isolines, lookout, one.min(other), one.max(other), false)?;
        let [one, other] = tuple.cut_lines(isolines)?;
        (one.delta().dot_product(other.delta()) < 0.0).then_some(tuple)
    };
    let tuples_of = |isoline: usize| {
        control.check()?;
        let pairs = stations[isoline].iter().flat_map(|&p| [(p, inward(p)), (p, across(p))]);
        let mut lookout = isolines.free_space().lookout();
        Ok(pairs.filter_map(|(p, q)| tuple(&mut lookout, p, q?)).collect())
    };
    (0..isolines.len()).into_par_iter().map(tuples_of).collect::<Result<_, _>>().map(sorted)
}

/// The tuples of tracks that form no layers: each station's nearest on its left, and on its right.
fn side_by_side(
    index: &StationIndex,
    control: &Control,
) -> Result<Vec<Vec<StitchingTuple>>, Cancelled> {
    let isolines = &index.isolines;
    let sides = |station: Station| {
        let (own, mut nearest) = (heading(isolines, station).unit(), [(f64::INFINITY, None); 2]);
        let from = isolines.as_slice()[station.isoline()].stations()[station.index()];
        index.grid.for_each_near(from, |at, other, squared| {
            let side = usize::from(own.wedge_product(at - from) > 0.0);
            if squared < nearest[side].0
                && own.dot_product(at - from).abs() <= 0.75 * isolines.free_space().tool().pitch()
                && are_apart(isolines, station, other)
                && heading(isolines, other).unit().dot_product(own).abs() > 0.5
            {
                nearest[side] = (squared, Some(other));
            }
        });
        nearest.map(|(_, other)| other)
    };
    let pairs = |stations: &[Station]| {
        control.check()?;
        let pairs =
            stations.iter().flat_map(|&p| sides(p).into_iter().flatten().map(move |q| [p, q]));
        let mutual: Vec<_> = pairs.filter(|&[p, q]| p < q && sides(q).contains(&Some(p))).collect();
        Ok(tuples_across(isolines, &mutual))
    };
    index.stations.par_chunks(4096).map(pairs).collect()
}

fn are_apart(isolines: &Isolines, one: Station, other: Station) -> bool {
    let (count, apart) =
        (isolines.as_slice()[one.isoline()].stations().len(), one.index().abs_diff(other.index()));
    one.isoline() != other.isoline() || apart.min(count - apart) >= MIN_STEPS_APART
}

fn sorted(batches: Vec<Vec<StitchingTuple>>) -> Vec<StitchingTuple> {
    let mut tuples: Vec<_> = batches.into_iter().flatten().collect();
    tuples.par_sort_unstable_by_key(|tuple| {
        (isolines_of(tuple), tuple.p().index(), tuple.q().index())
    });
    tuples
}

pub(crate) fn isolines_of(tuple: &StitchingTuple) -> (usize, usize) {
    (tuple.p().isoline(), tuple.q().isoline())
}

fn nearest_to(index: &StationIndex, station: Station) -> Nearest {
    let isolines = index.isolines.as_slice();
    let own = &isolines[station.isoline()];
    let own_heading = heading(&index.isolines, station);
    let faces = |other: Station| {
        are_apart(&index.isolines, station, other)
            && heading(&index.isolines, other).dot_product(own_heading) < 0.0
    };
    let (mut nearest, mut least) = ([None; 3], [f64::INFINITY; 3]);
    index.grid.for_each_near(own.stations()[station.index()], |_, other, squared| {
        let side = (isolines[other.isoline()].layer() + 1).wrapping_sub(own.layer());
        if side <= INWARD && squared < least[side] && (side != ACROSS || faces(other)) {
            (nearest[side], least[side]) = (Some(other), squared);
        }
    });
    nearest
}

/// The direction of travel at one of these stations, not normalised.
fn heading(isolines: &Isolines, station: Station) -> Coord {
    let stations = isolines.as_slice()[station.isoline()].stations();
    stations[isolines.after(station).index()] - stations[isolines.before(station).index()]
}

/// The safe tuples at these pairs of stations, whichever way their isolines run.
pub(crate) fn tuples_across(isolines: &Isolines, pairs: &[[Station; 2]]) -> Vec<StitchingTuple> {
    let mut lookout = isolines.free_space().lookout();
    let tuple = |&[p, q]: &[Station; 2]| {
        let aligned = heading(isolines, p).dot_product(heading(isolines, q)) > 0.0;
        StitchingTuple::safe(isolines, &mut lookout, p, q, aligned)
    };
    pairs.iter().filter_map(tuple).collect()
}
