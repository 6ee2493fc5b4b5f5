//! Zip archives. Nothing is unpacked to disk.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::fault::Fault;
use crate::kinds::Limit;

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// The index of each name, as it is and in lower case.
    indices: HashMap<String, usize>,
    unpacked: u64,
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
        let names: Vec<String> = (0..zip.len())
            .map(|index| {
                Ok(String::from_utf8_lossy(zip.by_index_raw(index)?.name_raw()).replace('\\', "/"))
            })
            .collect::<Result<_, zip::result::ZipError>>()
            .map_err(broken)?;
        let lowered = names.iter().map(|name| name.to_lowercase()).zip(0..);
        let indices = lowered.chain(names.iter().cloned().zip(0..)).collect();
        Ok(Self { zip, names, indices, unpacked: 0 })
    }

    /// The names of the files, without the `._` twin that macOS adds for each.
    pub(super) fn names(&self) -> Vec<String> {
        let is_twin = |name: &str| name.starts_with("._") || name.contains("/._");
        self.names.iter().filter(|name| !is_twin(name)).cloned().collect()
    }

    /// The bytes of the entry with this name, or else with this name in another letter case.
    pub(super) fn unpack(&mut self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        let index = self.indices.get(name).or_else(|| self.indices.get(&name.to_lowercase()));
        let Some(&index) = index else { return Ok(None) };
        let entry = self.zip.by_index(index).map_err(broken)?;
        let size = entry.size();
        self.unpacked = self.unpacked.saturating_add(size);
        Limit::UnpackedSize.check(self.unpacked)?;
        let mut bytes = Vec::new();
        entry.take(size + 1).read_to_end(&mut bytes).map_err(broken)?;
        if bytes.len() as u64 > size {
            return Err(broken("an entry is larger than it says"));
        }
        Ok(Some(bytes))
    }
}

fn broken(cause: impl std::fmt::Display) -> Fault {
    Fault::at("the archive cannot be unpacked", cause)
}
