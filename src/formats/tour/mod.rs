//! Tours as hamtour and other tools write them. Whether the nodes are a tour is for the caller to check.

mod header;
mod identify;
mod lists;
mod order;
mod read;
mod stops;
mod strangers;

use super::column_names::is_of_routes;
use super::containers::delimited;
use super::grid::Grid;
use super::text;
use super::tsplib::is_tsplib;
use crate::error::{Error, Result};
use crate::problem::Problem;
use strangers::Strangers;

/// The nodes of the tour in `text`.
fn parse(text: String, problem: &Problem, strangers: &mut Strangers) -> Result<Vec<usize>> {
    let first_line = text::lines(&text).next().map_or("", |(_, line)| line);
    let is_a_name = problem.labels().is_some_and(|labels| labels.iter().any(|label| label == first_line));
    if first_line.starts_with('{') && !is_a_name {
        return of_grid(&report(&text)?, problem, strangers);
    }
    if first_line.starts_with("sep=") {
        return of_grid(&delimited::grid(text, None)?, problem, strangers);
    }
    // Titles may stand above the header of the user's own sheet.
    let own_header = || {
        let above = problem.origin.table.as_ref().filter(|table| table.len() > 0)?.line(0);
        let (_, line) = text::lines(&text).take_while(|&(number, _)| number < above).last()?;
        header::separator(line, problem)
    };
    let tour = match header::separator(first_line, problem).or_else(own_header).filter(|_| !is_a_name) {
        Some(separator) => return of_grid(&delimited::grid(text, Some(separator))?, problem, strangers),
        None if !is_a_name && lists::is_cvrplib(&text, problem) => return lists::cvrplib(&text, problem),
        None if is_tsplib(&text) => lists::tsplib(&text, problem)?,
        None => lists::list(&text, problem, strangers)?,
    };
    Ok(without_returns(tour, problem))
}

/// The nodes of routes: a header, then a row for each stop, in visiting order unless columns give its route and position.
fn of_grid(grid: &Grid, problem: &Problem, strangers: &mut Strangers) -> Result<Vec<usize>> {
    let mut grid = grid.clone();
    let top = header::own_row(&grid, problem).unwrap_or(0);
    grid.retain(|row| row >= top);
    if grid.len() < 2 {
        return Err(Error::new("this route has no stops"));
    }
    // A node that is only passed, or left out, has no position.
    let has_others = problem.network().is_some() || is_of_routes(grid.row(0));
    if let Some(&column) = header::titled(&grid, "position").first().filter(|_| has_others) {
        let is_served: Vec<bool> = grid.rows(0).map(|row| !row.cell(column).is_empty()).collect();
        grid.retain(|row| is_served[row] || !is_served[1..].contains(&true));
    }
    identify::drop_strangers(strangers, &mut grid, problem);
    let nodes = identify::nodes(&grid, problem)?;
    Ok(without_returns(order::tour(&grid, problem, nodes)?, problem))
}

/// Some files name the first node again at the end of each route.
fn without_returns(mut tour: Vec<usize>, problem: &Problem) -> Vec<usize> {
    if problem.has_rules() {
        tour.dedup_by(|a, b| a == b && *a == problem.rules.depot());
    }
    if (tour.len() == problem.size() + 1 || (problem.has_rules() && tour.len() > 1)) && tour.first() == tour.last() {
        tour.pop();
    }
    tour
}

/// The tour in a JSON report, as the rows of a route.
fn report(text: &str) -> Result<Grid> {
    #[derive(serde::Deserialize)]
    struct Report {
        tour: Option<Vec<i64>>,
        labels: Option<Vec<String>>,
    }
    let report: Report = serde_json::from_str(text)
        .map_err(|cause| Error::at(cause.line(), format!("this is no report of a tour: {cause}")))?;
    let tour = report.tour.ok_or_else(|| Error::new("this report holds no tour"))?;
    let labels = report.labels.filter(|labels| labels.len() == tour.len());

    let mut grid = Grid::new();
    grid.push_row(1, ["node"].into_iter().chain(labels.as_ref().map(|_| "name")));
    for (index, node) in tour.iter().enumerate() {
        grid.push_row(1, [node.to_string()].iter().chain(labels.as_ref().map(|labels| &labels[index])));
    }
    Ok(grid)
}
