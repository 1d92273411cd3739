//! `hamtour solve`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use hamtour::{Method, Options, Problem, TourFormat};

use super::arguments::{self, Limits, Reading};
use super::monitor::Monitor;
use super::output::{Output, to_stdout};
use super::report::Report;
use super::signals::Signals;
use super::{FAILURE, NO_TOUR, Outcome, SUCCESS, plot, terminal};

/// A result that took this long is worth waiting for the disk.
const DURABLE_AFTER: Duration = Duration::from_secs(30);

/// Find a short tour, or a Hamilton circuit
#[derive(Args)]
#[command(after_help = "\
Examples:
  hamtour solve cities.tsp --time 10 -o cities.tour
  hamtour solve stops.csv --first Depot --open -o route.csv --plot route.svg
  hamtour solve minutes.csv --bound --json
  hamtour solve cities.tsp --start a.tour --start b.tour -o merged.tour
  hamtour solve streets.txt --format edges --directed")]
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
    /// Write the tour: your rows in order for .csv, a map for .geojson or .gpx, else a TSPLIB tour
    #[arg(short, long, value_name = "PATH", help_heading = "Output")]
    output: Option<PathBuf>,
    /// One JSON object on standard output
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Write a CSV of seconds,length,stage with a row per improvement
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    trace: Option<PathBuf>,
    /// Draw the tour as an SVG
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
    reading: Reading,
}

impl Solve {
    /// Runs the command in a process that began at `started`.
    pub fn run(self, started: Instant) -> Outcome {
        let signals = Signals::install()?;
        let paths = [&self.output, &self.trace, &self.plot].map(Option::as_deref);
        let [output, trace, plot] = Output::check_all(paths, &[&self.file])?;
        // The tour alone may replace a start: that is how a run goes on.
        Output::check_all([paths[1], paths[2]], &self.start.iter().map(PathBuf::as_path).collect::<Vec<_>>())?;
        let takes_stdout = [&output, &trace, &plot].into_iter().flatten().filter(|output| output.is_stdout()).count();
        if takes_stdout + usize::from(self.json) > 1 {
            return Err("only one output can go to standard output".into());
        }
        let problem = self.reading.read(&self.file)?;
        let (open, format) = (self.open || self.last.is_some(), self.tour_format(&problem)?);
        let options = self.options(&problem, format, started)?.open(open).cancel(signals.defer());
        let save = |output: &Output, tour: &[usize]| {
            output.write(started.elapsed() > DURABLE_AFTER, |out| problem.write_tour(tour, open, format, out))
        };

        let checkpoint = |tour: &[usize]| output.iter().try_for_each(|output| save(output, tour));
        let mut monitor = Monitor::new(started, self.limits.time, !self.quiet, trace.is_some());
        if output.as_ref().is_some_and(Output::is_file) {
            monitor.save_every(self.save_every, &checkpoint);
        }
        let solution = hamtour::solve_with_progress(&problem, &options, |progress| monitor.observe(progress))?;
        let trace_rows = monitor.finish();

        let tour = solution.tour.as_deref();
        let saved = output.as_ref().zip(tour).map(|(output, tour)| save(output, tour));
        let is_lost = matches!(saved, Some(Err(_)));
        let traced = trace.map(|trace| trace.write(false, |out| out.write_all(trace_rows.as_bytes())));
        let plotted = plot.zip(tour).map(|(plot, tour)| plot.write(false, |out| plot::tour(out, &problem, tour, open)));
        let failures: Vec<_> = [saved, traced, plotted].into_iter().flatten().filter_map(Result::err).collect();
        failures.iter().for_each(|failure| terminal::say("error", &failure.to_string()));

        let (seconds, saved_to) = (started.elapsed().as_secs_f64(), output.as_ref().map(Output::path));
        let report = Report {
            problem: &problem,
            solution: &solution,
            open,
            seconds,
            seed: self.limits.seed,
            method: self.method,
        };
        to_stdout(|out| match tour {
            _ if self.json => report.write_json(out),
            // The work must not be lost with the file.
            Some(tour) if is_lost || (!failures.is_empty() && output.is_none()) => {
                problem.write_tour(tour, open, TourFormat::Tsplib, out)
            }
            _ if takes_stdout > 0 => Ok(()),
            _ => report.write_plain(out, saved_to),
        })?;
        let code = if tour.is_some() { SUCCESS } else { NO_TOUR };
        Ok(if failures.is_empty() { signals.exit_code().unwrap_or(code) } else { FAILURE })
    }

    fn tour_format(&self, problem: &Problem) -> Outcome<TourFormat> {
        let extension = self.output.as_deref().and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
        match extension.to_str().unwrap_or_default() {
            "csv" => Ok(TourFormat::Csv),
            "geojson" | "gpx" if !problem.is_geographic() => {
                Err("a .geojson or .gpx file needs latitudes and longitudes; see --metric geographic".into())
            }
            "geojson" => Ok(TourFormat::GeoJson),
            "gpx" => Ok(TourFormat::Gpx),
            _ => Ok(TourFormat::Tsplib),
        }
    }

    fn options(&self, problem: &Problem, format: TourFormat, started: Instant) -> Outcome<Options> {
        let node = |option: &str, given: &Option<String>| {
            let find = |given: &String| {
                problem.find(given).ok_or_else(|| format!("{option}: no node has the name or number {given:?}"))
            };
            given.as_ref().map(find).transpose()
        };
        let (first, last) = (node("--first", &self.first)?, node("--last", &self.last)?);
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
        let writing = Duration::from_nanos(self.writing_nanoseconds(format) * problem.size() as u64);
        let mut options = self.limits.options(reading + writing).method(self.method);
        options = first.into_iter().fold(options, Options::first);
        options = last.into_iter().fold(options, Options::last);
        Ok(starts.into_iter().fold(options, Options::start))
    }

    /// The time that the outputs take for each node, which the search must leave over.
    fn writing_nanoseconds(&self, format: TourFormat) -> u64 {
        let tour = match format {
            TourFormat::Tsplib => 40,
            TourFormat::GeoJson => 4000,
            _ => 1200,
        };
        u64::from(self.output.is_some()) * tour + u64::from(self.json) * 100 + u64::from(self.plot.is_some()) * 400
    }
}
