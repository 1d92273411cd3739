//! Numbers that tell problems apart by their content. Files hold them, so they must never change.

use super::metric::Formula;
use super::{Form, Limits, Problem, Weights};

impl Problem {
    /// That of the weights and the rules, node for node.
    pub(crate) fn fingerprint(&self) -> u64 {
        let hash = self.with_rules(of_weights(&self.weights), u64::from);
        let hash = self.rules.pace.into_iter().fold(hash, mix_real);
        self.rules.times.iter().map(of_weights).chain([self.rules.limits.balance.into()]).fold(hash, mix)
    }

    /// That of the table of best known lengths, which the order of points does not enter. None if it cannot be in that.
    pub(super) fn published_fingerprint(&self) -> Option<u64> {
        let of_node = |node: u32| match self.weights.point(node as usize) {
            [] => mix(2, node.into()),
            point => of_reals(point),
        };
        let content = match &self.weights.form {
            _ if self.rules.pace.is_some_and(|pace| pace != 1.0) => return None,
            _ if self.rules.limits.balance || (self.has_rules() && self.rules.times.is_some()) => return None,
            Form::Points { formula, .. } if self.weights.whole => {
                (0..self.size() as u32).map(of_node).fold(of_formula(*formula), u64::wrapping_add)
            }
            Form::Matrix(_) => of_weights(&self.weights),
            _ => return None,
        };
        Some(self.with_rules(content, of_node))
    }

    fn with_rules(&self, content: u64, of_node: impl Fn(u32) -> u64) -> u64 {
        let rules = &self.rules;
        let fixed = rules.fixed.iter().map(|&(a, b)| mix(3, of_node(a).wrapping_add(of_node(b))));
        let content = fixed.fold(content, u64::wrapping_add);
        if !self.has_rules() {
            return content;
        }
        // Fingerprints are stored, so a new kind of rule may change one only where that rule is stated.
        let Limits { depart, shift, max_length, capacity, vehicles, skip, balance: _ } = rules.limits;
        let limits = [depart, shift, max_length, capacity, vehicles.map(|count| count as f64), skip.then_some(1.0)];
        let ends = [rules.depot() as f64, rules.ends.last.map_or(-1.0, f64::from), f64::from(rules.ends.open)];
        let scores = rules.scores.iter().map(|score| score.unwrap_or(-1.0));
        let windows = rules.windows.iter().flat_map(|windows| windows.as_flattened()).copied();
        let numbers = limits.map(|limit| limit.unwrap_or(-1.0)).into_iter().chain(ends).chain(scores).chain(windows);
        let amounts = [&rules.service, &rules.demand, &rules.load].map(|amounts| of_reals(amounts));
        let content = amounts.into_iter().fold(numbers.fold(content, mix_real), mix);
        rules.precedence.iter().map(|&(a, b)| mix(of_node(a), of_node(b))).fold(content, u64::wrapping_add)
    }
}

fn of_weights(weights: &Weights) -> u64 {
    let of_arc = |hash: u64, (a, b): (u32, u32)| mix(hash, u64::from(a) << 32 | u64::from(b));
    match &weights.form {
        Form::Points { coordinates, formula, .. } => mix(of_reals(coordinates), of_formula(*formula)),
        Form::Matrix(cells) => cells.iter().fold(1, mix_real),
        Form::Edges(graph, weights) => graph.arcs().fold(of_reals(weights), of_arc),
        Form::Unweighted(graph) => graph.arcs().fold(1, of_arc),
        Form::Network(network) => network.stops.iter().map(|&stop| stop.into()).fold(of_weights(&network.roads), mix),
    }
}

/// Every formula has its own distances between these points.
fn of_formula(formula: Formula) -> u64 {
    // The last digits of a real distance may depend on the machine.
    let distance = |point: [f64; 2]| (formula.distance(&[0.0, 0.0], &point) * 1024.0).round() / 1024.0;
    of_reals(&[[10.1, 20.9], [1.0, 2.0]].map(distance))
}

fn of_reals(values: &[f64]) -> u64 {
    values.iter().copied().fold(1, mix_real)
}

fn mix_real(hash: u64, value: f64) -> u64 {
    mix(hash, (value + 0.0).to_bits())
}

fn mix(hash: u64, value: u64) -> u64 {
    let spread = (hash ^ value).wrapping_add(0x9E37_79B9_7F4A_7C15).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (spread ^ spread >> 31).wrapping_mul(0x94D0_49BB_1331_11EB).rotate_left(29)
}
