//! The exact stage for graphs that consist of gadgets: backtracking over their turns.
//!
//! Each node has the turns that are still possible as bits of a word. An edge that all of them use, or none, is settled,
//! and that rules out turns at its other end. Choices are of passages as long as a look ahead finds one, and then of doors.

use std::sync::Arc;

use rand::Rng;
use rustc_hash::FxHashMap;

use super::lookahead::{Outlook, Passages, TurnSet};
use super::portfolio::Contender;
use crate::bits::members;
use crate::circuit::Edge;
use crate::control::{Budget, Random};
use crate::hcp::forced_graph::ForcedGraph;
use crate::hcp::reduce::gadgets::Gadgets;
use crate::hcp::verdict::{Obstacle, Verdict};

/// The least share of the vertices that lie in gadgets. With fewer, the SAT solver knows as much, and learns.
const MIN_SHARE: f64 = 0.8;
/// Its time for each second of the SAT solver's.
const SHARE: f64 = 12.0;
/// Each choice keeps a copy of all nodes.
const MAX_NODES: usize = 1000;
/// The most turns and doors of a node.
const BITS: usize = u64::BITS as usize;
/// The steps between two looks at the budget, and the rounds of one for each node.
const STEPS: usize = 8;
const NODE_ROUNDS: f64 = 0.0012;

/// An edge to another node, and the turns that use it on either side.
#[derive(Debug, Clone, Copy, Default)]
struct Door {
    turns: u64,
    other_turns: u64,
    other: u16,
    other_door: u8,
}

/// The doors of a node, and the two of each of its turns.
#[derive(Debug)]
struct Node {
    doors: [Door; BITS],
    doors_of_turn: [u64; BITS],
}

/// What is still open at a node.
#[derive(Debug, Clone, Copy)]
struct State {
    turns: u64,
    doors: u64,
    /// The doors of the turns that it has lost since its last check.
    unchecked: u64,
    /// If the node is an end of a path, the other end.
    far_end: u16,
}

/// One way to go on: the turns that it keeps at each copy of a node.
type Branch = Vec<TurnSet>;

/// The branches that are still to be tried, the next one last, and the edges on the paths before any.
#[derive(Debug, Clone)]
struct Choice {
    branches: Vec<Branch>,
    taken: usize,
}

/// The stage.
#[derive(Debug, Clone)]
pub struct Turns<'a> {
    instance: &'a ForcedGraph<'a>,
    pub gadgets: &'a Gadgets<'a>,
    nodes: Arc<[Node]>,
    passages: Arc<Passages>,
    /// For a door of a node, those that are taken or left with it, if there are others.
    copies: FxHashMap<(usize, usize), Vec<TurnSet>>,
    /// The work that is still to be paid for.
    rounds: f64,
    states: Vec<State>,
    /// The number of edges on the paths.
    taken: usize,
    /// The choices, and all states before each.
    choices: Vec<Choice>,
    earlier: Vec<State>,
    /// The nodes with unchecked doors.
    changed: Vec<usize>,
    failures: Vec<f32>,
    is_consistent: bool,
}

impl Node {
    fn new(gadgets: &Gadgets, node: u32) -> Option<Self> {
        let turns_by = |node: u32, edge: Edge| {
            let using = gadgets.turns(node).zip(0..BITS).filter(|(turn, _)| turn.doors.contains(&edge));
            using.fold(0, |turns, (_, bit)| turns | 1 << bit)
        };
        let mut own = Self { doors: [Door::default(); BITS], doors_of_turn: [0; BITS] };
        for (index, (a, b)) in gadgets.doors_of(node).enumerate() {
            let (turns, other) = (turns_by(node, (a, b)), gadgets.node_of(b));
            let other_door = gadgets.doors_of(other).position(|edge| edge == (b, a))? as u8;
            *own.doors.get_mut(index)? =
                Door { turns, other_turns: turns_by(other, (b, a)), other: other as u16, other_door };
            members(turns).for_each(|turn| own.doors_of_turn[turn] |= 1 << index);
        }
        gadgets.turns(node).nth(BITS).is_none().then_some(own)
    }
}

impl<'a> Turns<'a> {
    /// The stage, if it suits these gadgets of `instance`, or of its undirected form.
    pub fn new(instance: &'a ForcedGraph<'a>, gadgets: &'a Gadgets<'a>, mut random: Random) -> Option<Self> {
        if gadgets.share() < MIN_SHARE || gadgets.size() > MAX_NODES {
            return None;
        }
        let all = 0..gadgets.size() as u32;
        let nodes = all.clone().map(|node| Node::new(gadgets, node)).collect::<Option<_>>()?;
        let first = |count: usize| (0..count).fold(0, |set, bit| set | 1 << bit);
        let state = |node: u32| {
            let (turns, doors) = (first(gadgets.turns(node).count()), first(gadgets.doors_of(node).count()));
            State { turns, doors, unchecked: doors, far_end: node as u16 }
        };
        let states: Vec<State> = all.clone().map(state).collect();
        Some(Self {
            instance,
            gadgets,
            nodes,
            passages: Arc::new(Passages::new(gadgets, |vertex| vertex)),
            copies: FxHashMap::default(),
            rounds: 0.0,
            is_consistent: states.iter().all(|state| state.turns != 0),
            states,
            taken: 0,
            choices: Vec::new(),
            earlier: Vec::new(),
            changed: (0..gadgets.size()).collect(),
            failures: all.map(|_| 1.0 + random.random::<f32>()).collect(),
        })
    }

    /// The same search for a circuit that takes all doors between two `classes` or none. Those give a vertex's class.
    pub fn alike(&self, classes: &[(u32, u32)]) -> Self {
        let (classes, mut doors) = (FxHashMap::from_iter(classes.iter().copied()), FxHashMap::<_, Vec<_>>::default());
        let class = |vertex: u32| classes.get(&vertex).copied().unwrap_or(vertex);
        for node in 0..self.nodes.len() {
            for (door, (a, b)) in self.gadgets.doors_of(node as u32).enumerate() {
                doors.entry((class(a), class(b))).or_default().push((node, door));
            }
        }
        let turns = |&(node, door): &(usize, usize)| (node, self.nodes[node].doors[door].turns);
        let copies = doors.values().flat_map(|all| all.iter().map(|&door| (door, all.iter().map(turns).collect())));
        Self { copies: copies.collect(), passages: Arc::new(Passages::new(self.gadgets, class)), ..self.clone() }
    }

    /// Takes the next branch: of a new choice, or after a contradiction of an earlier one.
    fn step(&mut self) -> Option<Verdict> {
        self.rounds += NODE_ROUNDS * self.states.len() as f64;
        if let Some(mut branches) = self.is_consistent.then(|| self.look_ahead()).flatten() {
            if branches.is_empty() {
                let Some(door) = self.choose() else { return Some(Ok(self.circuit())) };
                branches = self.branches_at(door);
            }
            self.earlier.extend_from_slice(&self.states);
            self.choices.push(Choice { branches, taken: self.taken });
        }
        let Some(Choice { branches, taken }) = self.choices.last_mut() else {
            return Some(Err(Obstacle::Gadgets.into()));
        };
        let (branch, kept) = (branches.pop()?, self.earlier.len() - self.states.len());
        self.taken = *taken;
        self.states.copy_from_slice(&self.earlier[kept..]);
        if branches.is_empty() {
            self.choices.pop();
            self.earlier.truncate(kept);
        }
        self.changed.clear();
        self.is_consistent = branch.iter().all(|&(node, turns)| self.keep(node, turns).is_some());
        None
    }

    /// Propagates, rules out the passages that fail at once, and gives the branches at a node that has several left, if
    /// one is worth a choice. The least search comes first, since each is as likely to hold a circuit. Fails at a contradiction.
    fn look_ahead(&mut self) -> Option<Vec<Branch>> {
        let passages = self.passages.clone();
        let copies = |(node, passage): (usize, usize)| &passages.nodes[node][passage].copies;
        self.propagate()?;
        loop {
            let Outlook { failed, mut choice, rounds } = passages.look_ahead(|node| self.states[node].turns);
            self.rounds += rounds;
            failed.into_iter().flat_map(copies).try_for_each(|&(node, turns)| self.keep(node, !turns))?;
            self.propagate()?;
            if choice.is_empty() {
                return Some(Vec::new());
            }
            choice.retain(|&(own, _)| copies(own).iter().all(|&(node, turns)| self.states[node].turns & turns != 0));
            if choice.len() > 1 {
                choice.sort_by(|a, b| b.1.total_cmp(&a.1));
                return Some(choice.into_iter().map(|(own, _)| copies(own).clone()).collect());
            }
        }
    }

    /// Leaving a door of a node with its copies, and taking them.
    fn branches_at(&self, (node, door): (usize, usize)) -> Vec<Branch> {
        let own = [(node, self.nodes[node].doors[door].turns)];
        let copies = self.copies.get(&(node, door)).map_or(&own[..], Vec::as_slice);
        vec![copies.iter().map(|&(node, turns)| (node, !turns)).collect(), copies.into()]
    }

    /// The node with the fewest turns for its failures, and its door that most of them use.
    fn choose(&self) -> Option<(usize, usize)> {
        let (mut best, mut most) = (None, 0.0);
        for (node, (state, &failures)) in self.states.iter().zip(&self.failures).enumerate() {
            let urgency = if state.doors == 0 { 0.0 } else { failures / state.turns.count_ones() as f32 };
            if urgency > most {
                (best, most) = (Some(node), urgency);
            }
        }
        let (node, State { turns, doors, .. }) = best.map(|node| (node, self.states[node]))?;
        Some((node, members(doors).max_by_key(|&door| (turns & self.nodes[node].doors[door].turns).count_ones())?))
    }

    /// Settles every door that can be. Fails at a contradiction.
    fn propagate(&mut self) -> Option<()> {
        while let Some(node) = self.changed.pop() {
            let State { turns, doors, unchecked, .. } = self.states[node];
            self.states[node].unchecked = 0;
            // A door that all turns use is one of the first's.
            let of_first = self.nodes[node].doors_of_turn[turns.trailing_zeros() as usize % BITS];
            for index in members(doors & (unchecked | of_first)) {
                let door = self.nodes[node].doors[index];
                let (using, other) = (turns & door.turns, usize::from(door.other));
                if using != 0 && using != turns {
                    continue;
                }
                self.states[node].doors &= !(1 << index);
                self.states[other].doors &= !(1 << door.other_door);
                self.keep(other, if using == 0 { !door.other_turns } else { door.other_turns })?;
                if using != 0 {
                    self.join(node, other)?;
                }
            }
        }
        Some(())
    }

    /// Joins the paths that end at `a` and `b`, and shuts the doors that would close the result too early.
    fn join(&mut self, a: usize, b: usize) -> Option<()> {
        let [start, end] = [a, b].map(|node| self.states[node].far_end);
        self.taken += 1;
        if usize::from(start) == b {
            return (self.taken == self.states.len()).then_some(());
        }
        self.states[usize::from(end)].far_end = start;
        let start = usize::from(start);
        self.states[start].far_end = end;
        let open = members(self.states[start].doors).map(|door| self.nodes[start].doors[door]);
        let closing = open.filter(|door| door.other == end).fold(0, |turns, door| turns | door.turns);
        if self.taken + 1 < self.states.len() { self.keep(start, !closing) } else { Some(()) }
    }

    /// Rules out all turns of `node` but `kept`. Fails if none is left.
    #[inline]
    fn keep(&mut self, node: usize, kept: u64) -> Option<()> {
        let state = &mut self.states[node];
        if state.turns & kept == 0 {
            self.failures[node] += 1.0;
            return None;
        }
        let lost = state.turns & !kept;
        if lost != 0 && state.unchecked == 0 {
            self.changed.push(node);
        }
        state.turns &= kept;
        members(lost).for_each(|turn| state.unchecked |= self.nodes[node].doors_of_turn[turn]);
        Some(())
    }

    fn circuit(&self) -> Vec<u32> {
        let chosen = |(node, state): (u32, &State)| self.gadgets.turns(node).nth(state.turns.trailing_zeros() as usize);
        let turns = (0..).zip(&self.states).filter_map(chosen);
        let edges = turns.flat_map(|turn| turn.inside.iter().copied().chain(turn.doors));
        self.instance.order_along(edges.map(|edge| self.instance.of_ports(edge)))
    }
}

impl<'b> Contender<'b> for Turns<'_> {
    fn advance(&mut self, budget: &mut Budget<'b>) -> Option<Verdict> {
        while !budget.is_spent() {
            let verdict = (0..STEPS).find_map(|_| self.step());
            budget.charge(std::mem::take(&mut self.rounds));
            if verdict.is_some() {
                return verdict;
            }
        }
        None
    }

    fn seconds(&self, _: u32, quantum: f64) -> f64 {
        SHARE * quantum
    }
}
