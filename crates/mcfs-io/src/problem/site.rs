//! The order in which the files of a problem shape its workspace.

use geo::{Intersects, Vector2DOps};
use geo_types::{Coord, MultiPolygon};
use mcfs::Workspace;
use mcfs_geometry::united;

use super::builder::ProblemBuilder;
use super::layer::Layer;
use super::member::Member;
use super::placer::Placer;
use super::purpose::Usage;
use super::rows::FieldAngle;
use super::sorter::Sorter;
use super::swaths::swaths;
use super::tidy::{fill_specks, keep_regions};
use crate::document::Role;
use crate::error::Error;

impl ProblemBuilder {
    /// The workspace, with the starts and ends of `fleet` placed on it, and the angles of
    /// its fields.
    pub(super) fn workspace(
        &self,
        fleet: &mut [Member],
        sorter: &mut Sorter<'_>,
    ) -> Result<(Workspace, Vec<FieldAngle>), Error> {
        let (file, frame, tool) = (&self.document.file, sorter.frame, sorter.tool);
        let (mut site, zone) = self.layers(sorter)?;
        let homes = self.homes(fleet);
        let places = self.places(fleet, &homes, &site, sorter);
        let needs_air =
            || site.ground.0.len() > 1 || !places.iter().all(|at| site.ground.intersects(at));
        if self.document.is_airborne && !site.is_open && site.bounds.is_empty() && needs_air() {
            let text = "it has no inclusion fence, so the ways to its surveys may cross any air \
                        that is not fenced off";
            sorter.warnings.add(file, text);
            site.is_open = true;
        }

        let mut ground = site.cut_ground(file, sorter.warnings)?;
        let mut workspace = site.workspace(ground.clone(), &places)?;
        let placer = Placer::new(&workspace, frame, tool, self.snap_starts);
        placer.place(fleet, &homes, file, sorter.warnings)?;
        if self.document.map.is_some() {
            let starts: Vec<Coord> = fleet.iter().filter_map(|it| Some(it.start?.planar)).collect();
            let held = if starts.is_empty() { &places } else { &starts };
            keep_regions(&mut ground, held, file, sorter.warnings);
            workspace = site.workspace(ground, &places)?;
        }

        if let Some(zone) = zone {
            workspace = workspace.with_zone(zone)?;
        }
        let workspace = self.with_work_done(workspace, &site, sorter)?;
        let angles =
            site.angles.iter().filter_map(|it| it.within(&workspace, tool.width().powi(2)));
        let angles = angles.collect();
        Ok((workspace, angles))
    }

    /// All the files as one layer, and the zone if there is one.
    fn layers(&self, sorter: &mut Sorter<'_>) -> Result<(Layer, Option<MultiPolygon>), Error> {
        if !(0.0..f64::INFINITY).contains(&self.speck_area) {
            let (name, expected) = ("area of a speck", "zero or more");
            return Err(Error::InvalidSetting { name, expected, value: self.speck_area });
        }
        let mut site = sorter.layer(&self.document, Usage::Ground, &self.fields)?;
        site.is_open |= self.transit_anywhere;
        let (unit, file) = (sorter.frame.unit(), &self.document.file);
        fill_specks(&mut site.ground, self.speck_area, unit, file, sorter.warnings);

        for document in &self.obstacles {
            let keep_outs = sorter.keep_outs(document, &site.ground)?;
            site.absorb(keep_outs);
        }
        let transit = self.transit.iter().map(|document| (document, Usage::Transit));
        let done = self.done.iter().map(|(document, _)| (document, Usage::Done));
        let passes = self.passes.iter().map(|document| (document, Usage::Passes));
        for (document, usage) in transit.chain(done).chain(passes) {
            site.absorb(sorter.layer(document, usage, &[])?);
        }
        let mut outline =
            |document| Ok::<_, Error>(site.absorb(sorter.layer(document, Usage::Outline, &[])?));
        let region = self.region.as_ref().map(&mut outline).transpose()?;
        let zone = self.zone.as_ref().map(outline).transpose()?;
        site.bounds.extend(region);
        Ok((site, zone))
    }

    /// The document's docks and home positions if no robot has a start, the wanted fields' first.
    fn homes(&self, fleet: &[Member]) -> Vec<Coord> {
        let is_needed = fleet.iter().all(|member| member.start.is_none());
        let mut homes: Vec<_> =
            self.document.points_of(&Role::Home).filter(|_| is_needed).collect();
        homes.sort_by_key(|(home, _)| !self.fields.iter().any(|name| home.answers_to(name)));
        homes.into_iter().map(|(_, point)| point).collect()
    }

    /// Where robots may have to stand, on the plane.
    fn places(
        &self,
        fleet: &[Member],
        homes: &[Coord],
        site: &Layer,
        sorter: &Sorter<'_>,
    ) -> Vec<Coord> {
        let project = |&point: &Coord| sorter.frame.project(point).filter(|at| at.is_finite());
        let stops: Vec<Coord> =
            fleet.iter().flat_map(Member::stops).map(|stop| stop.given).collect();
        let homes = homes.iter().filter_map(project).filter(|&home| site.is_near(home));
        stops.iter().chain(&self.path_heads).filter_map(project).chain(homes).collect()
    }

    fn with_work_done(
        &self,
        mut workspace: Workspace,
        site: &Layer,
        sorter: &mut Sorter<'_>,
    ) -> Result<Workspace, Error> {
        if !site.done.is_empty() {
            workspace = workspace.with_done(united(site.done.iter().flatten()))?;
        }
        let files =
            self.done.iter().map(|(document, reached)| (document, Usage::Done, &reached[..]));
        for (document, usage, reached) in files.chain([(&self.document, Usage::Ground, &[][..])]) {
            let lines = swaths(document, usage, reached, sorter.frame)?;
            // An old plan was driven with the tool that it records.
            let width = document.width.filter(|_| document.metrics.is_some());
            if !lines.0.is_empty() {
                workspace =
                    workspace.with_done_lines(lines, width.unwrap_or(sorter.tool.width()))?;
            }
        }
        if let Some((document, _)) = self.done.first().filter(|_| workspace.done().0.is_empty()) {
            sorter.warnings.add(&document.file, "marks none of the ground as done");
        }
        Ok(workspace)
    }
}
