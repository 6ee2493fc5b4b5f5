//! Straight rows, as closed tracks that each hold two of them.

use std::f64::consts::PI;

use geo::BooleanOps;
use geo_types::{Coord, Line, LineString, MultiPolygon, Polygon};
use mcfs_control::{Cancelled, Control};
use mcfs_geometry::{Overlay, Region, SortByNumber, Vector, Vector2DOps, edges, length};
use ordered_float::OrderedFloat;

use super::lanes::clipped;
use crate::passes::{Joining, close};
use crate::{Error, FreeSpace, RowLayout};

/// Rows end this many widths from the last edge lap.
const END_GAP: f64 = 0.6;
/// The longest edges are tried as directions for the rows, beside a fan.
const EDGES_TRIED: usize = 24;
const FAN: u32 = 90;

/// Which way rows run.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Direction {
    /// The way that needs the fewest turns, for each separate piece of ground.
    #[default]
    Best,
    /// At this many degrees, counter-clockwise from the x axis.
    Angle(f64),
    /// Along an AB line: one row runs exactly through both points.
    Through(Coord, Coord),
}

/// Straight rows within laps round the outline and the obstacles.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Rows {
    direction: Direction,
    edge_laps: Option<usize>,
}

impl Rows {
    /// Sets which way the rows run.
    #[must_use]
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Sets the number of laps round the edges. The default is the fewest that leave room to turn.
    #[must_use]
    pub fn with_edge_laps(self, laps: usize) -> Self {
        Self { edge_laps: Some(laps), ..self }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let is_usable = match self.direction {
            Direction::Best => true,
            Direction::Angle(degrees) => degrees.is_finite(),
            Direction::Through(a, b) => (b - a).norm().is_normal(),
        };
        match self.edge_laps {
            _ if !is_usable => Err(Error::BadDirection),
            Some(laps) if !(1..=1000).contains(&laps) => Err(Error::BadEdgeLaps(laps)),
            _ => Ok(()),
        }
    }

    /// A vehicle that meets the edge askew needs half as much room again as its radius.
    pub(super) fn laps(&self, width: f64, radius: f64) -> usize {
        self.edge_laps.unwrap_or(1 + (1.5 * radius / width - 0.75).ceil().max(0.0) as usize)
    }

    /// The further edge laps of `piece`, whose border is the first, each with its layer.
    pub(super) fn further_laps(
        &self,
        piece: &Region,
        width: f64,
        radius: f64,
    ) -> Vec<(u32, LineString)> {
        let insets = (1..self.laps(width, radius) as u32)
            .map(|lap| (lap, piece.inset(f64::from(lap) * width)));
        let insets = insets.take_while(|(_, shapes)| !shapes.0.is_empty());
        insets
            .flat_map(|(lap, shapes)| {
                shapes.rings().map(|ring| (lap, ring.clone())).collect::<Vec<_>>()
            })
            .collect()
    }

    /// The closed tracks within the edge laps of `piece`, unless those leave no room.
    pub(super) fn lay(
        &self,
        free: &FreeSpace,
        piece: &Region,
        radius: f64,
        shift: f64,
        control: &Control,
    ) -> Result<Option<(RowLayout, Vec<LineString>)>, Cancelled> {
        let width = free.tool().pitch();
        let laps = self.laps(width, radius);
        let headland = (laps as f64 - 1.0 + END_GAP) * width;
        let inside = Region::new(piece.inset(headland));
        let Some((Line { start: corner, .. }, _)) = edges(inside.polygons()).next() else {
            return Ok(None);
        };
        let (along, through) = match self.direction {
            Direction::Through(a, b) => ((b - a).unit(), Some(a)),
            Direction::Angle(degrees) => {
                (Coord { x: 1.0, y: 0.0 }.rotated(degrees.to_radians()), None)
            }
            Direction::Best => (best_direction(inside.polygons(), width + radius), None),
        };
        let grid = Grid::over(inside.polygons(), along, through, width, shift);
        let place = corner - along.left() * (along.wedge_product(corner - grid.origin) % width);
        let angle =
            (along.y.atan2(along.x).to_degrees().rem_euclid(180.0) * 1e9).round() / 1e9 % 180.0;
        let tracks = if radius <= width / 2.0 {
            grid.racetracks(&inside)
        } else {
            let turning_line = Region::new(piece.inset((headland - radius).max(0.01 * width)));
            grid.skipping(free, &inside, &turning_line, radius, control)?
        };
        Ok(Some((RowLayout { place, angle, edge_laps: laps }, tracks)))
    }
}

/// Parallel lines, one width apart, that reach across some ground.
struct Grid {
    /// The beginning of the first.
    origin: Coord,
    along: Coord,
    length: f64,
    width: f64,
    rows: usize,
}

impl Grid {
    fn over(
        ground: &MultiPolygon,
        along: Coord,
        through: Option<Coord>,
        width: f64,
        shift: f64,
    ) -> Self {
        let anchor = edges(ground).next().map_or(Coord::zero(), |(edge, _)| edge.start);
        let range = |axis: Coord| {
            let offsets = edges(ground).map(|(edge, _)| axis.dot_product(edge.start - anchor));
            offsets
                .fold((0.0_f64, 0.0_f64), |(low, high), offset| (low.min(offset), high.max(offset)))
        };
        let ((begin, end), (low, high)) = (range(along), range(along.left()));
        // The longest edge along the rows gets a row beside it, one width from the lap.
        let is_along = |edge: &Line| along.wedge_product(edge.delta()).abs() < 0.1 * width;
        let longest = edges(ground)
            .map(|(edge, _)| edge)
            .filter(is_along)
            .max_by_key(|edge| OrderedFloat(edge.delta().norm()));
        let beside =
            longest.map(|edge| edge.start + edge.delta().unit().left() * ((1.0 - END_GAP) * width));
        let on_row = match through {
            Some(point) => along.wedge_product(point - anchor),
            None => {
                beside.map_or(low + (1.0 - END_GAP) * width, |point| {
                    along.wedge_product(point - anchor)
                }) + shift * width
            }
        };
        let mut first = low + (on_row - low).rem_euclid(width);
        let mut rows = ((high - first) / width).floor().max(-1.0) + 1.0;
        // An odd row is paired with the border, on the side where that has more to cover.
        if rows % 2.0 == 1.0 && first - low > high - (first + (rows - 1.0) * width) {
            (first, rows) = (first - width, rows + 1.0);
        }
        let origin = anchor + along * (begin - width) + along.left() * first;
        Self { origin, along, length: end - begin + 2.0 * width, width, rows: rows as usize }
    }

    /// Each two neighbouring rows within `ground`, joined along its border.
    fn racetracks(&self, ground: &Region) -> Vec<LineString> {
        let stripes = (0..self.rows).step_by(2).map(|row| {
            let ([a, b], [d, c]) = (self.line(row), self.line(row + 1));
            Polygon::new(vec![a, b, c, d].into(), Vec::new())
        });
        let tracks = stripes.collect::<MultiPolygon>().within(ground.polygons());
        tracks.rings().cloned().collect()
    }

    /// The rows within `ground`, each run on to the `turning_line` and joined there to one that
    /// lies far enough off for `radius`.
    fn skipping(
        &self,
        free: &FreeSpace,
        ground: &Region,
        turning_line: &Region,
        radius: f64,
        control: &Control,
    ) -> Result<Vec<LineString>, Cancelled> {
        let run_on = |end: Coord, sign: f64| {
            let onward = Line::new(end, end + self.along * (sign * 2.5 * radius));
            free.clamp(
                end + onward.delta()
                    * turning_line.crossings(onward).first().copied().unwrap_or(0.4),
            )
        };
        let rows = (0..self.rows)
            .flat_map(|row| clipped(&self.line(row), ground))
            .filter(|row| length(row) > self.width);
        let rows: Vec<_> =
            rows.map(|row| vec![run_on(row[0], -1.0), run_on(row[row.len() - 1], 1.0)]).collect();
        // Turning all one way, tracks that meet on the turning line run the same way there.
        let mut tracks = close(free, &rows, Joining { radius, is_directed: false }, control)?;
        tracks.iter_mut().for_each(geo::Winding::make_ccw_winding);
        Ok(tracks)
    }

    fn line(&self, row: usize) -> [Coord; 2] {
        let start = self.origin + self.along.left() * (row as f64 * self.width);
        [start, start + self.along * self.length]
    }
}

/// The direction in which rows end least often, and leave the fewest wedges along the edges.
fn best_direction(ground: &MultiPolygon, turn_size: f64) -> Coord {
    let mut steps: Vec<_> = edges(ground).map(|(edge, _)| edge.delta()).collect();
    steps.sort_by_number(|step| -step.norm());
    let fan = (0..FAN)
        .map(|step| Coord { x: 1.0, y: 0.0 }.rotated(PI * f64::from(step) / f64::from(FAN)));
    let cost = |along: &Coord| {
        // Each end of a row costs a quarter of two U-turns, and each slanted edge a wedge.
        let cost = |&step: &Coord| {
            let across = along.wedge_product(step).abs();
            across * (PI / 2.0)
                + (0.25 * along.dot_product(step).abs()) * (across / turn_size).min(1.0)
        };
        OrderedFloat(steps.iter().map(cost).sum::<f64>())
    };
    steps
        .iter()
        .take(EDGES_TRIED)
        .map(|step| step.unit())
        .chain(fan)
        .min_by_key(cost)
        .unwrap_or(Coord { x: 1.0, y: 0.0 })
}
