use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

use crate::{Cancelled, Progress, Stage};

/// A stage that has nothing new to say repeats its last report this often, so that it can be cancelled.
const REMINDER: Duration = Duration::from_millis(50);

pub(crate) type Callback = Box<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>;

/// Calls a progress callback, one call at a time, and remembers if it has cancelled.
pub(crate) struct Reporter {
    callback: Callback,
    /// The last report, and its time.
    last: Mutex<(Progress, Instant)>,
    is_cancelled: AtomicBool,
}

impl Reporter {
    pub(crate) fn new(callback: Callback) -> Self {
        let first = Progress { stage: Stage::Isolines, fraction: 0.0 };
        Self { callback, last: Mutex::new((first, Instant::now())), is_cancelled: false.into() }
    }

    /// Reports what `next` makes of the last report.
    pub(crate) fn report(&self, next: impl FnOnce(Progress) -> Progress) -> Result<(), Cancelled> {
        self.send(|last, _| Some(next(last)))
    }

    /// Repeats the last report, if that was long enough ago.
    pub(crate) fn remind(&self) -> Result<(), Cancelled> {
        self.send(|last, time| (time.elapsed() >= REMINDER).then_some(last))
    }

    fn send(
        &self,
        next: impl FnOnce(Progress, Instant) -> Option<Progress>,
    ) -> Result<(), Cancelled> {
        let is_cancelled = || self.is_cancelled.load(Ordering::Relaxed);
        // Never wait: a callback that uses rayon may be running this very report, further up the stack.
        if let Ok(mut last) = self.last.try_lock()
            && !is_cancelled()
            && let Some(Progress { stage, fraction }) = next(last.0, last.1)
        {
            *last = (Progress { stage, fraction: fraction.max(last.0.fraction) }, Instant::now());
            self.is_cancelled.store((self.callback)(last.0).is_break(), Ordering::Relaxed);
        }
        if is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }
}
