//! `hamtour solve`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use hamtour::{Method, Options, Problem, Solution, TourFormat};

use super::arguments;
use super::input::{Input, Posed};
use super::lkh::{self, Files, Parameters, Salesmen};
use super::monitor::Monitor;
use super::output::{Output, to_stdout};
use super::report::Report;
use super::results::{Results, Written};
use super::search_options::SearchOptions;
use super::signals::Signals;
use super::{FAILURE, NO_TOUR, Outcome, SUCCESS, terminal};

/// Find a short tour, or a Hamilton circuit
#[derive(Args)]
#[command(after_help = "\
Examples:
  hamtour solve cities.tsp --time 10 -o cities.tour
  hamtour solve stops.csv --first Depot --open -o route.csv --plot route.svg
  hamtour solve stops.xlsx --matrix osrm.json --depart 8:00 --vehicles 3 --capacity 800 -o routes.xlsx -o routes.html
  hamtour solve sights.csv --speed 4.5 --depart 9:00 --shift 7h --days 2 --first Hotel
  hamtour solve minutes.csv --prove --json
  hamtour solve cities.tsp --start a.tour --start b.tour -o merged.tour
  hamtour solve streets.csv --directed --stops customers.txt -o route.csv")]
pub struct Solve {
    /// A TSPLIB or DIMACS file, or a table of points, weights or edges, gzipped or not; an LKH parameter file; - for standard input
    file: PathBuf,
    /// For tours: auto, lk, kleiman. For circuits: auto, g, g-no-r, g-heuristic, d, sat
    #[arg(long, value_name = "M", default_value = "auto", value_parser = arguments::method(), hide_possible_values = true)]
    method: Method,
    /// Start from this tour, or from an earlier plan with other stops; several are merged
    #[arg(long, value_name = "TOUR")]
    start: Vec<PathBuf>,
    /// Write the tour: your rows in order for .csv or .xlsx, a map for .geojson, .gpx or .kml, a page for .html, a picture for .svg, the report for .json, under rules CVRPLIB's solution for .sol, else a TSPLIB tour; a further .gz compresses; may be repeated
    #[arg(short, long, value_name = "PATH", help_heading = "Output")]
    output: Vec<PathBuf>,
    /// One JSON object on standard output
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Write a CSV of seconds,length,stage with a row per improvement
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    trace: Option<PathBuf>,
    /// Draw the tour: an SVG, or for .html a page with zoom and a list of stops
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    plot: Option<PathBuf>,
    /// No progress
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
    /// The seconds between saves of the best tour so far; tests shorten them
    #[arg(long, hide = true, default_value_t = 60.0)]
    save_every: f64,
    /// Take the file for an LKH parameter file, whatever it looks like
    #[arg(long, hide = true)]
    lkh: bool,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    input: Input,
}

impl Solve {
    /// Runs the command in a process that began at `started`.
    pub fn run(mut self, started: Instant) -> Outcome {
        let signals = Signals::install()?;
        let (named, parameters) = (self.file.clone(), self.parameters()?);
        let inputs = Vec::from_iter(self.input.files().chain([&*self.file, &*named]));
        let outputs = self.outputs(&inputs)?;
        let mut posed = self.input.read(&self.file)?;
        posed = parameters.iter().try_fold(posed, |posed, parameters| parameters.pose(posed, &named))?;
        let posed = self.input.under_rules(posed, None)?;
        let (problem, open) = (&posed.problem, posed.open);
        outputs.tours.iter().try_for_each(|(_, format)| format.check(problem))?;
        let files = parameters.as_ref().map(|parameters| Files::check(parameters, &posed, &inputs)).transpose()?;
        parameters.iter().for_each(|parameters| self.search.complete(parameters, problem));
        let (salesmen, starts) = (Salesmen::new(problem, parameters.as_ref()), self.starts(&posed)?);
        let options = self.options(&posed, &outputs, started).cancel(signals.defer());
        let doubts = Vec::from_iter(problem.doubts_about_rules().into_iter().chain(options.doubt(problem)));
        doubts.iter().for_each(|doubt| terminal::say("warning", &doubt.to_string()));

        // One file is enough to go on from.
        let saved = outputs.tours.iter().find(|(output, _)| output.is_file());
        let checkpoint = |tour: &[usize]| {
            let Some(tour) = salesmen.tour(tour) else { return Ok(()) };
            files.iter().try_for_each(|files| files.save(&tour))?;
            let write = |(output, format): &(Output, TourFormat)| {
                output.write(true, |out| problem.write_tour(&tour, open, *format, out))
            };
            saved.into_iter().try_for_each(write)
        };
        let wants_history = outputs.trace.is_some() || !outputs.plots.is_empty();
        let wants_bar = !self.quiet && parameters.as_ref().is_none_or(|parameters| parameters.trace_level > 0);
        let mut monitor = Monitor::new(started, self.search.time, problem.unit(), wants_bar, wants_history);
        if files.as_ref().is_some_and(Files::are_saved_early) {
            monitor.save_every(lkh::SAVE_SECONDS, &checkpoint);
        } else if saved.is_some() {
            monitor.save_every(self.save_every, &checkpoint);
        }
        let solution = salesmen.solve(options, starts, |progress| monitor.observe(progress))?;
        let history = monitor.finish(&solution);
        let news = solution.warnings.iter().filter(|warning| !doubts.contains(warning));
        news.for_each(|warning| terminal::say("warning", &warning.to_string()));

        let report = || self.report(problem, &solution, open, started);
        let Written { saved, mut failures, mut is_lost } = outputs.write(&report(), &history);
        if let Some((files, tour)) = files.as_ref().zip(solution.tour.as_ref()) {
            failures.extend(files.write(tour)?);
            is_lost = !failures.is_empty() && saved.is_empty() || is_lost;
        }
        failures.iter().for_each(|failure| terminal::say("error", &failure.to_string()));
        let printed = to_stdout(|out| match &solution.tour {
            _ if self.json => report().write_json(out),
            // The work must not be lost with the file.
            Some(tour) if is_lost => problem.write_tour(tour, open, TourFormat::Tsplib, out),
            _ if outputs.iter().any(Output::is_stdout) => Ok(()),
            _ => match &files {
                Some(files) => files.write_summary(&solution, started.elapsed().as_secs_f64(), out),
                None => report().write_plain(out, &saved, !outputs.tours.is_empty()),
            },
        });
        if let Err(failure) = &printed {
            terminal::say("error", &failure.to_string());
        }
        // After SIGHUP there may be no terminal to print on, which is no failure to save.
        if failures.is_empty() {
            signals.obey();
        }
        let code = if solution.tour.is_some() { SUCCESS } else { NO_TOUR };
        Ok(if failures.is_empty() && printed.is_ok() { code } else { FAILURE })
    }

    /// The parameters, if the file has any. Their problem then takes its place, and their tours join the starts.
    fn parameters(&mut self) -> Outcome<Option<Parameters>> {
        if !self.lkh && !lkh::is_parameter_file(&self.file) {
            return Ok(None);
        }
        let parameters = Parameters::read(&self.file)?;
        parameters.warnings.iter().for_each(|warning| terminal::say("warning", warning));
        self.file.clone_from(&parameters.problem_file);
        self.start.extend_from_slice(&parameters.starts);
        Ok(Some(parameters))
    }

    fn outputs(&self, inputs: &[&Path]) -> Outcome<Results> {
        let starts: Vec<&Path> = self.start.iter().map(PathBuf::as_path).collect();
        let outputs = Results::check(&self.output, [&self.trace, &self.plot].map(Option::as_deref), inputs, &starts)?;
        if outputs.iter().filter(|output| output.is_dash()).count() + usize::from(self.json) > 1 {
            return Err("only one output can go to standard output".into());
        }
        Ok(outputs)
    }

    fn report<'a>(&self, problem: &'a Problem, solution: &'a Solution, open: bool, started: Instant) -> Report<'a> {
        let seconds = started.elapsed().as_secs_f64();
        Report {
            problem,
            solution,
            open,
            maximize: self.search.maximize,
            seconds,
            seed: self.search.seed(),
            method: self.method,
        }
    }

    fn starts(&self, posed: &Posed) -> Outcome<Vec<Vec<usize>>> {
        let (problem, open) = (&posed.problem, posed.open);
        let read_start = |path: &PathBuf| -> Outcome<Vec<usize>> {
            let (tour, changes) = problem.read_start(path, posed.ends.map(|end| end.filter(|_| open)))?;
            changes.iter().for_each(|change| terminal::say("warning", &change.to_string()));
            // Under rules the search mends it.
            if problem.rules().is_empty() {
                problem.measure(&tour, open).map_err(|error| format!("{}: {error}", path.display()))?;
            }
            Ok(tour)
        };
        self.start.iter().map(read_start).collect()
    }

    fn options(&self, posed: &Posed, outputs: &Results, started: Instant) -> Options {
        let (problem, reading) = (&posed.problem, started.elapsed());
        if let Some(limit) = self.search.time.filter(|&limit| limit < reading) {
            let (reading, limit) = (reading.as_secs_f64(), limit.as_secs_f64());
            terminal::say(
                "warning",
                &format!("reading took {reading:.3} s, more than --time {limit}; the first tour at hand is returned"),
            );
        }
        let writing =
            Duration::from_nanos(outputs.nanoseconds(problem) + u64::from(self.json) * 100 * problem.size() as u64);
        posed.with_ends(self.search.options(reading + writing)).method(self.method)
    }
}
