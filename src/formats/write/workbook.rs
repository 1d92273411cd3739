//! A route as an Excel workbook. Its cells have types, so text needs no guard against formulas.

use std::io::{self, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, XlsxError};

use super::rows::{Row, header, own_cells, table};
use crate::error::{Error, Result};
use crate::problem::{Problem, Route};

/// Excel's limits. The header takes one of its rows.
const MAX_STOPS: usize = 1_048_575;
const MAX_COLUMNS: usize = 16_384;
const MAX_CELL_LENGTH: usize = 32_767;
/// Excel rounds a longer whole number, which is an identifier anyway.
const MAX_DIGITS: usize = 15;
const MAX_COLUMN_PIXELS: u32 = 300;

/// Whether a sheet can hold a route of `problem`.
pub fn check(problem: &Problem) -> Result<()> {
    let refuse = |limit: String| Err(Error::limit(format!("a workbook holds at most {limit}; CSV has no such limit")));
    let is_long = |cell: &str| cell.len() > MAX_CELL_LENGTH && cell.encode_utf16().count() > MAX_CELL_LENGTH;
    let has_long_cell = |node: usize| own_cells(problem, node).iter().any(|cell| is_long(cell));
    let titles = header(problem);
    if problem.size() > MAX_STOPS {
        refuse(format!("{MAX_STOPS} stops, not {}", problem.size()))
    } else if titles.len() > MAX_COLUMNS {
        refuse(format!("{MAX_COLUMNS} columns, not {}", titles.len()))
    } else if titles.into_iter().any(is_long) || (0..problem.size()).any(has_long_cell) {
        refuse(format!("{MAX_CELL_LENGTH} characters in a cell"))
    } else {
        Ok(())
    }
}

pub fn xlsx(problem: &Problem, route: &Route, out: &mut impl Write) -> io::Result<()> {
    let (problem, rows) = table(problem, route)?;
    out.write_all(&workbook(problem, rows).map_err(io::Error::other)?)
}

fn workbook(problem: &Problem, rows: Vec<Row>) -> std::result::Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("route")?.set_freeze_panes(1, 0)?;
    let (titles, bold) = (header(problem), Format::new().set_bold());
    for (column, title) in (0..).zip(&titles) {
        sheet.write_string_with_format(0, column, storable(title), &bold)?;
    }
    let (is_numeric, leg_column) = (numeric_columns(problem), titles.len() as u16 - 2);
    for (row, Row { position, node, leg, total }) in (1u32..).zip(rows) {
        sheet.write(row, 0, position.map(|position| position as u32))?;
        match problem.number(node) {
            long if long.unsigned_abs() >= 10u64.pow(MAX_DIGITS as u32) => sheet.write(row, 1, long.to_string())?,
            number => sheet.write_number(row, 1, number as f64)?,
        };
        for ((column, cell), &is_numeric) in (2..).zip(own_cells(problem, node)).zip(&is_numeric) {
            match (number(problem, &cell).filter(|_| is_numeric), moment(problem, &cell)) {
                (Some(number), _) => sheet.write_number(row, column, number)?,
                (_, Some((days, code))) => {
                    sheet.write_with_format(row, column, days, &Format::new().set_num_format(code))?
                }
                _ => sheet.write_string(row, column, storable(&cell))?,
            };
        }
        sheet.write_row(row, leg_column, [leg, total])?;
    }
    sheet.set_autofit_max_width(MAX_COLUMN_PIXELS).autofit();
    workbook.save_to_buffer()
}

/// The days and the number format of a time or a date, spelled as the reader spells those of a workbook.
fn moment(problem: &Problem, cell: &str) -> Option<(f64, &'static str)> {
    problem.origin.table.as_ref().filter(|table| table.separator.is_none() && cell.contains([':', '-']))?;
    let shape = cell.replace(|c: char| c.is_ascii_digit(), "0");
    let code = match shape.trim_start_matches('0') {
        ":00:00" if shape.starts_with('0') => "[h]:mm:ss",
        ":00:00.000" if shape.starts_with('0') => "[h]:mm:ss.000",
        _ if shape == "0000-00-00" => "yyyy-mm-dd",
        _ if shape == "0000-00-00 00:00:00" => "yyyy-mm-dd hh:mm:ss",
        _ => return None,
    };
    Some((ExcelDateTime::parse_from_str(cell).ok()?.to_excel(), code))
}

/// For each of the input's columns, whether its numbers are quantities. Names are not, nor is a
/// column with one code such as `01067`.
fn numeric_columns(problem: &Problem) -> Vec<bool> {
    let names = if problem.origin.table.is_some() { problem.label_column() } else { problem.labels().map(|_| 0) };
    let mut is_numeric: Vec<bool> = (0..own_cells(problem, 0).len()).map(|column| Some(column) != names).collect();
    if let Some(table) = &problem.origin.table {
        for node in 0..problem.size() {
            is_numeric.iter_mut().zip(table.row(node)).for_each(|(is_numeric, cell)| *is_numeric &= !is_code(cell));
        }
    }
    is_numeric
}

/// Whether a cell is digits that a number would not keep: a postcode, a telephone number, a long identifier.
fn is_code(cell: &str) -> bool {
    let cell = cell.trim();
    let digits = cell.strip_prefix(['+', '-']).unwrap_or(cell);
    let loses_a_sign = cell.starts_with('+') || (digits.starts_with('0') && digits.len() > 1);
    digits.bytes().all(|byte| byte.is_ascii_digit()) && (loses_a_sign || digits.len() > MAX_DIGITS)
}

/// The value of a cell that is a plain number with the input's decimal mark.
fn number(problem: &Problem, cell: &str) -> Option<f64> {
    let cell = match problem.origin.table.as_ref().is_some_and(|table| table.decimal_comma) {
        true if cell.contains('.') => return None,
        true => cell.trim().replace(',', "."),
        false => cell.trim().to_owned(),
    };
    // `12E3` is a part or a room; programs write an exponent after a point, or with a sign.
    let is_word = cell.contains(['e', 'E']) && !cell.contains(['.', '+', '-']);
    cell.parse().ok().filter(|value: &f64| value.is_finite() && !is_word)
}

/// The workbook's XML escapes control characters, but has no way to write these two.
fn storable(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
