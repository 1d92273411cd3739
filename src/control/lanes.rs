//! Tasks that run side by side, with results that do not depend on the number of threads.
//!
//! A *lane* is a thread's worth of the pool. Tasks share out the lanes of their caller, so that a
//! task which has only one runs its own subtasks in a plain loop, and its clock is its own.

use std::cell::Cell;
use std::sync::Mutex;

use rayon::prelude::*;

use crate::error::{Error, ErrorKind, Result};

thread_local! {
    /// The lanes of the task on this thread; none outside a task, where the whole pool is free.
    static SHARE: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The number of threads that the caller may keep busy.
pub fn count() -> usize {
    SHARE.get().unwrap_or_else(rayon::current_num_threads)
}

/// Runs `job` in a pool of its own. One thread is the caller's, since starting another takes longer than a small search.
pub fn on_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> Result<T> {
    if threads == 1 {
        return Ok(limited(1, job));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    Ok(pool
        .map_err(|cause| Error::caused(ErrorKind::Io, &format!("{threads} threads cannot be started"), cause))?
        .install(job))
}

/// Runs `job` with `lanes` lanes.
pub fn limited<T>(lanes: usize, job: impl FnOnce() -> T) -> T {
    let outer = SHARE.replace(Some(lanes.max(1)));
    let result = job();
    SHARE.set(outer);
    result
}

/// One worker for each lane.
pub fn workers<W>(worker: impl FnMut() -> W) -> Vec<W> {
    std::iter::repeat_with(worker).take(count()).collect()
}

/// The results of `task` on each of `items`, in their order.
pub fn map<I: Send, T: Send>(items: impl ExactSizeIterator<Item = I> + Send, task: impl Fn(I) -> T + Sync) -> Vec<T> {
    map_with(&mut workers(|| ()), items, |(), item| task(item))
}

/// The same, for tasks that borrow the buffers of one of `workers`.
pub fn map_with<W: Send, I: Send, T: Send>(
    workers: &mut [W],
    items: impl ExactSizeIterator<Item = I> + Send,
    task: impl Fn(&mut W, I) -> T + Sync,
) -> Vec<T> {
    let busy = workers.len().min(items.len());
    if busy <= 1 {
        return items.map(|item| task(&mut workers[0], item)).collect();
    }
    let (share, queue) = (count() / busy, Mutex::new(items.enumerate()));
    let claim = || queue.lock().ok()?.next();
    let work = |worker: &mut W| {
        limited(share, || {
            std::iter::from_fn(claim).map(|(index, item)| (index, task(worker, item))).collect::<Vec<_>>()
        })
    };
    let mut results: Vec<(usize, T)> = workers[..busy].par_iter_mut().flat_map_iter(work).collect();
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// The values of `item` at `0..size`, in ascending order.
pub fn sorted<T: Ord + Send>(size: u32, item: impl Fn(u32) -> T + Send + Sync) -> Vec<T> {
    let mut items: Vec<T>;
    if count() == 1 {
        items = (0..size).map(item).collect();
        items.sort_unstable();
    } else {
        items = (0..size).into_par_iter().map(item).collect();
        items.par_sort_unstable();
    }
    items
}

/// Runs two jobs, which share the caller's lanes.
pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    match count() {
        1 => (first(), second()),
        lanes => rayon::join(|| limited(lanes.div_ceil(2), first), || limited(lanes / 2, second)),
    }
}
