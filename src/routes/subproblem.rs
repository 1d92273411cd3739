//! A group of routes, to be annealed for a while on another machine.

use serde::{Deserialize, Serialize};

use super::groups::Group;
use super::instance::Instance;
use crate::control::crew::{self, Crew, Job};
use crate::problem::{Part, Problem};

/// The stops of the routes as a problem of their own, numbered along them.
#[derive(Serialize, Deserialize)]
pub struct Subproblem {
    pub part: Part,
    /// The number of stops on each route.
    pub sizes: Vec<usize>,
    /// The first and the last.
    pub temperatures: [f64; 2],
    pub seed: u64,
}

/// A crew, and the problem that its subproblems are cut from.
#[derive(Clone, Copy)]
pub struct Dispatch<'a> {
    pub problem: &'a Problem,
    pub crew: &'a dyn Crew,
}

impl Dispatch<'_> {
    /// Has the groups annealed within `seconds`, and returns all their routes. One without a sound reply stays as it is.
    pub fn anneal(
        self,
        instance: &Instance,
        groups: Vec<Group>,
        temperatures: [f64; 2],
        seed: u64,
        seconds: f64,
    ) -> Vec<Vec<u32>> {
        let subproblem = |(group, index): (&Group, u64)| {
            let stops = Vec::from_iter(group.iter().flatten().map(|&stop| instance.nodes[stop as usize] as usize));
            let (part, sizes) = (Part::new(self.problem, &stops, group.len())?, group.iter().map(Vec::len).collect());
            Some(crew::sealed(Job::Routes, &Subproblem { part, sizes, temperatures, seed: seed.wrapping_add(index) }))
        };
        let subproblems = groups.iter().zip(0..).map(|group| subproblem(group).unwrap_or_default()).collect();
        let replies = self.crew.run(subproblems, seconds).into_iter().chain(std::iter::repeat(None));
        groups
            .into_iter()
            .zip(replies)
            .flat_map(|(group, reply)| reply.and_then(|reply| routes_in(&reply, &group)).unwrap_or(group))
            .collect()
    }
}

/// The routes in a reply, if they serve each stop of the group once with its vehicles.
fn routes_in(reply: &[u8], group: &Group) -> Option<Group> {
    let routes: Vec<Vec<usize>> = postcard::from_bytes(reply).ok()?;
    let mut stops: Vec<Option<u32>> = group.iter().flatten().copied().map(Some).collect();
    let route = |route: &Vec<usize>| route.iter().map(|&node| stops.get_mut(node)?.take()).collect();
    let routes: Group = routes.iter().map(route).collect::<Option<_>>()?;
    (routes.len() <= group.len() && stops.iter().all(Option::is_none)).then_some(routes)
}
