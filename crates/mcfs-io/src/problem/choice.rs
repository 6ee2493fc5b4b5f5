//! Narrows a file of many fields to the chosen ones, so that the others cause no refusal.

use geo::{BoundingRect, Intersects};
use geo_types::{Coord, LineString, MultiPoint, Polygon, Rect};
use mcfs::End;
use mcfs::field::Tool;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::builder::ProblemBuilder;
use super::floor::SITE;
use super::purpose::{Purpose, Purposes, Usage, fields};
use crate::document::{Document, Feature, Role, Shape, Unread};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::{Warnings, quoted};

/// The open air ends within this many times the size of what it surrounds.
const AIR: f64 = 2.0;
/// A workspace takes no way that lies further off than this many times its size.
const FURTHEST_WAY: f64 = 200.0;

impl ProblemBuilder {
    /// Whether a feature is, or belongs to, a field to work.
    pub(super) fn is_chosen(&self, feature: &Feature) -> bool {
        self.fields.is_empty() || self.fields.iter().any(|name| feature.answers_to(name))
    }

    /// Fails unless every chosen field is there, and could be read.
    pub(super) fn check_choice(&self, warnings: &mut Warnings) -> Result<(), Error> {
        let Document { file, unread, .. } = &self.document;
        let is_missing = |name: &&String| !fields(&self.document).any(|it| it.answers_to(name));
        let missing = self.fields.iter().find(is_missing);
        for Unread { field, cause } in unread {
            if self.is_chosen(field) || (missing.is_some() && field.name.is_none()) {
                return Err(Error::Malformed { file: file.clone(), cause: cause.clone() });
            }
            let text = "cannot be read, and was skipped with its obstacles, as it is not chosen";
            warnings.add(self.document.place_of(field), text);
        }
        let Some(name) = missing else { return Ok(()) };
        let all = fields(&self.document).chain(unread.iter().map(|it| &it.field));
        let mut names: Vec<_> =
            all.map(|it| quoted(it.name.as_ref().unwrap_or(&it.place))).collect();
        names.dedup();
        Err(Error::NoSuchField { file: file.clone(), name: name.clone(), names })
    }

    /// Drops the starts of other fields, and all that lies where no robot of this job can get to.
    pub(super) fn narrow_to_choice(&mut self, frame: &Frame, tool: Tool, warnings: &mut Warnings) {
        let chosen = || fields(&self.document).filter(|it| self.is_chosen(it));
        let ground = Extent::of(chosen().flat_map(Feature::points), frame);
        let Some(ground) = ground.filter(|_| !self.fields.is_empty()) else { return };
        let site = ground.grown(SITE * ground.size());
        let with_ways = ground.grown(FURTHEST_WAY * ground.size());
        self.drop_where(|it| it.role == Role::Transit && !with_ways.meets(it));
        for feature in self.transit.iter_mut().flat_map(|document| &mut document.features) {
            if is_way(feature) && !with_ways.meets(feature) {
                feature.shapes.clear();
            }
        }
        self.drop_stops_of_other_fields(&site, warnings);

        let floor = self.floor(&ground, &site).grown(tool.clearance() + tool.width());
        // Whether a neighbour is a keep-out depends on the polygons round it.
        let neighbours = fields(&self.document).filter(|it| floor.meets(it));
        let around = floor.with(neighbours.flat_map(Feature::points));
        self.drop_where(|feature| match feature.role {
            Role::Fence => false,
            Role::Obstacle | Role::Done => !floor.meets(feature),
            _ => !feature.is_point() && !around.meets(feature),
        });
        let mut keeps = |document: &mut Document, usage| {
            let has_bearing = keep_near(document, usage, &floor);
            if !has_bearing {
                warnings.add(&document.file, "nothing in it lies at the chosen field");
            }
            has_bearing
        };
        self.obstacles.retain_mut(|document| keeps(document, Usage::KeepOuts));
        self.transit.retain_mut(|document| keeps(document, Usage::Transit));
        if let Some(passes) = &mut self.passes {
            keeps(passes, Usage::Passes);
        }
        // The distances reached go with the lines by their order.
        self.done.retain_mut(|(done, reached)| !reached.is_empty() || keeps(done, Usage::Done));
    }

    fn drop_where(&mut self, is_elsewhere: impl Fn(&Feature) -> bool) {
        let mut features = std::mem::take(&mut self.document.features);
        features.retain(|feature| self.is_chosen(feature) || !is_elsewhere(feature));
        self.document.features = features;
    }

    fn has_open_air(&self) -> bool {
        let is_fenced = self.document.features.iter().any(|it| it.role == Role::Fence);
        self.transit_anywhere || self.document.is_airborne || is_fenced
    }

    /// The corners of all that is drive-only, but for the open air.
    fn ways(&self) -> impl Iterator<Item = Coord> {
        let further = self.transit.iter().flat_map(|it| &it.features).filter(|it| is_way(it));
        let own = self.document.features.iter().filter(|it| it.role == Role::Transit);
        let maps = self.transit.iter().flat_map(|it| &it.map).flat_map(|map| map.extent());
        further.chain(own).flat_map(Feature::points).chain(maps.flat_map(|it| it.into_inner().0))
    }

    /// An extent that no robot leaves.
    fn floor<'a>(&self, ground: &Extent<'a>, site: &Extent<'a>) -> Extent<'a> {
        if !self.has_open_air() {
            return ground.with(self.ways());
        }
        let ends = self.fleet.ends.iter().filter_map(|end| match end {
            End::At(point) => Some(*point),
            _ => None,
        });
        let drawn = self.document.features.iter().filter(|it| is_stop(it));
        let stops = self.fleet.starts.iter().chain(&self.path_heads).copied().chain(ends);
        let floor = site.with(stops.chain(drawn.flat_map(Feature::points)));
        floor.grown(AIR * floor.size()).with(self.ways())
    }

    /// A start or end that lies in another field is that field's, unless a robot may get there.
    fn drop_stops_of_other_fields(&mut self, site: &Extent<'_>, warnings: &mut Warnings) {
        let ways = Extent::of(self.ways(), site.frame);
        let reach = if self.snap_starts || self.has_open_air() { Some(*site) } else { ways };
        let features = &self.document.features;
        let stops = features.iter().enumerate().filter(|(_, feature)| {
            is_stop(feature)
                && !self.is_chosen(feature)
                && !reach.is_some_and(|it| it.meets(feature))
        });
        let stops = stops.filter_map(|(index, feature)| {
            Some(GeomWithData::new(<[f64; 2]>::from(feature.points().next()?), index))
        });
        let stops = RTree::bulk_load(stops.collect());

        let (mut is_ours, mut is_theirs) =
            (vec![false; features.len()], vec![false; features.len()]);
        for field in fields(&self.document) {
            let marks = if self.is_chosen(field) { &mut is_ours } else { &mut is_theirs };
            for outline in field.shapes.iter().filter_map(|shape| shape.parts().first().copied()) {
                let outline = Polygon::new(LineString::from(outline.to_vec()), Vec::new());
                let Some(bounds) = outline.bounding_rect() else { continue };
                let bounds = AABB::from_corners(bounds.min().into(), bounds.max().into());
                for stop in stops.locate_in_envelope(bounds) {
                    marks[stop.data] |= outline.intersects(&Coord::from(*stop.geom()));
                }
            }
        }
        for index in (0..features.len()).filter(|&index| is_theirs[index] && !is_ours[index]) {
            let place = self.document.place_of(&self.document.features[index]);
            warnings.add(place, "lies in another field, and was skipped");
            self.document.features[index].shapes.clear();
        }
    }
}

/// Whether a feature of a file of ways is one.
fn is_way(feature: &Feature) -> bool {
    feature.role != Role::Obstacle
}

fn is_stop(feature: &Feature) -> bool {
    feature.is_point()
        && (feature.role.is_ground() || matches!(feature.role, Role::Start | Role::End))
}

/// Empties the features of a further file that lie off the `floor`. Returns whether any count.
fn keep_near(document: &mut Document, usage: Usage, floor: &Extent<'_>) -> bool {
    // The features themselves stay, as their roles decide what the others mean.
    for feature in document.features.iter_mut().filter(|it| it.role != Role::Fence) {
        if !floor.meets(feature) {
            feature.shapes.clear();
        }
    }
    let purposes = Purposes::new(document, usage);
    let counts = |(feature, shape): (&Feature, &Shape)| match purposes.of(feature, shape) {
        Purpose::KeepOut => true,
        Purpose::Ignored | Purpose::Skipped(_) => false,
        _ => !shape.is_point(),
    };
    document.map.is_some() || document.shapes().any(counts)
}

/// A box round some points of a problem.
#[derive(Debug, Clone, Copy)]
struct Extent<'a> {
    frame: &'a Frame,
    planar: Rect,
    /// The box of the first points in the file's coordinates, for shapes that outreach the plane.
    given: Rect,
}

impl<'a> Extent<'a> {
    /// `None` if no point is on the plane.
    fn of(points: impl Iterator<Item = Coord>, frame: &'a Frame) -> Option<Self> {
        let points: Vec<Coord> = points.collect();
        let planar = bounds(points.iter().filter_map(|&point| frame.project(point)))?;
        Some(Self { frame, planar, given: bounds(points.into_iter())? })
    }

    fn size(&self) -> f64 {
        self.planar.width().max(self.planar.height())
    }

    fn grown(&self, margin: f64) -> Self {
        let margin = Coord { x: margin, y: margin };
        Self { planar: Rect::new(self.planar.min() - margin, self.planar.max() + margin), ..*self }
    }

    fn with(&self, points: impl Iterator<Item = Coord>) -> Self {
        let points = points.filter_map(|point| self.frame.project(point));
        let planar = bounds(points.chain([self.planar.min(), self.planar.max()]));
        Self { planar: planar.unwrap_or(self.planar), ..*self }
    }

    /// Whether a feature may reach into it.
    fn meets(&self, feature: &Feature) -> bool {
        let reach = self.grown(feature.width.unwrap_or(0.0).max(0.0)).planar;
        let planar = bounds(feature.points().filter_map(|point| self.frame.project(point)));
        planar.is_some_and(|planar| planar.intersects(&reach))
            || bounds(feature.points()).is_some_and(|given| given.intersects(&self.given))
    }
}

fn bounds(points: impl Iterator<Item = Coord>) -> Option<Rect> {
    points.collect::<MultiPoint>().bounding_rect()
}
