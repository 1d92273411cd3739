//! NumPy's `.npz`: a zip archive of arrays. Each is read from the file by itself, so that two can be read side by side.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use zip::{CompressionMethod, ZipArchive};

use super::arrays::{self, Rows};
use super::{DataSet, Reader, unreadable};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::containers::archive::DAMAGED;
use crate::formats::read::open;
use crate::formats::text::{listed, quoted};

/// An array whose name has one of these may hold tours.
const TOUR_WORDS: [&str; 4] = ["tour", "sol", "action", "label"];
/// An array whose name has one of these follows from the tours, and so nothing is lost with it.
const RESULT_WORDS: [&str; 3] = ["length", "cost", "optimal"];

/// The data set of the array that is `wanted`, or else of the only one with three axes.
pub fn data_set(reader: Reader, path: &Path, wanted: Option<&str>) -> Result<DataSet> {
    let damaged = |cause| Error::caused(ErrorKind::Input, DAMAGED, cause);
    let mut zip = ZipArchive::new(open(path)?).map_err(damaged)?;
    let mut names = Vec::new();
    for index in 0..zip.len() {
        let name = zip.by_index_raw(index).and_then(|member| Ok(member.name()?.into_owned())).map_err(damaged)?;
        names.push(name.strip_suffix(".npy").unwrap_or(&name).to_owned());
    }
    let mut rows = |index: usize| {
        let member = zip.by_index_raw(index).map_err(damaged)?;
        let (start, mut file) = (member.data_start().ok_or_else(|| Error::new(DAMAGED))?, open(path)?);
        file.seek(SeekFrom::Start(start)).map_err(unreadable)?;
        let packed = file.take(member.compressed_size());
        let content: Box<dyn Read + Send> = match member.compression() {
            CompressionMethod::Stored => Box::new(packed),
            CompressionMethod::Deflated => Box::new(DeflateDecoder::new(packed)),
            method => return Err(Error::new(format!("the array is packed with {method}, and not as NumPy does it"))),
        };
        Rows::new(Box::new(BufReader::new(Checked { content: CrcReader::new(content), checksum: member.crc32() })))
    };
    // An array of another type, such as one of names, fails only if it is the one that is wanted.
    let shapes: Vec<Vec<usize>> =
        (0..names.len()).map(|index| rows(index).map_or(Vec::new(), |rows| rows.header.shape)).collect();
    let is_meant =
        |&index: &usize| wanted.map_or(shapes[index].len() == 3 || names.len() == 1, |name| names[index] == name);
    let own = match (&Vec::from_iter((0..names.len()).filter(is_meant))[..], wanted) {
        (&[only], _) => only,
        ([], _) => {
            let what = wanted.map_or("has three axes".to_owned(), |name| format!("is named {}", quoted(name)));
            return Err(Error::new(format!(
                "none of the arrays ({}) {what}",
                listed(names.iter().map(String::as_str))
            )));
        }
        (several, _) => {
            let error = Error::new("several arrays have three axes");
            return Err(several.iter().fold(error, |error, &index| error.give("sheet", &names[index])));
        }
    };
    let has = |index: usize, words: &[&str]| words.iter().any(|word| names[index].to_lowercase().contains(word));
    let tours = (0..names.len()).find(|&index| match (&shapes[index][..], &shapes[own][..]) {
        (&[tours, length], &[count, nodes, _]) => {
            tours == count && (length == nodes || length.checked_sub(1) == Some(nodes)) && has(index, &TOUR_WORDS)
        }
        _ => false,
    });
    let mut set = arrays::data_set(reader, rows(own)?, tours.map(&mut rows).transpose()?)?;
    let idle = (0..names.len()).filter(|&index| index != own && Some(index) != tours && !has(index, &RESULT_WORDS));
    let idle = listed(idle.map(|index| names[index].as_str()));
    set.doubts.extend((!idle.is_empty()).then(|| Error::new(format!("these arrays are not heeded: {idle}"))));
    Ok(set)
}

/// A member's content, which fails at its end unless it has this checksum.
struct Checked {
    content: CrcReader<Box<dyn Read + Send>>,
    checksum: u32,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.content.read(buffer)? {
            0 if !buffer.is_empty() && self.content.crc().sum() != self.checksum => Err(io::Error::other(DAMAGED)),
            count => Ok(count),
        }
    }
}
