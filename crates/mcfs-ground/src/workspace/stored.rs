//! A stored workspace is validated again when it is read, and comes back exactly if it is valid.

use geo::{Area, Winding};
use geo_types::{MultiPolygon, Polygon};
use mcfs_geometry::{Overlay, united};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::shapes::valid_parts;
use super::{Layers, Workspace};
use crate::Error;

/// Mending valid polygons only rounds them, which changes their area by less than this share of the floor's.
const ROUNDING: f64 = 1e-6;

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
    /// Forms without this member did not hold all that a workspace is made of.
    #[serde(default)]
    holes: Option<Vec<Polygon>>,
}

impl Stored {
    fn read(self) -> Result<Workspace, Error> {
        let mended = self.mended()?;
        let Some(holes) = self.holes else { return Ok(mended) };
        valid_parts(&MultiPolygon(holes.clone()))?;
        let (floor, ground) = match self.floor {
            Some(floor) => (floor, Some(self.polygons)),
            None => (self.polygons, None),
        };
        let layers = Layers {
            floor,
            ground,
            done: MultiPolygon(self.done),
            holes,
            obstacles: MultiPolygon(self.obstacles),
        };

        let is_same = |stored: &MultiPolygon, mended_layer: &MultiPolygon| {
            stored.iter().all(has_inside_on_left)
                && (stored.unsigned_area() - mended_layer.unsigned_area()).abs()
                    <= ROUNDING * mended.area()
        };
        let is_valid = is_same(&layers.floor, mended.polygons())
            && layers.ground.as_ref().is_none_or(|ground| is_same(ground, mended.ground()))
            && is_same(&layers.done, mended.done())
            && is_same(&layers.obstacles, &mended.0.layers.obstacles);
        if is_valid { Workspace::of(layers) } else { Ok(mended) }
    }

    /// The workspace that these polygons would give as a user's input.
    fn mended(&self) -> Result<Workspace, Error> {
        let ground = Workspace::new(self.polygons.clone())?;
        let obstacles =
            united(valid_parts(&MultiPolygon(self.obstacles.clone()))?.iter().flatten());
        let mut layers = Layers { obstacles, ..ground.0.layers.clone() };
        if let Some(floor) = &self.floor {
            let floor = Workspace::new(floor.clone())?;
            layers.ground = Some(ground.polygons().within(floor.polygons()));
            layers.floor = floor.polygons().clone();
        }
        let workspace = Workspace::of(layers)?;
        if self.done.is_empty() {
            Ok(workspace)
        } else {
            workspace.with_done(MultiPolygon(self.done.clone()))
        }
    }
}

fn has_inside_on_left(polygon: &Polygon) -> bool {
    polygon.exterior().is_closed()
        && polygon.exterior().is_ccw()
        && polygon.interiors().iter().all(|hole| hole.is_closed() && hole.is_cw())
}

impl Serialize for Workspace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = Stored {
            polygons: self.ground().clone(),
            floor: (!self.is_all_ground()).then(|| self.polygons().clone()),
            done: self.done().0.clone(),
            obstacles: self.0.layers.obstacles.0.clone(),
            holes: Some(self.0.layers.holes.clone()),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Workspace {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?.read().map_err(D::Error::custom)
    }
}
