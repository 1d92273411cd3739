//! Any small problem, in each form that can hold it, reads back as itself or is refused with the option that settles it.

use hamtour::{Format, Problem, ReadOptions};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::{read_with, workbook};

type Table = Vec<Vec<String>>;
const NAMES: [&str; 9] = ["Mill", "Dock", "Café", "Yard", "Quay", "Farm", "Inn", "Barn", "Well"];

/// The table as CSV, with semicolons, tabs and blanks, as JSON, as a literal and as a workbook.
fn files(table: &Table) -> Vec<Vec<u8>> {
    let joined = |separator: &str| table.iter().map(|row| row.join(separator) + "\n").collect::<String>();
    let quoted = |cell: &String| if cell.parse::<f64>().is_ok() { cell.clone() } else { format!("{cell:?}") };
    let listed = |separator| table.iter().map(move |row| row.iter().map(quoted).collect::<Vec<_>>().join(separator));
    let mut texts = vec![joined(","), joined(";").replace('.', ","), joined("\t")];
    texts.push(format!("[[{}]]", listed(", ").collect::<Vec<_>>().join("], [")));
    texts.push(format!("d = np.array([\n  [{}],\n])\n", listed(", ").collect::<Vec<_>>().join("],\n  [")));
    if table.iter().flatten().all(|cell| !cell.is_empty()) {
        texts.push(joined("  "));
    }
    texts.into_iter().map(String::into_bytes).chain([workbook(&[("Sheet", table)])]).collect()
}

/// Reads each file of `table`, and says whether it was refused, or what went wrong. A refusal must name an option, and
/// `format` must then give the problem.
fn check(
    table: &Table,
    format: Format,
    size: usize,
    weight: impl Fn(usize, usize) -> Option<f64>,
) -> Vec<Result<bool, String>> {
    let is_refused = |file: &[u8]| -> Result<bool, Box<dyn std::error::Error>> {
        let first = read_with(ReadOptions::new(), file);
        let problem = match &first {
            Err(error) if !error.settings().is_empty() => read_with(ReadOptions::new().format(format), file)?,
            first => first.clone()?,
        };
        let node = |index: usize| node_of(&problem, format, index);
        let mut pairs = (0..size).flat_map(|a| (0..size).map(move |b| (a, b))).filter(|(a, b)| a != b);
        let is_same = problem.size() == size && pairs.all(|(a, b)| problem.weight(node(a), node(b)) == weight(a, b));
        if is_same { Ok(first.is_err()) } else { Err(format!("misread as {}", problem.reading()).into()) }
    };
    files(table).iter().map(|file| is_refused(file).map_err(|fault| format!("{table:?}: {fault}"))).collect()
}

/// Named ends of edges are numbered as they appear.
fn node_of(problem: &Problem, format: Format, index: usize) -> usize {
    if format == Format::Edges { problem.find(NAMES[index]).unwrap_or(index) } else { index }
}

/// Runs `case` on sizes 2 to 6 above all. Refusing everything would be no answer, so it also limits the refusals.
fn for_sizes(case: impl Fn(usize, &mut Pcg64Mcg, &mut dyn FnMut(Vec<Result<bool, String>>))) {
    let (mut refusals, mut faults) = (Vec::new(), Vec::new());
    for seed in 0..std::env::var("HAMTOUR_CASES").map_or(36, |cases| cases.parse().unwrap()) {
        let size = [2, 3, 4, 5, 6, 9][seed as usize % 6];
        case(size, &mut Pcg64Mcg::seed_from_u64(seed), &mut |outcomes| {
            refusals.extend(outcomes.iter().flatten().filter(|_| size > 3));
            faults.extend(outcomes.into_iter().find_map(Result::err));
        });
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let refused = refusals.iter().filter(|&is_refused: &&bool| *is_refused).count();
    assert!(4 * refused < refusals.len(), "{refused} of {}", refusals.len());
}

fn numbers(count: usize, random: &mut Pcg64Mcg) -> Vec<f64> {
    let divisor = [1.0, 1.0, 4.0][random.random_range(0..3)];
    (0..count).map(|_| f64::from(random.random_range(100..900)) / divisor).collect()
}

fn with_count(table: &Table, counts: &[usize]) -> Table {
    [vec![counts.iter().map(usize::to_string).collect()], table.clone()].concat()
}

#[test]
fn matrices() {
    for_sizes(|size, random, tally| {
        let (cells, is_symmetric) = (numbers(size * size, random), random.random_bool(0.6));
        let weight = |a: usize, b: usize| cells[if is_symmetric { a.min(b) * size + a.max(b) } else { a * size + b }];
        let cell = |a: usize, b: usize| if a == b { "0".to_owned() } else { weight(a, b).to_string() };
        let shapes: [&dyn Fn(usize, usize) -> Option<String>; 7] = [
            &|a, b| Some(cell(a, b)),
            &|a, b| (b <= a).then(|| cell(a, b)),
            &|a, b| (b < a).then(|| cell(a, b)),
            &|a, b| (b >= a).then(|| cell(a, b)),
            &|a, b| (b > a).then(|| cell(a, b)),
            &|a, b| Some(if b >= a { cell(a, b) } else { String::new() }),
            &|a, b| Some(if b < a { cell(a, b) } else { "0".into() }),
        ];
        for (index, shape) in shapes.iter().enumerate().take(if is_symmetric && size > 2 { 7 } else { 1 }) {
            let body: Table = (0..size).map(|a| (0..size).filter_map(|b| shape(a, b)).collect()).collect();
            let bare: Table = body.iter().filter(|row| !row.is_empty()).cloned().collect();
            let mut tables = vec![bare.clone(), with_count(&bare, &[size])];
            let (names, ids) = (NAMES.map(String::from), Vec::from_iter((1..=size).map(|id| id.to_string())));
            for labels in [&names[..size], &ids].into_iter().take(if index == 0 { 2 } else { 1 }) {
                let beside: Table = labels
                    .iter()
                    .zip(&body)
                    .map(|(label, row)| [std::slice::from_ref(label), &row[..]].concat())
                    .collect();
                tables.extend([
                    beside.clone(),
                    with_count(&beside, &[size]),
                    [vec![labels.to_vec()], bare.clone()].concat(),
                ]);
                for corner in ["", "from"] {
                    tables.push([vec![[&[corner.to_owned()], labels].concat()], beside.clone()].concat());
                }
            }
            for table in tables {
                tally(check(&table, Format::Matrix, size, |a, b| Some(weight(a, b))));
            }
        }
    });
}

#[test]
fn points() {
    for_sizes(|size, random, tally| {
        let [xs, ys, parcels] = [(); 3].map(|()| numbers(size, random));
        let cell = |title: &str, row: usize| match title {
            "x" | "east" => xs[row].to_string(),
            "y" | "north" => ys[row].to_string(),
            "name" => NAMES[row].to_owned(),
            "id" => (row + 1).to_string(),
            _ => (parcels[row] + title.len() as f64).to_string(),
        };
        let headers =
            ["x y", "name x y", "id x y", "id east north parcels", "y name kg x", "x y a bb ccc", "name x y a bb ccc"];
        for (index, header) in headers.into_iter().enumerate() {
            let body: Table = (0..size).map(|row| header.split(' ').map(|title| cell(title, row)).collect()).collect();
            let mut tables = vec![[vec![header.split(' ').map(String::from).collect()], body.clone()].concat()];
            if index < 2 || (index == 2 && size > 2) {
                tables.extend([with_count(&body, &[size]), body]);
            }
            let distance = |a: usize, b: usize| Some(((xs[a] - xs[b]).powi(2) + (ys[a] - ys[b]).powi(2)).sqrt());
            tables.iter().for_each(|table| tally(check(table, Format::Points, size, distance)));
        }
    });
}

#[test]
fn edges() {
    for_sizes(|size, random, tally| {
        let weights = numbers(size * size, random);
        let pairs = (0..size).flat_map(|a| (a + 1..size).map(move |b| (a, b)));
        let pairs: Vec<_> =
            pairs.filter(|&(a, b)| b == a + 1 || b - a == size - 1 || random.random_bool(0.5)).collect();
        for (first, is_weighted) in
            [None, Some(0), Some(1)].into_iter().flat_map(|first| [(first, true), (first, false)])
        {
            let name = |node: usize| first.map_or(NAMES[node].to_owned(), |first: usize| (first + node).to_string());
            let width = 2 + usize::from(is_weighted);
            let row =
                |&(a, b): &(usize, usize)| [name(a), name(b), weights[a * size + b].to_string()][..width].to_vec();
            let body: Table = pairs.iter().map(row).collect();
            let header = vec![["from", "to", "km"].map(String::from)[..width].to_vec()];
            let mut tables = vec![[header, body.clone()].concat()];
            if size > 2 {
                tables.extend([with_count(&body, &[size]), body.clone()]);
                tables.extend(first.map(|_| with_count(&body, &[size, pairs.len()])));
            }
            let weight = |a: usize, b: usize| {
                let (a, b) = (a.min(b), a.max(b));
                pairs.contains(&(a, b)).then_some(if is_weighted { weights[a * size + b] } else { 1.0 })
            };
            tables.iter().for_each(|table| tally(check(table, Format::Edges, size, weight)));
        }
    });
}
