//! The options that say when a search ends, and how it is seeded and run.

use std::time::Duration;

use clap::Args;
use hamtour::{Options, Problem};

use super::arguments::duration;
use super::lkh::Parameters;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct SearchOptions {
    /// Wall-clock limit, reading and writing included: 10, 0.5, 90s, 5m, 2h
    #[arg(long, value_name = "T", value_parser = duration)]
    pub time: Option<Duration>,
    /// A limit on work, in the method's own rounds
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Stop at a tour of length L or less; with scores, at a score of L or more; with --balance, at a longest route of L or less
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    target: Option<f64>,
    /// Without --time, the same seed gives the same tour on any number of threads [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    threads: Option<u32>,
    /// Also compute a lower bound, and report how far from optimal the tour can be
    #[arg(long)]
    bound: bool,
    /// Go on until the tour is proved optimal; with a limit or on Ctrl-C, give the best tour and bound so far
    #[arg(long)]
    prove: bool,
    /// Seek the longest tour, as for similarities
    #[arg(long)]
    pub maximize: bool,
}

impl SearchOptions {
    /// The seed that is in force.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }

    /// Takes from a parameter file what no option has said. Like LKH, the search then has one thread.
    pub fn complete(&mut self, parameters: &Parameters, problem: &Problem) {
        if self.time.is_none() && self.iterations.is_none() && !self.prove {
            self.iterations = parameters.rounds(problem);
        }
        self.time = self.time.or(parameters.time());
        self.target = self.target.or(parameters.target(problem));
        (self.seed, self.threads) = (self.seed.or(Some(parameters.seed)), self.threads.or(Some(1)));
    }

    /// The library's options, with `reserved` taken off the time.
    pub fn options(&self, reserved: Duration) -> Options {
        let mut options = Options::new()
            .seed(self.seed())
            .threads(self.threads.unwrap_or(0) as usize)
            .bound(self.bound)
            .prove(self.prove)
            .maximize(self.maximize);
        options = self.time.map(|time| time.saturating_sub(reserved)).into_iter().fold(options, Options::time);
        options = self.iterations.into_iter().fold(options, Options::iterations);
        self.target.into_iter().fold(options, Options::target)
    }
}
