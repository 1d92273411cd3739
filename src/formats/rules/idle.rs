//! The columns that look like rules, and are taken for none.

use super::columns::{self, Column, Naming, is_rule};

use super::order::{done_rows, order};
use crate::error::{Error, Result};
use crate::formats::cell::{is_number, time};
use crate::formats::column_names::{Role, key, words};
use crate::formats::text::{listed, quoted};
use crate::problem::{Problem, Table};

/// The options that put columns in force.
const OPTIONS: [(&[Role], &[&str]); 5] = [
    (&[Role::Opens, Role::Closes, Role::Hours], &["depart"]),
    (&[Role::Service], &["depart", "shift"]),
    (&[Role::Demand, Role::Load], &["capacity"]),
    (&[Role::Score], &["shift", "max_length"]),
    (&[Role::Done], &["skip_done"]),
];

impl Problem {
    /// What is doubtful about its [rules](Self::under), and those that it states in vain. A solution has these among its
    /// warnings.
    pub fn doubts_about_rules(&self) -> Vec<Error> {
        let of_columns = self.origin.table.iter().flat_map(|table| idle_columns(self, table));
        self.origin.rule_doubts.iter().cloned().chain(self.idle_rules()).chain(of_columns).collect()
    }

    /// The same, with this column of its table taken for no rule.
    pub fn ignore(mut self, column: &str) -> Result<Self> {
        let no_table = || Error::new("only the columns of a table of stops state rules").leave_out("ignore");
        let table = self.origin.table.as_mut().ok_or_else(no_table)?;
        let titled = |is_same: &dyn Fn(&str) -> bool| {
            Vec::from_iter((0..table.header.len()).filter(|&index| is_same(&table.header[index])))
        };
        let found = [titled(&|title| title.trim() == column.trim()), titled(&|title| key(title) == key(column))];
        let by_rule = columns::all(table).into_iter().filter(|own| own.rule() == column).map(|own| own.index).collect();
        let Some(indices) = found.into_iter().chain([by_rule]).find(|indices| !indices.is_empty()) else {
            let titles = listed(table.header.iter().map(String::as_str));
            return Err(
                table.placed(Error::usage(format!("there is no column {} to ignore, only {titles}", quoted(column))))
            );
        };
        table.spent.extend(indices);
        Ok(self)
    }
}

fn idle_columns(problem: &Problem, table: &Table) -> Vec<Error> {
    let (named, in_force, mut doubts) = (columns::all(table), problem.rules(), Vec::new());
    for (roles, options) in OPTIONS {
        let is_given =
            options.iter().any(|option| in_force.contains(option)) || (roles == [Role::Done] && !table.done.is_empty());
        let states_a_rule = |column: &&Column| match column.role {
            Role::Opens | Role::Closes | Role::Hours => column.cells().next().is_some(),
            _ => (is_given || column.naming > Naming::Possible) && done_rows(column).next().is_some(),
        };
        let idle: Vec<&str> = named
            .iter()
            .filter(|column| roles.contains(&column.role))
            .filter(states_a_rule)
            .map(Column::title)
            .collect();
        let subject = format!("the column{} {}", if idle.len() == 1 { "" } else { "s" }, listed(idle.iter().copied()));
        let verb = if idle.len() == 1 { "is" } else { "are" };
        match idle.first() {
            None => {}
            Some(&first) if is_given => {
                doubts.push(
                    Error::new(format!("{subject} {verb} not in force, since that rule is stated otherwise"))
                        .give("ignore", first),
                );
            }
            Some(_) => {
                let doubt = Error::new(format!("{subject} {verb} not in force"));
                doubts.push(options.iter().fold(doubt, |doubt, option| doubt.give(option, "")));
            }
        }
    }
    let is_in_force = |column: &Column| {
        order(problem, table).is_ok_and(|order| order.columns.iter().any(|own| own.index == column.index))
    };
    for column in named.iter().filter(|column| column.role == Role::After && !is_in_force(column)) {
        // Without other rules, numbers and times are something else.
        let names =
            column.cells().find(|(_, cell)| problem.has_rules() || (!is_number(cell) && time::hours(cell).is_none()));
        let doubt = |(row, _)| {
            column.fault(row, "which names no stop, so the column is not in force").give("ignore", column.title())
        };
        doubts.extend(names.map(doubt));
    }
    let is_unnamed = |&index: &usize| named.iter().all(|column| column.index != index);
    for index in columns::free(table).filter(is_unnamed).filter(|_| problem.has_rules()) {
        let title = table.header[index].trim();
        let (keys, mut cells) = (columns::keys(title), columns::filled(table, index).map(|(_, cell)| cell));
        let Some(first) = cells.next() else { continue };
        let cause = match () {
            () if keys.iter().any(|key| Role::OtherRule.has(key))
                || (keys.iter().any(|key| key == "date") && cells.any(|cell| cell != first)) =>
            {
                "states a rule that no column can, and is not obeyed"
            }
            () if in_force.contains(&"depart") && columns::holds_times(table, index) => {
                "holds times, but states no rule unless it is named opens, closes, hours or service"
            }
            () if words(title).iter().any(|word| is_rule(word)) => "is named like a rule, but is taken for none",
            () => continue,
        };
        doubts.push(Error::new(format!("the column {} {cause}", quoted(title))).give("ignore", title));
    }
    doubts
}
