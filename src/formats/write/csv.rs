//! The table of a tour as CSV, in the dialect of the input, so that the program that wrote that opens this.

use std::io::{self, Write};

use super::rows::{Cell, Columns};
use crate::escape::csv_cell;
use crate::problem::{Problem, Route};

pub fn write(problem: &Problem, routes: &[Route], out: &mut impl Write) -> io::Result<()> {
    let columns = Columns::as_written(problem);
    let table = columns.listed.origin.table.as_ref();
    if table.is_some_and(|table| table.byte_order_mark) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let separator = table.and_then(|table| table.separator).filter(|&separator| separator != ' ').unwrap_or(',');
    let mut writer = csv::WriterBuilder::new().delimiter(separator as u8).from_writer(out);
    let decimal_mark = if table.is_some_and(|table| table.decimal_comma == Some(true)) { "," } else { "." };
    writer.write_record(columns.titles().into_iter().map(|title| csv_cell(title).into_owned()))?;
    for (number, route) in (1..).zip(routes) {
        columns.for_each_row(number, route, |cells| {
            cells.iter().try_for_each(|cell| match cell {
                Cell::Text(text) => writer.write_field(csv_cell(text).as_bytes()),
                figure => writer.write_field(figure.text().replace('.', decimal_mark)),
            })?;
            Ok(writer.write_record(None::<&[u8]>)?)
        })?;
    }
    writer.flush()
}
