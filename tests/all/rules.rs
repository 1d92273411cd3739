//! Files with rules, through the command.

use serde_json::json;

use crate::support::{Folder, assert_says, refusal};

/// Five points on a line, a unit apart.
fn line(kind: &str, rest: &str) -> String {
    let points: String = (1..=5).map(|node| format!("{node} {node} 0\n")).collect();
    format!("TYPE : {kind}\nDIMENSION : 5\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n{points}{rest}EOF\n")
}

const WINDOWS: &str = "TIME_WINDOW_SECTION\n1 0 99\n2 20 30\n3 0 2\n4 0 99\n5 5 6\n";
const PAIRS: &str =
    "PICKUP_AND_DELIVERY_SECTION\n1 0 0 0 0 0 0\n2 -1 0 0 0 5 0\n3 1 0 0 0 0 4\n4 -1 0 0 0 3 0\n5 1 0 0 0 0 2\n";
const SCORES: &str = "COST_LIMIT : 6\nNODE_SCORE_SECTION\n1 7\n2 1\n3 1\n4 1\n5 50\n";
const DEMANDS: &str = "CAPACITY : 4\nDEMAND_SECTION\n1 0\n2 2\n3 2\n4 2\n5 2\n";
const SOP: &str = "TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n4\n0 1 5 1000000\n-1 0 -1 5\n-1 7 0 1\n-1 -1 -1 0\nEOF\n";

fn folder(file: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.write("in.txt", file);
    folder
}

#[test]
fn each_type_is_solved_saved_compared_and_drawn() {
    let files = [
        (SOP.to_owned(), json!(["after"]), 17),
        (SOP.replace("SECTION\n4\n", "SECTION\n"), json!(["after"]), 17),
        (line("TSPTW", WINDOWS), json!(["windows"]), 8),
        (line("PDTSP", &format!("CAPACITY : 1\n{PAIRS}")), json!(["after", "load", "capacity"]), 8),
        (line("OP", SCORES), json!(["score", "max_length"]), 6),
        (line("CVRP", DEMANDS), json!(["demand", "capacity", "vehicles"]), 12),
        (
            line("CVRP", &format!("{DEMANDS}DISTANCE : 9\nSERVICE_TIME : 1\n")),
            json!(["service", "demand", "shift", "capacity", "vehicles"]),
            16,
        ),
        (line("TSP", "VEHICLES : 2\nDEPOT_SECTION\n3\n-1\n"), json!(["vehicles"]), 8),
    ];
    for (file, rules, length) in files {
        let folder = folder(&file);
        for (output, plot) in [("out.tour", "svg"), ("out.csv", "html"), ("out.json", "svg")] {
            let report = folder.run(&format!("solve in.txt --json -o {output} --plot plot.{plot}")).json();
            assert_eq!(
                (&report["status"], &report["rules"], &report["length"]),
                (&json!("optimal"), &rules, &json!(length)),
                "{file}"
            );
            let rows = folder.run(&format!("compare in.txt {output} {output} --json --plot both.svg")).json();
            assert_eq!((&rows[0]["valid"], &rows[0]["length"]), (&json!(true), &json!(length)), "{file}");
            assert_eq!(folder.run(&format!("solve in.txt --json --start {output}")).json()["length"], length);
        }
        assert_says(&folder.run("bench in.txt").out, &format!("optimal,{length},"));
    }
}

#[test]
fn a_report_has_times_scores_and_what_is_left_out() {
    let report = folder(&line("TSPTW", &WINDOWS.replace("4 0 99", "4 7 9"))).run("solve in.txt --json").json();
    let route = json!({"tour": [1, 3, 5, 4, 2], "labels": null, "length": 8, "duration": 21, "load": null,
        "arrive": [0, 2, 4, 6, 9], "start": [0, 2, 5, 7, 20], "leave": [0, 2, 5, 7, 20]});
    assert_eq!((&report["routes"], &report["longest"]), (&json!([route]), &json!(21)));
    let report = folder(&line("OP", SCORES)).run("solve in.txt --json").json();
    assert_eq!((&report["score"], &report["skipped"][0]["node"]), (&json!(10), &json!(5)));
    assert_says(report["skipped"][0]["reason"].as_str().unwrap(), "8 long, which is 2 more than 6");
}

#[test]
fn without_an_answer_the_stops_in_the_way_are_named() {
    let folder = folder(&line("TSPTW", &WINDOWS.replace("5 5 6", "5 0 3")));
    let ran = folder.run("solve in.txt --json");
    assert_eq!((ran.code, &ran.json()["status"]), (1, &json!("none")));
    assert_says(ran.json()["reason"].as_str().unwrap(), "node 5 (even on a route of its own, node 5 is reached at 4");
    assert_says(&folder.run("solve in.txt").out, "--skip");
    assert_eq!(folder.run("solve in.txt --json --skip").json()["skipped"][0]["node"], 5);
}

#[test]
fn compare_names_the_broken_rule_and_gives_the_length() {
    let cases = [
        (line("TSPTW", WINDOWS), "1 2 3 4 5", "node 3 is reached at 21, which is 19 after it closes at 2", 8),
        (line("PDTSP", PAIRS), "1 2 3 4 5", "node 5 must come before node 2, but comes 3 later", 8),
        (line("OP", SCORES), "1 5", "8 long, which is 2 more than 6", 8),
        (line("CVRP", DEMANDS), "1 2 3 4 1 5", "which is 2 more than the capacity of 4", 14),
        (line("CVRP", DEMANDS), "1 2 3 1 4", "node 5 is left out", 10),
        (line("CVRP", DEMANDS), "1 2 3 1 4 5 1 2", "node 2 is visited twice", 14),
    ];
    for (file, tour, fault, length) in cases {
        let folder = folder(&file);
        folder.write("mine.txt", tour);
        let ran = folder.run("compare in.txt mine.txt --json");
        assert_eq!((ran.code, &ran.json()[0]["length"]), (1, &json!(length)), "{tour}");
        assert_says(ran.json()[0]["problem"].as_str().unwrap(), fault);
    }
}

#[test]
fn contradictions_and_unknown_rules_are_refused_by_name() {
    let cases = [
        (SOP.replace("-1 7 0", "-1 -1 0"), "circle: node 3 before node 2 before node 3"),
        (
            line("TSPTW", &WINDOWS.replace("2 20 30", "2 30 20")),
            ":12: the window of node 2 ends at 20, before it starts at 30",
        ),
        (line("TSPTW", &WINDOWS.replace("4 0 99\n", "")), "no row for node 4"),
        (line("TSPTW", &WINDOWS.replace("4 0 99", "4 0")), ":14: expected a node and 2 more"),
        (line("TSPTW", &WINDOWS.replace("4 0 99", "4 0 nan")), ":14: "),
        (line("PDTSP", &PAIRS.replace("0 5 0", "0 9 0")), ":12: the pickup of node 2 is node 9, which does not exist"),
        (line("PDTSP", &PAIRS.replace("0 5 0", "0 3 0")), "does not name it in turn"),
        (line("OP", "COST_LIMIT : 3\n"), "TYPE is OP, but there is no NODE_SCORE_SECTION"),
        (line("CVRP", &format!("{DEMANDS}DEPOT_SECTION\n1\n2\n-1\n")), "several depots"),
        (format!("VEHICLES_MAX_DURATION : 3\n{}", line("CVRP", DEMANDS)), "VEHICLES_MAX_DURATION states a rule"),
        (line("CVRP", &format!("{DEMANDS}RELEASE_TIME_SECTION\n1 0\n")), "RELEASE_TIME_SECTION"),
        (line("TSPTW", &format!("{WINDOWS}FIXED_EDGES_SECTION\n1 2\n-1\n")), "fixed edges do not go with"),
    ];
    cases.into_iter().for_each(|(file, cause)| assert_says(&refusal(file), cause));
    let folder = folder(&line("PDTSP", PAIRS));
    for (flag, cause) in [
        ("--first 2", "every route starts at the latter"),
        ("--maximize", "leave out --maximize"),
        ("--method lk", "leave out --method"),
        ("--vehicles 0", "a vehicle"),
    ] {
        assert_says(&folder.run(&format!("solve in.txt {flag}")).err, cause);
    }
}

#[test]
fn a_target_ends_the_search_and_the_trace_shows_it() {
    let folder = Folder::with(&[]);
    folder.run("generate uniform 60 -o in.tsp");
    let report =
        folder.run("solve in.tsp --vehicles 3 --max-length 4e6 --target 1e7 --time 60 --trace trace.csv --json").json();
    assert_eq!(report["stop"], "target");
    assert_says(folder.read("trace.csv").lines().last().unwrap(), &format!(",{},", report["length"]));
}
