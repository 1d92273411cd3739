//! LKH's parameter file: a keyword on each line, and perhaps `=` and a value.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::UNIX_EPOCH;

use crate::cli::{nearest, suffix};

/// No parameter file is longer.
const MAX_BYTES: u64 = 1 << 16;

/// Keywords share so many words that one which is further from what was typed is no help.
const MAX_SLIPS: usize = 3;

/// The keywords that only tune LKH's search.
const TUNING: &str = "ASCENT_CANDIDATES BACKBONE_TRIALS BACKTRACKING CANDIDATE_SET_TYPE EDGE_FILE EXCESS EXTRA_CANDIDATES \
    EXTRA_CANDIDATE_SET_TYPE GAIN23 GAIN_CRITERION INITIAL_PERIOD INITIAL_STEP_SIZE INITIAL_TOUR_ALGORITHM \
    INITIAL_TOUR_FRACTION INPUT_TOUR_FILE KICKS KICK_TYPE MAX_BREADTH MAX_CANDIDATES MAX_SWAPS MOVE_TYPE \
    NONSEQUENTIAL_MOVE_TYPE PATCHING_A PATCHING_C POPMUSIC_INITIAL_TOUR POPMUSIC_MAX_NEIGHBORS POPMUSIC_SAMPLE_SIZE \
    POPMUSIC_SOLUTIONS POPMUSIC_TRIALS POPULATION_SIZE PRECISION RECOMBINATION RESTRICTED_SEARCH SUBGRADIENT \
    SUBPROBLEM_SIZE SUBSEQUENT_MOVE_TYPE SUBSEQUENT_PATCHING";
/// Those that are obeyed, for a suggestion beside one that is mistyped.
const OBEYED: &str = "PROBLEM_FILE TOUR_FILE OUTPUT_TOUR_FILE MTSP_SOLUTION_FILE INITIAL_TOUR_FILE MERGE_TOUR_FILE SEED \
    TIME_LIMIT TOTAL_TIME_LIMIT OPTIMUM STOP_AT_OPTIMUM VEHICLES SALESMEN DEPOT MTSP_OBJECTIVE TRACE_LEVEL RUNS MAX_TRIALS";

/// What a file says. LKH's default stands for what it does not.
#[derive(Debug, Default)]
pub struct Parameters {
    pub problem_file: PathBuf,
    pub tour_file: Option<PathBuf>,
    pub output_tour_file: Option<PathBuf>,
    pub solution_file: Option<PathBuf>,
    pub starts: Vec<PathBuf>,
    pub seed: u64,
    pub runs: u64,
    pub max_trials: Option<u64>,
    /// Whether LKH would make its special moves, with which a trial is much shorter.
    pub is_special: bool,
    /// In seconds, for each run and for all.
    pub time_limit: Option<f64>,
    pub total_time_limit: Option<f64>,
    pub optimum: Option<f64>,
    pub stop_at_optimum: bool,
    pub salesmen: Option<usize>,
    /// The line, and the value.
    pub depot: Option<(usize, u64)>,
    pub min_size: Option<(usize, i64)>,
    pub max_size: Option<(usize, usize)>,
    pub is_minmax: bool,
    pub trace_level: u64,
    pub warnings: Vec<String>,
}

/// Whether `path` is a file with a line that only a parameter file has. Programs give those any name.
pub fn is_parameter_file(path: &Path) -> bool {
    let is_named_so = suffix::of(path) == "par";
    // Every input of `solve` comes here, so a row of numbers must cost next to nothing.
    let names_problem = |line: &str| line.contains('_') && keyword(line).0 == "PROBLEM_FILE";
    let is_telling = |line: &str| names_problem(line) || (is_named_so && is_obeyed(line));
    path.is_file() && head(path).is_ok_and(|text| text.lines().any(is_telling))
}

fn is_obeyed(line: &str) -> bool {
    line.contains('=') && OBEYED.split(' ').any(|known| known == keyword(line).0)
}

impl Parameters {
    /// Reads the file. An error names its line.
    pub fn read(path: &Path) -> Result<Self, String> {
        let name = path.display();
        let text = head(path).map_err(|cause| format!("{name}: cannot be read: {cause}"))?;
        if text.len() as u64 > MAX_BYTES {
            return Err(format!("{name}: this is too long for a parameter file"));
        }
        let mut parameters = Self { seed: 1, runs: 10, stop_at_optimum: true, trace_level: 1, ..Self::default() };
        for (line, (key, value)) in (1..).zip(text.lines().map(keyword)).take_while(|(_, (key, _))| key != "EOF") {
            let said = parameters.warnings.len();
            parameters.take(&key, value, line).map_err(|cause| format!("{name}:{line}: {key} {cause}"))?;
            parameters.warnings[said..].iter_mut().for_each(|cause| *cause = format!("{name}:{line}: {key} {cause}"));
        }
        match parameters.problem_file.as_os_str().is_empty() {
            true => Err(format!("{name}: there is no PROBLEM_FILE")),
            false => Ok(parameters),
        }
    }

    /// An error says what is wrong with the keyword.
    fn take(&mut self, key: &str, value: &str, line: usize) -> Result<(), String> {
        let word = value.split_whitespace().next().unwrap_or_default();
        let path = || Some(PathBuf::from(value)).filter(|_| !value.is_empty()).ok_or("names no file");
        let seconds = || number(word, "a number of seconds", |&seconds: &f64| seconds >= 0.0);
        let lacking = |what: &str| Err(format!("asks for {what}, which hamtour lacks"));
        match key {
            _ if key.is_empty() && value.is_empty() || key.starts_with('#') || key.starts_with("COMMENT") => {}
            "PROBLEM_FILE" => self.problem_file = path()?,
            "TOUR_FILE" => self.tour_file = Some(path()?),
            "OUTPUT_TOUR_FILE" => self.output_tour_file = Some(path()?),
            "MTSP_SOLUTION_FILE" => self.solution_file = Some(path()?),
            "INITIAL_TOUR_FILE" | "MERGE_TOUR_FILE" | "SUBPROBLEM_TOUR_FILE" => self.starts.push(path()?),
            "SEED" => match number(word, "a whole number", |_: &i128| true)? {
                0 => self.seed = UNIX_EPOCH.elapsed().map_or(0, |time| time.subsec_nanos().into()),
                seed => self.seed = seed as u64,
            },
            "RUNS" => self.runs = number(word, "a count from 1", |&runs| runs > 0)?,
            "MAX_TRIALS" => self.max_trials = Some(count(word)?),
            "SPECIAL" => self.is_special = true,
            "TIME_LIMIT" => self.time_limit = Some(seconds()?),
            "TOTAL_TIME_LIMIT" => self.total_time_limit = Some(seconds()?),
            "OPTIMUM" => self.optimum = Some(number(word, "a length", |length: &f64| length.is_finite())?),
            "STOP_AT_OPTIMUM" => self.stop_at_optimum = choice(word, ["NO", "YES"])? == "YES",
            // One is LKH's default, which leaves the number to the problem.
            "VEHICLES" | "SALESMEN" => {
                self.salesmen = Some(number(word, "a count from 1", |&count| count > 0)?).filter(|&count| count > 1)
            }
            "DEPOT" => self.depot = Some((line, number(word, "a node", |&node| node > 0)?)),
            "MTSP_OBJECTIVE" => match choice(word, ["MINMAX", "MINMAX_SIZE", "MINSUM"])? {
                "MINMAX_SIZE" => return lacking("routes with equally many stops"),
                objective => self.is_minmax = objective == "MINMAX",
            },
            "MTSP_MIN_SIZE" => self.min_size = Some((line, number(word, "a whole number", |_| true)?)),
            "MTSP_MAX_SIZE" => self.max_size = Some((line, count(word)?)),
            "TRACE_LEVEL" => self.trace_level = count(word)?,
            "BWTSP" if count::<u64>(word)? > 0 => return lacking("black and white nodes"),
            "EXTERNAL_SALESMEN" if count::<u64>(word)? > 0 => return lacking("salesmen of whom only some return"),
            "MAKESPAN" if choice(word, ["NO", "YES"])? == "YES" => return lacking("the earliest return"),
            "SCALE" if count::<u64>(word)? != 1 => return lacking("another rounding of distances"),
            "BWTSP" | "EXTERNAL_SALESMEN" | "MAKESPAN" | "SCALE" => {}
            "SINTEF_SOLUTION_FILE" => return lacking("a format"),
            // LKH reads them if they exist, and else writes them.
            "CANDIDATE_FILE" | "PI_FILE" => {
                self.warnings.extend((value != "0" && !path()?.exists()).then(|| "is not written".to_owned()))
            }
            _ if TUNING.split(' ').any(|known| known == key) => {}
            _ => {
                let known: Vec<String> = OBEYED.split(' ').chain(TUNING.split(' ')).map(str::to_owned).collect();
                let hint = nearest::nearest(&known, key).filter(|known| strsim::osa_distance(known, key) <= MAX_SLIPS);
                let hint = hint.map(|known| format!("; did you mean {known}?"));
                return Err(format!("is no keyword that hamtour knows{}", hint.unwrap_or_default()));
            }
        }
        Ok(())
    }
}

/// The start of a file: all of it, or a little more than a parameter file has.
fn head(path: &Path) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A line's first word in capitals, and its value.
fn keyword(line: &str) -> (String, &str) {
    let (line, is_gap) = (line.trim_start_matches('\u{feff}').trim(), |c: char| c == '=' || c.is_whitespace());
    let (key, value) = line.split_once(is_gap).unwrap_or((line, ""));
    (key.chars().take(40).flat_map(char::to_uppercase).collect(), value.trim_start_matches(is_gap))
}

fn number<T: FromStr>(word: &str, what: &str, is_valid: impl Fn(&T) -> bool) -> Result<T, String> {
    word.parse().ok().filter(is_valid).ok_or_else(|| format!("is {word:?}, and not {what}"))
}

/// A program may write a whole number as `1000.0`.
fn count<T: FromStr>(word: &str) -> Result<T, String> {
    number(word.strip_suffix(".0").unwrap_or(word), "a count", |_| true)
}

/// The first of `names` that starts with `word`.
fn choice<const N: usize>(word: &str, names: [&'static str; N]) -> Result<&'static str, String> {
    let meant = names.into_iter().find(|name| !word.is_empty() && name.starts_with(&word.to_uppercase()));
    meant.ok_or_else(|| format!("is {word:?}, and not one of {}", names.join(", ")))
}
