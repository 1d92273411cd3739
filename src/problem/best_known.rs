//! The shortest known lengths of published instances. They are for reports; no search sees them.
//!
//! An instance is recognized by a fingerprint of its content, which its name does not enter, nor
//! the order of its points.

use super::{Form, Limits, Problem};

const TABLE: &str = include_str!("../../instances/best-known.csv");

impl Problem {
    /// The shortest known length of a round trip, if this is a TSPLIB instance or one of a few other published ones.
    /// Under rules it is that of the best known routes or, where stops have scores, their score.
    pub fn best_known(&self) -> Option<i64> {
        let size = self.size().to_string();
        let rows = TABLE.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let mut rows = rows.filter(|cells| cells[1] == size).peekable();
        rows.peek()?;
        let fingerprint = format!("{:016x}", fingerprint(self)?);
        rows.find(|cells| cells[4] == fingerprint)?[2].parse().ok()
    }
}

/// Part of the table's format: a change here needs new fingerprints there.
fn fingerprint(problem: &Problem) -> Option<u64> {
    let mix = |hash: u64, value: u64| {
        let spread = (hash ^ value).wrapping_add(0x9E37_79B9_7F4A_7C15).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        (spread ^ spread >> 31).wrapping_mul(0x94D0_49BB_1331_11EB).rotate_left(29)
    };
    let mix_real = |hash: u64, value: f64| mix(hash, (value + 0.0).to_bits());
    let of_reals = |values: &[f64]| values.iter().copied().fold(1, mix_real);
    let of_node = |node: u32| {
        if problem.weights.point(0).is_empty() {
            mix(2, node.into())
        } else {
            of_reals(problem.weights.point(node as usize))
        }
    };
    let content = match &problem.weights.form {
        Form::Points { formula, .. } if problem.weights.whole => {
            // Every formula of TSPLIB has its own distance between these two points.
            let formula =
                of_reals(&[formula.distance(&[0.0, 0.0], &[10.1, 20.9]), formula.distance(&[0.0, 0.0], &[1.0, 2.0])]);
            (0..problem.size() as u32).map(of_node).fold(formula, u64::wrapping_add)
        }
        Form::Matrix(cells) => cells.iter().fold(1, mix_real),
        _ => return None,
    };
    let rules = &problem.rules;
    let fixed = rules.fixed.iter().map(|&(a, b)| mix(3, of_node(a).wrapping_add(of_node(b))));
    let content = fixed.fold(content, u64::wrapping_add);
    if !problem.has_rules() {
        return Some(content);
    }
    let Limits { depart, shift, max_length, capacity, vehicles, skip } = rules.limits;
    let limits = [depart, shift, max_length, capacity, vehicles.map(|count| count as f64), skip.then_some(1.0)];
    let ends = [rules.depot() as f64, rules.ends.last.map_or(-1.0, f64::from), f64::from(rules.ends.open)];
    let scores = rules.scores.iter().map(|score| score.unwrap_or(-1.0));
    let windows = rules.windows.iter().flat_map(|windows| windows.as_flattened()).copied();
    let numbers = limits.map(|limit| limit.unwrap_or(-1.0)).into_iter().chain(ends).chain(scores).chain(windows);
    let content = [&rules.service, &rules.demand, &rules.load]
        .into_iter()
        .map(|amounts| of_reals(amounts))
        .fold(numbers.fold(content, mix_real), mix);
    let pairs = rules.precedence.iter().map(|&(a, b)| mix(of_node(a), of_node(b)));
    Some(pairs.fold(content, u64::wrapping_add)).filter(|_| rules.times.is_none())
}
