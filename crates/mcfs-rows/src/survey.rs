//! What the laps leave for the rows, and the ways to divide that into cells.

use geo::Area as _;
use geo_types::{Coord, LineString, MultiLineString, MultiPolygon, Polygon};
use mcfs_control::{Cancelled, Control};
use mcfs_field::Direction;
use mcfs_geometry::{Overlay, SortByNumber, Vector, length, swept};
use rayon::prelude::*;

use crate::directions::Cell;
use crate::grid::Area;
use crate::laps::{Headland, headlands, laps_needed};
use crate::site::Site;

/// Swaths count as this much wider than they are, so that no crack parts two laps.
const SEAL: f64 = 1.004;
/// At most so many directions are routed, if they are estimated to be within this factor of the best.
const CANDIDATES: usize = 3;
const NEARLY_AS_GOOD: f64 = 1.015;
/// Ground of up to this mean depth, in widths, is a strip that rows run along, whatever the angle.
const THIN: f64 = 0.75;

/// The ground within the laps.
pub(crate) struct Survey {
    pub(crate) headlands: Vec<Headland>,
    /// The pieces that always get rows.
    pieces: Vec<Area>,
    /// Those that get rows only for the sake of the coverage, with their remaining areas: largest first.
    pub(crate) scraps: Vec<(Area, f64)>,
    /// The area that remains to be worked and is in none of the pieces.
    pub(crate) missed: f64,
}

impl Survey {
    pub(crate) fn new(site: &Site, control: &Control) -> Result<Self, Cancelled> {
        let has_laps =
            site.settings.edge_laps.map_or(site.settings.own_rows.is_none(), |laps| laps > 0);
        let headlands = if has_laps { headlands(site, control)? } else { Vec::new() };
        let mut survey = Self { headlands, pieces: Vec::new(), scraps: Vec::new(), missed: 0.0 };
        if site.settings.own_rows.is_some() {
            return Ok(survey);
        }
        survey.missed = site.poles.missed(site.radius_at(site.ground.bounds().center()));
        let laps = survey.headlands.iter().flat_map(|headland| &headland.laps);
        let laps: MultiLineString =
            laps.map(|lap| LineString::new(lap.points().to_vec())).collect();
        let reachable = site.space.grown(SEAL * site.width / 2.0).within(site.ground.polygons());
        control.check()?;
        for polygon in reachable.minus(&swept(&laps, SEAL * site.width / 2.0)) {
            control.check()?;
            let (size, depth, width) = (polygon.unsigned_area(), mean_depth(&polygon), site.width);
            let area = Area::new(site, polygon.into());
            let remaining = area.remaining.as_ref().map_or(size, |ground| ground.unsigned_area());
            if depth >= 0.15 * width && size >= 0.6 * (width + 2.0 * area.radius).powi(2) {
                survey.pieces.push(area);
                continue;
            }
            survey.missed += remaining;
            // A vehicle must loop for a scrap, which is seldom worth it.
            if depth >= 0.05 * width && remaining >= 0.1 * width * width + 2.0 * width * area.radius
            {
                survey.scraps.push((area, remaining));
            }
        }
        survey.scraps.sort_by_number(|scrap| -scrap.1);
        Ok(survey)
    }

    /// The number of laps round `place`, and the number that would keep turns out of the crop.
    pub(crate) fn laps_at(&self, site: &Site, place: Coord) -> (usize, usize) {
        let around = self.headlands.iter().find(|headland| headland.inside.contains(place));
        let needed = laps_needed(site, site.radius_at(place));
        around
            .or(self.headlands.first())
            .map_or((0, needed), |headland| (headland.count, headland.needed))
    }

    /// The most promising ways to give the pieces their directions. There is at least one.
    pub(crate) fn candidates(
        &self,
        site: &Site,
        control: &Control,
    ) -> Result<Vec<Vec<Cell>>, Cancelled> {
        let options = |area: &Area| control.check().map(|()| self.options(site, area));
        let options = self.pieces.par_iter().map(options).collect::<Result<Vec<_>, _>>()?;
        let candidate = |rank: usize| {
            options
                .iter()
                .flat_map(|own| own.get(rank).or(own.first()))
                .flatten()
                .cloned()
                .collect()
        };
        Ok((0..options.iter().map(Vec::len).max().unwrap_or(1)).map(candidate).collect())
    }

    fn options(&self, site: &Site, area: &Area) -> Vec<Vec<Cell>> {
        let polygon = &area.whole.0[0];
        if mean_depth(polygon) <= THIN * site.width && !self.headlands.is_empty() {
            return vec![along_itself(site, area)];
        }
        if let Some((along, through)) = given_direction(site, polygon.exterior()[0]) {
            let cell = Cell::new(site, area, along, through);
            let others = if through.is_none() && self.pieces.len() == 1 {
                cell.shifted(site)
            } else {
                Vec::new()
            };
            return [cell].into_iter().chain(others).map(|cell| vec![cell]).collect();
        }
        let whole = Cell::best(site, area, CANDIDATES);
        let laps = self.laps_at(site, polygon.exterior()[0]).1;
        let is_large = |cell: &&Cell| {
            cell.cost > 0.02 * site.free.workspace().ground().unsigned_area() / site.width
        };
        let divided = whole
            .first()
            .filter(is_large)
            .map(|cell| cell.clone().divided(site, laps as f64 * site.width));
        let count = if divided.is_some() { CANDIDATES } else { 1 };
        let mut options: Vec<_> = whole.into_iter().map(|cell| vec![cell]).collect();
        options.extend(divided.filter(|cells| cells.len() > 1));
        let cost = |cells: &Vec<Cell>| cells.iter().map(|cell| cell.cost).sum::<f64>();
        options.sort_by_number(cost);
        // The best single direction is always routed, as the estimate flatters cells.
        let least = options.iter().find(|cells| cells.len() == 1).map_or(0.0, cost);
        options
            .into_iter()
            .filter(|cells| cost(cells) <= NEARLY_AS_GOOD * least)
            .take(count)
            .collect()
    }
}

/// A strip or a scrap, with rows that run along it.
pub(crate) fn along_itself(site: &Site, area: &Area) -> Vec<Cell> {
    Cell::best(site, area, 1).into_iter().map(|cell| Cell { is_crop: false, ..cell }).collect()
}

/// The direction that the user has set for the field at `place`, and a point of its AB line.
fn given_direction(site: &Site, place: Coord) -> Option<(Coord, Option<Coord>)> {
    let field = site.ground.polygon_at(place);
    let own = site
        .settings
        .field_angles
        .iter()
        .rev()
        .find(|(at, _)| site.ground.polygon_at(*at) == field);
    match own.map_or(site.settings.direction, |&(_, degrees)| Direction::Angle(degrees)) {
        Direction::Angle(degrees) => {
            Some((Coord { x: 1.0, y: 0.0 }.rotated((degrees % 360.0).to_radians()), None))
        }
        Direction::Through(a, b) => Some(((b - a).unit(), Some(a))),
        _ => None,
    }
}

/// The width of a strip with the same area and outline.
fn mean_depth(polygon: &Polygon) -> f64 {
    let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
    2.0 * polygon.unsigned_area() / rings.map(|ring| length(&ring.0)).sum::<f64>()
}

/// All the ground of the `cells` that turns must keep off.
pub(crate) fn crop(cells: &[Cell]) -> MultiPolygon {
    cells.iter().filter(|cell| cell.is_crop).flat_map(|cell| cell.area.whole.clone()).collect()
}
