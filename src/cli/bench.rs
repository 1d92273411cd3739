//! `hamtour bench`.

use std::io;
use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use hamtour::{Method, csv_cell};

use super::arguments;
use super::input::Input;
use super::output::to_stdout;
use super::report::Report;
use super::search_options::SearchOptions;
use super::signals::Signals;
use super::{Outcome, SUCCESS, terminal};

const HEADER: [&str; 13] = [
    "name",
    "nodes",
    "method",
    "seed",
    "status",
    "length",
    "best_known",
    "gap_percent",
    "seconds",
    "lower_bound",
    "stop",
    "file",
    "error",
];

/// Solve many instances; one CSV row a run
#[derive(Args)]
#[command(after_help = "Example:\n  hamtour bench instances --time 1 --seeds 3 --methods auto,lk > runs.csv")]
pub struct Bench {
    /// Files, or folders of them
    #[arg(required = true, value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// Runs for each file and method, with seeds counting up from --seed
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// The methods to run
    #[arg(long, alias = "method", value_name = "A,B", default_value = "auto", value_delimiter = ',', value_parser = arguments::method())]
    methods: Vec<Method>,
    /// No summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    input: Input,
}

/// The runs of one method.
#[derive(Default)]
struct Tally {
    runs: usize,
    solved: usize,
    seconds: f64,
    gaps: Vec<f64>,
}

impl Bench {
    /// Runs the command. The time of reading a file counts towards each of its runs.
    pub fn run(self) -> Outcome {
        let signals = Signals::install()?;
        let (files, cancel) = (self.files()?, signals.defer());
        let mut tallies: Vec<Tally> = self.methods.iter().map(|_| Tally::default()).collect();
        let (mut errors, mut is_read) = (0, write_row(HEADER.map(String::from))?);
        let mut problems = 0;
        for path in files {
            if !is_read || signals.is_pending() {
                break;
            }
            let (started, file) = (Instant::now(), path.to_string_lossy().into_owned());
            let mut write_error = |cells: [String; 4], error: String| {
                errors += 1;
                write_row(cells.into_iter().chain(["error", "", "", "", "", "", "", &file, &error].map(String::from)))
            };
            let posed = match self.input.read(&path).and_then(|posed| self.input.under_rules(posed, None)) {
                Ok(posed) => posed,
                Err(error) => {
                    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                    is_read = write_error([name, String::new(), String::new(), String::new()], error.to_string())?;
                    continue;
                }
            };
            problems += 1;
            let (problem, reading) = (&posed.problem, started.elapsed());
            for (&method, tally) in self.methods.iter().zip(&mut tallies) {
                for seed in (0..self.seeds).map(|run| self.search.seed().wrapping_add(run)) {
                    if !is_read || signals.is_pending() {
                        break;
                    }
                    let (started, options) = (
                        Instant::now(),
                        posed.with_ends(self.search.options(reading)).method(method).seed(seed).cancel(cancel.clone()),
                    );
                    let run = [
                        problem.name().to_owned(),
                        problem.size().to_string(),
                        method.name().to_owned(),
                        seed.to_string(),
                    ];
                    is_read = match hamtour::solve(problem, &options) {
                        Ok(solution) => {
                            let seconds = (reading + started.elapsed()).as_secs_f64();
                            for warning in &solution.warnings {
                                terminal::say("warning", &format!("{file}: {warning}"));
                            }
                            let report = Report {
                                problem,
                                solution: &solution,
                                open: posed.open,
                                maximize: self.search.maximize,
                                seconds,
                                seed,
                                method,
                            };
                            write_row(
                                run.into_iter().chain(tally.record(&report)).chain([file.clone(), String::new()]),
                            )?
                        }
                        Err(error) => write_error(run, error.to_string())?,
                    };
                }
            }
        }
        if is_read && !self.quiet {
            self.methods
                .iter()
                .zip(&tallies)
                .for_each(|(method, tally)| terminal::say(method.name(), &tally.summary()));
            if errors > 0 {
                terminal::say("warning", &format!("rows with an error: {errors}"));
            }
        }
        signals.obey();
        if is_read && problems == 0 {
            return Err("no file could be read".into());
        }
        Ok(SUCCESS)
    }

    /// The files that were named, and those directly in the folders that were, by name.
    fn files(&self) -> Outcome<Vec<PathBuf>> {
        let mut files = Vec::new();
        for path in &self.paths {
            if !path.is_dir() {
                files.push(path.clone());
                continue;
            }
            let listing = path
                .read_dir()
                .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>());
            let mut inside = listing.map_err(|cause| format!("{}: cannot be listed: {cause}", path.display()))?;
            inside.retain(|file| {
                !file.is_dir() && !file.file_name().unwrap_or_default().to_string_lossy().starts_with('.')
            });
            inside.sort();
            files.extend(inside);
        }
        Ok(files)
    }
}

impl Tally {
    /// Counts a run, and returns its cells from `status` to `stop`.
    fn record(&mut self, report: &Report) -> [String; 7] {
        let (solution, (best_known, gap)) = (report.solution, report.best_known());
        self.runs += 1;
        self.solved += usize::from(solution.tour.is_some());
        self.seconds += report.seconds;
        self.gaps.extend(gap);
        [
            Some(solution.status.name().to_owned()),
            solution.length.map(|length| length.tidy().to_string()),
            best_known.map(|best| best.to_string()),
            gap.map(|gap| format!("{gap:.5}")),
            Some(format!("{:.3}", report.seconds)),
            solution.lower_bound.map(|bound| bound.tidy().to_string()),
            Some(solution.stop.name().to_owned()),
        ]
        .map(Option::unwrap_or_default)
    }

    fn summary(&self) -> String {
        let runs = format!("{} of {} runs found a tour, in {:.1} s", self.solved, self.runs, self.seconds);
        if self.gaps.is_empty() {
            return runs;
        }
        let (mean, matched) = (
            self.gaps.iter().sum::<f64>() / self.gaps.len() as f64,
            self.gaps.iter().filter(|&&gap| gap <= 0.0).count(),
        );
        format!("{runs}; mean gap {mean:.4}%, best known length in {matched} of {}", self.gaps.len())
    }
}

/// Writes a row at once, and says whether anybody is still reading.
fn write_row(cells: impl IntoIterator<Item = String>) -> Outcome<bool> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.into_iter().map(|cell| csv_cell(&terminal::printable(&cell)).into_owned()))?;
    let row = writer.into_inner()?;
    to_stdout(|out| out.write_all(&row))
}
