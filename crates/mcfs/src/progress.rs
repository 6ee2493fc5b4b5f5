use std::fmt;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::Error;

/// A stage that has nothing new to say repeats its last report this often, so that it can be cancelled.
const REMINDER: Duration = Duration::from_millis(50);

/// What a cancelled stage unwinds with.
struct Abandoned;

pub(crate) type Callback = Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// What the planner is working on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stage {
    /// Tracing the isolines.
    Isolines,
    /// Filling the gaps between them.
    Gaps,
    /// Finding where they can be stitched.
    Isograph,
    /// Sharing them among the robots.
    TreeCover,
    /// Balancing the robots' work.
    Refinement,
    /// Making the paths drivable, and checking them.
    Paths,
    /// The plan is ready.
    Done,
    /// Shortening and straightening the paths. It comes before [`Done`](Self::Done).
    Polish,
    /// Cutting the paths into sorties. It comes before [`Done`](Self::Done).
    Sorties,
    /// Keeping the robots apart. It comes before [`Done`](Self::Done).
    Timetable,
}

impl Stage {
    /// The shares of a typical run that have passed when it begins and ends.
    fn span(self) -> (f64, f64) {
        match self {
            Self::Isolines => (0.0, 0.1),
            Self::Gaps => (0.1, 0.25),
            Self::Isograph => (0.25, 0.35),
            Self::TreeCover => (0.35, 0.45),
            Self::Refinement => (0.45, 0.6),
            Self::Paths => (0.6, 0.7),
            Self::Polish => (0.7, 0.97),
            Self::Sorties => (0.97, 0.98),
            Self::Timetable => (0.98, 1.0),
            Self::Done => (1.0, 1.0),
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Isolines => "tracing isolines",
            Self::Gaps => "filling gaps",
            Self::Isograph => "building the isograph",
            Self::TreeCover => "sharing the work",
            Self::Refinement => "balancing",
            Self::Paths => "finishing the paths",
            Self::Polish => "polishing",
            Self::Sorties => "cutting sorties",
            Self::Timetable => "keeping robots apart",
            Self::Done => "done",
        })
    }
}

/// How far planning has come.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Progress {
    stage: Stage,
    fraction: f64,
}

impl Progress {
    /// What is being worked on.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// An estimate of the share of all the work that is done. It never falls.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }
}

/// Reports one run's progress, and knows when it should stop.
pub(crate) struct Monitor {
    callback: Option<Callback>,
    time_limit: Option<Duration>,
    began: Instant,
    /// The last report, and its time. The lock also keeps the callback from running twice at once.
    reported: Mutex<(Progress, Instant)>,
    cancelled: AtomicBool,
    hit_time_limit: AtomicBool,
}

impl Monitor {
    pub(crate) fn new(callback: Option<Callback>, time_limit: Option<Duration>) -> Self {
        let (cancelled, hit_time_limit) = Default::default();
        Self {
            callback,
            time_limit,
            began: Instant::now(),
            reported: Mutex::new((
                Progress { stage: Stage::Isolines, fraction: 0.0 },
                Instant::now(),
            )),
            cancelled,
            hit_time_limit,
        }
    }

    /// Reports that the share `done` of `stage` is done, and returns whether the run is cancelled.
    pub(crate) fn report(&self, stage: Stage, done: f64) -> bool {
        // Never wait: a callback that uses rayon may be running this very report, further up the stack.
        if let Some(callback) = &self.callback
            && let Ok(mut reported) = self.reported.try_lock()
        {
            let (from, to) = stage.span();
            let fraction = reported.0.fraction.max(from + done * (to - from));
            *reported = (Progress { stage, fraction }, Instant::now());
            if !self.cancelled.load(Ordering::Relaxed) && callback(reported.0).is_break() {
                self.cancelled.store(true, Ordering::Relaxed);
            }
        }
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Answers a stage that checks in whether to hurry, or unwinds it to [`catching`] if the run is cancelled.
    pub(crate) fn check_in(&self) -> bool {
        let last = self.callback.as_ref().and_then(|_| Some(*self.reported.try_lock().ok()?));
        if let Some((progress, _)) = last.filter(|(_, time)| time.elapsed() >= REMINDER) {
            self.report(progress.stage, 0.0);
        }
        if cfg!(panic = "unwind") && self.cancelled.load(Ordering::Relaxed) {
            panic::resume_unwind(Box::new(Abandoned));
        }
        self.is_overdue()
    }

    pub(crate) fn begin(&self, stage: Stage) -> Result<(), Error> {
        if self.report(stage, 0.0) { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()))
    }

    /// A test of whether an optional search that begins now must stop.
    ///
    /// It gets a tenth of the limit even if earlier stages took it all, as its first steps gain most.
    pub(crate) fn timer(&self) -> impl Fn() -> bool + Sync {
        let began = Instant::now();
        let allowed =
            self.time_left().zip(self.time_limit).map(|(left, limit)| left.max(limit / 10));
        move || self.note_time_limit(allowed.is_some_and(|allowed| began.elapsed() >= allowed))
    }

    /// Whether optional work must be skipped.
    pub(crate) fn is_overdue(&self) -> bool {
        self.note_time_limit(self.time_left() == Some(Duration::ZERO))
    }

    /// Passes `is_hit` through, and remembers if it was ever true.
    pub(crate) fn note_time_limit(&self, is_hit: bool) -> bool {
        self.hit_time_limit.fetch_or(is_hit, Ordering::Relaxed);
        is_hit
    }

    pub(crate) fn hit_time_limit(&self) -> bool {
        self.hit_time_limit.load(Ordering::Relaxed)
    }
}

/// The result of `stages`, or [`Error::Cancelled`] if one of them was abandoned.
pub(crate) fn catching<T>(stages: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    // Nothing that the stages were working on is used again.
    panic::catch_unwind(AssertUnwindSafe(stages)).unwrap_or_else(|payload| {
        if payload.is::<Abandoned>() {
            Err(Error::Cancelled)
        } else {
            panic::resume_unwind(payload)
        }
    })
}
