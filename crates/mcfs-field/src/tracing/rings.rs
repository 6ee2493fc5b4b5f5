//! Inner rings that pass poles by, and turn back at islands.

use geo::{BoundingRect, Winding};
use geo_types::{Coord, LineString, MultiLineString, Polygon, Rect};
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{Region, length};
use rayon::prelude::*;

use super::lanes::clipped;
use super::marching::inner_rings;
use super::outline::{Kind, Piece, enclosed};
use crate::FreeSpace;
use crate::passes::{Joining, close};

/// Rings turn back this many widths from the lap round an island.
const ISLAND_GAP: f64 = 0.7;

/// A smoothed outline needs fewer samples of its distance field than an exact one.
const SAMPLES: f64 = 600_000.0;

/// A closed track, with its layer.
type Ring = (u32, LineString);

/// The rings within `pieces` with their layers, and the tracks made of those that islands cut.
pub(super) fn lay(
    free: &FreeSpace,
    pieces: &[Piece],
    shift: f64,
    control: &Control,
) -> Result<(Vec<Ring>, Vec<LineString>), Cancelled> {
    let width = free.tool().pitch();
    let rings = inner_rings(
        free,
        &enclosed(pieces, &[Kind::Followed], width),
        -shift * width,
        SAMPLES,
        control,
    )?;
    let islands =
        pieces.iter().flat_map(|piece| &piece.rings).filter(|(kind, _)| *kind == Kind::Island);
    let Some(open_ground) = around(islands.map(|(_, ring)| ring), pieces, ISLAND_GAP * width)
    else {
        return Ok((rings, Vec::new()));
    };
    let stretches: Vec<_> =
        rings.par_iter().map(|(_, ring)| clipped(&ring.0, &open_ground)).collect();
    let (mut whole, mut passes) = (Vec::new(), Vec::new());
    for (ring, stretches) in rings.into_iter().zip(stretches) {
        if matches!(&stretches[..], [only] if only.first() == only.last()) {
            whole.push(ring);
        } else {
            passes.extend(stretches.into_iter().filter(|stretch| length(stretch) > width));
        }
    }
    for pass in &mut passes {
        [0, pass.len() - 1].into_iter().for_each(|end| pass[end] = free.clamp(pass[end]));
    }
    Ok((whole, close(free, &passes, Joining::default(), control)?))
}

/// All that lies further than `gap` outside the `islands`, unless there is none.
fn around<'a>(
    islands: impl Iterator<Item = &'a LineString>,
    pieces: &[Piece],
    gap: f64,
) -> Option<Region> {
    let islands: Vec<_> = islands.cloned().collect();
    let outlines: MultiLineString = pieces.iter().map(|piece| piece.rings[0].1.clone()).collect();
    let (bounds, room) = (
        outlines.bounding_rect().filter(|_| !islands.is_empty())?,
        Coord { x: 3.0 * gap, y: 3.0 * gap },
    );
    let mut frame = Rect::new(bounds.min() - room, bounds.max() + room).to_polygon().into_inner().0;
    frame.make_ccw_winding();
    Some(Region::new(Region::new(Polygon::new(frame, islands).into()).inset(gap)))
}
