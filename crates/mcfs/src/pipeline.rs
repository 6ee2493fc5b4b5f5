//! The stages, in order.

use mcfs_control::{Control, Stage};
use mcfs_field::Fleet;
use mcfs_ground::__private::best_of;
use mcfs_sharing::check_edge_order;

use crate::settings::Settings;
use crate::{Error, Plan};

/// The best plan of those for the `first` pattern and for any `other`, which share the time.
pub(crate) fn plan(
    fleet: &Fleet,
    first: &Settings,
    other: Option<&Settings>,
    control: &Control,
) -> Result<Plan, Error> {
    let count = 1 + usize::from(other.is_some());
    let attempt =
        |index, settings| plan_pattern(fleet, settings, &control.for_attempt(index, count));
    let best = best_of(attempt(0, first), other.map(|other| attempt(1, other)), Plan::outcome);
    control.check()?;
    let plan = best?.with_hit_time_limit(control.hit_time_limit());
    control.begin(Stage::Done)?;
    Ok(plan)
}

fn plan_pattern(fleet: &Fleet, settings: &Settings, control: &Control) -> Result<Plan, Error> {
    control.begin(Stage::Isolines)?;
    let tracks = settings.tracks.lay(fleet, control)?;
    let mut shares = settings.sharing.share(fleet, &tracks, control)?;
    if let Some(polish) = settings.polish.clone().filter(|_| !control.is_overdue()) {
        control.begin(Stage::Polish)?;
        shares = shares.polished(&polish.true_to(&tracks), &control.for_search())?;
    }
    control.begin(Stage::Sorties)?;
    let (mut sorties, mut timetable) = (shares.sorties(control)?, None);
    if let Some(scheduler) = &settings.scheduler {
        control.begin(Stage::Timetable)?;
        let timed =
            scheduler.schedule_with(fleet.free_space(), &sorties.paths, &control.for_search())?;
        (sorties.paths, timetable) = (timed.0, Some(timed.1));
    }
    check_edge_order(&tracks, settings.edge_order, &sorties.paths)
        .map_err(mcfs_path::Error::from)?;
    Plan::new(fleet, settings, tracks.rows(), sorties, timetable, control)
}
