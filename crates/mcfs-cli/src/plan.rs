//! `mcfs plan`.

use mcfs_io::__private::Value;

use crate::arguments::PlanArguments;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::job::Job;
use crate::{interrupt, progress};

pub(crate) fn run(arguments: &PlanArguments, flags: Vec<(&str, Value)>) -> Result<(), Failure> {
    let (mut inputs, mut console) = (Inputs::default(), Console::default());
    let request = inputs.request(arguments.file.settings.as_deref(), flags)?;
    let json = request.wants_json();
    let job = Job::new(inputs, &arguments.input, request, &mut console)?;
    let outputs = job.outputs()?;

    let plan = progress::plan_with_bar(job.planner()?, job.workspace());
    let plan = plan.map_err(|error| job.explain(&error))?;

    let report = job.report(&plan);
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
