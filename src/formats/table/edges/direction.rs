//! Which way the rows of a list of edges lead: as the user says, as a column says, or as their weights show.

use rustc_hash::FxHashMap;

use super::plan::Plan;
use super::signpost::Way;
use crate::circuit::Edge;
use crate::error::{Error, Result};
use crate::formats::table::sheet::Sheet;
use crate::problem::Problem;

/// The edges or arcs that the rows stand for.
pub(super) struct Links<'a> {
    sheet: &'a Sheet<'a>,
    /// One for each row and, if rows can lead back, one more for each of those.
    pairs: Vec<Edge>,
    weights: Option<Vec<f64>>,
    /// Unknown if neither the user nor a column has said it.
    directed: Option<bool>,
}

impl<'a> Links<'a> {
    /// `weights` has those of the ways back after those of the rows, if the plan has any.
    pub fn new(
        sheet: &'a Sheet,
        plan: &Plan,
        pairs: Vec<Edge>,
        weights: Option<Vec<f64>>,
        doubts: &mut Vec<Error>,
    ) -> Result<Self> {
        let mut links = Self { sheet, pairs, weights, directed: sheet.options.directed.then_some(true) };
        let mut ways = match (plan.signpost, plan.way_back) {
            (Some(signpost), _) => signpost.ways(sheet, plan.ends)?,
            (None, Some(_)) => vec![Way::Both; sheet.size()],
            (None, None) => return Ok(links),
        };
        if plan.way_back.is_none() && sheet.options.directed && ways.contains(&Way::Both) {
            doubts.push(Error::new("rows that say that they lead both ways are read as one-way").leave_out("directed"));
            ways.iter_mut().filter(|way| **way == Way::Both).for_each(|way| *way = Way::Forward);
        }
        let directed = plan.way_back.is_some() || ways.iter().any(|&way| way != Way::Both);
        if directed {
            links.make_arcs(&ways);
        }
        Ok(Self { directed: Some(directed), ..links })
    }

    /// Adds each row's way back. A direction that is closed becomes a loop, which no tour uses.
    fn make_arcs(&mut self, ways: &[Way]) {
        for (row, &way) in ways.iter().enumerate() {
            let (a, b) = self.pairs[row];
            self.pairs.push(if way == Way::Forward { (a, a) } else { (b, a) });
            if way == Way::Backward {
                self.pairs[row] = (a, a);
            }
        }
        if let Some(weights) = self.weights.as_mut().filter(|weights| weights.len() == ways.len()) {
            weights.extend_from_within(..);
        }
    }

    pub fn problem(&self, size: usize, doubts: &mut Vec<Error>) -> Result<Problem> {
        let directed = self.directed == Some(true);
        let Some(weights) = &self.weights else { return Problem::of_graph(size, &self.pairs, directed) };
        let mut problem = Problem::of_weighted_graph(size, &self.pairs, weights, directed)?;
        let mut undercut = self.first_undercut(&problem, weights);
        if undercut.is_some()
            && self.directed.is_none()
            && let Some(link) = self.first_with_other_way_back(weights)
        {
            let cause = "this pair is also listed the other way with another weight, so every row is read as one-way";
            doubts.push(Error::at(self.line(link), cause).give("directed", ""));
            problem = Problem::of_weighted_graph(size, &self.pairs, weights, true)?;
            undercut = self.first_undercut(&problem, weights);
        }
        if let Some(link) = undercut {
            let cause =
                format!("the edge on line {} is also listed with a lower weight, which counts", self.line(link));
            doubts.push(Error::new(cause));
        }
        Ok(problem)
    }

    fn line(&self, link: usize) -> usize {
        self.sheet.rows().nth(link % self.sheet.size()).map_or(0, |row| row.line)
    }

    /// The first link that weighs more than what `problem` keeps for its ends.
    fn first_undercut(&self, problem: &Problem, weights: &[f64]) -> Option<usize> {
        (0..weights.len()).find(|&link| {
            let (a, b) = self.pairs[link];
            problem.weight(a as usize, b as usize).is_some_and(|kept| kept < weights[link])
        })
    }

    /// The first link whose ends are listed both ways, where the lightest of each way differ.
    fn first_with_other_way_back(&self, weights: &[f64]) -> Option<usize> {
        let mut lightest = FxHashMap::<Edge, f64>::default();
        for (&pair, &weight) in self.pairs.iter().zip(weights) {
            lightest.entry(pair).and_modify(|kept| *kept = kept.min(weight)).or_insert(weight);
        }
        self.pairs.iter().position(|&(a, b)| lightest.get(&(b, a)).is_some_and(|&back| back != lightest[&(a, b)]))
    }
}
