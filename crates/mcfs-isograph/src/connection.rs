use mcfs_field::Isolines;

use crate::{Bridge, StitchingTuple};

/// Why two isolines are joined by an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ConnectionKind {
    /// They lie side by side in adjacent layers (Eq. 2).
    Adjacent,
    /// They are of one layer, and face each other across a ridge.
    Facing,
    /// One holds the other's nearest points, but not the other way round (section 3.4).
    OneDirectional,
    /// Other isolines lie between them (Eq. 6).
    Augmented,
    /// Only a way through free space joins them.
    Bridged,
}

/// An edge of the isograph: either stitching tuples, or one bridge.
#[derive(Debug, Clone, PartialEq)]
pub struct Connection {
    kind: ConnectionKind,
    tuples: Vec<StitchingTuple>,
    bridge: Option<Bridge>,
    weight: f64,
}

impl Connection {
    /// `None` if there is no tuple.
    pub(crate) fn stitched(
        kind: ConnectionKind,
        tuples: Vec<StitchingTuple>,
        isolines: &Isolines,
    ) -> Option<Self> {
        // Without layers, the few good places are where both tracks turn anyway.
        let cost = |tuple: &StitchingTuple| {
            let turning =
                tuple.added_turning(isolines, |cut| cut)? * isolines.free_space().tool().pitch();
            Some((tuple.added_length(isolines)? + turning).max(0.0))
        };
        let added = if isolines.is_layered() {
            StitchingTuple::typical_added_length(&tuples, isolines)?
        } else {
            tuples.iter().filter_map(cost).reduce(f64::min)?
        };
        let weight = if kind == ConnectionKind::Adjacent { 0.0 } else { added };
        Some(Self { kind, tuples, bridge: None, weight })
    }

    pub(crate) fn bridged(kind: ConnectionKind, bridge: Bridge) -> Self {
        Self { kind, tuples: Vec::new(), weight: 2.0 * bridge.length(), bridge: Some(bridge) }
    }

    /// The indices of its two isolines.
    pub(crate) fn isolines(&self) -> Option<[usize; 2]> {
        let ends = self
            .tuples
            .first()
            .map(|tuple| tuple.cuts())
            .or(self.bridge.as_ref().map(Bridge::ends));
        ends.map(|ends| ends.map(|end| end.isoline()))
    }

    /// Why the two isolines are joined.
    pub fn kind(&self) -> ConnectionKind {
        self.kind
    }

    /// The safe stitching tuples, in the order of their `p`.
    pub fn tuples(&self) -> &[StitchingTuple] {
        &self.tuples
    }

    /// The bridge, if there are no tuples.
    pub fn bridge(&self) -> Option<&Bridge> {
        self.bridge.as_ref()
    }

    /// About how much longer a tour gets by using this edge.
    pub fn weight(&self) -> f64 {
        self.weight
    }
}
