//! How far a file may grow as it is read, so that an endless stream or a bomb ends in a message.

use std::io::Read;

use crate::error::{Error, ErrorKind, Result};
use crate::formats::text::line_at;
use crate::problem::MAX_MATRIX_NODES;

/// The most bytes that a file may have, before and after decompression.
const MAX_BYTES: usize = 2 << 30;
/// The most bytes on one line of a table.
const MAX_LINE_BYTES: usize = 256 << 20;
/// Any file may unpack to this size.
const FREE_BYTES: usize = 32 << 20;
/// Beyond it, to this multiple of its own. Tables reach 5, workbooks 50, and bombs 1,000.
const MAX_RATIO: usize = 200;
/// The most bytes on a line of a matrix.
const MAX_MATRIX_LINE_BYTES: usize = 32 * MAX_MATRIX_NODES;
const CHUNK_BYTES: usize = 1 << 20;

/// The bytes to which a file may unpack, through all its layers.
#[derive(Debug, Clone, Copy)]
pub struct Allowance(usize);

impl Allowance {
    /// For a file of this size.
    pub fn of(packed_bytes: usize) -> Self {
        Self(packed_bytes.saturating_mul(MAX_RATIO).clamp(FREE_BYTES, MAX_BYTES))
    }

    /// Refuses more bytes than are allowed.
    pub fn check(self, bytes: usize) -> Result<()> {
        check_size(bytes)?;
        if bytes > self.0 {
            return Err(Error::limit(format!(
                "this unpacks to more than the limit of {MAX_RATIO} times its size; if you trust it, unpack it first"
            )));
        }
        Ok(())
    }

    /// Unpacks all of `source`. A sparse matrix packs as well as a bomb does, so its shape is let through.
    pub fn read(self, source: impl Read, failure: &str) -> Result<Vec<u8>> {
        let mut lines = Lines::default();
        read_checked(source, failure, |bytes| {
            if bytes.len() > self.0 && lines.may_be_a_matrix(bytes) { Ok(()) } else { self.check(bytes.len()) }
        })
    }
}

/// The shape of a text that is still growing.
#[derive(Default)]
struct Lines {
    count: usize,
    longest: usize,
    /// Where the unfinished line starts.
    start: usize,
}

impl Lines {
    fn may_be_a_matrix(&mut self, bytes: &[u8]) -> bool {
        while let Some(length) = bytes[self.start..].iter().position(|&byte| byte == b'\n') {
            (self.count, self.longest) = (self.count + 1, self.longest.max(length));
            self.start += length + 1;
        }
        let longest = self.longest.max(bytes.len() - self.start);
        longest <= MAX_MATRIX_LINE_BYTES && self.count <= longest.min(2 * MAX_MATRIX_NODES)
    }
}

/// Reads all of a file as it is stored.
pub fn read_all(source: impl Read) -> Result<Vec<u8>> {
    let (mut known, mut line_start) = (0, 0);
    read_checked(source, "cannot be read", |bytes| {
        let last_end = bytes[known..].iter().rposition(|byte| b"\r\n".contains(byte));
        (line_start, known) = (last_end.map_or(line_start, |at| known + at), bytes.len());
        // JSON, XML and NumPy's arrays need no lines.
        if known - line_start > MAX_LINE_BYTES && !bytes.iter().take(8).any(|byte| b"[{<\x93".contains(byte)) {
            let cause = format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
            return Err(Error::limit(cause).on_line(line_at(bytes, line_start + 1)));
        }
        Ok(())
    })
}

fn read_checked(mut source: impl Read, failure: &str, mut check: impl FnMut(&[u8]) -> Result<()>) -> Result<Vec<u8>> {
    let (mut bytes, mut chunk) = (Vec::new(), Vec::new());
    loop {
        chunk.clear();
        let read = source.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk);
        if read.map_err(|cause| Error::caused(ErrorKind::Io, failure, cause))? == 0 {
            bytes.shrink_to_fit();
            return Ok(bytes);
        }
        check_size(bytes.len() + chunk.len())?;
        bytes.try_reserve(chunk.len()).map_err(|_| out_of_memory())?;
        bytes.extend_from_slice(&chunk);
        check(&bytes)?;
    }
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_BYTES {
        return Err(Error::limit(format!("the content is larger than the limit of {} GiB", MAX_BYTES >> 30)));
    }
    Ok(())
}

/// Refuses unpacked text whose cells would not fit in memory, since a failed allocation in a parser aborts.
pub fn check_room_to_parse(text: &[u8]) -> Result<()> {
    const CELL_BYTES: usize = 16;
    const ROW_BYTES: usize = 64;
    if text.len() <= FREE_BYTES / 4 {
        return Ok(());
    }
    let cost = |pair: &[u8]| match pair {
        [_, b'\n' | b'\r'] => ROW_BYTES,
        [_, b',' | b';' | b'|' | b'\t'] | [b'!'..=u8::MAX, b' '] => CELL_BYTES,
        _ => 1,
    };
    check_room(text.windows(2).map(cost).fold(0, usize::saturating_add))
}

/// Refuses work for which this many bytes cannot be had.
pub fn check_room(bytes: usize) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(bytes).map_err(|_| out_of_memory())?;
    // An allocation that is never used may be optimized away.
    std::hint::black_box(&trial);
    Ok(())
}

/// The refusal when an allocation fails.
pub fn out_of_memory() -> Error {
    Error::limit("the content is too large for the memory that is available")
}

/// The bytes that a container's cells may still take. Repeated rows, shared strings and records with
/// ever new keys all make tables that are far larger than their files.
#[derive(Debug, Clone, Copy)]
pub struct Room(usize);

impl Room {
    /// What a cell takes beside its text.
    const CELL_BYTES: usize = 4;

    /// For a container of this size, once unpacked.
    pub fn of(bytes: usize) -> Self {
        Self(bytes.saturating_mul(16).clamp(FREE_BYTES, MAX_BYTES))
    }

    /// Takes the room for some cells, and for their text.
    pub fn take(&mut self, cells: usize, text_bytes: usize) -> Result<()> {
        let bytes = cells.saturating_mul(Self::CELL_BYTES).saturating_add(text_bytes);
        let refusal = || Error::limit("the table is larger than the limit of 16 times the size of the file's content");
        self.0 = self.0.checked_sub(bytes).ok_or_else(refusal)?;
        Ok(())
    }
}
