//! A region, to be searched on another machine.

use serde::{Deserialize, Serialize};

use crate::circuit::Circuit;
use crate::model::instance::Instance;

/// A region with its outside contracted, and its present tour.
#[derive(Serialize, Deserialize)]
pub struct Subproblem {
    pub instance: Instance,
    pub tour: Vec<u32>,
    pub seed: u64,
}

/// A worker's tour as bytes.
pub fn reply(tour: &Circuit) -> Vec<u8> {
    tour.order().iter().flat_map(|city| city.to_le_bytes()).collect()
}

/// The tour in a reply, if it is one of `instance` and has all its fixed edges.
pub fn tour_in(reply: &[u8], instance: &Instance) -> Option<Circuit> {
    let order: Vec<u32> = reply.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    let mut is_seen = vec![false; instance.size()];
    let is_new = |&city: &u32| is_seen.get_mut(city as usize).is_some_and(|seen| !std::mem::replace(seen, true));
    let tour = (order.len() == instance.size() && order.iter().all(is_new)).then(|| Circuit::new(order))?;
    instance.fixed_edges().all(|edge| tour.contains(edge, instance.is_directed())).then_some(tour)
}
