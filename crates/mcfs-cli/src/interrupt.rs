//! Ctrl-C ends the command at once, except that drafts of files must be removed first.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use mcfs_io::{Outputs, Report, Written};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::failure::Failure;

/// Writes the files. If a signal comes meanwhile, it leaves the old ones and then ends the process.
pub(crate) fn write(outputs: &Outputs, report: &Report<'_>) -> Result<Written, Failure> {
    let (caught, is_fatal) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicBool::new(false)));
    for signal in [SIGINT, SIGTERM] {
        // A second signal does not wait. Where one cannot be caught, it only leaves a draft behind.
        let _ = flag::register_conditional_default(signal, Arc::clone(&is_fatal))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&caught), signal as usize))
            .and_then(|_| flag::register(signal, Arc::clone(&is_fatal)));
    }
    let written = outputs.write_unless(report, &|| is_fatal.load(Ordering::SeqCst));
    if is_fatal.swap(true, Ordering::SeqCst) {
        let _ = low_level::emulate_default_handler(caught.load(Ordering::SeqCst) as i32);
    }
    Ok(written?)
}
