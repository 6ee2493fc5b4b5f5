use mcfs_field::{Isolines, Station};
use mcfs_geometry::distance;
use mcfs_isograph::{Bridge, ConnectionKind, Isograph, Stitch, StitchingTuple};
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::Error;
use crate::trace::TrackRun;

/// A vertex of an [`IsoTree`](crate::IsoTree): a whole isoline, or a closed loop that splitting
/// has made from stretches of several (section 4.3).
#[derive(Debug, Clone)]
pub struct Isovertex {
    isograph: Isograph,
    /// Sorted, so that the runs of one isoline are together.
    runs: Vec<TrackRun>,
    /// The stitches that close it.
    seams: Vec<Stitch>,
    length: f64,
}

impl Isovertex {
    /// A whole isoline.
    ///
    /// # Errors
    /// [`Error::NoSuchIsoline`] if the index is out of range.
    pub fn whole(isograph: &Isograph, isoline: usize) -> Result<Self, Error> {
        let line =
            isograph.isolines().as_slice().get(isoline).ok_or(Error::NoSuchIsoline(isoline))?;
        let run = TrackRun { first: Station::new(isoline, 0), steps: line.stations().len() };
        Ok(Self::new(isograph, vec![run], Vec::new(), line.length()))
    }

    pub(crate) fn new(
        isograph: &Isograph,
        mut runs: Vec<TrackRun>,
        seams: Vec<Stitch>,
        length: f64,
    ) -> Self {
        runs.sort_unstable();
        Self { isograph: isograph.clone(), runs, seams, length }
    }

    /// The length of the loop.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The indices of the isolines that it runs along, in ascending order.
    pub fn isolines(&self) -> impl Iterator<Item = usize> {
        self.runs
            .chunk_by(|a, b| a.first.isoline() == b.first.isoline())
            .map(|runs| runs[0].first.isoline())
    }

    /// Its stations. One at which two of its stretches meet may come twice.
    pub fn stations(&self) -> impl Iterator<Item = Station> {
        self.runs.iter().flat_map(|run| run.stations(self.isograph.isolines()))
    }

    /// The tuples that can join it to `other`: those over other tracks only if there are no others.
    pub fn tuples_with(&self, other: &Self) -> Vec<StitchingTuple> {
        let (few, many) =
            if self.runs.len() <= other.runs.len() { (self, other) } else { (other, self) };
        let joins = |tuple: &&StitchingTuple| {
            let [one, two] = tuple.cuts();
            (few.drives(one) && many.drives(two)) || (few.drives(two) && many.drives(one))
        };
        let (mut direct, mut augmented): (Vec<StitchingTuple>, Vec<StitchingTuple>) =
            Default::default();
        for isoline in few.isolines() {
            if !many.runs_on(isoline).is_empty() {
                direct.extend(few.isograph.folds(isoline).iter().filter(joins));
            }
            for edge in few.isograph.graph().edges(NodeIndex::new(isoline)) {
                if !many.runs_on(edge.target().index()).is_empty() {
                    let is_augmented = edge.weight().kind() == ConnectionKind::Augmented;
                    if is_augmented { &mut augmented } else { &mut direct }
                        .extend(edge.weight().tuples().iter().filter(joins));
                }
            }
        }
        let mut tuples = if direct.is_empty() { augmented } else { direct };
        tuples.sort_unstable();
        tuples.dedup();
        tuples
    }

    /// A short bridge to `other`, if any way leads there.
    pub fn bridge_to(&self, other: &Self) -> Option<Bridge> {
        let isolines = self.isograph.isolines();
        let edges = self
            .isolines()
            .flat_map(|isoline| self.isograph.graph().edges(NodeIndex::new(isoline)));
        let joins = |bridge: &&Bridge| {
            let [one, two] = bridge.ends();
            (self.holds(one) && other.holds(two)) || (self.holds(two) && other.holds(one))
        };
        if let Some(known) = edges.filter_map(|edge| edge.weight().bridge()).find(joins) {
            return Some(known.clone());
        }
        let targets = other
            .landings(isolines)
            .map(|(station, at)| GeomWithData::new(<[f64; 2]>::from(at), station));
        let targets = RTree::bulk_load(targets.collect());
        let pairs = self.landings(isolines).filter_map(|(from, at)| {
            let nearest = targets.nearest_neighbor(at.into())?;
            Some((distance(at, (*nearest.geom()).into()), from, nearest.data))
        });
        let (_, from, to) = pairs.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Bridge::between(isolines, from, to)
    }

    /// Whether a bridge that ends at `station` lands on this loop.
    pub fn holds(&self, station: Station) -> bool {
        // Where a seam is a bridge, the station is on two loops at once.
        let is_shared =
            self.seams.iter().any(|seam| !seam.cuts_segments() && seam.ends().contains(&station));
        self.passes(station) && !is_shared
    }

    pub(crate) fn passes(&self, station: Station) -> bool {
        let isolines = self.isograph.isolines();
        isolines.position(station).is_some()
            && self
                .runs_on(station.isoline())
                .iter()
                .any(|run| run.offset(isolines, station) <= run.steps)
    }

    #[cfg(feature = "serde")]
    pub(crate) fn runs(&self) -> &[TrackRun] {
        &self.runs
    }

    pub(crate) fn seams(&self) -> &[Stitch] {
        &self.seams
    }

    pub(crate) fn isograph(&self) -> &Isograph {
        &self.isograph
    }

    /// Whether it drives the segment that begins at `station`.
    pub(crate) fn drives(&self, station: Station) -> bool {
        self.runs_on(station.isoline())
            .iter()
            .any(|run| run.offset(self.isograph.isolines(), station) < run.steps)
    }

    fn runs_on(&self, isoline: usize) -> &[TrackRun] {
        let bound = |isoline: usize| self.runs.partition_point(|run| run.first.isoline() < isoline);
        &self.runs[bound(isoline)..bound(isoline + 1)]
    }

    fn landings(&self, isolines: &Isolines) -> impl Iterator<Item = (Station, geo_types::Coord)> {
        self.stations()
            .filter(|&station| self.holds(station))
            .filter_map(|station| Some((station, isolines.position(station)?)))
    }
}
