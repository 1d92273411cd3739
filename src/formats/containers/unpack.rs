//! From a stream to the file inside its layers of gzip and zip.

use std::io::Read;

use super::archive::{Archive, is_zip};
use super::gzip::{Members, is_gzip};
use super::workbook::is_workbook;
use crate::error::{Error, Result};
use crate::formats::limits::{self, Allowance};

/// Enough for a gzipped file in an archive that was gzipped in transit. An archive can hold itself.
const MAX_LAYERS: usize = 3;

/// A file that is neither gzip nor a zip archive, unless it is a workbook.
#[derive(Debug, Clone)]
pub struct Unpacked {
    pub bytes: Vec<u8>,
    /// Its name in the archive that held it.
    pub member: Option<String>,
    /// How far a workbook's parts may unpack.
    pub allowance: Allowance,
}

/// Reads all of `source`, and unpacks it.
pub fn read(source: impl Read) -> Result<Unpacked> {
    let bytes = limits::read_all(source)?;
    let mut file = Unpacked { allowance: Allowance::of(bytes.len()), bytes, member: None };
    for layers in 0..=MAX_LAYERS {
        if is_gzip(&file.bytes) {
            file.bytes = file.allowance.read(Members::new(&file.bytes[..]), "the gzip data is damaged or cut short")?;
        } else if is_zip(&file.bytes) && !is_workbook(&file.bytes) {
            let (member, bytes) = Archive::open(&file.bytes)?.data(file.allowance)?;
            (file.member, file.bytes) = (Some(member), bytes);
        } else {
            if layers > 0 {
                limits::check_room_to_parse(&file.bytes)?;
            }
            return Ok(file);
        }
    }
    Err(Error::limit(format!("this is packed more often than the limit of {MAX_LAYERS} times")))
}
