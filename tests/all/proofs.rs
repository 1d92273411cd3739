//! `--prove`, and the proofs that are tried unasked.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hamtour::{Family, Method, Metric, Options, Problem, Stage, Status, Stop, solve, solve_with_progress};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::{Folder, assert_says, generated};

#[test]
fn small_problems_are_proved_unasked() {
    for (family, size) in [(Family::Uniform, 20), (Family::Uniform, 100), (Family::Clustered, 60)] {
        let solution = solve(&generated(family, size, 1), &Options::new()).unwrap();
        assert_eq!((solution.status, solution.stop), (Status::Optimal, Stop::Proved));
        assert_eq!(solution.lower_bound, solution.length);
    }
}

#[test]
fn an_interrupted_proof_gives_its_best_tour_and_bound() {
    let (problem, flag) = (generated(Family::Uniform, 400, 1), Arc::new(AtomicBool::new(false)));
    let mut bounds = Vec::new();
    let solution = solve_with_progress(&problem, &Options::new().prove(true).cancel(flag.clone()), |progress| {
        if let Some(bound) = progress.lower_bound.filter(|_| progress.stage == Stage::Proof) {
            bounds.push(bound);
            flag.store(bound.as_f64() > 0.99 * progress.length.as_f64(), Ordering::Relaxed);
        }
    })
    .unwrap();
    assert_eq!((solution.status, solution.stop), (Status::Tour, Stop::Interrupt));
    assert!(bounds.is_sorted() && solution.lower_bound == bounds.last().copied());
    assert!(solution.lower_bound < solution.length);
}

#[test]
fn too_large_a_problem_is_told_so_once() {
    let folder = Folder::with(&[]);
    folder.run("generate uniform 3001 -o large.tsp");
    let ran = folder.run("solve large.tsp --prove --iterations 5000 --json");
    assert_eq!(ran.err.matches("too many for a proof").count(), 1, "{}", ran.err);
    assert!(ran.json()["lower_bound"].as_i64().unwrap() < ran.json()["length"].as_i64().unwrap());
    assert_says(&folder.run("solve large.tsp --prove --method lk").err, "leave out --method");
}

#[test]
fn an_ascent_pays_twice_for_the_gaps_between_clusters() {
    let rng = &mut Pcg64Mcg::seed_from_u64(8);
    let mut place =
        |city: u32| [f64::from(city % 5 * 20_000 + rng.random_range(0..1000)), rng.random_range(0.0..1000.0)];
    let places: Vec<[f64; 2]> = (0..300).map(&mut place).collect();
    let mut time = |[x, y]: [f64; 2], [u, v]: [f64; 2]| ((x - u).hypot(y - v) * rng.random_range(1.0..1.05)).round();
    let rows: Vec<Vec<f64>> = places.iter().map(|&a| places.iter().map(|&b| time(a, b)).collect()).collect();
    for problem in [Problem::from_points(&places, Metric::Euclidean).unwrap(), Problem::from_matrix(&rows).unwrap()] {
        for options in [Options::new(), Options::new().first(0).last(5)] {
            let length = solve(&problem, &options.clone().iterations(5000)).unwrap().length.unwrap();
            // This method leaves the cuts out.
            let ascent = options.method(Method::LinKernighan).bound(true).iterations(40_000);
            let share = solve(&problem, &ascent).unwrap().lower_bound.unwrap().as_f64() / length.as_f64();
            assert!((0.95..=1.0).contains(&share), "{share}");
        }
    }
}
