//! Progress, cancelling and time limits.

use std::ops::ControlFlow;
use std::panic::{catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use mcfs::field::{FreeSpace, Gaps, Isolines, Layering, Tool};
use mcfs::isograph::Isograph;
use mcfs::{Choice, Error, Planner, Stage, Workspace};

use crate::support::{hall, pair};

#[test]
fn progress_rises_to_the_end_and_can_cancel() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let record = Arc::clone(&seen);
    let watched = pair().on_progress(move |progress| {
        record.lock().unwrap().push(progress.fraction());
        ControlFlow::Continue(())
    });
    watched.plan(&hall()).unwrap();
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted() && seen.len() > 6 && seen.last() == Some(&1.0));

    let stop = |stage| {
        if stage == Stage::Refinement { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert!(matches!(
        pair().on_progress(move |progress| stop(progress.stage())).plan(&hall()),
        Err(Error::Cancelled)
    ));
}

#[test]
fn cancelling_abandons_a_stage_half_way() {
    let stitches = Arc::new(Mutex::new(0));
    let (counted, seen) = (Arc::clone(&stitches), Arc::clone(&stitches));
    let slow = move |_: &Choice| {
        std::thread::sleep(Duration::from_millis(60));
        *counted.lock().unwrap() += 1;
        0
    };
    let stop = move |_| {
        if *seen.lock().unwrap() > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let result = Planner::new(1.0).selector(slow).on_progress(stop).plan(&hall());
    assert!(matches!(result, Err(Error::Cancelled)));
    assert_eq!(*stitches.lock().unwrap(), 1);
}

#[test]
#[allow(deprecated, reason = "it must keep working")]
fn a_watcher_can_abandon_a_stage_that_is_called_alone() {
    let free = FreeSpace::new(&Workspace::new(hall()).unwrap(), Tool::new(1.0).unwrap()).unwrap();
    let isograph = Isograph::new(Isolines::trace(&free, Layering::default()));
    let watched = free.clone().watched_by(|| resume_unwind(Box::new("enough")));

    // What the stages pass on needs no `AssertUnwindSafe`.
    let left = |free: &FreeSpace| {
        catch_unwind(|| {
            Gaps::to_cover(free, &[isograph.isolines().as_slice()[0].ring().clone()], 0).area()
        })
    };
    assert!(left(&free).unwrap() > 0.0);
    assert_eq!(left(&watched).unwrap_err().downcast_ref(), Some(&"enough"));
}

#[test]
fn polish_is_spared_when_the_time_is_up() {
    let hurried = || {
        pair().time_limit(Duration::ZERO).on_progress(|progress| {
            if progress.stage() == Stage::Polish {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    };
    assert!(hurried().plan(&hall()).unwrap().meets_coverage());
    assert!(matches!(hurried().time_limit(Duration::MAX).plan(&hall()), Err(Error::Cancelled)));
}

#[test]
fn a_progress_callback_may_use_rayon() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
    let planner = Planner::new(1.0).robots([(20.0, 0.0); 12]).on_progress(|_| {
        // A worker that waits inside rayon runs other jobs meanwhile, and those report too.
        while rayon::yield_now() == Some(rayon::Yield::Executed) {}
        rayon::broadcast(|_| {});
        ControlFlow::Continue(())
    });
    assert!(pool.install(|| planner.plan(&hall())).unwrap().meets_coverage());
}

#[test]
fn with_no_time_at_all_the_plan_is_still_valid() {
    let plan = pair().time_limit(Duration::ZERO).plan(&hall()).unwrap();
    assert!(plan.hit_time_limit() && plan.metrics().valid && plan.meets_coverage());
    assert!(!pair().time_limit(Duration::MAX).plan(&hall()).unwrap().hit_time_limit());
}
