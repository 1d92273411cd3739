//! `hamtour batch`.

mod answer;
mod journal;
mod npz;
mod tally;

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use hamtour::{DataSet, Format, Metric, Options, ReadOptions};

use super::arguments::{self, METRICS, one_of};
use super::output::Output;
use super::{Outcome, stream, suffix, terminal};
use answer::{Answer, Labelled};
use journal::Journal;
use tally::Tally;

/// Find a tour for each of many small problems
#[derive(Args)]
#[command(after_help = "\
Examples:
  hamtour batch tsp100.npy --prove -o labelled.npz
  hamtour batch tsp50.txt.gz --time 10ms > labelled.txt

With -o, the same command goes on where it was interrupted.

Exit codes: 0 every problem has a tour; 1 some have none; 2 a bad line, or bad input, usage or output.")]
pub struct Batch {
    /// Text with `x y x y … [output TOUR]` on each line, or an array of shape (instances, nodes, 2) or (instances, nodes, nodes) in .npy or .npz; - for standard input
    file: PathBuf,
    /// Write that text, or for .npz arrays; a further .gz compresses
    #[arg(short, long, value_name = "PATH", default_value = "-")]
    output: PathBuf,
    /// Go on until each tour is proved optimal
    #[arg(long)]
    prove: bool,
    /// Wall-clock limit for each problem: 10, 0.5, 20ms
    #[arg(long, value_name = "T", value_parser = arguments::duration)]
    time: Option<Duration>,
    /// A limit on work for each problem, in rounds
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Without --time, the same seed gives the same tours on any number of threads
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// What the numbers are [default: recognized]
    #[arg(long, value_parser = one_of([Format::Points, Format::Matrix].map(|format| (format.name(), format))))]
    format: Option<Format>,
    /// The distance between points [default: euclidean]
    #[arg(long, value_parser = one_of(METRICS))]
    metric: Option<Metric>,
    /// The array of a .npz file [default: the one with three axes]
    #[arg(long, visible_alias = "array", value_name = "NAME")]
    sheet: Option<String>,
    /// No progress
    #[arg(short, long)]
    quiet: bool,
}

impl Batch {
    /// Runs the command.
    pub fn run(self) -> Outcome {
        let output = Output::check_each(&[&self.output], &[&self.file])?.remove(0);
        let is_npz = suffix::of(&self.output) == "npz";
        if !is_npz {
            suffix::warn_unless(&self.output, "txt", "text (-o also writes .npz)");
        }
        let entries = self.data_set()?;
        entries.doubts.iter().for_each(|doubt| terminal::say("warning", &doubt.to_string()));
        let mut journal =
            (output.is_file() || is_npz).then(|| Journal::open(&self.output, &self.settings())).transpose()?;
        let mut tally = Tally::new(entries.count, !self.quiet && (journal.is_some() || terminal::is_redirected()));

        let earlier = journal.iter().map(Journal::answers).collect::<io::Result<Vec<_>>>()?;
        let earlier = earlier.into_iter().flatten().map(Some).chain(std::iter::repeat_with(|| None));
        let (options, prove) = (self.options(), self.prove);
        let label = move |(entry, earlier): (Result<_, hamtour::Error>, Option<io::Result<Answer>>)| match entry {
            Ok(entry) => Labelled::new(entry, earlier.transpose().map_err(|error| error.to_string())?, &options, prove),
            Err(error) => Err(error.to_string()),
        };
        let (mut shape, _pipe) = (None, output.hold());
        for labelled in stream::map(entries.zip(earlier), self.threads, label)? {
            let mut labelled = labelled??;
            if is_npz {
                labelled.conform(&mut shape);
            }
            tally.add(&labelled);
            let is_read = match &mut journal {
                Some(journal) => journal.keep(&labelled).map(|()| true)?,
                None => output.append(|out| writeln!(out, "{}", labelled.answer.line))?,
            };
            if !is_read {
                return Ok(super::SUCCESS);
            }
        }
        if let Some(journal) = journal {
            journal.close(|journal| {
                output.write(true, |out| match is_npz {
                    true => npz::write(journal, tally.problems, shape, out),
                    false => journal.answers()?.try_for_each(|answer| writeln!(out, "{}", answer?.line)),
                })
            })?;
        }
        Ok(tally.finish())
    }

    fn data_set(&self) -> Outcome<DataSet> {
        let mut options = self.format.into_iter().fold(ReadOptions::new(), ReadOptions::format);
        options = self.metric.into_iter().fold(options, ReadOptions::metric);
        options = self.sheet.iter().fold(options, ReadOptions::sheet);
        Ok(match self.file == Path::new("-") {
            true => options.read_data_set_from(io::stdin(), "stdin")?,
            false => options.read_data_set(&self.file)?,
        })
    }

    fn options(&self) -> Options {
        let options = Options::new().threads(1).seed(self.seed).prove(self.prove);
        self.iterations.into_iter().fold(self.time.into_iter().fold(options, Options::time), Options::iterations)
    }

    /// The options on which the answers depend, as flags.
    fn settings(&self) -> String {
        let flags = [
            self.prove.then(|| "--prove".to_owned()),
            self.time.map(|time| format!("--time {}", time.as_secs_f64())),
            self.iterations.map(|rounds| format!("--iterations {rounds}")),
            Some(format!("--seed {}", self.seed)),
            self.format.map(|format| format!("--format {format}")),
            self.metric.map(|metric| format!("--metric {metric}")),
        ];
        Vec::from_iter(flags.into_iter().flatten()).join(" ")
    }
}
