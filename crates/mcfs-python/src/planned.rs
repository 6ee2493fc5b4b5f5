//! A finished plan, and the ways out of it.

use std::io;
use std::path::PathBuf;

use mcfs::Plan;
use mcfs_cli::{Failure, Job};
use mcfs_io::{Format, Report};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::{convert, worker};

/// A plan with the job that it was made for.
#[pyclass(frozen, module = "mcfs._native")]
pub(crate) struct Planned {
    job: Job,
    plan: Plan,
}

impl Planned {
    pub(crate) const fn new(job: Job, plan: Plan) -> Self {
        Self { job, plan }
    }

    fn read<T: Send>(
        &self,
        py: Python<'_>,
        take: impl FnOnce(&Report<'_>) -> io::Result<T> + Send,
    ) -> PyResult<T> {
        worker::run(&PyList::empty(py), |_, _| {
            take(&self.job.report(&self.plan)).map_err(Failure::input)
        })
    }

    fn text(&self, py: Python<'_>, format: Format) -> PyResult<String> {
        self.read(py, |report| {
            let mut bytes = Vec::new();
            report.write(format, 0, &mut bytes)?;
            String::from_utf8(bytes).map_err(io::Error::other)
        })
    }
}

#[pymethods]
impl Planned {
    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, |report| Ok(report.to_string()))
    }

    fn summary_json(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, |report| Ok(serde_json::to_string(report)?))
    }

    fn geojson(&self, py: Python<'_>) -> PyResult<String> {
        self.text(py, Format::GeoJson)
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        self.text(py, Format::Svg)
    }

    fn times(&self, py: Python<'_>) -> PyResult<Vec<Vec<[f64; 2]>>> {
        self.read(py, |report| report.times().map_err(io::Error::other))
    }

    /// `values` are the settings for output.
    fn save(
        &self,
        values: &Bound<'_, PyDict>,
        warnings: &Bound<'_, PyList>,
    ) -> PyResult<Vec<PathBuf>> {
        let values = convert::settings(values)?;
        worker::run(warnings, |caller, console| {
            self.job.save(&self.plan, values, console, &|| caller.has_left())
        })
    }
}
