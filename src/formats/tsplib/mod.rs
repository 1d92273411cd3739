//! TSPLIB instances. `scan` splits a file into fields and sections; this file gives them meaning.

mod matrix;
mod rules;
mod scan;
mod sections;

use matrix::Layout;

pub use scan::{Document, is_tsplib};

use super::listed_edges::graph;
use super::text::{quoted, whole};
use super::{ReadOptions, square};
use crate::error::{Error, Result};
use crate::problem::limits::{check_matrix_size, check_size};
use crate::problem::metric::{Formula, Metric};
use crate::problem::{Ends, Form, Problem};

/// Reads an instance of type TSP, ATSP, HCP or DHCP, or of a type with rules.
pub fn read(text: &str, options: &ReadOptions) -> Result<Problem> {
    let document = Document::scan(text)?;
    let kind = document.word("TYPE");
    let kind_name = kind.as_ref().map_or("", |(_, name)| name);
    match (kind_name, &kind) {
        ("TOUR", Some((line, _))) => return Err(Error::at(*line, "this is a tour; its instance is needed")),
        ("TSP" | "ATSP" | "HCP" | "DHCP", _) | (_, None) => {}
        (name, _) if rules::TYPES.iter().any(|kind| kind.0 == name) => {}
        (_, Some((line, name))) => {
            let others = rules::TYPES.map(|kind| kind.0).join(", ");
            return Err(Error::at(*line, format!("TYPE {} is none of TSP, ATSP, HCP, DHCP, {others}", quoted(name))));
        }
    }
    if let Some((line, name)) = document.unknown_section() {
        return Err(Error::at(line, format!("{name} states what hamtour cannot obey")));
    }

    let is_graph = matches!(kind_name, "HCP" | "DHCP")
        || (kind.is_none()
            && document.word("EDGE_WEIGHT_TYPE").is_none()
            && document.section("EDGE_DATA_SECTION").is_some());
    let directed = matches!(kind_name, "ATSP" | "DHCP") || options.directed;
    let mut problem = match listed_edges(&document, is_graph, directed, options)? {
        Some(graph) => graph,
        None if kind_name == "SOP" => sequential_ordering(&document)?,
        None => restricted_to_listed_edges(weighted(&document, options, directed)?, &document, directed)?,
    };
    if problem.weights.directed && kind_name == "TSP" && !options.directed {
        problem.warn(Error::new("TYPE is TSP, but the matrix is not symmetric; it is solved as given"));
    }
    document.warnings.iter().for_each(|warning| problem.warn(Error::new(warning)));
    problem.origin.warn(document.doubt_about_end());
    problem.origin.name = document.field("NAME").map_or("", |(_, name)| name).to_owned();
    if let Some(section) = document.section("FIXED_EDGES_SECTION") {
        problem.weights.directed |= kind_name == "ATSP" || options.directed;
        let fixed = sections::fixed_edges(section, &problem)?;
        problem = problem.with_fixed_edges(&fixed)?;
    }
    rules::add(problem, &document)
}

/// A matrix in which -1 puts the column's node before the row's, for a path from the first node to the last.
fn sequential_ordering(document: &Document) -> Result<Problem> {
    let size = matrix_size(document)?;
    let section = document.required("EDGE_WEIGHT_SECTION")?.without(&size.to_string());
    let layout = Layout::of(document, section, size)?;
    let mut cells = std::mem::take(layout.cells(section)?.widen());
    // The path's ends need no rule, but they are what puts one in force.
    let mut pairs = Vec::from_iter((size > 1).then_some((0, size - 1)));
    for (index, cell) in cells.iter_mut().enumerate().filter(|(_, cell)| **cell == -1.0) {
        pairs.push((index % size, index / size));
        *cell = 0.0;
    }
    let problem = Problem::of_matrix(size, cells).and_then(|problem| problem.with_after(&pairs));
    let mut problem = problem.map_err(|error| error.on_line(section.line))?;
    problem.rules.ends = Ends { open: true, first: Some(0), last: (size > 1).then_some(size as u32 - 1) };
    Ok(problem.read_as(format!("TSPLIB, {}", layout.name)))
}

/// A graph, or edges that bring their own weights.
fn listed_edges(document: &Document, is_graph: bool, directed: bool, options: &ReadOptions) -> Result<Option<Problem>> {
    if !is_graph && document.section("EDGE_DATA_SECTION").is_none() {
        return Ok(None);
    }
    let (size, mut stand_ins) = (required_size(document)?, options.stand_ins().obeying());
    let (listed, mut weights) = match sections::weighted_edges(document, size)? {
        Some(weighted) => weighted,
        None if is_graph => (sections::edges(document, size)?, Vec::new()),
        None => return Ok(None),
    };
    stand_ins.clear_list(&mut weights, size);
    let (pairs, numbers) = listed.finish(size)?;
    let mut problem = graph("TSPLIB", size, &pairs, &weights, directed)?.with_numbers(numbers);
    problem.origin.warn(stand_ins.doubts);
    Ok(Some(problem))
}

fn weighted(document: &Document, options: &ReadOptions, directed: bool) -> Result<Problem> {
    let metric = options.metric;
    let weight_type = document.word("EDGE_WEIGHT_TYPE");
    let is_explicit = match &weight_type {
        Some((_, name)) => name == "EXPLICIT",
        None => document.section("EDGE_WEIGHT_SECTION").is_some(),
    };
    if is_explicit && (metric.is_none() || document.section("NODE_COORD_SECTION").is_none()) {
        return explicit(document, options, directed);
    }
    if options.stand_ins().are_told() {
        return Err(Error::new("the weights are distances between points").leave_out("no_edge"));
    }
    let (formula, dimensions) =
        match (weight_type.as_ref().map(|(line, name)| (*line, name, formula_named(name))), metric) {
            (Some((_, _, Some((_, dimensions)))), Some(metric)) => (Formula::Real(metric), Some(dimensions)),
            (_, Some(metric)) => (Formula::Real(metric), None),
            (Some((_, _, Some((formula, dimensions)))), None) => (formula, Some(dimensions)),
            (Some((line, name, None)), None) => {
                let cause = format!("EDGE_WEIGHT_TYPE {} is not supported", quoted(name));
                return Err(Error::at(line, cause).give("metric", ""));
            }
            (None, None) => return Err(Error::new("there is no EDGE_WEIGHT_TYPE").give("metric", "")),
        };
    let section = document.required("NODE_COORD_SECTION")?;
    let points = sections::points(section, dimensions, formula)?;
    let count = points.coordinates.len() / points.dimensions;
    if let Some((line, size)) = declared_size(document)?.filter(|&(_, size)| size != count) {
        return Err(Error::at(line, format!("DIMENSION is {size}, but NODE_COORD_SECTION has {count} nodes")));
    }
    let mut problem = Problem::of_points(points.coordinates, points.dimensions, formula)?;
    problem.origin.numbers = points.numbers;
    problem.origin.reading = match (metric, weight_type) {
        (None, Some((_, name))) => format!("TSPLIB, {name}"),
        _ => format!("TSPLIB, {}", formula.describe()),
    };
    if rounding_erases_distances(&problem, formula) {
        let warning = "the file's metric rounds to whole numbers, which erases most of these distances";
        problem.warn(Error::new(warning).give("metric", "euclidean"));
    }
    Ok(problem)
}

fn explicit(document: &Document, options: &ReadOptions, directed: bool) -> Result<Problem> {
    let size = matrix_size(document)?;
    let section = document.required("EDGE_WEIGHT_SECTION")?;
    let layout = Layout::of(document, section, size)?;
    let (cells, line, layout) = (layout.cells(section)?, layout.line, layout.name);
    if options.directed && layout != "FULL_MATRIX" && document.section("EDGE_DATA_SECTION").is_none() {
        return Err(Error::at(line, format!("{layout} has one weight for both directions")).leave_out("directed"));
    }
    let mut problem = square::weights(size, cells, options.stand_ins().obeying(), directed)
        .map_err(|error| error.on_line(section.line))?;
    problem.origin.reading = format!("TSPLIB, {layout}");
    if let Some(section) = document.section("DISPLAY_DATA_SECTION").or(document.section("NODE_COORD_SECTION")) {
        let points = sections::points(section, None, Formula::Euc)?;
        let fits = points.dimensions == 2 && points.coordinates.len() == 2 * size;
        if points.coordinates.len() < points.dimensions * size {
            let cause = format!("fewer than {size} nodes have coordinates, so the file may be cut short");
            problem.warn(Error::at(section.line, cause));
        }
        problem.origin.display = fits.then_some(points.coordinates);
    }
    Ok(problem)
}

/// A weighted instance may list its edges, and then has no others.
fn restricted_to_listed_edges(mut problem: Problem, document: &Document, directed: bool) -> Result<Problem> {
    let Some(section) = document.section("EDGE_DATA_SECTION") else {
        if let Some((line, _)) = document.word("EDGE_DATA_FORMAT").filter(|(_, format)| format.ends_with("_LIST")) {
            problem.warn(Error::at(line, "there is no EDGE_DATA_SECTION in this format, so the file may be cut short"));
        }
        return Ok(problem);
    };
    let (pairs, numbers) = sections::edges(document, problem.size())?.finish(problem.size())?;
    if numbers != problem.origin.numbers {
        return Err(Error::at(section.line, "the edges do not number the nodes as the rest of the file does"));
    }
    let weight = |&(a, b): &(u32, u32)| problem.weight(a as usize, b as usize).unwrap_or(f64::INFINITY);
    let weights: Vec<f64> = pairs.iter().map(weight).collect();
    let sparse = Problem::of_weighted_graph(problem.size(), &pairs, &weights, directed || problem.weights.directed)?;
    let display =
        (0..problem.size()).map(|node| problem.position(node)).collect::<Option<Vec<_>>>().map(Vec::into_flattened);
    let reading = format!("{}, on {} listed edges", problem.origin.reading, pairs.len());
    (problem.weights, problem.origin.display) = (sparse.weights, display);
    Ok(problem.read_as(reading))
}

fn formula_named(name: &str) -> Option<(Formula, usize)> {
    let (family, dimensions) = match name.split_once('_') {
        Some((family, "2D")) => (family, 2),
        Some((family, "3D")) => (family, 3),
        _ => (name, 2),
    };
    let formula = match family {
        "EUC" => Formula::Euc,
        "EXACT" => Formula::Real(Metric::Euclidean),
        "FLOOR" => Formula::Floor,
        "CEIL" => Formula::Ceil,
        "MAN" => Formula::Man,
        "MAX" => Formula::Max,
        "ATT" => Formula::Att,
        "GEO" => Formula::Geo,
        "GEOM" => Formula::Geom,
        _ => return None,
    };
    Some((formula, dimensions))
}

/// Whether evenly spread points would be less than two units apart, though they are off the grid.
fn rounding_erases_distances(problem: &Problem, formula: Formula) -> bool {
    let Form::Points { coordinates, .. } = &problem.weights.form else { return false };
    !formula.is_spherical()
        && problem.weights.whole
        && problem.weights.heaviest() < 2.0 * (problem.size() as f64).sqrt()
        && coordinates.iter().any(|value| value.fract() != 0.0)
        && (1..problem.size()).any(|node| problem.weights.point(node) != problem.weights.point(0))
}

fn declared_size(document: &Document) -> Result<Option<(usize, usize)>> {
    let size = |(line, value): (usize, &str)| Ok((line, whole(value, "the number of nodes", line)?));
    document.field("DIMENSION").map(size).transpose()
}

fn required_size(document: &Document) -> Result<usize> {
    let (line, size) = declared_size(document)?.ok_or_else(|| Error::new("there is no DIMENSION"))?;
    check_size(size).map_err(|error| error.on_line(line))?;
    Ok(size)
}

fn matrix_size(document: &Document) -> Result<usize> {
    let size = required_size(document)?;
    check_matrix_size(size).map_err(|error| error.on_line(document.field("DIMENSION").map_or(1, |(line, _)| line)))?;
    Ok(size)
}
