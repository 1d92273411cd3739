//! A matrix whose labels agree: those in some column are also in the header, in any order. Other columns are notes.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::layout::{ABSENT, Layout, is_void};
use crate::error::Error;
use crate::formats::cell::units::is_unit;
use crate::formats::cell::{is_no_edge, is_number, is_weight, is_word};
use crate::formats::column_names::{Role, key, role};
use crate::formats::grid::{Grid, Row};
use crate::formats::text::quoted;

/// The rows from which a column is judged.
const SAMPLE: usize = 20;

/// The layout, if most labels agree. Any others are its fault.
pub fn layout(grid: &Grid) -> Option<Layout> {
    let (top, width) = (grid.row(0), grid.rows(1).map(Row::len).max()?);
    let lacks_corner = top.len() + 1 == width || (is_word(top.cell(0)) && top.cell(0) == grid.row(1).cell(0));
    let headers = [top.indented(1), top].into_iter().skip(usize::from(!lacks_corner));
    let ways = headers.flat_map(|header| [folded, as_r_name].map(|fold| (header, fold)));
    let mut layouts = ways.filter_map(|(header, fold)| {
        let mut titled: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        (0..header.len()).rev().for_each(|column| titled.entry(fold(header.cell(column))).or_default().push(column));
        let has_title = |cell: &&str| !cell.is_empty() && titled.contains_key(&fold(cell));
        let holds_labels = |&column: &usize| {
            let cells = grid.rows(1).take(SAMPLE).map(|row| row.cell(column));
            !is_number(header.cell(column)) && 2 * cells.clone().filter(has_title).count() >= cells.count()
        };
        // In the midst of numbers, a column of labels that are numbers cannot be told.
        let columns = (0..width).filter(|&column| column < 4 || is_word(grid.row(grid.len() / 2).cell(column)));
        columns.filter(holds_labels).take(3).find_map(|column| matched(grid, header, column, fold, titled.clone()))
    });
    let first = layouts.next()?;
    if first.fault.is_none() { Some(first) } else { layouts.find(|layout| layout.fault.is_none()).or(Some(first)) }
}

/// The layout with the labels in the column `label`. `titled` has the columns by their folded titles, the last first.
fn matched(
    grid: &Grid,
    header: Row,
    label: usize,
    fold: fn(&str) -> String,
    mut titled: FxHashMap<String, Vec<usize>>,
) -> Option<Layout> {
    titled.values_mut().for_each(|columns| columns.retain(|&column| column != label));
    let (mut layout, mut labels) = (Layout { labels_agree: true, ..Layout::default() }, Vec::new());
    for (index, row) in (1..).zip(grid.rows(1)) {
        let (name, unit) = (row.cell(label), row.cell(row.used() - 1).trim_matches(['(', ')', '[', ']']));
        let is_last = index + 2 >= grid.len();
        if is_unit(unit) && (name.is_empty() || !titled.contains_key(&fold(name))) && !row.cells().any(is_weight) {
            layout.unit = Some(unit.to_owned());
        } else if !(is_last && [name, row.cell(0)].iter().any(|cell| Role::Total.has(&key(cell)))) {
            let columns = titled.get_mut(&fold(name)).filter(|_| !name.is_empty());
            layout.columns.push(columns.and_then(Vec::pop).unwrap_or(ABSENT));
            layout.rows.push(index);
            labels.push(name.to_owned());
        }
    }
    let (size, has_corner) = (layout.size(), grid.row(0).cell(label).is_empty());
    let unmatched: Vec<usize> = (0..size).filter(|&node| layout.columns[node] == ABSENT).collect();
    let is_note = |column: usize| {
        let (title, mut rows) = (header.cell(column), layout.rows.iter().take(SAMPLE));
        let is_known = role(title).is_some() || Role::Total.is_in(title) || Role::Counter.has(&key(title));
        is_known || title.is_empty() || !rows.any(|&row| is_weight(grid.row(row).cell(column)))
    };
    let mut rowless: Vec<usize> = titled.into_values().flatten().filter(|&column| !is_note(column)).collect();
    rowless.sort_unstable();
    if let (&[node], &[column]) = (&unmatched[..], &rowless[..])
        && size > 1
        && (node == 0 || node == size - 1)
    {
        // One node of a triangle without its diagonal has only a column, and another only a row.
        let (mut whole, place) = (layout.clone(), if node == 0 { size } else { 0 });
        whole.rows.insert(place, ABSENT);
        whole.columns.insert(place, column);
        if whole.written_half(grid).is_some() && (0..=size).all(|a| is_void(whole.cell(grid, a, a))) {
            labels.insert(place, header.cell(column).to_owned());
            return Some(Layout { labels: Some(labels), ..whole });
        }
    }

    let last = grid.row(*layout.rows.last()?);
    let has_weights =
        2 * layout.columns.iter().filter(|&&column| is_word(last.cell(column))).count() < size - unmatched.len();
    // A bare matrix that is symmetric has its first row as its first column too, and numbers can agree by chance.
    let are_numbers = labels.iter().all(|label| !is_word(label));
    let is_bare = || (0..grid.len()).all(|index| is_no_edge(grid.row(index).cell(index)));
    // pandas numbers the rows and columns of two or three points too.
    let are_points = size < 4
        && unmatched.is_empty()
        && !(0..size).all(|a| is_no_edge(layout.cell(grid, a, a)) || is_void(layout.cell(grid, a, a)));
    let is_chance = are_points
        || !unmatched.is_empty()
        || !rowless.is_empty()
        || (is_bare() && !count_up(labels.iter().map(String::as_str)));
    if (are_numbers && is_chance) || 3 * unmatched.len() > size || !(has_corner || (has_weights && size > 1)) {
        return None;
    }
    if let Some(&node) = unmatched.first() {
        let cause = format!("no column of the matrix is left for the row {}", quoted(&labels[node]));
        return Some(Layout { fault: Some(Error::at(grid.row(layout.rows[node]).line, cause)), ..layout });
    }
    layout.find_shift(grid);
    for column in rowless {
        let cause = format!("the matrix has no row for its column {}", quoted(header.cell(column)));
        match is_like_weights(grid, &layout, column) {
            true => layout.fault = Some(Error::at(header.line, cause)),
            false => layout.doubts.push(Error::at(header.line, cause + ", which is taken for notes")),
        }
    }
    Some(Layout { labels: Some(labels), ..layout })
}

/// Whether the numbers in a column are about as large as those of the matrix.
fn is_like_weights(grid: &Grid, layout: &Layout, column: usize) -> bool {
    let mean = |columns: &[usize]| {
        let cells = layout
            .rows
            .iter()
            .take(SAMPLE)
            .flat_map(|&row| columns.iter().map(move |&column| grid.row(row).cell(column)));
        let numbers: Vec<f64> = cells
            .filter_map(|cell| cell.replace(',', ".").parse().ok())
            .filter(|&number: &f64| number.is_finite() && number != 0.0)
            .collect();
        numbers.iter().sum::<f64>() / numbers.len() as f64
    };
    let ratio = mean(&[column]) / mean(&layout.columns);
    ratio.is_nan() || (0.4..2.5).contains(&ratio)
}

/// Whether labels differ just in a number that counts from 0 or 1: `0`, `V1`, `[,1]`.
pub fn count_up<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    let Some((before, after)) = labels.clone().next().and_then(|first| first.split_once(['0', '1'])) else {
        return false;
    };
    let counts_from =
        |start: usize| labels.clone().zip(start..).all(|(label, number)| label == format!("{before}{number}{after}"));
    // `10`, `20`, `30` are weights.
    let is_apart = !before.ends_with(|c: char| c.is_ascii_digit() || c == '.')
        && (after == ".0" || !after.contains(|c: char| c.is_ascii_digit()));
    is_apart && (counts_from(0) || counts_from(1))
}

/// A label without its letter case and Unicode form.
fn folded(label: &str) -> String {
    label.to_lowercase().nfc().collect()
}

/// What is left of a label when R has made a column's name of it: `New.York`, `X10.High.St`.
fn as_r_name(label: &str) -> String {
    let unprefixed = label.strip_prefix('X').filter(|rest| !rest.starts_with(char::is_alphabetic));
    folded(unprefixed.unwrap_or(label)).replace(|c: char| !c.is_alphanumeric(), ".")
}
