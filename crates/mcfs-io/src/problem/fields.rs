//! Which of a file's polygons are fields to work, and which lie in them.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Area, BoundingRect, Contains, InteriorPoint};
use geo_types::{Coord, MultiPolygon};
use mcfs_geometry::Overlay;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::mend::unite;
use crate::document::{Document, Feature, Labelling, Role};
use crate::kinds::{Warnings, listed};

/// A polygon with this share of another's area is the same ground again, and not something in it.
const SAME_GROUND: f64 = 0.95;
/// Neighbours that are drawn carelessly overlap by less than this share of the smaller.
const SLIVER: f64 = 0.1;

/// One polygon of a file, mended and on the plane.
#[derive(Debug)]
pub(super) struct Piece<'a> {
    pub(super) feature: &'a Feature,
    pub(super) area: MultiPolygon,
}

/// Parts the `pieces` that might be ground into fields and obstacles. Doubt makes an obstacle.
///
/// If there are `wanted` names, fields that bear none of them are left out.
pub(super) fn sort_out<'a>(
    pieces: Vec<Piece<'a>>,
    wanted: &[String],
    document: &Document,
    warnings: &mut Warnings,
) -> [Vec<Piece<'a>>; 2] {
    let features: Vec<&Feature> = pieces.iter().map(|piece| piece.feature).collect();
    let is_named = |index: usize| wanted.iter().any(|name| features[index].answers_to(name));
    let is_doubtful = |index: usize| !features[index].role.is_ground();

    let mut holders = vec![Vec::new(); pieces.len()];
    let sizes: Vec<f64> = pieces.iter().map(|piece| piece.area.unsigned_area()).collect();
    for (holder, held) in holding(pieces.iter().map(|piece| &piece.area), &pieces) {
        if sizes[held] < SAME_GROUND * sizes[holder]
            && may_be_hole(features[held], features[holder])
        {
            holders[held].push(holder);
        }
    }
    let intruders = intruders(&pieces, &sizes);
    let has_plain_ground = (0..pieces.len())
        .any(|it| !is_doubtful(it) && !holders[it].iter().any(|&h| is_doubtful(h)));
    // The plain ground of other fields may have been dropped, so the chosen ones must tell too.
    let named_roles: Vec<&Role> =
        (0..pieces.len()).filter(|&it| is_named(it)).map(|it| &features[it].role).collect();
    let is_unlike_ground = |index: usize| {
        has_plain_ground
            || !(named_roles.is_empty() || named_roles.contains(&&features[index].role))
    };

    let (mut fields, mut obstacles) = (Vec::new(), Vec::new());
    for (index, piece) in pieces.into_iter().enumerate() {
        let is_inside = holders[index].iter().any(|&holder| is_named(holder) || !is_named(index));
        let is_intruder = intruders[index] && !is_named(index);
        let is_obstacle = is_intruder
            || is_inside
            || (is_doubtful(index) && !is_named(index) && is_unlike_ground(index));
        let place = document.place_of(piece.feature);
        if is_doubtful(index) {
            let meaning = if is_obstacle { "an obstacle" } else { "workspace" };
            let mut text = format!("taken as {meaning}");
            if document.labelling != Labelling::None {
                text += "; a polygon's role is workspace, obstacle, transit or done";
            }
            warnings.add(format_args!("{place} with role {}", piece.feature.role), &text);
        } else if is_obstacle {
            let cause = if is_inside {
                "lies inside another polygon"
            } else {
                "overlaps a larger polygon of another type"
            };
            let text = format!("{cause}, so it was taken as an obstacle");
            let or = document.labelling.to_mark_ground().map(|how| format!(" or {how}"));
            warnings.add(
                place,
                &format!("{text}; to work it, delete its outline{}", or.unwrap_or_default()),
            );
        }
        if is_obstacle {
            obstacles.push(piece);
        } else if wanted.is_empty() || is_named(index) {
            fields.push(piece);
        }
    }
    [fields, obstacles]
}

/// Whether each piece has a `type` and no role, and reaches well into a larger one of another type.
fn intruders(pieces: &[Piece<'_>], sizes: &[f64]) -> Vec<bool> {
    let envelope = |piece: &Piece<'_>| {
        let bounds = piece.area.bounding_rect()?;
        Some(AABB::<[f64; 2]>::from_corners(bounds.min().into(), bounds.max().into()))
    };
    let boxes = pieces.iter().enumerate().filter_map(|(index, piece)| {
        Some(GeomWithData::new(Rectangle::from_aabb(envelope(piece)?), index))
    });
    let boxes = RTree::bulk_load(boxes.collect());
    let intrudes = |(piece, &size): (&Piece<'_>, &f64)| {
        let Feature { kind: Some(kind), role: Role::Unstated, .. } = piece.feature else {
            return false;
        };
        let Some(envelope) = envelope(piece) else { return false };
        boxes.locate_in_envelope_intersecting(envelope).any(|near| {
            let other = &pieces[near.data];
            other.feature.kind.as_ref().is_some_and(|theirs| theirs != kind)
                && size < SAME_GROUND * sizes[near.data]
                && piece.area.within(&other.area).unsigned_area() > SLIVER * size
        })
    };
    pieces.iter().zip(sizes).map(intrudes).collect()
}

/// Whether a feature is a keep-out if it lies within `holder`.
fn may_be_hole(feature: &Feature, holder: &Feature) -> bool {
    feature.role != Role::Workspace
        || (feature.ring_of.is_some() && feature.ring_of == holder.ring_of)
}

/// All the ground of `fields`, with a word on those that became one.
pub(super) fn join(
    fields: &[Piece<'_>],
    document: &Document,
    warnings: &mut Warnings,
) -> MultiPolygon {
    let file = &document.file;
    let (ground, overlaps) = unite(fields.iter().map(|field| &field.area));
    if overlaps {
        let needs = document.labelling.keep_out_needs();
        let text = format!("workspace polygons overlap, and were united; a keep-out needs {needs}");
        warnings.add(file, &text);
    }
    if ground.0.len() < fields.iter().map(|field| field.area.0.len()).sum() {
        let parts: Vec<MultiPolygon> = ground.iter().cloned().map(Into::into).collect();
        for part in holding(parts.iter(), fields).chunk_by(|a, b| a.0 == b.0) {
            let mut labels: Vec<String> =
                part.iter().map(|it| fields[it.1].feature.label()).collect();
            labels.dedup();
            if labels.len() > 1 {
                let text = "touch, and are planned as one field; --field NAME picks one";
                warnings.add(file, &format!("{} {text}", listed(&labels)));
            }
        }
    }
    ground
}

/// The index of each of `areas` with that of each piece whose middle it holds, in order.
fn holding<'a>(
    areas: impl Iterator<Item = &'a MultiPolygon>,
    pieces: &[Piece<'_>],
) -> Vec<(usize, usize)> {
    if pieces.len() < 2 {
        return Vec::new();
    }
    let middles = pieces.iter().enumerate().filter_map(|(index, piece)| {
        Some(GeomWithData::new(<[f64; 2]>::from(piece.area.interior_point()?), index))
    });
    let middles = RTree::bulk_load(middles.collect());
    let mut pairs = Vec::new();
    for (index, area) in areas.enumerate() {
        let Some(bounds) = area.bounding_rect() else { continue };
        let area = IntervalTreeMultiPolygon::new(area);
        let near = middles
            .locate_in_envelope(AABB::from_corners(bounds.min().into(), bounds.max().into()));
        let held = near.filter(|middle| area.contains(&Coord::from(*middle.geom())));
        pairs.extend(held.map(|middle| (index, middle.data)));
    }
    pairs.sort_unstable();
    pairs
}
