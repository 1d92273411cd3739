//! The rows or the columns of a sparse matrix.

use super::steps::Entry;

/// Lists of places and values.
#[derive(Debug, Clone)]
pub struct Sparse<V = f64> {
    starts: Vec<u32>,
    pub(super) entries: Vec<(u32, V)>,
}

impl<V> Default for Sparse<V> {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl<V: Copy + Default + Into<f64>> Sparse<V> {
    /// `count` lists of `entries`, each of which names its list first.
    pub fn new(count: usize, entries: impl Iterator<Item = (u32, (u32, V))> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        entries.clone().for_each(|(list, _)| starts[list as usize + 2] += 1);
        (2..count + 2).for_each(|list| starts[list] += starts[list - 1]);
        let mut sorted = vec![(0, V::default()); starts[count + 1] as usize];
        entries.for_each(|(list, entry)| {
            sorted[starts[list as usize + 1] as usize] = entry;
            starts[list as usize + 1] += 1;
        });
        starts.pop();
        Self { starts, entries: sorted }
    }

    /// The number of lists.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// One of them.
    #[inline(always)]
    pub fn list(&self, index: usize) -> &[(u32, V)] {
        &self.entries[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// Adds a list.
    pub fn push(&mut self, list: impl Iterator<Item = (u32, V)>) {
        self.entries.extend(list);
        self.starts.push(self.entries.len() as u32);
    }

    /// The `count` lists that run the other way.
    pub fn transposed(&self, count: usize) -> Self {
        let turned = |index: usize| self.list(index).iter().map(move |&(place, value)| (place, (index as u32, value)));
        Self::new(count, (0..self.count()).flat_map(turned))
    }

    /// Adds a multiple of a list to `vector`.
    #[inline(always)]
    pub fn add_to<T: Entry>(&self, vector: &mut [T], index: usize, multiple: T) {
        self.list(index).iter().for_each(|&(place, value)| vector[place as usize] += multiple * value.into());
    }

    /// The product of a list and `vector`.
    #[inline(always)]
    pub fn dot<T: Entry>(&self, index: usize, vector: &[T]) -> T {
        // Four sums do not wait for each other.
        let ((fours, rest), mut sums) = (self.list(index).as_chunks::<4>(), [T::default(); 4]);
        let term = |&(place, value): &(u32, V)| vector[place as usize] * value.into();
        fours.iter().for_each(|four| sums.iter_mut().zip(four).for_each(|(sum, entry)| *sum += term(entry)));
        let [mut sum, others @ ..] = sums;
        others.into_iter().chain(rest.iter().map(term)).for_each(|term| sum += term);
        sum
    }
}
