//! Zip archives. The sizes that they state are never believed.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::formats::limits::Allowance;

use crate::error::{Error, ErrorKind, Result};
use crate::formats::text::{self, listed, quoted};

/// What the message starts with if a member cannot be unpacked.
pub const DAMAGED: &str = "the zip archive is damaged or cut short";

/// Whether a file starts as a zip archive does, with members or without.
pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// An archive in memory.
pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The members' names, in the order of their indices.
    pub names: Vec<String>,
}

impl<'a> Archive<'a> {
    /// Reads the list of members.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let zip =
            ZipArchive::new(Cursor::new(bytes)).map_err(|cause| Error::caused(ErrorKind::Input, DAMAGED, cause))?;
        let name = |name: zip::result::ZipResult<std::borrow::Cow<str>>| name.unwrap_or_default().replace('\\', "/");
        let names = zip.file_names().map(name).collect();
        Ok(Self { zip, names })
    }

    /// The index of the member with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|other| other.eq_ignore_ascii_case(name))
    }

    /// The content of a member, as a stream.
    pub fn member(&mut self, index: usize) -> Result<impl Read> {
        let name = quoted(&self.names[index]);
        self.zip.by_index(index).map_err(|cause| Error::new(format!("{name} cannot be unpacked: {cause}")))
    }

    /// The content of a member.
    pub fn read(&mut self, index: usize, allowance: Allowance) -> Result<Vec<u8>> {
        allowance.read(self.member(index)?, DAMAGED)
    }

    /// Whether its members are the parts of an OpenDocument file.
    pub fn is_open_document(&self) -> bool {
        self.find("content.xml").is_some() && self.find("META-INF/manifest.xml").is_some()
    }

    /// The name and the content of the one member that holds data. In a KMZ that is the KML, beside which there may be
    /// icons. If that only links to layers, as GDAL writes it, they become one document.
    pub fn data(&mut self, allowance: Allowance) -> Result<(String, Vec<u8>)> {
        let file_name = |index: usize| self.names[index].rsplit('/').next().unwrap_or_default().to_lowercase();
        let is_hidden = |index: usize| file_name(index).starts_with('.') || self.names[index].starts_with("__MACOSX/");
        let mut files: Vec<usize> =
            (0..self.names.len()).filter(|&index| !file_name(index).is_empty() && !is_hidden(index)).collect();
        if files.len() > 1 {
            files.retain(|&index| !is_companion(&file_name(index)));
        }
        match files[..] {
            [only] => Ok((self.names[only].clone(), self.read(only, allowance)?)),
            [first, ..]
                if files.iter().all(|&index| file_name(index).ends_with(".kml")) && self.find("doc.kml").is_some() =>
            {
                let mut joined = String::from("<kml>");
                for &index in &files {
                    let layer = text::of(self.read(index, allowance)?)?.content;
                    joined +=
                        layer.find("<kml").filter(|_| layer.contains("Placemark")).map_or("", |start| &layer[start..]);
                    allowance.check(joined.len())?;
                }
                Ok((self.names[first].clone(), (joined + "</kml>").into_bytes()))
            }
            [] => Err(Error::new("the zip archive holds no data file")),
            _ => Err(Error::new(format!(
                "the zip archive holds {} files ({}); unpack the one that is meant",
                files.len(),
                listed(files.iter().map(|&index| self.names[index].as_str()))
            ))),
        }
    }
}

/// Whether a file is of those that come with data: notes, pictures and a file manager's leavings.
fn is_companion(name: &str) -> bool {
    let suffixes = [".png", ".jpg", ".jpeg", ".gif", ".bmp", ".svg", ".pdf", ".md", ".xsd", ".dae"];
    ["readme", "license", "licence", "thumbs.db", "desktop.ini"].iter().any(|start| name.starts_with(start))
        || suffixes.iter().any(|suffix| name.ends_with(suffix))
}
