//! Which columns of a list of edges say what.

use super::attributes;
use super::signpost::Signpost;
use crate::error::{Error, Result};
use crate::formats::cell::is_no_edge;
use crate::formats::cell::units::is_unit;
use crate::formats::column_names::{ENDS, Role, key};
use crate::formats::grid::SAMPLE_ROWS;
use crate::formats::table::sheet::Sheet;

/// Where the weights are.
pub(super) enum Source {
    Column(usize),
    /// In a dictionary of attributes.
    Attribute {
        column: usize,
        name: String,
    },
}

pub(super) struct Plan {
    pub ends: [usize; 2],
    pub weight: Option<Source>,
    /// The weight from the second end to the first.
    pub way_back: Option<usize>,
    pub unit: Option<usize>,
    pub signpost: Option<Signpost>,
}

impl Plan {
    pub fn of(sheet: &Sheet, doubts: &mut Vec<Error>) -> Result<Self> {
        if sheet.width < 2 {
            return Err(sheet.fault("edges need two columns").give("separator", ""));
        }
        let mut plan = Self { ends: [0, 1], weight: None, way_back: None, unit: None, signpost: None };
        if sheet.width == 3 && sheet.rows().take(1).all(|row| attributes::is_dictionary(row.cell(2))) {
            let (name, others) = attributes::weight(sheet)?;
            plan.ends.rotate_left(usize::from(sheet.options.columns.first().is_some_and(|first| first.trim() == "2")));
            doubts.extend(others.as_deref().map(unused));
            return Ok(Self { weight: name.map(|name| Source::Attribute { column: 2, name }), ..plan });
        }
        let chosen = sheet.chosen_columns(3)?;
        if let Some(chosen) = &chosen {
            plan.ends = [chosen[0], chosen[1]];
        } else if let (Some(from), Some(to)) = (end(sheet, Role::From)?, end(sheet, Role::To)?) {
            plan.ends = [from, to];
        } else if sheet.has_index() || sheet.has_tag() {
            plan.ends = [1, 2];
        }
        plan.signpost = Signpost::find(sheet, chosen.as_deref().unwrap_or(&plan.ends), doubts);
        let weight = match &chosen {
            Some(chosen) => chosen.get(2).copied(),
            None => plan.weight_column(sheet)?,
        };
        plan.weight = weight.map(Source::Column);
        if let Some(weight) = weight {
            plan.way_back = plan.spare(sheet).find(|&column| is_way_back(sheet, column, weight));
            plan.unit = plan.spare(sheet).find(|&column| holds_units(sheet, column, weight));
        }
        // Whoever chose the columns has seen the others, but may not expect that one of them closes roads.
        let is_missed = |column: usize| chosen.is_none() || forward_name(&key(sheet.title(column))).is_some();
        let left_out: Vec<usize> =
            plan.spare(sheet).filter(|&column| looks_like_weights(sheet, column) && is_missed(column)).collect();
        if !left_out.is_empty() {
            doubts.push(unused(&sheet.names(&left_out)));
        }
        Ok(plan)
    }

    /// The columns in use.
    pub fn columns(&self) -> Vec<usize> {
        let weight = self.weight.as_ref().map(|(Source::Column(column) | Source::Attribute { column, .. })| *column);
        let others = [weight, self.way_back, self.unit, self.signpost.map(|signpost| signpost.column)];
        self.ends.into_iter().chain(others.into_iter().flatten()).collect()
    }

    /// The columns that are not in use, and do not number the rows.
    fn spare<'a>(&self, sheet: &'a Sheet) -> impl Iterator<Item = usize> + use<'a> {
        let taken = [self.columns(), sheet.with_role(Role::Id)].concat();
        let counts = |column: usize| match key(sheet.title(column)).as_str() {
            "" => column == 0 && (sheet.header.is_some() || sheet.has_tag()),
            name => Role::Counter.has(name),
        };
        (0..sheet.width).filter(move |&column| !taken.contains(&column) && !counts(column))
    }

    fn weight_column(&self, sheet: &Sheet) -> Result<Option<usize>> {
        let spare: Vec<usize> = self.spare(sheet).collect();
        let named: Vec<usize> =
            sheet.with_role(Role::Weight).into_iter().filter(|column| spare.contains(column)).collect();
        let numeric: Vec<usize> = sheet.numeric.iter().copied().filter(|column| spare.contains(column)).collect();
        let titled = |name: &str| spare.iter().copied().find(|&column| key(sheet.title(column)) == name);
        if let (Some(cost), Some(_)) = (titled("cost"), titled("reversecost")) {
            return Ok(Some(cost));
        }
        let are_named = !named.is_empty();
        let mut candidates = if are_named { named } else { numeric };
        if let [a, b] = candidates[..] {
            candidates.retain(|&column| !is_way_back(sheet, column, a + b - column));
        }
        match candidates[..] {
            [weight] => Ok(Some(weight)),
            // The others get a warning.
            [first, ..] if are_named => Ok(titled("weight").or(Some(first))),
            [] if sheet.header.is_none() && !spare.is_empty() => {
                Err(sheet.fault("the third column holds no weights").give("columns", ""))
            }
            [] => Ok(None),
            _ => {
                let cause = format!("the weight could be in any of {}", sheet.names(&candidates));
                Err(sheet.fault(cause).give("columns", ""))
            }
        }
    }
}

/// The column of one end, if the header names both.
fn end(sheet: &Sheet, role: Role) -> Result<Option<usize>> {
    if sheet.has(ENDS) { sheet.only(role) } else { Ok(None) }
}

fn unused(names: &str) -> Error {
    Error::new(format!("the numbers in {names} are not used, though they may be weights")).give("columns", "")
}

/// `cost` for `reversecost`, if the name is plainly one for the way back.
fn forward_name(name: &str) -> Option<&str> {
    name.strip_prefix("reverse").or_else(|| name.strip_suffix("reverse"))
}

fn is_way_back(sheet: &Sheet, column: usize, weight: usize) -> bool {
    let (name, forward) = (key(sheet.title(column)), key(sheet.title(weight)));
    let stem = forward.replace("forward", "").replace("fwd", "");
    let marks = |mark: &str| name.strip_prefix(mark) == Some(&stem) || name.strip_suffix(mark) == Some(&stem);
    // A column named just `reversed` may say yes or no.
    let holds_flags = || sheet.rows().all(|row| ["", "0", "1"].contains(&row.cell(column)));
    let is_bare_mark = name.len() > 3 && Role::WayBack.has(&name) && !holds_flags();
    !forward.is_empty() && (Role::WayBack.words().any(marks) || is_bare_mark) && !sheet.textual.contains(&column)
}

fn holds_units(sheet: &Sheet, column: usize, weight: usize) -> bool {
    let name = key(sheet.title(column));
    let is_in_place = column == weight + 1 || name.contains("unit") || name == "currency";
    let mut cells = sheet.rows().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).peekable();
    is_in_place && cells.peek().is_some() && cells.all(is_unit)
}

/// Numbers, or what mostly starts like one.
fn looks_like_weights(sheet: &Sheet, column: usize) -> bool {
    let cells = sheet.rows().take(SAMPLE_ROWS).map(|row| row.cell(column)).filter(|cell| !is_no_edge(cell));
    let with_digits = cells.clone().filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit())).count();
    sheet.numeric.contains(&column) || 2 * with_digits > cells.count()
}
