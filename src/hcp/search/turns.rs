//! The exact stage for graphs that consist of gadgets: backtracking over their turns.
//!
//! Each node has the turns that are still possible as bits of a word. An edge that all of them use, or none, is settled,
//! and that rules out turns at its other end. Choices are of passages as long as a look ahead finds one, and then of doors.

use std::sync::Arc;

use rand::Rng;
use rustc_hash::FxHashMap;

use super::lookahead::{Passages, TurnSet};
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

/// A door or a passage that was taken on trial with its copies, and the edges on the paths before that.
#[derive(Debug, Clone)]
struct Choice {
    copies: Vec<TurnSet>,
    /// If it is a passage, the number that its node has among those.
    node: Option<usize>,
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
    /// The node of the passage that has just been given up. Its others follow without a further look ahead.
    resumed: Option<usize>,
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
            resumed: None,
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

    /// Makes or takes back one choice.
    fn step(&mut self) -> Option<Verdict> {
        self.rounds += NODE_ROUNDS * self.states.len() as f64;
        let Some(node) = self.is_consistent.then(|| self.look_ahead()).flatten() else {
            let Some(Choice { copies, node, taken }) = self.choices.pop() else {
                return Some(Err(Obstacle::Gadgets.into()));
            };
            let kept = self.earlier.len() - self.states.len();
            self.states.copy_from_slice(&self.earlier[kept..]);
            self.earlier.truncate(kept);
            self.changed.clear();
            (self.taken, self.resumed) = (taken, node);
            self.is_consistent = copies.into_iter().all(|(node, turns)| self.keep(node, !turns).is_some());
            return None;
        };
        let copies = match node.and_then(|node| self.open_passages(node).next()) {
            Some(copies) => copies.to_vec(),
            None => {
                let Some((node, door)) = self.choose() else { return Some(Ok(self.circuit())) };
                self.copies
                    .get(&(node, door))
                    .cloned()
                    .unwrap_or_else(|| vec![(node, self.nodes[node].doors[door].turns)])
            }
        };
        self.earlier.extend_from_slice(&self.states);
        let taken = self.taken;
        self.is_consistent = copies.iter().all(|&(node, turns)| self.keep(node, turns).is_some());
        self.choices.push(Choice { copies, node, taken });
        None
    }

    /// Propagates, rules out the passages that fail at once, and gives a node that has several left, if one is worth a
    /// choice. Fails at a contradiction.
    fn look_ahead(&mut self) -> Option<Option<usize>> {
        let (passages, mut node) = (self.passages.clone(), self.resumed.take());
        self.propagate()?;
        while node.is_none_or(|node| self.open_passages(node).nth(1).is_none()) {
            let outlook = passages.look_ahead(|node| self.states[node].turns);
            self.rounds += outlook.rounds;
            let failed = outlook.failed.iter().flat_map(|&(node, passage)| &passages.nodes[node][passage].copies);
            failed.into_iter().try_for_each(|&(node, turns)| self.keep(node, !turns))?;
            self.propagate()?;
            node = outlook.node;
            if node.is_none() {
                break;
            }
        }
        Some(node)
    }

    /// The copies of each passage that is left to one of the nodes that are looked ahead at.
    fn open_passages(&self, node: usize) -> impl Iterator<Item = &[TurnSet]> {
        let is_open = |copies: &&[TurnSet]| copies.iter().all(|&(node, turns)| self.states[node].turns & turns != 0);
        self.passages.nodes[node].iter().map(|passage| &passage.copies[..]).filter(is_open)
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
