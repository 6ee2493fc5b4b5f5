//! Where one output goes, and the draft that stands beside it until all are complete.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::piece::Piece;
use crate::error::Error;

/// A file that can be written.
#[derive(Debug, Clone)]
pub(super) struct Destination {
    /// As the user spelled it.
    pub(super) path: PathBuf,
    /// With links followed, so that a link stays one.
    target: PathBuf,
}

/// The files that no further output may replace, with what each one is.
#[derive(Debug, Clone)]
pub(super) struct Taken(BTreeMap<PathBuf, &'static str>);

impl Taken {
    pub(super) fn by_inputs<'a>(inputs: impl Iterator<Item = &'a PathBuf>) -> Self {
        Self(inputs.filter_map(|input| Some((input.canonicalize().ok()?, "an input"))).collect())
    }

    pub(super) fn holds(&self, path: &Path) -> bool {
        resolve(path).is_ok_and(|target| self.0.contains_key(&target))
    }

    /// Takes `path` for an output, if it is free and can be written.
    pub(super) fn claim(&mut self, path: PathBuf) -> Result<Destination, Error> {
        let target = resolve(&path).map_err(unwritable(&path))?;
        if let Some(role) = self.0.insert(target.clone(), "an output") {
            return Err(Error::OutputClash { path, role });
        }
        draft(&target).map_err(unwritable(&path))?;
        Ok(Destination { path, target })
    }
}

impl Destination {
    pub(super) fn write_draft(
        &self,
        piece: &Piece<'_>,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<TempPath, Error> {
        let write = || {
            let (file, path) = draft(&self.target)?.into_parts();
            let mut out =
                BufWriter::with_capacity(1 << 18, Cancellable { file: &file, is_cancelled });
            (piece.write)(&mut out)?;
            out.flush()?;
            file.sync_all()?;
            Ok(path)
        };
        write().map_err(unwritable(&self.path))
    }

    pub(super) fn replace_by(&self, draft: TempPath) -> Result<(), Error> {
        draft.persist(&self.target).map_err(|failure| unwritable(&self.path)(failure.error))
    }
}

/// A file that takes no more once the work is cancelled.
struct Cancellable<'a> {
    file: &'a fs::File,
    is_cancelled: &'a dyn Fn() -> bool,
}

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.is_cancelled)() {
            Err(io::Error::other("cancelled"))
        } else {
            self.file.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

pub(super) fn unwritable(path: &Path) -> impl FnOnce(io::Error) -> Error {
    |cause| Error::Write { path: path.into(), cause }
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
