//! The two ways from ground to paths: routing whole rows, and stitching closed tracks.

use geo_types::Line;
use mcfs_control::{Control, Stage};
use mcfs_field::{Fleet, RowLayout};
use mcfs_path::Path;
use mcfs_rows::{Fieldwork, RowPlan, RowPlanner};
use mcfs_schedule::Sorties;
use mcfs_sharing::check_edge_order;

use crate::Error;
use crate::settings::Settings;

/// Paths that keep every range, tank and edge order, before they are timed and measured.
pub(crate) struct Work {
    pub(crate) paths: Vec<Path>,
    pub(crate) out_of_range: Vec<Line>,
    pub(crate) rows: Vec<RowLayout>,
    pub(crate) fieldwork: Option<Fieldwork>,
}

impl Work {
    /// Every robot goes straight to its end. It fails if a range is too short even for that.
    pub(crate) fn none(fleet: &Fleet) -> Result<Self, Error> {
        let idle = fleet.members().iter().map(|robot| Path::new(fleet.free_space(), robot, None));
        let paths = Sorties::cut(fleet, &idle.collect::<Result<Vec<_>, _>>()?)?.paths;
        Ok(Self { paths, out_of_range: Vec::new(), rows: Vec::new(), fieldwork: None })
    }

    pub(crate) fn in_rows(
        fleet: &Fleet,
        planner: &RowPlanner,
        control: &Control,
    ) -> Result<Self, Error> {
        Self::none(fleet)?;
        let RowPlan { layout, routing, fieldwork, .. } = planner.plan(fleet, control)?;
        let out_of_range = routing.out_of_range.iter().flat_map(|(_, line)| line.lines()).collect();
        Ok(Self {
            paths: routing.paths,
            out_of_range,
            rows: layout.directions,
            fieldwork: Some(fieldwork),
        })
    }

    pub(crate) fn stitched(
        fleet: &Fleet,
        settings: &Settings,
        control: &Control,
    ) -> Result<Self, Error> {
        control.begin(Stage::Isolines)?;
        let tracks = settings.tracks.lay(fleet, control)?;
        let mut shares = settings.sharing.share(fleet, &tracks, control)?;
        if let Some(polish) = settings.polish.clone().filter(|_| !control.is_overdue()) {
            control.begin(Stage::Polish)?;
            shares = shares.polished(&polish.true_to(&tracks), &control.for_search())?;
        }
        control.begin(Stage::Sorties)?;
        let Sorties { paths, out_of_range, .. } = shares.sorties(control)?;
        let refilled = paths
            .iter()
            .zip(fleet.members())
            .map(|(path, robot)| path.refilled(fleet.free_space(), robot, control));
        let paths = refilled.collect::<Result<Vec<_>, _>>()?;
        check_edge_order(&tracks, settings.edge_order, &paths).map_err(mcfs_path::Error::from)?;
        Ok(Self { paths, out_of_range, rows: tracks.rows().to_vec(), fieldwork: None })
    }
}
