//! `mcfs plan`.

use mcfs::Planner;
use mcfs_io::Report;

use crate::arguments::PlanArguments;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::progress;

pub(crate) fn run(arguments: &PlanArguments) -> Result<(), Failure> {
    let PlanArguments { input, json, files, problem, settings } = arguments;
    let (mut inputs, mut console) = (Inputs::default(), Console::default());
    let problem = inputs.problem(input, problem, None, &mut console)?;
    let outputs = inputs.outputs(&problem, files)?;

    let planner = settings.shift.into_iter().fold(problem.planner(), Planner::track_shift);
    let planner = settings.method.lay(planner, problem.frame())?;
    let plan = settings
        .method
        .apply(planner)
        .and_then(|planner| progress::plan_with_bar(planner, problem.workspace()))
        .map_err(|error| Failure::planning(&error, problem.frame()))?;

    let report = files.apply(Report::new(&problem, &plan).settings(settings));
    if plan.is_all_done() {
        Console::note("all the ground is done already, so the robots only go to their ends");
    }
    console.warn(report.warnings());
    let written = outputs.write(&report)?;
    console.warn(&written.warnings);
    if written.files.is_empty() && !json {
        Console::note("no file was written; name one with -o, such as -o plan.geojson");
    }
    console.summarise(&report, &written.files, *json)
}
