//! What is written of routes under rules.

use std::collections::{BTreeSet, HashMap};

use calamine::{Data, Reader, Xlsx};
use serde_json::Value;

use crate::support::{Folder, assert_says};

const ROUND: &str = "--matrix shops-osrm.json --depart 6:00 --capacity 60";

fn seconds(time: &str) -> f64 {
    time.trim().split(':').chain(["0"]).take(3).fold(0.0, |sum, part| 60.0 * sum + part.parse::<f64>().unwrap())
}

/// Follows a written table with nothing but its own cells and the router's reply, and returns its length and its stops.
pub fn audit(table: &str, reply: &str, capacity: f64, demand: &str) -> (f64, usize) {
    let durations = &serde_json::from_str::<Value>(reply).unwrap()["durations"];
    let rows: Vec<HashMap<String, String>> =
        csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect();
    let number = |row: &HashMap<String, String>, title: &str| row[title].parse().unwrap_or(0.0);
    let (mut length, mut stops) = (0.0, BTreeSet::new());
    for route in rows.chunk_by(|a, b| a["route"] == b["route"]) {
        let mut on_board: f64 = route.iter().map(|row| number(row, demand)).sum();
        assert!(on_board <= capacity && route[0]["node"] == "1" && route[route.len() - 1]["node"] == "1");
        for (row, next) in route.iter().zip(&route[1..]) {
            let leg = durations[number(row, "node") as usize - 1][number(next, "node") as usize - 1].as_f64().unwrap();
            let [arrive, wait, leave] = ["arrive", "wait", "leave"].map(|title| seconds(&row[title]));
            (length, on_board) = (length + leg, on_board - number(row, demand));
            assert_eq!((number(row, "leg"), number(row, "on_board")), (leg, on_board));
            assert_eq!(arrive + wait + 60.0 * number(row, "service"), leave);
            assert!((leave + leg - seconds(&next["arrive"])).abs() <= 1.0);
            assert!(row["node"] == "1" || stops.insert(&row["node"]));
        }
        for row in route.iter().filter(|row| !row["hours"].is_empty()) {
            let spans = row["hours"]
                .split(',')
                .map(|span| span.split_once('-').map(|(a, b)| (seconds(a), seconds(b))).unwrap());
            let arrive = seconds(&row["arrive"]);
            let (opens, _) = spans.into_iter().find(|&(_, closes)| arrive <= closes).unwrap();
            assert!(row["wait"].is_empty() || seconds(&row["wait"]) == (opens - arrive).max(0.0));
        }
    }
    (length, stops.len())
}

#[test]
fn the_table_adds_up_and_every_output_is_read_back() {
    let (folder, names) =
        (Folder::of_instances("."), ["r.csv", "r.xlsx", "r.gpx", "r.kml", "r.geojson", "r.json", "r.sol", "r.tour"]);
    let report = folder
        .run(&format!("solve shops.csv {ROUND} --iterations 500 --json -o r.svg -o {}", names.join(" -o ")))
        .json();
    let (length, routes) = (report["length"].as_f64().unwrap(), report["routes"].as_array().unwrap().len());
    let (audited, stops) = audit(&folder.read("r.csv"), &folder.read("shops-osrm.json"), 60.0, "crates");
    assert!((audited - length).abs() < 1e-6 && stops == 24);
    for row in folder.run(&format!("compare shops.csv {} {ROUND} --json", names.join(" "))).json().as_array().unwrap() {
        assert_eq!((&row["valid"], &row["routes"]), (&Value::Bool(true), &report["routes"]), "{}", row["file"]);
    }
    for (name, each) in
        [("r.gpx", "<rte>"), ("r.kml", "<LineString>"), ("r.geojson", "LineString"), ("r.svg", "· load")]
    {
        assert_eq!(folder.read(name).matches(each).count(), routes, "{name}");
    }
    // As a problem it has each stop once, and its own columns.
    for name in ["r.csv", "r.xlsx"] {
        let ran = folder
            .run(&format!("solve {name} --speed 30 --depart 6:00 --capacity 60 --iterations 9 --json -o again.csv"));
        assert_eq!((&ran.json()["nodes"], &*ran.err), (&25.into(), ""));
        assert_eq!(folder.read("again.csv").lines().next(), folder.read("r.csv").lines().next());
    }
}

#[test]
fn a_workbook_has_a_sheet_for_each_route_and_one_for_the_skipped() {
    let table = "name,lon,lat,closes,demand,note\nDepot,9,50,,,\nA,9.1,50,,5,_x0041_ <&>\u{7}\nB,9,50.1,,5,\nLate,9.1,50.1,8:30,1,=1+1\n";
    let folder = Folder::of_texts(&[("in.csv", table), ("m.csv", "0,3,4,60\n3,0,5,60\n4,5,0,60\n60,60,60,0\n")]);
    let rules = "--matrix m.csv --unit min --depart 8:00 --capacity 5 --skip";
    assert_eq!(folder.run(&format!("solve in.csv {rules} -o out.xlsx -o out.geojson -o out.kml")).code, 0);
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("out.xlsx")).unwrap();
    assert_eq!(book.sheet_names(), ["route 1", "route 2", "skipped"]);
    let sheets = book.worksheets();
    let rows = || sheets.iter().flat_map(|(_, cells)| cells.rows());
    let a = rows().find(|row| row[3] == "A").unwrap();
    assert!(
        a[8] == "_x0041_ <&>\u{7}"
            && matches!(a[9], Data::DateTime(time) if (time.as_f64() * 1440.0 - 483.0).abs() < 1e-9),
        "{a:?}"
    );
    let late = rows().next_back().unwrap();
    assert!(late[1] == "Late" && late[6] == "=1+1");
    assert_says(&late[7].to_string(), "reached at 9:00, which is 0:30 after it closes");
    for name in ["out.xlsx", "out.geojson", "out.kml"] {
        assert_eq!(folder.run(&format!("solve {name} --json")).json()["nodes"], 4, "{name}");
        assert_eq!(folder.run(&format!("compare in.csv {name} {rules} --json")).json()[0]["length"], 14);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failure_in_writing_leaves_no_draft_and_keeps_the_tour() {
    let folder = Folder::of_instances(".");
    let count = || folder.path(".").read_dir().unwrap().count();
    let (before, program) = (count(), env!("CARGO_BIN_EXE_hamtour"));
    let limited = |outputs: &str| {
        let line = format!("ulimit -f 12; exec {program} solve uniform1000.tsp --iterations 0 {outputs}");
        crate::support::Ran::from(
            std::process::Command::new("sh").args(["-c", &line]).current_dir(folder.path(".")).output().unwrap(),
        )
    };
    let ran = limited("-o a.xlsx -o a.html");
    assert_eq!(
        (ran.code, ran.err.matches("cannot be written").count(), ran.err.lines().count(), count()),
        (2, 2, 2, before),
        "{}",
        ran.err
    );
    assert_says(&ran.out, "TOUR_SECTION");
    let ran = limited("-o a.xlsx -o a.tour");
    assert_eq!((ran.code, count()), (2, before + 1));
    assert_says(&ran.out, "saved    a.tour");
}

#[test]
fn of_three_tours_each_has_its_colour_on_the_legs_that_it_has() {
    let folder = Folder::of_texts(&[
        ("in.csv", "x,y\n0,0\n9,0\n9,9\n0,9\n"),
        ("a", "1 2 3 4"),
        ("b", "1 2 4 3"),
        ("c", "1 3 2 4"),
    ]);
    folder.run("compare in.csv a b c --plot out.svg");
    let picture = folder.read("out.svg");
    for colour in ["#0072b2", "#d55e00", "#009e73"] {
        let path = picture.lines().find(|line| line.contains(&format!("stroke=\"{colour}\""))).unwrap();
        assert_eq!(path.matches('L').count(), 4, "{path}");
    }
}
