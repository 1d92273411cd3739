//! Files as users bring them, and as other programs export them. Each folder's cases.json has the right answers.

use serde_json::Value;

use crate::support::{Folder, project};

fn cases(source: &str) -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(project(source).join("cases.json")).unwrap()).unwrap()
}

fn check_file(file: &str) {
    let cases: Vec<Value> = cases("tests/inputs").into_iter().filter(|case| case["file"] == file).collect();
    assert!(!cases.is_empty());
    cases.iter().for_each(|case| check("tests/inputs", case));
}

fn check(source: &str, case: &Value) {
    let file = case["file"].as_str().unwrap();
    let options: Vec<&str> = case["options"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
    let mut files: Vec<&str> = options.iter().copied().filter(|name| project(source).join(name).is_file()).collect();
    files.retain(|&name| name != file);
    files.push(file);
    let (folder, command) = (Folder::from(source, &files), case["command"].as_str().unwrap_or("solve"));
    let ran = folder.run(&format!("{command} {file} --json {}", options.join(" ")));
    assert_eq!(folder.path("").read_dir().unwrap().count(), files.len(), "{case}: stray files");
    let said = ran.err.replace(file, "").to_lowercase();
    if let (2, Some(option)) = (ran.code, case["or_asks"].as_str()) {
        return assert!(said.contains(option), "{case}: {said}");
    }
    let exits = case["exit"].as_array().map_or(std::slice::from_ref(&case["exit"]), Vec::as_slice);
    assert!(exits.contains(&ran.code.into()), "{case}: {said}");
    assert!(said.contains(&case["says"].as_str().unwrap_or("").to_lowercase()), "{case}: {said}");
    if ran.code == 2 {
        return assert!(ran.err.contains(file) && ran.out.is_empty(), "{case}: {}", ran.err);
    }
    let answer = if command == "compare" { ran.json()[0].clone() } else { ran.json() };
    case["equals"]
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(key, wanted)| assert_eq!(&answer[key], wanted, "{case}"));
    assert!(case["status"].is_null() || case["status"] == answer["status"], "{case}: {answer}");
    if let Some(length) = case["length"].as_f64() {
        let within = case["within"].as_f64().unwrap_or(if case["length"].is_i64() { 0.0 } else { 1e-9 });
        assert!((answer["length"].as_f64().unwrap() - length).abs() <= within * length.abs(), "{case}: {answer}");
    }
    let sorted = |list: &Value| {
        list.as_array().map(|list| list.iter().map(Value::to_string).collect::<std::collections::BTreeSet<_>>())
    };
    for (key, wanted) in [("tour", "visits"), ("labels", "labels")] {
        assert!(case[wanted].is_null() || sorted(&answer[key]) == sorted(&case[wanted]), "{case}: {answer}");
    }
}

#[test]
fn exports_of_other_programs() {
    cases("tests/exports").iter().for_each(|case| check("tests/exports", case));
}

#[test]
fn shapes_that_are_no_meanings() {
    cases("tests/readings").iter().for_each(|case| check("tests/readings", case));
}

macro_rules! kinds {
    ($($kind:ident: $($file:literal)+;)+) => {
        $(#[test] fn $kind() { $(check_file($file);)+ })+

        #[test]
        fn every_case_belongs_to_a_kind() {
            assert!(cases("tests/inputs").iter().all(|case| [$($($file,)+)+].contains(&case["file"].as_str().unwrap())));
        }
    };
}

kinds! {
    round_trips_and_paths: "clean.tsp" "grid.tsp";
    encodings_and_spellings: "windows.tsp" "utf16.tsp" "typed.tsp" "from-zero.tsp";
    real_weights_at_any_scale: "unit-square.tsp" "decimals.tsp" "points.csv" "bare.txt" "tiny.csv";
    large_and_negative_weights: "huge.tsp" "negative.tsp";
    other_metrics_and_layouts: "space.tsp" "blocks.tsp" "upper-col.tsp";
    one_two_or_three_cities: "only-1.tsp" "only-2.tsp" "only-3.tsp";
    copies_and_lines: "one-spot.tsp" "one-line.tsp" "repeats.tsp";
    asymmetric_matrices: "one-way.tsp" "minutes.csv";
    fixed_edges: "fixed.tsp" "grid-fixed.tsp";
    malformed_files: "cut-short.tsp" "boast.tsp" "nan.tsp" "twice.tsp" "vehicles.vrp" "empty.tsp" "gap.csv" "stranger.hcp";
    spreadsheets: "excel.csv";
    places_on_the_globe: "places.csv" "lon-first.csv" "date-line.csv" "swapped.csv";
    missing_edges: "closed-roads.csv" "roads.csv" "dead-end.csv" "tolls.csv";
    graphs: "petersen.hcp" "islands.hcp" "ring.hcp" "lists.hcp";
    digraphs: "arcs.hcp" "against.hcp";
    two_fair_readings: "pairs.txt";
}
