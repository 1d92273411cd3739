//! The result of `solve`, for people and as JSON.

use std::io::{self, Write};
use std::path::Path;

use hamtour::{Error, Kind, Length, Method, Problem, Solution, Status, Stop};
use serde::Serialize;
use serde_json::Number;

use super::nodes::{MAX_LISTED, json_length, labels, listed, numbers};
use super::routes;
use super::terminal::{harmless, printable, short_length};

/// A finished run.
pub struct Report<'a> {
    pub problem: &'a Problem,
    pub solution: &'a Solution,
    pub open: bool,
    pub maximize: bool,
    pub seconds: f64,
    pub seed: u64,
    pub method: Method,
}

#[derive(Serialize)]
struct Json<'a, R> {
    name: &'a str,
    nodes: usize,
    kind: &'a str,
    reading: &'a str,
    warnings: Vec<String>,
    status: &'a str,
    stop: &'a str,
    open: bool,
    length: Option<Number>,
    unit: Option<&'a str>,
    lower_bound: Option<Number>,
    upper_bound: Option<Number>,
    best_known: Option<i64>,
    gap_percent: Option<f64>,
    reason: Option<&'a str>,
    suspects: Option<Vec<i64>>,
    seconds: f64,
    seed: u64,
    threads: usize,
    method: &'a str,
    tour: Option<Vec<i64>>,
    labels: Option<Vec<&'a str>>,
    walk: Option<Vec<i64>>,
    walk_labels: Option<Vec<&'a str>>,
    #[serde(flatten)]
    routes: Option<R>,
}

impl Report<'_> {
    /// The best known length or score, and the gap to it.
    pub fn best_known(&self) -> (Option<i64>, Option<f64>) {
        let (best, score) = (
            best_known(self.problem, self.open, self.maximize),
            self.solution.plan.as_ref().and_then(|plan| plan.score),
        );
        (best, best.zip(self.solution.length).and_then(|(best, length)| gap_to_known(length, score, best)))
    }

    /// One JSON object on one line.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { problem, solution, .. } = *self;
        let (roads, walk) = self.walk();
        let (best_known, gap_percent) = self.best_known();
        let json = Json {
            name: problem.name(),
            nodes: problem.size(),
            kind: problem.kind().name(),
            reading: problem.reading(),
            warnings: problem.doubts().iter().chain(&solution.warnings).map(Error::to_string).collect(),
            status: solution.status.name(),
            stop: solution.stop.name(),
            open: self.open,
            length: solution.length.and_then(json_length),
            unit: problem.unit(),
            lower_bound: solution.lower_bound.and_then(json_length),
            upper_bound: solution.upper_bound.and_then(json_length),
            best_known,
            gap_percent,
            reason: solution.reason.as_deref(),
            suspects: (solution.status == Status::Unknown).then(|| numbers(problem, &solution.suspects)),
            seconds: self.seconds,
            seed: self.seed,
            threads: solution.threads,
            method: self.method.name(),
            tour: solution.tour.as_ref().map(|tour| numbers(problem, tour)),
            labels: solution.tour.as_ref().and_then(|tour| labels(problem, tour)),
            walk: walk.as_ref().map(|walk| numbers(roads, walk)),
            walk_labels: walk.as_ref().and_then(|walk| labels(roads, walk)),
            routes: problem.report_of(solution.plan.as_ref()),
        };
        writeln!(out, "{}", harmless(&serde_json::to_string(&json)?))
    }

    /// A few lines for people. A long tour is not shown, and gets a hint unless it `is_saved`.
    pub fn write_plain(&self, out: &mut dyn Write, saved: &[&Path], is_saved: bool) -> io::Result<()> {
        let Self { problem, solution, .. } = *self;
        let mut line = |key: &str, value: &str| writeln!(out, "{key:<9}{}", printable(value));
        let nodes = format!("{} node{}", problem.size(), if problem.size() == 1 { "" } else { "s" });
        let one_way = if problem.kind() == Kind::Atsp { ", asymmetric" } else { "" };
        line("problem", &format!("{}: {nodes}{one_way}", problem.name()))?;
        line("read as", problem.reading())?;
        if !problem.rules().is_empty() {
            line("rules", &problem.rules().join(", "))?;
        }
        let what = match (problem.kind(), self.open) {
            (_, true) => "path",
            (Kind::Hcp | Kind::Dhcp, _) => "circuit",
            _ => "tour",
        };
        match (solution.status, solution.length) {
            (_, Some(length)) => {
                let (plan, real) = (solution.plan.as_ref(), |value: f64| format!("{:#}", Length::Real(value)));
                let figures = [
                    ("score", plan.and_then(|plan| plan.score).map(real)),
                    (
                        "longest",
                        plan.filter(|_| routes::is_balanced(problem)).map(|plan| problem.show_time(plan.longest)),
                    ),
                    ("length", Some(short_length(length, problem.unit()))),
                ];
                // The first is what counts most.
                for (rank, (key, value)) in
                    figures.into_iter().filter_map(|(key, value)| Some((key, value?))).enumerate()
                {
                    line(key, &if rank == 0 { self.judged(value) } else { value })?;
                }
            }
            (status, _) if !problem.rules().is_empty() => {
                line("result", &format!("{status}: {}", solution.reason.as_deref().unwrap_or_default()))?
            }
            (Status::None, _) => {
                line("result", &format!("there is no {what}: {}", solution.reason.as_deref().unwrap_or_default()))?
            }
            (Status::Circuit, _) => line("result", &format!("found a Hamilton {what}"))?,
            _ => line("result", &format!("unknown: no {what} was found, and no proof that there is none"))?,
        }
        if let Some((bound, length)) = solution
            .lower_bound
            .or(solution.upper_bound)
            .zip(solution.length)
            .filter(|_| solution.status != Status::Optimal)
        {
            let side = if self.maximize { "below" } else { "above" };
            let gap = gap_percent(length.as_f64(), bound.as_f64())
                .map(|gap| format!("; the {what} is at most {:.3}% {side} the optimum", gap.abs()));
            line("bound", &format!("{}{}", short_length(bound, problem.unit()), gap.unwrap_or_default()))?;
        }
        if !solution.suspects.is_empty() && solution.reason.is_none() {
            line("suspects", &format!("{} (the search failed most often there)", listed(problem, &solution.suspects)))?;
        }
        let threads = format!("{} thread{}", solution.threads, if solution.threads == 1 { "" } else { "s" });
        line("time", &format!("{:.2} s on {threads}; {}", self.seconds, why_it_stopped(solution.stop)))?;
        match (&solution.plan, &solution.tour) {
            (Some(plan), _) => routes::lines(problem, plan).iter().try_for_each(|(key, value)| line(key, value))?,
            (_, Some(tour)) if tour.len() <= MAX_LISTED => {
                line(what, &listed(problem, tour))?;
                if let (roads, Some(walk)) = self.walk() {
                    let count = || format!("{} nodes, listed by --json", walk.len());
                    line("walk", &if walk.len() <= 2 * MAX_LISTED { listed(roads, &walk) } else { count() })?;
                }
            }
            (_, Some(_)) if !is_saved => line(what, "too long to show; save it with -o PATH")?,
            _ => {}
        }
        saved.iter().try_for_each(|path| line("saved", &path.to_string_lossy()))
    }

    /// With revisits, every node that the tour passes; and the problem whose nodes those are.
    fn walk(&self) -> (&Problem, Option<Vec<usize>>) {
        let walk = self.solution.tour.as_ref().and_then(|tour| self.problem.walk(tour, self.open));
        (self.problem.network().unwrap_or(self.problem), walk)
    }

    /// The length or the score, and what is known about it.
    fn judged(&self, value: String) -> String {
        let proof = if self.solution.status == Status::Optimal { ", optimal" } else { "" };
        let known = match self.best_known() {
            (Some(best), Some(gap)) => format!(" (best known {best}, gap {gap:.3}%)"),
            _ => String::new(),
        };
        format!("{value}{proof}{known}")
    }
}

fn why_it_stopped(stop: Stop) -> &'static str {
    match stop {
        Stop::Budget => "the default budget was spent (--time gives more)",
        Stop::Time => "the time was up",
        Stop::Iterations => "the iterations were done",
        Stop::Target => "the target was met",
        Stop::Proved => "stopped at a proof",
        Stop::Found => "stopped at the first one found",
        Stop::Converged => "the method came to its end",
        Stop::Interrupt => "interrupted",
    }
}

/// How far `length` lies above `reference`, in percent of it; none if the reference is 0 and they differ.
pub fn gap_percent(length: f64, reference: f64) -> Option<f64> {
    Some(if length == reference { 0.0 } else { 100.0 * (length - reference) / reference.abs() })
        .filter(|gap| gap.is_finite())
}

/// The best known value, if it is of what was asked for. Without rules that is the shortest round trip.
pub fn best_known(problem: &Problem, open: bool, maximize: bool) -> Option<i64> {
    if open != problem.is_open() || maximize { None } else { problem.best_known() }
}

/// How much worse than the best known a tour is, in percent: by its score if it has one, and else by its length.
pub fn gap_to_known(length: Length, score: Option<f64>, best: i64) -> Option<f64> {
    gap_percent(score.unwrap_or(length.as_f64()), best as f64).map(|gap| if score.is_some() { 0.0 - gap } else { gap })
}
