//! OpenDocument spreadsheets. calamine is no use here: it fills each sheet's whole rectangle, repeats
//! included, and never returns from a sheet that is cut short.

use std::ops::Range;

use super::book::{Book, Tab, damaged};
use super::value;
use crate::error::{Error, Result};
use crate::formats::containers::archive::Archive;
use crate::formats::containers::scatter::Scatter;
use crate::formats::containers::xml::walk::{Element, Step, Walk};
use crate::formats::limits::{Allowance, Room};

/// The most sheets that a document may have.
const MAX_SHEETS: usize = 10_000;
/// The most blanks that one `text:s` stands for.
const MAX_BLANKS: usize = 100;

/// The document with all sheets.
pub struct Ods {
    content: String,
    /// Each sheet, and where its element lies in `content`.
    sheets: Vec<(Tab, Range<usize>)>,
}

impl Ods {
    /// Unpacks the document and lists its sheets.
    pub fn open(archive: &mut Archive, allowance: Allowance) -> Result<Self> {
        let index = archive.find("content.xml").ok_or_else(|| damaged("it has no content"))?;
        let content = String::from_utf8(archive.read(index, allowance)?);
        let content = content.map_err(|_| damaged("it is damaged, or locked with a password"))?;
        // The parser would not count a byte-order mark in its offsets.
        let content = content.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(content);
        let sheets = list_sheets(&content).map_err(|error| damaged(error.cause()))?;
        Ok(Self { content, sheets })
    }
}

impl Book for Ods {
    fn tabs(&self) -> Vec<Tab> {
        self.sheets.iter().map(|(tab, _)| tab.clone()).collect()
    }

    fn cells(&mut self, name: &str, decimal_comma: bool) -> Result<Scatter> {
        let span = self.sheets.iter().find(|(tab, _)| tab.name == name).map(|(_, span)| span.clone());
        let (mut walk, table) = Walk::start(span.and_then(|span| self.content.get(span)).unwrap_or_default())?;
        let (mut cells, mut blocks, mut next_row) = (Scatter::new(Room::of(self.content.len())), Vec::new(), 0);
        while let Some(element) = walk.descendant(&table)? {
            if element.name() == "table-row" {
                let rows = repeated(&element, "number-rows-repeated", &mut next_row);
                blocks.extend(read_row(&mut walk, &element, rows, decimal_comma, &mut cells)?);
            }
        }
        cells.merge(&blocks).map(|()| cells)
    }
}

fn list_sheets(content: &str) -> Result<Vec<(Tab, Range<usize>)>> {
    let (mut walk, root) = Walk::start(content)?;
    let (mut sheets, mut hidden_styles, mut style) = (Vec::new(), std::collections::HashSet::new(), String::new());
    while let Some(element) = walk.descendant(&root)? {
        let attribute = |name| element.attribute(name).unwrap_or_default();
        match element.name() {
            "style" => style = attribute("name").into_owned(),
            "table-properties" if attribute("display") == "false" => {
                hidden_styles.insert(std::mem::take(&mut style));
            }
            "table" if sheets.len() == MAX_SHEETS => {
                return Err(Error::new(format!("it has more sheets than the limit of {MAX_SHEETS}")));
            }
            "table" => {
                let is_hidden = hidden_styles.contains(&*attribute("style-name"));
                sheets.push((Tab { name: attribute("name").into_owned(), is_hidden }, walk.skip(&element)?));
            }
            _ => {}
        }
    }
    Ok(sheets)
}

/// The rows or columns that an element stands for, from `next` on, which moves past them.
fn repeated(element: &Element, attribute: &str, next: &mut u32) -> Range<u32> {
    let count = element.attribute(attribute).and_then(|count| count.parse::<u64>().ok()).unwrap_or(1);
    let first = *next;
    *next = first.saturating_add(u32::try_from(count).unwrap_or(u32::MAX));
    first..*next
}

/// Puts the cells of a row, and returns the merged blocks that start in it.
fn read_row(
    walk: &mut Walk,
    row: &Element,
    rows: Range<u32>,
    decimal_comma: bool,
    cells: &mut Scatter,
) -> Result<Vec<[[u32; 2]; 2]>> {
    let (mut next_column, mut blocks) = (0, Vec::new());
    while let Some(cell) = walk.child(row)? {
        let columns = repeated(&cell, "number-columns-repeated", &mut next_column);
        let text = cell_text(walk, &cell, decimal_comma)?;
        if text.is_empty() {
            continue;
        }
        if rows.end == u32::MAX || columns.end == u32::MAX {
            return Err(damaged("it repeats rows or columns beyond the limit of any sheet"));
        }
        let last = |attribute: &str, mut first: u32| repeated(&cell, attribute, &mut first).end.saturating_sub(1);
        let block = [
            [rows.start, columns.start],
            [last("number-rows-spanned", rows.start), last("number-columns-spanned", columns.start)],
        ];
        blocks.extend(Some(block).filter(|[first, last]| first != last));
        for row in rows.clone().take_while(|_| !columns.is_empty()) {
            columns.clone().try_for_each(|column| cells.put(row, column, &text))?;
        }
    }
    Ok(blocks)
}

/// A cell's value, or else what it shows.
fn cell_text(walk: &mut Walk, cell: &Element, decimal_comma: bool) -> Result<String> {
    if let Some(number) = cell.attribute("value") {
        return Ok(value::number(&number, decimal_comma));
    }
    if let Some(duration) = cell.attribute("time-value") {
        return Ok(value::iso_duration(&duration));
    }
    let stated = ["date-value", "boolean-value", "string-value"].into_iter().find_map(|name| cell.attribute(name));
    if let Some(text) = stated.filter(|text| !text.is_empty()) {
        return Ok(text.into_owned());
    }
    let mut text = String::new();
    // A cell's other children are comments and drawings.
    while let Some(paragraph) = walk.child(cell)? {
        if paragraph.name() == "p" {
            text += if text.is_empty() { "" } else { "\n" };
            push_paragraph(walk, &paragraph, &mut text)?;
        }
    }
    Ok(if text.is_empty() && cell.attribute("formula").is_some() && cell.attribute("value-type").is_none() {
        value::NOT_COMPUTED.into()
    } else {
        text
    })
}

fn push_paragraph(walk: &mut Walk, paragraph: &Element, text: &mut String) -> Result<()> {
    while let Some(step) = walk.step(paragraph)? {
        match step {
            Step::Text(piece) => *text += &piece,
            Step::Open(element) => match element.name() {
                "s" => text.extend(repeated(&element, "c", &mut 0).take(MAX_BLANKS).map(|_| ' ')),
                "tab" => text.push('\t'),
                "line-break" => text.push('\n'),
                _ => {}
            },
        }
    }
    Ok(())
}
