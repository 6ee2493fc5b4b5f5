//! Long work on other threads, while the caller's thread answers signals and runs callbacks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use mcfs_cli::{Console, Failure};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use rayon::ThreadPoolBuilder;

use crate::exception;
use crate::keyword::reworded;

/// How often to look for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(50);

type Call = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

/// The work's line to the thread that waits for it.
#[derive(Clone)]
pub(crate) struct Caller {
    calls: Sender<Call>,
    has_left: Arc<AtomicBool>,
}

impl Caller {
    /// Whether an exception is on its way up, so that the work should stop.
    pub(crate) fn has_left(&self) -> bool {
        self.has_left.load(Ordering::Relaxed)
    }

    /// Has `call` run, and does not wait for it.
    pub(crate) fn tell(&self, call: impl FnOnce(Python<'_>) -> PyResult<()> + Send + 'static) {
        // This fails only once the caller has left.
        let _ = self.calls.send(Box::new(call));
    }

    /// Waits for the result of `call`. There is none if it raises, or the caller has left.
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        call: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> Option<T> {
        let (reply, answer) = mpsc::channel();
        self.tell(move |py| call(py).map(|result| drop(reply.send(result))));
        answer.recv().ok()
    }
}

/// Does `work` without the GIL, and adds what it warns of to `warnings` even if it fails.
pub(crate) fn run<T: Send>(
    warnings: &Bound<'_, PyList>,
    work: impl FnOnce(Caller, &mut Console) -> Result<T, Failure> + Send,
) -> PyResult<T> {
    // The threads of a shared pool would be gone in the child of a fork.
    let pool = ThreadPoolBuilder::new().build();
    let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let ((calls, inbox), has_left) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
    let caller = Caller { calls, has_left: Arc::clone(&has_left) };
    let mut console = Console::silent();

    let outcome = warnings.py().detach(|| {
        thread::scope(|scope| {
            let worker = thread::Builder::new()
                .spawn_scoped(scope, || pool.install(|| work(caller, &mut console)))?;
            serve(inbox).inspect_err(|_| has_left.store(true, Ordering::Relaxed))?;
            worker.join().map_err(|panic| exception::of_panic(panic.as_ref()))
        })
    });
    console.warnings().iter().try_for_each(|warning| warnings.append(reworded(warning)))?;
    outcome?.map_err(exception::of_failure)
}

/// Runs calls until the work is over or one raises. The rest are then dropped unanswered.
#[expect(clippy::needless_pass_by_value, reason = "dropping the inbox frees those who wait")]
fn serve(inbox: Receiver<Call>) -> PyResult<()> {
    loop {
        let call = match inbox.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            other => other.ok(),
        };
        Python::attach(|py| {
            py.check_signals()?;
            call.map_or(Ok(()), |call| call(py))
        })?;
    }
}
