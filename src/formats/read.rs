//! Which kind of file this is, and so who reads it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::cell::is_number;
use super::cells::Cells;
use super::containers::unpack::{self, Unpacked};
use super::containers::{adjacency, delimited, dot, gml, json, literal, npy, workbook, xml};
use super::options::Inapplicable::{self, DecimalComma, Separator, Sheet};
use super::options::{Format, ReadOptions};
use super::{dimacs, graph6, matrix_market, sheets, solomon, table, text, tsplib, vroom};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Form, Problem};

impl ReadOptions {
    /// Reads a problem from a file, which may be gzipped or zipped.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Problem> {
        self.read_from(open(path.as_ref())?, &path.as_ref().to_string_lossy())
    }

    /// Reads a problem from a stream. Errors, and a problem without a name, go by `file_name`.
    pub fn read_from(&self, source: impl Read, file_name: &str) -> Result<Problem> {
        self.read_with(source, file_name, |file| self.parse(file))
    }

    pub(super) fn read_with(
        &self,
        source: impl Read,
        file_name: &str,
        parse: impl FnOnce(Unpacked) -> Result<Problem>,
    ) -> Result<Problem> {
        let mut problem = unpack::read(source).and_then(parse).map_err(|error| error.in_file(file_name))?;
        problem.origin.table.iter_mut().for_each(|table| table.file = file_name.to_owned());
        if problem.origin.name.is_empty() {
            let stem = Path::new(file_name.trim_end_matches(".gz")).file_stem();
            problem.origin.name = stem.unwrap_or_default().to_string_lossy().into_owned();
        }
        Ok(problem)
    }

    pub(super) fn parse(&self, mut file: Unpacked) -> Result<Problem> {
        let member = file.member.take();
        let mut problem = self.parse_bytes(file)?;
        self.check_obeyed(&problem)?;
        if let Some(member) = member {
            problem.origin.reading += &format!(", from {} in a zip archive", text::quoted(&member));
        }
        Ok(problem)
    }

    /// The kinds of file that are recognized from their bytes.
    fn parse_bytes(&self, file: Unpacked) -> Result<Problem> {
        if workbook::is_workbook(&file.bytes) {
            self.for_container("a workbook", &[Separator])?;
            return sheets::problem(workbook::sheets(&file.bytes, file.allowance, self)?, self);
        }
        if npy::is_npy(&file.bytes) {
            self.for_container("a NumPy array", &[Separator, DecimalComma, Sheet])?;
            return table::read(npy::cells(&file.bytes, self)?, self);
        }
        let text = text::of(file.bytes)?;
        let encoding = text.encoding;
        let mut problem = self.parse_text(text)?;
        if let Some(encoding) = encoding {
            problem.origin.reading += &format!(", in {encoding}");
        }
        Ok(problem)
    }

    /// The kinds of text, in the order in which they are tried.
    fn parse_text(&self, text: text::Text) -> Result<Problem> {
        let content = text.content.as_str();
        let no_table = |kind| self.refuse(Inapplicable::ALL, kind);
        // With a format or a sheet, the user asks for one of a request's tables.
        let may_be_request = self.format.is_none() && self.sheet.is_none() && json::is_json(content);
        if let Some(problem) = may_be_request.then(|| vroom::read(content, self)).flatten() {
            return problem;
        }
        match self.format {
            Some(Format::Tsplib) => no_table("a TSPLIB file").and_then(|()| tsplib::read(content, self)),
            Some(Format::Dimacs) => no_table("a DIMACS file").and_then(|()| dimacs::read(content, self)),
            None if graph6::is_graph6(content) => no_table("graph6").and_then(|()| graph6::read(content, self)),
            None if solomon::is_solomon(content) => {
                no_table("Solomon's format").and_then(|()| solomon::read(content, self))
            }
            _ if graph6::is_graph6(content) => Err(Error::new("this is graph6").leave_out("format")),
            _ if matrix_market::is_matrix_market(content) => {
                self.refuse(&[Separator, DecimalComma, Sheet], "Matrix Market")?;
                matrix_market::read(content, self)
            }
            _ => match self.container(content) {
                Some(cells) => table::read(cells?, self),
                None if self.format.is_none() && !self.are_stops && dimacs::is_dimacs(content) => {
                    self.clone().format(Format::Dimacs).parse_text(text)
                }
                None if self.format.is_none() && tsplib::is_tsplib(content) => {
                    self.clone().format(Format::Tsplib).parse_text(text)
                }
                None => {
                    self.refuse(&[Sheet], "a table in text")?;
                    // A list of names has blanks in them.
                    let is_list = self.are_stops
                        && !content.contains([',', ';', '|', '\t'])
                        && text::lines(content)
                            .all(|(_, line)| line.split(' ').filter(|word| is_number(word)).count() < 2);
                    let mut grid = delimited::grid(text.content, self.separator.or(is_list.then_some('\t')))?;
                    grid.byte_order_mark = text.encoding.is_some();
                    table::read(Cells::new(grid, "", ""), self)
                }
            },
        }
    }

    /// The cells of a text that has a syntax of its own.
    fn container(&self, text: &str) -> Option<Result<Cells>> {
        let (cells, kind, refused): (_, _, &[_]) = if json::is_json(text) {
            // What a program prints may be JSON but for its commas or brackets.
            let cells = json::cells(text, self).or_else(|error| match (error.line(), literal::cells(text)) {
                (Some(_), Some(Ok(cells))) if !text.contains(':') => Ok(cells),
                _ => Err(error),
            });
            (cells, "JSON", &[Separator])
        } else if xml::is_xml(text) {
            (xml::cells(text, false), "XML", &[Separator, Sheet])
        } else {
            let literal = || literal::cells(text).filter(|_| self.separator.is_none());
            (
                adjacency::cells(text).or_else(|| dot::cells(text)).or_else(|| gml::cells(text)).or_else(literal)?,
                "this file",
                &[Separator, Sheet],
            )
        };
        Some(self.refuse(refused, kind).and(cells))
    }

    /// Refuses what a container of cells cannot obey: these settings, and the formats that are no tables.
    fn for_container(&self, kind: &str, settings: &[Inapplicable]) -> Result<()> {
        if matches!(self.format, Some(Format::Tsplib | Format::Dimacs)) {
            return Err(Error::new(format!("this is {kind}")).leave_out("format"));
        }
        self.refuse(settings, kind)
    }

    /// Refuses the settings that do not fit what the file turned out to hold.
    fn check_obeyed(&self, problem: &Problem) -> Result<()> {
        let has_points = matches!(problem.weights.form, Form::Points { .. }) || problem.origin.table.is_some();
        if self.metric.is_some() && !has_points {
            let cause = "a metric needs points, but this file lists its edges or weights";
            return Err(Error::new(cause).leave_out("metric"));
        }
        if self.directed && has_points {
            return Err(Error::new("only edges have a direction, but this file has points").leave_out("directed"));
        }
        self.check_no_edge(problem)
    }
}

impl Problem {
    /// Reads a file of any supported kind. [`ReadOptions`] can settle what the file leaves open.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        ReadOptions::new().read(path)
    }
}

pub(super) fn open(path: &Path) -> Result<File> {
    File::open(path)
        .map_err(|cause| Error::caused(ErrorKind::Io, "cannot be opened", cause).in_file(&path.to_string_lossy()))
}
