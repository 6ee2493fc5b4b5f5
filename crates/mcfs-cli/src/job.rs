//! What `mcfs plan` was asked to do, with its files read.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, Command, FromArgMatches};
use mcfs::{Plan, Planner, Workspace};
use mcfs_io::{Frame, Outputs, Problem, Report};

use crate::arguments::{PlanArguments, Settings};
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::OutputArguments;
use crate::problem::ProblemArguments;

/// A problem, and how to plan it.
#[derive(Debug)]
pub struct Job {
    inputs: Inputs,
    problem: Problem,
    settings: Settings,
}

impl Job {
    /// The job of the `words` that follow `mcfs plan`. `texts` stand in for the files of their names.
    pub fn from_words(
        words: Vec<OsString>,
        texts: Vec<(PathBuf, String)>,
        console: &mut Console,
    ) -> Result<Self, Failure> {
        let PlanArguments { input, problem, settings, .. } = parse(words)?;
        Self::new(Inputs::with_texts(texts), &input, &problem, settings, console)
    }

    pub(crate) fn new(
        mut inputs: Inputs,
        input: &Path,
        flags: &ProblemArguments,
        settings: Settings,
        console: &mut Console,
    ) -> Result<Self, Failure> {
        let problem = inputs.problem(input, flags, None, console)?;
        Ok(Self { inputs, problem, settings })
    }

    /// The ground, on the plane.
    pub fn workspace(&self) -> &Workspace {
        self.problem.workspace()
    }

    /// The mapping between the input's coordinates and the plane.
    pub fn frame(&self) -> &Frame {
        self.problem.frame()
    }

    /// A planner with every flag applied.
    pub fn planner(&self) -> Result<Planner, Failure> {
        let Settings { method, shift } = &self.settings;
        let planner = shift.iter().copied().fold(self.problem.planner(), Planner::track_shift);
        method.apply(method.lay(planner, self.frame())?).map_err(|error| self.explain(&error))
    }

    /// An error of that planner, with its place in the input's coordinates.
    pub fn explain(&self, error: &mcfs::Error) -> Failure {
        Failure::planning(error, self.frame())
    }

    /// The report on that planner's plan.
    pub fn report<'a>(&'a self, plan: &'a Plan) -> Report<'a> {
        Report::new(&self.problem, plan).settings(&self.settings)
    }

    /// Writes the files that `words`, the flags for output, ask for, unless it `is_cancelled`.
    pub fn save(
        &self,
        plan: &Plan,
        words: Vec<OsString>,
        console: &mut Console,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Vec<PathBuf>, Failure> {
        let files: OutputArguments = parse(words)?;
        let report = files.apply(self.report(plan));
        let written = self.outputs(&files)?.write_unless(&report, is_cancelled)?;
        console.warn(&written.warnings);
        Ok(written.files)
    }

    pub(crate) fn outputs(&self, files: &OutputArguments) -> Result<Outputs, Failure> {
        let outputs = self.inputs.outputs(&self.problem, files)?;
        outputs.check_max_items(files.tool_switch).map_err(Failure::usage)?;
        Ok(outputs)
    }
}

fn parse<T: Args + FromArgMatches>(words: Vec<OsString>) -> Result<T, Failure> {
    let matches =
        T::augment_args(Command::new("mcfs").no_binary_name(true)).try_get_matches_from(words);
    matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        // What follows the first paragraph is advice for a terminal.
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
        Failure::usage(cause.map(str::trim).collect::<Vec<_>>().join(" "))
    })
}
