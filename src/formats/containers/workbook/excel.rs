//! xlsx and xls, through calamine. It trusts the counts in a file, so those are checked before it sees them.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, BufReader, Cursor, Read};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Style};
use quick_xml::events::Event;

use super::book::{Book, Tab, damaged};
use super::{value, xls_guard};
use crate::error::{Error, Result};
use crate::formats::containers::archive::{Archive, DAMAGED};
use crate::formats::containers::scatter::Scatter;
use crate::formats::limits::{Allowance, Room, check_room};

/// A workbook of Excel 2007 or later, whose cells are streamed.
pub struct Xlsx<'a> {
    book: calamine::Xlsx<Cursor<&'a [u8]>>,
    room: Room,
    hidden: Hidden,
}

/// What a workbook has beyond its values. Each takes another pass over a sheet.
#[derive(Default)]
struct Hidden {
    has_formulas: bool,
    is_uncomputed: bool,
    has_merges: bool,
}

impl<'a> Xlsx<'a> {
    /// Opens `bytes`, which `archive` has listed.
    pub fn open(bytes: &'a [u8], archive: &mut Archive, allowance: Allowance) -> Result<Self> {
        if archive.find("xl/workbook.bin").is_some() {
            return Err(Error::new("this is a binary workbook (xlsb); save it as xlsx"));
        }
        let (mut total, mut hidden) = (0, Hidden::default());
        for index in 0..archive.names.len() {
            let size = unpacked_size(archive.member(index)?, &mut total, allowance)?;
            let name = archive.names[index].to_lowercase();
            // A sheet is streamed, though one cell may be all of it. Other parts are kept, in a larger form.
            check_room(size.saturating_mul(if name.contains("worksheets/") { 4 } else { 16 }))?;
            check_counts(archive.member(index)?, size, &mut hidden)?;
        }
        let book = guarded(|| calamine::Xlsx::new(Cursor::new(bytes)).map_err(damaged))?;
        Ok(Self { book, room: Room::of(total), hidden })
    }
}

impl Book for Xlsx<'_> {
    fn tabs(&self) -> Vec<Tab> {
        tabs(self.book.sheets_metadata())
    }

    fn cells(&mut self, name: &str, decimal_comma: bool) -> Result<Scatter> {
        guarded(|| {
            let (mut cells, mut zeros) = (Scatter::new(self.room), HashMap::new());
            let mut reader = self.book.worksheet_cells_reader(name).map_err(damaged)?;
            let code =
                |style: &Style| style.number_format.as_ref().map_or(String::new(), |format| format.format_code.clone());
            let codes: Vec<String> = reader.styles().iter().map(code).collect();
            while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
                let (row, column) = cell.get_position();
                let code = codes.get(style).map_or("", String::as_str);
                cells.put(row, column, &value::text(cell.get_value(), code, decimal_comma))?;
                if self.hidden.has_formulas
                    && matches!(cell.get_value(), DataRef::Empty | DataRef::Float(0.0) | DataRef::Int(0))
                {
                    zeros.insert((row, column), cell.get_value() == &DataRef::Empty);
                }
            }
            drop(reader);
            // A library leaves a formula's result empty, or sets every result to 0 and asks Excel to compute them.
            let mut formulas = Vec::new();
            let mut reader = self.book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = self
                .hidden
                .has_formulas
                .then(|| reader.next_cell_with_formula_metadata())
                .transpose()
                .map_err(damaged)?
                .flatten()
            {
                formulas.extend(cell.formula.map(|_| (cell.pos, zeros.get(&cell.pos).copied())));
            }
            drop(reader);
            let are_unset = self.hidden.is_uncomputed && formulas.iter().all(|(_, zero)| zero.is_some());
            for ((row, column), _) in formulas.into_iter().filter(|&(_, is_empty)| are_unset || is_empty == Some(true))
            {
                cells.put(row, column, value::NOT_COMPUTED)?;
            }
            let blocks = if self.hidden.has_merges {
                self.book.merge_cells_by_sheet_name(name).map_err(damaged)?
            } else {
                Vec::new()
            };
            cells
                .merge(&Vec::from_iter(blocks.iter().map(|block| [block.start.into(), block.end.into()])))
                .map(|()| cells)
        })
    }
}

/// A workbook of Excel 97 to 2003, which is read at once.
pub struct Xls {
    book: calamine::Xls<Cursor<Vec<u8>>>,
    room: Room,
}

impl Xls {
    /// Reads all sheets.
    pub fn open(bytes: &[u8]) -> Result<Self> {
        let room = Room::of(bytes.len());
        let book = guarded(|| calamine::Xls::new(Cursor::new(xls_guard::checked(bytes, room)?)).map_err(damaged))?;
        Ok(Self { book, room })
    }
}

impl Book for Xls {
    fn tabs(&self) -> Vec<Tab> {
        tabs(self.book.sheets_metadata())
    }

    fn cells(&mut self, name: &str, decimal_comma: bool) -> Result<Scatter> {
        guarded(|| {
            let (mut cells, range) = (Scatter::new(self.room), self.book.worksheet_range(name).map_err(damaged)?);
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                cells.put(top + row as u32, left + column as u32, &value::text(&borrowed(data), "", decimal_comma))?;
            }
            let blocks = self.book.merge_cells_by_sheet_name(name).unwrap_or_default();
            cells
                .merge(&Vec::from_iter(blocks.iter().map(|block| [block.start.into(), block.end.into()])))
                .map(|()| cells)
        })
    }
}

fn borrowed(data: &Data) -> DataRef<'_> {
    match data {
        Data::Empty => DataRef::Empty,
        Data::Int(whole) => DataRef::Int(*whole),
        Data::Float(real) => DataRef::Float(*real),
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => DataRef::SharedString(text),
    }
}

fn tabs(sheets: &[calamine::Sheet]) -> Vec<Tab> {
    let tab =
        |sheet: &calamine::Sheet| Tab { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible };
    sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(tab).collect()
}

/// Unpacks a part without keeping it, and adds its true size to `total`.
fn unpacked_size(mut part: impl Read, total: &mut usize, allowance: Allowance) -> Result<usize> {
    let before = *total;
    loop {
        let copied = io::copy(&mut part.by_ref().take(1 << 20), &mut io::sink());
        match copied.map_err(|cause| Error::new(format!("{DAMAGED}: {cause}")))? {
            0 => return Ok(*total - before),
            count => *total += count as usize,
        }
        allowance.check(*total)?;
    }
}

/// calamine reserves as many shared strings as a part announces, and as many shared formulas as their highest index.
fn check_counts(part: impl Read, size: usize, hidden: &mut Hidden) -> Result<()> {
    /// Some writers miscount, which is harmless up to here.
    const HARMLESS_COUNT: usize = 1 << 20;
    /// The least that a shared string or formula takes in a file.
    const ITEM_BYTES: usize = 16;
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    (reader.config_mut().check_end_names, reader.config_mut().allow_unmatched_ends) = (false, true);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tag,
            // A part that is no XML is a picture, or else calamine reports it.
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => continue,
        };
        let name = tag.local_name().into_inner();
        hidden.has_formulas |= name == "f";
        hidden.has_merges |= name == "mergeCell";
        hidden.is_uncomputed |=
            name == "calcPr" && ["1", "true"].iter().any(|yes| tag.contains(&format!("fullCalcOnLoad=\"{yes}")));
        let attribute = match name {
            "sst" => "uniqueCount",
            "f" => "si",
            _ => continue,
        };
        let values = tag.split(attribute).skip(1).filter_map(|after| after.split(['"', '\'']).nth(1));
        let count = values.filter_map(|value| value.trim().parse::<usize>().ok()).max().unwrap_or(0);
        if count > HARMLESS_COUNT.max(size / ITEM_BYTES) {
            return Err(damaged(format!("it announces {count} texts or formulas, beyond the limit for its size")));
        }
    }
}

/// Runs calamine, which panics on some damaged files. Such a panic becomes an error and is not printed;
/// any other goes to the hook that was there before.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                earlier(info);
            }
        }));
    });
    IS_GUARDED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(false);
    outcome.unwrap_or_else(|_| Err(damaged("it is damaged")))
}
