//! The factors and the simplex on seeded programs, against exact rational arithmetic.

use std::sync::atomic::AtomicBool;

use rand::Rng;

use super::*;
use crate::control::{Random, random_for};

type Exact = num_rational::Ratio<i128>;
type Column = Vec<i32>;

const CUTOFF: f64 = 1e5;

fn real(value: Exact) -> f64 {
    *value.numer() as f64 / *value.denom() as f64
}

fn exact(value: impl Into<i128>) -> Exact {
    Exact::from_integer(value.into())
}

/// The rank of `columns` and, if that is full, the multiples of them that sum to `sum`.
fn eliminate(columns: &[Column], sum: &[Exact]) -> (usize, Vec<Exact>) {
    let row = |row: usize| columns.iter().map(|column| exact(column[row])).chain([sum[row]]).collect();
    let (mut rows, mut rank): (Vec<Vec<Exact>>, _) = ((0..sum.len()).map(row).collect(), 0);
    for column in 0..columns.len() {
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != exact(0)) else { continue };
        rows.swap(rank, found);
        let pivot: Vec<Exact> = rows[rank].iter().map(|entry| entry / rows[rank][column]).collect();
        for row in &mut rows {
            let multiple = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= multiple * other);
        }
        rows[rank] = pivot;
        rank += 1;
    }
    (rank, rows.iter().map(|row| row[columns.len()]).collect())
}

fn transposed(columns: &[Column]) -> Vec<Column> {
    (0..columns[0].len()).map(|row| columns.iter().map(|column| column[row]).collect()).collect()
}

fn random_column(rows: usize, density: f64, random: &mut Random) -> Column {
    (0..rows)
        .map(|_| if random.random_bool(density) { [-2, -1, 1, 1, 1, 3][random.random_range(0..6)] } else { 0 })
        .collect()
}

fn unit(rows: usize, row: usize) -> Column {
    (0..rows).map(|other| i32::from(other == row)).collect()
}

fn entries(column: &Column) -> Vec<(u32, f32)> {
    (0..).zip(column).filter(|&(_, &value)| value != 0).map(|(row, &value)| (row, value as f32)).collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[Exact], case: u64) {
    let scale = expected.iter().map(|&value| real(value).abs()).fold(1.0, f64::max);
    let is_close = |(found, &expected): (&f64, &Exact)| (found - real(expected)).abs() <= 1e-8 * scale;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_close), "case {case}: {found:?}");
}

#[test]
fn factors_solve_as_exact_elimination_does() {
    let (mut singular, mut updates) = (0, 0);
    for case in 0..1000 {
        let random = &mut random_for(case, 0);
        let (size, density) = (random.random_range(1..15), random.random_range(0.1..0.7));
        let given: Vec<Column> = (0..size).map(|_| random_column(size, density, random)).collect();
        let sparse: Vec<_> = given.iter().map(entries).collect();
        let (mut factor, chosen) = Factor::new(sparse.iter().map(Vec::as_slice));
        let rank = eliminate(&given, &vec![exact(0); size]).0;
        assert_eq!(chosen.iter().flatten().count(), rank, "case {case}");
        singular += usize::from(rank < size);

        let at =
            |(row, column): (usize, &Option<usize>)| column.map_or_else(|| unit(size, row), |at| given[at].clone());
        let mut basis: Vec<Column> = chosen.iter().enumerate().map(at).collect();
        for _ in 0..8 {
            let entering = random_column(size, 0.6, random);
            let sum: Vec<Exact> = entering.iter().map(|&value| exact(value)).collect();
            let [mut column, mut row] = [(); 2].map(|()| Vec::from_iter(sum.iter().copied().map(real)));
            factor.solve(&mut column);
            factor.solve_transposed(&mut row);
            let (rank, expected) = eliminate(&basis, &sum);
            assert_eq!(rank, size, "case {case}");
            assert_close(&column, &expected, case);
            assert_close(&row, &eliminate(&transposed(&basis), &sum).1, case);

            let place = random.random_range(0..size);
            if column[place].abs() > 0.05 {
                let (mut update, sign) = (Update::default(), if random.random() { 1 } else { -1 });
                factor.solve_leaving(place, f64::from(sign), &mut row, &mut update);
                let signed = Vec::from_iter(unit(size, place).into_iter().map(|entry| exact(sign * entry)));
                assert_close(&row, &eliminate(&transposed(&basis), &signed).1, case);
                let mut pairs =
                    Vec::from_iter(entering.iter().map(|&entry| f64x2::new([1.0, -1.0]) * f64::from(entry)));
                factor.solve_entering(&mut pairs, &mut update);
                assert_close(&Vec::from_iter(pairs.iter().map(|pair| -pair.to_array()[1])), &expected, case);
                factor.update(&mut update);
                (basis[place], updates) = (entering, updates + 1);
            }
        }
    }
    assert!((200..800).contains(&singular) && updates > 4000, "{singular}, {updates}");
}

/// The least c·x with A·x = 0, whose last variables are the slacks.
struct Program {
    columns: Vec<Column>,
    costs: Vec<i32>,
    bounds: Vec<[i32; 2]>,
}

impl Program {
    /// Few different costs and narrow bounds make it degenerate. It is built around a point, which some bounds then leave out.
    fn random(random: &mut Random) -> Self {
        let (rows, count) = (random.random_range(1..13), random.random_range(1..30));
        let (density, spread) = (random.random_range(0.15..0.6), [0, 1, 50][random.random_range(0..3)]);
        let mut columns: Vec<Column> = (0..count).map(|_| random_column(rows, density, random)).collect();
        if rows > 1 && random.random() {
            columns.iter_mut().for_each(|column| column[1] = -column[0]);
        }
        let mut point: Vec<i32> = (0..count).map(|_| random.random_range(0..2)).collect();
        let slack = |row: usize| -columns.iter().zip(&point).map(|(column, value)| column[row] * value).sum::<i32>();
        let slacks: Vec<i32> = (0..rows).map(slack).collect();
        let misses = [0.0, 0.3][random.random_range(0..2)];
        point.extend(slacks.iter().map(|slack| slack + if random.random_bool(misses) { 5 } else { 0 }));
        let bounds = point.iter().map(|value| [-1, 1].map(|side| value + side * random.random_range(0..2))).collect();
        let costs = (0..count).map(|_| random.random_range(-spread..=spread)).chain(vec![0; rows]).collect();
        columns.extend((0..rows).map(|row| unit(rows, row)));
        Self { columns, costs, bounds }
    }

    /// The bound that any duals give, on this multiple of the costs.
    fn lower_bound(&self, duals: &[Exact], multiple: Exact) -> Exact {
        let least = |((column, &cost), bounds): ((&Column, &i32), &[i32; 2])| {
            let paid: Exact = column.iter().zip(duals).map(|(&entry, dual)| dual * exact(entry)).sum();
            let [low, high] = bounds.map(|bound| (multiple * exact(cost) - paid) * exact(bound));
            low.min(high)
        };
        self.columns.iter().zip(&self.costs).zip(&self.bounds).map(least).sum()
    }

    /// Checks how `simplex` has ended. Returns none without a solution, and else whether that is degenerate.
    fn check(&self, simplex: &Simplex, end: End, case: u64) -> Option<bool> {
        let rows = self.columns[0].len();
        if end == End::CutOff {
            // If no costs at all have a bound above 0, there is no solution.
            let mut duals = simplex.duals(|variable| f64::from(self.costs[variable]));
            duals.iter_mut().zip(simplex.ray().unwrap_or_default()).for_each(|(dual, step)| *dual += step);
            let duals: Vec<Exact> = duals.iter().map(|dual| exact((dual * 1024.0) as i128)).collect();
            assert!(self.lower_bound(&duals, exact(0)) > exact(0), "case {case}: a solution is not ruled out");
            return None;
        }
        assert_eq!(end, End::Optimal, "case {case}");
        let states = simplex.states();
        let at_bound = |(state, bounds): (&State, &[i32; 2])| match state {
            State::Basic(_) => exact(0),
            state => exact(bounds[usize::from(*state == State::Upper)]),
        };
        let mut values: Vec<Exact> = states.iter().zip(&self.bounds).map(at_bound).collect();
        let basics: Vec<usize> = (0..states.len()).filter(|&at| matches!(states[at], State::Basic(_))).collect();
        let basis: Vec<Column> = basics.iter().map(|&at| self.columns[at].clone()).collect();
        let rest =
            |row: usize| self.columns.iter().zip(&values).map(|(column, value)| -value * exact(column[row])).sum();
        let (rank, solved) = eliminate(&basis, &Vec::from_iter((0..rows).map(rest)));
        assert_eq!((basics.len(), rank), (rows, rows), "case {case}");
        basics.iter().zip(solved).for_each(|(&at, value)| values[at] = value);
        let bounds = |at: usize| self.bounds[at].map(exact);
        assert!(basics.iter().all(|&at| (bounds(at)[0]..=bounds(at)[1]).contains(&values[at])), "case {case}");

        let cost: Exact = values.iter().zip(&self.costs).map(|(value, &cost)| value * exact(cost)).sum();
        let duals = eliminate(&transposed(&basis), &Vec::from_iter(basics.iter().map(|&at| exact(self.costs[at])))).1;
        assert_eq!(self.lower_bound(&duals, exact(1)), cost, "case {case}: the basis is not optimal");
        assert_close(&simplex.solution(), &values, case);
        assert_close(&[simplex.value()], &[cost], case);
        Some(basics.iter().any(|&at| bounds(at).contains(&values[at])))
    }
}

#[test]
fn each_end_of_the_simplex_has_an_exact_proof() {
    let (never, mut counts) = (AtomicBool::new(false), [0; 3]);
    for case in 0..3000 {
        let random = &mut random_for(case, 1);
        let mut program = Program::random(random);
        let (rows, all) = (program.columns[0].len(), program.columns.len());
        let mut by_rows = Sparse::default();
        transposed(&program.columns[..all - rows]).iter().for_each(|row| by_rows.push(entries(row).into_iter()));
        let matrix = Matrix::new(&by_rows, all - rows);
        // Any variables may be basic at first, even dependent ones.
        let mut states = vec![State::Lower; all];
        let first = if random.random() { all - rows } else { random.random_range(0..=all - rows) };
        states[first..][..rows].fill(State::Basic(1.0));
        let (costs, bounds) = (program.costs.iter().map(|&cost| cost.into()), program.bounds.iter());
        let mut simplex =
            Simplex::new(&matrix, costs.collect(), bounds.map(|both| both.map(f64::from)).collect(), &states);
        // It then goes on as in a branch, with a basic variable held to a bound.
        for _ in 0..3 {
            let end = simplex.run(CUTOFF, 1000, Interrupt::new(None, [&never; 2]));
            let is_degenerate = program.check(&simplex, end, case);
            counts[is_degenerate.map_or(2, usize::from)] += 1;
            if is_degenerate.is_none() {
                break;
            }
            let variable = simplex.basics[random.random_range(0..rows)].variable;
            program.bounds[variable] = [program.bounds[variable][random.random_range(0..2)]; 2];
            simplex.confine(variable, program.bounds[variable].map(f64::from));
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}
