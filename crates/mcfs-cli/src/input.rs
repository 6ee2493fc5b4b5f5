//! From the command line's files and flags to a problem.

use std::io;
use std::path::{Path, PathBuf};

use mcfs_io::{Coordinates, Document, Outputs, Problem};

use crate::console::Console;
use crate::failure::Failure;
use crate::output::OutputArguments;
use crate::problem::{ProblemArguments, Unknown};
use crate::values::{ANYWHERE, Done};

/// Opens the files that the command line names, and remembers them so that none is overwritten.
#[derive(Debug, Default)]
pub(crate) struct Inputs {
    opened: Vec<PathBuf>,
    /// What stands in for the files of some names.
    texts: Vec<(PathBuf, String)>,
}

impl Inputs {
    /// Where the system has this name, it leads to the file that standard input comes from.
    const STANDARD_INPUT: &str = "/dev/stdin";

    pub(crate) fn with_texts(texts: Vec<(PathBuf, String)>) -> Self {
        Self { texts, ..Self::default() }
    }

    pub(crate) fn open(&mut self, path: &Path) -> Result<Document, Failure> {
        if let Some((_, text)) = self.texts.iter().find(|(name, _)| name == path) {
            return Ok(Document::parse(&path.to_string_lossy(), text.as_bytes())?);
        }
        if path != "-" {
            // The working directory may have changed by the time that a file is written.
            self.opened.push(path.canonicalize().unwrap_or_else(|_| path.into()));
            return Ok(Document::open(path)?);
        }
        if self.opened.iter().any(|opened| opened == Self::STANDARD_INPUT) {
            return Err(Failure::usage("only one file can come from standard input"));
        }
        self.opened.push(Self::STANDARD_INPUT.into());
        Ok(Document::from_reader("standard input", io::stdin().lock())?)
    }

    /// The problem in `input` under the flags, and as `plan` records it if there is one.
    pub(crate) fn problem(
        &mut self,
        input: &Path,
        flags: &ProblemArguments,
        plan: Option<&Document>,
        console: &mut Console,
    ) -> Result<Problem, Failure> {
        let mut builder = Problem::builder(self.open(input)?)
            .width(flags.width)
            .clearance(flags.clearance)
            .coordinates(flags.coordinates.map(Coordinates::from))
            .starts(flags.starts.iter().copied())
            .robots(flags.robots)
            .speeds(flags.speeds.iter().copied())
            .turn_radii(flags.turn_radii.iter().copied())
            .turn_rates(flags.turn_rates.iter().copied())
            .ranges(flags.ranges.iter().copied())
            .recharges(flags.recharges.iter().copied())
            .separation(flags.separation)
            .ends(flags.ends.iter().copied())
            .overlap(flags.overlap)
            .snap_starts(flags.snap_starts)
            .ignore_specks(flags.ignore_specks)
            .fields(&flags.fields)
            .unknown_is_free(flags.unknown == Unknown::Free)
            .zone(flags.zone.as_deref().map(|path| self.open(path)).transpose()?)
            .region(flags.region.as_deref().map(|path| self.open(path)).transpose()?);
        for path in &flags.obstacles {
            builder = builder.obstacles(self.open(path)?);
        }
        for path in &flags.transit {
            builder = if path.as_os_str().eq_ignore_ascii_case(ANYWHERE) {
                builder.transit_anywhere(true)
            } else {
                builder.transit(self.open(path)?)
            };
        }
        for Done { file, reached } in &flags.done {
            builder = builder.done(self.open(file)?, reached.iter().copied());
        }
        if let Some(plan) = plan {
            builder = builder.planned_as(plan);
        }
        let problem = builder.build_and_warn(|warnings| console.warn(warnings))?;

        if problem.coordinates_were_inferred() {
            let kind = problem.frame().coordinates();
            console.note(format_args!("coordinates taken as {kind}; --coordinates overrides this"));
        }

        Ok(problem)
    }

    pub(crate) fn outputs(
        &self,
        problem: &Problem,
        flags: &OutputArguments,
    ) -> Result<Outputs, Failure> {
        Ok(flags.cut(Outputs::new(problem, &flags.outputs, &self.opened)?))
    }
}
