//! Workers on other machines, and the envelope in which they get their subproblems.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The bytes are only for a worker of the same version.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Workers that search regions, or groups of routes. It may be asked from any thread.
pub trait Crew: Sync {
    /// How many subproblems it can run at once. That may change during a search.
    fn size(&self) -> usize;

    /// Has each of `subproblems` [served](crate::crew::serve), all within `seconds`, and returns the replies in their order.
    /// A missing reply only costs what that subproblem would have gained.
    fn run(&self, subproblems: Vec<Vec<u8>>, seconds: f64) -> Vec<Option<Vec<u8>>>;
}

/// Which search a subproblem is for.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Job {
    Region,
    Routes,
}

/// The bytes of a subproblem. They are empty if it cannot be sent, as a view of a matrix cannot.
pub fn sealed(job: Job, subproblem: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(&(VERSION, job, subproblem)).unwrap_or_default()
}

/// The job in these bytes and the rest of them, or why they are no subproblem.
pub fn opened(bytes: &[u8]) -> Result<(Job, &[u8]), String> {
    match postcard::take_from_bytes::<&str>(bytes).map_err(damaged)? {
        (VERSION, rest) => postcard::take_from_bytes(rest).map_err(damaged),
        (other, _) => Err(format!("the subproblem is from hamtour {other:?}, and this worker has {VERSION}")),
    }
}

/// The subproblem in that rest.
pub fn content<T: DeserializeOwned>(rest: &[u8]) -> Result<T, String> {
    postcard::from_bytes(rest).map_err(damaged)
}

fn damaged(_: postcard::Error) -> String {
    "the subproblem is damaged".into()
}
