//! The settings of a problem, and the order in which they apply.

use geo_types::{Coord, MultiPolygon};
use mcfs::Workspace;
use mcfs::field::Tool;

use super::fleet::{Fleet, Placer};
use super::prepared::Problem;
use super::{ground, layer};
use crate::document::Document;
use crate::error::Error;
use crate::frame::{Frame, infer};
use crate::kinds::{Coordinates, Warning, Warnings};

/// The settings of a [`Problem`]. Each one that is set wins over the document's own.
///
/// Points are in the document's coordinates. Lengths are in metres, or in its planar unit.
#[derive(Debug, Clone)]
#[must_use]
pub struct ProblemBuilder {
    document: Document,
    obstacles: Vec<Document>,
    region: Option<Document>,
    coordinates: Option<Coordinates>,
    width: Option<f64>,
    clearance: Option<f64>,
    fleet: Fleet,
    snap_starts: bool,
    speck_area: f64,
    /// The first vertex of each path of a plan that is to be measured.
    path_heads: Vec<Coord>,
}

impl Problem {
    /// Begins a problem whose ground, and by default whose starts and settings, are `document`'s.
    pub fn builder(document: Document) -> ProblemBuilder {
        ProblemBuilder::new(document)
    }
}

impl ProblemBuilder {
    fn new(document: Document) -> Self {
        Self {
            document,
            obstacles: Vec::new(),
            region: None,
            coordinates: None,
            width: None,
            clearance: None,
            fleet: Fleet::default(),
            snap_starts: false,
            speck_area: 0.0,
            path_heads: Vec::new(),
        }
    }

    /// The width of the tool.
    pub fn width(self, width: impl Into<Option<f64>>) -> Self {
        Self { width: width.into(), ..self }
    }

    /// The least distance from a path to any edge. The default is half the width.
    pub fn clearance(self, clearance: impl Into<Option<f64>>) -> Self {
        Self { clearance: clearance.into(), ..self }
    }

    /// What the numbers of the document mean. Unless set or stated there, it is inferred.
    pub fn coordinates(self, coordinates: impl Into<Option<Coordinates>>) -> Self {
        Self { coordinates: coordinates.into(), ..self }
    }

    /// The robots' starts. If there are any, they replace the document's points.
    pub fn starts(mut self, starts: impl IntoIterator<Item = impl Into<Coord>>) -> Self {
        self.fleet.starts = starts.into_iter().map(Into::into).collect();
        self
    }

    /// The number of robots. They share a single start; with none, the planner places them.
    pub fn robots(mut self, count: impl Into<Option<usize>>) -> Self {
        self.fleet.count = count.into();
        self
    }

    /// One speed for all robots, or one for each.
    pub fn speeds(mut self, speeds: impl IntoIterator<Item = f64>) -> Self {
        self.fleet.speeds = speeds.into_iter().collect();
        self
    }

    /// The tightest arc that any robot may drive.
    pub fn turn_radius(mut self, radius: impl Into<Option<f64>>) -> Self {
        self.fleet.turn_radius = radius.into();
        self
    }

    /// Adds the polygons of a document, or the pixels of a map that are not free, as keep-outs.
    pub fn obstacles(mut self, document: Document) -> Self {
        self.obstacles.push(document);
        self
    }

    /// Limits the work to the ground of another document.
    pub fn region(self, document: impl Into<Option<Document>>) -> Self {
        Self { region: document.into(), ..self }
    }

    /// Moves a start that is not on the ground to the nearest free point, instead of refusing it.
    pub fn snap_starts(self, snap_starts: bool) -> Self {
        Self { snap_starts, ..self }
    }

    /// Fills the document's holes of up to this area. Other keep-outs stay, however small.
    pub fn ignore_specks(self, area: f64) -> Self {
        Self { speck_area: area, ..self }
    }

    /// Prepares to measure `plan`: the tool and robots that it records win over the document's.
    pub fn planned_as(mut self, plan: &Document) -> Self {
        self.document.width = plan.width.or(self.document.width);
        self.document.clearance = plan.clearance.or(self.document.clearance);
        self.document.crs.coordinates = self.document.crs.coordinates.or(plan.crs.coordinates);
        self.fleet.record(plan);
        self.path_heads = plan.lines().map(|(_, line)| line[0]).collect();
        self
    }

    /// Projects and mends the ground, and checks the starts against it.
    ///
    /// # Errors
    ///
    /// If there is no ground or no width, the coordinates are ambiguous, a start is not on the
    /// ground, the settings contradict each other, or a [`Limit`](crate::Limit) is exceeded.
    pub fn build(self) -> Result<Problem, Error> {
        self.build_and_warn(|_| {})
    }

    /// Like [`build`](Self::build), and hands over the warnings even if it fails, as they often
    /// explain why.
    ///
    /// # Errors
    ///
    /// As [`build`](Self::build).
    pub fn build_and_warn(self, warn: impl FnOnce(&[Warning])) -> Result<Problem, Error> {
        let mut warnings = Warnings::default();
        let problem = self.assemble(&mut warnings);
        warn(warnings.as_slice());
        problem
    }

    fn assemble(mut self, warnings: &mut Warnings) -> Result<Problem, Error> {
        self.documents().for_each(|document| warnings.extend(&document.warnings));
        self.impose_coordinates()?;
        let outlines = layer::outlines(&self.document)?;
        let tool = self.tool()?;
        let (frame, is_inferred) = self.frame(&outlines, tool)?;
        let mut fleet = self.fleet.members(&self.document)?;

        let mut ground = self.ground(&frame, warnings)?;
        let mut workspace = Workspace::new(ground.clone())?;
        let placer = Placer::new(&workspace, &frame, tool, self.snap_starts);
        placer.place(&mut fleet, &self.document, warnings)?;

        if self.document.map.is_some() {
            let mut held: Vec<Coord> = fleet.iter().filter_map(|m| Some(m.start?.planar)).collect();
            if held.is_empty() {
                held.clone_from(&self.path_heads);
            }
            ground::keep_regions(&mut ground, &held, &self.document.file, warnings);
            workspace = Workspace::new(ground)?;
        }
        let sources = self.documents().flat_map(|document| document.sources.clone()).collect();
        let (title, warnings) = (self.title(), warnings.clone());
        Ok(Problem { title, sources, tool, fleet, frame, is_inferred, workspace, warnings })
    }

    fn documents(&self) -> impl Iterator<Item = &Document> {
        [&self.document].into_iter().chain(&self.obstacles).chain(&self.region)
    }

    fn impose_coordinates(&mut self) -> Result<(), Error> {
        match (self.coordinates, &self.document.map) {
            (Some(coordinates), Some(_)) if coordinates != Coordinates::Planar => {
                return Err(Error::Malformed {
                    file: self.document.file.clone(),
                    cause: format!("a map is planar, and cannot be read as {coordinates}"),
                });
            }
            (Some(coordinates), _) if self.document.crs.coordinates != Some(coordinates) => {
                // Files that made the same claim as the document are overruled with it.
                let claim = self.document.crs.coordinates;
                let all = [&mut self.document]
                    .into_iter()
                    .chain(&mut self.obstacles)
                    .chain(&mut self.region);
                for document in all.filter(|document| document.crs.coordinates == claim) {
                    document.crs.coordinates = Some(coordinates);
                    document.crs.epsg = document.crs.epsg.filter(|_| claim.is_none());
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn tool(&self) -> Result<Tool, Error> {
        let missing = || Error::MissingWidth { file: self.document.file.clone() };
        let tool = Tool::new(self.width.or(self.document.width).ok_or_else(missing)?)?;
        let clearance = self.clearance.or(self.document.clearance);
        Ok(clearance.map_or(Ok(tool), |clearance| tool.with_clearance(clearance))?)
    }

    /// The frame, and whether its kind had to be inferred.
    fn frame(&self, outlines: &[&[Coord]], tool: Tool) -> Result<(Frame, bool), Error> {
        let Document { file, crs, .. } = &self.document;
        let coordinates =
            crs.coordinates.map_or_else(|| infer(file, outlines, tool.width()), Ok)?;
        let frame = Frame::new(coordinates, crs.epsg, &outlines.concat(), tool.width());
        Ok((frame, crs.coordinates.is_none()))
    }

    fn ground(&self, frame: &Frame, warnings: &mut Warnings) -> Result<MultiPolygon, Error> {
        if !(0.0..f64::INFINITY).contains(&self.speck_area) {
            let (name, expected) = ("area of a speck", "zero or more");
            return Err(Error::InvalidSetting { name, expected, value: self.speck_area });
        }
        let mut site = layer::ground(&self.document, frame, warnings)?;
        ground::fill_specks(&mut site.ground, self.speck_area, &self.document.file, warnings);
        for document in &self.obstacles {
            let layer = layer::keep_outs(document, &document.frame_in(frame)?, warnings)?;
            site.obstacles.extend(layer.obstacles);
            site.bounds.extend(layer.bounds);
        }
        if let Some(document) = &self.region {
            let layer = layer::ground(document, &document.frame_in(frame)?, warnings)?;
            site.bounds.push(ground::cut(layer, &document.file, warnings)?);
        }
        ground::cut(site, &self.document.file, warnings)
    }

    /// The name of the only named field, or else the document's.
    fn title(&self) -> Option<String> {
        let mut names = layer::ground_features(&self.document).filter_map(|f| f.name.as_ref());
        let only_name = names.next().filter(|_| names.next().is_none());
        only_name.or(self.document.title.as_ref()).cloned()
    }
}
