//! From files and settings to a request and a problem.

use std::io::{self, StdinLock};
use std::path::{Path, PathBuf};

use mcfs_io::__private::Value;
use mcfs_io::{Document, Outputs, Problem, Request};

use crate::console::Console;
use crate::failure::Failure;

/// Opens the files that a request names, and remembers them so that none is overwritten.
#[derive(Debug, Default)]
pub struct Inputs {
    opened: Vec<PathBuf>,
    /// What stands in for the files of some names, until it is read.
    shapes: Vec<(String, serde_json::Value)>,
}

impl Inputs {
    /// Where the system has this name, it leads to the file that standard input comes from.
    const STANDARD_INPUT: &str = "/dev/stdin";

    /// Inputs in which each GeoJSON value stands in for the file of its name.
    pub fn with_shapes(shapes: Vec<(String, serde_json::Value)>) -> Self {
        Self { shapes, ..Self::default() }
    }

    /// The request in a settings file if there is one, with `values` in the place of its own.
    pub fn request(
        &mut self,
        file: Option<&Path>,
        values: Vec<(impl AsRef<str>, Value)>,
    ) -> Result<Request, Failure> {
        let request = match file {
            None => Request::default(),
            Some(path) if path != "-" => Request::open(path)?,
            Some(_) => Request::from_reader("standard input", self.standard_input()?)?,
        };
        overridden(request, values)
    }

    pub(crate) fn open(&mut self, path: &Path) -> Result<Document, Failure> {
        if let Some(index) = self.shapes.iter().position(|(name, _)| path == name.as_str()) {
            let (name, shape) = self.shapes.swap_remove(index);
            return Ok(Document::from_json(&name, &shape)?);
        }
        if path == "-" {
            return Ok(Document::from_reader("standard input", self.standard_input()?)?);
        }
        // The working directory may have changed by the time that a file is written.
        self.opened.push(path.canonicalize().unwrap_or_else(|_| path.into()));
        Ok(Document::open(path)?)
    }

    fn standard_input(&mut self) -> Result<StdinLock<'static>, Failure> {
        if self.opened.iter().any(|opened| opened == Self::STANDARD_INPUT) {
            return Err(Failure::usage("only one file can come from standard input"));
        }
        self.opened.push(Self::STANDARD_INPUT.into());
        Ok(io::stdin().lock())
    }

    /// The problem in `input` under the request, and as `plan` records it if there is one.
    pub(crate) fn problem(
        &mut self,
        input: &Path,
        request: &Request,
        plan: Option<&Document>,
        console: &mut Console,
    ) -> Result<Problem, Failure> {
        let mut builder = request.problem(self.open(input)?, |path| self.open(path))?;
        if let Some(plan) = plan {
            builder = builder.planned_as(plan);
        }
        let problem = builder.build_and_warn(|warnings| console.warn(warnings))?;

        if problem.coordinates_were_inferred() {
            let kind = problem.frame().coordinates();
            console.note(format_args!("coordinates taken as {kind}; --coordinates overrides this"));
        }

        Ok(problem)
    }

    pub(crate) fn outputs(&self, problem: &Problem, request: &Request) -> Result<Outputs, Failure> {
        Ok(request.outputs(problem, &self.opened)?)
    }
}

/// The request with `values` in the place of its own.
pub(crate) fn overridden(
    mut request: Request,
    values: Vec<(impl AsRef<str>, Value)>,
) -> Result<Request, Failure> {
    values.into_iter().try_for_each(|(key, value)| request.set(key.as_ref(), value))?;
    Ok(request)
}
