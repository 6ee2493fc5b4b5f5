//! A signal ends the command at once, except that drafts of files must be removed first.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use mcfs_io::{Outputs, Report, Written};
use signal_hook::{consts, flag, low_level};

use crate::failure::Failure;

/// Writes the files. If a signal comes meanwhile, it leaves the old ones and then ends the process.
pub(crate) fn write(outputs: &Outputs, report: &Report<'_>) -> Result<Written, Failure> {
    let (caught, is_over) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicBool::new(false)));
    let catch = |signal: c_int, is_fatal: &Arc<AtomicBool>| -> io::Result<_> {
        flag::register_conditional_default(signal, Arc::clone(is_fatal))?;
        flag::register_usize(signal, Arc::clone(&caught), signal as usize)
    };
    // Where a signal cannot be caught, it only leaves a draft behind.
    let is_insisted = Arc::new(AtomicBool::new(false));
    for &signal in consts::TERM_SIGNALS {
        // A user who asks a second time is not kept waiting.
        let _ = catch(signal, &is_insisted)
            .and_then(|_| flag::register(signal, Arc::clone(&is_insisted)));
    }
    // These come from the system, and often twice: a terminal and its shell both hang up.
    #[cfg(unix)]
    for signal in [consts::SIGHUP, consts::SIGXCPU, consts::SIGXFSZ] {
        let _ = match is_ignored(signal) {
            Some(false) => catch(signal, &is_over),
            // Catching it would undo `nohup`, so the files are finished instead.
            Some(true) | None => flag::register(signal, Arc::default()),
        };
    }

    let written = outputs.write_unless(report, &|| caught.load(Ordering::SeqCst) != 0);
    is_over.store(true, Ordering::SeqCst);
    is_insisted.store(true, Ordering::SeqCst);
    if let signal @ 1.. = caught.load(Ordering::SeqCst) {
        let _ = low_level::emulate_default_handler(signal as c_int);
    }
    Ok(written?)
}

/// Whether the process was started with `signal` ignored, where the system tells.
#[cfg(unix)]
fn is_ignored(signal: c_int) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}
