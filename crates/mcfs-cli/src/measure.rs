//! `mcfs score` and `mcfs draw`: the commands that take existing paths.

use std::path::PathBuf;

use mcfs_io::Report;

use crate::arguments::{DrawArguments, PathsArguments, ScoreArguments};
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Inputs;

pub(crate) fn score(arguments: &ScoreArguments) -> Result<(), Failure> {
    run(&arguments.paths, &[], None, arguments.json)
}

pub(crate) fn draw(DrawArguments { paths, files }: &DrawArguments) -> Result<(), Failure> {
    run(paths, &files.outputs, files.altitude, false)
}

fn run(
    paths: &PathsArguments,
    outputs: &[PathBuf],
    altitude: Option<f64>,
    json: bool,
) -> Result<(), Failure> {
    let (mut inputs, mut console) = (Inputs::default(), Console::default());
    let plan = inputs.open(&paths.plan)?;
    let problem = inputs.problem(&paths.input, &paths.problem, Some(&plan), &mut console)?;
    let outputs = inputs.outputs(&problem, outputs)?;

    let report = Report::measure(&problem, &plan)?.altitude(altitude);
    console.warn(report.warnings());
    let written = outputs.write(&report)?;
    console.warn(&written.warnings);
    console.summarise(&report, &written.files, json)
}
