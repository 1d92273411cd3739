//! `hamtour generate`.

use std::path::PathBuf;

use clap::Args;
use hamtour::Family;

use super::arguments::one_of;
use super::output::Output;
use super::{Outcome, SUCCESS, suffix};

/// Write a random instance as a TSPLIB file
#[derive(Args)]
#[command(
    after_help = "Examples:\n  hamtour generate uniform 100000 -o uniform.tsp\n  hamtour generate 3-out 1000 --seed 7 | hamtour solve -"
)]
pub struct Generate {
    /// Points (the first two), a graph (the next three) or a digraph
    #[arg(value_parser = one_of(Family::ALL.iter().map(|&family| (family.name(), family))))]
    family: Family,
    /// The number of nodes
    #[arg(value_name = "N")]
    size: usize,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Where to write it; .gz compresses
    #[arg(short, long, value_name = "PATH", default_value = "-")]
    output: PathBuf,
}

impl Generate {
    /// Runs the command.
    pub fn run(self) -> Outcome {
        for output in Output::check_each(&[&self.output], &[])? {
            suffix::warn_unless(output.path(), "tsp", "a TSPLIB instance");
            output.write(false, |out| self.family.write(self.size, self.seed, out))?;
        }
        Ok(SUCCESS)
    }
}
