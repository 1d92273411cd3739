//! NumPy's arrays, Matrix Market and nauty's graphs.

use hamtour::{Kind, ReadOptions};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{assert_same, assert_says, problem, read_with, refusal, weights};

const POINTS: &str = "x,y\n0,0\n3,4\n3,0\n0,4\n-2,9\n";

pub fn npy(kind: &str, by_columns: bool, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let order = if by_columns { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    let start = [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()].concat();
    start.into_iter().chain(data).collect()
}

fn edges(file: &str) -> Vec<(usize, usize)> {
    let graph = problem(file);
    let pairs = (0..graph.size()).flat_map(|a| (0..graph.size()).map(move |b| (a, b)));
    pairs.filter(|&(a, b)| a != b && (a < b || graph.kind() == Kind::Dhcp) && graph.weight(a, b).is_some()).collect()
}

#[test]
fn points_in_every_type_and_order() {
    let (by_rows, by_columns) = ([0i16, 0, 3, 4, 3, 0, 0, 4, -2, 9], [0i16, 3, 3, 0, -2, 0, 4, 0, 4, 9]);
    assert_same(npy("<i2", false, "5, 2", by_rows.iter().flat_map(|value| value.to_le_bytes())), POINTS);
    assert_same(
        npy(">f4", true, "5L, 2L", by_columns.iter().flat_map(|&value| f32::from(value).to_be_bytes())),
        POINTS,
    );
    let halves = [0u16, 0, 0x4200, 0x4400, 0x4200, 0, 0, 0x4400, 0xc000, 0x4880];
    assert_same(npy("<f2", false, "5, 2", halves.iter().flat_map(|bits| bits.to_le_bytes())), POINTS);
    let wide = npy("|i1", false, "2, 5", by_columns.map(|value| value as u8));
    assert_same(&wide, POINTS);
    assert_says(&problem(wide).warnings().concat(), "columns");
}

#[test]
fn arrays_that_are_no_tables_are_refused() {
    assert_says(&refusal(npy("<f8", false, "5,", [0; 40])), "condensed");
    assert_says(&refusal(npy("|u1", false, "2, 2, 2", [0; 8])), "3 dimensions");
    assert_says(&refusal(npy("|O", false, "2, 2", [0; 8])), "plain numbers");
    assert_says(&refusal(npy("<f8", false, "90000000000, 90000000000", [0; 16])), "holds 2");
}

#[test]
fn matrix_market_lists_columns_or_entries() {
    assert_same("%%MatrixMarket matrix array real general\n%\n5 2\n0\n3\n3\n0\n-2\n0\n4\n0\n4\n0.9D1\n", POINTS);
    let triangle = "%%MatrixMarket matrix array integer symmetric\n4 4\n0\n5\n3\n4\n0\n4\n3\n0\n5\n0\n";
    assert_same(triangle, "x,y\n0,0\n3,4\n3,0\n0,4\n");
    let ring = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 1\n3 2\n";
    assert_eq!((problem(ring).kind(), edges(ring)), (Kind::Hcp, vec![(0, 1), (0, 2), (1, 2)]));
    assert_says(&read_with(ReadOptions::new().directed(true), ring).unwrap_err().to_string(), "symmetric");
    let arcs = problem("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1.5\n2 3 2\n3 1 4\n");
    assert_eq!((arcs.weight(0, 1), arcs.weight(1, 0)), (Some(1.5), None));
    assert_says(&refusal(ring.replace("3 2\n", "")), "test:2: 3 values are declared");
    assert_says(&refusal(ring.replace("3 2\n", "4 2\n")), "test:5: there is no row 4");
}

/// The examples are those of nauty's description of the formats.
#[test]
fn graphs_of_nauty() {
    assert_eq!(edges("DQc\n"), [(0, 2), (0, 4), (1, 3), (3, 4)]);
    assert_eq!(edges(">>sparse6<<:Fa@x^\n"), [(0, 1), (0, 2), (1, 2), (5, 6)]);
    assert_eq!(edges("&DI?AO?\n"), [(0, 2), (0, 4), (3, 1), (3, 4)]);
    assert_says(&refusal("DQc\nDQc\n"), "test:2: a second graph");
    assert_says(&refusal(">>graph6<<DQ\n"), "take 2 characters, not 1");
    assert_eq!(problem("D|B\nB|C\nC|D\n").size(), 3);
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_matrix_keeps_its_weights(size in 4usize..9, values in prop::collection::vec(0.001..1e6f64, 64)) {
        let at = |a: usize, b: usize| if a == b { 0.0 } else { values[a * 8 + b] };
        let by_columns = || (0..size).flat_map(|b| (0..size).map(move |a| at(a, b)));
        let listed: String = by_columns().map(|value| format!("{value:e}\n")).collect();
        let market = problem(format!("%%MatrixMarket matrix array real general\n{size} {size}\n{listed}"));
        let array = problem(npy("<f8", true, &format!("{size}, {size}"), by_columns().flat_map(f64::to_le_bytes)));
        prop_assert_eq!(weights(&market), weights(&array));
        for (a, b) in (0..size).flat_map(|a| (0..a).flat_map(move |b| [(a, b), (b, a)])) {
            prop_assert_eq!(array.weight(a, b), Some(at(a, b)));
        }
    }

    #[test]
    fn graph6_keeps_its_edges(size in 3usize..13, marks in prop::collection::vec(any::<bool>(), 66)) {
        let pairs: Vec<_> = (0..size).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
        let digit = |bits: &[bool]| bits.iter().zip([32, 16, 8, 4, 2, 1]).map(|(&bit, value)| u8::from(bit) * value).sum();
        let digits = [size as u8].into_iter().chain(marks[..pairs.len()].chunks(6).map(digit));
        let line: String = digits.map(|value| char::from(63 + value)).collect();
        let mut marked: Vec<_> = pairs.into_iter().zip(marks).filter_map(|(pair, mark)| mark.then_some(pair)).collect();
        marked.sort();
        prop_assert_eq!(edges(&format!(">>graph6<<{line}\n")), marked);
    }
}
