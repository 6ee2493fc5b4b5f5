//! The summary on standard output, and everything else on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use mcfs_io::{Report, Warning};
use serde::Serialize;

use crate::digits::with_exponents;
use crate::failure::Failure;

/// The summary names this many written files at most.
const FILES_LISTED: usize = 20;

/// Shows warnings as they arise, and keeps them for the JSON summary.
#[derive(Debug, Default)]
pub struct Console {
    is_silent: bool,
    warnings: Vec<String>,
}

impl Console {
    /// One that shows nothing.
    pub fn silent() -> Self {
        Self { is_silent: true, ..Self::default() }
    }

    /// The warnings so far.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn note(&self, text: impl Display) {
        if !self.is_silent {
            say("note", text);
        }
    }

    /// Says why the command stops, and gives its exit status.
    pub(crate) fn fail(failure: &Failure) -> ExitCode {
        say("error", &failure.message);
        if let Some(hint) = failure.hint {
            say("hint", hint);
        }
        failure.status.into()
    }

    /// Shows and keeps further warnings.
    pub fn warn(&mut self, warnings: &[Warning]) {
        for warning in warnings {
            let text = with_exponents(&warning.to_string());
            if !self.is_silent {
                say("warning", &text);
            }
            self.warnings.push(text);
        }
    }

    pub(crate) fn summarise(
        &self,
        report: &Report<'_>,
        files: &[PathBuf],
        json: bool,
    ) -> Result<(), Failure> {
        #[derive(Serialize)]
        struct Summary<'a> {
            #[serde(flatten)]
            report: &'a Report<'a>,
            warnings: &'a [String],
            files: &'a [String],
        }

        let files: Vec<String> = files.iter().map(|file| file.display().to_string()).collect();
        let mut out = io::stdout().lock();
        let outcome = if json {
            let summary = Summary { report, warnings: &self.warnings, files: &files };
            serde_json::to_writer(&mut out, &summary)
                .map_err(io::Error::from)
                .and_then(|()| writeln!(out))
        } else {
            writeln!(out, "{report}").and_then(|()| list_files(&mut out, &files))
        };
        match outcome {
            // A reader such as `head` has seen all that it wants.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::input(format_args!("cannot write the summary: {error}")))
            }
            _ => Ok(()),
        }
    }
}

fn list_files(out: &mut impl Write, files: &[String]) -> io::Result<()> {
    match files.split_at_checked(FILES_LISTED) {
        Some((listed, more @ [_, ..])) => {
            writeln!(out, "wrote       {} and {} more", listed.join(", "), more.len())
        }
        _ if files.is_empty() => Ok(()),
        _ => writeln!(out, "wrote       {}", files.join(", ")),
    }
}

/// Writes one line to standard error. If that fails, there is nowhere left to say so.
fn say(kind: &str, text: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {text}");
}
