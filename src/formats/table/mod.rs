//! What the cells of a table mean: points, a matrix or a list of edges. Where two readings are
//! fair, the message names the setting that settles it.

mod angle;
mod columns;
mod coordinates;
mod cut_short;
mod degree_names;
mod degrees;
mod edges;
mod header;
mod kind;
mod matrix;
mod number;
mod pair;
mod point_doubts;
mod points;
mod sheet;
mod stand_ins;

use angle::Angle;
use columns::Role;
pub use header::{is_header_in_comment, may_stand_above_name, names_its_columns};
use matrix::Frame;
pub use matrix::of_numbers;
use number::Decimals;
pub use number::{is_number, is_weight};
use pair::Pair;
use sheet::Sheet;

use super::cells::{BLANKS, Grid};
use super::{Format, ReadOptions, delimited};
use crate::error::{Error, Result};
use crate::problem::Problem;

const GEOGRAPHIC: [Role; 2] = [Role::Latitude, Role::Longitude];
const PLANAR: [Role; 2] = [Role::X, Role::Y];
const ENDS: [Role; 2] = [Role::From, Role::To];

/// Reads points, a matrix or a list of edges from an outline, which a matrix of plain numbers uses up as it is read.
pub fn read_outline(grid: Grid, options: &ReadOptions) -> Result<Problem> {
    let Some(source) = grid.source() else { return read(&grid, options) };
    let titles = count_titles(&grid, options);
    if let Ok(Some(layout)) = kind::matrix_layout(&grid, titles, options)
        && matrix::is_plain(&grid, layout, options)
    {
        let (frame, dialect) = (Frame::of(&grid, layout)?, describe_dialect(&grid, titles, Decimals { comma: false }));
        let mut problem = frame.read_plain(grid, options)?;
        problem.origin.reading += &dialect;
        return Ok(problem);
    }
    let mut split = delimited::cells(source, grid.separator)?;
    split.byte_order_mark = grid.byte_order_mark;
    drop(grid);
    read(&split, options)
}

/// Reads points, a matrix or a list of edges.
pub fn read(grid: &Grid, options: &ReadOptions) -> Result<Problem> {
    if grid.len() == 0 {
        return Err(Error::new("the table is empty"));
    }
    let titles = count_titles(grid, options);
    let (mut problem, decimals) = match kind::matrix_layout(grid, titles, options)? {
        Some(layout) => Frame::of(grid, layout)?.read(grid, options)?,
        None => read_rows(&Sheet::new(grid, titles, options)?)?,
    };
    if let Some(table) = &mut problem.origin.table {
        table.byte_order_mark = grid.byte_order_mark;
    }
    problem.origin.reading += &describe_dialect(grid, titles, decimals);
    Ok(problem)
}

fn count_titles(grid: &Grid, options: &ReadOptions) -> usize {
    let titles = header::count_titles(grid);
    let may_be_edges = options.format.is_none_or(|format| format == Format::Edges) && options.metric.is_none();
    titles + usize::from(may_be_edges && edges::is_count_row(grid, titles))
}

/// Whether a cell can only be a latitude, a longitude, or the coordinates of a point.
pub fn is_place(cell: &str) -> bool {
    Angle::evident(cell).is_some() || Pair::evident(cell).is_some()
}

/// Whether a cell is a number or a place, rather than a name.
pub fn is_value(cell: &str) -> bool {
    is_number(cell) || is_place(cell)
}

/// Reads a table with a point or an edge in each row.
fn read_rows(sheet: &Sheet) -> Result<(Problem, Decimals)> {
    let mut doubts = sheet.doubts.clone();
    let (mut problem, decimals) = match kind::of_rows(sheet, &mut doubts)? {
        Format::Edges => read_edges(sheet)?,
        _ => points::read(sheet)?,
    };
    doubts.extend(cut_short::doubt(sheet));
    doubts.into_iter().for_each(|doubt| problem.warn(doubt));
    Ok((problem, decimals))
}

/// Reads edges, whose ends are the first two columns after an index or a tag unless they are named.
fn read_edges(sheet: &Sheet) -> Result<(Problem, Decimals)> {
    let is_open = sheet.options.columns.is_empty() && !sheet.has(ENDS);
    if is_open && (sheet.has_index() || kind::has_tag(sheet)) {
        let weights: Vec<usize> = sheet.numeric.iter().copied().filter(|&column| column > 2).collect();
        let columns = [1, 2].into_iter().chain(sheet.one_of(&weights)?);
        let options = sheet.options.clone().columns(columns.map(|column| (column + 1).to_string()));
        return edges::read(&Sheet { options: &options, ..sheet.clone() });
    }
    edges::read(sheet)
}

fn describe_dialect(grid: &Grid, titles: usize, decimals: Decimals) -> String {
    let mut dialect = match grid.separator {
        None => String::new(),
        Some(BLANKS) => ", separated by blanks".to_owned(),
        Some('\t') => ", separated by tabs".to_owned(),
        Some(separator) => format!(", separated by {separator:?}"),
    };
    if decimals.comma {
        dialect += ", with decimal commas";
    }
    for (count, what) in [(titles, "title row"), (grid.comments, "comment")] {
        if count > 0 {
            dialect += &format!(", without {count} {what}{}", if count == 1 { "" } else { "s" });
        }
    }
    dialect
}
