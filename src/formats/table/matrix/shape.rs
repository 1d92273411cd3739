//! A matrix without labels that agree. Its shape allows it, and its diagonal, its symmetry or a count speak for it.

use super::labels::count_up;
use super::layout::{Layout, is_void};
use crate::error::Error;
use crate::formats::cell::{is_no_edge, is_number, is_place, is_word};
use crate::formats::column_names::{Role, hints_at_coordinate, names_its_columns};
use crate::formats::grid::{Grid, Row};
use crate::formats::table::counts::Counts;
use crate::formats::table::fit::{Fit, IMPOSSIBLE};

/// Smaller tables could as well be points or edges.
const MIN_CERTAIN_SIZE: usize = 4;
/// From here on, columns that are all alike are evidence.
const MIN_ALIKE_SIZE: usize = 6;
/// The rows and columns from which a matrix is judged.
const SAMPLE: usize = 20;

/// The layout with or without a row and a column of ids, and its fit.
pub fn offer(grid: &Grid, counts: Counts) -> Option<(Layout, Fit)> {
    let (top, width) = (grid.row(0), grid.rows(0).skip(usize::from(grid.len() > 1)).map(Row::used).max()?);
    let has_words =
        2 * top.cells().skip(1).take(SAMPLE).filter(|cell| is_word(cell)).count() > (top.len() - 1).min(SAMPLE);
    let body = grid.rows(usize::from(has_words));
    let is_textual = |column: usize| {
        let cells = body.clone().take(SAMPLE).map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        2 * cells.clone().filter(|cell| is_word(cell)).count() > cells.count()
    };
    let (texts, numbers): (Vec<usize>, Vec<usize>) =
        (0..width.max(if has_words { 0 } else { top.used() })).partition(|&column| is_textual(column));
    let is_foreign = |&column: &usize| {
        body.clone().take(1).any(|row| is_place(row.cell(column)) || row.cell(column).starts_with('{'))
    };
    if numbers.is_empty() || texts.iter().any(is_foreign) || (has_words && grid.len() == 1) {
        return None;
    }
    let attempt = |has_header: bool, has_ids: bool| {
        let rows: Vec<usize> = (usize::from(has_header)..grid.len()).collect();
        let (ids, columns) = numbers.split_at(usize::from(has_ids));
        let titles = top.cells().skip(top.len().saturating_sub(columns.len()));
        let is_counted = |column: usize| rows.len() > 1 && count_up(rows.iter().map(|&row| grid.row(row).cell(column)));
        let are_counted = (!has_header || has_words || (columns.len() > 1 && count_up(titles)))
            && ids.iter().all(|&column| is_counted(column));
        let (label, written) =
            (texts.first().or(ids.first()).copied(), Layout { rows, columns: columns.to_vec(), ..Layout::default() });
        // Other numbers are ids only if that puts a 0 in each place of the diagonal, and not in the corner.
        let has_zeros = |layout: &Layout| {
            layout.size() >= MIN_CERTAIN_SIZE
                && !(has_header && has_ids)
                && (0..layout.size()).all(|a| layout.cell(grid, a, a).parse() == Ok(0.0))
        };
        laid_out(grid, counts, has_header, label, written).filter(|layout| are_counted || has_zeros(layout))
    };
    let numbered = attempt(true, true).filter(|layout| {
        has_words
            || (texts.is_empty()
                && !(top.cell(0) == layout.cell(grid, 0, 0) && is_number(top.cell(0)) && are_small(grid, layout)))
    });
    let has_ids = numbered.is_some();
    let numbered = numbered.or_else(|| {
        attempt(false, true)
            .filter(|layout| texts.is_empty() && layout.is_triangle && layout.size() > 3 && !are_small(grid, layout))
    });
    let plain = || {
        [(has_words, false), (true, false), (has_words, true)]
            .into_iter()
            .find_map(|(has_header, has_ids)| attempt(has_header, has_ids))
    };
    let mut layout = numbered.filter(|layout| evidence(grid, layout).is_some() || plain().is_none()).or_else(plain)?;
    if is_number(top.cell(0)) && is_void(top.cell(0)) && grid.len() > 3 && attempt(true, true).is_some() {
        let (read, other) = if has_ids { ("labels", "weights") } else { ("weights", "labels") };
        let cause = format!(
            "the first row and column count up and are read as {read}, but could be {other}; an empty corner marks labels"
        );
        layout.doubts.push(Error::at(top.line, cause));
    }
    let fit = fit(grid, &layout, counts, has_words, texts.len());
    Some((layout, fit))
}

/// Whether the weights of the first node are as small as ids, which may then be weights too.
fn are_small(grid: &Grid, layout: &Layout) -> bool {
    let cells = (1..layout.size()).flat_map(|node| [layout.cell(grid, node, 0), layout.cell(grid, 0, node)]);
    let weights: Vec<f64> = cells.filter_map(|cell| cell.parse().ok()).collect();
    2 * weights.iter().filter(|&&weight| weight.fract() == 0.0 && weight <= (2 * layout.size() + 2) as f64).count()
        >= weights.len()
}

/// Completes a layout of the written rows and columns, if they make a square or a triangle.
fn laid_out(grid: &Grid, counts: Counts, has_header: bool, label: Option<usize>, mut layout: Layout) -> Option<Layout> {
    let mut beside: Option<Vec<String>> =
        label.map(|column| layout.rows.iter().map(|&row| grid.row(row).cell(column).to_owned()).collect());
    let (top, last) = (grid.row(0), *layout.columns.last()?);
    // The first or the last row of a triangle without its diagonal may have nothing but its name.
    let is_empty = |row: Option<&usize>| row.is_some_and(|&row| grid.row(row).used() <= layout.columns[0]);
    let has_empty_column = grid.rows(0).all(|row| row.len() > last + 1);
    if layout.rows.len() == layout.columns.len() + 1
        && (has_empty_column || is_empty(layout.rows.first()) || is_empty(layout.rows.last()))
    {
        layout.columns.push(last + 1);
    }
    let is_total = |row: usize| label.is_some_and(|column| Role::Total.has(&grid.row(row).cell(column).to_lowercase()));
    if layout.rows.len() == layout.columns.len() + 1 && layout.rows.pop_if(|row| is_total(*row)).is_some() {
        beside.as_mut().and_then(Vec::pop);
    }
    if layout.rows.len() != layout.columns.len() {
        return None;
    }
    layout.find_shift(grid);
    let titles = top.len() - usize::from(label.is_some() && (top.len() > layout.size() || top.cell(0).is_empty()));
    let counted = counts.nodes.or((has_header && label.is_none()).then_some(titles));
    let half = if layout.shift.is_some() { Some(false) } else { layout.written_half(grid) };
    layout.is_triangle = half.is_some();
    let lacks_diagonal = || {
        counted
            .filter(|&count| count > layout.size() || counts.nodes.is_some())
            .map_or_else(|| !layout.has_diagonal(grid), |count| count == layout.size() + 1)
    };
    let is_ragged = layout.rows.iter().any(|&row| grid.row(row).used() <= last);
    if let Some(is_lower) =
        half.filter(|_| layout.shift != Some(1) && (is_ragged || layout.size() > 2) && lacks_diagonal())
    {
        layout.add_node(is_lower);
        layout.shift = layout.shift.map(|_| 0);
        beside.iter_mut().for_each(|names| names.insert(if is_lower { 0 } else { names.len() }, String::new()));
    }
    let mut above: Vec<String> = top.cells().map(str::to_owned).collect();
    if top.len() > layout.size() && top.len() > last {
        above = layout.columns.iter().map(|&column| top.cell(column).to_owned()).collect();
    } else if top.len() < layout.size() {
        above.insert(if half == Some(true) { top.len() } else { 0 }, String::new());
    }
    let above = Some(above).filter(|above| has_header && above.len() == layout.size());
    let is_made_up = |names: &Vec<String>| count_up(names.iter().map(String::as_str));
    if let (Some(beside), Some(above)) = (&beside, &above)
        && !is_made_up(beside)
        && !is_made_up(above)
        && !layout.is_triangle
    {
        layout.fault = Some(Error::at(top.line, "the labels above the matrix are not those beside it"));
    }
    layout.labels = if beside.as_ref().is_some_and(is_made_up) && !above.as_ref().is_none_or(is_made_up) {
        above
    } else {
        beside.or(above)
    };
    Some(layout)
}

/// What the cells say for a matrix.
fn evidence(grid: &Grid, layout: &Layout) -> Option<&'static str> {
    let (size, cell) = (layout.size().min(SAMPLE), |a: usize, b: usize| layout.cell(grid, a, b));
    let is_even = (0..size).all(|a| cell(a, a) == cell(0, 0))
        || 5 * (0..size).filter(|&a| is_void(cell(a, a)) || is_no_edge(cell(a, a))).count() >= 4 * size;
    let is_symmetric = (0..size).all(|a| (0..a).all(|b| cell(a, b) == cell(b, a)));
    [(layout.is_triangle, "it is a triangle"), (is_even, "it has a diagonal"), (is_symmetric, "it is symmetric")]
        .into_iter()
        .find_map(|(holds, evidence)| holds.then_some(evidence))
}

fn fit(grid: &Grid, layout: &Layout, counts: Counts, has_words: bool, texts: usize) -> Fit {
    let (top, size) = (grid.row(0), layout.size());
    let names_coordinates = has_words
        && (names_its_columns(top) || top.cells().take(SAMPLE).filter(|title| hints_at_coordinate(title)).count() > 1);
    let is_ragged =
        grid.rows(1).any(|row| row.used() != grid.row(grid.len() - 1).used()) || (!has_words && top.len() < size - 1);
    let is_filled = |a: usize, b: usize| !is_void(layout.cell(grid, a, b));
    match evidence(grid, layout) {
        Some(evidence) if size >= MIN_CERTAIN_SIZE && (!layout.is_triangle || is_ragged || !names_coordinates) => {
            Fit::Certain(evidence)
        }
        _ if names_coordinates || texts > 1 || size < 2 => IMPOSSIBLE,
        Some(evidence) if counts.nodes == Some(size) && (size == 3 || layout.is_triangle) => Fit::Certain(evidence),
        Some(evidence) if size == 3 && layout.labels.is_some() && (is_ragged || (has_words && texts == 1)) => {
            Fit::Certain(evidence)
        }
        _ if size == 3
            && (layout.is_triangle || !top.cell(layout.columns[0]).is_empty() || evidence(grid, layout).is_some()) =>
        {
            Fit::Plausible("")
        }
        Some(_)
            if size == 2
                && !is_filled(0, 0)
                && !is_filled(1, 1)
                && (is_ragged || (is_filled(0, 1) && is_filled(1, 0))) =>
        {
            Fit::Plausible("")
        }
        _ if size < MIN_CERTAIN_SIZE => IMPOSSIBLE,
        _ if !has_words && layout.labels.is_none() && are_alike(grid, layout) => {
            if size >= MIN_ALIKE_SIZE || counts.nodes.is_some() {
                Fit::Certain("its columns are alike")
            } else {
                Fit::Plausible("")
            }
        }
        _ => {
            let cause = "this table is square, but has no diagonal, no symmetry and no labels that agree";
            Fit::Impossible(Some(Error::at(top.line, cause).give("format", "matrix").give("columns", "")))
        }
    }
}

/// Whether no column counts the rows, and none is of another size than the others.
fn are_alike(grid: &Grid, layout: &Layout) -> bool {
    let nodes = 0..layout.size().min(SAMPLE);
    let column = |b: usize| nodes.clone().map(move |a| layout.cell(grid, a, b));
    let greatest = |b: usize| column(b).filter_map(|cell| cell.parse::<f64>().ok()).map(f64::abs).fold(0.0, f64::max);
    let sizes: Vec<f64> = nodes.clone().map(greatest).collect();
    !nodes.clone().any(|b| count_up(column(b)))
        && sizes.iter().all(|&size| sizes.iter().all(|&other| size <= 10.0 * other))
}
