//! The options that several subcommands share, each described once.

use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hamtour::{Format, Method, Metric, Options, ReadOptions};

use super::Outcome;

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
    /// The library's options for the problem's own file or, if its weights come from another, for each of the two.
    pub fn options(&self, has_other_weights: bool) -> Outcome<[ReadOptions; 2]> {
        let mut weights = ReadOptions::new().directed(self.directed);
        weights = match self.no_edge[..] {
            [None] => weights.every_number_is_a_weight(),
            _ if self.no_edge.contains(&None) => return Err("--no-edge none goes with no other --no-edge".into()),
            _ => self.no_edge.iter().flatten().copied().fold(weights, ReadOptions::no_edge),
        };
        let mut own = if has_other_weights { ReadOptions::new().stops(true) } else { weights.clone() };
        match &self.columns[..] {
            [measure] if has_other_weights && ["durations", "distances"].contains(&&**measure) => {
                weights = weights.columns([measure])
            }
            columns => own = own.columns(columns),
        }
        own = self.format.into_iter().fold(own, ReadOptions::format);
        own = self.metric.into_iter().fold(own, ReadOptions::metric);
        own = self.separator.into_iter().fold(own, ReadOptions::separator);
        own = self.decimal.into_iter().fold(own, ReadOptions::decimal_comma);
        Ok([self.sheet.iter().fold(own, ReadOptions::sheet), weights])
    }
}

#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub struct Rules {
    /// When each route leaves: 8:00, 8am. Puts the columns opens, closes, hours and service in force
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    depart: Option<String>,
    /// The most time from a route's departure to its end: 7h, 90m. Puts the columns service and score in force
    #[arg(long, value_name = "T")]
    shift: Option<String>,
    /// Turns distances into times
    #[arg(long, value_name = "KMH")]
    speed: Option<f64>,
    /// The greatest length of a route. Puts the column score in force
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    max_length: Option<String>,
    /// The most that a vehicle may have on board. Puts the columns demand and load in force
    #[arg(long, value_name = "Q")]
    capacity: Option<String>,
    /// At most so many routes [default: the file's; with demands, as many as it takes; else 1]
    #[arg(long, visible_alias = "days", value_name = "K")]
    vehicles: Option<usize>,
    /// Make the longest route as short as can be: in time if there is a clock, else in length
    #[arg(long)]
    balance: bool,
    /// If not all stops can be served, leave out as few as can be, and say which and why
    #[arg(long)]
    skip: bool,
    /// Take this column for no rule; may be repeated
    #[arg(long, value_name = "COLUMN")]
    pub ignore: Vec<String>,
}

impl Rules {
    /// `options` with these rules.
    pub fn added_to(&self, mut options: Options) -> Options {
        options = self.depart.iter().fold(options, Options::depart);
        options = self.shift.iter().fold(options, Options::shift);
        options = self.speed.into_iter().fold(options, Options::speed);
        options = self.max_length.iter().fold(options, Options::max_length);
        options = self.capacity.iter().fold(options, Options::capacity);
        self.vehicles.into_iter().fold(options, Options::vehicles).balance(self.balance).skip(self.skip)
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
