//! Finding the cuts that a fractional tour violates. All of it is heuristic but the subtours.

mod blossoms;
mod dominoes;
mod parity;
mod select;
mod stars;
mod subtours;
mod support;
mod tighten;

use std::sync::Arc;

use support::Support;
use tighten::{Comb, Tightener};

use super::crossings::slacks;
use super::cut::{Cut, Set};
use super::ports::Port;
use crate::control::Random;
use crate::tsp::tuning::Tuning;

/// Up to `most` violated cuts, the deepest first: of those that are `known`, and new ones.
pub fn violated(
    flows: &[([Port; 2], f64)],
    ports: usize,
    known: &[&Arc<Cut>],
    most: usize,
    random: &mut Random,
) -> Vec<Arc<Cut>> {
    let graph = Support::new(flows, ports);
    let subtour = |(set, violation): (Set, f64)| Some((Arc::new(Cut::subtour(set, ports)?), violation));
    let mut found: Vec<(Arc<Cut>, f64)> = subtours::violated(graph.clone()).into_iter().filter_map(subtour).collect();
    let has_few_subtours = 4 * found.len() < most;
    if !found.is_empty() {
        found.extend(subtours::intervals(&graph).into_iter().filter_map(subtour));
    }

    let slacks = slacks(&known.iter().map(|cut| cut.as_ref()).collect::<Vec<_>>(), flows, ports);
    let known = || known.iter().copied().zip(slacks.iter().copied());
    found
        .extend(known().filter(|&(_, slack)| slack < -Tuning::MIN_VIOLATION).map(|(cut, slack)| (cut.clone(), -slack)));
    if has_few_subtours {
        let mut graph = graph.with_short_paths(random);
        let near = known().filter(|&(cut, slack)| {
            cut.sets().len() > 1 && (-Tuning::MIN_VIOLATION..Tuning::NEAR_SLACK).contains(&slack)
        });
        let mut combs = carried_over(&graph, ports, near.map(|(cut, _)| &**cut).take(Tuning::MAX_TIGHTENED));
        combs.extend(blossoms::promising(&graph, random));
        found.extend(
            tightened(&graph, ports, combs.clone()).chain(stars::violated(&graph, combs, ports, random)).map(shared),
        );
        if found.len() < most {
            let dominoes = dominoes::nearly_tight(&graph, random);
            found.extend(parity::violated(&graph, &dominoes, ports, most, random).into_iter().map(shared));
        }
        for _ in 0..Tuning::SHRINKINGS {
            if 2 * found.len() > most || !graph.coarsen([Tuning::PLAIN_CHANCE, Tuning::TRIANGLE_CHANCE], random) {
                break;
            }
            graph = graph.with_short_paths(random);
            found.extend(tightened(&graph, ports, blossoms::promising(&graph, random)).map(shared));
        }
    }
    select::diverse(&found, flows, ports, most)
}

fn tightened(graph: &Support, ports: usize, combs: Vec<Comb>) -> impl Iterator<Item = (Cut, f64)> {
    let mut tightener = Tightener::new(graph, ports);
    combs.into_iter().filter_map(move |comb| tightener.violated_near(comb))
}

fn shared((cut, violation): (Cut, f64)) -> (Arc<Cut>, f64) {
    (Arc::new(cut), violation)
}

/// Combs on the vertices of `graph` that resemble `cuts`, and the blossoms with their handles.
fn carried_over<'a>(graph: &Support, ports: usize, cuts: impl Iterator<Item = &'a Cut>) -> Vec<Comb> {
    let (mut owners, mut marks, mut combs) = (vec![0; ports], vec![false; graph.size()], Vec::new());
    for (vertex, members) in graph.members.iter().enumerate() {
        members.iter().for_each(|&port| owners[usize::from(port)] = vertex);
    }
    for cut in cuts {
        let owner = |port: Port| owners[usize::from(port)];
        let handle: Vec<usize> =
            cut.sets()[0].ports().filter(|&port| graph.members[owner(port)][0] == port).map(owner).collect();
        combs.extend(blossoms::with_handle(graph, handle.clone(), &mut marks));
        combs.push(Comb {
            handle,
            teeth: cut.sets()[1..].iter().map(|tooth| tooth.ports().map(owner).collect()).collect(),
        });
    }
    combs
}
