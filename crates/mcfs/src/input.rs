use geo_types::{MultiPolygon, Polygon, Rect};
use mcfs_field::{Error, Workspace};

/// Something that can be planned: a polygon, several, a rectangle or a [`Workspace`].
pub trait Ground {
    /// The validated workspace.
    ///
    /// # Errors
    /// As [`Workspace::new`].
    fn to_workspace(&self) -> Result<Workspace, Error>;
}

impl Ground for Workspace {
    fn to_workspace(&self) -> Result<Workspace, Error> {
        Ok(self.clone())
    }
}

impl Ground for Polygon {
    fn to_workspace(&self) -> Result<Workspace, Error> {
        Workspace::new(self.clone())
    }
}

impl Ground for MultiPolygon {
    fn to_workspace(&self) -> Result<Workspace, Error> {
        Workspace::new(self.clone())
    }
}

impl Ground for Rect {
    fn to_workspace(&self) -> Result<Workspace, Error> {
        Workspace::new(*self)
    }
}
