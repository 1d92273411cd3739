//! Cells that come one by one, in any order and with gaps, and become a grid once all are known.

use crate::error::Result;
use crate::formats::cell::is_weight;
use crate::formats::grid::Grid;
use crate::formats::limits::{Room, check_room, out_of_memory};

/// A wider run of empty columns shrinks to this, so that a stray cell far to the right does not pad every row.
const MAX_EMPTY_COLUMNS: u32 = 16;

#[derive(Debug, Clone, Copy)]
struct Cell {
    row: u32,
    column: u32,
    /// Where its text lies. [`Room`] keeps these within 32 bits.
    start: u32,
    end: u32,
}

/// The cells that have been put.
#[derive(Debug)]
pub struct Scatter {
    text: String,
    cells: Vec<Cell>,
    room: Room,
}

impl Scatter {
    /// No cells yet.
    pub fn new(room: Room) -> Self {
        Self { text: String::new(), cells: Vec::new(), room }
    }

    /// Sets a cell. Of two at one place, the later counts.
    pub fn put(&mut self, row: u32, column: u32, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.room.take(1, text.len())?;
        self.text.try_reserve(text.len()).and_then(|()| self.cells.try_reserve(1)).map_err(|_| out_of_memory())?;
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.cells.push(Cell { row, column, start, end: self.text.len() as u32 });
        Ok(())
    }

    /// Gives the cells of merged blocks, each with its first and last row and column, the value of its first cell. A
    /// text only goes down: across columns it is a title.
    pub fn merge(&mut self, blocks: &[[[u32; 2]; 2]]) -> Result<()> {
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        let (known, last_row) = (self.cells.len(), self.cells.last().map_or(0, |cell| cell.row));
        for &[[top, left], [bottom, right]] in blocks {
            let Ok(index) = self.cells[..known].binary_search_by_key(&(top, left), |cell| (cell.row, cell.column))
            else {
                continue;
            };
            let text = self.text[self.cells[index].start as usize..self.cells[index].end as usize].to_owned();
            let right = if is_weight(&text) { right } else { left };
            // A block alone in its row is a title or a note, however high.
            let has_row = |row: &u32| self.cells[..known].binary_search_by_key(row, |cell| cell.row).is_ok();
            for row in Vec::from_iter((top..=bottom.min(last_row)).take(known).filter(has_row)) {
                (left..=right).try_for_each(|column| self.put(row, column, &text))?;
            }
        }
        Ok(())
    }

    /// The rows that have cells, all equally wide. `line` gives the number by which messages know a row.
    pub fn into_grid(mut self, line: impl Fn(u32) -> usize) -> Result<Grid> {
        self.cells.sort_unstable_by_key(|cell| (cell.row, cell.column, cell.start));
        let width = self.close_gaps();
        let rows = || self.cells.chunk_by(|a, b| a.row == b.row);
        let area = rows().count().saturating_mul(width);
        self.room.take(area.saturating_sub(self.cells.len()), 0)?;
        check_room(2 * (self.text.len() + area * size_of::<u32>()))?;

        let (mut grid, mut texts) = (Grid::new(), vec![""; width]);
        for cells in rows() {
            texts.fill("");
            for cell in cells {
                texts[cell.column as usize] = &self.text[cell.start as usize..cell.end as usize];
            }
            grid.push_row(line(cells[0].row), &texts);
        }
        Ok(grid)
    }

    /// Numbers the columns from 0, without wide gaps, and returns how many there are.
    fn close_gaps(&mut self) -> usize {
        let used: rustc_hash::FxHashSet<u32> = self.cells.iter().map(|cell| cell.column).collect();
        let mut used: Vec<u32> = used.into_iter().collect();
        used.sort_unstable();
        let mut places = vec![0; used.len()];
        for index in 1..used.len() {
            places[index] = places[index - 1] + (used[index] - used[index - 1]).min(MAX_EMPTY_COLUMNS + 1);
        }
        for cell in &mut self.cells {
            cell.column = places[used.partition_point(|&column| column < cell.column)];
        }
        places.last().map_or(0, |&last| last as usize + 1)
    }
}
