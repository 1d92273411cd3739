//! Minimum spanning trees of a sparse graph, by Borůvka's rounds. An ascent builds hundreds, so no step of it branches.

use std::hint::select_unpredictable;

/// An edge between two components. Its key is its cost with its index in the last bits, so no two are equal.
#[derive(Debug, Clone, Copy, Default)]
struct Keyed {
    key: f64,
    ends: [u32; 2],
}

/// The buffers for spanning trees.
#[derive(Debug, Default)]
pub struct Boruvka {
    edges: Vec<Keyed>,
    /// For each component: the key of its cheapest edge, the component that this leads to, and its number in the next round.
    cheapest: Vec<f64>,
    parents: Vec<u32>,
    numbers: Vec<u32>,
    /// The indices of the chosen edges.
    tree: Vec<u32>,
}

impl Boruvka {
    /// The indices of those `edges` that make a minimum spanning forest of `size` vertices. Costs that differ only in as
    /// many last bits as an index has may count as equal.
    pub fn forest(&mut self, size: usize, edges: impl ExactSizeIterator<Item = (f64, [u32; 2])>) -> &[u32] {
        let index_bits = edges.len().next_power_of_two() as u64 - 1;
        // The sum lifts a cost of 0 clear of the subnormal numbers, which are slow.
        let key = |index: u64, cost: f64| f64::from_bits((cost + 1e-9).to_bits() & !index_bits | index);
        self.edges.clear();
        self.edges.extend((0..).zip(edges).map(|(index, (cost, ends))| Keyed { key: key(index, cost), ends }));
        // Each list has a last slot for the writes that are not wanted.
        self.tree.resize(size + 1, 0);
        let (mut count, mut chosen) = (size, 0);
        while !self.edges.is_empty() {
            self.hook(count);
            let (parents, cheapest, mut roots) = (&mut self.parents[..count], &self.cheapest[..count], 0);
            self.numbers.resize(count, 0);
            for component in 0..count {
                // Two components that chose each other chose the same edge, and the lower becomes their root.
                let parent = parents[component] as usize;
                let is_root = (parents[parent] as usize == component) & (component <= parent);
                parents[component] = select_unpredictable(is_root, component, parent) as u32;
                (self.numbers[component], self.tree[chosen]) =
                    (roots, (cheapest[component].to_bits() & index_bits) as u32);
                roots += u32::from(is_root);
                chosen += usize::from(!is_root);
            }
            self.contract(count);
            count = roots as usize;
        }
        &self.tree[..chosen]
    }

    /// Gives each of `count` components the one across its cheapest edge as its parent, or else itself.
    fn hook(&mut self, count: usize) {
        self.cheapest.clear();
        self.cheapest.resize(count, f64::INFINITY);
        self.parents.clear();
        self.parents.extend(0..=count as u32);
        let (cheapest, parents) = (&mut self.cheapest[..], &mut self.parents[..]);
        for &Keyed { key, ends } in &self.edges {
            for end in ends {
                let slot = &mut cheapest[end as usize];
                *slot = if key < *slot { key } else { *slot };
            }
        }
        for &Keyed { key, ends: [a, b] } in &self.edges {
            for (end, other) in [(a as usize, b), (b as usize, a)] {
                parents[select_unpredictable(cheapest[end].to_bits() == key.to_bits(), end, count)] = other;
            }
        }
    }

    /// Moves the edges to the roots' new numbers, and drops those within a component.
    fn contract(&mut self, count: usize) {
        let (parents, numbers) = (&mut self.parents[..count], &mut self.numbers[..count]);
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for component in 0..count {
                let above = parents[parents[parents[component] as usize] as usize];
                parents[component] = parents[above as usize];
                has_moved |= parents[component] != above;
            }
        }
        (0..count).for_each(|component| numbers[component] = numbers[parents[component] as usize]);
        let (edges, mut kept) = (&mut self.edges[..], 0);
        for index in 0..edges.len() {
            let Keyed { key, ends } = edges[index];
            let ends = ends.map(|end| numbers[end as usize]);
            edges[kept] = Keyed { key, ends };
            kept += usize::from(ends[0] != ends[1]);
        }
        self.edges.truncate(kept);
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::Boruvka;
    use crate::problem::components::Components;

    #[test]
    fn a_forest_weighs_what_kruskals_does() {
        let (random, mut boruvka) = (&mut crate::control::random_for(1, 0), Boruvka::default());
        for _ in 0..500 {
            let size = random.random_range(2..80);
            let mut edges: Vec<(f64, [u32; 2])> = (0..random.random_range(0..3 * size))
                .map(|_| (f64::from(random.random_range(-9..9)), [0; 2].map(|_| random.random_range(0..size))))
                .filter(|(_, [a, b])| a != b)
                .collect();
            let forest = boruvka.forest(size as usize, edges.iter().copied());
            let forest: Vec<_> = forest.iter().map(|&index| edges[index as usize]).collect();
            edges.sort_by(|a, b| a.0.total_cmp(&b.0));
            let [mut ours, mut kruskals] = [0; 2].map(|_| Components::new(size as usize));
            edges.retain(|&(_, [a, b])| kruskals.unite(a, b));
            assert!(forest.iter().all(|&(_, [a, b])| ours.unite(a, b)));
            let weigh = |edges: &[(f64, [u32; 2])]| (edges.len(), edges.iter().map(|edge| edge.0).sum::<f64>());
            assert_eq!(weigh(&forest), weigh(&edges));
        }
    }
}
