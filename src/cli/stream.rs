//! Work on a stream of items, on many threads and in the stream's order.
//!
//! Each thread takes an item, and queues a slot for its result. The queue is short, so memory does not grow with the stream.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread;

use super::Outcome;

/// The results for each thread that may wait behind a slow one.
const QUEUED_RESULTS: usize = 64;

/// The items, and the queue of results. That is closed after the last.
struct Source<S, T> {
    items: S,
    queue: Option<SyncSender<Receiver<Option<T>>>>,
}

/// The results of `work` on each of `items`, by so many `threads` or else one for each core.
pub fn map<S: Iterator + Send + 'static, T: Send + 'static>(
    items: S,
    threads: Option<u16>,
    work: impl Fn(S::Item) -> T + Send + Sync + 'static,
) -> Outcome<impl Iterator<Item = Outcome<T>>> {
    let threads = threads.map_or_else(|| thread::available_parallelism().map_or(1, usize::from), usize::from);
    let (queue, slots) = sync_channel(QUEUED_RESULTS * threads);
    let shared = Arc::new((Mutex::new(Source { items, queue: Some(queue) }), work));
    for shared in std::iter::repeat_n(shared, threads) {
        // They are not joined: after a fault, one may still wait for input.
        thread::Builder::new().spawn(move || serve(&shared.0, &shared.1))?;
    }
    let failure = |_| "a thread has failed; this is a bug in hamtour, please report it".into();
    Ok(slots.into_iter().map_while(move |slot| slot.recv().map_err(failure).transpose()))
}

fn serve<S: Iterator, T>(source: &Mutex<Source<S, T>>, work: impl Fn(S::Item) -> T) -> Option<()> {
    loop {
        let (result, slot) = sync_channel(1);
        let item = {
            let mut source = source.lock().ok()?;
            // The slot comes first, so that a failure while reading shows in it.
            source.queue.as_ref()?.send(slot).ok()?;
            let item = source.items.next();
            source.queue.take_if(|_| item.is_none());
            item
        };
        result.send(item.map(&work)).ok()?;
    }
}
