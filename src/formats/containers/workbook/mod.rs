//! Workbooks, and which of their sheets is meant.

mod excel;
mod ods;
mod value;
mod xls_guard;

use super::archive::{Archive, is_zip};
use super::scatter::Scatter;
use super::unpack::Unpacked;
use super::{Cells, listed};
use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::formats::cells::{Grid, Row, SAMPLE_ROWS};
use crate::formats::table::is_number;
use crate::formats::text::quoted;
use crate::problem::{Form, Problem};

/// What a file of Excel 97 starts with, and any workbook that is locked with a password.
const COMPOUND_FILE: [u8; 4] = [0xd0, 0xcf, 0x11, 0xe0];

/// A sheet as its workbook lists it.
#[derive(Debug, Clone)]
struct Tab {
    name: String,
    is_hidden: bool,
}

/// A kind of workbook.
trait Book {
    fn tabs(&self) -> Vec<Tab>;

    /// The cells of a sheet, with rows counted from 0 and numbers written with this decimal mark.
    fn cells(&mut self, name: &str, decimal_comma: bool) -> Result<Scatter>;
}

/// Whether a file is xlsx, xls or ods.
pub fn is_workbook(bytes: &[u8]) -> bool {
    let has_parts = |archive: Archive| is_ods(&archive) || archive.find("[Content_Types].xml").is_some();
    bytes.starts_with(&COMPOUND_FILE) || (is_zip(bytes) && Archive::open(bytes).is_ok_and(has_parts))
}

/// Reads the sheet that the options name, or else the first that holds a table.
pub fn problem(file: &Unpacked, options: &ReadOptions) -> Result<Problem> {
    let mut book = open(file)?;
    let (tabs, decimal_comma) = (visible_first(book.tabs()), options.decimal_comma == Some(true));
    if let Some(wanted) = &options.sheet {
        return sheet(&mut *book, named(&tabs, wanted)?, tabs.len(), decimal_comma)?.problem(options);
    }
    // If no sheet is clearly a table, the longest speaks for the workbook.
    let mut longest = (0, Err(Error::new("the workbook is empty")));
    for tab in &tabs {
        let cells = sheet(&mut *book, tab, tabs.len(), decimal_comma)?;
        let outcome = cells.problem(options);
        if holds_a_table(&cells.grid, &outcome) {
            return outcome;
        }
        if cells.grid.len() > longest.0 {
            longest = (cells.grid.len(), outcome);
        }
    }
    longest.1
}

/// Reads the first sheet that lists a tour of `problem`.
pub fn tour(file: &Unpacked, problem: &Problem) -> Result<Vec<usize>> {
    let mut book = open(file)?;
    let (tabs, mut first_error) = (visible_first(book.tabs()), None);
    for tab in &tabs {
        let cells = sheet(&mut *book, tab, tabs.len(), false)?;
        if cells.grid.len() > 0 {
            match cells.tour(problem) {
                Ok(tour) => return Ok(tour),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
    }
    Err(first_error.unwrap_or_else(|| Error::new("the workbook is empty")))
}

fn is_ods(archive: &Archive) -> bool {
    archive.find("content.xml").is_some() && archive.find("META-INF/manifest.xml").is_some()
}

fn open(file: &Unpacked) -> Result<Box<dyn Book + '_>> {
    if file.bytes.starts_with(&COMPOUND_FILE) {
        return Ok(Box::new(excel::Xls::open(&file.bytes)?));
    }
    let mut archive = Archive::open(&file.bytes)?;
    if is_ods(&archive) {
        return Ok(Box::new(ods::Ods::open(&mut archive, file.allowance)?));
    }
    Ok(Box::new(excel::Xlsx::open(&file.bytes, &mut archive, file.allowance)?))
}

fn visible_first(mut tabs: Vec<Tab>) -> Vec<Tab> {
    tabs.sort_by_key(|tab| tab.is_hidden);
    tabs
}

fn named<'a>(tabs: &'a [Tab], wanted: &str) -> Result<&'a Tab> {
    let loosely = |tab: &&Tab| tab.name.trim().to_lowercase() == wanted.trim().to_lowercase();
    tabs.iter().find(|tab| tab.name == wanted).or_else(|| tabs.iter().find(loosely)).ok_or_else(|| {
        let names = listed(tabs.iter().map(|tab| tab.name.as_str()));
        Error::new(format!("there is no sheet {}, only {names}", quoted(wanted))).give("sheet", "")
    })
}

fn sheet(book: &mut dyn Book, tab: &Tab, sheets: usize, decimal_comma: bool) -> Result<Cells> {
    let grid = book.cells(&tab.name, decimal_comma)?.into_grid(|row| row as usize + 1)?;
    let name = format!("sheet {}", quoted(&tab.name));
    let source = if sheets > 1 { format!("{name} of {sheets} sheets") } else { name.clone() };
    Ok(Cells::new(grid, source, format!("{name}, row")))
}

/// Whether a sheet is more than a cover or notes. A table with a bad cell is one: the next sheet must not stand in.
fn holds_a_table(grid: &Grid, outcome: &Result<Problem>) -> bool {
    match outcome {
        // Notes in two columns read as edges, but hardly any of these meet.
        Ok(problem) if matches!(problem.weights.form, Form::Unweighted(_) | Form::Edges(..)) => {
            grid.len() > 2 && problem.size() <= grid.len() + 1
        }
        Ok(problem) => problem.size() > 1,
        Err(_) => {
            let is_data = |row: &Row| {
                let numbers = row.cells().filter(|cell| is_number(cell)).count();
                numbers >= 2 || (numbers == 1 && row.cells().filter(|cell| !cell.is_empty()).count() >= 3)
            };
            grid.rows(0).take(SAMPLE_ROWS).filter(is_data).count() >= 3
        }
    }
}

/// The refusal of a workbook that cannot be parsed.
fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the workbook cannot be read: {cause}"))
}
