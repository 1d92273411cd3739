//! The subcommands, their JSON and their exit codes.

use serde_json::json;

use crate::support::Folder;

#[test]
fn solve_has_every_key_of_the_contract() {
    let answer = Folder::with(&["clean.tsp"]).run("solve clean.tsp --json --first 4 --seed 7 --threads 1").json();
    let tour = if answer["tour"][1] == 3 { [4, 3, 8, 7, 2, 5, 6, 1, 9] } else { [4, 9, 1, 6, 5, 2, 7, 8, 3] };
    let expected = json!({"name": "sample", "nodes": 9, "kind": "tsp", "reading": "TSPLIB, EUC_2D", "warnings": [], "status": "optimal",
        "stop": "proved", "open": false, "length": 2882, "unit": null, "lower_bound": 2882, "upper_bound": null, "best_known": null,
        "gap_percent": null, "reason": null, "suspects": null, "seconds": answer["seconds"].as_f64().unwrap(), "seed": 7,
        "threads": 1, "method": "auto", "tour": tour, "labels": null, "walk": null, "walk_labels": null});
    assert_eq!(answer, expected);
}

#[test]
fn bad_usage_is_exit_2_and_says_why() {
    let folder = Folder::with(&["clean.tsp", "minutes.csv"]);
    for (arguments, cause) in [
        ("solve absent.tsp", "absent.tsp"),
        ("solve clean.tsp --time soon", "90s"),
        ("solve clean.tsp --first Paris", "Paris"),
        ("solve clean.tsp --method g", "unweighted"),
        ("solve clean.tsp -o route.gpx", "latitudes"),
        ("solve clean.tsp -o clean.tsp", "overwritten"),
        ("solve minutes.csv --metric euclidean", "needs points"),
        ("solve minutes.csv --start clean.tsp", "TOUR_SECTION"),
        ("generate cubic 7", "even"),
    ] {
        let ran = folder.run(arguments);
        assert!(ran.code == 2 && ran.err.contains(cause) && ran.out.is_empty(), "{arguments}: {}", ran.err);
    }
}

#[test]
fn compare_takes_tours_as_other_tools_write_them() {
    let folder = Folder::with(&["clean.tsp"]);
    let solved = folder.run("solve clean.tsp --json -o a.tour");
    folder.write("a.json", &solved.out);
    folder.run("solve clean.tsp -o a.csv");
    let tour: Vec<i64> = serde_json::from_value(solved.json()["tour"].clone()).unwrap();
    let list = |first: i64, separator: &str| {
        tour.iter().map(|node| (node - 1 + first).to_string()).collect::<Vec<_>>().join(separator)
    };
    folder.write("a.sol", &format!("9\n{}\n", list(0, " ")));
    folder.write("zero.txt", &list(0, "\n"));
    folder.write("closed.txt", &format!("[{}, {}]", list(1, ", "), tour[0]));
    folder.write(
        "a.cyc",
        &(0..9).fold("9 9\n".to_owned(), |text, i| text + &format!("{} {} 7\n", tour[i] - 1, tour[(i + 1) % 9] - 1)),
    );
    let ran = folder.run("compare clean.tsp a.tour a.json a.csv a.sol zero.txt closed.txt a.cyc --json");
    assert_eq!(ran.code, 0, "{}", ran.out);
    assert!(
        ran.json().as_array().unwrap().iter().all(|row| row["length"] == 2882 && row["common_edges_percent"] == 100.0)
    );

    folder.write("long.txt", "1 2 3 4 5 6 7 8 9");
    folder.write("twice.txt", "1 2 3 4 5 6 7 8 8");
    folder.write("stranger.txt", "1 2 3 4\n5 6 7 8 77");
    let ran = folder.run("compare clean.tsp long.txt a.tour twice.txt stranger.txt --json --plot d.svg");
    let rows = ran.json();
    assert!(ran.code == 1 && rows[0]["gap_percent"].as_f64().unwrap() > 0.0 && rows[1]["gap_percent"] == 0.0);
    assert_eq!([&rows[2]["problem"], &rows[3]["problem"]], ["node 8 is visited twice", "line 2: there is no node 77"]);
    assert!(folder.read("d.svg").contains("long.txt"));
    assert_eq!(folder.run("compare clean.tsp a.tour long.txt --csv").out.lines().count(), 3);
}

#[test]
fn compare_verifies_circuits() {
    let folder = Folder::with(&["arcs.hcp"]);
    folder.write("along", "1 4 2 3");
    folder.write("against", "3 2 4 1");
    let rows = folder.run("compare arcs.hcp along against --json").json();
    assert!(rows[0]["valid"] == true && rows[1]["problem"].as_str().unwrap().contains("no edge"));
}

#[test]
fn bench_spends_one_row_on_a_bad_file() {
    let ran = Folder::with(&["clean.tsp", "empty.tsp", "ring.hcp"]).run("bench . --seeds 2 --iterations 100");
    let statuses: Vec<&str> = ran.out.lines().map(|row| row.split(',').nth(4).unwrap()).collect();
    assert_eq!((ran.code, statuses), (0, vec!["status", "optimal", "optimal", "error", "circuit", "circuit"]));
    assert!(
        ran.out.starts_with("name,nodes,method,seed,status,length,best_known,gap_percent,seconds")
            && ran.err.contains("4 of 4")
    );
}

#[test]
fn standard_input_the_trace_and_completions() {
    let folder = Folder::with(&[]);
    folder.write("points", &folder.run("generate clustered 300 --seed 2").out);
    let mut solve = folder.command("solve - --json --iterations 500 --trace trace.csv");
    let answer =
        crate::support::Ran::from(solve.stdin(std::fs::File::open(folder.path("points")).unwrap()).output().unwrap())
            .json();
    let trace = folder.read("trace.csv");
    assert!(
        trace.starts_with("seconds,length,stage\n")
            && trace.lines().last().unwrap().contains(&format!(",{},", answer["length"]))
    );
    assert!(folder.run("completions bash").out.contains("--iterations"));
}
