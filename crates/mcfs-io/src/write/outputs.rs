//! Output files: checked before the work, and replaced only by complete new ones.

use std::collections::HashSet;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::error::Error;
use crate::kinds::{Format, Warning, Warnings};
use crate::problem::Problem;
use crate::report::Report;

/// Files to write a report to, checked before there is a report.
///
/// A format that holds one path gets a file for each robot if there are several:
/// `plan.waypoints` becomes `plan-1.waypoints`, `plan-2.waypoints` and so on.
#[derive(Debug, Clone)]
pub struct Outputs {
    files: Vec<OutputFile>,
    warnings: Warnings,
}

/// What [`Outputs::write`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// The files, in the order in which they were named.
    pub files: Vec<PathBuf>,
    /// What the user should know about them.
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Clone)]
struct OutputFile {
    /// As the user spelled it.
    path: PathBuf,
    /// With links followed, so that a link stays one.
    target: PathBuf,
    format: Format,
    robot: usize,
}

impl Outputs {
    /// Checks that each path names a format that suits `problem`, can be written, and is neither
    /// one of the problem's files nor one of `other_inputs`.
    ///
    /// # Errors
    ///
    /// For the first path that fails a check. No file is changed.
    pub fn new(
        problem: &Problem,
        paths: &[PathBuf],
        other_inputs: &[PathBuf],
    ) -> Result<Self, Error> {
        let inputs = problem.sources.iter().chain(other_inputs);
        let inputs: Vec<PathBuf> = inputs.filter_map(|input| input.canonicalize().ok()).collect();
        let (mut outputs, mut taken) =
            (Self { files: Vec::new(), warnings: Warnings::default() }, HashSet::new());
        for path in paths {
            let format = Format::from_path(path)?;
            format.check(problem.frame())?;
            let count = if format.is_per_robot() { problem.fleet.len() } else { 1 };
            for robot in 0..count {
                let path = if count == 1 { path.clone() } else { numbered(path, robot + 1) };
                let target = resolve(&path).map_err(unwritable(&path))?;
                if inputs.contains(&target) {
                    return Err(Error::OutputClash { path, role: "an input" });
                }
                if !taken.insert(target.clone()) {
                    return Err(Error::OutputClash { path, role: "an output" });
                }
                draft(&target).map_err(unwritable(&path))?;
                outputs.files.push(OutputFile { path, target, format, robot });
            }
            let stale = numbered(path, count + 1);
            if format.is_per_robot() && stale.exists() {
                outputs
                    .warnings
                    .add(stale.display(), "is not part of this plan, and was left as it is");
            }
        }
        Ok(outputs)
    }

    /// Writes every file beside its destination, and only then puts each in its place.
    ///
    /// # Errors
    ///
    /// If a file cannot be written, or the report has fewer paths than the problem has robots.
    /// Every destination then holds its old content or its complete new one.
    pub fn write(&self, report: &Report<'_>) -> Result<Written, Error> {
        let mut warnings = self.warnings.clone();
        let drafts: Vec<TempPath> = (self.files.iter())
            .map(|file| file.write_draft(report, &mut warnings).map_err(unwritable(&file.path)))
            .collect::<Result<_, _>>()?;
        for (draft, file) in drafts.into_iter().zip(&self.files) {
            draft.persist(&file.target).map_err(|failure| unwritable(&file.path)(failure.error))?;
        }
        let files = self.files.iter().map(|file| file.path.clone()).collect();
        Ok(Written { files, warnings: warnings.as_slice().to_vec() })
    }
}

impl OutputFile {
    fn write_draft(&self, report: &Report<'_>, warnings: &mut Warnings) -> io::Result<TempPath> {
        let (file, path) = draft(&self.target)?.into_parts();
        let mut out = BufWriter::with_capacity(1 << 18, &file);
        self.format.write(report, self.robot, &mut out, warnings)?;
        out.flush()?;
        file.sync_all()?;
        Ok(path)
    }
}

fn unwritable(path: &Path) -> impl FnOnce(io::Error) -> Error {
    |cause| Error::Write { path: path.into(), cause }
}

fn numbered(path: &Path, robot: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{robot}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

/// The one true name of a file that may not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    if path.exists() {
        return path.canonicalize();
    }
    let path = std::path::absolute(path)?;
    let (folder, name) =
        path.parent().zip(path.file_name()).ok_or(io::ErrorKind::InvalidFilename)?;
    Ok(folder.canonicalize()?.join(name))
}

/// An empty file in the folder of `target`, with its permissions, that vanishes unless it is kept.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let old = fs::metadata(target).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let folder = target.parent().unwrap_or(target);
    // Unlike the crate's own way to create one, this honours the user's umask.
    let draft = tempfile::Builder::new()
        .prefix(".mcfs-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}
