//! What `batch` says on standard error: the progress bar, faults as they come, and a summary.

use std::io::{self, Write};
use std::time::Duration;

use hamtour::Length;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::answer::Labelled;
use crate::cli::report::gap_percent;
use crate::cli::{FAILURE, NO_TOUR, SUCCESS, terminal};

const TICK: Duration = Duration::from_millis(200);
/// A given tour within this many percent is as long, but for the rounding of its sum.
const SAME_PERCENT: f64 = 1e-7;

/// Counts and sums over the answers so far.
#[derive(Default)]
pub struct Tally {
    bar: Option<ProgressBar>,
    pub problems: usize,
    bad: usize,
    resumed: usize,
    tours: usize,
    optimal: usize,
    lengths: f64,
    /// The given tours that can be compared, the sum and the greatest of their gaps, and how many are longer and shorter.
    given: usize,
    gaps: f64,
    worst: Option<f64>,
    longer: usize,
    shorter: usize,
    invalid: usize,
}

impl Tally {
    /// For so many problems, if that is known. The bar shows only on a terminal.
    pub fn new(count: Option<usize>, wants_bar: bool) -> Self {
        let template = match count {
            Some(_) => "[{bar:24}] {human_pos} of {human_len}  {elapsed}, {eta} left",
            None => "{spinner} {human_pos} problems  {elapsed}",
        };
        let style = ProgressStyle::with_template(template).ok().filter(|_| wants_bar);
        let bar = style.map(|style| {
            let bar = ProgressBar::new(count.unwrap_or(0) as u64).with_style(style.progress_chars("= "));
            bar.enable_steady_tick(TICK);
            bar.with_finish(ProgressFinish::AndClear)
        });
        Self { bar, ..Self::default() }
    }

    /// Counts an answer, and passes on what is wrong with it.
    pub fn add(&mut self, Labelled { answer, shape, given, warnings, earlier, .. }: &Labelled) {
        let faults = shape.as_ref().err().map(|fault| ("error", fault));
        let invalid = given.as_ref().and_then(|given| given.as_ref().err());
        self.invalid += usize::from(invalid.is_some());
        for (kind, message) in
            faults.into_iter().chain(invalid.into_iter().chain(warnings).map(|warning| ("warning", warning)))
        {
            match &self.bar {
                Some(bar) => bar.suspend(|| terminal::say(kind, message)),
                None => terminal::say(kind, message),
            }
        }
        if let Some(bar) = &self.bar {
            bar.inc(1);
            earlier.inspect(|_| bar.reset_eta());
        }
        self.problems += 1;
        self.bad += usize::from(shape.is_err());
        self.resumed += usize::from(earlier.is_some());
        if answer.length.is_nan() {
            return;
        }
        self.tours += 1;
        self.optimal += usize::from(answer.is_optimal);
        self.lengths += answer.length;
        if let Some(gap) = given.as_ref().and_then(|given| gap_percent(*given.as_ref().ok()?, answer.length)) {
            self.given += 1;
            self.gaps += gap;
            self.worst = Some(self.worst.map_or(gap, |worst| worst.max(gap)));
            self.longer += usize::from(gap > SAME_PERCENT);
            self.shorter += usize::from(gap < -SAME_PERCENT);
        }
    }

    /// Prints the summary, and returns the exit code.
    pub fn finish(self) -> u8 {
        let Self { bar, problems, bad, resumed, tours, optimal, given, longer, shorter, .. } = self;
        drop(bar);
        let mut text = format!("{problems} problems: {tours} with a tour, {optimal} proved optimal, {bad} bad");
        if tours > 0 {
            text += &format!("; mean length {:#}", Length::Real(self.lengths / tours as f64));
        }
        if resumed > 0 {
            text += &format!("\n{resumed} answers were kept from an interrupted run");
        }
        if let Some(worst) = self.worst {
            let mean = self.gaps / given as f64;
            text += &format!("\n{given} given tours: mean gap {mean:.4}%, worst {worst:.4}%; ");
            text += &format!("{longer} longer, {shorter} shorter");
        }
        if self.invalid > 0 {
            text += &format!("\n{} given tours are not valid", self.invalid);
        }
        let _ = writeln!(io::stderr(), "{text}");
        match bad {
            0 if tours == problems => SUCCESS,
            0 => NO_TOUR,
            _ => FAILURE,
        }
    }
}
