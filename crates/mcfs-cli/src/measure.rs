//! `mcfs score` and `mcfs draw`: the commands that take existing paths.

use mcfs_io::Report;

use crate::arguments::{DrawArguments, PathsArguments, ScoreArguments};
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::interrupt;
use crate::output::OutputArguments;

pub(crate) fn score(arguments: &ScoreArguments) -> Result<(), Failure> {
    run(&arguments.paths, &OutputArguments::default(), arguments.json)
}

pub(crate) fn draw(DrawArguments { paths, files }: &DrawArguments) -> Result<(), Failure> {
    run(paths, files, false)
}

fn run(paths: &PathsArguments, files: &OutputArguments, json: bool) -> Result<(), Failure> {
    let (mut inputs, mut console) = (Inputs::default(), Console::default());
    let plan = inputs.open(&paths.plan)?;
    let problem = inputs.problem(&paths.input, &paths.problem, Some(&plan), &mut console)?;
    let outputs = inputs.outputs(&problem, files)?;

    let report = files.apply(Report::measure(&problem, &plan)?);
    console.warn(report.warnings());
    let written = interrupt::write(&outputs, &report)?;
    console.warn(&written.warnings);
    console.summarise(&report, &written.files, json)
}
