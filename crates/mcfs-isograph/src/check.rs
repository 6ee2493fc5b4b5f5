use std::collections::BTreeMap;

use geo_types::Line;
use mcfs_field::support::distance;
use mcfs_field::{Station, Violation};

use crate::connecting::Layer;
use crate::isograph::components;
use crate::{ConnectionKind, Isograph, Stitch};

impl Isograph {
    /// Checks that every stitch keeps the clearance, that the tuples of adjacent layers are
    /// mutual nearest points, and that each part of the free space is one component.
    ///
    /// # Errors
    /// The first [`Violation`] found.
    pub fn check(&self) -> Result<(), Violation> {
        self.check_clearance()?;
        self.check_mutual()?;
        self.check_connected()
    }

    fn violation(&self, rule: &str, station: Station) -> Violation {
        Violation::new(rule, self.isolines().position(station).unwrap_or_default())
    }

    fn check_clearance(&self) -> Result<(), Violation> {
        let isolines = self.isolines();
        let tuples = self.graph().edge_weights().flat_map(|connection| connection.tuples());
        let folds = (0..isolines.len()).flat_map(|isoline| self.folds(isoline));
        let bridges =
            self.graph().edge_weights().filter_map(|connection| connection.bridge().cloned());
        let is_clear = |way: &Vec<_>| {
            way.windows(2).all(|leg| isolines.free_space().is_clear(Line::new(leg[0], leg[1])))
        };
        let mut stitches =
            tuples.chain(folds).copied().map(Stitch::Tuple).chain(bridges.map(Stitch::Bridge));
        match stitches.find(|stitch| {
            !stitch.crossings(isolines).is_some_and(|ways| ways.iter().all(is_clear))
        }) {
            Some(stitch) => Err(self.violation("a stitch breaks the clearance", stitch.ends()[0])),
            None => Ok(()),
        }
    }

    fn check_mutual(&self) -> Result<(), Violation> {
        let isolines = self.isolines();
        let gap = |one, other| {
            isolines.position(one).zip(isolines.position(other)).map(|(a, b)| distance(a, b))
        };
        let mut layers = BTreeMap::new();
        for connection in
            self.graph().edge_weights().filter(|edge| edge.kind() == ConnectionKind::Adjacent)
        {
            let pairs = connection
                .tuples()
                .iter()
                .flat_map(|tuple| [(tuple.p(), tuple.q()), (tuple.q(), tuple.p())]);
            for (from, to) in pairs {
                let layer = isolines.as_slice()[to.isoline()].layer();
                let stations = layers.entry(layer).or_insert_with(|| Layer::new(isolines, layer));
                let nearest = isolines.position(from).and_then(|at| stations.nearest(at));
                if nearest.and_then(|nearest| gap(from, nearest)) != gap(from, to) {
                    return Err(
                        self.violation("a tuple is not a pair of mutual nearest points", from)
                    );
                }
            }
        }
        Ok(())
    }

    fn check_connected(&self) -> Result<(), Violation> {
        let labels = components(self.graph()).into_labeling();
        let mut label_of_part = BTreeMap::new();
        for (isoline, (&part, label)) in self.isolines().parts().iter().zip(labels).enumerate() {
            if *label_of_part.entry(part).or_insert(label) != label {
                return Err(
                    self.violation("an isoline is cut off from its part", Station::new(isoline, 0))
                );
            }
        }
        Ok(())
    }
}
