//! The progress bar.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::Once;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use mcfs::{Plan, Planner, Workspace};

const STEPS: u16 = 1000;
/// Work that is over sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);

/// Plans, and shows how far the work is if standard error is a terminal.
pub(crate) fn plan_with_bar(planner: Planner, workspace: &Workspace) -> Result<Plan, mcfs::Error> {
    if !io::stderr().is_terminal() {
        return planner.plan(workspace);
    }
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed:>4} {wide_msg}");
    let bar = ProgressBar::new(STEPS.into())
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let (shown, ticking) = (bar.clone(), Once::new());
    let planner = planner.on_progress(move |progress| {
        if shown.elapsed() >= PATIENCE {
            // The clock must run on while a stage is silent.
            ticking.call_once(|| shown.enable_steady_tick(PATIENCE));
            shown.set_position((progress.fraction() * f64::from(STEPS)) as u64);
            shown.set_message(progress.stage().to_string());
        }
        ControlFlow::Continue(())
    });
    let plan = planner.plan(workspace);
    bar.finish_and_clear();
    plan
}
