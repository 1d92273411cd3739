//! In place of LKH. The layouts and the lengths of the small cases are those of LKH 3.0.6.

use crate::support::{Folder, Ran, assert_says, project};

const POINTS: &str = "NAME : small\nDIMENSION : 7\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n\
    1 0 0\n2 10 0\n3 20 5\n4 0 10\n5 3 30\n6 -10 -10\n7 -20 -4\n";
const LOADS: &str = "CAPACITY : 10\nDEMAND_SECTION\n1 0\n2 4\n3 4\n4 4\n5 4\n6 4\n7 4\nDEPOT_SECTION\n1\n-1\n";

fn folder() -> Folder {
    Folder::of_texts(&[
        ("small.tsp", &format!("TYPE : TSP\n{POINTS}EOF\n")),
        ("exact.tsp", &format!("TYPE : TSP\n{}EOF\n", POINTS.replace("EUC", "EXACT"))),
        ("small.vrp", &format!("TYPE : CVRP\n{POINTS}{LOADS}EOF\n")),
        ("four.vrp", &format!("TYPE : CVRP\nVEHICLES : 4\n{POINTS}{LOADS}EOF\n")),
    ])
}

/// Runs a parameter file that has no suffix, as a wrapper's temporary one.
fn run(folder: &Folder, problem: &str, lines: &str) -> Ran {
    folder.write("parameters", &format!("PROBLEM_FILE = {problem}\nTOUR_FILE = best\n{lines}\n"));
    folder.run("parameters")
}

fn tour(file: &str) -> Vec<usize> {
    file.lines().skip(6).map_while(|line| line.parse().ok()).collect()
}

/// The sorted stops of each route, in which any node above 7 is a copy of the depot.
fn routes(file: &str, depot: usize) -> Vec<Vec<usize>> {
    let mut nodes = tour(file);
    let start = nodes.iter().position(|&node| node == depot).unwrap();
    nodes.rotate_left(start);
    let mut routes: Vec<Vec<usize>> = nodes[1..].split(|&node| node > 7).map(<[_]>::to_vec).collect();
    routes.iter_mut().for_each(|route| route.sort_unstable());
    routes.sort();
    routes
}

#[test]
fn a_tour_is_laid_out_as_lkhs() {
    let folder = folder();
    let ran = run(&folder, "small.tsp", "SPECIAL\n# a note\nmove_type 3\nOUTPUT_TOUR_FILE=a $.tour\nEOF\nnonsense");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert_says(&ran.out, "Cost.min = 121, Cost.avg = 121.00, Cost.max = 121\n");
    let file = folder.read("best");
    let lines: Vec<&str> = file.lines().collect();
    assert_eq!(lines[..2], ["NAME : small.121.tour", "COMMENT : Length = 121"]);
    assert_eq!(lines[3..7], ["TYPE : TOUR", "DIMENSION : 7", "TOUR_SECTION", "1"]);
    assert_eq!(lines[13..], ["-1", "EOF"]);
    assert_eq!(folder.read("a 121.tour"), file);
    assert_eq!(folder.run("compare small.tsp best --json").json()[0]["length"], 121);

    assert_eq!(run(&folder, "small.tsp", "MTSP_MIN_SIZE = 3").code, 0);
    let path = folder.run("solve parameters --open --json").json();
    assert_says(&folder.read("best"), &format!("Length = {}\n", path["length"]));

    run(&folder, "exact.tsp", "");
    assert_says(&folder.read("best"), "Length = 121853\n");
}

#[test]
fn each_salesman_gets_a_stop_and_a_copy_of_the_depot() {
    let folder = folder();
    for (problem, lines, depot, cost, expected) in [
        ("small.vrp", "", 1, "Length = 148", vec![vec![2, 3], vec![4, 5], vec![6, 7]]),
        (
            "small.vrp",
            "VEHICLES = 4\nMTSP_MIN_SIZE = 0",
            1,
            "Length = 148",
            vec![vec![], vec![2, 3], vec![4, 5], vec![6, 7]],
        ),
        ("small.vrp", "VEHICLES = 5", 1, "Length = 188", vec![vec![2], vec![3], vec![4], vec![5], vec![6, 7]]),
        ("small.tsp", "SALESMEN = 3", 1, "Length = 147", vec![vec![2], vec![3, 4, 5], vec![6, 7]]),
        (
            "small.tsp",
            "SALESMEN = 3\nMTSP_OBJECTIVE = MINMAX",
            1,
            "Cost = 60_148",
            vec![vec![2, 3], vec![4, 5], vec![6, 7]],
        ),
    ] {
        let ran = run(&folder, problem, lines);
        assert_eq!(ran.code, 0, "{lines}: {}", ran.err);
        assert_says(&folder.read("best"), &format!("COMMENT : {cost}\n"));
        assert_eq!(routes(&folder.read("best"), depot), expected, "{lines}");
    }
    run(&folder, "four.vrp", "VEHICLES = 1");
    assert!(routes(&folder.read("best"), 1).iter().map(Vec::is_empty).eq([false; 4]));

    run(&folder, "small.tsp", "SALESMEN = 3\nDEPOT = 3\nMTSP_OBJECTIVE = MINMAX\nMTSP_SOLUTION_FILE = routes");
    let file = folder.read("routes");
    assert!(
        file.starts_with("small, Cost: 82_") && file.contains("\nThe tours traveled by the 3 salesmen are:\n3 "),
        "{file}"
    );
    assert_eq!((tour(&folder.read("best"))[0], routes(&folder.read("best"), 3).len()), (1, 3));
    let compared = folder.run("compare small.tsp best --vehicles 3 --first 3 --json").json();
    assert_eq!((&compared[0]["valid"], compared[0]["routes"].as_array().unwrap().len()), (&true.into(), 3));
}

#[test]
fn starts_limits_and_options_are_obeyed() {
    let (folder, large) = (folder(), project("instances/clustered200.tsp").display().to_string());
    let report = |lines: &str, flags: &str| {
        folder.write("run.par", &format!("PROBLEM_FILE = {large}\n{lines}"));
        folder.run(&format!("solve run.par --json {flags}")).json()
    };
    let (long, short) = (report("SEED = 7\nTOUR_FILE = long", ""), report("RUNS = 1\nMAX_TRIALS = 0", "--method lk"));
    assert_eq!([&long["seed"], &long["threads"]], [7, 1]);
    assert!(long["length"].as_i64() < short["length"].as_i64());
    for keyword in ["INITIAL_TOUR_FILE", "MERGE_TOUR_FILE"] {
        assert_eq!(
            report(&format!("RUNS = 1\nMAX_TRIALS = 0\n{keyword} = long"), "--method lk")["length"],
            long["length"]
        );
    }
    assert_eq!(report("OPTIMUM = 999999999", "")["stop"], "target");
    assert_eq!(report("OPTIMUM = 999999999\nSTOP_AT_OPTIMUM = N\nMAX_TRIALS = 1", "")["stop"], "iterations");
    assert_eq!(report("TIME_LIMIT = 0", "")["stop"], "time");
    assert_eq!(report("TIME_LIMIT = 1000\nTOTAL_TIME_LIMIT = 0", "")["stop"], "time");
    assert_eq!(report("SEED = 7\nRUNS = 1", "--seed 3")["seed"], 3);

    run(&folder, "small.vrp", "");
    for problem in ["small.vrp", "small.tsp"] {
        let ran = run(&folder, problem, "INITIAL_TOUR_FILE = best\nSALESMEN = 3");
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    }
}

#[test]
fn a_start_with_all_salesmen_is_not_lost_to_split_routes() {
    // Two full routes are best, and each has a stop near the depot. With three, those two stops share one.
    let points = "NODE_COORD_SECTION\n1 0 0\n2 100 0\n3 -100 0\n4 2 10\n5 -2 10\n";
    let loads = "CAPACITY : 10\nDEMAND_SECTION\n1 0\n2 8\n3 8\n4 2\n5 2\n";
    let problem = format!("TYPE : CVRP\nDIMENSION : 5\nEDGE_WEIGHT_TYPE : EUC_2D\n{points}{loads}EOF\n");
    let folder = Folder::of_texts(&[("a.vrp", &problem), ("start", "TOUR_SECTION\n1\n2\n6\n3\n7\n4\n5\n-1\nEOF\n")]);
    assert_says(&run(&folder, "a.vrp", "VEHICLES = 3\nINITIAL_TOUR_FILE = start").err, "are split");
    assert_says(&folder.read("best"), "Length = 424\n");
}

#[test]
fn what_is_not_obeyed_is_refused_by_name() {
    let folder = folder();
    for (line, cause) in [
        ("BWTSP = 2 3", ":3: BWTSP asks for"),
        ("MAKESPAN = yes", ":3: MAKESPAN asks for"),
        ("SCALE = 100", ":3: SCALE asks for"),
        ("MTSP_MIN_SIZE = 2", ":3: MTSP_MIN_SIZE asks for"),
        ("MTSP_MAX_SIZE = 2", ":3: MTSP_MAX_SIZE asks for"),
        ("MTSP_OBJECTIVE = MINMAX_SIZE", ":3: MTSP_OBJECTIVE asks for"),
        ("SINTEF_SOLUTION_FILE = x", ":3: SINTEF_SOLUTION_FILE asks for"),
        ("MAX_TRAILS = 5", ":3: MAX_TRAILS is no keyword that hamtour knows; did you mean MAX_TRIALS?"),
        ("TOUR_PENALTY = 5", ":3: TOUR_PENALTY is no keyword that hamtour knows\n"),
        ("RUNS = 0", ":3: RUNS is \"0\""),
        ("TIME_LIMIT = nan", ":3: TIME_LIMIT is"),
        ("DEPOT = 8", ":3: DEPOT is 8"),
        ("SALESMEN = 7", "7 salesmen for 6 stops"),
        ("OUTPUT_TOUR_FILE = small.vrp", "would be overwritten"),
    ] {
        let ran = run(&folder, "small.vrp", line);
        assert_eq!((ran.code, folder.path("best").exists()), (2, false), "{line}");
        assert_says(&ran.err, cause);
    }
    let ran = run(&folder, "small.vrp", "VEHICLES = 2");
    assert_eq!((ran.code, folder.path("best").exists()), (1, false));
    let ran = run(&folder, "small.vrp", "BWTSP = 0 0\nMAKESPAN = NO\nSCALE = 1\nMTSP_MAX_SIZE = 6\nPI_FILE = pi");
    assert_eq!((ran.code, ran.err.as_str()), (0, "warning: parameters:7: PI_FILE is not written\n"));
    assert_says(&folder.run("absent.par").err, "absent.par: cannot be read");
}

#[test]
fn each_keyword_that_the_page_calls_accepted_is() {
    let (folder, page) = (folder(), std::fs::read_to_string(project("docs/lkh.md")).unwrap());
    let section = page.split("## ").find(|section| section.starts_with("Accepted")).unwrap();
    let lines: Vec<String> = section.split('`').skip(1).step_by(2).map(|keyword| format!("{keyword} = 0\n")).collect();
    assert_eq!((lines.len(), run(&folder, "small.tsp", &lines.concat()).code), (39, 0));
}
