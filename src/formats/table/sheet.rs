//! A table with a point or an edge in each row: its header, and what its columns hold.

use rustc_hash::FxHashSet;

use super::counts::Counts;
use super::header;
use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::formats::cell::angle::Angle;
use crate::formats::cell::pair::Pair;
use crate::formats::cell::{is_no_edge, is_weight, time};
use crate::formats::column_names::{
    self, ENDS, GEOGRAPHIC, PLANAR, Role, first_of_pair, has_both, hints_at_coordinate, is_of_route,
};
use crate::formats::grid::{BLANKS, Grid, Row, SAMPLE_ROWS};
use crate::formats::text::quoted;

/// A table's data, and the header above it.
#[derive(Debug, Clone)]
pub struct Sheet<'a> {
    pub grid: &'a Grid,
    pub options: &'a ReadOptions,
    pub counts: Counts,
    pub header: Option<Row<'a>>,
    pub first_row: usize,
    pub width: usize,
    /// The columns that mostly hold numbers, and those that mostly hold other text.
    pub numeric: Vec<usize>,
    pub textual: Vec<usize>,
    /// The columns that mostly hold what can only be degrees, and those with two coordinates in a cell.
    pub angles: Vec<usize>,
    pub pairs: Vec<usize>,
    /// What is doubtful about the header and the rows.
    pub doubts: Vec<Error>,
}

impl<'a> Sheet<'a> {
    pub fn new(grid: &'a Grid, counts: Counts, options: &'a ReadOptions) -> Result<Self> {
        Self::with_header(grid, counts, options, false)
    }

    /// The same, if it `is_known` that the first row is a header.
    pub fn with_header(grid: &'a Grid, counts: Counts, options: &'a ReadOptions, is_known: bool) -> Result<Self> {
        let (mut top, mut doubts) = (grid.row(0), Vec::new());
        let lacks_corner = header::lacks_corner(grid);
        if lacks_corner {
            top = top.indented(1);
            doubts
                .push(Error::at(top.line, "the header is one cell short, so the first column is taken for row names"));
        }
        let below = grid.rows(usize::from(grid.len() > 1)).take(SAMPLE_ROWS);
        let filled = |column: usize| below.clone().map(move |row| row.cell(column)).filter(|cell| !is_no_edge(cell));
        let mostly = |column: usize, fits: fn(&str) -> bool| {
            2 * filled(column).filter(|cell| fits(cell)).count() >= filled(column).count()
        };
        let used = (0..top.len()).filter(|&column| filled(column).next().is_some());
        let (numeric, textual): (Vec<usize>, Vec<usize>) = used.clone().partition(|&column| mostly(column, is_weight));
        let angles: Vec<usize> =
            used.clone().filter(|&column| mostly(column, |cell| Angle::evident(cell).is_some())).collect();
        let names_a_pair = |cell: &str| first_of_pair(cell).is_some();
        let holds_pairs = |&column: &usize| match names_a_pair(top.cell(column)) {
            true => mostly(column, |cell| Pair::parse(cell).is_some()),
            false => textual.binary_search(&column).is_ok() && mostly(column, |cell| Pair::evident(cell).is_some()),
        };
        let pairs: Vec<usize> = used.filter(holds_pairs).collect();

        let mut valued = [&numeric[..], &angles, &pairs].concat();
        valued.sort_unstable();
        valued.dedup();
        let has_header = is_known
            || lacks_corner
            || (grid.len() == 1 && top.cells().any(names_a_pair))
            || header::is_header(top, &valued, options)
            || header::is_of_frame(grid, options, &mut doubts);
        let (header, first_row) = (has_header.then_some(top), usize::from(has_header));
        let mut sheet = Self {
            grid,
            options,
            counts,
            header,
            first_row,
            width: top.len(),
            numeric,
            textual,
            angles,
            pairs,
            doubts,
        };
        sheet.check_rows(top.line)?;
        if sheet.has_index() {
            sheet.numeric.retain(|&column| column > 0);
        }
        Ok(sheet)
    }

    fn check_rows(&mut self, top_line: usize) -> Result<()> {
        if self.size() == 0 {
            return Err(Error::at(top_line, "there are no rows below this header"));
        }
        if let Some(row) = self.rows().find(|row| row.used() > self.width) {
            let cause = format!("this row has {} cells, but line {top_line} has {}", row.used(), self.width);
            return Err(Error::at(row.line, cause));
        }
        let mark = if self.grid.separator == Some(BLANKS) { "#" } else { "# " };
        if let Some(row) =
            self.rows().find(|row| row.raw(0).starts_with(mark)).filter(|_| self.grid.separator.is_some())
        {
            let cause = format!("{} is read as a name; delete the line if it is a comment", quoted(row.cell(0)));
            self.doubts.push(Error::at(row.line, cause));
        }
        Ok(())
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        self.grid.rows(self.first_row)
    }

    /// The first cells of a column, from which its kind is judged.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.rows().take(SAMPLE_ROWS).map(move |row| row.cell(column))
    }

    pub fn size(&self) -> usize {
        self.grid.len() - self.first_row
    }

    /// A column's name in the header; empty if it has none.
    pub fn title(&self, column: usize) -> &'a str {
        self.header.map_or("", |header| header.cell(column))
    }

    /// Whether the first column is the index of pandas or the row numbers of R.
    pub fn has_index(&self) -> bool {
        let is_unnamed = self.header.is_some() && matches!(self.title(0), "" | "Unnamed: 0");
        is_unnamed && self.width > 2 && self.sample(0).all(|cell| cell.parse::<u64>().is_ok())
    }

    /// Whether a column counts the rows from 0 or 1.
    pub fn counts_rows(&self, column: usize) -> bool {
        self.size() > 2
            && (0..2).any(|first| self.rows().zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number)))
    }

    /// Whether every row starts with the same word and two whole numbers, as in `E 1 2`.
    pub fn has_tag(&self) -> bool {
        let is_tagged = |row: Row| {
            row.cell(0) == self.grid.row(0).cell(0) && (1..3).all(|column| row.cell(column).parse::<u64>().is_ok())
        };
        self.header.is_none() && self.textual == [0] && self.size() > 1 && self.rows().all(is_tagged)
    }

    /// Whether the third column has the attributes that networkx writes after an edge.
    pub fn has_attributes(&self) -> bool {
        self.width == 3 && self.sample(2).all(|cell| cell.starts_with('{'))
    }

    /// Whether the header or the cells show coordinates.
    pub fn has_coordinates(&self) -> bool {
        // Two columns of pairs at the start are the ends of edges, as in a grid graph.
        let has_pairs = !self.pairs.is_empty() && !self.pairs.starts_with(&[0, 1]);
        let is_shown = self.has(GEOGRAPHIC) || self.has(PLANAR) || has_pairs || self.angles.len() >= 2;
        (is_shown || self.header.is_some_and(is_of_route)) && !self.has_attributes()
    }

    /// Whether a column's name or cells are those of a coordinate.
    pub fn looks_like_coordinate(&self, column: usize) -> bool {
        let is_among = |columns: &[usize]| columns.binary_search(&column).is_ok();
        is_among(&self.pairs) || is_among(&self.angles) || hints_at_coordinate(self.title(column))
    }

    /// Whether the options or the header show that the rows are edges, or that they are not.
    pub fn shows_edges(&self) -> Result<Option<bool>> {
        Ok(match self.find_chosen()?[..] {
            [] if self.options.directed && self.has_coordinates() && !self.has(ENDS) => {
                return Err(self.fault("this table has points, which have no direction").leave_out("directed"));
            }
            _ if self.options.directed || self.options.metric.is_some() => Some(self.options.directed),
            [first, ..] if self.with_role(Role::From).contains(&first) => Some(true),
            [first, ..] if self.looks_like_coordinate(first) => Some(false),
            [first, second, ..] if self.textual.contains(&first) && self.textual.contains(&second) => Some(true),
            [] if self.has_coordinates() && self.has(ENDS) && self.are_ends_times() => Some(false),
            [] if self.has_coordinates() && self.has(ENDS) && !self.is_of_roads() => None,
            _ if self.has(ENDS) || self.has_attributes() || self.counts.edges.is_some() => Some(true),
            _ => self.has_coordinates().then_some(false),
        })
    }

    /// Whether `start` and `end`, or the like, hold times of day.
    fn are_ends_times(&self) -> bool {
        ENDS.iter().flat_map(|&end| self.with_role(end)).all(|column| time::are_times(self.sample(column)))
    }

    /// Whether the ends are those of roads. `start`, `end` and `duration` beside one place may be a time window.
    fn is_of_roads(&self) -> bool {
        let has_two_places = self.with_role(Role::Latitude).len() > 1 || self.pairs.len() > 1;
        let has_target = (0..self.width).any(|column| self.title(column).eq_ignore_ascii_case("target"));
        has_two_places || (has_target && !self.with_role(Role::Weight).is_empty())
    }

    /// Whether the rows are postal addresses, with nothing that could be their coordinates.
    pub fn holds_addresses(&self) -> bool {
        // A header above nothing but text is not known to be one.
        let is_named = |column: usize| Role::Address.is_in(self.header.unwrap_or(self.grid.row(0)).cell(column));
        let is_street =
            |cell: &&str| cell.contains(|c: char| c.is_ascii_digit()) && cell.split_whitespace().count() > 2;
        let has_streets =
            |&column: &usize| 2 * self.sample(column).filter(is_street).count() > self.sample(column).count();
        let (first, other_numbers) =
            (usize::from(self.has_index()), self.numeric.iter().filter(|&&column| !is_named(column)).count());
        let is_evident =
            || (0..self.width).any(is_named) || (self.textual.iter().any(has_streets) && self.are_distinct(first));
        other_numbers < 2 && !self.textual.is_empty() && is_evident() && self.are_apart(first)
    }

    /// Whether no name in a column is also in the next.
    pub fn are_apart(&self, column: usize) -> bool {
        let names: FxHashSet<&str> = self.rows().map(|row| row.cell(column)).filter(|name| !name.is_empty()).collect();
        !self.rows().any(|row| names.contains(row.cell(column + 1)))
    }

    pub fn are_distinct(&self, column: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.rows().all(|row| seen.insert(row.cell(column)))
    }

    /// A warning of columns that look like coordinates, and are not `used`.
    pub fn unused_coordinates(&self, used: &[usize]) -> Option<Error> {
        let named =
            if self.has(GEOGRAPHIC) { GEOGRAPHIC.map(|axis| self.with_role(axis)).concat() } else { Vec::new() };
        let is_unused =
            |column: &usize| !used.contains(column) && (self.looks_like_coordinate(*column) || named.contains(column));
        let unused: Vec<usize> = (0..self.width).filter(is_unused).take(5).collect();
        let cause =
            format!("{} are used, and what looks like coordinates in {} is not", self.names(used), self.names(&unused));
        (!unused.is_empty()).then(|| self.fault(cause).give("columns", ""))
    }

    pub fn has(&self, roles: [Role; 2]) -> bool {
        self.header.is_some_and(|header| has_both(header, roles))
    }

    pub fn with_role(&self, role: Role) -> Vec<usize> {
        self.header.map_or(Vec::new(), |header| column_names::with_role(header, role))
    }

    /// The column with this role, if there is one; several are an error.
    pub fn only(&self, role: Role) -> Result<Option<usize>> {
        self.one_of(&self.with_role(role))
    }

    /// The one column among `found`, if there is one; several are an error.
    pub fn one_of(&self, found: &[usize]) -> Result<Option<usize>> {
        if let [first, second, ..] = *found {
            let cause = format!("{} and {} could both be meant", self.name(first), self.name(second));
            return Err(self.fault(cause).give("columns", ""));
        }
        Ok(found.first().copied())
    }

    /// The columns that the options name, which must be from two to `most`.
    pub fn chosen_columns(&self, most: usize) -> Result<Option<Vec<usize>>> {
        let chosen = self.find_chosen()?;
        if chosen.len() == 1 || chosen.len() > most {
            return Err(
                Error::usage(format!("two or three columns are needed, not {}", chosen.len())).give("columns", "")
            );
        }
        Ok(Some(chosen).filter(|chosen| !chosen.is_empty()))
    }

    /// The columns that the options name, however many.
    pub fn find_chosen(&self) -> Result<Vec<usize>> {
        if self.options.columns.is_empty() {
            return Ok(Vec::new());
        }
        let named = |name: &str| {
            let wanted = name.trim().to_lowercase();
            self.header?.cells().position(|cell| cell.to_lowercase() == wanted)
        };
        let numbered =
            |name: &str| name.trim().parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < self.width);
        // A header such as `lat,lon` names one column, though a list of columns is parted at commas.
        if let Some(column) = named(&self.options.columns.join(",")).filter(|column| self.pairs.contains(column)) {
            return Ok(vec![column]);
        }
        // Under the header `0,1`, the list `1,2` is not one name and one number.
        let by_number = self.header.is_some_and(header::counts_columns)
            && !self.options.columns.iter().all(|name| named(name).is_some());
        let find = |name: &String| {
            let found = named(name).filter(|_| !by_number).or_else(|| numbered(name));
            found.ok_or_else(|| self.fault(format!("there is no column {}", quoted(name))).give("columns", ""))
        };
        self.options.columns.iter().map(find).collect()
    }

    /// How messages speak of a column.
    pub fn name(&self, column: usize) -> String {
        match self.title(column) {
            "" => format!("column {}", column + 1),
            title => quoted(title),
        }
    }

    pub fn names(&self, columns: &[usize]) -> String {
        columns.iter().map(|&column| self.name(column)).collect::<Vec<_>>().join(", ")
    }

    /// An error on the line of the header, or else of the first row.
    pub fn fault(&self, cause: impl Into<String>) -> Error {
        Error::at(self.header.unwrap_or_else(|| self.grid.row(self.first_row)).line, cause)
    }
}
