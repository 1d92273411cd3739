//! The options that several subcommands share, each described once.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hamtour::{Error, Format, Method, Metric, Options, Problem, ReadOptions};

use super::{Outcome, nearest, terminal};

/// Every value of an enum, after its name.
macro_rules! named {
    ($kind:ident) => {{
        let (mut named, mut index) = ([("", $kind::ALL[0]); $kind::ALL.len()], 0);
        while index < named.len() {
            named[index] = ($kind::ALL[index].name(), $kind::ALL[index]);
            index += 1;
        }
        named
    }};
}

/// The names of the formats.
pub const FORMATS: [(&str, Format); Format::ALL.len()] = named!(Format);
/// The names of the metrics.
pub const METRICS: [(&str, Metric); Metric::ALL.len()] = named!(Metric);

/// A parser for one of the named values.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    values: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let values: Vec<(&str, T)> = values.into_iter().collect();
    PossibleValuesParser::new(values.iter().map(|&(name, _)| name)).try_map(move |given| {
        values.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("unknown value")
    })
}

/// A parser for the name of a method.
pub fn method() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL.iter().map(|&method| (method.name(), method)))
}

/// The suffixes of a time, and their seconds.
const TIME_UNITS: [(&str, f64); 6] =
    [("ms", 1e-3), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0), ("d", 86400.0)];

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The kind of file [default: recognized from its content]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<Format>,
    /// A distance in place of the file's own; none rounds
    #[arg(long, value_parser = one_of(METRICS))]
    metric: Option<Metric>,
    /// An edge list gives arcs
    #[arg(long)]
    directed: bool,
    /// The columns with the coordinates, or with an edge's ends and weight: names, or numbers from 1
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    columns: Vec<String>,
    /// The character between cells, or `tab` or `blank`
    #[arg(long, value_name = "CHAR", value_parser = separator)]
    separator: Option<char>,
    /// The decimal mark of a table
    #[arg(long, value_name = "MARK", value_parser = one_of([("point", false), ("comma", true)]))]
    decimal: Option<bool>,
    /// This number in a matrix or edge list means that there is no edge; may be repeated. `none`: every number is a weight
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, value_parser = no_edge)]
    no_edge: Vec<Option<f64>>,
    /// The sheet of a workbook [default: the first that holds a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl Reading {
    /// Reads a file, or standard input for `-`, and passes its warnings on.
    pub fn read(&self, path: &Path) -> Outcome<Problem> {
        let mut options = ReadOptions::new().directed(self.directed).columns(&self.columns);
        options = self.format.into_iter().fold(options, ReadOptions::format);
        options = self.metric.into_iter().fold(options, ReadOptions::metric);
        options = self.separator.into_iter().fold(options, ReadOptions::separator);
        options = self.decimal.into_iter().fold(options, ReadOptions::decimal_comma);
        options = self.sheet.iter().fold(options, ReadOptions::sheet);
        options = match self.no_edge[..] {
            [None] => options.every_number_is_a_weight(),
            _ if self.no_edge.contains(&None) => return Err("--no-edge none goes with no other --no-edge".into()),
            _ => self.no_edge.iter().flatten().copied().fold(options, ReadOptions::no_edge),
        };
        let problem = if path == Path::new("-") {
            options.read_from(std::io::stdin().lock(), "stdin")?
        } else {
            options.read(path)?
        };
        problem
            .warnings()
            .iter()
            .for_each(|warning| terminal::say("warning", &format!("{}: {warning}", path.display())));
        Ok(problem)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Networks")]
pub struct Revisits {
    /// Nodes may be passed again, so that a leg is a shortest path
    #[arg(long)]
    revisit: bool,
    /// Visit only these nodes, one name or number a line; implies --revisit
    #[arg(long, value_name = "FILE")]
    pub stops: Option<PathBuf>,
}

impl Revisits {
    /// The problem on the stops, and the node in it that each of `ends` names. Those are stops too. Without a first, a
    /// round trip starts at the stop that is listed first.
    pub fn apply(
        &self,
        problem: Problem,
        ends: [Option<&str>; 2],
        open: bool,
    ) -> Outcome<(Problem, [Option<usize>; 2])> {
        let node =
            |option: &str, given: Option<&str>| given.map(|given| nearest::node(&problem, option, given)).transpose();
        let [first, last] = [node("--first", ends[0])?, node("--last", ends[1])?];
        let warn = |place: &str, doubt: Error| terminal::say("warning", &format!("{place}: {doubt}"));
        for (option, given) in ["--first", "--last"].into_iter().zip(ends) {
            given.and_then(|given| problem.doubt_about(given)).into_iter().for_each(|doubt| warn(option, doubt));
        }
        let Some(path) = &self.stops else {
            return Ok((if self.revisit { problem.with_revisits()? } else { problem }, [first, last]));
        };
        let (mut stops, doubts) = problem.read_stops_and_doubts(path)?;
        doubts.into_iter().for_each(|doubt| warn(&path.to_string_lossy(), doubt));
        let ends = [first.or(stops.first().copied().filter(|_| !open)), last];
        stops.extend(ends.into_iter().flatten());
        stops.sort_unstable();
        stops.dedup();
        Ok((problem.with_stops(&stops)?, ends.map(|end| stops.binary_search(&end?).ok())))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub struct Rules {
    /// At most so many routes [default: the file's; with demands, as many as it takes; else 1]
    #[arg(long, visible_alias = "days", value_name = "K")]
    vehicles: Option<usize>,
    /// The most that a vehicle may have on board
    #[arg(long, value_name = "Q")]
    capacity: Option<f64>,
    /// The greatest length of a route
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    max_length: Option<f64>,
    /// The most time from a route's departure to its end: 7h, 90m, or a number in the unit of the weights
    #[arg(long, value_name = "T", value_parser = shift)]
    shift: Option<Shift>,
    /// Make the longest route as short as can be: in time if there is a clock, else in length
    #[arg(long)]
    balance: bool,
    /// If not all stops can be served, leave out as few as can be, and say which and why
    #[arg(long)]
    skip: bool,
}

impl Rules {
    /// `problem` under these rules, with these ends.
    pub fn apply(&self, problem: Problem, [first, last]: [Option<usize>; 2], open: bool) -> Outcome<Problem> {
        let mut options = Options::new().open(open).balance(self.balance).skip(self.skip);
        options = self.vehicles.into_iter().fold(options, Options::vehicles);
        options = self.capacity.into_iter().fold(options, Options::capacity);
        options = self.max_length.into_iter().fold(options, Options::max_length);
        options = self
            .shift
            .map(|shift| shift.in_unit(problem.unit()))
            .transpose()?
            .into_iter()
            .fold(options, Options::shift);
        options = first.into_iter().fold(options, Options::first);
        Ok(match problem.under(&last.into_iter().fold(options, Options::last))? {
            Cow::Owned(ruled) => ruled,
            Cow::Borrowed(_) => problem,
        })
    }
}

/// A span of time as it was typed.
#[derive(Clone, Copy)]
enum Shift {
    Bare(f64),
    Seconds(f64),
}

impl Shift {
    /// As a number of the weights' own unit.
    fn in_unit(self, unit: Option<&str>) -> Outcome<f64> {
        let seconds = unit.map(|unit| TIME_UNITS.iter().find(|&&(name, _)| name == unit && name != "m").ok_or(unit));
        match (self, seconds) {
            (_, Some(Err(unit))) => {
                Err(format!("--shift needs travel times, and the weights are in {unit}; see --max-length").into())
            }
            (Self::Bare(number), _) => Ok(number),
            (Self::Seconds(span), Some(Ok((_, seconds)))) => Ok(span / seconds),
            (Self::Seconds(_), None) => {
                Err("the weights have no unit of time; give --shift as a bare number in their own".into())
            }
        }
    }
}

fn shift(text: &str) -> Result<Shift, &'static str> {
    text.parse().map(Shift::Bare).or_else(|_| duration(text).map(|span| Shift::Seconds(span.as_secs_f64())))
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Wall-clock limit, reading and writing included: 10, 0.5, 90s, 5m, 2h
    #[arg(long, value_name = "T", value_parser = duration)]
    pub time: Option<Duration>,
    /// A limit on work, in the method's own rounds
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Stop at a tour of length L or less; with scores, at a score of L or more; with --balance, at a longest route of L or less
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    target: Option<f64>,
    /// Without --time, the same seed gives the same tour on any number of threads
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    threads: Option<u32>,
    /// Also compute a lower bound, and report how far from optimal the tour can be
    #[arg(long)]
    bound: bool,
    /// Go on until the tour is proved optimal; with a limit or on Ctrl-C, give the best tour and bound so far
    #[arg(long)]
    prove: bool,
    /// Seek the longest tour, as for similarities
    #[arg(long)]
    pub maximize: bool,
}

impl Limits {
    /// The library's options, with `reserved` taken off the time.
    pub fn options(&self, reserved: Duration) -> Options {
        let mut options = Options::new()
            .seed(self.seed)
            .threads(self.threads.unwrap_or(0) as usize)
            .bound(self.bound)
            .prove(self.prove)
            .maximize(self.maximize);
        options = self.time.map(|time| time.saturating_sub(reserved)).into_iter().fold(options, Options::time);
        options = self.iterations.into_iter().fold(options, Options::iterations);
        self.target.into_iter().fold(options, Options::target)
    }
}

/// A time, with or without a unit.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let (number, unit) =
        TIME_UNITS.iter().find_map(|&(suffix, unit)| Some((text.strip_suffix(suffix)?, unit))).unwrap_or((text, 1.0));
    let seconds = number.trim().parse::<f64>().ok().map(|number| number * unit).filter(|&seconds| seconds < 1e9);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a time such as 10, 0.5, 90s, 5m or 2h")
}

fn no_edge(text: &str) -> Result<Option<f64>, &'static str> {
    match text {
        "none" => Ok(None),
        _ => text.parse().ok().filter(|value: &f64| !value.is_nan()).map(Some).ok_or("expected a number, or `none`"),
    }
}

/// A character, or its name.
pub fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "blank" | "space" => Ok(' '),
        _ => text.parse().map_err(|_| "expected one character, `tab` or `blank`"),
    }
}
