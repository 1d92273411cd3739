//! `hamtour filter`.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::{Folder, assert_says};

/// Every labelled graph on six vertices, as graph6.
fn census() -> impl Iterator<Item = String> {
    (0..1u32 << 15).map(|bits| {
        let digit = |shift: u32| char::from(63 + ((bits << 3) >> shift & 63) as u8);
        String::from_iter(['E', digit(12), digit(6), digit(0), '\n'])
    })
}

#[test]
fn a_census_has_the_known_counts_in_the_inputs_order() {
    let folder = Folder::with(&[]);
    folder.write("all.g6", &census().collect::<String>());
    let (with, without) = (folder.run("filter all.g6 --threads 3"), folder.run("filter all.g6 --without"));
    // Counted by trying all orders.
    assert_eq!((with.code, with.out.lines().count(), without.out.lines().count()), (0, 10_078, 22_690));
    assert_says(&with.err, "32768 graphs: 10078 with a Hamilton circuit, 22690 without, 0 undecided");
    assert!(with.out.lines().is_sorted());
    assert_eq!(folder.run("filter all.g6 --open").out.lines().count(), 23368);
}

#[test]
fn formats_mix_and_a_bad_line_is_named() {
    let folder = Folder::with(&[]);
    // A triangle, a directed one, one with an arc the wrong way, and a triangle beside an edge.
    folder.write("mixed", ">>graph6<<\r\nBw\r\n\n&BP_\n&BX?\n:Fa@x^\nBww\nBw");
    let ran = folder.run("filter mixed");
    assert_eq!((ran.code, ran.out.as_str()), (2, "Bw\n&BP_\n"));
    assert_says(&ran.err, "mixed:7: the edges of a graph of this size take 1 characters, not 2");
}

#[test]
fn an_undecided_graph_is_in_neither_output() {
    let folder = Folder::with(&[]);
    // The complete graph on 100 vertices.
    folder.write("large.g6", &format!("Bw\n~?@c{}\n", "~".repeat(825)));
    assert_eq!(folder.run("filter large.g6").out.lines().count(), 2);
    for (flag, printed) in [("", "Bw\n"), ("--without", "")] {
        let ran = folder.run(&format!("filter large.g6 --time 0 {flag}"));
        assert_eq!((ran.code, ran.out.as_str()), (1, printed));
        assert_says(&ran.err, "large.g6:2: undecided");
    }
}

#[test]
fn streams_of_gzip_may_have_several_members_and_padding() {
    let folder = Folder::with(&[]);
    for (command, line, answer) in [("filter", "Bw\n", "Bw"), ("batch", "0 0 0 1 1 0\n", "output")] {
        let mut member = GzEncoder::new(Vec::new(), Compression::default());
        member.write_all(line.as_bytes()).unwrap();
        let padded = [member.finish().unwrap().repeat(2), vec![0; 100_000]].concat();
        std::fs::write(folder.path("padded.gz"), &padded).unwrap();
        let ran = folder.run(&format!("{command} padded.gz"));
        assert_eq!((ran.code, ran.out.matches(answer).count()), (0, 2), "{}", ran.err);
        std::fs::write(folder.path("damaged.gz"), [&padded[..], b"no member"].concat()).unwrap();
        assert_eq!(folder.run(&format!("{command} damaged.gz")).code, 2, "{command}");
    }
}
