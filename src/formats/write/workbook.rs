//! The table of a tour as a workbook: a sheet for each route, and one for the stops that are left out.

use std::io::{self, Write};

use super::rows::{Cell, Columns, MAX_DIGITS, own_cells, own_titles};
use super::xlsx::{Sheet, Style, Value, Workbook};
use crate::error::{Error, Result};
use crate::formats::cell::units::DAY;
use crate::formats::cell::{date, measure};
use crate::formats::grid::SAMPLE_ROWS;
use crate::problem::{Problem, Route, Skipped};

/// Excel's limits. The header takes one of its rows.
const MAX_STOPS: usize = 1_048_575;
const MAX_COLUMNS: usize = 16_384;
const MAX_CELL_LENGTH: usize = 32_767;
/// In characters.
const WIDTHS: [usize; 2] = [10, 42];

/// Whether a sheet can hold a route of `problem`.
pub fn check(problem: &Problem) -> Result<()> {
    let refuse = |limit: String| Err(Error::limit(format!("a workbook holds at most {limit}; CSV has no such limit")));
    let is_long = |cell: &str| cell.len() > MAX_CELL_LENGTH && cell.encode_utf16().count() > MAX_CELL_LENGTH;
    let has_long_cell = |node: usize| own_cells(problem, node).iter().any(|cell| is_long(cell));
    let titles = Columns::as_written(problem).titles();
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

pub fn write(problem: &Problem, routes: &[Route], skipped: &[Skipped], out: &mut impl Write) -> io::Result<()> {
    let (columns, mut workbook) = (Columns::typed(problem), Workbook::new(out));
    let (titles, listed) = (columns.titles(), columns.listed);
    for (number, route) in (1..).zip(routes) {
        let name = if problem.has_rules() { format!("route {number}") } else { "route".to_owned() };
        workbook.sheet(&name, &widths(listed, &titles), |sheet| {
            header(sheet, &titles)?;
            columns.for_each_row(number, route, |cells| row(sheet, listed, &cells))
        })?;
    }
    if !skipped.is_empty() {
        let (columns, titles) =
            (Columns::typed_stops(problem), [&["node"], &own_titles(problem)[..], &["reason"]].concat());
        workbook.sheet("skipped", &widths(problem, &titles), |sheet| {
            header(sheet, &titles)?;
            let cells = |stop: &'_ Skipped| {
                Vec::from_iter(columns.of_node(stop.node).chain([Cell::Text(stop.reason.clone().into())]))
            };
            skipped.iter().try_for_each(|stop| row(sheet, problem, &cells(stop)))
        })?;
    }
    workbook.finish()
}

/// As wide as the titles and the first of the input's cells, which follow `node`.
fn widths(problem: &Problem, titles: &[&str]) -> Vec<usize> {
    let mut widths: Vec<usize> = titles.iter().map(|title| title.chars().count()).collect();
    let first = titles.iter().position(|&title| title == "node").map_or(0, |node| node + 1);
    for node in 0..problem.size().min(SAMPLE_ROWS) {
        widths[first..]
            .iter_mut()
            .zip(own_cells(problem, node))
            .for_each(|(width, cell)| *width = cell.chars().count().max(*width));
    }
    widths.into_iter().map(|width| (width + 2).clamp(WIDTHS[0], WIDTHS[1])).collect()
}

fn header(sheet: &mut Sheet, titles: &[&str]) -> io::Result<()> {
    sheet.row(titles.iter().map(|title| (Value::Text(title), Style::Bold)))
}

fn row(sheet: &mut Sheet, problem: &Problem, cells: &[Cell]) -> io::Result<()> {
    if sheet.rows > MAX_STOPS {
        return Err(io::Error::other(format!("a sheet holds at most {MAX_STOPS} rows; CSV has no such limit")));
    }
    let is_long =
        |cell: &&Cell| matches!(cell, Cell::Whole(whole) if whole.unsigned_abs() >= 10u64.pow(MAX_DIGITS as u32));
    let long = cells.iter().find(is_long).map(Cell::text).unwrap_or_default();
    sheet.row(cells.iter().map(|cell| {
        match cell {
            Cell::Empty => (Value::Text(""), Style::Plain),
            Cell::Whole(_) if is_long(&cell) => (Value::Text(&long), Style::Plain),
            &Cell::Whole(whole) => (Value::Number(whole as f64), Style::Plain),
            &Cell::Number(number) => (Value::Number(number), Style::Plain),
            &Cell::Time(seconds) => (Value::Number(seconds as f64 / DAY.size), Style::Time),
            Cell::Text(text) => moment(problem, text)
                .map_or((Value::Text(text), Style::Plain), |(days, style)| (Value::Number(days), style)),
        }
    }))
}

/// The days and the style of a time or a date, spelled as the reader spells those of a workbook.
fn moment(problem: &Problem, cell: &str) -> Option<(f64, Style)> {
    problem.origin.table.as_ref().filter(|table| table.separator.is_none() && cell.contains([':', '-']))?;
    let shape = cell.replace(|c: char| c.is_ascii_digit(), "0");
    let style = match shape.trim_start_matches('0') {
        ":00:00" if shape.starts_with('0') => Style::Time,
        ":00:00.000" if shape.starts_with('0') => Style::FineTime,
        _ if shape == "0000-00-00" => Style::Date,
        _ if shape == "0000-00-00 00:00:00" => Style::DateAndTime,
        _ => return None,
    };
    // Before March 1900, programs disagree on the days.
    let (day, time) =
        date::leading(cell).filter(|(date, _)| date.day > 60).map_or((0, cell), |(date, time)| (date.day, time.trim()));
    let seconds = if time.is_empty() { 0.0 } else { measure::parse(time, false)?.value };
    Some((day as f64 + seconds / DAY.size, style))
}
