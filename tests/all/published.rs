//! Published instances. They are not part of the project: these tests run with `--ignored`, on the
//! folder that HAMTOUR_DATA names (instances/README.md has its layout).

use std::path::PathBuf;

use hamtour::{Length, Options, Problem, Status, solve};

fn files(set: &str) -> Vec<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("HAMTOUR_DATA").expect("HAMTOUR_DATA is not set")).join(set);
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    files.sort();
    files
}

#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn every_instance_is_recognized_and_lies_between_bound_and_tour() {
    for path in ["tsplib", "atsp"].into_iter().flat_map(files) {
        let problem = Problem::read(&path).unwrap();
        let best = Length::Whole(problem.best_known().unwrap_or_else(|| panic!("{path:?} is not recognized")));
        let solution = solve(&problem, &Options::new().iterations(4000).bound(true)).unwrap();
        let length = solution.length.unwrap();
        assert!(
            solution.lower_bound.unwrap() <= best && best <= length && length.as_f64() < 1.2 * best.as_f64(),
            "{path:?}: {length}"
        );
    }
}

#[test]
#[ignore = "needs HAMTOUR_DATA"]
fn instances_with_rules_are_recognized_and_no_proof_contradicts_their_values() {
    for path in ["order", "windows", "pairs", "scores", "loads", "deliveries"].into_iter().flat_map(files) {
        let problem = Problem::read(&path).unwrap();
        // No value is published for the largest with windows.
        let Some(best) = problem.best_known() else {
            assert!(problem.size() > 300 && problem.rules() == ["windows"], "{path:?} is not recognized");
            continue;
        };
        let solution = solve(&problem, &Options::new().iterations(2000 + 4 * problem.size() as u64)).unwrap();
        let value = solution.plan.unwrap().score.unwrap_or(solution.length.unwrap().as_f64());
        assert!((0.6..2.0).contains(&(value / best as f64)), "{path:?}: {value}");
        assert!(solution.status != Status::Optimal || value == best as f64, "{path:?}: {value}");
    }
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
fn hamiltonian_graphs_are_never_refuted() {
    for (set, rounds) in [("hcp", 1_000_000), ("fhcp", 5000)] {
        for path in files(set) {
            let status = solve(&Problem::read(&path).unwrap(), &Options::new().iterations(rounds)).unwrap().status;
            assert!(status == Status::Circuit || (set == "fhcp" && status == Status::Unknown), "{path:?}");
        }
    }
}
