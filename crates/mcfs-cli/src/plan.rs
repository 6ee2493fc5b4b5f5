//! `mcfs plan`.

use crate::arguments::PlanArguments;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::job::Job;
use crate::{interrupt, progress};

pub(crate) fn run(arguments: PlanArguments) -> Result<(), Failure> {
    let PlanArguments { input, json, files, problem, settings } = arguments;
    let mut console = Console::default();
    let job = Job::new(Inputs::default(), &input, &problem, settings, &mut console)?;
    let outputs = job.outputs(&files)?;

    let plan = progress::plan_with_bar(job.planner()?, job.workspace());
    let plan = plan.map_err(|error| job.explain(&error))?;

    let report = files.apply(job.report(&plan));
    if plan.is_all_done() {
        console.note("all the ground is done already, so the robots only go to their ends");
    }
    console.warn(report.warnings());
    let written = interrupt::write(&outputs, &report)?;
    console.warn(&written.warnings);
    if written.files.is_empty() && !json {
        console.note("no file was written; name one with -o, such as -o plan.geojson");
    }
    console.summarise(&report, &written.files, json)
}
