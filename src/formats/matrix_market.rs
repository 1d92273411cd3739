//! Matrix Market: a banner, a line of sizes, and then every value by columns, or `row column value` for some.

use super::containers::array::Array;
use super::limits::Room;
use super::listed_edges::{self, check_declared_size};
use super::text::{self, quoted, whole};
use super::{Format, ReadOptions, square, table};
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::problem::limits::check_size;

const SOURCE: &str = "Matrix Market";

/// Whether the text starts with the banner. Some collections write it with a single percent sign.
pub fn is_matrix_market(text: &str) -> bool {
    let text = text.trim_start();
    let word = text.trim_start_matches('%').get(.."MatrixMarket".len());
    text.starts_with('%') && word.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// Reads a dense array as a table, and a sparse square as a graph.
pub fn read(text: &str, options: &ReadOptions) -> Result<Problem> {
    let mut lines = text::lines(text);
    let (line, banner) = lines.next().unwrap_or_default();
    let banner = Banner::of(banner).map_err(|error| error.on_line(line))?;
    let mut lines = lines.filter(|(_, line)| !line.starts_with('%'));
    let (line, sizes) = lines.next().ok_or_else(|| Error::new("the file ends before the line of sizes"))?;
    let sizes: Vec<usize> = sizes.split_whitespace().map(|word| whole(word, "a size", line)).collect::<Result<_>>()?;
    let mut problem = match (banner.is_sparse, &sizes[..]) {
        (_, [rows, columns, ..]) if banner.is_symmetric && rows != columns => {
            Err(Error::at(line, format!("a symmetric matrix is square, but this one is {rows} × {columns}")))
        }
        (false, &[rows, columns]) => {
            table::read(dense(lines, banner, [rows, columns], line)?.cells(SOURCE, options)?, options)
        }
        (true, &[rows, columns, declared]) => {
            let entries = entries(lines, banner, [rows, columns])?;
            check_count(entries.len(), declared as u128, line)?;
            if rows == columns && options.format != Some(Format::Points) && options.columns.is_empty() {
                graph(&entries, banner, rows, options)
            } else {
                Room::of(text.len()).take(rows.saturating_mul(columns), 0)?;
                table::read(filled(&entries, banner, [rows, columns]).cells(SOURCE, options)?, options)
            }
        }
        (false, _) => Err(Error::at(line, "expected the numbers of rows and columns")),
        (true, _) => Err(Error::at(line, "expected the numbers of rows, columns and entries")),
    }?;
    if text.ends_with(|c: char| c.is_ascii_digit()) {
        problem.warn(Error::at(text.lines().count(), "the last line has no line end, so the file may be cut short"));
    }
    Ok(problem)
}

/// What the first line declares.
#[derive(Debug, Clone, Copy)]
struct Banner {
    is_sparse: bool,
    has_values: bool,
    /// Whether only one triangle is listed.
    is_symmetric: bool,
}

impl Banner {
    fn of(line: &str) -> Result<Self> {
        let line = line.to_ascii_lowercase();
        let mut words = line.split_whitespace().skip(1);
        let mut choose = |choices: &[&str]| {
            let word = words.next().unwrap_or_default();
            let refusal = || Error::new(format!("expected {}, found {}", choices.join(" or "), quoted(word)));
            choices.iter().position(|&choice| choice == word).ok_or_else(refusal)
        };
        choose(&["matrix"])?;
        let is_sparse = choose(&["array", "coordinate"])? == 1;
        let has_values = choose(&["pattern", "real", "integer", "double", "unsigned-integer"])? > 0;
        let is_symmetric = choose(&["general", "symmetric"])? == 1;
        Ok(Self { is_sparse, has_values, is_symmetric })
    }
}

/// A value, with its row and column counted from 0.
type Entry = (usize, usize, f64);

/// Fortran writes a D for the exponent's E.
fn number(word: &str, line: usize) -> Result<f64> {
    word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse()).or_else(|_| whole(word, "a number", line))
}

fn check_count(found: usize, declared: u128, line: usize) -> Result<()> {
    if found as u128 != declared {
        return Err(Error::at(line, format!("{declared} values are declared, but the file holds {found}")));
    }
    Ok(())
}

fn dense<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    banner: Banner,
    [rows, columns]: [usize; 2],
    header_line: usize,
) -> Result<Array> {
    let words = lines.flat_map(|(line, text)| text.split_whitespace().map(move |word| number(word, line)));
    let listed: Vec<f64> = words.collect::<Result<_>>()?;
    let area = rows as u128 * columns as u128;
    check_count(listed.len(), if banner.is_symmetric { (area + rows as u128) / 2 } else { area }, header_line)?;
    if listed.is_empty() {
        return Err(Error::at(header_line, "the array is empty"));
    }
    if !banner.is_symmetric {
        return Ok(Array::of_columns(rows, columns, listed));
    }
    let lower_triangle = (0..rows).flat_map(|column| (column..rows).map(move |row| (row, column)));
    let entries: Vec<Entry> = lower_triangle.zip(listed).map(|((row, column), value)| (row, column, value)).collect();
    Ok(filled(&entries, banner, [rows, columns]))
}

fn entries<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    banner: Banner,
    [rows, columns]: [usize; 2],
) -> Result<Vec<Entry>> {
    let entry = |(line, text): (usize, &str)| {
        let index = |word: &str, what: &str, count: usize| match whole::<usize>(word, &format!("a {what}"), line)? {
            index if (1..=count).contains(&index) => Ok(index - 1),
            index => Err(Error::at(line, format!("there is no {what} {index}: they are 1 to {count}"))),
        };
        let mut words = text.split_whitespace();
        let (row, column, value) = match (words.next(), words.next(), words.next(), words.next(), banner.has_values) {
            (Some(row), Some(column), Some(value), None, true) => (row, column, number(value, line)?),
            (Some(row), Some(column), None, None, false) => (row, column, 1.0),
            (.., true) => return Err(Error::at(line, "expected a row, a column and a value")),
            (.., false) => return Err(Error::at(line, "expected a row and a column, as the banner says pattern")),
        };
        Ok((index(row, "row", rows)?, index(column, "column", columns)?, value))
    };
    lines.map(entry).collect()
}

/// The array that is 0 where nothing is listed.
fn filled(entries: &[Entry], banner: Banner, [rows, columns]: [usize; 2]) -> Array {
    let mut values = vec![0.0; rows * columns];
    for &(row, column, value) in entries {
        values[row * columns + column] = value;
        if banner.is_symmetric {
            values[column * columns + row] = value;
        }
    }
    Array { rows, columns, values }
}

/// Each entry is an arc from its row to its column, and what is not listed is no edge.
fn graph(entries: &[Entry], banner: Banner, size: usize, options: &ReadOptions) -> Result<Problem> {
    check_size(size)?;
    check_declared_size(size, entries.len())?;
    if banner.is_symmetric && options.directed {
        return Err(Error::new("the banner says that this matrix is symmetric").leave_out("directed"));
    }
    let is_adjacency = options.format == Some(Format::Adjacency);
    let steps = entries.iter().filter(|&&(a, b, value)| a != b && !(is_adjacency && value == 0.0));
    let (pairs, mut weights): (Vec<_>, Vec<_>) = steps.map(|&(a, b, value)| ((a as u32, b as u32), value)).unzip();
    let is_unweighted = is_adjacency || (options.format.is_none() && weights.iter().all(|&weight| weight == 1.0));
    let mut stand_ins = options.stand_ins();
    weights.retain(|_| !is_unweighted);
    stand_ins.clear_list(&mut weights, size);
    let of_direction = |directed| listed_edges::graph(SOURCE, size, &pairs, &weights, directed);
    let is_triangle = pairs.iter().all(|(a, b)| a < b) || pairs.iter().all(|(a, b)| a > b);
    let mut problem = of_direction(options.directed || !(banner.is_symmetric || is_triangle))?;
    let holds_both_ways = |&(a, b): &(u32, u32)| problem.weight(a as _, b as _) == problem.weight(b as _, a as _);
    if problem.weights.directed && !options.directed && pairs.iter().all(holds_both_ways) {
        problem = of_direction(false)?;
    }
    let is_mirrored = is_triangle && !banner.is_symmetric && !options.directed && !pairs.is_empty();
    problem.origin.warn(stand_ins.doubts.into_iter().chain(is_mirrored.then(square::mirrored)));
    Ok(problem)
}
