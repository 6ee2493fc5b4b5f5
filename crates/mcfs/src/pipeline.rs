//! The stages, in order.

use std::sync::Arc;

use mcfs_field::{Fleet, Isoline, Isolines};
use mcfs_path::{Path, Polish, fill_gaps, with_idle};
use mcfs_refine::Driven;
use mcfs_schedule::Sorties;

use crate::finished::Finished;
use crate::in_turn::in_turn;
use crate::progress::Monitor;
use crate::settings::Settings;
use crate::sharing::Sharing;
use crate::{EdgeOrder, Error, Plan, Stage};

/// Vehicles that work less than this share of the tracks have given up on the job.
const GIVEN_UP: f64 = 0.5;

/// One run of the planner.
pub(crate) struct Pipeline {
    pub(crate) settings: Settings,
    pub(crate) monitor: Arc<Monitor>,
}

impl Pipeline {
    pub(crate) fn run(&self, fleet: &Fleet) -> Result<Plan, Error> {
        let (Self { settings, monitor }, free) = (self, fleet.free_space());
        if free.working_space().0.is_empty() && !free.workspace().remaining().0.is_empty() {
            return Err(mcfs_ground::Error::GroundOutOfReach.into());
        }

        monitor.begin(Stage::Isolines)?;
        let (mut tracks, _) =
            rayon::join(|| settings.tracer.trace(fleet), || free.ground_to_cover());
        let polish = settings.polish.clone().map(|polish| polish.true_to(&tracks));

        if let Some(filler) = &settings.filler {
            monitor.begin(Stage::Gaps)?;
            tracks = tracks.with_gaps_filled_for(fleet, filler);
        }

        let drive = |fleet: &Fleet| self.drive(fleet, &tracks, polish.as_ref());
        let interrupt = || monitor.report(Stage::Sorties, 0.0) || monitor.is_overdue();
        let Sorties { mut paths, out_of_range, .. } = match settings.edge_order {
            EdgeOrder::Any => Sorties::plan(fleet, drive, interrupt)?,
            _ => Sorties::cut(fleet, &drive(fleet)?)?,
        };

        let mut timetable = None;
        if let Some(scheduler) = &settings.scheduler {
            monitor.begin(Stage::Timetable)?;
            let is_late = monitor.timer();
            let interrupt = || monitor.report(Stage::Timetable, 0.0) || is_late();
            let timed = scheduler.schedule_until(free, &paths, interrupt)?;
            (paths, timetable) = (timed.0, Some(timed.1));
        }
        let (pattern, rows) = (settings.pattern, tracks.rows().to_vec());
        Plan::new(
            fleet,
            Finished { paths, pattern, rows, out_of_range, timetable },
            settings.coverage,
        )
    }

    fn drive(
        &self,
        fleet: &Fleet,
        tracks: &Isolines,
        polish: Option<&Polish>,
    ) -> Result<Vec<Path>, Error> {
        let paths = match self.settings.edge_order {
            EdgeOrder::Any => self.work(fleet, tracks.clone(), true)?,
            order => {
                let work =
                    |fleet: &Fleet, tracks: &Isolines| self.work(fleet, tracks.clone(), false);
                let mut paths = in_turn(fleet, tracks, order, &work)?;
                self.settings
                    .filler
                    .iter()
                    .for_each(|filler| fill_gaps(fleet.free_space(), &mut paths, filler));
                paths
            }
        };
        // Even one round must be paid for by measuring and steering all the paths again.
        let Some(polish) = polish.filter(|_| !self.monitor.is_overdue()) else { return Ok(paths) };
        self.monitor.begin(Stage::Polish)?;
        let is_late = self.monitor.timer();
        Ok(polish.polish_until(fleet, &paths, |done| {
            self.monitor.report(Stage::Polish, done) || is_late()
        }))
    }

    /// The paths on which `fleet` drives what is left of `tracks`, which may be `all` there are.
    fn work(&self, fleet: &Fleet, tracks: Isolines, all: bool) -> Result<Vec<Path>, Error> {
        let Self { settings, monitor } = self;
        let tracks = tracks.without_done(settings.coverage).without_dead_ends(fleet);
        let Some(crew) = tracks.crew(fleet) else { return Ok(with_idle(fleet, &[], Vec::new())?) };
        let filler = settings.filler.as_ref().filter(|_| all);
        let outcome = Sharing { crew: &crew, settings, filler, monitor }.paths(tracks.clone());
        // What a vehicle has no room for may still suit the robots that turn more tightly.
        let without = |radius: f64| {
            let nimbler = crew.only(|robot| robot.turn_radius() < radius)?;
            let has_all_parts = nimbler.turn_radii().len() == crew.turn_radii().len();
            has_all_parts.then(|| {
                let paths = self.work(&nimbler, tracks.clone(), all)?;
                Ok::<_, Error>(with_idle(&crew, nimbler.members(), paths)?)
            })
        };
        let length: f64 = tracks.as_slice().iter().map(Isoline::length).sum();
        let paths = match outcome {
            Err(error @ Error::Path(mcfs_path::Error::NoRoomToTurn(radius))) => {
                without(radius).unwrap_or(Err(error))?
            }
            Ok(paths) if worked_length(&paths) < GIVEN_UP * length => {
                match without(crew.turn_radius()) {
                    Some(Ok(more)) if worked_length(&paths) < GIVEN_UP * worked_length(&more) => {
                        more
                    }
                    Some(Err(Error::Cancelled)) => return Err(Error::Cancelled),
                    _ => paths,
                }
            }
            other => other?,
        };
        Ok(with_idle(fleet, crew.members(), paths)?)
    }
}

fn worked_length(paths: &[Path]) -> f64 {
    paths.iter().map(Driven::worked_length).sum()
}
