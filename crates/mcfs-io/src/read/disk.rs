//! The bytes of a file and of those beside it, within the limits on their size.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::fault::Fault;
use crate::error::Error;
use crate::kinds::Limit;

/// The file at which ISOXML task data begins.
pub(super) const TASK_DATA: &str = "TASKDATA.XML";
/// The files of an `AgOpenGPS` field that hold its origin and its boundaries.
pub(super) const FIELD: &str = "Field.txt";
pub(super) const BOUNDARY: &str = "Boundary.txt";

/// Gives the bytes of a file beside the one that is being read, if there is one of that name.
pub(super) type Beside<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>, Fault>;

/// The files in the folder of one file.
#[derive(Debug)]
pub(super) struct Neighbours {
    folder: Option<PathBuf>,
    size: usize,
    pub(super) loaded: Vec<PathBuf>,
}

impl Neighbours {
    pub(super) fn of(path: Option<&Path>) -> Self {
        let folder = path.and_then(|path| Some(path.canonicalize().ok()?.parent()?.into()));
        Self { folder, size: 0, loaded: Vec::new() }
    }

    pub(super) fn load(&mut self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        let Some(path) = self.folder.as_deref().and_then(|folder| entry(folder, name)) else {
            return Ok(None);
        };
        if !path.canonicalize().is_ok_and(|real| real.is_file() && real.parent() == path.parent()) {
            return Err(Fault::at(name, "it is no file, or is a link that leaves its folder"));
        }
        let bytes = load(&path)?;
        self.size += bytes.len();
        Limit::UnpackedSize.check(self.size)?;
        self.loaded.push(path);
        Ok(Some(bytes))
    }
}

/// The file to begin at if `path` is the folder of task data or of a field, or else `path`.
pub(super) fn file_in(path: &Path) -> PathBuf {
    let nested = || entry(&entry(path, "TASKDATA")?, TASK_DATA);
    let field = || entry(path, FIELD).or_else(|| entry(path, BOUNDARY));
    entry(path, TASK_DATA).or_else(nested).or_else(field).unwrap_or_else(|| path.into())
}

/// What bears this name in a folder, in any letter case.
fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    let entries = folder.read_dir().ok()?.flatten();
    entries.filter(|it| it.file_name().eq_ignore_ascii_case(name)).map(|it| it.path()).min()
}

pub(crate) fn to_end(path: &Path, reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let outcome = reader.take(Limit::FileSize.most() + 1).read_to_end(&mut bytes);
    outcome.map_err(|cause| Error::Read { path: path.into(), cause })?;
    Limit::FileSize.check(bytes.len()).map_err(Error::too_large(path.display()))?;
    Ok(bytes)
}

pub(crate) fn load(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |cause| Error::Read { path: path.into(), cause };
    if path.is_dir() {
        let advice = "it is a folder: give a file, task data, or the folder of one AgOpenGPS field";
        return Err(unreadable(std::io::Error::new(std::io::ErrorKind::IsADirectory, advice)));
    }
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    Limit::FileSize.check(size).map_err(Error::too_large(path.display()))?;
    to_end(path, file)
}

/// The extension of a file name, in lower case.
pub(super) fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
