//! `hamtour compare`.

mod rows;

use std::cmp::Ordering;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use hamtour::{Error, Kind, Length, Options, Plan, Problem, draw};

use super::input::{Input, Posed};
use super::output::{Output, to_stdout};
use super::report::best_known;
use super::routes::is_balanced;
use super::{NO_TOUR, Outcome, SUCCESS, arguments, terminal};
use rows::Comparison;

/// What the tour of the search goes by.
const FOUND: &str = "the best found";

/// Verify tours and compare their lengths
#[derive(Args)]
#[command(after_help = "\
Examples:
  hamtour compare cities.tsp mine.tour concorde.sol
  hamtour compare stops.csv monday.csv tuesday.json --plot difference.svg
  hamtour compare today.xlsx --matrix osrm.json --depart 8:00 --capacity 800")]
pub struct Compare {
    /// The problem, as for solve
    file: PathBuf,
    /// Tables of routes, TSPLIB tours, Concorde's and CVRPLIB's .sol, linkern's edge lists, bare lists from 0 or 1, or whatever solve writes [default: the problem's own columns for route and order, and --solve]
    #[arg(value_name = "TOUR")]
    tours: Vec<PathBuf>,
    /// Also search for a better tour, and say what it saves
    #[arg(long)]
    solve: bool,
    /// A limit on that search: 10, 90s, 5m
    #[arg(long, value_name = "T", value_parser = arguments::duration)]
    time: Option<Duration>,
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
    input: Input,
}

/// A tour, as far as it could be followed.
#[derive(Default)]
struct Checked {
    name: String,
    tour: Vec<usize>,
    length: Option<Length>,
    /// Only under rules.
    plan: Option<Plan>,
    /// Only with balance.
    longest: Option<f64>,
    /// Why it is not valid.
    fault: Option<String>,
}

impl Compare {
    /// Runs the command.
    pub fn run(self) -> Outcome {
        let inputs: Vec<&Path> =
            self.tours.iter().chain([&self.file]).map(PathBuf::as_path).chain(self.input.files()).collect();
        let [plot] = Output::check_all([self.plot.as_deref()], &inputs)?;
        plot.iter().for_each(Output::check_plot_suffix);
        if plot.as_ref().is_some_and(Output::is_dash) && (self.json || self.csv) {
            return Err("only one output can go to standard output".into());
        }
        let (posed, mut tours) = self.read()?;
        let (problem, open) = (&posed.problem, posed.open);
        problem.doubts_about_rules().iter().for_each(|doubt| terminal::say("warning", &doubt.to_string()));
        let are_valid = tours.iter().all(|checked| checked.fault.is_none());
        let has_searched = self.solve || self.time.is_some() || self.tours.is_empty();
        if has_searched {
            tours.push(self.search(&posed, &tours)?);
        }
        // Routes that break a rule can be drawn too.
        let mut ranked: Vec<&Checked> =
            tours.iter().filter(|checked| checked.fault.is_none() || checked.plan.is_some()).collect();
        ranked.sort_by(|a, b| a.fault.is_some().cmp(&b.fault.is_some()).then(a.rank(b)));
        if self.maximize {
            ranked.reverse();
        }
        let (best, best_known) =
            (ranked.first().copied().filter(|best| best.fault.is_none()), best_known(problem, open, self.maximize));
        let comparison = Comparison { problem, open, tours: &tours, best, best_known, has_searched };
        let plot = plot.filter(|_| !ranked.is_empty());
        to_stdout(|out| match (self.json, self.csv) {
            (true, _) => comparison.write_json(out),
            (_, true) => comparison.write_csv(out),
            _ if plot.as_ref().is_some_and(Output::is_stdout) => Ok(()),
            _ => comparison.write_plain(out),
        })?;
        let named: Vec<(&str, &[usize])> = ranked.iter().map(|checked| (&*checked.name, &checked.tour[..])).collect();
        plot.iter().try_for_each(|plot| plot.write_plot(&draw::Plot::of_several(problem, &named, open)))?;
        Ok(if are_valid { SUCCESS } else { NO_TOUR })
    }

    /// The problem under its rules, and the tours.
    fn read(&self) -> Outcome<(Posed, Vec<Checked>)> {
        let read = self.input.read(&self.file)?;
        let (posed, is_own) = (self.input.under_rules(read.clone(), None)?, self.tours.is_empty());
        // Where nothing says how many vehicles a table has, it has as many as its tours.
        let (rules, paths) =
            (posed.problem.rules(), if is_own { std::slice::from_ref(&self.file) } else { &self.tours });
        let is_open =
            read.problem.rules().is_empty() && !rules.iter().any(|rule| ["vehicles", "demand"].contains(rule));
        let fleet = (is_open && (is_own || !rules.is_empty()))
            .then(|| self.input.under_rules(read.clone(), Some(usize::MAX)))
            .transpose()?;
        let reader = &fleet.as_ref().unwrap_or(&posed).problem;
        let tours = paths.iter().map(|path| read_tour(reader, path)).collect::<Outcome<Vec<_>>>()?;
        if let [Err(error)] = &tours[..]
            && is_own
        {
            return Err(format!("{error}; without a TOUR, the problem's own rows are the tour").into());
        }
        let is_as_listed = |tour: &Vec<usize>| tour.split(|&node| node == tour[0]).all(<[usize]>::is_sorted);
        if is_own && tours.iter().flatten().all(is_as_listed) {
            terminal::say(
                "warning",
                "the stops are taken in the order of the rows; a column named \"order\" could give another",
            );
        }
        let plans = fleet
            .iter()
            .flat_map(|fleet| tours.iter().flatten().filter_map(|tour| fleet.problem.plan(tour, fleet.open).ok()));
        let posed = match plans.map(|plan| plan.routes.len()).max() {
            Some(routes @ 2..) => self.input.under_rules(read, Some(routes))?,
            _ => posed,
        };
        let checked = paths
            .iter()
            .zip(tours)
            .map(|(path, tour)| Checked::new(&posed, path.to_string_lossy().into(), tour))
            .collect();
        Ok((posed, checked))
    }

    /// The search starts from the tours that are valid, and so finds none that is worse.
    fn search(&self, posed: &Posed, tours: &[Checked]) -> Outcome<Checked> {
        let options =
            self.time.into_iter().fold(posed.with_ends(Options::new().maximize(self.maximize)), Options::time);
        let valid = tours.iter().filter(|checked| checked.fault.is_none());
        let solution =
            hamtour::solve(&posed.problem, &valid.map(|checked| checked.tour.clone()).fold(options, Options::start))?;
        Ok(match solution.tour {
            Some(tour) => Checked::new(posed, FOUND.into(), Ok(tour)),
            None => Checked {
                name: FOUND.into(),
                fault: Some(solution.reason.unwrap_or("no tour was found".into())),
                ..Checked::default()
            },
        })
    }
}

/// Only a file that cannot be opened ends the command.
fn read_tour(problem: &Problem, path: &Path) -> Outcome<Result<Vec<usize>, Error>> {
    let name = path.to_string_lossy();
    if name == "-" {
        return Ok(problem.read_tour_from(io::stdin().lock(), "stdin"));
    }
    let file = std::fs::File::open(path).map_err(|cause| format!("{name}: cannot be opened: {cause}"))?;
    Ok(problem.read_tour_from(file, &name))
}

impl Checked {
    fn new(Posed { problem, open, .. }: &Posed, name: String, tour: Result<Vec<usize>, Error>) -> Self {
        let spelled = |error: &Error| {
            let settings = error.settings().iter().map(|setting| format!("; give {setting}"));
            error.line().map_or(String::new(), |line| format!("line {line}: "))
                + error.cause()
                + &String::from_iter(settings)
        };
        let checked = tour.and_then(|tour| match problem.rules().is_empty() {
            true => {
                let length =
                    Some(problem.measure(&tour, *open)?).filter(|_| matches!(problem.kind(), Kind::Tsp | Kind::Atsp));
                Ok(Self { length, tour, ..Self::default() })
            }
            false => problem.plan(&tour, *open).map(|plan| Self {
                tour,
                length: plan.length,
                longest: is_balanced(problem).then_some(plan.longest),
                fault: plan.broken.as_ref().map(spelled),
                plan: Some(plan),
                ..Self::default()
            }),
        });
        Self { name, ..checked.unwrap_or_else(|error| Self { fault: Some(spelled(&error)), ..Self::default() }) }
    }

    fn score(&self) -> Option<f64> {
        self.plan.as_ref()?.score
    }

    /// The better comes first. Without scores, that serves more stops.
    fn rank(&self, other: &Self) -> Ordering {
        let key = |of: &Self| {
            let skipped = of.plan.as_ref().filter(|plan| plan.score.is_none()).map(|plan| plan.skipped.len());
            (skipped, of.score().map(|score| -score), of.longest, of.length)
        };
        key(self).partial_cmp(&key(other)).unwrap_or(Ordering::Equal)
    }
}
