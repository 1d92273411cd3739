//! A column that says which way each row of a list of edges leads.

use crate::error::{Error, Result};
use crate::formats::column_names::{Role, key};
use crate::formats::table::sheet::Sheet;
use crate::formats::text::quoted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Forward,
    Backward,
    Both,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Signpost {
    pub column: usize,
    /// What yes and no mean in it, if its name is a question.
    answers: Option<[Way; 2]>,
}

impl Signpost {
    /// The first such column that is not `taken`.
    pub fn find(sheet: &Sheet, taken: &[usize], doubts: &mut Vec<Error>) -> Option<Self> {
        let signpost = |column: usize| {
            let name = key(sheet.title(column));
            let answers = match name.strip_prefix("is").unwrap_or(&name) {
                name if Role::OneWay.has(name) => Some([Way::Forward, Way::Both]),
                name if Role::TwoWay.has(name) => Some([Way::Both, Way::Forward]),
                _ => None,
            };
            let signpost = Self { column, answers };
            let cells = || sheet.rows().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
            let is_named = Role::Direction.has(&name);
            let is_plain = |cell: &str| ["directed", "undirected"].iter().any(|word| cell.eq_ignore_ascii_case(word));
            let may_tell = is_named || name.ends_with("type");
            let tells = may_tell && cells().next().is_some() && cells().all(|cell| signpost.way(cell).is_some());
            if answers.is_some() || tells || (may_tell && cells().any(is_plain)) {
                return Some(signpost);
            }
            if is_named && !sheet.options.directed {
                let cause = format!("{} is not understood, and may say that rows are one-way", sheet.name(column));
                doubts.push(Error::new(cause).give("directed", ""));
            }
            None
        };
        (0..sheet.width).filter(|column| !taken.contains(column)).find_map(signpost)
    }

    /// The words are those of OpenStreetMap, osm2pgrouting, Gephi and the GIS programs.
    fn way(self, cell: &str) -> Option<Way> {
        let word = cell.to_lowercase();
        match (word.strip_suffix(".0").unwrap_or(&word), self.answers) {
            ("directed" | "oneway" | "one-way" | "one way" | "forward" | "ft" | "->", _) => Some(Way::Forward),
            ("reverse" | "reversed" | "backward" | "tf" | "<-", _) | ("-1", Some(_)) => Some(Way::Backward),
            ("undirected" | "mutual" | "both" | "twoway" | "two-way" | "two way" | "<->", _) => Some(Way::Both),
            ("b" | "2" | "3" | "unknown" | "reversible" | "alternating", Some(_)) => Some(Way::Both),
            ("yes" | "y" | "true" | "t" | "1" | "ja" | "oui" | "x", Some([yes, _])) => Some(yes),
            ("no" | "n" | "false" | "f" | "0" | "nein" | "non" | "" | "na" | "nan" | "null", Some([_, no])) => Some(no),
            _ => None,
        }
    }

    /// The way of each row. A loop has none, and needs none.
    pub fn ways(self, sheet: &Sheet, [from, to]: [usize; 2]) -> Result<Vec<Way>> {
        let way = |line: usize, cell: &str| {
            let cause =
                || format!("{} in {} does not say which way the edge leads", quoted(cell), sheet.name(self.column));
            self.way(cell).ok_or_else(|| Error::at(line, cause()))
        };
        sheet
            .rows()
            .map(
                |row| if row.cell(from) == row.cell(to) { Ok(Way::Both) } else { way(row.line, row.cell(self.column)) },
            )
            .collect()
    }
}
