//! Choosing among violated cuts. Most are variants of a few, and one of each kind does the work of all.

use std::sync::Arc;

use crate::tsp::proof::crossings::for_each_coefficient;
use crate::tsp::proof::cut::Cut;
use crate::tsp::proof::ports::Port;
use crate::tsp::tuning::Tuning;

/// Up to `most` of the cuts that were `found`, each of which comes with its violation.
pub fn diverse(found: &[(Arc<Cut>, f64)], flows: &[([Port; 2], f64)], ports: usize, most: usize) -> Vec<Arc<Cut>> {
    let edges: Vec<[Port; 2]> = flows.iter().map(|&(ends, _)| ends).collect();
    let (cuts, mut rows): (Vec<&Cut>, _) =
        (found.iter().map(|(cut, _)| &**cut).collect(), vec![Vec::new(); found.len()]);
    for_each_coefficient(&cuts, &edges, ports, |_| false, |cut, edge, coefficient| rows[cut].push((edge, coefficient)));
    let norms: Vec<f64> =
        rows.iter().map(|row| row.iter().map(|(_, value)| value * value).sum::<f64>().sqrt()).collect();
    let depths: Vec<f64> = found.iter().zip(&norms).map(|((_, violation), norm)| violation / norm.hypot(1.0)).collect();
    let mut order: Vec<usize> = (0..found.len()).collect();
    order.sort_by(|&a, &b| depths[b].total_cmp(&depths[a]));

    // For each edge, the chosen cuts that have it.
    let (mut chosen, mut users, mut cosines) = (Vec::new(), vec![Vec::<(usize, f64)>::new(); edges.len()], Vec::new());
    for cut in order {
        cosines.clear();
        cosines.resize(chosen.len(), 0.0);
        for &(edge, value) in &rows[cut] {
            users[edge].iter().for_each(|&(other, unit)| cosines[other] += unit * value);
        }
        if chosen.len() < most && cosines.iter().all(|&product| product <= Tuning::MAX_COSINE * norms[cut]) {
            rows[cut].iter().for_each(|&(edge, value)| users[edge].push((chosen.len(), value / norms[cut])));
            chosen.push(found[cut].0.clone());
        }
    }
    chosen
}
