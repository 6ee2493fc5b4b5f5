use geo_types::{Coord, Line, LineString};
use mcfs_field::{Isolines, Station};
use mcfs_geometry::{Vector, length, rough_angle};
use mcfs_ground::Lookout;

/// A place where two stretches of isoline can be cut and joined crosswise (Eq. 2).
///
/// The segment before `p` is cut, and so is the one beside it at `q`. Two rungs replace them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct StitchingTuple {
    p: Station,
    q: Station,
    /// The index of the station at which each cut segment begins.
    cuts: [u32; 2],
}

impl StitchingTuple {
    /// The tuple at two of these stations, if its rungs keep the clearance.
    ///
    /// Isolines that are `aligned` run the same way, so that the rungs cross.
    pub(crate) fn safe(
        isolines: &Isolines,
        lookout: &mut Lookout<'_>,
        p: Station,
        q: Station,
        aligned: bool,
    ) -> Option<Self> {
        let before = |station: Station| isolines.before(station).index() as u32;
        let tuple =
            Self { p, q, cuts: [before(p), if aligned { before(q) } else { q.index() as u32 }] };
        tuple.rungs(isolines)?.into_iter().all(|rung| lookout.is_clear(rung)).then_some(tuple)
    }

    /// The station on the isoline with the lower index.
    pub fn p(self) -> Station {
        self.p
    }

    /// The station that faces `p`.
    pub fn q(self) -> Station {
        self.q
    }

    /// The stations at which the two cut segments begin: on the side of `p`, then of `q`.
    pub fn cuts(self) -> [Station; 2] {
        [
            Station::new(self.p.isoline(), self.cuts[0] as usize),
            Station::new(self.q.isoline(), self.cuts[1] as usize),
        ]
    }

    /// Whether both isolines run the same way here, so that the rungs cross.
    pub fn is_crossed(self) -> bool {
        self.cuts[1] as usize != self.q.index()
    }

    /// The two rungs: from the start of each cut segment to the end of the other.
    ///
    /// `None` if the tuple is not one of these isolines.
    pub fn rungs(self, isolines: &Isolines) -> Option<[Line; 2]> {
        let [one, other] = self.cut_lines(isolines)?;
        Some([Line::new(one.start, other.end), Line::new(other.start, one.end)])
    }

    /// How much longer the rungs are than the segments that they replace. It can be negative.
    pub fn added_length(self, isolines: &Isolines) -> Option<f64> {
        let rungs: f64 = self.rungs(isolines)?.iter().map(|rung| rung.delta().norm()).sum();
        Some(
            rungs
                - self
                    .cuts()
                    .iter()
                    .map(|cut| isolines.as_slice()[cut.isoline()].spacing())
                    .sum::<f64>(),
        )
    }

    /// The change in turning at its four stations, in radians (Eq. 3).
    ///
    /// `partner` gives the segment that a cut segment is stitched to, and any other one unchanged.
    pub fn added_turning(
        self,
        isolines: &Isolines,
        partner: impl Fn(Station) -> Station,
    ) -> Option<f64> {
        let around = |cut: Station| {
            let end = isolines.after(cut);
            let at = |station| isolines.position(station);
            Some([
                at(partner(isolines.before(cut)))?,
                at(cut)?,
                at(end)?,
                at(isolines.after(partner(end)))?,
            ])
        };
        let turning = |from: [Coord; 4], to: [Coord; 4]| {
            let (arriving, middle, leaving) = (from[1] - from[0], to[2] - from[1], to[3] - to[2]);
            // A rung can have no length, where both sides of a detour are one line.
            (rough_angle(arriving, middle) + rough_angle(middle, leaving))
                .max(rough_angle(arriving, leaving))
        };
        let [one, other] = self.cuts();
        let (one, other) = (around(one)?, around(other)?);
        Some(turning(one, other) + turning(other, one) - turning(one, one) - turning(other, other))
    }

    /// The median of the added lengths of a few of `tuples`, and at least 0. `None` if there is none.
    pub fn typical_added_length(tuples: &[Self], isolines: &Isolines) -> Option<f64> {
        let few = tuples.iter().step_by(tuples.len() / 7 + 1);
        let mut lengths: Vec<_> = few.filter_map(|tuple| tuple.added_length(isolines)).collect();
        lengths.sort_by(f64::total_cmp);
        lengths.get(lengths.len() / 2).map(|median| median.max(0.0))
    }

    pub(crate) fn cut_lines(self, isolines: &Isolines) -> Option<[Line; 2]> {
        let line = |cut: Station| {
            Some(Line::new(isolines.position(cut)?, isolines.position(isolines.after(cut))?))
        };
        let [one, other] = self.cuts();
        Some([line(one)?, line(other)?])
    }
}

/// A shortest way through free space between two stations. It is driven once in each direction.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Bridge {
    ends: [Station; 2],
    way: LineString,
}

impl Bridge {
    /// The bridge between two stations, if both are among `isolines` and a way joins them.
    pub fn between(isolines: &Isolines, from: Station, to: Station) -> Option<Self> {
        let way =
            isolines.free_space().shortest_way(isolines.position(from)?, isolines.position(to)?)?;
        Some(Self { ends: [from, to], way })
    }

    /// The stations at its two ends.
    pub fn ends(&self) -> [Station; 2] {
        self.ends
    }

    /// The way from the first end to the second.
    pub fn way(&self) -> &LineString {
        &self.way
    }

    /// The length of the way, one way.
    pub fn length(&self) -> f64 {
        length(&self.way.0)
    }
}

/// A joint between two stretches of isoline. It merges two loops into one, or splits one in two.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stitch {
    /// Two rungs across neighbouring tracks.
    Tuple(StitchingTuple),
    /// A way through free space, out and back.
    Bridge(Bridge),
}

impl Stitch {
    /// The two stations at which a robot turns off into the stitch.
    pub fn ends(&self) -> [Station; 2] {
        match self {
            Self::Tuple(tuple) => tuple.cuts(),
            Self::Bridge(bridge) => bridge.ends(),
        }
    }

    /// Whether it takes out the segment that follows each of its ends.
    pub fn cuts_segments(&self) -> bool {
        matches!(self, Self::Tuple(_))
    }

    /// What is driven from each end to the other side. `None` if it is not one of these isolines.
    pub fn crossings(&self, isolines: &Isolines) -> Option<[Vec<Coord>; 2]> {
        match self {
            Self::Tuple(tuple) => {
                Some(tuple.rungs(isolines)?.map(|rung| vec![rung.start, rung.end]))
            }
            Self::Bridge(Bridge { way, .. }) => {
                Some([way.0.clone(), way.coords().rev().copied().collect()])
            }
        }
    }

    /// Whether it joins stations of these isolines, and keeps the clearance.
    pub fn is_safe_on(&self, isolines: &Isolines) -> bool {
        let is_clear = |way: &Vec<Coord>| {
            way.windows(2).all(|leg| isolines.free_space().is_clear(Line::new(leg[0], leg[1])))
        };
        let leaves = |(way, end): (&Vec<Coord>, Station)| {
            isolines.position(end).is_some_and(|at| way.first() == Some(&at)) && is_clear(way)
        };
        self.crossings(isolines).is_some_and(|ways| ways.iter().zip(self.ends()).all(leaves))
    }

    /// The length that it adds to the isolines. `None` if it is not one of these isolines.
    pub fn added_length(&self, isolines: &Isolines) -> Option<f64> {
        match self {
            Self::Tuple(tuple) => tuple.added_length(isolines),
            Self::Bridge(bridge) => Some(2.0 * bridge.length()),
        }
    }
}
