//! The bytes of a file, within the limit on its size.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::Error;
use crate::kinds::Limit;

pub(super) fn to_end(path: &Path, reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let outcome = reader.take(Limit::FileSize.most() + 1).read_to_end(&mut bytes);
    outcome.map_err(|cause| Error::Read { path: path.into(), cause })?;
    Limit::FileSize.check(bytes.len()).map_err(Error::too_large(path.display()))?;
    Ok(bytes)
}

pub(super) fn load(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |cause| Error::Read { path: path.into(), cause };
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    Limit::FileSize.check(size).map_err(Error::too_large(path.display()))?;
    to_end(path, file)
}

/// The extension of a file name, in lower case.
pub(super) fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
