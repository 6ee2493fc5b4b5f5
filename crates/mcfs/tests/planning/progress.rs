//! Progress, cancelling and time limits.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use mcfs::{Choice, Error, Planner, Stage};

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
