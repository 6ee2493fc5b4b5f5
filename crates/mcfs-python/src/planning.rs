//! From settings to a plan, with Python's functions called on the way.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use mcfs::{Choice, Progress, Selector};
use mcfs_cli::{Inputs, Job};
use mcfs_io::Frame;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::convert;
use crate::planned::Planned;
use crate::worker::{self, Caller};

/// Within a stage, progress is reported in this many steps to the whole.
const STEPS: f64 = 200.0;

/// `values` override the `settings` file, and `shapes` stand in for the files of their names.
#[pyfunction]
pub(crate) fn plan(
    ground: PathBuf,
    settings: Option<PathBuf>,
    values: &Bound<'_, PyDict>,
    shapes: &Bound<'_, PyDict>,
    select: Option<Py<PyAny>>,
    report: Option<Py<PyAny>>,
    warnings: &Bound<'_, PyList>,
) -> PyResult<Planned> {
    let (values, shapes) = (convert::settings(values)?, convert::shapes(shapes)?);
    worker::run(warnings, move |caller, console| {
        let mut inputs = Inputs::with_shapes(shapes);
        let request = inputs.request(settings.as_deref(), values)?;
        let job = Job::new(inputs, &ground, request, console)?;
        let planner = match select {
            Some(select) => job.planner_with(selector(select, job.frame().clone(), caller.clone())),
            None => job.planner(),
        }?;
        let plan = planner.on_progress(watcher(report, caller)).plan(job.workspace());
        let plan = plan.map_err(|error| job.explain(&error))?;
        console.warn(job.report(&plan).warnings());
        Ok(Planned::new(job, plan))
    })
}

fn selector(select: Py<PyAny>, frame: Frame, caller: Caller) -> impl Selector {
    let select = Arc::new(select);
    move |choice: &Choice<'_>| {
        let candidates: Vec<_> = (choice.candidates().iter())
            .map(|it| (frame.unproject(it.position()).x_y(), it.added_turning()))
            .collect();
        let (select, question) =
            (Arc::clone(&select), (candidates, choice.robot(), choice.random()));
        // Without an answer the plan is thrown away, so any candidate will do.
        caller.ask(move |py| select.call1(py, question)?.extract(py)).unwrap_or(0)
    }
}

fn watcher(
    report: Option<Py<PyAny>>,
    caller: Caller,
) -> impl Fn(Progress) -> ControlFlow<()> + Send + Sync {
    let (report, last) = (report.map(Arc::new), Mutex::new(None));
    move |progress| {
        let (stage, fraction) = (progress.stage(), progress.fraction());
        let step = Some((stage, (fraction * STEPS) as u32));
        let is_news = last.lock().is_ok_and(|mut last| std::mem::replace(&mut *last, step) != step);
        if let Some(report) = report.clone().filter(|_| is_news) {
            caller.tell(move |py| report.call1(py, (fraction, stage.to_string())).map(drop));
        }
        if caller.has_left() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
