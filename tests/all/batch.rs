//! `hamtour batch`, and the library's data sets.

use std::io::{Cursor, Read, Write};
use std::process::Stdio;

use hamtour::ReadOptions;
use rand::{Rng, SeedableRng};
use zip::write::SimpleFileOptions;

use crate::arrays::npy;
use crate::support::{Folder, assert_says};

const NODES: usize = 7;

/// So many problems, each with `width` numbers for a node.
fn values(count: usize, width: usize) -> Vec<Vec<f64>> {
    let random = &mut rand_pcg::Pcg64Mcg::seed_from_u64(1);
    (0..count).map(|_| (0..NODES * width).map(|_| random.random::<f32>().into()).collect()).collect()
}

fn text(problems: &[Vec<f64>]) -> String {
    problems.iter().map(|values| Vec::from_iter(values.iter().map(f64::to_string)).join(" ") + "\n").collect()
}

fn weight(values: &[f64], a: usize, b: usize) -> f64 {
    match values.len() / NODES {
        2 => (values[2 * a] - values[2 * b]).hypot(values[2 * a + 1] - values[2 * b + 1]),
        _ => values[a * NODES + b],
    }
}

/// The shortest way from `at` through the nodes that are `left` to the first.
fn shortest(values: &[f64], at: usize, left: u32) -> f64 {
    let next = (0..NODES).filter(|node| left >> node & 1 == 1);
    let ways = next.map(|node| weight(values, at, node) + shortest(values, node, left ^ 1 << node));
    ways.reduce(f64::min).unwrap_or_else(|| weight(values, at, 0))
}

#[track_caller]
fn assert_optimal(output: &str, problems: &[Vec<f64>]) {
    assert_eq!(output.lines().count(), problems.len());
    for ((line, values), numbers) in output.lines().zip(problems).zip(text(problems).lines()) {
        let tour = line.strip_prefix(numbers).unwrap().strip_prefix(" output ").unwrap();
        let tour: Vec<usize> = tour.split(' ').map(|node| node.parse::<usize>().unwrap() - 1).collect();
        assert!(tour.len() == NODES + 1 && tour[0] == tour[NODES] && (0..NODES).all(|node| tour.contains(&node)));
        let length: f64 = tour.windows(2).map(|step| weight(values, step[0], step[1])).sum();
        assert!((length - shortest(values, 0, (1 << NODES) - 2)).abs() < 1e-9, "{line}");
    }
}

fn npz(arrays: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, array) in arrays {
        zip.start_file(format!("{name}.npy"), SimpleFileOptions::default()).unwrap();
        zip.write_all(array).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn every_form_gets_optimal_tours_in_order() {
    for width in [2, NODES] {
        let (folder, problems) = (Folder::with(&[]), values(300, width));
        let shape = format!("300, {NODES}, {width}");
        let array =
            npy("<f4", false, &shape, problems.concat().into_iter().flat_map(|value| (value as f32).to_le_bytes()));
        let cells = (0..width).flat_map(|column| (0..NODES).map(move |node| node * width + column));
        let turned = cells.flat_map(|cell| problems.iter().flat_map(move |values| values[cell].to_be_bytes()));
        let files = [
            ("a.npy", array.clone(), ""),
            ("b.npy", npy(">f8", true, &shape, turned), ""),
            ("c.npz", npz(&[("names", b"?"), ("locs", &array)]), ""),
            ("d.npz", npz(&[("train", &array[..200]), ("test", &array)]), "--array test"),
            ("e.txt", text(&problems).into_bytes(), if width == 2 { "" } else { "--format matrix" }),
        ];
        for (name, bytes, flags) in files {
            std::fs::write(folder.path(name), bytes).unwrap();
            let ran = folder.run(&format!("batch {name} --prove --threads 3 {flags}"));
            assert_says(&ran.err, "300 problems: 300 with a tour, 300 proved optimal, 0 bad");
            assert_optimal(&ran.out, &problems);
        }
        assert_says(&folder.run("batch c.npz").err, "not heeded: \"names\"");
        assert_says(&folder.run("batch d.npz").err, "give --sheet train or --sheet test");
        for output in ["out.txt.gz", "out.npz"] {
            assert_eq!(folder.run(&format!("batch a.npy -o {output}")).code, 0);
            let again = folder.run(&format!("batch {output}"));
            assert_says(&again.err, "300 given tours: mean gap 0.0000%, worst 0.0000%; 0 longer, 0 shorter");
            assert_optimal(&again.out, &problems);
        }
    }
}

#[test]
fn a_bad_line_costs_only_itself() {
    let square = "0 0 0 3 4 3 4 0";
    let lines = format!("{square} output 1 3 2 4 1\r\n\n0 0 1\n0 0 x 1\n0 0 1 nan\n{square} output 1 2 2 4 1\n0 0 3 4");
    let folder = Folder::of_texts(&[("set", &lines)]);
    let ran = folder.run("batch set");
    let tours: Vec<bool> = ran.out.lines().map(|line| line.contains("output")).collect();
    assert_eq!((ran.code, tours), (2, vec![true, false, false, false, true, true]));
    for part in
        ["set:3: 3 numbers", "set:4: expected a number, found \"x\"", "set:5: ", "set:6: the given tour is not valid"]
    {
        assert_says(&ran.err, part);
    }
    assert_says(&ran.err, "1 given tours are not valid");
    // The given tour is 18 long, and the best 14.
    assert_says(
        &ran.err,
        "3 with a tour, 3 proved optimal, 3 bad; mean length 12.6667\n1 given tours: mean gap 28.5714%",
    );

    assert_says(&folder.run("batch set -o set.npz").err, "set:7: the shape is (2, 2)");
    let (mut zip, mut bytes) =
        (zip::ZipArchive::new(std::fs::File::open(folder.path("set.npz")).unwrap()).unwrap(), vec![]);
    zip.by_name("lengths.npy").unwrap().read_to_end(&mut bytes).unwrap();
    let lengths = bytes[128..].as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes).to_string());
    assert_eq!(lengths.collect::<Vec<_>>(), ["14", "NaN", "NaN", "NaN", "14", "NaN"]);
}

#[test]
fn a_change_of_reading_is_named() {
    let lines = "# grid points\n1 0 1 5 2 0 3 1 4 4 0 7 8 1 9 0\n0 0 1 5 2 0 3 1 4 4 0 7 8 1 9 0\n";
    let folder = Folder::of_texts(&[("set", lines)]);
    assert_says(&folder.run("batch set").err, "set:3: this is taken for a matrix, and the first line for points");
    let ran = folder.run("batch set --format points");
    assert_eq!((ran.code, ran.err.contains("warning"), ran.out.lines().count()), (0, false, 2));
}

#[test]
fn damaged_arrays_end_in_a_message() {
    let fault = |file: Vec<u8>| {
        let entries = ReadOptions::new().read_data_set_from(Cursor::new(file), "set");
        entries.and_then(Iterator::collect::<Result<Vec<_>, _>>).unwrap_err().to_string()
    };
    assert_says(
        &fault(npy("|u1", false, "3, 4, 2", [1; 20])),
        "set: the header declares 3 instances, but the file holds 2",
    );
    assert_says(&fault(npy("|u1", false, "3, 4, 2", [1; 25])), "holds more");
    assert_says(&fault(npy("|u1", true, "3, 4, 2", [1; 20])), "declares 24 bytes");
    assert_says(&fault(npy("|u1", false, "4, 2", [1; 8])), "shape is (4, 2)");
    assert_says(&fault(npy("<f8", false, "1, 90000000000, 90000000000", [])), "limit");
    assert_says(&fault(npz(&[])), "give its path");

    let folder = Folder::of_texts(&[("set", &text(&values(3, 2)))]);
    folder.run("batch set -o set.npz");
    let mut bytes = std::fs::read(folder.path("set.npz")).unwrap();
    bytes[300] ^= 1;
    std::fs::write(folder.path("set.npz"), bytes).unwrap();
    assert_says(&folder.run("batch set.npz").err, "damaged");
}

#[test]
fn an_interrupted_run_goes_on() {
    let problems = values(40, 2);
    let folder = Folder::of_texts(&[
        ("set", &text(&problems)),
        ("other", &text(&problems[1..])),
        ("few", &text(&problems[..5])),
    ]);
    let mut first = folder.command("batch - -o out").stdin(Stdio::piped()).spawn().unwrap();
    first.stdin.as_mut().unwrap().write_all(text(&problems[..10]).as_bytes()).unwrap();
    while !folder.path("out.partial").exists() || folder.read("out.partial").matches('\n').count() < 11 {
        assert_eq!(first.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    #[cfg(target_os = "linux")]
    assert_says(&folder.run("batch set -o out").err, "another run");
    first.kill().unwrap();
    first.wait().unwrap();
    let whole = folder.read("out.partial");
    folder.write("out.partial", &whole[..whole.len() - 9]);

    assert_says(&folder.run("batch other -o out").err, "has no answer to other:1");
    assert_says(&folder.run("batch few -o out").err, "more answers than there are problems");
    assert_says(&folder.run("batch set -o out --prove").err, "other options: --seed 1;");
    assert!(!folder.path("out").exists());
    assert_says(&folder.run("batch set -o out").err, "9 answers were kept");
    assert_optimal(&folder.read("out"), &problems);
    assert!(!folder.path("out.partial").exists());
}
