//! Mutated and truncated files of every format: an answer or an error, and never a panic.

use hamtour::{Format, Options, ReadOptions, TourFormat};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::project;

const WORDS: [&str; 20] = [
    "\n",
    " ",
    ",",
    ";",
    "\"",
    "-1",
    "0",
    "-",
    "nan",
    "inf",
    "1e308",
    "1e-320",
    "4000000000",
    "9223372036854775807",
    "-9223372036854775808",
    "é",
    "\0",
    "\nEOF\n",
    "#",
    "\nFIXED_EDGES_SECTION\n1 2\n",
];

fn damaged(original: &[u8], rng: &mut Pcg64Mcg) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + rng.random_range(0..12));
        match rng.random_range(0..6) {
            0 => bytes.truncate(start),
            1 => drop(bytes.drain(start..end)),
            2 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
            3 => drop(bytes.splice(start..end.min(start + 1), [rng.random()])),
            _ => drop(bytes.splice(start..end, WORDS.choose(rng).unwrap().bytes())),
        }
    }
    bytes
}

#[test]
fn damaged_problems() {
    let mut paths: Vec<_> = project("tests/inputs").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut files: Vec<Vec<u8>> =
        paths.iter().map(|path| std::fs::read(path).unwrap()).filter(|file| file.len() < 1000).collect();
    files.extend(["p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n", "p sp 3 3\na 1 2 5\na 2 3 6\na 3 1 7\n"].map(Vec::from));
    let (mut rng, mut solved, mut refused) = (Pcg64Mcg::seed_from_u64(1), 0, 0);
    for _ in 0..20_000 {
        let file = damaged(files.choose(&mut rng).unwrap(), &mut rng);
        let formats = [Format::Tsplib, Format::Dimacs, Format::Points, Format::Matrix, Format::Edges];
        let options = formats
            .get(rng.random_range(0..15))
            .map_or(ReadOptions::new(), |&format| ReadOptions::new().format(format));
        let outcome = std::panic::catch_unwind(|| {
            let problem = options.read_from(&file[..], "damaged").ok()?;
            assert!(problem.size() <= 100_000 + file.len());
            let tour = hamtour::solve(&problem, &Options::new().iterations(20).threads(1)).unwrap().tour;
            tour.inspect(|tour| problem.write_tour(tour, false, TourFormat::Csv, std::io::sink()).unwrap());
            Some(())
        });
        let is_read = outcome.unwrap_or_else(|_| panic!("{options:?} {:?}", String::from_utf8_lossy(&file))).is_some();
        *(if is_read { &mut solved } else { &mut refused }) += 1;
    }
    assert!(solved > 1000 && refused > 1000, "{solved} solved, {refused} refused");
}

#[test]
fn damaged_containers() {
    let exports = "records.json router.json points.json stops.geojson stops.gpx stops.kml stops.xlsx padded.tsp.gz";
    let paths = exports.split(' ').map(|name| format!("exports/{name}")).chain(["containers/times.xls".to_owned()]);
    let files: Vec<Vec<u8>> = paths.map(|path| std::fs::read(project("tests").join(path)).unwrap()).collect();
    let (mut rng, mut read) = (Pcg64Mcg::seed_from_u64(3), 0);
    for round in 0..3_000 {
        let mut file = files.choose(&mut rng).unwrap().clone();
        // A binary file gets past its first check only if its parts stay in place.
        if round % 2 == 0 {
            let at = rng.random_range(0..file.len());
            file[at] = rng.random();
        } else {
            file = damaged(&file, &mut rng);
        }
        read += usize::from(ReadOptions::new().read_from(&file[..], "damaged").is_ok());
    }
    assert!((100..2_900).contains(&read), "{read} read");
}

#[test]
fn damaged_tours() {
    let problem = hamtour::Problem::read(project("tests/inputs/places.csv")).unwrap();
    let files = [
        "TYPE : TOUR\nTOUR_SECTION\n1 2 3 4 5 6 7 8 9\n-1\nEOF",
        "9\n0 1 2 3 4 5 6 7 8",
        "9 9\n0 1 5\n1 2 5\n2 3 5\n3 4 5\n4 5 5\n5 6 5\n6 7 5\n7 8 5\n8 0 5",
        "{\"tour\": [1, 2, 3, 4, 5, 6, 7, 8, 9]}",
        "position,node\n1,1\n2,2\n3,3\n4,4\n5,5\n6,6\n7,7\n8,8\n9,9",
    ];
    let (mut rng, mut valid) = (Pcg64Mcg::seed_from_u64(2), 0);
    for _ in 0..20_000 {
        let file = damaged(files.choose(&mut rng).unwrap().as_bytes(), &mut rng);
        if let Ok(mut tour) = problem.read_tour_from(&file[..], "damaged") {
            let is_valid = problem.measure(&tour, false).is_ok();
            tour.sort();
            assert_eq!(is_valid, tour.into_iter().eq(0..9));
            valid += usize::from(is_valid);
        }
    }
    assert!(valid > 100);
}

#[test]
fn damaged_rounds_and_networks() {
    let sheet = "name;lat;lon;hours;closes;service;demand;load;after;score;done;van;order\nD;52;13;;2026-03-02T18:00:00+01:00;;;;;;;;\n\
        A;52.01;13;9-12, 2-6pm;;1h30;500 g;2;;;x;a;1\nB;52;13.01;after 8.30;;5;1,5 kg;-2;A;;;a;2\nC;52.01;13.01;;noon;0:10;;;;3;;b;1\n";
    let (streets, rules) = (crate::roads::graphml(), Options::new().depart("8:00").shift("9h").capacity(9).skip(true));
    let (mut rng, mut solved) = (Pcg64Mcg::seed_from_u64(2), 0);
    for case in 0..3000 {
        let mut files = [Vec::from(sheet), Vec::from(&*streets)];
        files[usize::from(case % 4 == 0)] = damaged(&files[usize::from(case % 4 == 0)], &mut rng);
        let outcome = std::panic::catch_unwind(|| {
            let stops = ReadOptions::new().stops(true).read_from(&files[0][..], "sheet").ok()?;
            let stops = stops.with_network(&ReadOptions::new().read_network(&files[1][..], "streets").ok()?).ok()?;
            let problem = stops.skip_done(&[0]).ok()?.0.under(&rules).ok()?.into_owned();
            let tour = hamtour::solve(&problem, &Options::new().iterations(20).threads(1)).unwrap().tour?;
            for tour in problem.read_tour_from(&files[0][..], "sheet").into_iter().chain([tour]) {
                problem.write_tour(&tour, false, TourFormat::Csv, std::io::sink()).unwrap();
                hamtour::draw::Plot::new(&problem, &tour, false).svg(std::io::sink()).unwrap();
            }
            Some(())
        });
        solved += usize::from(
            outcome
                .unwrap_or_else(|_| panic!("{:?}", files.each_ref().map(|file| String::from_utf8_lossy(file))))
                .is_some(),
        );
    }
    assert!((150..2500).contains(&solved), "{solved}");
}
