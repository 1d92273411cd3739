//! Huge weights are weights: tiers of penalties against brute force.

use hamtour::{Family, Length, Options, Problem, Status, solve};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::generated;

/// The least sum of hundredths over all tours that go on from `last`.
fn least(cells: &[Vec<i128>], last: usize, left: u32) -> i128 {
    let ways = (1..cells.len()).filter(|next| left >> next & 1 == 1);
    ways.map(|next| cells[last][next] + least(cells, next, left ^ 1 << next)).min().unwrap_or(cells[last][0])
}

#[test]
fn no_longer_tour_is_preferred() {
    let (cases, mut proved) = (600, 0);
    for case in 0..cases {
        let random = &mut Pcg64Mcg::seed_from_u64(case);
        let (size, are_whole) = (random.random_range(4..=8), case % 2 == 0);
        let tiers: &[i128] = [
            &[99_999][..],
            &[10_000, 1_000_000_000],
            &[1000, 3000, 1_000_000_000_000],
            &[99_999, 999_999],
            &[1_000_000, 10_000_000_000_000],
        ][case as usize / 2 % 5];
        let (share, style) = ([0.2, 0.5, 0.8][random.random_range(0..3)], random.random_range(0..3));
        let mut cell = || {
            let ordinary = if are_whole { 100 * random.random_range(1..50) } else { random.random_range(1..5000) };
            let penalty = 100 * tiers[random.random_range(0..tiers.len())];
            // A penalty stands alone, is added to a distance, or varies.
            let heavy =
                [penalty, penalty + ordinary, penalty + penalty / 700 / 100 * 100 * random.random_range(0..700)][style];
            if random.random_bool(share) { heavy } else { ordinary }
        };
        let cells: Vec<Vec<i128>> = (0..size).map(|_| (0..size).map(|_| cell()).collect()).collect();
        let rows: Vec<Vec<f64>> =
            cells.iter().map(|row| row.iter().map(|&cell| cell as f64 / 100.0).collect()).collect();
        let solution = solve(&Problem::from_matrix(&rows).unwrap(), &Options::new().prove(true)).unwrap();
        let tour = solution.tour.unwrap();
        let found: i128 = (0..size).map(|step| cells[tour[step]][tour[(step + 1) % size]]).sum();
        // Decimals beside 10¹³ are not exact in the input.
        let best = least(&cells, 0, (1 << size) - 2);
        assert!(found - best <= if are_whole { 0 } else { best / 10i128.pow(13) }, "case {case}: {found} > {best}");
        assert!(solution.lower_bound.unwrap() <= solution.length.unwrap(), "case {case}");
        proved += u64::from(solution.status == Status::Optimal);
    }
    assert_eq!(proved, cases);
}

/// Beyond dynamic programming, each tier is worth as much as in a problem whose penalties are small enough to add.
#[test]
fn huge_penalties_give_the_tour_that_large_ones_give() {
    for seed in 0..6 {
        let (random, size) = (&mut Pcg64Mcg::seed_from_u64(seed), 30);
        let tiers: Vec<usize> =
            (0..size * size).map(|cell| random.random_range(usize::from(cell % size < 2)..3)).collect();
        let ordinary: Vec<f64> = (0..size * size).map(|_| f64::from(random.random_range(1..400)) / 4.0).collect();
        let with = |penalties: [f64; 3]| {
            let cells: Vec<f64> = (0..size * size).map(|cell| penalties[tiers[cell]].max(ordinary[cell])).collect();
            Problem::from_matrix(&cells.chunks(size).collect::<Vec<_>>()).unwrap()
        };
        let (large, options) = (with([0.0, 4000.0, 200_000.0]), Options::new().prove(true));
        let [huge, truth] = [&with([0.0, 1e20, 1e40]), &large].map(|problem| solve(problem, &options).unwrap());
        assert_eq!((huge.status, large.measure(&huge.tour.unwrap(), false).ok()), (Status::Optimal, truth.length));
    }
}

#[test]
fn what_rules_out_a_proof_or_a_bound_is_said() {
    let random = &mut Pcg64Mcg::seed_from_u64(1);
    let mut matrix = |size: usize, cell: fn(usize, f64) -> f64| {
        let cells: Vec<f64> = (0..size * size).map(|index| cell(index % size, random.random())).collect();
        Problem::from_matrix(&cells.chunks(size).collect::<Vec<_>>()).unwrap()
    };
    let wide = solve(&matrix(12, |_, share| (share * 9e15).floor()), &Options::new().prove(true)).unwrap();
    assert!(wide.status == Status::Tour && wide.warnings.iter().any(|warning| warning.cause().contains("span")));
    let hasty =
        solve(&generated(Family::Uniform, 3000, 1), &Options::new().bound(true).time(Default::default())).unwrap();
    assert!(hasty.lower_bound.is_none() && hasty.warnings[0].cause().contains("no lower bound"));
}

#[test]
fn the_longest_tour_agrees_with_brute_force() {
    for seed in 0..40 {
        let (random, size) = (&mut Pcg64Mcg::seed_from_u64(seed), 7);
        let cells: Vec<Vec<i128>> =
            (0..size).map(|_| (0..size).map(|_| random.random_range(-90..9)).collect()).collect();
        let rows: Vec<Vec<f64>> = cells.iter().map(|row| row.iter().map(|&cell| -cell as f64).collect()).collect();
        let solution = solve(&Problem::from_matrix(&rows).unwrap(), &Options::new().maximize(true)).unwrap();
        let longest = Some(Length::Whole(-least(&cells, 0, (1 << size) - 2) as i64));
        assert_eq!((solution.length, solution.upper_bound, solution.lower_bound), (longest, longest, None));
    }
}
