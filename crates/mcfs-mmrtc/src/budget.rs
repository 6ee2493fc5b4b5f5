use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// What a caller grants a [`Solver`](crate::Solver): a seed, and reasons to stop early.
///
/// The default has seed 0 and never stops a solver. A solver that is stopped returns the best
/// cover that it has.
#[derive(Clone, Default)]
pub struct Budget {
    seed: u64,
    time_limit: Option<Duration>,
    interrupt: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Budget {
    /// Sets the seed of the solver's random choices.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Caps the time of each call of [`Solver::solve`](crate::Solver::solve).
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Sets a function that the solver polls, and that returns `true` to stop it.
    #[must_use]
    pub fn with_interrupt(self, interrupt: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { interrupt: Some(Arc::new(interrupt)), ..self }
    }

    /// The seed of the solver's random choices.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The cap on the solver's time, if there is one.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// Polls the interrupt: whether the caller wants the solver to stop now.
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|interrupt| interrupt())
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("seed", &self.seed)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}
