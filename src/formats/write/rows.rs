//! Routes as the input's own rows, in visiting order.

use std::borrow::Cow;
use std::io;

use crate::error::Result;
use crate::formats::column_names::RULE_COLUMNS;
use crate::problem::{Length, Problem, Route};

/// Excel rounds a longer whole number, which is an identifier anyway.
pub const MAX_DIGITS: usize = 15;

/// A cell in the [table of a tour](Problem::table).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// Nothing.
    Empty,
    /// The user's own text.
    Text(Cow<'a, str>),
    /// A count, or the number of a node.
    Whole(i64),
    /// A length, a load, or a time in the problem's own unit.
    Number(f64),
    /// Whole seconds since midnight, or of waiting.
    Time(u64),
}

/// A node of a route, the weight of the step out of it, and the length after that step.
pub struct Row {
    /// None if the node is only passed.
    pub position: Option<usize>,
    pub node: usize,
    /// None where there is no edge or no weight.
    pub leg: Option<f64>,
    pub total: Option<f64>,
}

/// A row for each of these nodes along `route`. One after the last step has a leg of 0.
pub fn rows<'a>(
    problem: &'a Problem,
    route: &'a Route,
    nodes: impl Iterator<Item = usize> + 'a,
) -> impl Iterator<Item = Row> + 'a {
    let figure = |value: f64| (value.is_finite() && problem.is_weighted()).then(|| Length::Real(value).tidy().as_f64());
    let end = (0.0, route.totals().last().unwrap_or(0.0));
    let figures = route.legs.iter().copied().zip(route.totals()).chain([end]);
    let row = move |((position, node), (leg, total))| Row {
        position: Some(position),
        node,
        leg: figure(leg),
        total: figure(total),
    };
    (1..).zip(nodes).zip(figures).map(row)
}

/// The columns of a problem's table: `route`, `position` and `node`, the input's, the times, `on_board`, `leg` and `total`.
pub struct Columns<'a> {
    problem: &'a Problem,
    /// The problem whose nodes have rows. With revisits, those that are only passed have one too.
    pub listed: &'a Problem,
    /// For each of the input's columns, whether its numbers become numbers.
    is_numeric: Vec<bool>,
}

impl<'a> Columns<'a> {
    /// With the input's cells as they were written.
    pub fn as_written(problem: &'a Problem) -> Self {
        let listed = problem.network().filter(|_| problem.origin.streets.is_none()).unwrap_or(problem);
        Self { problem, listed, is_numeric: Vec::new() }
    }

    /// With the input's quantities as numbers. Names are none, nor is a column with one code such as `01067`.
    pub fn typed(problem: &'a Problem) -> Self {
        Self { problem, ..Self::typed_stops(Self::as_written(problem).listed) }
    }

    /// The same for a problem's own nodes alone.
    pub fn typed_stops(listed: &'a Problem) -> Self {
        let names = if listed.origin.table.is_some() { listed.label_column() } else { listed.labels().map(|_| 0) };
        let mut is_numeric: Vec<bool> = (0..own_titles(listed).len()).map(|column| Some(column) != names).collect();
        for (table, node) in
            listed.origin.table.iter().flat_map(|table| (0..listed.size()).map(move |node| (table, node)))
        {
            is_numeric.iter_mut().zip(table.row(node)).for_each(|(is_numeric, cell)| *is_numeric &= !is_code(cell));
        }
        Self { problem: listed, listed, is_numeric }
    }

    pub fn titles(&self) -> Vec<&'a str> {
        let before = ["route", "position", "node"].into_iter().skip(usize::from(!self.problem.has_rules()));
        before.chain(own_titles(self.listed)).chain(rule_titles(self.problem)).chain(["leg", "total"]).collect()
    }

    /// Shows `visit` the rows of the route with this number. Under rules, a round trip's return has one.
    pub fn for_each_row(
        &self,
        number: usize,
        route: &Route,
        mut visit: impl FnMut(Vec<Cell<'a>>) -> io::Result<()>,
    ) -> io::Result<()> {
        let (problem, has_rules) = (self.problem, self.problem.has_rules());
        let walk = route.walk.as_ref().filter(|_| !std::ptr::eq(problem, self.listed));
        let passage = walk.map(|walk| self.listed.steps_along(&walk.nodes));
        let passage = passage.as_ref().unwrap_or(route);
        let count = passage.legs.len() + usize::from(route.open || has_rules || passage.legs.is_empty());
        for (index, row) in rows(problem, passage, passage.stops().take(count)).enumerate() {
            let position =
                walk.map_or(row.position, |walk| walk.arrivals.binary_search(&index).ok().map(|stop| stop + 1));
            let mut cells = Vec::from_iter(has_rules.then_some(Cell::Whole(number as i64)));
            cells.push(position.map_or(Cell::Empty, |position| Cell::Whole(position as i64)));
            cells.extend(self.of_node(row.node));
            cells.extend(rule_cells(problem, route, position));
            cells.extend([row.leg, row.total].map(|figure| figure.map_or(Cell::Empty, Cell::Number)));
            visit(cells)?;
        }
        Ok(())
    }

    /// The number of a listed node, and the input's cells.
    pub fn of_node(&self, node: usize) -> impl Iterator<Item = Cell<'a>> {
        let typed = |(column, text): (usize, Cow<'a, str>)| {
            let is_numeric = self.is_numeric.get(column) == Some(&true);
            is_numeric.then(|| number(self.listed, &text)).flatten().map_or(Cell::Text(text), Cell::Number)
        };
        [Cell::Whole(self.listed.number(node))]
            .into_iter()
            .chain(own_cells(self.listed, node).into_iter().enumerate().map(typed))
    }
}

impl Problem {
    /// The titles and the rows of the table that a tour is [written](Self::write_tour) as.
    pub fn table(&self, tour: &[usize], open: bool) -> Result<(Vec<&str>, Vec<Vec<Cell<'_>>>)> {
        let (columns, plan, mut rows) = (Columns::typed(self), self.plan_if_ruled(tour, open)?, Vec::new());
        for (number, route) in (1..).zip(self.evaluate_each(tour, open, plan.as_ref())?) {
            // Only a visit can fail.
            _ = columns.for_each_row(number, &route, |row| {
                rows.push(row);
                Ok(())
            });
        }
        Ok((columns.titles(), rows))
    }
}

/// The titles of the input's own columns.
pub fn own_titles(problem: &Problem) -> Vec<&str> {
    if let Some(table) = &problem.origin.table {
        return table.header.iter().map(String::as_str).collect();
    }
    problem
        .labels()
        .map(|_| "name")
        .into_iter()
        .chain(["x", "y", "z"].into_iter().take(problem.weights.point(0).len()))
        .collect()
}

/// What the input says of `node`: its row as it was written, or else its name and coordinates.
pub fn own_cells(problem: &Problem, node: usize) -> Vec<Cow<'_, str>> {
    if let Some(table) = &problem.origin.table {
        return table.row(node).map(Cow::from).collect();
    }
    let name = problem.labels().map(|labels| Cow::from(&labels[node]));
    name.into_iter().chain(problem.weights.point(node).iter().map(|value| value.to_string().into())).collect()
}

/// Those of `arrive`, `wait`, `leave` and `on_board` that apply.
pub fn rule_titles<'a>(problem: &Problem) -> impl Iterator<Item = &'a str> + use<'a> {
    applying(problem, [1, 2, 3, 4].map(|column| RULE_COLUMNS[column]))
}

/// Their cells at a position of a route, which may be its return.
pub fn rule_cells<'a>(
    problem: &Problem,
    route: &Route,
    position: Option<usize>,
) -> impl Iterator<Item = Cell<'a>> + use<'a> {
    let number = |value: f64| Cell::Number(Length::Real(value).tidy().as_f64());
    // Each time is rounded first, so that the cells of a row add up.
    let rounded = |time: f64| if problem.has_times_of_day() { time.round() } else { time };
    let time = |time: f64| if problem.has_times_of_day() { Cell::Time(time as u64) } else { number(time) };
    let mut cells = [const { Cell::Empty }; 4];
    if let Some((vehicle, index)) = route.vehicle.zip(position.map(|position| position - 1)) {
        if let Some(&arrive) = vehicle.arrive.get(index) {
            let [arrive, start, leave] = [arrive, vehicle.start[index], vehicle.leave[index]].map(rounded);
            cells = [time(arrive), time(start - arrive), time(leave), Cell::Empty];
        } else if let Some(duration) = vehicle.duration {
            cells[0] = time(rounded(vehicle.arrive[0] + duration));
        }
        cells[3] = vehicle.on_board.get(index).or(vehicle.on_board.last()).map_or(Cell::Empty, |&load| number(load));
    }
    applying(problem, cells)
}

fn applying<T>(problem: &Problem, entries: [T; 4]) -> impl Iterator<Item = T> + use<T> {
    let (has_clock, has_load) = (problem.rules.departure().is_some(), problem.rules.limits.capacity.is_some());
    entries
        .into_iter()
        .zip([has_clock, has_clock, has_clock, has_load])
        .filter_map(|(entry, applies)| applies.then_some(entry))
}

impl Cell<'_> {
    /// As text, with a decimal point.
    pub(crate) fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Whole(whole) => whole.to_string().into(),
            Self::Number(number) => number.to_string().into(),
            Self::Time(seconds) => format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60).into(),
        }
    }
}

/// Whether a cell is digits that a number would not keep: a postcode, a telephone number, a long identifier.
fn is_code(cell: &str) -> bool {
    let cell = cell.trim();
    let digits = cell.strip_prefix(['+', '-']).unwrap_or(cell);
    let loses_a_sign = cell.starts_with('+') || (digits.starts_with('0') && digits.len() > 1);
    digits.bytes().all(|byte| byte.is_ascii_digit()) && (loses_a_sign || digits.len() > MAX_DIGITS)
}

/// The value of a cell that is a plain number with the input's decimal mark.
fn number(problem: &Problem, cell: &str) -> Option<f64> {
    let cell = match problem.origin.table.as_ref().is_some_and(|table| table.decimal_comma == Some(true)) {
        true if cell.contains('.') => return None,
        true => cell.trim().replace(',', "."),
        false => cell.trim().to_owned(),
    };
    // `12E3` is a part or a room; programs write an exponent after a point, or with a sign.
    let is_word = cell.contains(['e', 'E']) && !cell.contains(['.', '+', '-']);
    cell.parse().ok().filter(|value: &f64| value.is_finite() && !is_word)
}
