//! Rules on their way in, and routes on their way out.

use std::borrow::Cow;
use std::time::Duration;

use hamtour::{Cell, Error, Options, Problem, VehicleRoute};
use pyo3::prelude::*;

use crate::border::Number;

/// What a user has stated of the nodes. An empty list states nothing.
#[derive(FromPyObject)]
pub struct Rules {
    after: Vec<(usize, usize)>,
    windows: Vec<(usize, f64, f64)>,
    service: Option<Vec<f64>>,
    demand: Option<Vec<f64>>,
    load: Option<Vec<f64>>,
    score: Option<Vec<Option<f64>>>,
    times: Option<Vec<Vec<f64>>>,
}

impl Rules {
    pub fn added_to(&self, mut problem: Problem) -> Result<Problem, Error> {
        problem = problem.with_after(&self.after)?.with_windows(&self.windows)?;
        problem = self.service.iter().try_fold(problem, |problem, times| problem.with_service(times))?;
        problem = self.demand.iter().try_fold(problem, |problem, demands| problem.with_demand(demands))?;
        problem = self.load.iter().try_fold(problem, |problem, loads| problem.with_load(loads))?;
        problem = self.score.iter().try_fold(problem, |problem, scores| problem.with_score(scores))?;
        self.times.iter().try_fold(problem, |problem, rows| problem.with_times(rows))
    }
}

/// What the keywords of a call state of all routes.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Limits {
    open: bool,
    first: Option<usize>,
    last: Option<usize>,
    depart: Option<String>,
    shift: Option<String>,
    max_length: Option<String>,
    capacity: Option<String>,
    speed: Option<f64>,
    vehicles: Option<usize>,
    balance: bool,
    skip: bool,
}

impl Limits {
    /// None if there is no rule.
    pub fn applied_to(&self, problem: &Problem) -> Result<Option<Problem>, Error> {
        let mut options = Options::new().open(self.open).balance(self.balance).skip(self.skip);
        options = self.first.into_iter().fold(options, Options::first);
        options = self.last.into_iter().fold(options, Options::last);
        options = self.depart.iter().fold(options, Options::depart);
        options = self.shift.iter().fold(options, Options::shift);
        options = self.max_length.iter().fold(options, Options::max_length);
        options = self.capacity.iter().fold(options, Options::capacity);
        options = self.speed.into_iter().fold(options, Options::speed);
        options = self.vehicles.into_iter().fold(options, Options::vehicles);
        Ok(match problem.under(&options)? {
            Cow::Owned(problem) => Some(problem),
            Cow::Borrowed(_) => None,
        })
    }
}

/// A route's nodes, length, duration and load, its times of arrival, start and leaving, and what is on board.
type Route = (Vec<usize>, Option<Number>, Option<f64>, Option<f64>, Vec<f64>, Vec<f64>, Vec<f64>, Vec<f64>);

/// The routes of a tour under rules.
#[pyclass(frozen, get_all, module = "hamtour._native")]
pub struct Plan {
    routes: Vec<Route>,
    longest: f64,
    score: Option<f64>,
    skipped: Vec<(usize, String)>,
    length: Option<Number>,
    breaches: Vec<String>,
}

impl From<hamtour::Plan> for Plan {
    fn from(plan: hamtour::Plan) -> Self {
        let route = |VehicleRoute { tour, length, duration, load, arrive, start, leave, on_board, .. }| {
            (tour, length.map(Number::from), duration, load, arrive, start, leave, on_board)
        };
        Self {
            routes: plan.routes.into_iter().map(route).collect(),
            longest: plan.longest,
            score: plan.score,
            length: plan.length.map(Number::from),
            breaches: plan.breaches,
            skipped: plan.skipped.into_iter().map(|stop| (stop.node, stop.reason)).collect(),
        }
    }
}

/// A cell of a table.
#[derive(IntoPyObject)]
pub enum Value {
    Text(String),
    Number(Number),
    Time(Duration),
}

/// Titles and rows.
pub type Table = (Vec<String>, Vec<Vec<Option<Value>>>);

pub fn table((titles, rows): (Vec<&str>, Vec<Vec<Cell>>)) -> Table {
    let value = |cell: Cell| match cell {
        Cell::Text(text) if !text.is_empty() => Some(Value::Text(text.into_owned())),
        Cell::Whole(whole) => Some(Value::Number(Number::Whole(whole))),
        Cell::Number(number) => Some(Value::Number(Number::Real(number))),
        Cell::Time(seconds) => Some(Value::Time(Duration::from_secs(seconds))),
        _ => None,
    };
    (
        titles.into_iter().map(str::to_owned).collect(),
        rows.into_iter().map(|row| row.into_iter().map(value).collect()).collect(),
    )
}
