//! `hamtour compare`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use hamtour::{Kind, Length, Problem, csv_cell, draw};
use serde::Serialize;
use serde_json::Number;

use super::arguments::{Reading, Revisits};
use super::output::{Output, to_stdout};
use super::report::{gap_percent, json_length};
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
    /// TSPLIB tours, Concorde's .sol, linkern's edge lists, bare lists from 0 or 1, or whatever solve writes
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
    #[serde(skip)]
    shown_length: Option<String>,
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
        let checked = self.tours.iter().map(|path| self.check(&problem, path)).collect::<Outcome<Vec<_>>>()?;
        let names = self.tours.iter().map(|path| path.to_string_lossy().into_owned());
        let mut valid: Vec<(String, &(Vec<usize>, Length))> =
            names.clone().zip(&checked).filter_map(|(name, tour)| Some((name, tour.as_ref().ok()?))).collect();
        valid.sort_by(|(_, a), (_, b)| a.1.partial_cmp(&b.1).unwrap_or(std::cmp::Ordering::Equal));

        if self.maximize {
            valid.reverse();
        }
        let is_weighted = matches!(problem.kind(), Kind::Tsp | Kind::Atsp);
        let best_known = if self.open || self.maximize { None } else { problem.best_known() };
        let row = |(file, tour): (String, &Result<(Vec<usize>, Length), String>)| match (tour, valid.first()) {
            (Ok((tour, length)), Some((_, (best_tour, best_length)))) => Row {
                file,
                valid: true,
                length: json_length(if self.csv { length.tidy() } else { *length }).filter(|_| is_weighted),
                gap_percent: gap_percent(length.as_f64(), best_length.as_f64()).filter(|_| is_weighted),
                best_known,
                best_known_gap_percent: best_known.and_then(|best| gap_percent(length.as_f64(), best as f64)),
                common_edges_percent: problem.common_edges_percent(tour, best_tour, self.open),
                problem: None,
                shown_length: is_weighted.then(|| short_length(*length, problem.unit())),
            },
            _ => Row { file, best_known, problem: tour.as_ref().err().cloned(), ..Row::default() },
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
                valid.iter().map(|(name, (tour, _))| (name.as_str(), &tour[..])).collect();
            plot.write_plot(&draw::Plot::of_several(&problem, &tours, self.open))?;
        }
        Ok(if valid.len() == checked.len() { SUCCESS } else { NO_TOUR })
    }

    /// The tour in a file, or why it is none. Only a file that cannot be opened ends the command.
    fn check(&self, problem: &Problem, path: &Path) -> Outcome<Result<(Vec<usize>, Length), String>> {
        let name = path.to_string_lossy();
        let tour = match &*name {
            "-" => problem.read_tour_from(io::stdin().lock(), "stdin"),
            _ => problem.read_tour_from(
                std::fs::File::open(path).map_err(|cause| format!("{name}: cannot be opened: {cause}"))?,
                &name,
            ),
        };
        let measured = tour.and_then(|tour| Ok((problem.measure(&tour, self.open)?, tour)));
        Ok(match measured {
            Ok((length, tour)) => Ok((tour, length)),
            Err(error) => Err(error.line().map_or(String::new(), |line| format!("line {line}: ")) + error.cause()),
        })
    }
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
            writeln!(out, "no     {}", printable(problem))?;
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
