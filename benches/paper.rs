//! The paper's claims beside what is measured: `cargo bench --bench paper -- [LARGEST_SIZE [SECONDS]] [SKIPPED…]`,
//! where the last are names of families and methods.

// The engine is private to the library, and depends on nothing else in it.
#[allow(dead_code, unused_imports)]
#[path = "../src/circuit/mod.rs"]
mod circuit;

use std::time::{Duration, Instant};

use circuit::{Abbreviation, Circuit, Cycles};
use hamtour::{Family, Method, Options, ReadOptions, Status, Stop};
use rand::SeedableRng;
use rand::seq::index::sample;
use rand_pcg::Pcg64Mcg;

/// Draws this many distinct vertices.
type Distinct<'a> = &'a mut dyn FnMut(usize) -> Vec<u32>;

const SIZE: u32 = 30;
const SAMPLES: u32 = 400_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let numbers: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    probabilities();
    success_rates(
        numbers.first().map_or(1_000_000, |&size| size as usize),
        Duration::from_secs(numbers.get(1).copied().unwrap_or(600)),
    )
}

fn probabilities() {
    let (base, mut random) = (Circuit::new((0..SIZE).collect()), Pcg64Mcg::seed_from_u64(1));
    let (circle, n) = (Abbreviation::new(&base), f64::from(SIZE));
    let mut report = |claim: &str, claimed: f64, holds: &mut dyn FnMut(Distinct) -> Option<bool>| {
        let mut distinct =
            |count: usize| sample(&mut random, SIZE as usize, count).iter().map(|vertex| vertex as u32).collect();
        let outcomes: Vec<bool> = (0..SAMPLES).filter_map(|_| holds(&mut distinct)).collect();
        println!(
            "{claim}: claimed {claimed:.4}, measured {:.4}",
            outcomes.iter().filter(|&&held| held).count() as f64 / outcomes.len() as f64
        );
    };
    let is_off_circle = |arc: &[u32]| !base.contains((arc[0], arc[1]), false);
    let before = |vertex: u32| base.predecessor(vertex);

    report("theorem 1.1, a 3-cycle from two arcs", (n - 3.0) / (2.0 * (n - 2.0)), &mut |distinct| {
        let (first, c) = (distinct(2), distinct(1)[0]);
        let [a, b] = [first[0], first[1]];
        // The arcs (a, H(b)) and (b, H(c)) are neither loops nor arcs of H.
        (b != before(a) && c != b && c != before(b)).then(|| circle.is_clockwise(&base, [a, b, c]))
    });
    report("theorem 1.5, two edges cross", (n - 3.0) / (3.0 * (n - 2.0)), &mut |distinct| {
        let (first, second) = (distinct(2), distinct(2));
        (is_off_circle(&first) && is_off_circle(&second))
            .then(|| circle.chords_cross(&base, [first[0], first[1]], [second[0], second[1]]))
    });
    for r in 1..=4 {
        report(&format!("section 1.6, a cycle of length {}", 2 * r + 1), 1.0 / (r + 1) as f64, &mut |distinct| {
            let (vertices, mut cycles) = (distinct(2 * r + 1), Cycles::default());
            let removed: Vec<(u32, u32)> = vertices.iter().map(|&a| (a, base.successor(a))).collect();
            let added: Vec<(u32, u32)> =
                vertices.iter().zip(removed.iter().cycle().skip(1)).map(|(&a, &(_, next))| (a, next)).collect();
            cycles.rewire(&base, &removed, &added, true);
            Some(cycles.count() == 1)
        });
    }
    // The worst case that the paper takes: two free edges at a, two at H(a), and one at each b.
    report("theorem 1.6, two moves at the last pseudo-arc", 143.0 / 180.0, &mut |distinct| {
        let (a, from_a, into_next, from_b) = (0, distinct(2), distinct(2), distinct(2));
        let thirds = |index: usize| [before(from_b[index]), into_next[0], into_next[1]];
        let moves = (0..2).flat_map(|index| thirds(index).map(|c| [a, before(from_a[index]), c]));
        let is_free =
            from_a.iter().all(|&end| is_off_circle(&[a, end]) && end != a) && into_next.iter().all(|&end| end > 2);
        is_free.then(|| moves.filter(|&vertices| circle.is_clockwise(&base, vertices)).count() >= 2)
    });
}

fn success_rates(largest: usize, limit: Duration) -> Result<(), Box<dyn std::error::Error>> {
    println!("family,vertices,method,graphs,circuits,refuted,out_of_time,mean_seconds");
    let is_wanted = |name: &str| std::env::args().all(|argument| argument != name);
    for size in [1000, 10_000, 100_000, 1_000_000].into_iter().filter(|&size| size <= largest) {
        let graphs = (20_000 / size).clamp(1, 20) as u64;
        for &family in Family::ALL[2..].iter().filter(|family| is_wanted(family.name())) {
            let is_directed = matches!(family, Family::HittingTimeDirected | Family::TwoInTwoOut);
            let methods: &[Method] =
                if is_directed { &[Method::D] } else { &[Method::G, Method::GHeuristic, Method::GNoR] };
            for &method in methods.iter().filter(|method| is_wanted(method.name())) {
                let (mut counts, mut seconds) = ([0; 3], 0.0);
                for seed in 1..=graphs {
                    let mut file = Vec::new();
                    family.write(size, seed, &mut file)?;
                    let (problem, started) = (ReadOptions::new().read_from(&file[..], family.name())?, Instant::now());
                    let solution = hamtour::solve(&problem, &Options::new().method(method).threads(1).time(limit))?;
                    seconds += started.elapsed().as_secs_f64() / graphs as f64;
                    let outcomes = [
                        solution.status == Status::Circuit,
                        solution.status == Status::None,
                        solution.stop == Stop::Time,
                    ];
                    counts.iter_mut().zip(outcomes).for_each(|(count, happened)| *count += u32::from(happened));
                }
                println!(
                    "{},{size},{},{graphs},{},{},{},{seconds:.3}",
                    family.name(),
                    method.name(),
                    counts[0],
                    counts[1],
                    counts[2]
                );
            }
        }
    }
    Ok(())
}
