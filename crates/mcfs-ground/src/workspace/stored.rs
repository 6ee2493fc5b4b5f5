//! A stored workspace is validated again when it is read.

use geo_types::{MultiPolygon, Polygon};
use mcfs_geometry::{Overlay, united};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::shapes::valid_parts;
use super::{Layers, Workspace};
use crate::Error;

#[derive(Serialize, Deserialize)]
struct Stored {
    /// The ground. A reader that knows nothing else then drives nowhere that it should not.
    polygons: MultiPolygon,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    floor: Option<MultiPolygon>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    done: Vec<Polygon>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    obstacles: Vec<Polygon>,
}

impl Stored {
    fn validated(self) -> Result<Workspace, Error> {
        let valid = |polygons: Vec<Polygon>| {
            Ok::<_, Error>(united(valid_parts(&MultiPolygon(polygons))?.iter().flatten()))
        };
        let ground = Workspace::new(self.polygons)?;
        let mut layers = Layers { obstacles: valid(self.obstacles)?, ..ground.0.layers.clone() };
        if let Some(floor) = self.floor {
            let floor = Workspace::new(floor)?;
            layers.ground = Some(ground.polygons().within(floor.polygons()));
            layers.floor = floor.polygons().clone();
        }
        let workspace = Workspace::of(layers)?;
        if self.done.is_empty() {
            Ok(workspace)
        } else {
            workspace.with_done(MultiPolygon(self.done))
        }
    }
}

impl Serialize for Workspace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = Stored {
            polygons: self.ground().clone(),
            floor: (!self.is_all_ground()).then(|| self.polygons().clone()),
            done: self.done().0.clone(),
            obstacles: self.0.layers.obstacles.0.clone(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Workspace {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?.validated().map_err(D::Error::custom)
    }
}
