//! From files and options to the problem that is meant: its weights, its stops, its ends and its rules.

use std::borrow::Cow;
use std::fs::File;
use std::path::{Path, PathBuf};

use clap::Args;
use hamtour::{Error, Options, Problem};

use super::arguments::{Reading, Rules};
use super::{Outcome, nearest, terminal};

/// What `solve`, `compare` and `bench` take to know their problem.
#[derive(Args)]
pub struct Input {
    /// A path instead of a round trip
    #[arg(long, help_heading = "Stops")]
    open: bool,
    /// Where the tour or each route starts: a name, a number, or a place as LATITUDE,LONGITUDE or X,Y
    #[arg(long, value_name = "NODE", allow_hyphen_values = true, help_heading = "Stops")]
    first: Option<String>,
    /// Where the path or each route ends; implies --open
    #[arg(long, value_name = "NODE", allow_hyphen_values = true, help_heading = "Stops")]
    last: Option<String>,
    /// Visit only these nodes: a name or number on each line, or in a column of a table; implies --revisit
    #[arg(long, value_name = "FILE", help_heading = "Stops")]
    stops: Option<PathBuf>,
    /// Leave out the rows that the column done marks as served
    #[arg(long, help_heading = "Stops")]
    skip_done: bool,
    /// The weights between a table's stops, such as a router's reply: by name if it has names, else by position
    #[arg(long, value_name = "FILE", help_heading = "Weights")]
    matrix: Option<PathBuf>,
    /// The same from shortest paths in a street network: GraphML, GeoJSON lines or a list of edges
    #[arg(long, value_name = "FILE", conflicts_with = "matrix", help_heading = "Weights")]
    network: Option<PathBuf>,
    /// What bare weights count, unless their header says so: s, min, h, m, km, mi
    #[arg(long, value_name = "U", help_heading = "Weights")]
    unit: Option<String>,
    /// Nodes may be passed again, so that a leg is a shortest path
    #[arg(long, help_heading = "Weights")]
    revisit: bool,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    reading: Reading,
}

/// A problem, and where its tours start and end.
#[derive(Clone)]
pub struct Posed {
    pub problem: Problem,
    pub ends: [Option<usize>; 2],
    pub open: bool,
}

impl Input {
    /// The files that it reads beside the problem's own.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.stops, &self.matrix, &self.network].into_iter().flatten().map(PathBuf::as_path)
    }

    /// Reads a file, or standard input for `-`, and passes the warnings on. The rules are not yet in force.
    pub fn read(&self, path: &Path) -> Outcome<Posed> {
        let mut problem =
            self.rules.ignore.iter().try_fold(self.with_weights(path)?, |problem, column| problem.ignore(column))?;
        let (mut ends, size) = ([None; 2], problem.size());
        for (end, (option, name, given)) in
            ends.iter_mut().zip([("--first", "start", &self.first), ("--last", "end", &self.last)])
        {
            let Some(given) = given else { continue };
            problem.doubt_about(given).into_iter().for_each(|doubt| warn(option, &doubt));
            (problem, *end) = match (nearest::node(&problem, option, given), place(given)) {
                (Err(_), Some(place)) => problem
                    .with_place(place, name)
                    .map(|(problem, node)| (problem, Some(node)))
                    .map_err(|error| format!("{option}: {error}"))?,
                (node, _) => (problem, Some(node?)),
            };
        }
        problem.doubts().iter().for_each(|doubt| warn(&path.to_string_lossy(), doubt));
        if self.skip_done && ends[0] == Some(size) && !self.open && self.last.is_none() {
            terminal::say("warning", "routes return to the place of --first; give --last or --open");
        }
        let posed = self.with_stops(Posed { problem, ends, open: self.open || self.last.is_some() })?;
        if !self.skip_done {
            return Ok(posed);
        }
        let [first, last] = posed.ends;
        let (problem, left) = posed.problem.skip_done(&Vec::from_iter([first.unwrap_or(0)].into_iter().chain(last)))?;
        Ok(Posed { problem, ends: posed.ends.map(|end| left.binary_search(&end?).ok()), open: posed.open })
    }

    /// The same under the rules, with at most so many `vehicles` if that is given.
    pub fn under_rules(&self, mut posed: Posed, vehicles: Option<usize>) -> Outcome<Posed> {
        let options =
            vehicles.into_iter().fold(self.rules.added_to(posed.with_ends(Options::new())), Options::vehicles);
        if let Cow::Owned(ruled) = posed.problem.under(&options)? {
            posed.problem = ruled;
        }
        posed.open |= posed.problem.is_open();
        Ok(posed)
    }

    fn with_weights(&self, path: &Path) -> Outcome<Problem> {
        let other = self.matrix.as_ref().or(self.network.as_ref());
        let [own, of_weights] = self.reading.options(other.is_some())?;
        let mut problem =
            if path == Path::new("-") { own.read_from(std::io::stdin().lock(), "stdin")? } else { own.read(path)? };
        if let Some(other) = other {
            let name = other.to_string_lossy();
            let file = File::open(other).map_err(|cause| format!("{name}: cannot be opened: {cause}"))?;
            problem = match self.matrix {
                Some(_) => problem.with_matrix(&of_weights.read_matrix(file, &name)?)?,
                None => problem.with_network(&of_weights.read_network(file, &name)?)?,
            };
        }
        Ok(self.unit.iter().try_fold(problem, |problem, unit| problem.with_unit(unit))?)
    }

    /// The ends are stops too. Without a first, a round trip starts at the stop that is listed first.
    fn with_stops(&self, posed: Posed) -> Outcome<Posed> {
        let Posed { problem, ends: [first, last], open } = posed;
        let Some(path) = &self.stops else {
            let problem = if self.revisit { problem.with_revisits()? } else { problem };
            return Ok(Posed { problem, ends: [first, last], open });
        };
        let (mut stops, doubts) = problem.read_stops_and_doubts(path)?;
        doubts.iter().for_each(|doubt| warn(&path.to_string_lossy(), doubt));
        let ends = [first.or(stops.first().copied().filter(|_| !open)), last];
        stops.extend(ends.into_iter().flatten());
        stops.sort_unstable();
        stops.dedup();
        Ok(Posed { problem: problem.with_stops(&stops)?, ends: ends.map(|end| stops.binary_search(&end?).ok()), open })
    }
}

impl Posed {
    /// `options` with its ends.
    pub fn with_ends(&self, options: Options) -> Options {
        let [first, last] = self.ends;
        last.into_iter().fold(first.into_iter().fold(options, Options::first), Options::last).open(self.open)
    }
}

/// Passes on a doubt about a file or an option, unless it names a file itself.
fn warn(place: &str, doubt: &Error) {
    terminal::say("warning", &if doubt.file().is_some() { doubt.to_string() } else { format!("{place}: {doubt}") });
}

/// Two numbers, as in `52.5,13.4`.
fn place(text: &str) -> Option<[f64; 2]> {
    let (a, b) = text.trim().trim_matches(['(', ')']).split_once([',', ';', ' '])?;
    Some([a.trim().parse().ok()?, b.trim().parse().ok()?])
}
