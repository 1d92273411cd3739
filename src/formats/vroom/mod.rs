//! The JSON request of VROOM. A key that states what hamtour cannot obey is refused by name.

mod fleet;
mod keys;
mod tasks;

use super::ReadOptions;
use super::containers::json::value::{self, Object, Value};
use super::options::Inapplicable;
use super::text::{listed, quoted};
use crate::error::{Error, Result};
use crate::problem::limits::check_matrix_size;
use crate::problem::metric::Metric;
use crate::problem::{Ends, Limits, Problem};
use fleet::Fleet;
use keys::{Keys, Place};
use tasks::Task;

/// The problem, if the text is a request: its vehicles have a start or an end, and it has jobs or shipments.
pub fn read(text: &str, options: &ReadOptions) -> Option<Result<Problem>> {
    let text = value::standardized(Some(text).filter(|text| text.contains("\"vehicles\""))?).ok()?;
    let [request] = value::parse(&text).ok()?[..] else { return None };
    let members = request.members();
    let vehicle = members.items("vehicles").first()?.members();
    let has = |object: &Object, keys: &[&str]| keys.iter().any(|key| object.get(key).is_some());
    (has(&members, &["jobs", "shipments"]) && has(&vehicle, &["start", "start_index", "end", "end_index"]))
        .then(|| options.refuse(Inapplicable::ALL, "a VROOM request").and_then(|()| problem(request, &text, options)))
}

fn problem(request: Value, text: &str, options: &ReadOptions) -> Result<Problem> {
    let mut unknown = Vec::new();
    let request =
        Keys::of(request, "the request".into(), text, "vehicles jobs shipments matrices matrix options", &mut unknown)?;
    let has_matrix = request.get("matrices").or(request.get("matrix")).is_some();
    let fleet = Fleet::read(&request, has_matrix, &mut unknown)?;
    let terminals =
        [("start", fleet.start)].into_iter().chain(fleet.end.filter(|&end| end != fleet.start).map(|end| ("end", end)));
    let mut tasks: Vec<Task> = terminals.map(|(label, place)| Task::terminal(label, place, fleet.at)).collect();
    let ends = Ends { open: fleet.end != Some(fleet.start), first: Some(0), last: (tasks.len() > 1).then_some(1) };
    let terminals = tasks.len();
    let pairs = tasks::read(&request, &fleet, has_matrix, &mut tasks, &mut unknown)?;
    tasks[0].windows.extend(fleet.hours);

    let mut problem = if has_matrix {
        listed_weights(&request, &fleet, &tasks)?
    } else {
        straight_lines(&request, &fleet, &tasks, options)?
    };
    problem = problem.with_labels(tasks.iter().map(|task| task.label.clone()).collect())?;
    problem.origin.warn((!unknown.is_empty()).then(|| {
        Error::new(format!("keys that VROOM does not know are ignored: {}", listed(unknown.iter().map(String::as_str))))
    }));
    let amounts = |of: fn(&Task) -> f64| {
        Some(Vec::from_iter(tasks.iter().map(of))).filter(|all| all.iter().any(|&own| own != 0.0))
    };
    let (demands, loads) = (amounts(|task| task.demand), amounts(|task| task.load));
    let limits = Limits {
        vehicles: Some(fleet.size),
        capacity: fleet.capacity.filter(|_| demands.is_some() || loads.is_some()),
        max_length: fleet.max_travel_time,
        // A route that does not return is not held to the depot's hours.
        shift: fleet.hours.filter(|_| ends.open).map(|[opens, closes]| closes - opens),
        ..Limits::default()
    };
    let state = |mut problem: Problem| {
        problem = demands.iter().try_fold(problem, |problem, demands| problem.with_demand(demands))?;
        problem = loads.iter().try_fold(problem, |problem, loads| problem.with_load(loads))?;
        problem =
            amounts(|task| task.service).iter().try_fold(problem, |problem, times| problem.with_service(times))?;
        if amounts(|task| task.priority).is_some() {
            // One unit of priority outweighs any number of tasks without.
            let score =
                |(node, task): (usize, &Task)| (node >= terminals).then_some(1.0 + task.priority * tasks.len() as f64);
            problem = problem.with_score(&Vec::from_iter(tasks.iter().enumerate().map(score)))?;
        }
        let windows = (0..).zip(&tasks).flat_map(|(node, task)| task.windows.iter().map(move |&[a, b]| (node, a, b)));
        problem.with_windows(&Vec::from_iter(windows))?.with_after(&pairs)?.limited(limits, ends)
    };
    state(problem).map_err(|error| {
        let line = request.line(error.node().map_or(fleet.at, |node| tasks[node].at));
        error.on_line(line)
    })
}

/// The costs between the tasks, or else their durations, from the matrices of the vehicles' profile.
fn listed_weights(request: &Keys, fleet: &Fleet, tasks: &[Task]) -> Result<Problem> {
    check_matrix_size(tasks.len())?;
    let matrices = request.get("matrices").map(Value::members).unwrap_or_default().members(&fleet.profile);
    let durations = matrices.get("durations").or(request.get("matrix"));
    let durations = durations.ok_or_else(|| {
        request.fault("matrices", &format!("has no durations for the profile {}", quoted(&fleet.profile)))
    })?;
    let between_tasks = |matrix: Value| -> Result<Vec<Vec<f64>>> {
        let rows = matrix.items();
        let index = |task: &Task| match task.place {
            Place::Index(index) if index < rows.len() => Ok(index),
            _ => Err(Error::at(
                request.line(task.at),
                format!("the index of {} is beyond the {} rows of the matrix", quoted(&task.label), rows.len()),
            )),
        };
        let indices = tasks.iter().map(index).collect::<Result<Vec<usize>>>()?;
        let row = |&index: &usize| match rows[index].numbers() {
            Some(row) if row.len() == rows.len() && row.iter().all(|&cell| cell >= 0.0) => {
                Ok(indices.iter().map(|&to| row[to]).collect())
            }
            _ => Err(Error::at(
                request.line(rows[index]),
                format!("row {index} of the matrix is not {} numbers of at least 0", rows.len()),
            )),
        };
        indices.iter().map(row).collect()
    };
    let mut problem = match matrices.get("costs") {
        Some(_) if fleet.max_travel_time.is_some() => {
            return Err(fleet.refusal(request, "max_travel_time beside costs"));
        }
        Some(costs) => Problem::from_matrix(&between_tasks(costs)?)?
            .with_times(&between_tasks(durations)?)?
            .read_as("a VROOM request, costs".into()),
        None => Problem::from_matrix(&between_tasks(durations)?)?.read_as("a VROOM request, durations".into()),
    };
    problem.origin.unit = problem.rules.times.is_none().then(|| "s".into());
    Ok(problem)
}

/// hamtour asks no router, so without a matrix there are no travel times.
fn straight_lines(request: &Keys, fleet: &Fleet, tasks: &[Task], options: &ReadOptions) -> Result<Problem> {
    if let Some(task) = tasks.iter().find(|task| !task.windows.is_empty()).or(fleet.max_travel_time.map(|_| &tasks[0]))
    {
        let cause = "time_window, time_windows and max_travel_time need the durations in matrices, since hamtour asks no router";
        return Err(Error::at(request.line(task.at), cause));
    }
    let places = tasks.iter().filter_map(|task| match task.place {
        Place::Degrees([longitude, latitude]) => Some([latitude, longitude]),
        Place::Index(_) => None,
    });
    let mut problem = Problem::from_points(&Vec::from_iter(places), options.metric.unwrap_or(Metric::Geographic))?;
    problem.warn(Error::new("the request has no matrices, so routes follow straight lines"));
    Ok(problem.read_as("a VROOM request, straight lines".into()))
}
