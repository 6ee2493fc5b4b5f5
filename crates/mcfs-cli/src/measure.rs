//! `mcfs score` and `mcfs draw`: the commands that take existing paths.

use mcfs_io::__private::Value;
use mcfs_io::Request;

use crate::arguments::PathsArguments;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::interrupt;

pub(crate) fn score(paths: &PathsArguments, mut flags: Vec<(&str, Value)>) -> Result<(), Failure> {
    // It writes nothing, whatever a settings file names.
    flags.push(("output", Value::List(Vec::new())));
    let mut inputs = Inputs::default();
    let request = inputs.request(paths.file.settings.as_deref(), flags)?;
    run(paths, inputs, &request)
}

pub(crate) fn draw(paths: &PathsArguments, mut flags: Vec<(&str, Value)>) -> Result<(), Failure> {
    // The outputs of a settings file are those of `plan`, and are not to be replaced by other paths.
    if !flags.iter().any(|(key, _)| *key == "output") {
        return Err(Failure::usage("name a file to write with -o or --output"));
    }
    flags.push(("json", Value::Switch(false)));
    let mut inputs = Inputs::default();
    let request = inputs.request(paths.file.settings.as_deref(), flags)?;
    run(paths, inputs, &request)
}

fn run(paths: &PathsArguments, mut inputs: Inputs, request: &Request) -> Result<(), Failure> {
    let mut console = Console::default();
    let plan = inputs.open(&paths.plan)?;
    let problem = inputs.problem(&paths.input, request, Some(&plan), &mut console)?;
    let outputs = inputs.outputs(&problem, request)?;

    let report = request.measure(&problem, &plan)?;
    console.warn(report.warnings());
    let written = interrupt::write(&outputs, &report)?;
    console.warn(&written.warnings);
    console.summarise(&report, &written.files, request.wants_json())
}
