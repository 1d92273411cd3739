//! `hamtour solve`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use hamtour::{Method, Options, Problem, Solution, TourFormat};

use super::arguments::{self, Limits, Reading, Revisits, Rules};
use super::monitor::Monitor;
use super::output::{Output, to_stdout};
use super::report::Report;
use super::results::Results;
use super::signals::Signals;
use super::{FAILURE, NO_TOUR, Outcome, SUCCESS, suffix, terminal};

/// Find a short tour, or a Hamilton circuit
#[derive(Args)]
#[command(after_help = "\
Examples:
  hamtour solve cities.tsp --time 10 -o cities.tour
  hamtour solve stops.csv --first Depot --open -o route.csv --plot route.svg
  hamtour solve minutes.csv --prove --json
  hamtour solve cities.tsp --start a.tour --start b.tour -o merged.tour
  hamtour solve streets.csv --directed --stops customers.txt -o route.csv")]
pub struct Solve {
    /// A TSPLIB or DIMACS file, or a table of points, weights or edges; gzipped or not; - for standard input
    file: PathBuf,
    /// For tours: auto, lk, kleiman. For circuits: auto, g, g-no-r, g-heuristic, d, sat
    #[arg(long, value_name = "M", default_value = "auto", value_parser = arguments::method(), hide_possible_values = true)]
    method: Method,
    /// Start from this tour; several are merged
    #[arg(long, value_name = "TOUR")]
    start: Vec<PathBuf>,
    /// A path instead of a round trip
    #[arg(long)]
    open: bool,
    /// Where the tour or path starts: a name or a number
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    first: Option<String>,
    /// Where the path ends; implies --open
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    last: Option<String>,
    /// Write the tour: your rows in order for .csv or .xlsx, a map for .geojson, .gpx or .kml, the report for .json, under rules CVRPLIB's solution for .sol, else a TSPLIB tour; a further .gz compresses
    #[arg(short, long, value_name = "PATH", help_heading = "Output")]
    output: Option<PathBuf>,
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
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    revisits: Revisits,
    #[command(flatten)]
    reading: Reading,
}

impl Solve {
    /// Runs the command in a process that began at `started`.
    pub fn run(self, started: Instant) -> Outcome {
        let signals = Signals::install()?;
        let outputs = self.outputs()?;
        let (open, ends) = (self.open || self.last.is_some(), [&self.first, &self.last].map(Option::as_deref));
        let (problem, ends) = self.revisits.apply(self.reading.read(&self.file)?, ends, open)?;
        let problem = self.rules.apply(problem, ends, open)?;
        let open = open || problem.is_open();
        outputs.format.check(&problem)?;
        let options = self.options(&problem, ends, outputs.format, started)?.open(open).cancel(signals.defer());

        let doubt = options.doubt(&problem).inspect(|doubt| terminal::say("warning", &doubt.to_string()));

        let checkpoint = |tour: &[usize]| {
            let write = |out: &mut dyn Write| problem.write_tour(tour, open, outputs.format, out);
            outputs.tour.iter().try_for_each(|output| output.write(true, write))
        };
        let wants_history = outputs.trace.is_some() || outputs.plot.is_some();
        let mut monitor = Monitor::new(started, self.limits.time, problem.unit(), !self.quiet, wants_history);
        if outputs.tour.as_ref().is_some_and(Output::is_file) {
            monitor.save_every(self.save_every, &checkpoint);
        }
        let solution = hamtour::solve_with_progress(&problem, &options, |progress| monitor.observe(progress))?;
        let history = monitor.finish();
        let news = solution.warnings.iter().filter(|&warning| Some(warning) != doubt.as_ref());
        news.for_each(|warning| terminal::say("warning", &warning.to_string()));

        let report = || self.report(&problem, &solution, open, started);
        let [saved, traced, plotted] = outputs.write(&report(), &history);
        let is_lost = saved.is_err() || (outputs.tour.is_none() && (traced.is_err() || plotted.is_err()));
        let failures: Vec<_> = [saved, traced, plotted].into_iter().filter_map(Result::err).collect();
        failures.iter().for_each(|failure| terminal::say("error", &failure.to_string()));

        let printed = to_stdout(|out| match &solution.tour {
            _ if self.json => report().write_json(out),
            // The work must not be lost with the file.
            Some(tour) if is_lost => problem.write_tour(tour, open, TourFormat::Tsplib, out),
            _ if outputs.iter().any(Output::is_stdout) => Ok(()),
            _ => report().write_plain(out, outputs.tour.as_ref().map(Output::path)),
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

    fn outputs(&self) -> Outcome<Results> {
        let starts: Vec<&Path> = self.start.iter().map(PathBuf::as_path).collect();
        let inputs: Vec<&Path> = self.revisits.stops.iter().chain([&self.file]).map(PathBuf::as_path).collect();
        let outputs = Results::check([&self.output, &self.trace, &self.plot].map(Option::as_deref), &inputs, &starts)?;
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
            maximize: self.limits.maximize,
            seconds,
            seed: self.limits.seed,
            method: self.method,
        }
    }

    fn options(
        &self,
        problem: &Problem,
        [first, last]: [Option<usize>; 2],
        format: TourFormat,
        started: Instant,
    ) -> Outcome<Options> {
        let read_start = |path: &PathBuf| -> Outcome<Vec<usize>> {
            let tour = problem.read_tour(path)?;
            problem
                .measure(&tour, self.open || last.is_some())
                .map_err(|error| format!("{}: {error}", path.display()))?;
            Ok(tour)
        };
        let starts = self.start.iter().map(read_start).collect::<Outcome<Vec<_>>>()?;

        let reading = started.elapsed();
        if let Some(limit) = self.limits.time.filter(|&limit| limit < reading) {
            let (reading, limit) = (reading.as_secs_f64(), limit.as_secs_f64());
            terminal::say(
                "warning",
                &format!("reading took {reading:.3} s, more than --time {limit}; the first tour at hand is returned"),
            );
        }
        let nanoseconds = self.writing_nanoseconds(format) * problem.size() as u64 + self.plot_nanoseconds(problem);
        let writing = Duration::from_nanos(nanoseconds);
        let mut options = self.limits.options(reading + writing).method(self.method);
        options = first.into_iter().fold(options, Options::first);
        options = last.into_iter().fold(options, Options::last);
        Ok(starts.into_iter().fold(options, Options::start))
    }

    /// The time that the outputs take for each node, which the search must leave over.
    fn writing_nanoseconds(&self, format: TourFormat) -> u64 {
        let tour = match format {
            TourFormat::Tsplib | TourFormat::Cvrplib => 40,
            TourFormat::Json => 200,
            TourFormat::GeoJson | TourFormat::Kml => 4000,
            TourFormat::Xlsx => 20_000,
            _ => 1200,
        };
        let tour = if self.output.as_deref().is_some_and(suffix::is_gzip) { 2 * tour + 100 } else { tour };
        u64::from(self.output.is_some()) * tour + u64::from(self.json) * 100
    }

    /// The time that the plot takes. Nodes without coordinates must be laid out first.
    fn plot_nanoseconds(&self, problem: &Problem) -> u64 {
        let spots = problem.network().unwrap_or(problem);
        let size = spots.size() as u64;
        let layout = if spots.position(0).is_some() { 0 } else { (250 * size * size).min(100_000_000) + 9000 * size };
        u64::from(self.plot.is_some()) * (layout + 700 * size)
    }
}
