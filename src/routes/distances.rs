//! Weights or times between the sites of a search.

use crate::circuit::splices::Splices;
use crate::problem::metric::{Formula, Site, rounded_line};
use crate::problem::{Form, NONE, Weights};

/// The most points whose distances are written out. A larger table would leave the cache.
const MAX_TABLE_POINTS: usize = 1200;
/// The most sites of a graph whose weights are.
const MAX_TABLE_SITES: usize = 5000;

/// The stops are `0..depot`. Any greater vertex is the depot where a step starts, and the end of a route where it ends.
#[derive(Debug, Clone)]
pub struct Distances {
    depot: u32,
    source: Source,
}

#[derive(Debug, Clone)]
enum Source {
    Narrow(Vec<f32>),
    Wide(Vec<f64>),
    /// The stops, the depot and the end.
    Points(Vec<Site>, Formula, End),
    /// The problem's own, with its nodes for the same, and the weight of a missing edge.
    Given(Weights, Vec<u32>, f64),
}

/// Where a route ends.
#[derive(Debug, Clone, Copy, PartialEq)]
enum End {
    Depot,
    Given,
    LastStop,
}

impl Distances {
    /// `nodes` are the stops, the depot and the end, which is [`NONE`] if a route ends at its last stop.
    pub fn new(weights: &Weights, nodes: &[u32], missing: f64) -> Self {
        let depot = nodes.len() as u32 - 2;
        let (source, most) = match weights.form {
            Form::Points { formula, .. } => {
                let site = |&node: &u32| formula.site(weights.point(if node == NONE { 0 } else { node as usize }));
                let end = match nodes[depot as usize + 1] {
                    NONE => End::LastStop,
                    end if end == nodes[depot as usize] => End::Depot,
                    _ => End::Given,
                };
                (Source::Points(nodes.iter().map(site).collect(), formula, end), MAX_TABLE_POINTS)
            }
            _ => (Source::Given(weights.clone(), nodes.to_vec(), missing), MAX_TABLE_SITES),
        };
        let distances = Self { depot, source };
        if nodes.len() <= most { distances.mapped(|_, _, weight| weight) } else { distances }
    }

    /// A table of what `map` makes of each step and its weight.
    pub fn mapped(&self, map: impl Fn(u32, u32, f64) -> f64) -> Self {
        let sites = 0..=self.depot;
        let mut cells = Vec::with_capacity((self.depot as usize + 1).pow(2));
        sites
            .clone()
            .for_each(|a| cells.extend(sites.clone().map(|b| if a == b { 0.0 } else { map(a, b, self.get(a, b)) })));
        let source = match cells.iter().all(|&cell| f64::from(cell as f32) == cell) {
            true => Source::Narrow(cells.into_iter().map(|cell| cell as f32).collect()),
            false => Source::Wide(cells),
        };
        Self { depot: self.depot, source }
    }

    /// The weight of a step. A route without stops is not driven, and weighs nothing.
    #[inline(always)]
    pub fn get(&self, from: u32, to: u32) -> f64 {
        let (from, to) = (from.min(self.depot) as usize, to.min(self.depot) as usize);
        match &self.source {
            Source::Narrow(cells) => cells[from * (self.depot as usize + 1) + to].into(),
            Source::Wide(cells) => cells[from * (self.depot as usize + 1) + to],
            Source::Points(sites, Formula::Euc, end) if *end == End::Depot || to != self.depot as usize => {
                rounded_line(sites[from], sites[to]) as f64
            }
            _ => self.look_up(from, to),
        }
    }

    /// Gives each vertex the detour of putting `stop` after it, and its `toll`.
    #[inline(always)]
    pub fn price_places(&self, splices: &Splices, stop: u32, places: &mut [(u32, f64)], toll: impl Fn(u32) -> f64) {
        #[inline(always)]
        fn price(
            splices: &Splices,
            stop: u32,
            places: &mut [(u32, f64)],
            toll: impl Fn(u32) -> f64,
            weight: impl Fn(u32, u32) -> f64,
        ) {
            for (after, cost) in places {
                let before = splices.successor(*after);
                *cost = toll(*after) + weight(*after, stop) + weight(stop, before) - weight(*after, before);
            }
        }
        let (site, width) = (|vertex: u32| vertex.min(self.depot) as usize, self.depot as usize + 1);
        // The form of the weights is asked once, not for each step.
        match &self.source {
            Source::Narrow(cells) => {
                price(splices, stop, places, toll, |from, to| cells[site(from) * width + site(to)].into())
            }
            Source::Points(sites, Formula::Euc, End::Depot) => {
                price(splices, stop, places, toll, |from, to| rounded_line(sites[site(from)], sites[site(to)]) as f64)
            }
            _ => price(splices, stop, places, toll, |from, to| self.get(from, to)),
        }
    }

    #[inline(never)]
    fn look_up(&self, from: usize, to: usize) -> f64 {
        let is_end = to == self.depot as usize;
        match &self.source {
            _ if from == to => 0.0,
            Source::Points(sites, formula, end) if !(is_end && *end == End::LastStop) => {
                formula.between(sites[from], sites[to + usize::from(is_end)])
            }
            Source::Given(weights, nodes, missing) => match nodes[to + usize::from(is_end)] {
                NONE => 0.0,
                node => weights.get(nodes[from] as usize, node as usize).unwrap_or(*missing),
            },
            _ => 0.0,
        }
    }
}
