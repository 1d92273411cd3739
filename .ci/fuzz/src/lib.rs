//! What the fuzzer asks of every reader: an error or a sound problem, and never a panic or a hang.
//!
//! `cargo fuzz run --fuzz-dir .ci/fuzz -s none TARGET .ci/fuzz/corpus/TARGET tests/inputs tests/exports tests/readings`

use std::sync::LazyLock;

use hamtour::{Problem, ReadOptions};

/// Reads `data` after a `prefix` that leads to one reader.
pub fn read(options: ReadOptions, prefix: &[u8], data: &[u8]) {
    let Ok(problem) = options.read_from(&[prefix, data].concat()[..], "fuzz") else { return };
    assert!(problem.labels().is_none_or(|labels| labels.len() == problem.size()));
    let nodes = 0..problem.size().min(12);
    for (a, b) in nodes.clone().flat_map(|a| nodes.clone().map(move |b| (a, b))).filter(|(a, b)| a != b) {
        assert!(problem.weight(a, b).is_none_or(f64::is_finite));
    }
}

/// Reads `data` as a tour of a few named places.
pub fn read_tour(data: &[u8]) {
    const STOPS: &str = "name,lat,lon\nDepot,50,8\nMill,51,9\n7,50.5,7\n\"A, B\",49,8\n";
    static PROBLEM: LazyLock<Problem> =
        LazyLock::new(|| ReadOptions::new().read_from(STOPS.as_bytes(), "stops").expect("the stops are valid"));
    if let Ok(tour) = PROBLEM.read_tour_from(data, "fuzz") {
        assert!(tour.iter().all(|&node| node < PROBLEM.size()));
    }
}
