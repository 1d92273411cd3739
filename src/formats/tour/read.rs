//! Reading a file that lists a problem's nodes: a tour, an earlier plan, or the stops to visit.

use std::io::Read;
use std::path::Path;

use super::strangers::Strangers;
use super::{of_grid, parse, stops};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::containers::unpack::{self, Unpacked};
use crate::formats::containers::{json, workbook, xml};
use crate::formats::read::open;
use crate::formats::{ReadOptions, sheets, text};
use crate::problem::Problem;

impl Problem {
    /// Reads a tour of this problem from a file in any supported form. [`Problem::measure`] checks it.
    pub fn read_tour(&self, path: impl AsRef<Path>) -> Result<Vec<usize>> {
        self.read_tour_from(open(path.as_ref())?, &path.as_ref().to_string_lossy())
    }

    /// Reads a tour of this problem from a stream. Errors go by `file_name`.
    pub fn read_tour_from(&self, source: impl Read, file_name: &str) -> Result<Vec<usize>> {
        let tour = unpack::read(source).and_then(|file| self.parse_tour(file, &mut Strangers::refused()));
        tour.map_err(|error| error.in_file(file_name))
    }

    /// Reads an earlier plan to [start](crate::Options::start) from, and says what has changed. Stops that are gone are
    /// left out, if the file has their names or places. Without rules, new stops are then added, and the `first` and
    /// `last` node of a path put at its ends.
    pub fn read_start(
        &self,
        path: impl AsRef<Path>,
        [first, last]: [Option<usize>; 2],
    ) -> Result<(Vec<usize>, Vec<Error>)> {
        let (name, mut strangers) = (path.as_ref().to_string_lossy(), Strangers::left_out());
        let tour = unpack::read(open(path.as_ref())?).and_then(|file| self.parse_tour(file, &mut strangers));
        let mut tour = tour.map_err(|error| error.in_file(&name))?;
        let mut changes = Vec::from_iter(strangers.doubt());
        if strangers.are_known && !self.has_rules() {
            let mut is_new = vec![true; self.size()];
            tour.retain(|&node| std::mem::take(&mut is_new[node]));
            let new: Vec<usize> = (0..self.size()).filter(|&node| is_new[node]).collect();
            let labels: Vec<String> = new.iter().take(9).map(|&node| self.label(node)).collect();
            let names = text::listed(labels.iter().map(String::as_str));
            changes.extend((!new.is_empty()).then(|| Error::new(format!("new stops are added: {names}"))));
            tour.extend(new);
            tour.sort_by_key(|&node| (Some(node) != first, Some(node) == last));
        }
        Ok((tour, changes.into_iter().map(|change| change.in_file(&name)).collect()))
    }

    /// Reads a list of this problem's nodes, for [`Problem::with_stops`]: a name or a number on each line, or in a
    /// column of a table.
    pub fn read_stops(&self, path: impl AsRef<Path>) -> Result<Vec<usize>> {
        self.read_stops_and_doubts(path).map(|(stops, _)| stops)
    }

    /// The same, with [what is doubtful](Self::doubt_about) in the list.
    pub fn read_stops_and_doubts(&self, path: impl AsRef<Path>) -> Result<(Vec<usize>, Vec<Error>)> {
        let parse = |file: Unpacked| match workbook::is_workbook(&file.bytes) {
            true => in_first_sheet(&file, |cells| stops::of_grid(&cells.grid, self)),
            false => stops::of_text(text::of(file.bytes)?.content, self),
        };
        unpack::read(open(path.as_ref())?)
            .and_then(parse)
            .map_err(|error| error.in_file(&path.as_ref().to_string_lossy()))
    }

    fn parse_tour(&self, file: Unpacked, strangers: &mut Strangers) -> Result<Vec<usize>> {
        if workbook::is_workbook(&file.bytes) {
            return in_first_sheet(&file, |cells| of_grid(&cells.grid, self, strangers));
        }
        let text = text::of(file.bytes)?.content;
        let cells = match &text {
            text if xml::is_xml(text) => Some(xml::cells(text, true)?),
            text if json::is_json(text) => json::route(text)?,
            _ => None,
        };
        match cells {
            Some(cells) => of_grid(&cells.grid, self, strangers).map_err(|error| cells.placed(error)),
            None => parse(text, self, strangers),
        }
    }
}

/// What `read` makes of the first sheet of a workbook that it can read, or else its error in the first.
fn in_first_sheet<T>(file: &Unpacked, mut read: impl FnMut(&Cells) -> Result<T>) -> Result<T> {
    let sheets = sheets::with_routes_joined(workbook::sheets(&file.bytes, file.allowance, &ReadOptions::new())?);
    let filled = sheets.filter(|cells| !matches!(cells, Ok(cells) if cells.grid.len() == 0));
    let mut outcomes = filled.map(|cells| cells.and_then(|cells| read(&cells).map_err(|error| cells.placed(error))));
    let first = outcomes.next().unwrap_or_else(|| Err(Error::new("the workbook is empty")));
    first.or_else(|error| outcomes.find(Result::is_ok).unwrap_or(Err(error)))
}
