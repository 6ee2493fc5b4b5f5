//! Staying in touch with long computations.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::FreeSpace;

impl FreeSpace {
    /// The same space, in which every stage [checks in](Self::check_in) with `watcher` as it works.
    ///
    /// The watcher is called very often, from any thread, and answers whether to hurry. It may also
    /// abandon the stage, by [unwinding](std::panic::resume_unwind) to a caller that catches that.
    #[must_use]
    pub fn watched_by(self, watcher: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(self.0, Some(Arc::new(AssertUnwindSafe(Box::new(watcher)))))
    }

    /// Calls the [watcher](Self::watched_by), and returns whether work that can be spared should be.
    pub fn check_in(&self) -> bool {
        self.1.as_ref().is_some_and(|watcher| watcher.0())
    }
}
