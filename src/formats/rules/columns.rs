//! Which column of a table states which rule.

use crate::error::{Error, Result};
use crate::formats::cell::{amount, is_no_edge, time, units};
use crate::formats::column_names::{Role, words};
use crate::formats::grid::SAMPLE_ROWS;
use crate::formats::text::quoted;
use crate::problem::Table;

/// Each rule, and the role of the names that may mean it.
const RULES: [(Role, Option<Role>); 9] = [
    (Role::Opens, Some(Role::MaybeOpens)),
    (Role::Closes, Some(Role::MaybeCloses)),
    (Role::Hours, None),
    (Role::Service, Some(Role::MaybeService)),
    (Role::Demand, Some(Role::MaybeDemand)),
    (Role::Load, Some(Role::MaybeLoad)),
    (Role::After, None),
    (Role::Score, None),
    (Role::Done, None),
];

/// How surely a title means a rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    Possible,
    Usual,
    Own,
}

/// A column that is named for a rule.
#[derive(Debug, Clone)]
pub struct Column<'a> {
    pub table: &'a Table,
    pub index: usize,
    pub role: Role,
    pub naming: Naming,
    /// The last word of its title, which may be a unit.
    pub unit: String,
}

impl<'a> Column<'a> {
    pub fn title(&self) -> &'a str {
        self.table.header[self.index].trim()
    }

    pub fn rule(&self) -> &'static str {
        self.role.words().next().unwrap_or_default()
    }

    /// The rows whose cell is not empty, with that.
    pub fn cells(&self) -> impl Iterator<Item = (usize, &'a str)> + Clone + use<'a> {
        filled(self.table, self.index)
    }

    /// The refusal of a cell, for a cause such as "which is no time".
    pub fn fault(&self, row: usize, cause: &str) -> Error {
        let cell = quoted(self.table.cell(row, self.index).trim());
        self.table.placed(Error::at(self.table.line(row), format!("{} is {cell}, {cause}", quoted(self.title()))))
    }

    /// The same where the whole column may mean something else.
    pub fn misfit(&self, row: usize, cause: &str) -> Error {
        let fault = self.fault(row, &format!("{cause}; mend the cell, unless the column states no rule"));
        fault.give("ignore", self.title())
    }
}

/// The columns that are named for a rule, and are neither ignored nor taken already.
pub fn all(table: &Table) -> Vec<Column<'_>> {
    let mut columns = Vec::new();
    for index in free(table) {
        let title = &table.header[index];
        let (keys, unit) = (keys(title), words(title).pop().unwrap_or_default());
        let is_named =
            |key: &String| RULES.iter().any(|(role, maybe)| role.has(key) || maybe.is_some_and(|maybe| maybe.has(key)));
        // `service hours` are a span, or a number of them.
        let is_count = |key: &String| key == "servicehours" && !holds_times(table, index);
        let Some(key) = keys.iter().find(|key| is_named(key) && !is_count(key)) else { continue };
        for (role, maybe) in RULES {
            let naming = match () {
                () if role.words().next() == Some(key) => Naming::Own,
                () if role.has(key) => Naming::Usual,
                () if maybe.is_some_and(|maybe| maybe.has(key)) => Naming::Possible,
                () => continue,
            };
            let holds_amounts = || filled(table, index).take(SAMPLE_ROWS).any(|(_, cell)| amount::is_amount(cell));
            let fits =
                || if matches!(role, Role::Opens | Role::Closes) { holds_times(table, index) } else { holds_amounts() };
            if naming > Naming::Possible || fits() {
                columns.push(Column { table, index, role, naming, unit: unit.clone() });
            }
        }
    }
    columns
}

/// The columns that are most surely named for a rule. Only hours may have several, which differ just in a number.
pub fn of(table: &Table, role: Role) -> Result<Vec<Column<'_>>> {
    let mut columns = all(table);
    columns.retain(|column| column.role == role);
    let surest = columns.iter().map(|column| (column.cells().next().is_some(), column.naming)).max();
    columns.retain(|column| Some((column.cells().next().is_some(), column.naming)) == surest);
    let may_repeat = matches!(role, Role::Opens | Role::Closes | Role::Hours | Role::After);
    match columns.iter().skip(1).find(|other| !may_repeat || keys(other.title()) != keys(columns[0].title())) {
        None => Ok(columns),
        Some(other) => {
            let [a, b] = [columns[0].title(), other.title()];
            let cause = format!("{} and {} could both be meant for {}", quoted(a), quoted(b), other.rule());
            Err(table.placed(Error::new(cause).give("ignore", a).give("ignore", b)))
        }
    }
}

/// The columns that could state a rule.
pub fn free(table: &Table) -> impl Iterator<Item = usize> {
    let is_used = |column: usize| table.names == Some(column) || table.axes.is_some_and(|axes| axes.contains(&column));
    (0..table.header.len()).filter(move |&column| !table.spent.contains(&column) && !is_used(column))
}

/// Whether most of the first cells of a column are plainly times of day.
pub fn holds_times(table: &Table, column: usize) -> bool {
    time::are_times(filled(table, column).take(SAMPLE_ROWS).map(|(_, cell)| cell))
}

/// The rows whose cell is not empty, with that. `#N/A` is a formula that has failed.
pub fn filled(table: &Table, column: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
    let cells = (0..table.len()).map(move |row| (row, table.cell(row, column).trim()));
    cells.filter(|(_, cell)| !is_no_edge(cell) || cell.starts_with('#'))
}

/// What a title may be known by, the fullest first: without its numbers, then without what is in brackets, then without
/// its unit, or the words that say nothing, or both.
pub fn keys(title: &str) -> [String; 5] {
    let without_numbers = |text: &str| {
        let words = words(text).into_iter().map(|word| word.replace(|c: char| c.is_ascii_digit(), ""));
        Vec::from_iter(words.filter(|word| !word.is_empty()))
    };
    let words = without_numbers(title.split(['(', '[']).find(|part| !part.trim().is_empty()).unwrap_or_default());
    let has_unit =
        words.last().is_some_and(|word| units::is_unit(word) || amount::is_unit(word) || Role::MaybeDemand.has(word));
    let bare = &words[..words.len() - usize::from(has_unit)];
    let telling =
        |words: &[String]| words.iter().filter(|word| !Role::BesideRule.has(word)).map(String::as_str).collect();
    [
        if title.contains(['(', '[']) { telling(&without_numbers(title)) } else { words.concat() },
        words.concat(),
        bare.concat(),
        telling(&words),
        telling(bare),
    ]
}

/// Whether a title is that of a rule's column.
pub fn is_rule(title: &str) -> bool {
    all(&Table::new(vec![title.to_owned()])).iter().any(|column| column.naming > Naming::Possible)
}
