//! Published instances. They are not part of the project: these tests run with `--ignored`, on the
//! folder that HAMTOUR_DATA names (instances/README.md has its layout).

use std::io::Read;
use std::path::PathBuf;

use hamtour::{Length, Options, Problem, Status, solve};

use crate::route_tables::audit;
use crate::support::Folder;

fn files(set: &str) -> Vec<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("HAMTOUR_DATA").expect("HAMTOUR_DATA is not set")).join(set);
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    files.sort();
    files
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Runs without a clock are repeatable, so the limits of these tests lie just beyond what their short budgets give.
#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn every_instance_is_recognized_and_lies_closely_between_bound_and_tour() {
    let (mut gaps, mut shortfalls) = (Vec::new(), Vec::new());
    for path in ["tsplib", "atsp"].into_iter().flat_map(files) {
        let problem = Problem::read(&path).unwrap();
        let best = problem.best_known().unwrap_or_else(|| panic!("{path:?} is not recognized")) as f64;
        let solution = solve(&problem, &Options::new().iterations(4000).bound(true)).unwrap();
        let percent = |length: Option<Length>| 100.0 * (length.unwrap().as_f64() / best - 1.0);
        let (gap, shortfall) = (percent(solution.length), -percent(solution.lower_bound));
        let most = match problem.size() {
            ..3000 => 0.7,
            3000..20_000 => 2.5,
            _ => 7.5,
        };
        assert!((0.0..most).contains(&gap) && (0.0..12.0).contains(&shortfall), "{path:?}: {gap}, {shortfall}");
        gaps.push(gap);
        shortfalls.push(shortfall);
    }
    assert!(mean(&gaps) < 0.28 && mean(&shortfalls) < 1.25, "{}, {}", mean(&gaps), mean(&shortfalls));
}

#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn instances_with_rules_are_recognized_and_come_near_their_values() {
    let sets =
        [("order", 2.1), ("windows", 0.3), ("pairs", 5.0), ("scores", 20.0), ("loads", 4.5), ("deliveries", 11.0)];
    for (set, most) in sets {
        let mut gaps = Vec::new();
        for path in files(set) {
            let problem = Problem::read(&path).unwrap();
            // No value is published for the largest with windows.
            let Some(best) = problem.best_known().map(|best| best as f64) else {
                assert!(problem.size() > 300 && problem.rules() == ["windows"], "{path:?} is not recognized");
                continue;
            };
            let solution = solve(&problem, &Options::new().iterations(2000 + 4 * problem.size() as u64)).unwrap();
            let loss =
                solution.plan.unwrap().score.map_or(solution.length.unwrap().as_f64() - best, |score| best - score);
            // The published scores are a heuristic's, and can be beaten.
            assert!(loss >= if set == "scores" { -0.03 * best } else { 0.0 }, "{path:?}: {loss}");
            assert!(solution.status != Status::Optimal || loss == 0.0, "{path:?}: {loss}");
            gaps.push(100.0 * loss / best);
        }
        assert!(mean(&gaps) < most, "{set}: {gaps:?}");
    }
}

/// Here an overloaded route saves a vehicle. If the price lets it stay, the answer is its late repair, 3 to 4% too long.
#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn groups_of_routes_do_not_leave_one_overloaded() {
    let path = files("loads").into_iter().find(|path| path.ends_with("X-n153-k22.vrp.gz")).unwrap();
    let problem = Problem::read(&path).unwrap();
    let length = solve(&problem, &Options::new().iterations(30_000)).unwrap().length.unwrap().as_f64();
    assert!(length < 1.015 * problem.best_known().unwrap() as f64, "{length}");
}

#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn published_tours_have_their_published_lengths() {
    for path in files("tours") {
        let name = path.file_name().unwrap().to_str().unwrap().replace(".opt.tour", ".tsp.gz");
        let problem = Problem::read(path.parent().unwrap().with_file_name("tsplib").join(name)).unwrap();
        let length = problem.measure(&problem.read_tour(&path).unwrap(), false).unwrap();
        assert_eq!(Some(length), problem.best_known().map(Length::Whole), "{path:?}");
    }
}

#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn hamiltonian_graphs_are_mostly_solved_at_once_and_never_refuted() {
    for (set, rounds, least) in [("hcp", 1_000_000, 9), ("fhcp", 5000, 125)] {
        let status = |path| solve(&Problem::read(path).unwrap(), &Options::new().iterations(rounds)).unwrap().status;
        let statuses = Vec::from_iter(files(set).into_iter().map(status));
        let count = |wanted: Status| statuses.iter().filter(|&&status| status == wanted).count();
        assert!(count(Status::None) == 0 && count(Status::Circuit) >= least, "{set}: {statuses:?}");
    }
}

#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn a_peal_in_four_parts_is_found_through_its_quotient() {
    let path = files("fhcp").into_iter().find(|path| path.ends_with("graph960.col.gz")).unwrap();
    assert_eq!(solve(&Problem::read(&path).unwrap(), &Options::new()).unwrap().status, Status::Circuit);
}

#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn a_day_of_deliveries_as_a_sheet_and_a_reply_gets_the_routes_of_its_file() {
    let (path, mut text) = (files("deliveries").remove(0), String::new());
    flate2::read::GzDecoder::new(std::fs::File::open(&path).unwrap()).read_to_string(&mut text).unwrap();
    let section = |name: &str| {
        let lines = text
            .lines()
            .skip_while(|line| line.trim() != name)
            .skip(1)
            .take_while(|line| !line.contains(char::is_alphabetic));
        Vec::from_iter(
            lines.map(|line| Vec::from_iter(line.split_whitespace().map(|word| word.parse::<u32>().unwrap()))),
        )
    };
    let setting = |key: &str| text.lines().find_map(|line| line.strip_prefix(key)).unwrap().trim_matches([' ', ':']);
    let time = |seconds: u32| format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    let [windows, service, demand] = ["TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION", "DEMAND_SECTION"].map(section);
    let row = |node: usize| {
        let ([opens, closes], minutes) =
            ([1, 2].map(|end| time(windows[node][end])), f64::from(service[node][1]) / 60.0);
        format!("stop {node},{opens}-{closes},{minutes},{}\n", demand[node][1])
    };
    let sheet = format!("name,hours,service,demand\n{}", String::from_iter((0..demand.len()).map(row)));
    let reply = serde_json::json!({"code": "Ok", "durations": section("EDGE_WEIGHT_SECTION")}).to_string();
    let folder = Folder::of_texts(&[("in.csv", &sheet), ("osrm.json", &reply)]);
    let (capacity, vehicles) = (setting("CAPACITY"), setting("VEHICLES"));
    folder.run(&format!("solve in.csv --matrix osrm.json --depart 0:00 --capacity {capacity} --vehicles {vehicles} --iterations 5000 -o out.csv"));
    let of_file = solve(&Problem::read(&path).unwrap(), &Options::new().iterations(5000)).unwrap().length.unwrap();
    assert_eq!(
        audit(&folder.read("out.csv"), &reply, capacity.parse().unwrap(), "demand"),
        (of_file.as_f64(), demand.len() - 1)
    );
}
