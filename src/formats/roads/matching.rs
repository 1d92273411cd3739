//! Which node of a matrix or a network each stop is.

use crate::error::{Error, Result};
use crate::formats::cell::is_number;
use crate::formats::column_names::is_id;
use crate::formats::names::Index;
use crate::formats::text::quoted;
use crate::problem::Problem;

/// A stop lies farther than this many kilometres from the place that a router has for it only by mistake.
const MISPLACED: f64 = 1.0;
/// Road times follow straight lines more closely than this, as seen on so many stops.
const LEAST_CORRELATION: f64 = 0.4;
const CORRELATED_STOPS: [usize; 2] = [8, 60];

/// The node of each stop by its name, or by another column that has the names. None if no stop is found so.
pub fn by_name(stops: &Problem, roads: &Problem) -> Option<Result<Vec<usize>>> {
    let known: Vec<String> = (0..roads.size()).map(|node| roads.label(node)).collect();
    let index = Index::new(known.iter().map(String::as_str).enumerate());
    let mut candidates = Vec::from_iter(stops.labels().map(|labels| Vec::from_iter(labels.iter().map(String::as_str))));
    if let Some(table) = &stops.origin.table {
        for (column, title) in table.header.iter().enumerate() {
            let cells = Vec::from_iter((0..stops.size()).map(|node| table.cell(table.row_of(node), column).trim()));
            // Any column of small numbers would match nodes that are numbered.
            let has_ids = is_id(title) || ["node", "osmid"].contains(&title.trim());
            let is_text = || !cells.iter().any(|cell| cell.is_empty() || is_number(cell));
            candidates.extend((has_ids || is_text()).then_some(cells));
        }
    }
    let found = |names: &&Vec<&str>| names.iter().filter(|name| index.find(name).is_some()).count();
    let names = candidates.iter().rev().max_by_key(found).filter(|names| found(names) > 0)?;
    let node = |(stop, name): (usize, &&str)| {
        let cause = match index.find(name) {
            Some(Some(node)) => return Ok(node),
            Some(None) => format!("{} has several places named {}", called(roads), quoted(name)),
            None => format!("{} has no place named {}", called(roads), quoted(name)),
        };
        Err(stops.placed(Error::new(cause).about(stop)))
    };
    Some(names.iter().enumerate().map(node).collect())
}

/// The row of each stop in a matrix: by name if that has names, and else by position. Also how, and what is doubtful.
pub fn in_matrix(stops: &Problem, matrix: &Problem) -> Result<(Vec<usize>, &'static str, Option<Error>)> {
    let (has_names, is_as_large) =
        (matrix.labels().is_some() || matrix.origin.numbers.is_some(), matrix.size() == stops.size());
    match has_names.then(|| by_name(stops, matrix)).flatten() {
        Some(Err(_)) if matrix.origin.is_from_router && is_as_large => {}
        Some(rows) => return Ok((rows?, "name", None)),
        None => {}
    }
    if !is_as_large {
        let lack = if has_names { "none of their names" } else { "no names to match them by" };
        let cause = format!(
            "there are {} stops, but {} has {} places, and {lack}",
            stops.size(),
            called(matrix),
            matrix.size()
        );
        return Err(stops.placed(Error::new(cause)));
    }
    let are_names = !matrix.origin.is_from_router
        && matrix.labels().is_some_and(|labels| !labels.iter().all(|label| is_number(label)));
    let unmatched = are_names.then(|| {
        Error::new(format!("{} has none of the stops' names, so they are matched by position", called(matrix)))
    });
    let gap = |stop: usize| {
        Some((stop, stops.apart(stops.position(stop)?, matrix.position(stop)?))).filter(|&(_, gap)| gap > MISPLACED)
    };
    let misplaced = (0..stops.size())
        .filter(|_| matrix.origin.is_from_router && stops.is_geographic())
        .find_map(gap)
        .map(|(stop, gap)| {
            let name = stops.describe(stop as u32);
            Error::new(format!(
                "{name} lies {gap:.1} km from the router's place {}; were the rows sorted since it was asked?",
                stop + 1
            ))
        });
    let unrelated = correlation(stops, matrix).filter(|&correlation| correlation < LEAST_CORRELATION).map(|_| {
        Error::new(format!(
            "the weights of {} do not grow with the distances between the stops; are its rows in their order?",
            called(matrix)
        ))
    });
    Ok(((0..stops.size()).collect(), "position", unmatched.or(misplaced).or(unrelated)))
}

/// How messages speak of a matrix or a network.
pub fn called(roads: &Problem) -> String {
    if roads.name().is_empty() { "the matrix".to_owned() } else { quoted(roads.name()) }
}

/// Pearson's correlation of a matrix with the straight lines between some places on the globe.
fn correlation(stops: &Problem, matrix: &Problem) -> Option<f64> {
    let [least, most] = CORRELATED_STOPS;
    let sample = (0..stops.size())
        .step_by(stops.size().div_ceil(most))
        .filter(|_| stops.size() >= least && stops.is_geographic());
    let pair =
        |(a, b): (usize, usize)| Some([stops.apart(stops.position(a)?, stops.position(b)?), matrix.weight(a, b)?]);
    let steps = sample.clone().flat_map(|a| sample.clone().filter(move |&b| a != b).map(move |b| (a, b)));
    let pairs: Vec<[f64; 2]> = steps.filter_map(pair).collect();
    let means = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64);
    let covariance =
        |a: usize, b: usize| pairs.iter().map(|pair| (pair[a] - means[a]) * (pair[b] - means[b])).sum::<f64>();
    Some(covariance(0, 1) / (covariance(0, 0) * covariance(1, 1)).sqrt()).filter(|correlation| correlation.is_finite())
}
