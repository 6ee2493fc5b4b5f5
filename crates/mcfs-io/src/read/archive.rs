//! Zip archives: KMZ files and zipped Shapefiles. Nothing is unpacked to disk.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::disk::extension;
use super::fault::Fault;
use super::{kml, text};
use crate::document::Document;
use crate::kinds::{Limit, quoted};

pub(super) fn read(document: &mut Document, bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = Archive::open(bytes)?;
    let layers = archive.entries_ending_in("shp");
    let documents = archive.entries_ending_in("kml");
    if layers.is_empty() && documents.is_empty() {
        return Err(Fault::new("the archive holds no .shp and no .kml file"));
    }
    // A KMZ's first document is its main one, and a download with both holds the same ground twice.
    let read_count = usize::from(layers.is_empty());
    for (_, name) in &documents[read_count..] {
        document.warn(&quoted(name), "was skipped, as the archive holds another document");
    }
    if let Some((index, _)) = documents[..read_count].first() {
        let bytes = archive.unpack(*index)?;
        let text = text::decode(document, &bytes)?;
        kml::read(document, &text)?;
    }
    layers.iter().try_for_each(|(index, name)| read_layer(document, &mut archive, *index, name))
}

#[cfg(feature = "shapefile")]
fn read_layer(
    document: &mut Document,
    archive: &mut Archive<'_>,
    index: usize,
    name: &str,
) -> Result<(), Fault> {
    let stem = |name: &str| name.rsplit_once('.').map(|(stem, _)| stem.to_lowercase());
    let layer = name.rsplit(['/', '\\']).next().map(|name| name.escape_debug().to_string());
    super::shapefile::read(document, layer.as_deref(), &archive.unpack(index)?, |extension| {
        let mut entries = archive.entries_ending_in(extension).into_iter();
        let entry = entries.find(|(_, other)| stem(other) == stem(name));
        entry.map(|(index, _)| archive.unpack(index)).transpose()
    })
}

#[cfg(not(feature = "shapefile"))]
fn read_layer(_: &mut Document, _: &mut Archive<'_>, _: usize, _: &str) -> Result<(), Fault> {
    Err(Fault::needs("shapefile"))
}

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    unpacked: u64,
}

impl<'a> Archive<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
        let names = (0..zip.len())
            .map(|index| Ok(String::from_utf8_lossy(zip.by_index_raw(index)?.name_raw()).into()))
            .collect::<Result<_, zip::result::ZipError>>()
            .map_err(broken)?;
        Ok(Self { zip, names, unpacked: 0 })
    }

    /// Indices and names, without the `._` twin that macOS adds for each file.
    fn entries_ending_in(&self, wanted: &str) -> Vec<(usize, String)> {
        let is_twin = |name: &str| name.starts_with("._") || name.contains("/._");
        let entries = self.names.iter().enumerate();
        let entries = entries.filter(|(_, name)| extension(name) == wanted && !is_twin(name));
        entries.map(|(index, name)| (index, name.clone())).collect()
    }

    fn unpack(&mut self, index: usize) -> Result<Vec<u8>, Fault> {
        let entry = self.zip.by_index(index).map_err(broken)?;
        let size = entry.size();
        self.unpacked = self.unpacked.saturating_add(size);
        Limit::UnpackedSize.check(self.unpacked)?;
        let mut bytes = Vec::new();
        entry.take(size + 1).read_to_end(&mut bytes).map_err(broken)?;
        if bytes.len() as u64 > size {
            return Err(broken("an entry is larger than it says"));
        }
        Ok(bytes)
    }
}

fn broken(cause: impl std::fmt::Display) -> Fault {
    Fault::at("the archive cannot be unpacked", cause)
}
