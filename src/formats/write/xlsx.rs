//! An Excel workbook (ECMA-376), streamed row by row into its archive. Its cells have types, so text needs no guard against
//! formulas.
//!
//! `rust_xlsxwriter` either keeps all cells in memory, or keeps a temporary file for each sheet and panics if that fails.

use std::io::{self, BufWriter, Write};

use zip::write::{SimpleFileOptions, StreamWriter, ZipWriter};

use crate::escape::xml_text;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const PARTS: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/// How a cell is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    Bold,
    Time,
    FineTime,
    Date,
    DateAndTime,
}

/// The number formats of the styles from [`Style::Time`] on.
const FORMATS: [&str; 4] = ["[h]:mm:ss", "[h]:mm:ss.000", "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss"];

pub enum Value<'a> {
    Text(&'a str),
    Number(f64),
}

/// A workbook that is being written.
pub struct Workbook<W: Write> {
    archive: ZipWriter<StreamWriter<W>>,
    names: Vec<String>,
}

/// Its latest sheet.
pub struct Sheet<'a> {
    out: BufWriter<&'a mut dyn Write>,
    pub rows: usize,
}

impl<W: Write> Workbook<W> {
    pub fn new(out: W) -> Self {
        Self { archive: ZipWriter::new_stream(out), names: Vec::new() }
    }

    /// Adds a sheet whose first row stays in view, with columns so many characters wide.
    pub fn sheet(
        &mut self,
        name: &str,
        widths: &[usize],
        fill: impl FnOnce(&mut Sheet) -> io::Result<()>,
    ) -> io::Result<()> {
        self.names.push(name.to_owned());
        let mut out =
            BufWriter::with_capacity(1 << 16, self.part(&format!("xl/worksheets/sheet{}.xml", self.names.len()))?);
        write!(
            out,
            r#"<worksheet xmlns="{SCHEMAS}/spreadsheetml/2006/main"><sheetViews><sheetView workbookViewId="0">"#
        )?;
        write!(
            out,
            r#"<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>"#
        )?;
        for (column, width) in (1..).zip(widths) {
            write!(out, r#"<col min="{column}" max="{column}" width="{width}" customWidth="1"/>"#)?;
        }
        write!(out, "</cols><sheetData>")?;
        let mut sheet = Sheet { out, rows: 0 };
        fill(&mut sheet)?;
        write!(sheet.out, "</sheetData></worksheet>")?;
        sheet.out.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    }

    pub fn finish(mut self) -> io::Result<()> {
        let each = |entry: &dyn Fn(usize, &str) -> String| {
            String::from_iter((1..).zip(&self.names).map(|(number, name)| entry(number, name)))
        };
        let relation = |id: &str, kind: &str, target: &str| {
            format!(
                r#"<Relationship Id="{id}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
            )
        };
        let relations = |list: String| {
            format!(r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{list}</Relationships>"#)
        };
        let part = |name: &str, kind: &str| {
            format!(r#"<Override PartName="/xl/{name}.xml" ContentType="{PARTS}.{kind}+xml"/>"#)
        };
        let types = format!(
            r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}{}{}</Types>"#,
            part("workbook", "sheet.main"),
            part("styles", "styles"),
            each(&|number, _| part(&format!("worksheets/sheet{number}"), "worksheet")),
        );
        let book = format!(
            r#"<workbook xmlns="{SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships"><bookViews><workbookView/></bookViews><sheets>{}</sheets></workbook>"#,
            each(&|number, name| format!(r#"<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>"#)),
        );
        let sheets =
            each(&|number, _| relation(&format!("rId{number}"), "worksheet", &format!("worksheets/sheet{number}.xml")));
        let parts = [
            ("[Content_Types].xml", types),
            ("_rels/.rels", relations(relation("rId1", "officeDocument", "xl/workbook.xml"))),
            ("xl/workbook.xml", book),
            ("xl/_rels/workbook.xml.rels", relations(sheets + &relation("rId0", "styles", "styles.xml"))),
            ("xl/styles.xml", styles()),
        ];
        parts.iter().try_for_each(|(name, content)| self.part(name)?.write_all(content.as_bytes()))?;
        self.archive.finish().map(drop).map_err(io::Error::from)
    }

    fn part(&mut self, name: &str) -> io::Result<&mut dyn Write> {
        self.archive.start_file(name, SimpleFileOptions::default().compression_level(Some(2)))?;
        writeln!(self.archive, "{DECLARATION}")?;
        Ok(&mut self.archive)
    }
}

impl Sheet<'_> {
    /// Adds a row. An empty text is no cell.
    pub fn row<'a>(&mut self, cells: impl Iterator<Item = (Value<'a>, Style)>) -> io::Result<()> {
        self.rows += 1;
        let (out, row) = (&mut self.out, self.rows);
        write!(out, r#"<row r="{row}">"#)?;
        for (column, (value, style)) in cells.enumerate().filter(|(_, (value, _))| !matches!(value, Value::Text(""))) {
            write!(out, r#"<c r="{}{row}""#, letters(column))?;
            if style != Style::Plain {
                write!(out, r#" s="{}""#, style as u8)?;
            }
            match value {
                Value::Number(number) => write!(out, "><v>{number}</v></c>")?,
                Value::Text(text) => {
                    write!(out, r#" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>"#, escaped(text))?
                }
            }
        }
        write!(out, "</row>")
    }
}

/// A, B, … Z, AA, AB.
fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

/// A control character is written as `_x0007_`, and so a text that looks like that needs its first character written so.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let is_escape = || matches!(text.as_bytes().get(at..at + 7), Some([b'_', b'x', digits @ .., b'_']) if digits.iter().all(u8::is_ascii_hexdigit));
        match c {
            '\n' | '\t' => escaped.push(c),
            _ if c.is_control() || (c == '_' && is_escape()) => escaped += &format!("_x{:04X}_", u32::from(c)),
            '&' | '<' | '>' | '\u{fffe}' | '\u{ffff}' => escaped += &xml_text(&c.to_string()),
            _ => escaped.push(c),
        }
    }
    escaped
}

fn styles() -> String {
    let formats = String::from_iter(
        (164..).zip(FORMATS).map(|(id, code)| format!(r#"<numFmt numFmtId="{id}" formatCode="{code}"/>"#)),
    );
    let font = |weight: &str| format!(r#"<font>{weight}<sz val="11"/><name val="Calibri"/></font>"#);
    let cell = |(format, font): (usize, usize)| {
        format!(
            r#"<xf numFmtId="{format}" fontId="{font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>"#
        )
    };
    let cells = String::from_iter([(0, 0), (0, 1)].into_iter().chain((164..).zip([0; FORMATS.len()])).map(cell));
    [
        format!(r#"<styleSheet xmlns="{SCHEMAS}/spreadsheetml/2006/main"><numFmts count="{}">{formats}</numFmts>"#, FORMATS.len()),
        format!(r#"<fonts count="2">{}{}</fonts>"#, font(""), font("<b/>")),
        r#"<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>"#.into(),
        r#"<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>"#.into(),
        r#"<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>"#.into(),
        format!(r#"<cellXfs count="{}">{cells}</cellXfs>"#, FORMATS.len() + 2),
        r#"<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"#.into(),
    ]
    .concat()
}
