use std::collections::BTreeMap;

use mcfs_field::{Station, Violation};
use mcfs_geometry::distance;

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
        let mut stitches =
            tuples.chain(folds).copied().map(Stitch::Tuple).chain(bridges.map(Stitch::Bridge));
        match stitches.find(|stitch| !stitch.is_safe_on(isolines)) {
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

#[cfg(test)]
mod tests {
    use geo_types::{MultiPolygon, Rect};
    use mcfs_field::{FreeSpace, Isolines, Layering, Tool, Workspace};

    use super::*;
    use crate::{Bridge, Connection, StitchingTuple};

    fn isograph(boxes: &[[f64; 4]]) -> Isograph {
        let shape = |&[x, y, right, top]: &[f64; 4]| Rect::new((x, y), (right, top)).to_polygon();
        let workspace = Workspace::new(boxes.iter().map(shape).collect::<MultiPolygon>()).unwrap();
        let free = FreeSpace::new(&workspace, Tool::new(1.0).unwrap()).unwrap();
        Isograph::new(Isolines::trace(&free, Layering::WholeWidth))
    }

    fn rule_broken(isograph: &Isograph, edge: Option<Connection>) -> String {
        isograph.check().unwrap();
        isograph.with_level(2, edge.into_iter().collect()).check().unwrap_err().rule().into()
    }

    #[test]
    fn a_tuple_of_distant_stations_is_refused() {
        let hall = isograph(&[[0.0, 0.0, 20.0, 9.0]]);
        let (isolines, p) = (hall.isolines(), hall.connection(0, 1).unwrap().tuples()[0].p());
        let q = hall.connection(0, 1).unwrap().tuples()[9].q();
        let tuple =
            StitchingTuple::safe(isolines, &mut isolines.free_space().lookout(), p, q, false);
        let edge = Connection::stitched(ConnectionKind::Adjacent, vec![tuple.unwrap()], isolines);
        assert!(rule_broken(&hall, edge).contains("mutual nearest"));
    }

    #[test]
    fn a_bridge_of_other_ground_is_refused() {
        let [hall, other] = [9.0, 30.0].map(|top| isograph(&[[0.0, 0.0, 20.0, top]]));
        let bridge = Bridge::between(other.isolines(), Station::new(0, 0), Station::new(1, 30));
        let edge = bridge.map(|bridge| Connection::bridged(ConnectionKind::Bridged, bridge));
        assert!(rule_broken(&hall, edge).contains("breaks the clearance"));
    }

    #[test]
    fn an_isoline_without_an_edge_is_refused() {
        let hall = isograph(&[[0.0, 0.0, 20.0, 9.0]]);
        assert!(hall.without_edges().check().unwrap_err().rule().contains("cut off"));
    }
}
