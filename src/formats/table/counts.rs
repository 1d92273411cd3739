//! The counts that stand before the data, and a known length after it.

use super::header::{count_titles, is_lower_triangle};
use crate::error::{Error, Result};
use crate::formats::cell::is_number;
use crate::formats::grid::{Grid, Row};
use crate::formats::text::quoted;
use crate::formats::{Format, ReadOptions};

/// With fewer rows, a first row of whole numbers fits the count too easily by chance.
const MIN_COUNTED_ROWS: usize = 5;

/// What the first lines say of the data.
#[derive(Debug, Clone, Copy, Default)]
pub struct Counts {
    pub line: usize,
    pub nodes: Option<usize>,
    pub edges: Option<usize>,
}

impl Counts {
    /// Refuses a number of things that is not the counted one.
    pub fn check(self, counted: Option<usize>, found: usize, what: &str) -> Result<()> {
        let misfit =
            |counted| Error::at(self.line, format!("this line counts {counted} {what}, but there are {found}"));
        counted.filter(|&counted| counted != found).map_or(Ok(()), |counted| Err(misfit(counted)))
    }
}

/// Takes the titles, the counts and a lone number at the end out of `grid`. Returns the counts, and the rows on top.
pub fn strip(grid: &mut Grid, has_titles: bool, options: &ReadOptions, doubts: &mut Vec<Error>) -> (Counts, usize) {
    let titles = if has_titles { count_titles(grid) } else { 0 };
    grid.retain(|row| row >= titles);
    let last = grid.row(grid.len() - 1);
    let is_lone = grid.len() > 3 && last.used() == 1 && (is_number(last.cell(0)) || last.cell(0) == "EOF");
    let is_even = grid.rows(0).rev().skip(1).take(3).all(|row| row.used() == grid.row(grid.len() - 2).used());
    let mut end = grid.len() - usize::from(is_lone && (is_even || grid.row(grid.len() - 2).used() != 2));
    let (counts, first) = leading(grid, end, options, doubts);
    // It is the stump of a row, unless the data is complete without it.
    let (rows, width) = (end - first, grid.row(end - 1).used());
    let is_triangle = counts.nodes == Some(rows + 1) && width.max(grid.row(first).used()) == rows && !is_even;
    if ![counts.nodes, counts.edges].contains(&Some(rows)) && !is_triangle && (rows != width || rows < 4) {
        end = grid.len();
    } else if end < grid.len() && last.cell(0) != "EOF" {
        doubts.push(Error::at(
            last.line,
            format!("the lone {} after the data is left out; it may be a known length", quoted(last.cell(0))),
        ));
    }
    grid.retain(|row| (first..end).contains(&row));
    // The lines of a counted matrix may break anywhere.
    let cells = || grid.rows(0).flat_map(|row| row.cells().take(row.used()).map(move |cell| (row.line, cell)));
    if let Some(size @ 4..) = counts
        .nodes
        .filter(|&size| size != grid.len() && size.checked_pow(2) == Some(grid.rows(0).map(Row::used).sum()))
        && cells().step_by(size + 1).all(|(_, cell)| cell.parse() == Ok(0.0))
    {
        let (mut square, mut cells) = (Grid::new(), cells().peekable());
        while let Some(&(line, _)) = cells.peek() {
            square.push_row(line, cells.by_ref().take(size).map(|(_, cell)| cell));
        }
        drop(cells);
        *grid = square;
    }
    (counts, titles + first)
}

/// The counts above the rows before `end`, and how many rows they take.
fn leading(grid: &Grid, end: usize, options: &ReadOptions, doubts: &mut Vec<Error>) -> (Counts, usize) {
    let wholes =
        |row: Row| row.cells().take(row.used().min(4)).map(|cell| cell.parse().ok()).collect::<Option<Vec<usize>>>();
    let (top, none) = (grid.row(0), (Counts::default(), 0));
    let Some(numbers) = wholes(top).filter(|numbers| end > 1 && numbers[0] > 0) else { return none };
    let (data, rows, width) = (grid.rows(1).take(end - 1), end - 1, grid.row(end - 1).used());
    let counts = |edges: Option<usize>, rows: usize| (Counts { line: top.line, nodes: Some(numbers[0]), edges }, rows);
    let is_within =
        |row: Row| (0..2).all(|column| row.cell(column).parse().is_ok_and(|node: usize| node <= numbers[0]));
    let may_be_edges = options.format.is_none_or(|format| format == Format::Edges) && options.metric.is_none();
    let is_shorter = width > numbers.len() && data.clone().all(|row| row.used() == width);
    match numbers[..] {
        [_] if width < 2 && data.clone().all(|row| row.used() < 2) => none,
        [1] if rows == 1 => counts(None, 1),
        [_] if is_lower_triangle(grid, 0) && is_number(grid.row(1).cell(0)) => none,
        [_] => match wholes(grid.row(1)).as_deref() {
            Some(&[edges]) if edges + 1 == rows && !is_lower_triangle(grid, 1) => counts(Some(edges), 2),
            _ => counts(None, 1),
        },
        [nodes, second] if nodes == rows && is_shorter && [0, width].contains(&second) => counts(None, 1),
        [nodes, _] if nodes < 2 => none,
        [nodes, edges] if may_be_edges && edges == rows && data.clone().all(is_within) => {
            let is_listed = data.clone().any(|row| row.cells().any(|cell| cell == top.cell(0)));
            if nodes <= edges || is_shorter || (options.format.is_some() && !is_listed) {
                return counts(Some(edges), 1);
            }
            doubts.extend(
                is_listed.then(|| Error::at(top.line, "this row is read as data, but could count nodes and edges")),
            );
            none
        }
        [_, edges] if is_shorter && width == 3 && data.clone().all(is_within) => counts(Some(edges), 1),
        [nodes, 0 | 2] if nodes == rows && width == 2 && options.columns.is_empty() => {
            if data.clone().all(|row| wholes(row).is_none() && row.cells().any(|cell| cell.contains(['.', ','])))
                && rows > 1
            {
                return counts(None, 1);
            }
            let doubt = Error::at(top.line, "this row is read as the number of points, and not as a point")
                .give("columns", "1,2");
            doubts.extend((rows >= MIN_COUNTED_ROWS).then_some(doubt));
            if rows >= MIN_COUNTED_ROWS { counts(None, 1) } else { none }
        }
        _ => none,
    }
}
