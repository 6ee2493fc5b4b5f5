//! The passes for one choice of directions.

use geo_types::{Coord, MultiPolygon};
use mcfs_control::Control;
use mcfs_field::{EdgeOrder, RowLayout};
use mcfs_geometry::{Axes, Region, SortByNumber};
use mcfs_routing::Pass;
use mcfs_steering::{Polyline, follow};
use rayon::prelude::*;

use crate::directions::Cell;
use crate::grid::{Care, Grid, Row};
use crate::site::Site;
use crate::survey::{Survey, along_itself, crop};
use crate::{Error, laps, own_rows};

/// From the most that rows may leave at their ends to the least.
const THRIFTS: [f64; 5] = [1.0, 0.7, 0.45, 0.2, 0.0];
/// The share of the ground that may be missed which the layout uses up. The rest allows for error.
const ALLOWANCE_USED: f64 = 0.85;
/// Turns may reach this many widths into the ground of the rows.
const CROP_MARGIN: f64 = 0.7;
/// Without laps, there is no room outside if edges cramp this share of the rows' ends.
const CRAMPED_SHARE: f64 = 0.75;

/// Rows and laps, before they are put in order.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Layout {
    /// The rows, and then the laps.
    pub passes: Vec<Pass>,
    /// The ground that turns should keep off.
    pub crop: MultiPolygon,
    /// The direction of the rows, for each field or cell that has its own.
    pub directions: Vec<RowLayout>,
    /// The number of laps that keeps turns out of the crop, if fewer are laid.
    pub(crate) laps_needed: Option<usize>,
    /// About how much ground the passes leave.
    pub(crate) missed: f64,
}

impl Layout {
    pub(crate) fn new(
        site: &Site,
        survey: &Survey,
        mut cells: Vec<Cell>,
        control: &Control,
    ) -> Result<Self, Error> {
        let settings = site.settings;
        let allowance = site.free.allowance(settings.coverage);
        let (grids, missed) = grids(site, survey, &mut cells, ALLOWANCE_USED * allowance, control)?;
        let (mut passes, crop) = match &settings.own_rows {
            Some(lines) => {
                let rows = own_rows::passes(site, lines)?;
                let crop = own_rows::crop(site, &rows);
                (rows, crop)
            }
            None => {
                check_room_outside(site, &grids)?;
                (
                    row_passes(site, &grids),
                    Region::new(crop(&cells)).inset(CROP_MARGIN * site.width),
                )
            }
        };
        let ruled = |row: Pass| {
            let row = if settings.has_stripes { row.directed() } else { row };
            if settings.edge_order == EdgeOrder::First { row.late() } else { row }
        };
        passes = passes.into_iter().map(ruled).collect();
        passes.extend(laps::passes(
            site,
            survey.headlands.iter().flat_map(|headland| &headland.laps),
        ));

        let places = cells
            .iter()
            .filter(|cell| cell.is_crop)
            .map(|cell| survey.laps_at(site, cell.axes.origin));
        let laps_needed =
            places.filter(|(laps, needed)| laps < needed).map(|(_, needed)| needed).max();
        Ok(Self {
            passes,
            crop,
            directions: directions(site, survey, &cells, &grids),
            laps_needed,
            missed,
        })
    }
}

/// The quickest rows that miss no more than the `allowance`, and what they miss.
/// Scraps are added to the `cells` only if longer rows will not do.
fn grids(
    site: &Site,
    survey: &Survey,
    cells: &mut Vec<Cell>,
    allowance: f64,
    control: &Control,
) -> Result<(Vec<Grid>, f64), Error> {
    let grid = |cell: &Cell, thrift: f64| {
        Grid::new(site, &cell.area, cell.axes, cell.spacing, Care::Thrift(thrift))
    };
    let (mut grids, mut missed) = (Vec::new(), 0.0);
    for thrift in THRIFTS {
        control.check()?;
        grids = cells.par_iter().map(|cell| grid(cell, thrift)).collect();
        missed = survey.missed + grids.iter().map(|grid: &Grid| grid.missed).sum::<f64>();
        if missed <= allowance {
            break;
        }
    }
    for (scrap, area) in &survey.scraps {
        if missed <= allowance {
            break;
        }
        control.check()?;
        for cell in along_itself(site, scrap) {
            let grid = grid(&cell, 0.0);
            if grid.missed < 0.5 * area {
                missed -= area - grid.missed;
                cells.push(cell);
                grids.push(grid);
            }
        }
    }
    Ok((grids, missed))
}

fn check_room_outside(site: &Site, grids: &[Grid]) -> Result<(), Error> {
    let rows = grids.iter().flat_map(|grid| &grid.rows);
    let cramped: usize = rows.clone().map(|row| row.cramped_ends).sum();
    let is_cramped = site.free.workspace().is_all_ground()
        || cramped as f64 > CRAMPED_SHARE * 2.0 * rows.count() as f64;
    if site.settings.edge_laps == Some(0) && is_cramped {
        let radius = grids.first().map_or(0.0, |grid| site.radius_at(grid.axes.origin));
        return Err(Error::NoRoomOutside { laps: laps::laps_needed(site, radius) });
    }
    Ok(())
}

/// The rows of all grids, block by block.
fn row_passes(site: &Site, grids: &[Grid]) -> Vec<Pass> {
    let mut rows: Vec<(usize, Axes, &Row)> = Vec::new();
    for grid in grids {
        let first = rows.len();
        rows.extend(
            grid.blocks()
                .into_iter()
                .zip(&grid.rows)
                .map(|(block, row)| (first + block, grid.axes, row)),
        );
    }
    rows.sort_by_number(|row| row.0 as f64);
    let passes = |&(block, axes, row): &(usize, Axes, &Row)| {
        let mut ends = [row.extent.start, row.extent.end].map(|x| axes.point(x, row.height));
        ends.rotate_left(if site.settings.has_stripes { row.band % 2 } else { 0 });
        let guides = site.poles.avoided(&ends).into_iter();
        let lines =
            guides.flat_map(move |guide| follow(site.free, &guide, site.radius_at(ends[0])));
        lines.map(move |line| row_pass(&line, axes, row).in_block(block)).collect::<Vec<_>>()
    };
    rows.par_iter().flat_map_iter(passes).collect()
}

/// The pass on which `row` is worked along `line`, which may swerve.
fn row_pass(line: &Polyline, axes: Axes, row: &Row) -> Pass {
    let mut xs: Vec<_> = line.points().iter().map(|&point| axes.local(point).x).collect();
    let sign = (xs[xs.len() - 1] - xs[0]).signum();
    xs.iter_mut().for_each(|x| *x *= sign);
    let along = |x: f64| {
        let next = xs.iter().position(|&vertex| vertex >= sign * x).unwrap_or(xs.len() - 1).max(1);
        let share = ((sign * x - xs[next - 1]) / (xs[next] - xs[next - 1]).max(f64::MIN_POSITIVE))
            .clamp(0.0, 1.0);
        line.distances()[next - 1] * (1.0 - share) + line.distances()[next] * share
    };
    let mut switches: Vec<_> =
        row.work.iter().flat_map(|work| [along(work.start), along(work.end)]).collect();
    switches.sort_by(f64::total_cmp);
    Pass::row(line.points().to_vec()).working(switches.chunks_exact(2).map(|pair| pair[0]..pair[1]))
}

fn directions(site: &Site, survey: &Survey, cells: &[Cell], grids: &[Grid]) -> Vec<RowLayout> {
    let mut cells: Vec<_> = cells
        .iter()
        .zip(grids)
        .filter(|(cell, grid)| cell.is_crop && !grid.rows.is_empty())
        .collect();
    cells.sort_by_number(|(cell, _)| -cell.cost);
    let mut found: Vec<(usize, RowLayout)> = Vec::new();
    for (cell, grid) in cells {
        let (row, Coord { x, y }) = (&grid.rows[grid.rows.len() / 2], cell.axes.along);
        let place = cell.axes.point(row.extent.start.midpoint(row.extent.end), row.height);
        let angle = (y.atan2(x).to_degrees().rem_euclid(180.0) * 1e9).round() / 1e9 % 180.0;
        let field = site.ground.polygon_at(place);
        if !found.iter().any(|known| (known.0, known.1.angle) == (field, angle)) {
            found.push((field, RowLayout::new(place, angle, survey.laps_at(site, place).0)));
        }
    }
    found.into_iter().map(|(_, layout)| layout).collect()
}
