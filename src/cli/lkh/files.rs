//! The files and the summary, laid out as LKH's are, since programs read them by line and by column.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hamtour::{Kind, Problem, Solution};

use super::Parameters;
use crate::cli::input::Posed;
use crate::cli::output::Output;
use crate::cli::report::gap_percent;
use crate::cli::{Outcome, terminal};

/// What LKH multiplies the distances of `problem` by, before it rounds them.
pub fn scale(problem: &Problem) -> f64 {
    if problem.reading().starts_with("TSPLIB, EXACT") { 1000.0 } else { 1.0 }
}

/// The outputs that a parameter file asks for.
pub struct Files<'a> {
    parameters: &'a Parameters,
    problem: &'a Problem,
    open: bool,
}

/// A tour as LKH sees it.
struct Routes {
    /// One for each salesman, from the depot, and its cost.
    routes: Vec<(Vec<usize>, f64)>,
    cost: f64,
    /// LKH's penalty: the longest route if that is to be short, and else 0, as no rule is broken.
    penalty: f64,
}

impl<'a> Files<'a> {
    /// Checks that each can be written, and is none of the `inputs`.
    pub fn check(parameters: &'a Parameters, posed: &'a Posed, inputs: &[&Path]) -> Outcome<Self> {
        for path in
            [&parameters.tour_file, &parameters.output_tour_file, &parameters.solution_file].into_iter().flatten()
        {
            Output::check_each(&[&with_cost(path, "0")], inputs)?;
        }
        Ok(Self { parameters, problem: &posed.problem, open: posed.open || posed.problem.is_open() })
    }

    /// Whether LKH would write each better tour.
    pub fn are_saved_early(&self) -> bool {
        self.parameters.output_tour_file.is_some()
    }

    /// Writes a tour that may yet be beaten.
    pub fn save(&self, tour: &[usize]) -> Outcome<()> {
        let routes = self.routes(tour)?;
        self.put(&self.parameters.output_tour_file, &routes, Self::write_tour)
    }

    /// Writes the last tour, and returns what has failed.
    pub fn write(&self, tour: &[usize]) -> Outcome<Vec<Box<dyn std::error::Error>>> {
        let (Parameters { tour_file, output_tour_file, solution_file, .. }, routes) =
            (self.parameters, self.routes(tour)?);
        let tours = [tour_file, output_tour_file].map(|path| self.put(path, &routes, Self::write_tour));
        Ok(tours
            .into_iter()
            .chain([self.put(solution_file, &routes, Self::write_routes)])
            .filter_map(Result::err)
            .collect())
    }

    /// Prints the figures with which LKH ends, for a single run. Unless the trace level is 0, the run comes first.
    pub fn write_summary(&self, solution: &Solution, seconds: f64, out: &mut dyn Write) -> io::Result<()> {
        let Some(routes) = solution.tour.as_ref().and_then(|tour| self.routes(tour).ok()) else {
            let reason = solution.reason.as_deref().unwrap_or("no tour was found");
            return writeln!(out, "Successes/Runs = 0/1\n{}: {}", solution.status, terminal::printable(reason));
        };
        let (cost, penalty, has_rules) = (routes.cost, routes.penalty, !self.problem.rules().is_empty());
        let value = if penalty > 0.0 { penalty } else { cost };
        let gap = self.parameters.optimum.and_then(|optimum| gap_percent(value, optimum));
        let shown = if has_rules { format!("{penalty}_{cost}") } else { cost.to_string() };
        if self.parameters.trace_level > 0 {
            let gap = gap.map_or(String::new(), |gap| format!("Gap = {gap:.4}%, "));
            writeln!(out, "Run 1: Cost = {shown}, {gap}Time = {seconds:.2} sec. \n")?;
        }
        writeln!(out, "Successes/Runs = {}/1 ", u8::from(gap.is_some_and(|gap| gap <= 0.0)))?;
        writeln!(out, "Cost.min = {cost}, Cost.avg = {cost:.2}, Cost.max = {cost}")?;
        writeln!(out, "Gap.min = {0:.4}%, Gap.avg = {0:.4}%, Gap.max = {0:.4}%", gap.unwrap_or(0.0))?;
        if has_rules {
            writeln!(out, "Penalty.min = {penalty}, Penalty.avg = {penalty:.2}, Penalty.max = {penalty}")?;
        }
        writeln!(out, "Time.min = {seconds:.2} sec., Time.avg = {seconds:.2} sec., Time.max = {seconds:.2} sec.")
    }

    fn routes(&self, tour: &[usize]) -> Outcome<Routes> {
        let (problem, scale) = (self.problem, scale(self.problem));
        let mut routes = match problem.rules().is_empty() {
            true => vec![tour.to_vec()],
            false => problem.plan(tour, false)?.routes.into_iter().map(|route| route.tour).collect(),
        };
        let salesmen = problem.vehicles().unwrap_or(1).max(routes.len());
        routes.resize(salesmen, problem.tour_of(&[]));
        let leg = |(&a, &b): (&usize, &usize)| match problem.weight(a, b).filter(|_| a != b).unwrap_or(0.0) {
            _ if matches!(problem.kind(), Kind::Hcp | Kind::Dhcp) => 0.0,
            weight if scale == 1.0 => weight,
            weight => (scale * weight).round(),
        };
        let with_cost = |nodes: Vec<usize>| {
            let next = nodes.iter().skip(1).chain(nodes.first().filter(|_| !self.open));
            let cost = nodes.iter().zip(next).map(leg).fold(0.0, |sum, leg| sum + leg);
            (nodes, cost)
        };
        let routes: Vec<_> = routes.into_iter().map(with_cost).collect();
        let costs = || routes.iter().map(|route| route.1);
        let penalty = if problem.rules().contains(&"balance") { costs().fold(0.0, f64::max) } else { 0.0 };
        Ok(Routes { cost: costs().sum(), penalty, routes })
    }

    fn put(
        &self,
        path: &Option<PathBuf>,
        routes: &Routes,
        write: fn(&Self, &Routes, &mut dyn Write) -> io::Result<()>,
    ) -> Outcome<()> {
        let Some(path) = path else { return Ok(()) };
        let output = Output::check_each(&[&with_cost(path, &routes.label())], &[])?.remove(0);
        output.write(false, |out| write(self, routes, out))
    }

    /// Each route but the first starts at a copy of the depot, and those are numbered on from the last node.
    fn write_tour(&self, routes: &Routes, out: &mut dyn Write) -> io::Result<()> {
        let (problem, label, mut numbers) = (self.problem, routes.label(), Vec::new());
        let last = (0..problem.size()).map(|node| problem.number(node)).max().unwrap_or(0);
        for (copy, (nodes, _)) in (0..).zip(&routes.routes) {
            numbers.push(if copy == 0 { problem.number(nodes[0]) } else { last + copy });
            numbers.extend(nodes[1..].iter().map(|&node| problem.number(node)));
        }
        let first = numbers.iter().position(|&number| number == problem.number(0)).filter(|_| !self.open);
        numbers.rotate_left(first.unwrap_or(0));
        writeln!(out, "NAME : {}.{label}.tour", self.name())?;
        writeln!(out, "COMMENT : {} = {label}", if routes.penalty > 0.0 { "Cost" } else { "Length" })?;
        writeln!(out, "COMMENT : Found by hamtour {}", env!("CARGO_PKG_VERSION"))?;
        writeln!(out, "TYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION", numbers.len())?;
        numbers.iter().try_for_each(|number| writeln!(out, "{number}"))?;
        writeln!(out, "-1\nEOF")
    }

    fn write_routes(&self, Routes { routes, cost, penalty }: &Routes, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}, Cost: {penalty}_{cost}", self.name())?;
        writeln!(out, "The tours traveled by the {} salesmen are:", routes.len())?;
        for (nodes, cost) in routes {
            let closed = nodes.iter().chain(nodes.first().filter(|_| !self.open));
            closed.into_iter().try_for_each(|&node| write!(out, "{} ", self.problem.number(node)))?;
            writeln!(out, "(#{})  Cost: {cost}", nodes.len() - 1)?;
        }
        Ok(())
    }

    fn name(&self) -> String {
        self.problem.name().replace(char::is_control, " ")
    }
}

impl Routes {
    fn label(&self) -> String {
        if self.penalty > 0.0 { format!("{}_{}", self.penalty, self.cost) } else { self.cost.to_string() }
    }
}

/// In a file's name, `$` stands for the cost.
fn with_cost(path: &Path, cost: &str) -> PathBuf {
    path.to_string_lossy().replace('$', cost).into()
}
