//! Matrices and lists of edges: stand-ins, units and directions.

use hamtour::{Format, Kind, Problem, ReadOptions};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::read;

fn read_with(options: ReadOptions, text: &str) -> Result<Problem, hamtour::Error> {
    options.read_from(text.as_bytes(), "test")
}

fn says(problem: &Problem, words: &str) -> bool {
    problem.warnings().iter().any(|warning| warning.contains(words))
}

fn both_ways(problem: &Problem, a: usize, b: usize) -> [Option<f64>; 2] {
    [problem.weight(a, b), problem.weight(b, a)]
}

/// A matrix with `cell` from its first node to its second and back.
fn matrix_with(cell: &str) -> String {
    "0,?,20,30\n?,0,40,50\n20,40,0,60\n30,50,60,0\n".replace('?', cell)
}

/// A path with these weights.
fn path(cells: &[&str]) -> Result<Problem, hamtour::Error> {
    let rows = cells.iter().enumerate().map(|(node, cell)| format!("{node},{},\"{cell}\"\n", node + 1));
    read(&format!("from,to,weight\n{}", rows.collect::<String>()))
}

#[test]
fn stand_ins_are_no_edge_and_get_a_warning() {
    for cell in ["-1", "-1.0", "9223372036854775807", "1e308", "1.7976931348623157e308"] {
        let problem = read(&matrix_with(cell)).unwrap();
        assert_eq!((problem.weight(0, 1), problem.weight(0, 2)), (None, Some(20.0)), "{cell}");
        assert!(says(&problem, "no edge"), "{cell}");
    }
    for cell in ["nan", "NaN", "NA", "<NA>", "NULL", "None", "#N/A", "Inf", "1.79769313486232e+308"] {
        assert_eq!(read(&matrix_with(cell)).unwrap().weight(0, 1), None, "{cell}");
    }
    assert_eq!(path(&["-1", "5"]).unwrap().weight(0, 1), None);
    assert!(path(&["2e16", "8e15"]).unwrap_err().cause().contains("64-bit"));
}

#[test]
fn the_user_says_what_is_a_weight() {
    for (cell, weight) in [("-1", -1.0), ("0", 0.0)] {
        let problem = read_with(ReadOptions::new().every_number_is_a_weight(), &matrix_with(cell)).unwrap();
        assert_eq!((problem.weight(0, 1), problem.warnings()), (Some(weight), &[][..]));
    }
    let told = read_with(ReadOptions::new().no_edge(999.0).no_edge(60.0), &matrix_with("999")).unwrap();
    assert_eq!([told.weight(0, 1), told.weight(2, 3), told.weight(0, 2)], [None, None, Some(20.0)]);
    assert!(says(&read(&matrix_with("-999")).unwrap(), "--no-edge -999"));
    assert_eq!(path(&["-1", "-2", "5"]).unwrap().weight(0, 1), Some(-1.0));
    assert!(read_with(ReadOptions::new().no_edge(0.0), "a b\nb c\nc a").is_err());
}

#[test]
fn a_triangle_of_zeros_was_not_filled_in() {
    for matrix in ["0 1 2 3\n0 0 4 5\n0 0 0 6\n0 0 0 0", "0 0 0 0\n1 0 0 0\n2 4 0 0\n3 5 6 0"] {
        for options in [ReadOptions::new(), ReadOptions::new().no_edge(0.0)] {
            assert_eq!(both_ways(&read_with(options, matrix).unwrap(), 1, 3), [Some(5.0); 2]);
        }
        assert!(
            both_ways(&read_with(ReadOptions::new().format(Format::Matrix).directed(true), matrix).unwrap(), 1, 3)
                .contains(&None)
        );
    }
}

#[test]
fn a_zero_is_a_distance_at_one_address_and_for_a_free_return() {
    for matrix in ["0 0 20 30\n0 0 20 30\n20 20 0 60\n30 30 60 0", "0 0 20 30\n0 0 21 30\n20 21 0 60\n30 30 60 0"] {
        let problem = read(matrix).unwrap();
        assert_eq!((problem.weight(0, 1), problem.warnings()), (Some(0.0), &[][..]));
    }
    let open = read("0 10 20 30\n0 0 40 50\n0 40 0 60\n0 50 60 0").unwrap();
    assert!(open.weight(2, 0) == Some(0.0) && says(&open, "--no-edge 0"));
}

#[test]
fn zeros_and_ones_are_a_graph_when_told() {
    let adjacency = |text: &str| read_with(ReadOptions::new().format(Format::Adjacency), text);
    let ring = "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0";
    assert!(says(&read(ring).unwrap(), "--format adjacency"));
    let graph = adjacency(ring).unwrap();
    assert_eq!((graph.kind(), graph.weight(0, 1), graph.weight(0, 2)), (Kind::Hcp, Some(1.0), None));
    assert_eq!(adjacency("0 1 0\n0 0 1\n1 0 0").unwrap().kind(), Kind::Dhcp);
    assert!(adjacency(&matrix_with("1")).is_err());
}

#[test]
fn cells_carry_units() {
    let cases = [
        (["5 km", "7km"], [5.0, 7.0], Some("km")),
        (["850 m", "1.1 km"], [850.0, 1100.0], Some("m")),
        (["1,5 km", "km 2"], [1.5, 2.0], Some("km")),
        (["1 h 5 min", "1 hour 5 mins"], [65.0, 65.0], Some("min")),
        (["1h5m", "45m"], [65.0, 45.0], Some("min")),
        (["1 day 2 hours", "30 Min."], [1560.0, 30.0], Some("min")),
        (["$1,200.50", "3 $"], [1200.5, 3.0], Some("$")),
        (["1.200,50 €", "€3"], [1200.5, 3.0], Some("€")),
        (["1,234", "950"], [1234.0, 950.0], None),
        (["1 234", "12'000"], [1234.0, 12000.0], None),
        (["1:05:00", "0:00:01.5"], [3900.0, 1.5], Some("s")),
        (["1:05:00", "45:30"], [3900.0, 2730.0], Some("s")),
        (["1:05", "0:45"], [3900.0, 2700.0], Some("s")),
        (["0 days 01:05:00", "1 day, 0:00:01"], [3900.0, 86401.0], Some("s")),
        (["PT1H5M", "P1DT0.5S"], [3900.0, 86400.5], Some("s")),
        (["0", "5 miles"], [0.0, 5.0], Some("mi")),
    ];
    for (cells, weights, unit) in cases {
        let problem = path(&cells).unwrap_or_else(|error| panic!("{cells:?}: {error}"));
        assert_eq!(
            ([problem.weight(0, 1), problem.weight(1, 2)], problem.unit()),
            (weights.map(Some), unit),
            "{cells:?}"
        );
    }
    for cells in [&["5 km", "5 min"][..], &["$5", "€5"], &["5 km", "5 m", "5"], &["5", "12 Main St"], &["5", "1:75"]]
    {
        assert_eq!(path(cells).unwrap_err().line(), Some(cells.len() + 1), "{cells:?}");
    }
    let apart = read("from,to,distance,unit\na,b,2,km\nb,c,300,m").unwrap();
    assert_eq!((apart.weight(0, 1), apart.unit()), (Some(2000.0), Some("m")));
}

#[test]
fn names_that_start_or_end_with_a_number_stay_names() {
    for [a, b, c] in
        [["3A", "3M", "2D"], ["m1", "s2", "h3"], ["Day 1", "Day 2", "Day 3"], ["1 Main St", "2 Mile Rd", "3 Yard Ln"]]
    {
        let problem = read(&format!("{a},{b}\n{b},{c}\n{c},{a}")).unwrap();
        assert_eq!((problem.kind(), problem.label(0)), (Kind::Hcp, a.into()));
    }
}

#[test]
fn libraries_label_matrices_in_their_ways() {
    let rows = ["0,1,2,3", "1,0,4,5", "2,4,0,6", "3,5,7,0"];
    let cases = [
        ("0,1,2,3", ["", "", "", ""], "0"),
        (",V1,V2,V3,V4", ["1,", "2,", "3,", "4,"], "1"),
        ("V1,V2,V3,V4", ["1,", "2,", "3,", "4,"], "1"),
        (",a,b,c,d", ["0,", "1,", "2,", "3,"], "a"),
        (",0,1,2,3", ["a,", "b,", "c,", "d,"], "a"),
        (",New.York,X2nd,c,d", ["New York,", "2nd,", "c,", "d,"], "New York"),
        (",Cafe\u{301},b,c,d", ["Café,", "b,", "c,", "d,"], "Café"),
    ];
    for (header, labels, first) in cases {
        let body: String = labels.iter().zip(rows).map(|(label, row)| format!("{label}{row}\n")).collect();
        let problem = read(&format!("{header}\n{body}")).unwrap_or_else(|error| panic!("{header}: {error}"));
        assert_eq!((problem.size(), problem.label(0)), (4, first.into()), "{header}");
        assert_eq!(both_ways(&problem, 2, 3), [Some(6.0), Some(7.0)], "{header}");
    }
    let columns = ReadOptions::new().format(Format::Matrix).columns(["1", "2"]);
    assert_eq!(read_with(columns, &matrix_with("5")).unwrap_err().settings()[0].name, "columns");
}

#[test]
fn columns_and_weights_tell_the_direction() {
    let one_way_then_both = [
        "id,source,target,cost,reverse_cost\n1,1,2,5,-5\n2,2,3,6,6",
        "source,target,length,cost,reverse_cost\n2,1,9,-1,5\n2,3,9,6,6",
        "from,to,km,oneway\n1,2,5,yes\n2,3,6,",
        "from,to,km,oneway\n2,1,5,-1\n2,3,6,0",
        "u,v,key,oneway,length\n1,2,0,True,5\n2,3,0,False,6\n3,2,0,False,6",
        "Source,Target,Type,Id,Weight\n1,2,Directed,0,5\n2,3,Undirected,1,6",
        "from,to,time,time_back\n1,2,5,\n2,3,6,6",
        "from,to,km\n1,2,5\n2,1,inf\n2,3,6\n3,2,6",
    ];
    for table in one_way_then_both {
        let problem = read(table).unwrap_or_else(|error| panic!("{table}: {error}"));
        assert_eq!(
            [both_ways(&problem, 0, 1), both_ways(&problem, 1, 2)],
            [[Some(5.0), None], [Some(6.0); 2]],
            "{table}"
        );
    }
    let trips = read("from,to,km\na,b,4\nb,a,3").unwrap();
    assert!(both_ways(&trips, 0, 1) == [Some(4.0), Some(3.0)] && says(&trips, "one-way"));
    assert_eq!(read("from,to,km\na,b,4\nb,a,4\nb,c,1").unwrap().kind(), Kind::Tsp);
    assert_eq!(read("from,to,oneway\na,b,yes\nb,c,perhaps").unwrap_err().line(), Some(3));
}

#[test]
fn no_column_of_numbers_is_left_out_in_silence() {
    assert!(says(&read("from,to,km,toll\na,b,1,2\nb,c,3,4").unwrap(), "--columns"));
    let indexed = read(",source,target\n0,a,b\n1,b,c").unwrap();
    assert_eq!((indexed.kind(), indexed.warnings()), (Kind::Hcp, &[][..]));
}

#[test]
fn networkx_attributes_hold_the_weights() {
    let edges = |text: &str| read_with(ReadOptions::new().format(Format::Edges).separator('\t'), text);
    let problem = edges("a\tb\t{'via': 'x, y', 'weight': 3}\nb\tc\t{'weight': np.float64(2.5), 'lanes': 2}").unwrap();
    assert!([problem.weight(0, 1), problem.weight(1, 2)] == [Some(3.0), Some(2.5)] && says(&problem, "lanes"));
    assert_eq!(edges("a\tb\t{}\nb\tc\t{}").unwrap().kind(), Kind::Hcp);
    assert_eq!(edges("a\tb\t{'weight': 3}\nb\tc\t{}").unwrap_err().line(), Some(2));
}

#[test]
fn nodes_match_in_any_unicode_form() {
    assert_eq!(read("from,to\nCafé,b\nb,c\nc,Cafe\u{301}").unwrap().size(), 3);
}

#[test]
fn numbered_nodes_match_in_any_notation() {
    assert_eq!(read("from,to\n1,2.0\n2,3.0\n3,1.0").unwrap().size(), 3);
    assert!(says(&read("from,to\n1,2\n2,3\n3,NaN").unwrap(), "NaN"));
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_spelling_of_a_duration_is_its_seconds(h in 0..200u32, m in 0..60u32, s in 0..60u32) {
        let cells = [
            format!("{h}:{m:02}:{s:02}"),
            format!("{} days {:02}:{m:02}:{s:02}", h / 24, h % 24),
            format!("PT{h}H{m}M{s}S"),
            format!("{h} h {m} min {s} s"),
        ];
        let problem = path(&cells.each_ref().map(String::as_str)).unwrap();
        for node in 0..cells.len() {
            prop_assert_eq!(problem.weight(node, node + 1), Some(f64::from(3600 * h + 60 * m + s)));
        }
    }

    #[test]
    fn any_cell_is_a_weight_or_an_error(cell in "[-0-9:., €$PTDHMSdhmsinkéay]{0,12}") {
        let _ = path(&["5", &cell]);
    }
}
