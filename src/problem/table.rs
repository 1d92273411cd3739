//! The user's own rows, kept so that their columns can state rules, and a route can give them back.

use crate::error::Error;

/// The cells of a table of stops, as they were written. Each node has a row, but not each row need be a node.
#[derive(Debug, Clone, Default)]
pub struct Table {
    pub header: Vec<String>,
    /// What stood between the cells, if they come from delimited text.
    pub separator: Option<char>,
    /// Whether its numbers have a decimal comma, if that is settled.
    pub decimal_comma: Option<bool>,
    /// Whether the file was other than plain UTF-8. Its program then needs a mark to open UTF-8.
    pub byte_order_mark: bool,
    /// What messages call its file and, unless that is a line, a row.
    pub file: String,
    pub row_name: String,
    /// The column that names the rows, and those of x and y, or of the longitude and the latitude.
    pub names: Option<usize>,
    pub axes: Option<[usize; 2]>,
    /// The columns that are not to be taken for a rule, or not once more.
    pub spent: Vec<usize>,
    /// The rows that have been served already, ascending.
    pub done: Vec<usize>,
    /// All cells in one string, which for a million rows is a fraction of a string each.
    text: String,
    cell_ends: Vec<u32>,
    lines: Vec<u32>,
    /// The row of each node, ascending, unless every row is a node.
    picked: Option<Vec<usize>>,
}

impl Table {
    /// A table without rows.
    pub fn new(header: Vec<String>) -> Self {
        Self { header, ..Self::default() }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn row_of(&self, node: usize) -> usize {
        self.picked.as_ref().map_or(node, |rows| rows.get(node).copied().unwrap_or(self.len()))
    }

    pub fn node_of(&self, row: usize) -> Option<usize> {
        self.picked.as_ref().map_or(Some(row), |rows| rows.binary_search(&row).ok())
    }

    pub fn is_done(&self, row: usize) -> bool {
        self.done.binary_search(&row).is_ok()
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let cell = row * self.header.len() + column;
        let start = cell.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[cell] as usize]
    }

    /// The cells in the row of `node`, one for each column; none if there is no such node.
    pub fn row(&self, node: usize) -> impl Iterator<Item = &str> {
        let row = self.row_of(node);
        (0..if row < self.len() { self.header.len() } else { 0 }).map(move |column| self.cell(row, column))
    }

    /// The line of a row in its file.
    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    /// Adds a node with a row that is as wide as the header.
    pub fn push<'a>(&mut self, line: usize, cells: impl Iterator<Item = &'a str>) {
        for cell in cells {
            self.text.push_str(cell);
            self.cell_ends.push(self.text.len() as u32);
        }
        self.picked.iter_mut().for_each(|rows| rows.push(self.lines.len()));
        self.lines.push(line as u32);
    }

    /// The same with only these nodes, which are ascending.
    pub fn among(&self, nodes: &[usize]) -> Self {
        Self { picked: Some(nodes.iter().map(|&node| self.row_of(node)).collect()), ..self.clone() }
    }

    /// An error with its file, and with the row of the node that it is about.
    pub fn placed(&self, error: Error) -> Error {
        let lines = error.node().map(|node| self.line(self.row_of(node))).filter(|&line| line > 0);
        lines.into_iter().fold(error, Error::on_line).in_rows(&self.row_name).in_file(&self.file)
    }
}
