//! Numbered tasks, shared among workers that keep their buffers.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// The results of the tasks `0..count`, in that order. One worker runs them on the calling thread.
pub fn map<W: Send, T: Send>(workers: &mut [W], count: usize, task: impl Fn(&mut W, usize) -> T + Sync) -> Vec<T> {
    if let [worker] = workers {
        return (0..count).map(|index| task(worker, index)).collect();
    }
    let next = AtomicUsize::new(0);
    let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count);
    let work = |worker: &mut W| std::iter::from_fn(claim).map(|index| (index, task(worker, index))).collect::<Vec<_>>();
    let mut results: Vec<(usize, T)> = workers.par_iter_mut().flat_map_iter(work).collect();
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
