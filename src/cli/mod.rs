//! The command line: the only layer that prints. Apart from gzip streams, it uses only the library's public interface.
//!
//! It is public for the binary and the Python package, and is no part of that interface.

mod arguments;
mod batch;
mod bench;
mod compare;
mod environment;
mod filter;
mod generate;
mod input;
mod lkh;
mod monitor;
mod nearest;
mod nodes;
mod output;
mod report;
mod results;
mod routes;
mod search_options;
mod signals;
mod solve;
mod stream;
mod suffix;
mod target;
mod terminal;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::time::Instant;

pub use arguments::{FORMATS, METRICS, duration, separator};
use clap::{CommandFactory, Parser, Subcommand};
pub use environment::shed_solver_options;
pub use nearest::node;
pub use output::Output;

/// A tour or circuit was found, or the command did its job.
const SUCCESS: u8 = 0;
/// There is no tour, or none was found, or a tour is invalid.
const NO_TOUR: u8 = 1;
/// Bad input or usage, or an output that could not be written.
const FAILURE: u8 = 2;

/// An exit code, or the message that goes with [`FAILURE`].
type Outcome<T = u8> = Result<T, Box<dyn std::error::Error>>;

/// Short travelling-salesman tours and Hamilton circuits, fast
#[derive(Parser)]
#[command(
    name = "hamtour",
    bin_name = "hamtour",
    version,
    after_help = "\
Examples:
  hamtour solve cities.tsp --time 10 -o cities.tour
  hamtour solve stops.csv --first Depot -o route.csv --plot route.svg
  hamtour solve stops.xlsx --matrix osrm.json --depart 8:00 --vehicles 3 -o routes.xlsx -o routes.html
  hamtour compare cities.tsp cities.tour other.sol
  hamtour batch tsp100.npy --prove -o labelled.npz
  hamtour cities.par                  (an LKH parameter file)
  hamtour generate cubic 10000 | hamtour solve -

Exit codes: 0 a tour or circuit; 1 none, or none found; 2 bad input, usage or output."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Solve),
    Compare(compare::Compare),
    Batch(batch::Batch),
    Filter(filter::Filter),
    Bench(bench::Bench),
    Generate(generate::Generate),
    /// Write a completion script for a shell
    #[command(after_help = "Example:\n  hamtour completions bash > ~/.local/share/bash-completion/completions/hamtour")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs a command line, which starts with the program's name, and returns the exit code. It may end the process.
pub fn run(mut arguments: Vec<OsString>) -> u8 {
    let started = Instant::now();
    if arguments.get(1).is_some_and(is_call_of_lkh) {
        arguments.splice(1..1, ["solve", "--lkh"].map(OsString::from));
    }
    let command = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli.command,
        Err(error) => return refuse_usage(&error, &arguments),
    };
    let outcome = match command {
        Command::Solve(solve) => solve.run(started),
        Command::Compare(compare) => compare.run(),
        Command::Batch(batch) => batch.run(),
        Command::Filter(filter) => filter.run(),
        Command::Bench(bench) => bench.run(),
        Command::Generate(generate) => generate.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "hamtour", &mut script);
            output::to_stdout(|out| out.write_all(&script)).map(|_| SUCCESS)
        }
    };
    outcome.unwrap_or_else(|error| {
        terminal::say("error", &error.to_string());
        FAILURE
    })
}

/// Whether the first argument is no subcommand, but what a program would hand to LKH: a parameter file, or a pipe.
fn is_call_of_lkh(first: &OsString) -> bool {
    let (path, is_own) = (Path::new(first), first == "help" || first.to_str().is_some_and(Command::has_subcommand));
    let is_pipe = || path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir());
    !is_own && (suffix::of(path) == "par" || lkh::is_parameter_file(path) || is_pipe())
}

/// Prints help, or what is wrong with the arguments. Clap quotes them as they are, escape codes included.
fn refuse_usage(error: &clap::Error, arguments: &[OsString]) -> u8 {
    let has_codes = arguments.iter().any(|argument| argument.to_string_lossy().contains(terminal::steers));
    if !(has_codes && error.use_stderr()) {
        error.exit();
    }
    let message = error.render().to_string();
    let _ = std::io::stderr().write_all(terminal::harmless(&message).as_bytes());
    FAILURE
}
