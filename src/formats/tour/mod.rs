//! Tours as hamtour and other tools write them. Whether the nodes are a tour is for the caller to check.

mod header;
mod identify;
mod lists;
mod names;
mod order;
mod stops;

pub use stops::stops;

use super::containers::delimited;
use super::grid::Grid;
use super::text;
use super::tsplib::is_tsplib;
use crate::error::{Error, Result};
use crate::problem::Problem;

/// The nodes of the tour in `text`.
pub fn parse(text: String, problem: &Problem) -> Result<Vec<usize>> {
    let first_line = text::lines(&text).next().map_or("", |(_, line)| line);
    let is_a_name = problem.labels().is_some_and(|labels| labels.iter().any(|label| label == first_line));
    if first_line.starts_with('{') && !is_a_name {
        return of_grid(&report(&text)?, problem);
    }

    if first_line.starts_with("sep=") {
        return of_grid(&delimited::grid(text, None)?, problem);
    }
    let tour = match header::separator(first_line, problem).filter(|_| !is_a_name) {
        Some(separator) => return of_grid(&delimited::grid(text, Some(separator))?, problem),
        None if !is_a_name && lists::is_cvrplib(&text, problem) => return lists::cvrplib(&text, problem),
        None if is_tsplib(&text) => lists::tsplib(&text, problem)?,
        None => lists::list(&text, problem)?,
    };
    Ok(without_return(tour, problem))
}

/// The nodes of a route: a header, then a row for each stop, in visiting order unless a `position` column gives that.
pub fn of_grid(grid: &Grid, problem: &Problem) -> Result<Vec<usize>> {
    if grid.len() < 2 {
        return Err(Error::new("this route has no stops"));
    }
    let stops = problem.network().and_then(|_| without_passed_nodes(grid));
    let grid = stops.as_ref().unwrap_or(grid);
    let nodes = identify::nodes(grid, problem)?;
    Ok(without_return(order::by_position(grid, problem, nodes)?, problem))
}

/// The rows of a walk that have a position.
fn without_passed_nodes(walk: &Grid) -> Option<Grid> {
    let (column, mut grid) = (*header::titled(walk, "position").first()?, walk.clone());
    grid.retain(|row| !walk.row(row).cell(column).is_empty());
    (grid.len() > 1).then_some(grid)
}

/// Some files name the first node again at the end.
fn without_return(mut tour: Vec<usize>, problem: &Problem) -> Vec<usize> {
    if tour.len() == problem.size() + 1 && tour.first() == tour.last() {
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
