//! Tables in their many dialects.

use hamtour::{Format, Kind, Metric, ReadOptions};

use crate::support::read;

#[test]
fn dialects_of_one_table_give_the_same_points() {
    let tables = [
        "x,y\n1.5,2\n-3,1004.25\n5,6\n",
        "1.5 2\n-3\t1004.25\n  5   6",
        "1,5 2\n-3 1004,25\n5 6",
        "3\n1.5 2\n-3 1004.25\n5 6",
        "# a comment\n1.5, 2\n\n-3, 1004.25\n5, 6\n",
        "Y|X\r2|1.5\r1004.25|-3\r6|5\r",
        "sep=;\r\nX;Y\r\n1,5;2\r\n−3;1.004,25\r\n5;6\r\n",
        "Monday's stops\n\nname,x,y\n\"a, \"\"b\"\"\nc\",1.5,2\n#2 High St,-3,\"1,004.25\"\nd,5,6\n",
        ",Stops,,\n,,,\n,id,X coord (m),Y coord (m)\n,7,1.5,2\n,8,-3,1004.25\n,9,5,6\n,,,\n",
        "Stops for the week\nname east north\na 1.5 2\nb -3 1004.25\nc 5 6",
        "x\ty\tdemand\n1.5\t2\t9\n-3\t1004.25\t\n5\t6\t1",
    ];
    for table in tables {
        let problem = read(table).unwrap_or_else(|error| panic!("{table:?}: {error}"));
        let points: Vec<_> = (0..problem.size()).filter_map(|node| problem.position(node)).collect();
        assert_eq!(points, [[1.5, 2.0], [-3.0, 1004.25], [5.0, 6.0]], "{table:?}");
    }
}

#[test]
fn latitude_and_longitude_go_by_their_names() {
    for header in [
        "lat,lon",
        "LATITUDE,LONG",
        "pickup_lat,pickup_lng",
        "stopLat,stopLon",
        "gpslat,gpslon",
        "Latitude (deg),Longitude (deg)",
    ] {
        let problem = read(&format!("flat,{header}\n1,10,20\n2,30,40")).unwrap();
        assert!(problem.is_geographic() && problem.position(0) == Some([20.0, 10.0]), "{header}");
    }
    let on_a_map =
        ReadOptions::new().metric(Metric::Geographic).read_from("x,y\n120,10\n130,20".as_bytes(), "map").unwrap();
    assert_eq!(on_a_map.position(0), Some([120.0, 10.0]));
}

#[test]
fn dialects_of_one_matrix_give_the_same_weights() {
    let tables = [
        "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0",
        "a,b,c,d\n0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0",
        "a,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0",
        "a b c d\na 0 1 2 3\nb 1 0 4 5\nc 2 4 0 6\nd 3 5 6 0",
        "Minutes;;;;\nfrom/to;b;a;c;d\na;1;-;2;3\nb;-;1;4;5\nc;4;2;-;6\nd;5;3;6;-",
        ",0,1,2,3\n0,0,1,2,3\n1,1,0,4,5\n2,2,4,0,6\n3,3,5,6,0",
        ",a,b,c,d\na,0,1,2,3\nb,,0,4,5\nc,,,0,6\nd,,,,0",
        ",A,B,C,D\na,0,1,2,3\nb,1,0,4,5\nc,2,4,0,6\nd,3,5,6,0",
        "# from row to column\n0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0",
        "0\n1 0\n2 4 0\n3 5 6 0",
    ];
    for table in tables {
        let problem = read(table).unwrap_or_else(|error| panic!("{table:?}: {error}"));
        let weights = [(0, 1), (2, 0), (0, 3), (1, 2), (3, 1), (2, 3)].map(|(a, b)| problem.weight(a, b).unwrap());
        assert_eq!(
            (problem.size(), problem.kind(), weights),
            (4, Kind::Tsp, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]),
            "{table:?}"
        );
    }
}

#[test]
fn an_empty_diagonal_is_not_taken_for_labels() {
    assert_eq!(read(",7,2,3\n7,,4,5\n2,4,,6\n3,5,6,").unwrap().weight(0, 1), Some(7.0));
}

#[test]
fn likely_slips_get_a_warning() {
    assert!(read("name,x,y\na,1,2\nb,3,4\nTotal,4,6").unwrap().warnings()[0].contains("line 4"));
    assert!(read("from,to\nMill,Dock\nDock,mill").unwrap().warnings()[0].contains("two nodes"));
    assert!(read("0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0").unwrap().warnings()[0].contains("0 or 1"));
}

#[test]
fn a_one_way_matrix_is_not_mirrored() {
    let matrix = ",a,b,c\na,0,1,2\nb,?,0,3\nc,?,?,0";
    let told = ReadOptions::new().directed(true).read_from(matrix.replace('?', "").as_bytes(), "matrix");
    for problem in [read(&matrix.replace('?', "inf")).unwrap(), told.unwrap()] {
        assert_eq!((problem.weight(0, 1), problem.weight(1, 0)), (Some(1.0), None));
    }
}

#[test]
fn names_with_blanks_and_numbers_stay_whole() {
    for header in ["from,to,km\n", "from_stop,to_stop,km\n", ""] {
        let rows = "Stop 1,Stop 2,5\nStop 2,Stop 3,6\nStop 3,Stop 4,7\nStop 4,Stop 1,8\nStop 1,Stop 3,9";
        let problem = read(&format!("{header}{rows}")).unwrap();
        assert_eq!((problem.size(), problem.label(1), problem.weight(0, 1)), (4, "Stop 2".into(), Some(5.0)));
    }
    assert_eq!(read("from_stop,to_stop\n10,20\n20,30\n30,10").unwrap().kind(), Kind::Hcp);
}

#[test]
fn counts_above_an_edge_list_are_no_edge() {
    let edges = |text: &str| ReadOptions::new().format(Format::Edges).read_from(text.as_bytes(), "edges").unwrap();
    assert_eq!(edges("4 5\n1 2\n2 3\n3 4\n4 1\n1 3").size(), 4);
    assert_eq!(edges("3 3\n0 1 7\n1 2 8\n2 0 9").weight(0, 2), Some(9.0));
    assert_eq!(edges("4 3\n3 2\n2 1\n1 4").weight(3, 2), Some(1.0));
}

#[test]
fn a_bare_tour_goes_by_names_that_are_numbers() {
    let problem = read("id,x,y\n1,0,0\n3,0,1\n2,1,1\n4,1,0").unwrap();
    assert_eq!(problem.read_tour_from("1 3 2 4".as_bytes(), "tour").unwrap(), [0, 1, 2, 3]);
    assert_eq!(problem.read_tour_from("0 1 3 2".as_bytes(), "tour").unwrap(), [0, 1, 3, 2]);
}

#[test]
fn edge_lists_keep_their_numbers_or_names() {
    let numbered =
        ReadOptions::new().format(Format::Edges).read_from("30 10 2.5\n10 20 1".as_bytes(), "edges").unwrap();
    assert_eq!(([0, 1, 2].map(|node| numbered.number(node)), numbered.weight(0, 2)), ([10, 20, 30], Some(2.5)));
    let named = read("cost,target,source\n4,b,a\n3,a,b\n1,c,b").unwrap();
    assert_eq!((named.labels().unwrap().join(""), named.weight(0, 1)), ("abc".into(), Some(4.0)));
    assert_eq!(named.weight(1, 0), Some(3.0));
    assert_eq!(read("a b\nb c\nc a").unwrap().kind(), Kind::Hcp);
}

#[test]
fn what_is_ambiguous_or_damaged_is_named() {
    let cases = [
        ("0 1 2\n1 0 3\n2 3 0", 1, "--format"),
        ("1.5 2 3\n4 5 6\n7 8 9\n1 1 1", 1, "--format"),
        ("name,a,b,c\np,1,2,3\nq,4,5,6\nr,7,8,9\ns,1,1,1\nt,2,2,2", 1, "--columns"),
        ("a_lat,a_lon,b_lat,b_lon\n1,2,3,4", 1, "--columns"),
        ("x\ty\n1,234\t5\n2,500\t6", 2, "--decimal"),
        ("x;y\n1.200;950\n300;2.500", 2, "--decimal"),
        (
            "a,b,p,q\nMill,Dock,1,2\nDock,Yard,3,4\nYard,Mill,5,6\nMill,Quay,7,8\nQuay,Yard,1,1\nDock,Quay,2,2",
            1,
            "--format",
        ),
        ("node_a,node_b,road\n1,2,A1\n2,3,A2\n3,4,A3\n4,1,A4\n1,3,A5", 1, "--format"),
        ("x;y\n1,5;2\n2.25;3", 3, "decimal comma"),
        ("x,y\n1,2\n3,4,5\n6,7", 3, "3 cells"),
        ("x,y\n1,2\nnan,4\n6,7", 3, "not a number"),
        ("1.5,oops\n3,4\n6,7\n8,9", 1, "not a number"),
        ("x,y\n1,2\n3,4\nTotal\n6,7", 4, "not a number"),
        ("name,x,y\n\"a,1,2\nb,3,4\nc,5,6", 2, "quotation mark"),
        ("0,1,2,3\n1,0,4\n2,4,0,6\n3,5,6,0", 2, "3 cells"),
        ("from,to,weight\na,b,1\nb,c\nc,a,2", 3, "no weight"),
    ];
    for (table, line, cause) in cases {
        let error = read(table).expect_err(table);
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{table:?}: {error}");
    }
}
