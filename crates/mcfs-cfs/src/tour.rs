use geo_types::{Coord, LineString};
use mcfs_field::{Station, Violation};
use mcfs_geometry::length;
use mcfs_isograph::{Isograph, Stitch};

use crate::trace::{Step, trace};
use crate::{Error, IsoTree, Isovertex};

/// One closed loop over stitched isolines, from an entry station back to it.
#[derive(Debug, Clone)]
pub struct Tour {
    isograph: Isograph,
    stitches: Vec<Stitch>,
    pub(crate) steps: Vec<Step>,
}

/// What a leg of a tour runs along.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LegKind {
    /// An isoline.
    Track,
    /// A rung of a stitching tuple.
    Rung,
    /// A bridge.
    Bridge,
}

/// A stretch of a tour. Each begins where the one before ends.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Leg {
    /// What it runs along.
    pub kind: LegKind,
    /// Its shape.
    pub line: LineString,
}

impl Tour {
    /// The loop that passes `entry` when all `stitches` are made. Those it does not meet are left out.
    ///
    /// # Errors
    /// If a station is not one of `isograph`, or two stitches cut the same segment.
    pub fn new(isograph: &Isograph, entry: Station, stitches: &[Stitch]) -> Result<Self, Error> {
        let mut steps = trace(isograph.isolines(), entry, stitches)?;
        let mut met: Vec<_> = steps.iter().filter_map(|step| Some(step.exit?.0)).collect();
        met.sort_unstable();
        met.dedup();
        for (stitch, _) in steps.iter_mut().filter_map(|step| step.exit.as_mut()) {
            *stitch = met.partition_point(|earlier| earlier < stitch);
        }
        let stitches = met.into_iter().map(|index| stitches[index].clone()).collect();
        Ok(Self { isograph: isograph.clone(), stitches, steps })
    }

    /// The isograph that it runs on.
    pub fn isograph(&self) -> &Isograph {
        &self.isograph
    }

    /// The station at which it starts and ends.
    pub fn entry(&self) -> Station {
        self.steps[0].run.first
    }

    /// Its stitches, in the order in which they were made.
    pub fn stitches(&self) -> &[Stitch] {
        &self.stitches
    }

    /// Its stations in driving order. One at which a bridge leaves and returns is listed once.
    pub fn stations(&self) -> impl Iterator<Item = Station> {
        self.steps.iter().flat_map(|step| {
            let ends_at_cut =
                step.exit.is_some_and(|(stitch, _)| self.stitches[stitch].cuts_segments());
            step.run
                .stations(self.isograph.isolines())
                .take(step.run.steps + usize::from(ends_at_cut))
        })
    }

    /// Its legs in driving order.
    pub fn legs(&self) -> impl Iterator<Item = Leg> {
        let isolines = self.isograph.isolines().as_slice();
        self.steps.iter().flat_map(move |&Step { run, exit }| {
            let track = (run.steps > 0).then(|| Leg {
                kind: LegKind::Track,
                line: isolines[run.first.isoline()].stretch(run.first.index(), run.steps).collect(),
            });
            let joint = exit.map(|(stitch, side)| Leg {
                kind: if self.stitches[stitch].cuts_segments() {
                    LegKind::Rung
                } else {
                    LegKind::Bridge
                },
                line: self.crossing(stitch, side).into(),
            });
            track.into_iter().chain(joint)
        })
    }

    /// Its shape: a closed line.
    pub fn line(&self) -> LineString {
        let mut points: Vec<_> = self.legs().flat_map(|leg| leg.line.0).collect();
        points.dedup();
        LineString::new(points)
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        let joint = |step: &Step| {
            step.exit.map_or(0.0, |(stitch, side)| length(&self.crossing(stitch, side)))
        };
        self.steps.iter().map(|step| step.run.length(self.isograph.isolines()) + joint(step)).sum()
    }

    /// Checks that it is closed, keeps the clearance, and passes each station of `tree` once.
    ///
    /// # Errors
    /// The first [`Violation`] found.
    pub fn check(&self, tree: &IsoTree) -> Result<(), Violation> {
        let (isolines, line) = (self.isograph.isolines(), self.line());
        let violation =
            |rule, station| Violation::new(rule, isolines.position(station).unwrap_or_default());
        if !line.is_closed() {
            return Err(violation("the tour is open", self.entry()));
        }
        if let Some(segment) =
            line.lines().find(|&segment| !isolines.free_space().is_clear(segment))
        {
            return Err(Violation::new("the tour breaks the clearance", segment.start));
        }
        let (mut passed, wanted): (Vec<_>, _) = (self.stations().collect(), tree.stations());
        passed.sort_unstable();
        if let Some(pair) = passed.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(violation("the tour passes a station twice", pair[0]));
        }
        if let Some(&missed) = wanted.iter().find(|station| passed.binary_search(station).is_err())
        {
            return Err(violation("the tour misses a station of its tree", missed));
        }
        match passed.into_iter().find(|station| wanted.binary_search(station).is_err()) {
            Some(stray) => Err(violation("the tour leaves its tree", stray)),
            None => Ok(()),
        }
    }

    pub(crate) fn crossing(&self, stitch: usize, side: usize) -> Vec<Coord> {
        let crossings = self.stitches[stitch].crossings(self.isograph.isolines());
        crossings.map(|mut ways| std::mem::take(&mut ways[side])).unwrap_or_default()
    }
}

/// The whole tour as one vertex, whose stitches stay as they are.
impl From<&Tour> for Isovertex {
    fn from(tour: &Tour) -> Self {
        let runs = tour.steps.iter().map(|step| step.run).collect();
        Self::new(tour.isograph(), runs, tour.stitches().to_vec(), tour.length())
    }
}
