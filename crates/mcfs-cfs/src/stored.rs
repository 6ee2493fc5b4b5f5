//! Trees and tours are stored with their isograph, and checked against it when they are read.

use mcfs_field::Station;
use mcfs_isograph::{Isograph, Stitch};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::trace::TrackRun;
use crate::{IsoTree, Isovertex, Tour};

const UNSAFE_STITCH: &str = "a stitch is not one of these isolines, or breaks the clearance";

#[derive(Serialize, Deserialize)]
struct StoredTour {
    isograph: Isograph,
    entry: Station,
    stitches: Vec<Stitch>,
}

#[derive(Serialize, Deserialize)]
struct StoredTree {
    isograph: Isograph,
    entry: Station,
    root: usize,
    vertices: Vec<StoredVertex>,
    edges: Vec<(usize, usize)>,
}

#[derive(Serialize, Deserialize)]
struct StoredVertex {
    runs: Vec<TrackRun>,
    seams: Vec<Stitch>,
    length: f64,
}

impl Serialize for Tour {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (isograph, stitches) = (self.isograph().clone(), self.stitches().to_vec());
        StoredTour { isograph, entry: self.entry(), stitches }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Tour {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredTour { isograph, entry, stitches } = StoredTour::deserialize(deserializer)?;
        if !stitches.iter().all(|stitch| stitch.is_safe_on(isograph.isolines())) {
            return Err(D::Error::custom(UNSAFE_STITCH));
        }
        Self::new(&isograph, entry, &stitches).map_err(D::Error::custom)
    }
}

impl Serialize for IsoTree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let vertex = |vertex: &Isovertex| StoredVertex {
            runs: vertex.runs().to_vec(),
            seams: vertex.seams().to_vec(),
            length: vertex.length(),
        };
        let tree = StoredTree {
            isograph: self.isograph().clone(),
            entry: self.entry(),
            root: self.root,
            vertices: self.vertices().iter().map(vertex).collect(),
            // Depth first takes the last edge first, so this gives the same order again.
            edges: self.edges().iter().rev().copied().collect(),
        };
        tree.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for IsoTree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredTree { isograph, entry, root, vertices, edges } =
            StoredTree::deserialize(deserializer)?;
        let isolines = isograph.isolines();
        let fits = |run: &TrackRun| {
            isolines.position(run.first).is_some()
                && run.steps <= isolines.as_slice()[run.first.isoline()].stations().len()
        };
        let vertex = |StoredVertex { runs, seams, length }| {
            if !seams.iter().all(|seam| seam.is_safe_on(isolines)) {
                Err(D::Error::custom(UNSAFE_STITCH))
            } else if runs.is_empty() || !runs.iter().all(fits) || length < 0.0 {
                Err(D::Error::custom("a vertex does not lie on these isolines"))
            } else {
                Ok(Isovertex::new(&isograph, runs, seams, length))
            }
        };
        let vertices = vertices.into_iter().map(vertex).collect::<Result<Vec<_>, _>>()?;
        if !vertices.get(root).is_some_and(|vertex| vertex.passes(entry)) {
            return Err(D::Error::custom("the root does not pass the entry"));
        }
        Self::rooted(entry, root, vertices, &edges).map_err(D::Error::custom)
    }
}
