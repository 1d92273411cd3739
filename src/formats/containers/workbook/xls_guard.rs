//! Makes an xls file safe for calamine, which allocates whatever a sheet announces or spans. Names are from [MS-XLS].

use std::io::{Cursor, Read, Write};
use std::ops::Range;

use cfb::CompoundFile;

use super::book::damaged;
use super::value::is_plain_format;
use crate::error::{Error, Result};
use crate::formats::limits::{Room, check_room};

const BOF: u16 = 0x0809;
const EOF: u16 = 0x000a;
const BOUND_SHEET: u16 = 0x0085;
const CONTINUE: u16 = 0x003c;
const FILE_PASS: u16 = 0x002f;
const FORMAT: u16 = 0x041e;
const MERGE_CELLS: u16 = 0x00e5;
const FORMULA: u16 = 0x0006;
const LABEL_SST: u16 = 0x00fd;
const MUL_RK: u16 = 0x00bd;
const GETTING_DATA: u8 = 0x2b;
const SST: u16 = 0x00fc;
/// The records that start with a cell's row and column.
const CELLS: [u16; 8] = [FORMULA, LABEL_SST, MUL_RK, 0x00d6, 0x0203, 0x0204, 0x0205, 0x027e];
/// Dimensions, Lbl and ExternSheet: not needed, and not to be trusted.
const UNWANTED: [u16; 3] = [0x0200, 0x0018, 0x0017];
/// What calamine takes for each cell of a sheet's rectangle, empty or not, with a formula and a copy.
const SPANNED_CELL_BYTES: usize = 96;

/// A record's type, and where its data lies.
type Record = (u16, Range<usize>);

/// A new file with only the workbook's stream, whose sheets and texts fit in `room`.
pub fn checked(bytes: &[u8], mut room: Room) -> Result<Vec<u8>> {
    let mut stream = workbook_stream(bytes)?;
    let globals = substream(&stream, 0);
    if globals.iter().any(|&(kind, _)| kind == FILE_PASS) {
        return Err(locked());
    }
    let lengths = string_lengths(&stream, &globals);
    let sheets = globals.iter().filter(|&&(kind, _)| kind == BOUND_SHEET);
    let mut starts: Vec<usize> = sheets.map(|(_, data)| number(&stream[data.clone()], 0, 4)).collect();
    starts.sort_unstable();

    let (mut end, mut spanned) = (disarm(&mut stream, &globals), 0);
    for start in starts {
        if start < end {
            return Err(damaged("its sheets overlap"));
        }
        let records = substream(&stream, start);
        spanned += check_sheet(&stream, &records, &lengths, &mut room)?;
        end = disarm(&mut stream, &records).max(start + 1);
    }
    check_room(spanned * SPANNED_CELL_BYTES)?;

    let mut file = CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).map_err(damaged)?;
    let mut copy = file.create_stream("Workbook").map_err(damaged)?;
    copy.write_all(&stream).and_then(|()| copy.flush()).map_err(damaged)?;
    drop(copy);
    Ok(file.into_inner().into_inner())
}

fn locked() -> Error {
    Error::new("the workbook is locked with a password; save it without one")
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>> {
    // Some writers leave the last sector unfilled.
    let mut padded = bytes.to_vec();
    padded.resize(bytes.len().next_multiple_of(512), 0);
    let mut file = CompoundFile::open(Cursor::new(padded)).map_err(damaged)?;
    if file.is_stream("EncryptedPackage") {
        return Err(locked());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let source = file.open_stream(name.ok_or_else(|| Error::new("this Office document is no workbook"))?);
    let mut stream = Vec::new();
    source.and_then(|source| source.take(bytes.len() as u64).read_to_end(&mut stream)).map_err(damaged)?;
    Ok(stream)
}

/// The little-endian number at `offset`, as far as it is there.
fn number(data: &[u8], offset: usize, bytes: usize) -> usize {
    data.iter().skip(offset).take(bytes).rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// The records from `start` to the EOF that ends them. A chart inside a sheet has a BOF and an EOF of its own.
fn substream(stream: &[u8], mut start: usize) -> Vec<Record> {
    let (mut records, mut depth) = (Vec::new(), 0);
    while let Some(head) = stream.get(start..).and_then(|rest| rest.get(..4)) {
        let kind = number(head, 0, 2) as u16;
        let data = start + 4..stream.len().min(start + 4 + number(head, 2, 2));
        start = data.end;
        records.push((kind, data));
        match kind {
            BOF => depth += 1,
            EOF if depth <= 1 => break,
            EOF => depth -= 1,
            _ => {}
        }
    }
    records
}

/// Hides the unwanted records and the formulas, but not their results. Returns where the records end.
fn disarm(stream: &mut [u8], records: &[Record]) -> usize {
    // A library gives every formula the empty text for its result. It becomes an error that says so.
    let formulas =
        records.iter().filter(|(kind, data)| *kind == FORMULA && data.len() >= 22).map(|(_, data)| data.start + 6);
    if formulas.clone().all(|result| stream[result] == 3 && stream[result + 6..result + 8] == [0xff; 2]) {
        formulas.for_each(|result| stream[result..result + 3].copy_from_slice(&[2, 0, GETTING_DATA]));
    }
    for (kind, data) in records {
        let record = &stream[data.clone()];
        // calamine would take a number with a unit for a date.
        let code = || String::from_utf8_lossy(record.get(5..).unwrap_or_default()).replace('\0', "");
        let is_miscounted = *kind == MERGE_CELLS && record.len() != 2 + 8 * number(record, 0, 2);
        if UNWANTED.contains(kind) || is_miscounted || (*kind == FORMAT && is_plain_format(&code())) {
            stream[data.start - 4..data.start - 2].fill(0xff);
        } else if *kind == FORMULA && data.len() >= 22 {
            stream[data.start + 20..data.start + 22].fill(0);
        }
    }
    records.last().map_or(0, |(_, data)| data.end)
}

/// Takes the room for a sheet's texts and its rectangle, and returns the area of that.
fn check_sheet(stream: &[u8], records: &[Record], lengths: &[usize], room: &mut Room) -> Result<usize> {
    if records.last().is_none_or(|&(kind, _)| kind != EOF) {
        return Err(damaged("it is cut short"));
    }
    let (mut rows, mut columns) = (0, 0);
    for (kind, data) in records.iter().filter(|(kind, _)| CELLS.contains(kind)) {
        let data = &stream[data.clone()];
        let width = if *kind == MUL_RK { (data.len() / 6).saturating_sub(1) } else { 1 };
        (rows, columns) = (rows.max(number(data, 0, 2) + 1), columns.max(number(data, 2, 2) + width));
        if *kind == LABEL_SST {
            room.take(0, lengths.get(number(data, 6, 4)).copied().unwrap_or(0))?;
        }
    }
    room.take(rows * columns, 0).map_err(|_| {
        Error::new(format!(
            "a sheet reaches to row {rows} and column {columns}, but is nearly empty; delete the stray cells, or \
             save it as xlsx"
        ))
    })?;
    Ok(rows * columns)
}

/// The characters in each shared string. calamine copies a string into every cell that uses it.
fn string_lengths(stream: &[u8], globals: &[Record]) -> Vec<usize> {
    let Some(first) = globals.iter().rposition(|&(kind, _)| kind == SST) else { return Vec::new() };
    let continued = globals[first + 1..].iter().take_while(|&&(kind, _)| kind == CONTINUE);
    let mut pieces = continued.map(|(_, data)| &stream[data.clone()]);
    let mut rest = stream[globals[first].1.clone()].get(8..).unwrap_or_default();
    let mut lengths = Vec::new();
    let mut read_string = || {
        while rest.is_empty() {
            rest = pieces.next()?;
        }
        let (mut characters, mut flags) = (number(rest, 0, 2), number(rest, 2, 1));
        lengths.push(characters);
        let (runs_bytes, phonetic_bytes) = (if flags & 8 > 0 { 2 } else { 0 }, if flags & 4 > 0 { 4 } else { 0 });
        let mut trailer = 4 * number(rest, 3, runs_bytes) + number(rest, 3 + runs_bytes, phonetic_bytes);
        rest = rest.get(3 + runs_bytes + phonetic_bytes..)?;
        // Characters have one or two bytes, and each record that continues them says anew which.
        while characters << (flags & 1) > rest.len() {
            characters -= rest.len() >> (flags & 1);
            let (&first, others) = pieces.next()?.split_first()?;
            (flags, rest) = (usize::from(first), others);
        }
        rest = &rest[characters << (flags & 1)..];
        while trailer > rest.len() {
            (trailer, rest) = (trailer - rest.len(), pieces.next()?);
        }
        rest = &rest[trailer..];
        Some(())
    };
    while read_string().is_some() {}
    lengths
}
