//! Solomon's instances with time windows, as he and Gehring and Homberger wrote them. Distances are not rounded.

use super::ReadOptions;
use super::text::{self, whole};
use crate::error::{Error, Result};
use crate::problem::limits::check_point;
use crate::problem::metric::{Formula, Metric};
use crate::problem::{Ends, Limits, Problem};

/// What each customer's row holds.
const COLUMNS: [&str; 7] = ["number", "x", "y", "demand", "ready time", "due date", "service time"];

/// Whether a text speaks of its vehicles at the top, and then of customers.
pub fn is_solomon(text: &str) -> bool {
    let top = || text::lines(text).take(6).map(|(_, line)| line);
    top().take(2).any(|line| line.starts_with("VEHICLE") && !line.contains([':', ',', ';']))
        && top().any(|line| line.starts_with("CUST"))
}

/// Reads an instance. Its first customer is the depot.
pub fn read(text: &str, options: &ReadOptions) -> Result<Problem> {
    let mut lines = text::lines(text).peekable();
    let name = lines.next_if(|(_, line)| !line.starts_with("VEHICLE")).map_or("", |(_, name)| name);
    let (mut fleet, mut last_line) = (Vec::new(), 1);
    while let Some((line, text)) = lines.next_if(|(_, line)| !line.starts_with("CUST")) {
        let words = text.split_whitespace().filter(|word| !["VEHICLE", "NUMBER", "CAPACITY"].contains(word));
        fleet.extend(words.map(|word| (line, word)));
        last_line = line;
    }
    let [(fleet_line, vehicles), (line, capacity)] = fleet[..] else {
        return Err(Error::at(last_line, "expected the number of vehicles and their capacity"));
    };
    let limits = Limits {
        vehicles: Some(whole(vehicles, "the number of vehicles", fleet_line)?),
        capacity: Some(whole(capacity, "a capacity", line)?),
        ..Limits::default()
    };

    let formula = Formula::Real(options.metric.unwrap_or(Metric::Euclidean));
    let (mut numbers, mut rows, mut places) = (Vec::<i64>::new(), Vec::<[f64; 6]>::new(), Vec::new());
    for (line, text) in lines.skip_while(|(_, line)| line.starts_with("CUST")) {
        let words: Vec<&str> = text.split_whitespace().collect();
        if words.len() != COLUMNS.len() {
            return Err(Error::at(line, format!("expected {}, found {} values", COLUMNS.join(", "), words.len())));
        }
        let (number, mut row) = (whole(words[0], "a customer's number", line)?, [0.0; 6]);
        if let Some(before) = numbers.last().filter(|&&before| before >= number) {
            return Err(Error::at(line, format!("customer {number} comes after customer {before}")));
        }
        for ((cell, word), column) in row.iter_mut().zip(&words[1..]).zip(&COLUMNS[1..]) {
            *cell = whole(word, &format!("a number for the {column}"), line)?;
        }
        check_point(&row[..2], formula).map_err(|error| error.on_line(line))?;
        numbers.push(number);
        rows.push(row);
        places.push(line);
    }
    if rows.is_empty() {
        return Err(Error::at(text.lines().count(), "there are no customers"));
    }

    let column = |column: usize| Vec::from_iter(rows.iter().map(|row| row[column]));
    let windows = Vec::from_iter(rows.iter().enumerate().map(|(node, row)| (node, row[3], row[4])));
    let stated = Problem::of_points(rows.iter().flat_map(|row| [row[0], row[1]]).collect(), 2, formula)?
        .with_numbers(Some(numbers))
        .with_demand(&column(2))
        .and_then(|problem| problem.with_windows(&windows)?.with_service(&column(5))?.limited(limits, Ends::default()));
    let mut problem = stated.map_err(|error| {
        let line = error.node().map_or(fleet_line, |node| places[node]);
        error.on_line(line)
    })?;
    problem.origin.name = name.to_owned();
    Ok(problem.read_as(format!("Solomon's format, {}", formula.describe())))
}
