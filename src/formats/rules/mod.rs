//! The rules that options state, together with the columns of a table that they put in force.

mod amounts;
mod columns;
mod hours;
mod idle;
mod limits;
mod loads;
mod order;

use std::borrow::Cow;

use super::cell::amount;
use super::cell::time::Time;
use super::column_names::{Role, degrees, role, words};
use super::text::quoted;
use crate::error::{Error, Result};
use crate::problem::{Ends, Limits, Problem, Table};
use amounts::Amounts;
pub use columns::is_rule;
use columns::{Column, Naming};
use limits::Clock;
pub use limits::Stated;
use order::Order;

/// What the reader takes a column with this name for, if it is `latitude`, `longitude`, `from`, `to`, or some `rule`.
///
/// ```
/// let roles = ["pickup_lat", "Target", "Opening hours", "total"].map(hamtour::column_role);
/// assert_eq!(roles, [Some("latitude"), Some("to"), Some("rule"), None]);
/// ```
pub fn column_role(name: &str) -> Option<&'static str> {
    let known = [(Role::Latitude, "latitude"), (Role::Longitude, "longitude"), (Role::From, "from"), (Role::To, "to")];
    let found = role(name).or(degrees(&words(name)).map(|(axis, _)| axis));
    known.into_iter().find(|&(role, _)| Some(role) == found).map(|(_, word)| word).or(is_rule(name).then_some("rule"))
}

/// `problem` under these limits and, if it then has any rule, with these ends. What it states itself goes before a column.
pub fn under<'a>(problem: &'a Problem, stated: &Stated, ends: Ends) -> Result<Cow<'a, Problem>> {
    let no_table = Table::default();
    let table = problem.origin.table.as_ref().unwrap_or(&no_table);
    let order = order::order(problem, table)?;
    let node = |row: usize| table.node_of(row).filter(|_| !table.is_done(row));
    let pairs: Vec<(usize, usize)> = order.pairs.iter().filter_map(|&(a, b)| node(a).zip(node(b))).collect();
    if *stated == Stated::default() && !problem.has_rules() && pairs.is_empty() {
        return Ok(Cow::Borrowed(problem));
    }
    let mut reader = Reader { table, taken: Vec::new(), doubts: Vec::new() };
    let mut ruled = problem.clone().with_after(&pairs).map_err(|error| table.placed(error))?;
    order.columns.iter().for_each(|column| reader.note(column, ""));
    ruled.set_ends(ends)?;
    // The limits of the clock and the capacity take their units from the columns, and are read with those below.
    let Stated { ref max_length, vehicles, skip, balance, depart: _, shift: _, speed: _, capacity: _ } = *stated;
    let max_length = max_length.as_ref().map(|text| limits::length(text, problem)).transpose()?;
    ruled.rules.limits = Limits { max_length, vehicles, skip, balance, ..Limits::default() }.or(problem.rules.limits);

    ruled = reader.times(ruled, stated)?;
    ruled = reader.loads(ruled, stated, &order)?;
    ruled = reader.scores(ruled)?;
    let (columns, phrases): (Vec<usize>, Vec<String>) = reader.taken.into_iter().unzip();
    if let Some(table) = ruled.origin.table.as_mut().filter(|_| !columns.is_empty()) {
        table.spent.extend(columns);
        ruled.origin.reading += &format!("; rules from {}", phrases.join(", "));
    }
    ruled.origin.rule_doubts.extend(reader.doubts);
    ruled.limited(Limits::default(), ends).map(Cow::Owned)
}

/// Takes the columns of a table, which has none if the problem has no table.
struct Reader<'a> {
    table: &'a Table,
    /// Each column that is taken, and what the report says of it.
    taken: Vec<(usize, String)>,
    doubts: Vec<Error>,
}

impl<'a> Reader<'a> {
    fn times(&mut self, mut problem: Problem, stated: &Stated) -> Result<Problem> {
        if stated.depart.is_none() && stated.shift.is_none() && problem.rules.departure().is_none() {
            self.doubts.extend(
                stated.speed.map(|_| Error::new("the speed is not in force").give("depart", "").give("shift", "")),
            );
            return Ok(problem);
        }
        let (clock, has_table) = (Clock::start(&mut problem, stated.speed)?, problem.origin.table.is_some());
        let departure = stated.depart.as_ref().map(|text| clock.departure(text, has_table)).transpose()?;
        let shift = stated.shift.as_ref().map(|text| clock.shift(text, has_table)).transpose()?;
        problem.rules.limits =
            Limits { depart: departure.map(|(time, _)| time), shift, ..Limits::default() }.or(problem.rules.limits);
        if let Some((_, departure)) = departure.filter(|_| problem.rules.windows.is_empty()) {
            problem = self.windows(problem, &clock, departure)?;
        }
        if let Some(column) = self.column(Role::Service, problem.rules.service.is_empty())? {
            let (unit, mut service) =
                (clock.seconds.clone()?, self.by_node(&problem, &column, &amounts::durations(&column)?));
            // A route leaves at its departure.
            self.clear(&problem, &column, &mut service, problem.rules.depot());
            let service = Vec::from_iter(service.into_iter().map(|seconds| seconds.unwrap_or(0.0) / unit));
            problem = problem.with_service(&service).map_err(|error| self.table.placed(error))?;
        }
        Ok(problem)
    }

    fn windows(&mut self, problem: Problem, clock: &Clock, departure: Time) -> Result<Problem> {
        let (table, mut columns) = (self.table, Vec::new());
        for role in [Role::Opens, Role::Closes, Role::Hours] {
            columns.extend(columns::of(table, role)?.into_iter().filter(|column| self.is_free(column)));
        }
        if columns.is_empty() {
            return Ok(problem);
        }
        let (unit, read) = (clock.seconds.clone()?, hours::windows(&columns, departure)?);
        columns.iter().for_each(|column| self.note(column, read.unit.map_or("", |unit| unit.name)));
        self.doubts.extend(read.doubts);
        // The first row's hours say when to be back, even if it has been left already.
        let rows = (0..problem.size())
            .map(|node| (node, table.row_of(node)))
            .filter(|&(_, row)| row == 0 || !table.is_done(row));
        let windows =
            rows.flat_map(|(node, row)| read.rows[row].iter().map(move |span| (node, span[0] / unit, span[1] / unit)));
        let problem = problem.with_windows(&Vec::from_iter(windows)).map_err(|error| table.placed(error))?;
        let (rules, depot) = (&problem.rules, problem.rules.depot());
        if let Some(&[opens, _]) =
            rules.windows_of(depot).first().filter(|window| Some(window[0]) > rules.limits.depart)
        {
            let cause = format!(
                "routes leave {} before it opens at {}",
                problem.describe(depot as u32),
                problem.show_time(opens)
            );
            self.doubts.push(Error::new(cause).give("depart", problem.show_time(opens)));
        }
        Ok(problem)
    }

    fn loads(&mut self, mut problem: Problem, stated: &Stated, order: &Order) -> Result<Problem> {
        let Some(capacity) = &stated.capacity else { return Ok(problem) };
        let (table, mut unit) = (self.table, None);
        // Beside a column `load`, one such as `weight` tells of the same things.
        let has_load =
            columns::all(table).iter().any(|column| column.role == Role::Load && column.naming > Naming::Possible);
        let is_open = problem.rules.demand.is_empty() && problem.rules.load.is_empty();
        let demand = self.column(Role::Demand, is_open)?.filter(|column| !has_load || column.naming > Naming::Possible);
        for column in demand.into_iter().chain(self.column(Role::Load, is_open)?) {
            let read = amounts::amounts(&column, unit.as_deref())?;
            let (mut values, rules) = (self.by_node(&problem, &column, &read), &problem.rules);
            let ends = rules
                .ends
                .last
                .map(|last| last as usize)
                .into_iter()
                .chain((column.role == Role::Demand).then(|| rules.depot()));
            ends.for_each(|end| self.clear(&problem, &column, &mut values, end));
            let values = Vec::from_iter(values.into_iter().map(|value| value.unwrap_or(0.0)));
            let with = if column.role == Role::Demand { Problem::with_demand } else { Problem::with_load };
            problem = with(problem, &values).map_err(|error| table.placed(error))?;
            // With a capacity, demands say how many vehicles there are.
            problem.rules.limits.capacity = Some(0.0);
            if column.role == Role::Load {
                loads::carry(&mut problem, table, &read.values, &order.pairs)?;
            }
            unit = Some(read.unit);
        }
        let unit = unit.unwrap_or_default();
        let cause =
            format!("the loads have no unit, and are taken to be in that of the capacity, {}", quoted(capacity));
        self.doubts.extend((unit.is_empty() && capacity.parse::<f64>().is_err()).then(|| Error::new(cause)));
        let what = if unit.is_empty() { "no number".to_owned() } else { format!("no number of {}", quoted(&unit)) };
        let refusal = || Error::usage(format!("the capacity is {}, which is {what}", quoted(capacity)));
        problem.rules.limits.capacity = Some(amount::in_unit(capacity, &unit).ok_or_else(refusal)?);
        Ok(problem)
    }

    fn scores(&mut self, problem: Problem) -> Result<Problem> {
        let Limits { shift, max_length, .. } = problem.rules.limits;
        let Some(column) =
            self.column(Role::Score, shift.or(max_length).is_some() && problem.rules.scores.is_empty())?
        else {
            return Ok(problem);
        };
        let mut scores = self.by_node(&problem, &column, &amounts::amounts(&column, None)?);
        problem.framed(&[]).into_iter().for_each(|end| scores[end] = None);
        problem.with_score(&scores).map_err(|error| self.table.placed(error))
    }

    /// The column of a rule, if that is `wanted`.
    fn column(&self, role: Role, wanted: bool) -> Result<Option<Column<'a>>> {
        Ok(if wanted { columns::of(self.table, role)?.pop().filter(|column| self.is_free(column)) } else { None })
    }

    fn is_free(&self, column: &Column) -> bool {
        self.taken.iter().all(|(index, _)| *index != column.index)
    }

    /// Takes a column. A row that is done states nothing.
    fn by_node(&mut self, problem: &Problem, column: &Column, read: &Amounts) -> Vec<Option<f64>> {
        self.note(column, &read.unit);
        self.doubts.extend(read.doubt.clone());
        let rows = (0..problem.size()).map(|node| self.table.row_of(node));
        rows.map(|row| read.values[row].filter(|_| !self.table.is_done(row))).collect()
    }

    /// Empties the value of a node that is no stop, with a warning.
    fn clear(&mut self, problem: &Problem, column: &Column, values: &mut [Option<f64>], end: usize) {
        if values[end].take().is_some_and(|value| value != 0.0) {
            let (title, name) = (quoted(column.title()), problem.describe(end as u32));
            self.doubts.push(Error::new(format!("{title} does not count for {name}, which is an end of every route")));
        }
    }

    fn note(&mut self, column: &Column, unit: &str) {
        let rule = if column.naming == Naming::Own { String::new() } else { format!(" as {}", column.rule()) };
        let unit = if unit.is_empty() { String::new() } else { format!(" in {}", unit.escape_debug()) };
        self.taken.push((column.index, format!("{}{rule}{unit}", quoted(column.title()))));
    }
}
