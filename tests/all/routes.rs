//! Routes in every format, and reading them back.

use hamtour::{Metric, Problem, TourFormat};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Folder, project, read};

const WITH_NAMES: [TourFormat; 6] =
    [TourFormat::Csv, TourFormat::Json, TourFormat::Xlsx, TourFormat::GeoJson, TourFormat::Gpx, TourFormat::Kml];

fn written(problem: &Problem, tour: &[usize], open: bool, format: TourFormat) -> Vec<u8> {
    let mut file = Vec::new();
    problem.write_tour(tour, open, format, &mut file).unwrap();
    file
}

fn tour_in(problem: &Problem, route: &str) -> Result<Vec<usize>, String> {
    problem.read_tour_from(route.as_bytes(), "route").map_err(|error| error.to_string())
}

/// Each name with a place of its own.
fn places<'a>(stops: impl Iterator<Item = (usize, &'a String)>) -> Problem {
    let row = |(index, name): (usize, &String)| {
        format!("\"{}\",{},{}\n", name.replace('"', "\"\""), 50.0 + index as f64 / 7.0, 179.5 - 51.3 * index as f64)
    };
    read(&format!("name,lat,lon\n{}", stops.map(row).collect::<String>())).unwrap()
}

fn hostile_names() -> impl Strategy<Value = Vec<String>> {
    let pieces = [
        "a",
        "Ж",
        "é",
        "e\u{301}",
        "1",
        "2",
        "007",
        "1,5",
        " ",
        "\t",
        "\n",
        ",",
        ";",
        "\"",
        "'",
        "=",
        "-",
        "@",
        "#",
        "<b>",
        "&amp;",
        "]]>",
        "_x0041_",
        "\u{1b}[2J",
        "\u{9b}",
        "\u{202e}",
        "\u{ffff}",
        "🚚",
        "position",
        "{",
    ];
    let name = prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat());
    prop::collection::vec(name, 3..8)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn every_route_reads_back_even_after_the_input_is_reversed(
        (names, tour) in hostile_names().prop_flat_map(|names| {
            let nodes: Vec<usize> = (0..names.len()).collect();
            (Just(names), Just(nodes).prop_shuffle())
        }),
        open: bool,
    ) {
        let (problem, reversed) = (places(names.iter().enumerate()), places(names.iter().enumerate().rev()));
        let mirrored: Vec<usize> = tour.iter().map(|node| names.len() - 1 - node).collect();
        for format in WITH_NAMES.into_iter().chain([TourFormat::Tsplib]) {
            let file = written(&problem, &tour, open, format);
            prop_assert_eq!(problem.read_tour_from(&file[..], "route"), Ok(tour.clone()), "{:?}", format);
            // These two have no coordinates to tell namesakes apart.
            if !matches!(format, TourFormat::Tsplib | TourFormat::Json) {
                prop_assert_eq!(reversed.read_tour_from(&file[..], "route"), Ok(mirrored.clone()), "{:?}", format);
            }
        }
    }
}

#[test]
fn every_suffix_is_kept_and_read_back_by_name() {
    let folder = Folder::with(&[]);
    folder.write("stops.csv", "name,lat,lon\nCafé,50,8\nMill,51,9.5\n=Dock,50,9\nYard,51,8\nQuay,50.4,7\n");
    folder.write("sorted.csv", "name,lat,lon\n=Dock,50,9\nCafe\u{301},50,8\nMill,51,9.5\nQuay,50.4,7\nYard,51,8\n");
    let starts = [("csv", "pos"), ("json", "{"), ("xlsx", "PK"), ("geojson", "{"), ("gpx", "<?xml"), ("kml", "<?xml")];
    for (suffix, start) in starts {
        for (file, start) in [(format!("r.{suffix}"), start.as_bytes()), (format!("r.{suffix}.gz"), &[0x1f, 0x8b])] {
            let solved = folder.run(&format!("solve stops.csv -o {file} --json"));
            assert!(solved.err.is_empty() && std::fs::read(folder.path(&file)).unwrap().starts_with(start), "{file}");
            let row = &folder.run(&format!("compare sorted.csv {file} --json")).json()[0];
            let error = row["length"].as_f64().expect(&file) - solved.json()["length"].as_f64().unwrap();
            assert!(error.abs() < 1e-9, "{file}");
            assert_eq!(folder.run(&format!("solve sorted.csv --start {file}")).code, 0, "{file}");
        }
    }
    let report: serde_json::Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    assert!(report["status"] == "optimal" && report["unit"] == "km");
}

#[test]
fn columns_may_move_and_rows_be_sorted() {
    let problem = read("name,x,y\nA,0,0\nB,1,0\nC,1,1\nD,0,1\n").unwrap();
    for route in [
        "y;Name;total;node;Position\n0;A;1;9;1\n0;B;2;9;4\n1;C;3;9;2\n1;D;4;9;2,5\n",
        "name\nA\nC\nD\nB\nA\n",
        "stop,x,y\nA,0,0\nC,1,1\nD,0,1\nB,1,0\n",
        "x\ty\n0\t0\n1\t1\n0\t1\n1\t0\n",
        "leg,node\n1,1\n1,3\n1,4\n1,2\n",
        "position,node,name,x,y\n1,4,renamed,0,0\n2,3,C,1,1\n3,2,D,0,1\n4,1,B,1,0\n",
    ] {
        assert_eq!(tour_in(&problem, route), Ok(vec![0, 2, 3, 1]), "{route}");
    }
}

#[test]
fn the_inputs_own_columns_are_not_taken_for_the_routes() {
    let problem = read("position,node,name,x,y\n3,7,2,0,0\n1,8,3,1,0\n2,9,1,1,1\n").unwrap();
    let route = String::from_utf8(written(&problem, &[2, 0, 1], false, TourFormat::Csv)).unwrap();
    assert_eq!(tour_in(&problem, &route), Ok(vec![2, 0, 1]));
    assert_eq!(tour_in(&problem, "position,name\n2,1\n3,2\n1,3\n"), Ok(vec![2, 0, 1]));
}

#[test]
fn a_matrix_is_followed_by_name() {
    let before = read(",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0\n").unwrap();
    let after = read(",C,A,B\nC,0,5,6\nA,2,0,1\nB,4,3,0\n").unwrap();
    for format in [TourFormat::Csv, TourFormat::Json, TourFormat::Xlsx] {
        assert_eq!(after.read_tour_from(&written(&before, &[0, 2, 1], false, format)[..], "r"), Ok(vec![1, 0, 2]));
    }
}

#[test]
fn numbers_are_not_believed_against_names_or_places() {
    let named = read("name,x,y\nA,0,0\nB,1,0\nC,1,1\n").unwrap();
    let stranger = tour_in(&named, "position,node,name,x,y\n1,1,A,0,0\n2,2,Z,5,5\n3,3,C,1,1\n");
    assert_eq!(stranger.unwrap_err(), "route:3: no node is named \"Z\"");
    let twice = tour_in(&named, "position,name\n1,A\n1,B\n2,C\n");
    assert_eq!(twice.unwrap_err(), "route:3: two stops have the position 1");

    let unnamed = read("x,y\n0,0\n1,0\n1,1\n").unwrap();
    assert_eq!(tour_in(&unnamed, "position,node,x,y\n1,1,0,0\n2,3,5,5\n3,2,1,0\n"), Ok(vec![0, 2, 1]));
    assert!(tour_in(&unnamed, "position,node,x,y\n1,2,0,0\n2,3,5,5\n3,1,1,0\n").unwrap_err().starts_with("route:3:"));
}

#[test]
fn a_workbook_keeps_text_and_numbers_apart() {
    use calamine::{Data, Reader};
    let problem = read("name;x;y;zip;note\n1;0,5;0;01067;=1+1\n2;2;0;10115;7\n").unwrap();
    let file = std::io::Cursor::new(written(&problem, &[0, 1], true, TourFormat::Xlsx));
    let sheet = calamine::Xlsx::new(file).unwrap().worksheet_range("route").unwrap();
    let (text, number) = (|text: &str| Data::String(text.into()), Data::Float);
    let rows: Vec<&[Data]> = sheet.rows().collect();
    assert_eq!(rows[1][2..8], [text("1"), number(0.5), number(0.0), text("01067"), text("=1+1"), number(1.5)]);
    assert_eq!(rows[2][5..7], [text("10115"), number(7.0)]);
}

#[test]
fn a_format_that_cannot_hold_the_tour_is_refused_beforehand() {
    let problem = Problem::from_points(&vec![[0.0, 0.0]; 1 << 20], Metric::Euclidean).unwrap();
    assert!(TourFormat::Xlsx.check(&problem).unwrap_err().cause().contains("1048575 stops"));
    assert!(TourFormat::Kml.check(&problem).is_err() && TourFormat::Csv.check(&problem).is_ok());
    assert!(hamtour::draw::tour(&problem, &[0, 0], false, Vec::new()).is_err());
}

#[test]
fn files_of_the_releases_still_open() {
    for (release, instance, suffixes, length) in [
        ("0.1.0", "stops.csv", "tour csv json geojson gpx", 135.6813916),
        ("0.1.0", "minutes.csv", "tour csv json", 96.4),
        ("0.1.0", "clustered200.tsp", "tour json", 5418022.0),
        ("0.1.0", "cubic200.hcp", "tour json", 200.0),
        ("0.2.0", "stops.csv", "xlsx kml", 135.6813916),
        ("0.2.0", "minutes.csv", "xlsx", 96.4),
    ] {
        let problem = Problem::read(project("instances").join(instance)).unwrap();
        for suffix in suffixes.split(' ') {
            let tour = problem
                .read_tour(project("tests/released").join(release).join(instance).with_extension(suffix))
                .unwrap();
            assert!((problem.measure(&tour, false).unwrap().as_f64() - length).abs() < 1e-6, "{instance} {suffix}");
        }
    }
}
