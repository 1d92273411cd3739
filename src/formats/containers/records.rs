//! Rows whose cells have keys. The keys become the header, in the order in which they first appear.

use std::collections::{BTreeMap, HashMap};

use super::scatter::Scatter;
use crate::error::{Error, Result};
use crate::formats::Format;
use crate::formats::cells::Cells;
use crate::formats::grid::Grid;
use crate::formats::limits::Room;
use crate::formats::text::counted;

/// A table with more keys than this is a mistake or a bomb.
const MAX_KEYS: usize = 100_000;
/// The keys of a place's coordinates, and those of a point in the plane, as map formats order them.
pub const DEGREES: [&str; 2] = ["longitude", "latitude"];
pub const PLANE: [&str; 2] = ["x", "y"];

/// The records so far.
#[derive(Debug)]
pub struct Records {
    cells: Scatter,
    columns: HashMap<String, u32>,
    /// Each row's number in messages; the header's is 0.
    numbers: Vec<usize>,
    /// Keys take room too: a long one is repeated in all the keys that are nested in it.
    room: Room,
}

impl Records {
    /// No records yet.
    pub fn new(room: Room) -> Self {
        Self { cells: Scatter::new(room), columns: HashMap::new(), numbers: vec![0], room }
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.numbers.len() - 1
    }

    /// Starts a record, which messages know by `number`.
    pub fn start(&mut self, number: usize) {
        self.numbers.push(number);
    }

    /// Sets a cell of the latest record.
    pub fn put(&mut self, key: &str, text: &str) -> Result<()> {
        self.room.take(0, key.len())?;
        let column = match self.columns.get(key) {
            Some(&column) => column,
            None if self.columns.len() == MAX_KEYS => {
                return Err(Error::new(format!("the records have more keys than the limit of {MAX_KEYS}")));
            }
            None => {
                let column = self.columns.len() as u32;
                *self.columns.entry(key.to_owned()).or_insert(column)
            }
        };
        self.cells.put(self.len() as u32, column, text)
    }

    /// Adds a stop on a map, with its other fields. These give way if they have the name of a coordinate.
    pub fn push_place<K: AsRef<str>, V: AsRef<str>>(
        &mut self,
        number: usize,
        fields: &[(K, V)],
        axes: [&str; 2],
        coordinates: [&str; 2],
    ) -> Result<()> {
        self.start(number);
        for (key, text) in fields.iter().map(|(key, text)| (key.as_ref(), text.as_ref())) {
            match axes.iter().any(|axis| key.trim().eq_ignore_ascii_case(axis)) {
                _ if text.is_empty() => {}
                true => self.put(&format!("properties.{key}"), text)?,
                false => self.put(key, text)?,
            }
        }
        // A row of empty cells would vanish.
        let [x, y] = coordinates.map(|coordinate| if coordinate.is_empty() { "null" } else { coordinate });
        self.put(axes[0], x)?;
        self.put(axes[1], y)
    }

    /// The table. Keys that are numbers would look like data, so a table with no others gets no header.
    pub fn into_grid(mut self, row_name: &str) -> Result<Grid> {
        let is_numeral = |key: &String| key.parse::<f64>().is_ok_and(f64::is_finite);
        let has_header = !self.columns.keys().all(is_numeral);
        for (key, &column) in self.columns.iter().filter(|_| has_header) {
            let title = if is_numeral(key) { &format!("column {key}") } else { key };
            self.cells.put(0, column, title)?;
        }
        let grid = self.cells.into_grid(|row| self.numbers[row as usize])?;
        let mut kept = grid.rows(0).map(|row| row.line).filter(|&line| line > 0);
        let vanished = self.numbers[1..].iter().find(move |&&number| kept.next() != Some(number));
        match vanished {
            Some(number) => Err(Error::new(format!("{row_name} {number} has no values"))),
            None => Ok(grid),
        }
    }

    /// The table of the stops on a map. There must be some.
    pub fn into_places(self, axes: [&str; 2], source: &str, row_name: &str, others: &LeftOut) -> Result<Cells> {
        let others = others.describe(row_name);
        if self.len() == 0 {
            let only = others.map_or(String::new(), |others| format!(", only {others}"));
            return Err(Error::new(format!("this {source} holds no points{only}")));
        }
        let mut cells = Cells::new(self.into_grid(row_name)?, source, row_name);
        cells.format = Some(Format::Points);
        cells.columns = axes.map(str::to_owned).into();
        cells.warnings.extend(others.map(|others| Error::new(format!("only points are stops; left out: {others}"))));
        Ok(cells)
    }
}

/// What a map holds beside its points: of each kind, how many, and the number of the first.
#[derive(Debug, Default)]
pub struct LeftOut(BTreeMap<&'static str, (usize, usize)>);

impl LeftOut {
    /// Notes one more of a kind, in the record with this number.
    pub fn add(&mut self, kind: &'static str, number: usize) {
        self.0.entry(kind).or_insert((0, number)).0 += 1;
    }

    /// Forgets the lines: they are the routes through the stops.
    pub fn forget_routes(&mut self) {
        self.0.remove("line");
    }

    fn describe(&self, row_name: &str) -> Option<String> {
        let describe = |(kind, &(count, first)): (&&str, &(usize, usize))| match (count, first) {
            (_, 0) => counted(count, kind),
            (1, _) => format!("1 {kind} ({row_name} {first})"),
            _ => format!("{} (first in {row_name} {first})", counted(count, kind)),
        };
        let kinds: Vec<String> = self.0.iter().map(describe).collect();
        (!kinds.is_empty()).then(|| kinds.join(", "))
    }
}
