//! The user's own rows, kept so that a route can give them back.

/// The cells of a table of points, as they were written: a row for each node.
#[derive(Debug, Clone, Default)]
pub struct Table {
    pub header: Vec<String>,
    /// What stood between the cells, if they come from delimited text.
    pub separator: Option<char>,
    pub decimal_comma: bool,
    /// Whether the file was other than plain UTF-8. Its program then needs a mark to open UTF-8.
    pub byte_order_mark: bool,
    /// All cells in one string, which for a million rows is a fraction of a string each.
    text: String,
    cell_ends: Vec<u32>,
}

impl Table {
    /// A table without rows.
    pub fn new(header: Vec<String>, separator: Option<char>, decimal_comma: bool) -> Self {
        Self { header, separator, decimal_comma, ..Self::default() }
    }

    /// The cells in the row of `node`, one for each column; none if there is no such node.
    pub fn row(&self, node: usize) -> impl Iterator<Item = &str> {
        let first = node.saturating_mul(self.header.len());
        (first..self.cell_ends.len()).take(self.header.len()).map(|cell| {
            let start = cell.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
            &self.text[start as usize..self.cell_ends[cell] as usize]
        })
    }

    /// Adds a row, which is as wide as the header.
    pub fn push<'a>(&mut self, cells: impl Iterator<Item = &'a str>) {
        for cell in cells {
            self.text.push_str(cell);
            self.cell_ends.push(self.text.len() as u32);
        }
    }

    /// The same with only these rows.
    pub fn of_rows(&self, rows: &[usize]) -> Self {
        let mut table = Self::new(self.header.clone(), self.separator, self.decimal_comma);
        table.byte_order_mark = self.byte_order_mark;
        rows.iter().for_each(|&row| table.push(self.row(row)));
        table
    }
}
