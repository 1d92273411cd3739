//! Workbooks: xlsx, xls and ods.

mod book;
mod excel;
mod ods;
mod value;
mod xls_guard;

use super::archive::{Archive, is_zip};
use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::formats::cells::Cells;
use crate::formats::limits::Allowance;
use crate::formats::text::{listed, quoted};
use book::{Book, Tab};

/// What a file of Excel 97 starts with, and any workbook that is locked with a password.
const COMPOUND_FILE: [u8; 4] = [0xd0, 0xcf, 0x11, 0xe0];

/// Whether a file is xlsx, xls or ods.
pub fn is_workbook(bytes: &[u8]) -> bool {
    let has_parts = |archive: Archive| archive.is_open_document() || archive.find("[Content_Types].xml").is_some();
    bytes.starts_with(&COMPOUND_FILE) || (is_zip(bytes) && Archive::open(bytes).is_ok_and(has_parts))
}

/// The sheet that the options name, or else all, with the hidden ones last. Each is read when it is asked for.
pub fn sheets<'a>(
    bytes: &'a [u8],
    allowance: Allowance,
    options: &ReadOptions,
) -> Result<impl Iterator<Item = Result<Cells>> + use<'a>> {
    let mut book: Box<dyn Book> =
        match (!bytes.starts_with(&COMPOUND_FILE)).then(|| Archive::open(bytes)).transpose()? {
            None => Box::new(excel::Xls::open(bytes)?),
            Some(mut archive) if archive.is_open_document() => Box::new(ods::Ods::open(&mut archive, allowance)?),
            Some(mut archive) => Box::new(excel::Xlsx::open(bytes, &mut archive, allowance)?),
        };
    let (mut tabs, decimal_comma) = (book.tabs(), options.decimal_comma == Some(true));
    let count = tabs.len();
    tabs.sort_by_key(|tab| tab.is_hidden);
    if let Some(wanted) = &options.sheet {
        tabs = vec![named(&tabs, wanted)?.clone()];
    }
    Ok(tabs.into_iter().map(move |tab| {
        let grid = book.cells(&tab.name, decimal_comma)?.into_grid(|row| row as usize + 1)?;
        let name = format!("sheet {}", quoted(&tab.name));
        let source = if count > 1 { format!("{name} of {count} sheets") } else { name.clone() };
        Ok(Cells::new(grid, source, format!("{name}, row")))
    }))
}

fn named<'a>(tabs: &'a [Tab], wanted: &str) -> Result<&'a Tab> {
    let loosely = |tab: &&Tab| tab.name.trim().to_lowercase() == wanted.trim().to_lowercase();
    tabs.iter().find(|tab| tab.name == wanted).or_else(|| tabs.iter().find(loosely)).ok_or_else(|| {
        let names = listed(tabs.iter().map(|tab| tab.name.as_str()));
        Error::new(format!("there is no sheet {}, only {names}", quoted(wanted))).give("sheet", "")
    })
}
