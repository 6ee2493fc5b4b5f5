//! The deprecated watcher of a free space, as a [`Control`].

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use mcfs_control::{Cancelled, Control};

use crate::FreeSpace;

impl FreeSpace {
    /// The same space, in which every stage that is given no [`Control`] calls `watcher` as it works.
    ///
    /// The watcher is called often, from any thread, and answers whether to hurry. It may also
    /// abandon the stage, by [unwinding](std::panic::resume_unwind) to a caller that catches that.
    #[must_use]
    #[deprecated(note = "pass a `Control` to the `_with` form of a stage")]
    pub fn watched_by(self, watcher: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(self.0, Some(Arc::new(AssertUnwindSafe(Box::new(watcher)))))
    }

    /// Calls the [watcher](Self::watched_by), and returns whether work that can be spared should be.
    #[deprecated(note = "use `Control::check` and `Control::is_overdue`")]
    pub fn check_in(&self) -> bool {
        self.call_watcher()
    }

    pub(crate) fn call_watcher(&self) -> bool {
        self.1.as_ref().is_some_and(|watcher| watcher.0())
    }
}

/// The control of a stage that is given none. It is never cancelled.
pub fn default_control(free: &FreeSpace) -> Control {
    match free.1.clone() {
        Some(watcher) => Control::default().hurried_by(move || watcher.0()),
        None => Control::default(),
    }
}

/// The result of `stage` under the [`default_control`].
pub fn to_completion<T>(
    free: &FreeSpace,
    stage: impl FnOnce(&Control) -> Result<T, Cancelled>,
) -> T {
    stage(&default_control(free)).expect("only a progress callback can cancel, and there is none")
}
