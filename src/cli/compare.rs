//! `hamtour compare`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use hamtour::{Error, Kind, Length, Problem, csv_cell, draw};
use serde::Serialize;
use serde_json::Number;

use super::arguments::{Reading, Revisits, Rules};
use super::nodes::json_length;
use super::output::{Output, to_stdout};
use super::report::{best_known, gap_percent, gap_to_known};
use super::routes::{is_balanced, json_number};
use super::terminal::{harmless, printable, short_length};
use super::{NO_TOUR, Outcome, SUCCESS};

/// Verify tours and compare their lengths
#[derive(Args)]
#[command(after_help = "\
Examples:
  hamtour compare cities.tsp mine.tour concorde.sol
  hamtour compare stops.csv monday.csv tuesday.json --plot difference.svg")]
pub struct Compare {
    /// The problem, as for solve
    file: PathBuf,
    /// TSPLIB tours, Concorde's and CVRPLIB's .sol, linkern's edge lists, bare lists from 0 or 1, or whatever solve writes
    #[arg(required = true, value_name = "TOUR")]
    tours: Vec<PathBuf>,
    /// The tours are paths, which do not return to their start
    #[arg(long)]
    open: bool,
    /// The best tour is the longest
    #[arg(long)]
    maximize: bool,
    /// A JSON list on standard output
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// A CSV table on standard output
    #[arg(long)]
    csv: bool,
    /// Draw where the tours differ: an SVG, or for .html a page
    #[arg(long, value_name = "PATH")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    revisits: Revisits,
    #[command(flatten)]
    reading: Reading,
}

/// What is said of one tour.
#[derive(Serialize, Default)]
struct Row {
    file: String,
    valid: bool,
    length: Option<Number>,
    /// To the best of the tours.
    gap_percent: Option<f64>,
    best_known: Option<i64>,
    best_known_gap_percent: Option<f64>,
    /// With the best of the tours.
    common_edges_percent: Option<f64>,
    problem: Option<String>,
    /// Only where stops have scores.
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<Option<Number>>,
    /// Only with balance.
    #[serde(skip_serializing_if = "Option::is_none")]
    longest: Option<Option<Number>>,
    #[serde(skip)]
    shown_length: Option<String>,
}

/// The tour in a file, as far as it could be followed.
#[derive(Default)]
struct Checked {
    tour: Vec<usize>,
    length: Option<Length>,
    score: Option<f64>,
    /// Only with balance.
    longest: Option<f64>,
    /// Why it is not valid.
    fault: Option<String>,
}

impl Compare {
    /// Runs the command.
    pub fn run(self) -> Outcome {
        let inputs: Vec<&Path> =
            self.tours.iter().chain([&self.file]).chain(&self.revisits.stops).map(PathBuf::as_path).collect();
        let [plot] = Output::check_all([self.plot.as_deref()], &inputs)?;
        let plots_to_stdout = plot.as_ref().is_some_and(Output::is_stdout);
        plot.iter().for_each(Output::check_plot_suffix);
        if plot.as_ref().is_some_and(Output::is_dash) && (self.json || self.csv) {
            return Err("only one output can go to standard output".into());
        }
        let (problem, _) = self.revisits.apply(self.reading.read(&self.file)?, [None; 2], self.open)?;
        let problem = self.rules.apply(problem, [None; 2], self.open)?;
        let open = self.open || problem.is_open();
        let checked = self.tours.iter().map(|path| check(&problem, path, open)).collect::<Outcome<Vec<_>>>()?;
        let names = self.tours.iter().map(|path| path.to_string_lossy().into_owned());
        let mut valid: Vec<(String, &Checked)> =
            names.clone().zip(&checked).filter(|(_, tour)| tour.fault.is_none()).collect();
        valid.sort_by(|(_, a), (_, b)| {
            (b.score, a.longest, a.length)
                .partial_cmp(&(a.score, b.longest, b.length))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        if self.maximize {
            valid.reverse();
        }
        let is_weighted = matches!(problem.kind(), Kind::Tsp | Kind::Atsp) || !problem.rules().is_empty();
        let (best_known, has_scores) = (best_known(&problem, open, self.maximize), problem.rules().contains(&"score"));
        let row = |(file, Checked { tour, length, score, longest, fault }): (String, &Checked)| {
            let (length, best) =
                (length.filter(|_| is_weighted), valid.first().map(|(_, best)| best).filter(|_| fault.is_none()));
            let gap = |best: &&Checked| match score.zip(best.score) {
                Some((score, best)) => gap_percent(score, best).map(f64::abs),
                None => gap_percent(longest.unwrap_or(length?.as_f64()), best.longest.unwrap_or(best.length?.as_f64())),
            };
            let figures = [("score", score), ("longest", longest)].into_iter();
            let figures: String =
                figures.filter_map(|(name, value)| Some(format!(", {name} {:#}", Length::Real((*value)?)))).collect();
            Row {
                file,
                valid: fault.is_none(),
                length: length.and_then(|length| json_length(if self.csv { length.tidy() } else { length })),
                gap_percent: best.and_then(gap),
                best_known,
                best_known_gap_percent: best
                    .and(best_known.zip(length))
                    .and_then(|(known, length)| gap_to_known(length, *score, known)),
                common_edges_percent: best.and_then(|best| problem.common_edges_percent(tour, &best.tour, open)),
                problem: fault.clone(),
                score: has_scores.then(|| score.and_then(json_number)),
                longest: is_balanced(&problem).then(|| longest.and_then(json_number)),
                shown_length: length.map(|length| short_length(length, problem.unit()) + &figures),
            }
        };
        let rows: Vec<Row> = names.zip(&checked).map(row).collect();
        to_stdout(|out| match (self.json, self.csv) {
            (true, _) => writeln!(out, "{}", harmless(&serde_json::to_string(&rows)?)),
            (_, true) => write_csv(out, rows),
            _ if plots_to_stdout && !valid.is_empty() => Ok(()),
            _ => write_plain(out, &rows),
        })?;
        if let Some(plot) = plot.filter(|_| !valid.is_empty()) {
            let tours: Vec<(&str, &[usize])> =
                valid.iter().map(|(name, checked)| (name.as_str(), &checked.tour[..])).collect();
            plot.write_plot(&draw::Plot::of_several(&problem, &tours, open))?;
        }
        Ok(if valid.len() == checked.len() { SUCCESS } else { NO_TOUR })
    }
}

/// Only a file that cannot be opened ends the command.
fn check(problem: &Problem, path: &Path, open: bool) -> Outcome<Checked> {
    let name = path.to_string_lossy();
    let tour = match &*name {
        "-" => problem.read_tour_from(io::stdin().lock(), "stdin"),
        _ => problem.read_tour_from(
            std::fs::File::open(path).map_err(|cause| format!("{name}: cannot be opened: {cause}"))?,
            &name,
        ),
    };
    let spelled = |error: Error| error.line().map_or(String::new(), |line| format!("line {line}: ")) + error.cause();
    let checked = tour.and_then(|tour| match problem.rules().is_empty() {
        true => Ok(Checked { length: Some(problem.measure(&tour, open)?), tour, ..Checked::default() }),
        false => problem.plan(&tour, open).map(|plan| Checked {
            tour,
            length: plan.length,
            score: plan.score,
            longest: is_balanced(problem).then_some(plan.longest),
            fault: plan.broken.map(spelled),
        }),
    });
    Ok(checked.unwrap_or_else(|error| Checked { fault: Some(spelled(error)), ..Checked::default() }))
}

fn write_csv(out: &mut dyn Write, rows: Vec<Row>) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        let cell = |text: &str| csv_cell(&printable(text)).into_owned();
        writer.serialize(Row { file: cell(&row.file), problem: row.problem.as_deref().map(cell), ..row })?;
    }
    out.write_all(&writer.into_inner().map_err(|failure| failure.into_error())?)
}

fn write_plain(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let width = rows.iter().map(|row| printable(&row.file).chars().count()).fold(4, usize::max);
    writeln!(
        out,
        "{:width$}  valid  {:>14}  {:>9}  {:>13}  {:>12}",
        "tour", "length", "over best", "over known", "common edges"
    )?;
    for row in rows {
        write!(out, "{:width$}  ", printable(&row.file))?;
        if let Some(problem) = &row.problem {
            let length = row.shown_length.as_ref().map_or(String::new(), |length| format!(" (length {length})"));
            writeln!(out, "no     {}{length}", printable(problem))?;
            continue;
        }
        let [gap, known, common] = [row.gap_percent, row.best_known_gap_percent, row.common_edges_percent]
            .map(|percent| percent.map_or("-".to_owned(), |percent| format!("{percent:.3}%")));
        writeln!(
            out,
            "yes    {:>14}  {gap:>9}  {known:>13}  {common:>12}",
            row.shown_length.as_deref().unwrap_or("-")
        )?;
    }
    Ok(())
}
