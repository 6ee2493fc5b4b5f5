//! Laying the tracks (section 3.1 of the paper).

mod distance_field;
mod edge;
mod lanes;
mod marching;
mod outline;
mod rings;
mod rows;
mod smoothing;

use geo::BooleanOps;
use geo_types::LineString;
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{SortByNumber, length};
use mcfs_ground::__private::to_completion;
use rayon::prelude::*;

use edge::Edge;
use outline::{Kind, Piece, enclosed};
pub use rows::{Direction, Rows};

use crate::isolines::TrackLayout;
use crate::{Error, Fleet, FreeSpace, Isolines};

/// Inner rings shorter than this, in widths, are specks on a ridge and are left to gap filling.
const MIN_INNER_LENGTH: f64 = 1.5;

/// About how many samples of the distance field exact isolines get.
const EXACT_SAMPLES: f64 = 1_500_000.0;

/// Where the first isoline runs. It is never nearer to an edge than the clearance.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Layering {
    /// Half a width from the edges, so that the tool just touches them.
    #[default]
    HalfWidth,
    /// A whole width from the edges, as in the paper.
    WholeWidth,
}

/// A side of a robot, as it faces forward.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// Its left.
    Left,
    /// Its right.
    Right,
}

/// How the tracks are laid. By default they are exact isolines.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tracer {
    layering: Layering,
    shift: f64,
    is_smooth: bool,
    rows: Option<Rows>,
    edge_side: Option<Side>,
}

impl Tracer {
    /// Sets where the first isoline runs.
    #[must_use]
    pub fn with_layering(self, layering: Layering) -> Self {
        Self { layering, ..self }
    }

    /// Moves the inner tracks toward the edge by this share of their pitch, so that wheels run
    /// elsewhere. The second track then overlaps the first, so no coverage is lost.
    ///
    /// # Errors
    /// [`Error::BadShift`] unless it is between 0 and 1.
    pub fn with_shift(self, share: f64) -> Result<Self, Error> {
        if (0.0..=1.0).contains(&share) {
            Ok(Self { shift: share.fract(), ..self })
        } else {
            Err(Error::BadShift(share))
        }
    }

    /// Lays inner tracks that turn less than exact isolines do. They follow the outline without
    /// its noise, swerve round poles, and turn back at small islands in open ground.
    #[must_use]
    pub fn smooth(self) -> Self {
        Self { is_smooth: true, ..self }
    }

    /// Sets which side of a robot faces the edge on the laps round it.
    #[must_use]
    pub fn with_edge_side(self, side: Side) -> Self {
        Self { edge_side: Some(side), ..self }
    }

    /// Lays straight rows instead of rings.
    ///
    /// # Errors
    /// If their direction or their number of edge laps is unusable.
    pub fn with_rows(self, rows: Rows) -> Result<Self, Error> {
        rows.check().map(|()| Self { rows: Some(rows), ..self })
    }

    /// The tracks of the ground that `fleet` may work, done or not.
    ///
    /// The first layer comes from the exact outline and the others from a sampled distance field.
    /// Ground that is too narrow for the first layer gets its own border as a track. Time and
    /// memory grow with the area over the width squared.
    pub fn trace(&self, fleet: &Fleet) -> Isolines {
        to_completion(fleet.free_space(), |control| self.trace_with(fleet, control))
    }

    /// As [`trace`](Self::trace), under `control`.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn trace_with(&self, fleet: &Fleet, control: &Control) -> Result<Isolines, Cancelled> {
        let (free, radii) = (fleet.free_space(), fleet.turn_radii());
        if !self.is_smooth && self.rows.is_none() {
            return self.exact(free, control);
        }
        let (edge, width) = (self.edge(free), free.tool().pitch());
        let radius = |ring: &LineString| radii[free.part_at(ring[0])];
        let pieces: Vec<_> = edge
            .first_shapes()
            .iter()
            .map(|shape| Piece::new(shape, width, radius(shape.exterior())))
            .collect();
        let first_laps = pieces
            .par_iter()
            .flat_map(|piece| &piece.rings)
            .filter(|(kind, _)| *kind != Kind::Pole);
        let mut tracks: Vec<_> = first_laps.map(|(_, ring)| (0, edge.thinned(ring))).collect();
        let swerving = |tracks: Vec<(u32, LineString)>| {
            let swerving = |(layer, ring): (u32, LineString)| {
                let radius = radius(&ring);
                let ring = lanes::swerving(free, ring, radius)?;
                (length(&ring.0) >= MIN_INNER_LENGTH * width).then_some((layer, ring))
            };
            let checked = |track| control.check().map(|()| swerving(track)).transpose();
            let mut tracks: Vec<_> =
                tracks.into_par_iter().filter_map(checked).collect::<Result<_, _>>()?;
            tracks.sort_by_number(|&(layer, _)| layer as f64);
            Ok(tracks)
        };

        let mut layout = TrackLayout { edge_laps: tracks.len(), ..TrackLayout::default() };
        let mut loops = Vec::new();
        if let Some(rows) = &self.rows {
            for piece in &pieces {
                let region = enclosed([piece], &[Kind::Followed, Kind::Island], width);
                let mut laps = rows.further_laps(&region, width, piece.radius);
                // Laps that run against each other are stitched by U-turns, and others by lane changes.
                let alternates = piece.radius <= width / 2.0 && self.edge_side.is_none();
                laps.iter_mut()
                    .filter(|(lap, _)| alternates && lap % 2 == 1)
                    .for_each(|(_, ring)| ring.0.reverse());
                tracks.extend(swerving(laps)?);
                if let Some((rows, closed)) =
                    rows.lay(free, &region, piece.radius, self.shift, control)?
                {
                    layout.rows.push(rows);
                    loops.extend(closed);
                }
            }
            layout.edge_laps = tracks.len();
        } else {
            let whole;
            (whole, loops) = rings::lay(free, &pieces, self.shift, control)?;
            tracks.extend(swerving(whole)?);
            layout.is_layered = loops.is_empty();
        }
        tracks.extend(swerving(loops.into_iter().map(|ring| (0, ring)).collect())?);
        Ok(self.facing(free, layout, tracks))
    }

    /// `tracks` have the edge on their right.
    fn facing(
        &self,
        free: &FreeSpace,
        layout: TrackLayout,
        mut tracks: Vec<(u32, LineString)>,
    ) -> Isolines {
        if self.edge_side == Some(Side::Left) {
            tracks.iter_mut().for_each(|(_, ring)| ring.0.reverse());
        }
        Isolines::new(free, TrackLayout { is_directed: self.edge_side.is_some(), ..layout }, tracks)
    }

    fn edge<'a>(&self, free: &'a FreeSpace) -> Edge<'a> {
        let width = free.tool().pitch();
        Edge::new(
            free,
            match self.layering {
                Layering::HalfWidth => width / 2.0,
                Layering::WholeWidth => width,
            },
        )
    }

    fn exact(&self, free: &FreeSpace, control: &Control) -> Result<Isolines, Cancelled> {
        let (edge, width) = (self.edge(free), free.tool().pitch());
        let (shapes, inner) = rayon::join(
            || edge.first_shapes(),
            || {
                marching::inner_rings(
                    free,
                    &edge.region,
                    edge.distance - self.shift * width,
                    EXACT_SAMPLES,
                    control,
                )
            },
        );
        let mut inner = inner?;
        inner
            .retain(|(_, ring)| length(&ring.0) >= MIN_INNER_LENGTH * width && free.holds(ring[0]));
        inner.sort_by_number(|&(layer, _)| layer as f64);
        let outer: Vec<_> = shapes.iter().flat_map(|shape| shape.rings()).collect();
        let edge_laps = outer.len();
        let rings = outer.into_par_iter().map(|ring| (0, edge.thinned(ring))).chain(inner);
        let is_exact = self.shift == 0.0 && free.workspace().is_all_ground();
        let first_distance = is_exact.then_some(edge.distance);
        let layout =
            TrackLayout { first_distance, is_layered: true, edge_laps, ..TrackLayout::default() };
        Ok(self.facing(free, layout, rings.collect()))
    }
}

impl Isolines {
    /// Traces the isolines, one tool width apart, with stations about one width apart.
    ///
    /// A [`Tracer`] has further settings.
    pub fn trace(free: &FreeSpace, layering: Layering) -> Self {
        to_completion(free, |control| {
            Tracer::default().with_layering(layering).exact(free, control)
        })
    }
}
