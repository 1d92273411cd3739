//! What `compare` says of each tour: for people, as CSV and as JSON.

use std::io::{self, Write};

use hamtour::{Length, Problem, csv_cell};
use serde::Serialize;
use serde_json::{Number, Value};

use super::Checked;
use crate::cli::nodes::{MAX_LISTED, json_length};
use crate::cli::report::{gap_percent, gap_to_known};
use crate::cli::routes::{self, is_balanced};
use crate::cli::terminal::{harmless, printable, short_length};

/// Tours of one problem.
pub struct Comparison<'a> {
    pub problem: &'a Problem,
    pub open: bool,
    pub tours: &'a [Checked],
    /// Of those that are valid.
    pub best: Option<&'a Checked>,
    pub best_known: Option<i64>,
    /// Whether the last tour has been searched for.
    pub has_searched: bool,
}

#[derive(Serialize)]
struct Row {
    file: String,
    valid: bool,
    length: Option<Number>,
    /// To the best of the tours.
    gap_percent: Option<f64>,
    best_known: Option<i64>,
    best_known_gap_percent: Option<f64>,
    /// With the best of the tours.
    common_edges_percent: Option<f64>,
    problem: Option<String>,
    /// Only where stops have scores.
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<Option<Number>>,
    /// Only with balance.
    #[serde(skip_serializing_if = "Option::is_none")]
    longest: Option<Option<Number>>,
    /// Only under rules or after a search: how much shorter the best is.
    #[serde(skip_serializing_if = "Option::is_none")]
    saving: Option<Option<Number>>,
}

/// With what CSV has no room for.
#[derive(Serialize)]
struct JsonRow<'a> {
    #[serde(flatten)]
    row: Row,
    #[serde(skip_serializing_if = "Option::is_none")]
    breaches: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    routes: Option<Value>,
}

impl<'a> Comparison<'a> {
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |checked: &'a Checked| {
            let plan = checked.plan.as_ref();
            let report = plan.and_then(|plan| serde_json::to_value(self.problem.report_of(Some(plan))).ok());
            JsonRow {
                row: self.row(checked, |length| length),
                breaches: plan.map(|plan| &plan.breaches[..]),
                routes: report.map(|mut report| report["routes"].take()),
            }
        };
        writeln!(out, "{}", harmless(&serde_json::to_string(&Vec::from_iter(self.tours.iter().map(row)))?))
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.tours.iter().map(|checked| self.row(checked, Length::tidy)) {
            let cell = |text: &str| csv_cell(&printable(text)).into_owned();
            writer.serialize(Row { file: cell(&row.file), problem: row.problem.as_deref().map(cell), ..row })?;
        }
        out.write_all(&writer.into_inner().map_err(|failure| failure.into_error())?)
    }

    pub fn write_plain(&self, out: &mut dyn Write) -> io::Result<()> {
        let width = self.tours.iter().map(|checked| printable(&checked.name).chars().count()).fold(4, usize::max);
        writeln!(
            out,
            "{:width$}  valid  {:>14}  {:>9}  {:>13}  {:>12}",
            "tour", "length", "over best", "over known", "common edges"
        )?;
        for checked in self.tours {
            let (row, length) = (self.row(checked, |length| length), self.shown_length(checked));
            write!(out, "{:width$}  ", printable(&row.file))?;
            if let Some(problem) = &row.problem {
                writeln!(
                    out,
                    "no     {}{}",
                    printable(problem),
                    length.map_or(String::new(), |length| format!(" (length {length})"))
                )?;
            } else {
                let [gap, known, common] = [row.gap_percent, row.best_known_gap_percent, row.common_edges_percent]
                    .map(|percent| percent.map_or("-".to_owned(), |percent| format!("{percent:.3}%")));
                writeln!(out, "yes    {:>14}  {gap:>9}  {known:>13}  {common:>12}", length.as_deref().unwrap_or("-"))?;
            }
            for line in self.details(checked) {
                writeln!(out, "{:width$}         {}", "", printable(&line))?;
            }
        }
        self.tours
            .iter()
            .filter_map(|checked| self.verdict(checked))
            .try_for_each(|line| writeln!(out, "{}", printable(&line)))
    }

    fn row(&self, checked: &Checked, shown: fn(Length) -> Length) -> Row {
        let (problem, length, best) = (self.problem, checked.length, self.best.filter(|_| checked.fault.is_none()));
        let gap = |best: &Checked| match checked.score().zip(best.score()) {
            Some((score, best)) => gap_percent(score, best).map(f64::abs),
            None => gap_percent(
                checked.longest.or(length.map(Length::as_f64))?,
                best.longest.or(best.length.map(Length::as_f64))?,
            ),
        };
        let number = |value: f64| {
            json_length(if value as i64 as f64 == value {
                Length::Whole(value as i64)
            } else {
                shown(Length::Real(value))
            })
        };
        Row {
            file: checked.name.clone(),
            valid: checked.fault.is_none(),
            length: length.map(shown).and_then(json_length),
            gap_percent: best.and_then(gap),
            best_known: self.best_known,
            best_known_gap_percent: best
                .and(self.best_known.zip(length))
                .and_then(|(known, length)| gap_to_known(length, checked.score(), known)),
            common_edges_percent: best
                .and_then(|best| problem.common_edges_percent(&checked.tour, &best.tour, self.open)),
            problem: checked.fault.clone(),
            score: problem.rules().contains(&"score").then(|| checked.score().and_then(number)),
            longest: is_balanced(problem).then(|| checked.longest.and_then(number)),
            saving: self.tells_savings().then(|| self.saving(checked).and_then(number)),
        }
    }

    fn tells_savings(&self) -> bool {
        self.has_searched || !self.problem.rules().is_empty()
    }

    fn saving(&self, checked: &Checked) -> Option<f64> {
        Some(checked.length?.as_f64() - self.best?.length?.as_f64())
    }

    fn shown_length(&self, checked: &Checked) -> Option<String> {
        let score = checked.score().map_or(String::new(), |score| format!(", score {:#}", Length::Real(score)));
        let longest =
            checked.longest.map_or(String::new(), |longest| format!(", longest {}", self.problem.show_time(longest)));
        Some(short_length(checked.length?, self.problem.unit()) + &score + &longest)
    }

    /// The further rules that a tour breaks and, beside a search, its routes.
    fn details(&self, checked: &Checked) -> Vec<String> {
        let Some(plan) = &checked.plan else { return Vec::new() };
        let mut lines = Vec::from_iter(plan.breaches.iter().take(MAX_LISTED).skip(1).cloned());
        lines.extend((plan.breaches.len() > MAX_LISTED).then(|| "and more, listed by --json".to_owned()));
        let routes =
            routes::lines(self.problem, plan).into_iter().take(if self.has_searched { plan.routes.len() } else { 0 });
        lines.extend(routes.map(|(key, value)| format!("{key}: {value}")));
        lines
    }

    /// What the best tour saves against another.
    fn verdict(&self, checked: &Checked) -> Option<String> {
        let best = self.best.filter(|&best| self.tells_savings() && !std::ptr::eq(best, checked))?;
        let (saving, whole) = (self.saving(checked)?, checked.length?.as_f64());
        let share = gap_percent(whole + saving.abs(), whole).map_or(String::new(), |share| format!(" ({share:.1}%)"));
        let amount = short_length(Length::Real(saving.abs()), self.problem.unit()) + &share;
        let [count, other_count] = [best, checked].map(|of| of.plan.as_ref().map_or(1, |plan| plan.routes.len()));
        let fleet = if count == other_count {
            String::new()
        } else {
            format!("; it has {count} routes in place of {other_count}")
        };
        let (best, other) = (&best.name, &checked.name);
        let verdict = match (saving < 0.0, checked.fault.is_some()) {
            _ if saving == 0.0 => format!("{other} is as long as {best}"),
            (false, false) => format!("{best} saves {amount} against {other}"),
            (false, true) => format!("{best} keeps every rule, and saves {amount} against {other}"),
            (true, true) => format!("{best} keeps every rule, and is {amount} longer than {other}"),
            (true, false) => format!("{best} is better by what counts first, and is {amount} longer than {other}"),
        };
        Some(verdict + &fleet)
    }
}
