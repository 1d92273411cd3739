//! The engine's moves and folds: `cargo bench --bench engine`.

// The engine is private to the library, and depends on nothing else in it.
#[allow(dead_code, unused_imports)]
#[path = "../src/circuit/mod.rs"]
mod circuit;

use std::hint::black_box;

use circuit::{Abbreviation, Circuit, FoldSpace, Step, Trial};
use criterion::{BenchmarkId, Criterion};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

fn main() {
    let (mut criterion, mut random) = (Criterion::default().configure_from_args(), Pcg64Mcg::seed_from_u64(1));
    for size in [1000u32, 100_000, 1_000_000] {
        let (mut base, mut space, mut trial) =
            (Circuit::new((0..size).collect()), FoldSpace::default(), Trial::default());
        criterion.bench_function(&format!("ten rotations tried and dropped/{size}"), |bencher| {
            bencher.iter(|| {
                trial.open(&base, random.random_range(0..size), true);
                for _ in 0..10 {
                    let to = trial.place(&base, random.random_range(0..size)).max(2);
                    black_box(trial.vertex_at(&base, to - 1));
                    trial.apply(Step::Rotation { to });
                }
            });
        });
        criterion.bench_function(&format!("a local 3-cycle folded/{size}"), |bencher| {
            bencher.iter(|| {
                trial.open(&base, random.random_range(0..size), true);
                trial.apply(Step::ThreeCycle { to: 50, back: 20 });
                trial.fold(&mut base, &mut space);
            });
        });
        let mut group = criterion.benchmark_group("a random rotation, with a fold at 3 sqrt(n) runs");
        let mut abbreviation = Abbreviation::new(&base);
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher.iter(|| {
                abbreviation.rotate(&base, random.random_range(0..size), random.random_range(0..size));
                if abbreviation.runs().pow(2) > 9 * size as usize {
                    abbreviation.fold(&mut base, &mut space);
                }
            });
        });
    }
    criterion.final_summary();
}
