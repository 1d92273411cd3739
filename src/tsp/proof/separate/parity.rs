//! Domino-parity cuts (Letchford 2000), of which combs are a kind.
//!
//! Take an odd number of dominoes and some further edges, so that those and the edges within the dominoes add up to a border,
//! modulo 2. The cut is violated if the dominoes' slacks and the further edges' flows sum to less than 1. A set of edges is a
//! border if it meets each cycle an even number of times, so Gaussian elimination finds such sums, the lightest terms first.

use ordered_float::OrderedFloat;
use rand::Rng;

use super::dominoes::Domino;
use super::support::Support;
use crate::bits;
use crate::control::Random;
use crate::tsp::proof::cut::{Cut, MAX_DOMINOES};
use crate::tsp::tuning::Tuning;

/// A domino with the edges between its halves, or a further edge.
struct Term<'a> {
    domino: Option<&'a Domino>,
    edges: Vec<usize>,
    weight: f64,
}

/// Sets of bits that are equally long.
struct BitRows {
    words: Vec<u64>,
    width: usize,
}

/// The edges of a connected graph, a spanning tree, and the cycles that the other edges close in it.
struct CycleSpace {
    flows: Vec<f64>,
    /// For each vertex, its neighbours and the edges to them.
    links: Vec<Vec<(usize, usize)>>,
    /// Each vertex but the first, after its parent; that; and the edge between them.
    tree: Vec<[usize; 3]>,
    /// For each edge, the cycles that it lies on.
    cycles: BitRows,
}

/// Up to `most` violated cuts of these `dominoes`, each with its violation.
pub fn violated(
    graph: &Support,
    dominoes: &[Domino],
    ports: usize,
    most: usize,
    random: &mut Random,
) -> Vec<(Cut, f64)> {
    let Some(space) = CycleSpace::new(graph) else { return Vec::new() };
    let mut marks = vec![false; graph.size()];
    let further =
        space.flows.iter().enumerate().map(|(edge, &weight)| Term { domino: None, edges: vec![edge], weight });
    let terms = dominoes.iter().map(|domino| space.term(domino, &mut marks)).chain(further);
    let terms: Vec<Term> = terms.filter(|term| term.weight < 1.0 - Tuning::MIN_VIOLATION).collect();
    let mut vectors = BitRows::new(terms.len(), space.cycles.width);
    for (index, term) in terms.iter().enumerate() {
        term.edges.iter().for_each(|&edge| vectors.add(index, space.cycles.row(edge)));
    }
    // Of two equal terms, the smaller gives the sparser row.
    let size = |term: &Term| term.domino.map_or(0, |domino| domino.halves[0].len() + domino.halves[1].len());
    let costs: Vec<f64> = terms.iter().map(|term| term.weight + Tuning::VERTEX_WEIGHT * size(term) as f64).collect();
    let mut sums = Vec::new();
    for _ in 0..Tuning::ELIMINATIONS {
        let mut order: Vec<(f32, usize)> =
            costs.iter().map(|cost| (cost * (1.0 + random.random::<f64>())) as f32).zip(0..).collect();
        radsort::sort_by_key(&mut order, |term| term.0);
        odd_sums(&terms, &vectors, order.into_iter().map(|term| term.1), &mut sums);
    }
    let violation = |sum: &[usize]| 1.0 - sum.iter().map(|&term| terms[term].weight).sum::<f64>();
    let depth =
        |sum: &[usize]| violation(sum) / (sum.iter().map(|&term| size(&terms[term])).sum::<usize>() as f64).sqrt();
    sums.iter_mut().for_each(|sum| sum.sort_unstable());
    sums.sort_unstable();
    sums.dedup();
    sums.sort_by_cached_key(|sum| OrderedFloat(-depth(sum)));
    let cut = |sum: &Vec<usize>| Some((space.cut(graph, sum.iter().map(|&term| &terms[term]), ports)?, violation(sum)));
    sums.iter().filter_map(cut).take(most).collect()
}

/// Makes a basis of the terms in this `order`. Each other term is a sum of those in it, and together they make a border.
fn odd_sums(terms: &[Term], vectors: &BitRows, order: impl Iterator<Item = usize>, sums: &mut Vec<Vec<usize>>) {
    let (width, bits) = (vectors.width, 64 * vectors.width);
    // The row of a pivot has no other pivot in its first half. Its second half has the pivots of the terms that it sums.
    let (mut basis, mut term_of, mut pivots) = (BitRows::new(bits, 2 * width), vec![0; bits], Vec::new());
    let (mut row, mut has_domino) = (vec![0; 2 * width], vec![0u64; width]);
    for index in order {
        row[..width].copy_from_slice(vectors.row(index));
        row[width..].fill(0);
        members(vectors.row(index)).for_each(|bit| add(&mut row, basis.row(bit)));
        let is_domino = terms[index].domino.is_some();
        let first = members(&row[..width]).next();
        if let Some(pivot) = first {
            let (word, mask) = (pivot / 64, 1 << (pivot % 64));
            row[width + word] |= mask;
            has_domino[word] |= if is_domino { mask } else { 0 };
            pivots.iter().for_each(|&other| {
                if basis.row(other)[word] & mask != 0 {
                    basis.add(other, &row);
                }
            });
            basis.add(pivot, &row);
            pivots.push(pivot);
            term_of[pivot] = index;
            continue;
        }
        let others = row[width..].iter().zip(&has_domino).map(|(word, mask)| (word & mask).count_ones() as usize);
        let (dominoes, mut room) = (usize::from(is_domino) + others.sum::<usize>(), 1.0 - Tuning::MIN_DENSE_VIOLATION);
        let sum = || members(&row[width..]).map(|pivot| term_of[pivot]).chain([index]);
        let fits = |term: usize| {
            room -= terms[term].weight;
            room > 0.0
        };
        if dominoes % 2 == 1 && dominoes <= MAX_DOMINOES && sum().all(fits) {
            sums.push(sum().collect());
        }
    }
}

impl CycleSpace {
    /// Fails unless the graph is connected.
    fn new(graph: &Support) -> Option<Self> {
        let (mut flows, mut links) = (Vec::new(), vec![Vec::new(); graph.size()]);
        for (a, own) in graph.links.iter().enumerate() {
            for &(b, flow) in own.iter().filter(|&&(b, _)| a < b) {
                links[a].push((b, flows.len()));
                links[b].push((a, flows.len()));
                flows.push(flow);
            }
        }
        let (mut tree, mut is_seen, mut is_in_tree) = (Vec::new(), vec![false; graph.size()], vec![false; flows.len()]);
        is_seen[0] = true;
        for next in 0..graph.size() {
            let parent = if next == 0 { 0 } else { tree.get(next - 1).map(|&[vertex, ..]: &[usize; 3]| vertex)? };
            for &(vertex, edge) in links[parent].iter().filter(|link| !std::mem::replace(&mut is_seen[link.0], true)) {
                tree.push([vertex, parent, edge]);
                is_in_tree[edge] = true;
            }
        }
        let mut cycles = BitRows::new(flows.len(), (flows.len() - tree.len()) / 64 + 1);
        for (cycle, edge) in (0..flows.len()).filter(|&edge| !is_in_tree[edge]).enumerate() {
            cycles.words[edge * cycles.width + cycle / 64] = 1 << (cycle % 64);
        }
        // A cycle that comes to a vertex by another edge, and leaves it by no other, goes on to its parent.
        for &[vertex, _, edge] in tree.iter().rev() {
            let mut sum = vec![0; cycles.width];
            links[vertex].iter().for_each(|&(_, other)| add(&mut sum, cycles.row(other)));
            cycles.add(edge, &sum);
        }
        Some(Self { flows, links, tree, cycles })
    }

    /// `marks` are false before and after.
    fn term<'a>(&self, domino: &'a Domino, marks: &mut [bool]) -> Term<'a> {
        let [first, second] = domino.halves.each_ref().map(|half| half.iter().map(|&vertex| usize::from(vertex)));
        first.clone().for_each(|vertex| marks[vertex] = true);
        let edges =
            second.flat_map(|vertex| &self.links[vertex]).filter(|link| marks[link.0]).map(|link| link.1).collect();
        first.for_each(|vertex| marks[vertex] = false);
        Term { domino: Some(domino), edges, weight: domino.slack }
    }

    /// The cut of some terms. Its handle is a side of the border that their edges add up to.
    fn cut<'a>(&self, graph: &Support, terms: impl Iterator<Item = &'a Term<'a>> + Clone, ports: usize) -> Option<Cut> {
        let (mut crosses, mut is_inside) = (vec![false; self.flows.len()], vec![false; graph.size()]);
        terms.clone().flat_map(|term| &term.edges).for_each(|&edge| crosses[edge] ^= true);
        self.tree.iter().for_each(|&[vertex, parent, edge]| is_inside[vertex] = is_inside[parent] ^ crosses[edge]);
        let side = 2 * is_inside.iter().filter(|&&is_inside| is_inside).count() < graph.size();
        let handle = graph.set_of((0..graph.size()).filter(|&vertex| is_inside[vertex] == side));
        let sets = |Domino { halves, .. }: &Domino| {
            [&halves[..], &halves[..1]].map(|halves| graph.set_of(halves.iter().flatten().map(|&vertex| vertex.into())))
        };
        Cut::domino_parity(handle, terms.filter_map(|term| term.domino).map(sets).collect(), ports)
    }
}

impl BitRows {
    fn new(rows: usize, width: usize) -> Self {
        Self { words: vec![0; rows * width], width }
    }

    fn row(&self, index: usize) -> &[u64] {
        &self.words[index * self.width..][..self.width]
    }

    fn add(&mut self, index: usize, other: &[u64]) {
        add(&mut self.words[index * self.width..][..self.width], other);
    }
}

fn add(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}

fn members(row: &[u64]) -> impl Iterator<Item = usize> + '_ {
    row.iter().enumerate().flat_map(|(index, &word)| bits::members(word).map(move |bit| 64 * index + bit))
}
