//! The order in which the files and settings of a problem apply.

use geo_types::{Coord, MultiPolygon};
use mcfs::Workspace;
use mcfs::field::Tool;

use super::builder::ProblemBuilder;
use super::ground;
use super::layer::Sorter;
use super::placer::Placer;
use super::prepared::Problem;
use super::purpose::{Usage, ground_features, outlines};
use crate::document::{Document, Role};
use crate::error::Error;
use crate::frame::{Crs, Frame, infer};
use crate::kinds::{Coordinates, Warning, Warnings};

impl ProblemBuilder {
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
        let outlines = outlines(&self.document)?;
        let tool = self.tool()?;
        let (frame, is_inferred) = self.frame(&outlines, tool, warnings)?;
        for document in self.documents().skip(1) {
            document.convert_for(&frame)?;
            warnings.extend(&document.warnings);
        }
        let mut fleet = self.fleet.members(&self.document, warnings)?;

        let mut ground = self.ground(&frame, warnings)?;
        let mut workspace = Workspace::new(ground.clone())?;
        let placer = Placer::new(&workspace, &frame, tool, self.snap_starts);
        placer.place(&mut fleet, &self.homes(), &self.document.file, warnings)?;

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

    /// Every document, the main one first.
    fn documents(&mut self) -> impl Iterator<Item = &mut Document> {
        [&mut self.document].into_iter().chain(&mut self.obstacles).chain(&mut self.region)
    }

    fn impose_coordinates(&mut self) -> Result<(), Error> {
        let claim = self.document.crs.coordinates;
        let Some(coordinates) = self.coordinates.filter(|&it| Some(it) != claim) else {
            return Ok(());
        };
        if self.document.map.is_some() {
            return Err(Error::Malformed {
                file: self.document.file.clone(),
                cause: format!("a map is planar, and cannot be read as {coordinates}"),
            });
        }
        // Files that made the same claim as the document are overruled with it.
        for document in self.documents().filter(|document| document.crs.coordinates == claim) {
            document.crs = document.crs.taken_as(coordinates);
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
    fn frame(
        &self,
        outlines: &[&[Coord]],
        tool: Tool,
        warnings: &mut Warnings,
    ) -> Result<(Frame, bool), Error> {
        let Document { file, crs, .. } = &self.document;
        let coordinates =
            crs.coordinates.map_or_else(|| infer(file, outlines, tool.width()), Ok)?;
        if *crs != Crs::default() && crs.coordinates.is_none() {
            warnings.add(file, &format!("its coordinate system, {crs}, is not known"));
        }
        let frame = Frame::new(crs.taken_as(coordinates), &outlines.concat(), tool.width());
        if let Some(text) = frame.length_warning().filter(|_| coordinates == Coordinates::Planar) {
            warnings.add(file, &text);
        }
        Ok((frame, crs.coordinates.is_none()))
    }

    fn ground(&self, frame: &Frame, warnings: &mut Warnings) -> Result<MultiPolygon, Error> {
        if !(0.0..f64::INFINITY).contains(&self.speck_area) {
            let (name, expected) = ("area of a speck", "zero or more");
            return Err(Error::InvalidSetting { name, expected, value: self.speck_area });
        }
        let file = &self.document.file;
        let mut sorter = Sorter { frame, unknown_is_free: self.unknown_is_free, warnings };
        let mut site = sorter.layer(&self.document, Usage::Ground, &self.fields)?;
        ground::fill_specks(&mut site.ground, self.speck_area, frame.unit(), file, sorter.warnings);
        for document in &self.obstacles {
            site.heed(sorter.layer(document, Usage::KeepOuts, &[])?);
        }
        if let Some(document) = &self.region {
            let region = site.heed(sorter.layer(document, Usage::Ground, &[])?);
            site.bounds.push(region);
        }
        ground::cut(site, file, warnings)
    }

    /// The document's docks and home positions, those of the wanted fields first.
    fn homes(&self) -> Vec<Coord> {
        let mut homes: Vec<_> = self.document.points_of(&Role::Home).collect();
        homes.sort_by_key(|(home, _)| !self.fields.iter().any(|name| home.answers_to(name)));
        homes.into_iter().map(|(_, point)| point).collect()
    }

    /// The name of the only named field, or else the document's.
    fn title(&self) -> Option<String> {
        let fields = ground_features(&self.document).filter(|field| {
            self.fields.is_empty() || self.fields.iter().any(|name| field.answers_to(name))
        });
        let mut names = fields.filter_map(|field| field.name.as_ref());
        let only_name = names.next().filter(|_| names.next().is_none());
        only_name.or(self.document.title.as_ref()).cloned()
    }
}
