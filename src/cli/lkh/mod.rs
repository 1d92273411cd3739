//! In place of LKH: what its parameter file means for `solve`.

mod effort;
mod files;
mod parameters;
mod salesmen;

use std::path::Path;
use std::time::Duration;

use hamtour::{Options, Problem};
pub use parameters::{Parameters, is_parameter_file};

use super::Outcome;
use super::input::Posed;
pub use files::Files;
pub use salesmen::Salesmen;

/// The seconds between saves of the best tour. LKH saves each, and a program may read that after it has killed LKH.
pub const SAVE_SECONDS: f64 = 0.5;

impl Parameters {
    /// The limit on all runs together.
    pub fn time(&self) -> Option<Duration> {
        let limits = self.time_limit.map(|each| each * self.runs as f64).into_iter().chain(self.total_time_limit);
        limits.filter(|&seconds| seconds < 1e9).reduce(f64::min).map(Duration::from_secs_f64)
    }

    /// The length at which to stop.
    pub fn target(&self, problem: &Problem) -> Option<f64> {
        self.optimum.filter(|_| self.stop_at_optimum).map(|optimum| optimum / files::scale(problem))
    }

    /// The problem with the depot and the salesmen of this file, which is at `path`.
    pub fn pose(&self, mut posed: Posed, path: &Path) -> Outcome<Posed> {
        let (name, problem) = (path.display(), &posed.problem);
        let salesmen = self.salesmen.or(problem.vehicles());
        let has_fleet = salesmen.map_or(problem.rules().contains(&"vehicles"), |salesmen| salesmen > 1);
        if let Some((line, _)) = self.max_size.filter(|&(_, most)| has_fleet && most < problem.size() - 1) {
            let cause = "MTSP_MAX_SIZE asks for a most number of stops on a route, which hamtour lacks";
            return Err(format!("{name}:{line}: {cause}").into());
        } else if let Some((line, _)) = self.min_size.filter(|&(_, least)| has_fleet && !matches!(least, 0 | 1)) {
            let cause = "MTSP_MIN_SIZE asks for a least number of stops on a route, which hamtour lacks";
            return Err(format!("{name}:{line}: {cause}").into());
        } else if let Some(salesmen) = self.salesmen.filter(|&salesmen| salesmen >= problem.size()) {
            return Err(format!("{name}: there are {salesmen} salesmen for {} stops", problem.size() - 1).into());
        }
        // LKH starts a single tour at the first node, whatever the depot.
        if let Some((line, number)) = self.depot.filter(|_| has_fleet || !problem.rules().is_empty()) {
            let depot = problem.find(&number.to_string());
            let depot = depot.ok_or_else(|| format!("{name}:{line}: DEPOT is {number}, and there is no such node"))?;
            posed.ends[0] = posed.ends[0].or(Some(depot));
        }
        let options = posed.with_ends(Options::new()).balance(self.is_minmax && has_fleet);
        let options = self.salesmen.into_iter().fold(options, Options::vehicles);
        let refusal = |error| format!("{name}: the DEPOT, salesmen and objective do not fit the problem: {error}");
        if let std::borrow::Cow::Owned(ruled) = posed.problem.under(&options).map_err(refusal)? {
            posed.problem = ruled;
        }
        Ok(posed)
    }
}
