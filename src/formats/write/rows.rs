//! A route as the input's own rows, in visiting order.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::escape::csv_cell;
use crate::problem::{Length, Problem, Route};

/// The titles of all columns. The input's stand between the first two and the last two.
pub fn header(problem: &Problem) -> Vec<&str> {
    let mut titles = vec!["position", "node"];
    match &problem.origin.table {
        Some(table) => titles.extend(table.header.iter().map(String::as_str)),
        None => {
            titles.extend(problem.labels().map(|_| "name"));
            titles.extend(&["x", "y", "z"][..problem.weights.point(0).len()]);
        }
    }
    titles.extend(["leg", "total"]);
    titles
}

/// What the input says of `node`: its row as it was written, or else its name and coordinates.
pub fn own_cells(problem: &Problem, node: usize) -> Vec<Cow<'_, str>> {
    if let Some(table) = &problem.origin.table {
        return table.row(node).map(Cow::from).collect();
    }
    let name = problem.labels().map(|labels| Cow::from(&labels[node]));
    name.into_iter().chain(problem.weights.point(node).iter().map(|value| value.to_string().into())).collect()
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

/// A row for each node of `route`. The last of a path has a leg of 0.
pub fn rows(problem: &Problem, route: &Route) -> Vec<Row> {
    let figure = |value: f64| (value.is_finite() && problem.is_weighted()).then(|| Length::Real(value).tidy().as_f64());
    let end = (0.0, route.totals().last().unwrap_or(0.0));
    let figures = route.legs.iter().copied().zip(route.totals()).chain([end]);
    let row = |((position, &node), (leg, total))| Row {
        position: Some(position),
        node,
        leg: figure(leg),
        total: figure(total),
    };
    (1..).zip(route.tour).zip(figures).map(row).collect()
}

/// The rows of a table, and the problem whose nodes they are. With revisits, the nodes that are only passed have rows too.
pub fn table<'a>(problem: &'a Problem, route: &Route) -> io::Result<(&'a Problem, Vec<Row>)> {
    let Some((roads, walk)) = problem.network().zip(route.walk.as_ref()) else {
        return Ok((problem, rows(problem, route)));
    };
    let mut passage = roads.evaluate(&walk.nodes, true).map_err(io::Error::other)?;
    // The network's own edges count even if they have no weights, and a round trip's return has no row.
    passage.tour = &walk.nodes[..walk.nodes.len() - usize::from(!route.open && walk.nodes.len() > 1)];
    let mut rows = rows(problem, &passage);
    for (index, row) in rows.iter_mut().enumerate() {
        row.position = walk.arrivals.binary_search(&index).ok().map(|stop| stop + 1);
    }
    Ok((roads, rows))
}

/// In the dialect of the input, so that the program that wrote that opens this.
pub fn csv(problem: &Problem, route: &Route, out: &mut impl Write) -> io::Result<()> {
    let (problem, rows) = table(problem, route)?;
    let table = problem.origin.table.as_ref();
    if table.is_some_and(|table| table.byte_order_mark) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let separator = table.and_then(|table| table.separator).filter(|&separator| separator != ' ').unwrap_or(',');
    let mut writer = csv::WriterBuilder::new().delimiter(separator as u8).from_writer(out);
    let decimal_mark = if table.is_some_and(|table| table.decimal_comma) { "," } else { "." };
    let figure = |value: Option<f64>| value.map_or(String::new(), |value| value.to_string().replace('.', decimal_mark));
    writer.write_record(header(problem).into_iter().map(|title| csv_cell(title).into_owned()))?;
    for Row { position, node, leg, total } in rows {
        writer.write_field(position.map_or(String::new(), |position| position.to_string()))?;
        writer.write_field(problem.number(node).to_string())?;
        own_cells(problem, node).iter().try_for_each(|cell| writer.write_field(csv_cell(cell).as_bytes()))?;
        writer.write_record([leg, total].map(figure))?;
    }
    writer.flush()
}
