//! What happens while the search runs: the progress bar, the trace, and saving the best tour so far.

use std::fmt::Write;
use std::io::IsTerminal;
use std::time::{Duration, Instant};

use hamtour::{Length, Progress, Solution, Stage};
use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use super::report::gap_percent;
use super::{Outcome, terminal};

const BAR_WIDTH: usize = 24;
const TICK: Duration = Duration::from_millis(100);

type Save<'a> = &'a (dyn Fn(&[usize]) -> Outcome<()> + Sync);

/// How a search went.
#[derive(Default)]
pub struct History {
    /// CSV, with a row for each improvement.
    pub trace: String,
    /// The seconds, length and bound whenever either changed, and at the end.
    pub course: Vec<(f64, f64, Option<f64>)>,
}

/// The observer of a search.
pub struct Monitor<'a> {
    started: Instant,
    bar: Option<ProgressBar>,
    unit: Option<&'a str>,
    /// The stage and the bound on the bar.
    shown: (Stage, Option<Length>),
    history: Option<History>,
    /// How to save, and the seconds between saves.
    saving: Option<(Save<'a>, f64)>,
    last_save: Instant,
    is_unsaved: bool,
}

impl<'a> Monitor<'a> {
    /// A monitor for a process that began at `started`. The bar shows only on a terminal.
    pub fn new(
        started: Instant,
        limit: Option<Duration>,
        unit: Option<&'a str>,
        wants_bar: bool,
        wants_history: bool,
    ) -> Self {
        let bar = (wants_bar && std::io::stderr().is_terminal()).then(|| {
            let clock = move |_: &ProgressState, out: &mut dyn Write| {
                let seconds = started.elapsed().as_secs_f64();
                let filled = limit.map(|limit| {
                    "=".repeat((seconds / limit.as_secs_f64() * BAR_WIDTH as f64).min(BAR_WIDTH as f64) as usize)
                });
                let _ = write!(
                    out,
                    "{}{seconds:.1} s",
                    filled.map_or(String::new(), |filled| format!("[{filled:BAR_WIDTH$}] "))
                );
            };
            let style = ProgressStyle::with_template("{spinner} {clock}  {wide_msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            let bar = ProgressBar::new_spinner()
                .with_style(style.with_key("clock", clock))
                .with_finish(indicatif::ProgressFinish::AndClear);
            bar.enable_steady_tick(TICK);
            bar
        });
        let history = wants_history.then(|| History { trace: "seconds,length,stage\n".to_owned(), course: Vec::new() });
        Self {
            started,
            bar,
            unit,
            shown: (Stage::Start, None),
            history,
            saving: None,
            last_save: started,
            is_unsaved: false,
        }
    }

    /// Has the best tour saved whenever it is new and `seconds` have passed.
    pub fn save_every(&mut self, seconds: f64, save: Save<'a>) {
        self.saving = Some((save, seconds));
    }

    /// Takes a report from the search.
    pub fn observe(&mut self, progress: &Progress) {
        let shown = (progress.stage, progress.lower_bound);
        let is_news = std::mem::replace(&mut self.shown, shown) != shown || progress.improved;
        if let Some(bar) = self.bar.as_ref().filter(|_| is_news) {
            let bound = progress.lower_bound.map_or(String::new(), |bound| {
                let gap = gap_percent(progress.length.as_f64(), bound.as_f64()).unwrap_or(f64::INFINITY);
                format!("  bound {}  gap {gap:.3}%", terminal::short_length(bound, self.unit))
            });
            let length = terminal::short_length(progress.length, self.unit);
            let score = progress.score.map_or(String::new(), |score| format!("score {:#}  ", Length::Real(score)));
            bar.set_message(format!("{score}length {length}{bound}  {}", progress.stage.name()));
        }
        if let Some(History { trace, course }) = self.history.as_mut().filter(|_| is_news) {
            let (seconds, length) = (self.started.elapsed().as_secs_f64(), progress.length);
            course.push((seconds, length.as_f64(), progress.lower_bound.map(Length::as_f64)));
            if progress.improved {
                *trace += &format!("{seconds:.6},{},{}\n", length.tidy(), progress.stage.name());
            }
        }
        self.is_unsaved |= progress.improved;
        if let Some((save, seconds)) = self.saving
            && self.is_unsaved
            && self.last_save.elapsed().as_secs_f64() >= seconds
            && let Some(tour) = progress.tour()
        {
            // The search goes on: the disk may have room again by the next save.
            self.is_unsaved = save(&tour).inspect_err(|error| terminal::say("warning", &error.to_string())).is_err();
            self.last_save = Instant::now();
        }
    }

    /// Clears the bar, and returns the history if that was wanted.
    pub fn finish(self, solution: &Solution) -> History {
        self.bar.inspect(ProgressBar::finish_and_clear);
        let (mut history, now) = (self.history.unwrap_or_default(), self.started.elapsed().as_secs_f64());
        history
            .course
            .extend(solution.length.map(|length| (now, length.as_f64(), solution.lower_bound.map(Length::as_f64))));
        history
    }
}
