//! The kinds of file behind the cases in tests/readings, beyond those cases.

use std::io::Write;

use hamtour::{ErrorKind, Format, Kind, Problem, ReadOptions, TourFormat};
use rust_xlsxwriter::{ExcelDateTime, Format as Style, Workbook};

use crate::support::{Folder, assert_same, assert_says, problem, read_with, refusal, weights, workbook};

const MATRIX: &str = ",a,b,c,d\na,0,10,20,30\nb,11,0,40,50\nc,21,41,0,60\nd,31,51,61,0";
const BARE: &str = "0 10 20 30\n11 0 40 50\n21 41 0 60\n31 51 61 0";
const RING: &str = "from,to,weight\na,b,1\nb,c,2\nc,a,3";

fn warnings(file: impl AsRef<[u8]>) -> String {
    problem(file).warnings().join("\n")
}

fn written(problem: &Problem, tour: &[usize], format: TourFormat) -> Vec<u8> {
    let mut file = Vec::new();
    problem.write_tour(tour, false, format, &mut file).unwrap();
    file
}

#[test]
fn a_labelled_matrix_may_have_notes_totals_and_units() {
    for file in [
        "a,b,name,c,d\n0,10,a,20,30\n11,0,b,40,50\n21,41,c,0,60\n31,51,d,61,0",
        "id,,a,b,c,d,note\n7,a,0,10,20,30,x\n8,b,11,0,40,50,\n9,c,21,41,0,60,y\n5,d,31,51,61,0,",
        ",a,b,c,d,Total\na,0,10,20,30,60\nb,11,0,40,50,101\nc,21,41,0,60,122\nd,31,51,61,0,143\nTotal,63,102,121,140,426",
        ",a,b,c,d\n,km,km,km,km\na,0,10,20,30\nb,11,0,40,50\nc,21,41,0,60\nd,31,51,61,0",
    ] {
        assert_same(file, MATRIX);
    }
    assert_says(&refusal(MATRIX.rsplit_once('\n').unwrap().0), "no row for its column \"d\"");
    assert_says(&warnings(",a,b,people\na,0,5,9000\nb,5,0,7000"), "\"people\"");
    assert_same(",a,b,c\nb,1\nc,2,4\nd,3,5,6", "a,0\nb,1,0\nc,2,4,0\nd,3,5,6,0");
}

#[test]
fn counts_are_checked() {
    assert_says(&refusal("5\n1.5 2\n3 4\n5 6.5\n7 9"), "counts 5 points, but there are 4");
    assert_says(&refusal(format!("5\n{BARE}")), "counts 5 nodes");
    assert_says(&refusal("4 6\n1 2 7\n2 3 8\n3 4 9\n4 1 5\n1 3 2"), "counts 6 edges");
    let edges = |text: &str| read_with(ReadOptions::new().format(Format::Edges), text);
    assert_says(&edges("4 9\n1 2\n2 3\n3 4\n4 1").unwrap_err().to_string(), "counts 9 edges");
    assert_eq!(problem("6\n4\n0 1\n1 2\n2 3\n3 0").size(), 6);
    assert_says(&warnings(format!("{BARE}\n141")), "known length");
    // The stump of a row is no known length.
    assert_eq!(read_with(ReadOptions::new(), "1.5 2\n3 4\n5 6.5\n7 9\n8").unwrap_err().line(), Some(5));
    assert_eq!(problem("3 0\n0 0\n3 4\n0 4").size(), 4);
}

#[test]
fn a_square_needs_evidence() {
    for file in ["a,b,c,d\n1,7,3,9\n5,2,8,4\n6,6,1,3\n9,4,7,5", "1 307 287 2\n2 896 476 3\n3 769 481 4\n4 611 220 5"] {
        let error = read_with(ReadOptions::new(), file).unwrap_err();
        assert!(error.kind() == ErrorKind::Ambiguous && error.to_string().contains("--columns"), "{error}");
    }
    assert_says(&warnings("3 7 3 9\n5 2 8 4\n6 6 1 3\n9 4 7 5"), "only its shape");
}

#[test]
fn ids_and_known_lengths_are_no_weights() {
    let triangle = weights(&problem("25\n27 87\n80 33 39"));
    for file in [
        "1\n2 25\n3 27 87\n4 80 33 39",
        "4\n25 27 80\n87 33\n39\n124",
        "4\n25\n27 87\n80 33 39\n124",
        "[[25,27,80],[87,33],[39],[]]",
    ] {
        assert_eq!(weights(&problem(file)), triangle, "{file}");
    }
    for header in ["101 205 310 77", "North South East West"] {
        assert_eq!(weights(&problem(format!("{header}\n{BARE}"))), weights(&problem(BARE)));
    }
    assert_same(",0,1\n0,963.5,957\n1,245,267", "963.5 957\n245 267");
    assert_eq!(problem("0\n1 0\n2 1 0\n3 2 1 0").weight(0, 3), Some(3.0));
}

#[test]
fn zeros_are_weights_unless_they_are_a_third_of_a_symmetric_matrix() {
    let few = problem("0 0 20 30\n0 0 40 50\n20 40 0 60\n30 50 60 0");
    assert!(few.weight(0, 1) == Some(0.0) && few.warnings()[0].contains("--no-edge 0"));
    let many = problem("0 0 20 30\n0 0 40 50\n20 40 0 0\n30 50 0 0");
    assert!(many.weight(0, 1).is_none() && many.warnings()[0].contains("--no-edge none"));
}

#[test]
fn literals_of_many_languages() {
    for file in [
        "array([[ 0., 10., 20., 30.],\n [11., 0., 40., 50.], [21., 41., 0., 60.], [31., 51., 61., 0.]], dtype=float32)",
        "int d[4][4] = {{0,10,20,30}, // a\n{11,0,40,50},{21,41,0,60},{31,51,61,0}};",
        "long[][] d = new long[][] {\n{0,10,20,30},{11,0,40,50},{21,41,0,60},{31,51,61,0},};",
        "data[\"distance_matrix\"] = [\n # fmt: off\n[0,10,20,30],[11,0,40,50],[21,41,0,60],[31,51,61,float('inf')],\n]",
        "[[0,10,20,30],[11,0,40,50],[21,41,0,60],[31,51,61,np.inf],]",
        "[0,10,20,30],\n[11,0,40,50],\n[21,41,0,60],\n[31,51,61,0]",
        "[[ 0 10 20\n 30]\n [11 0 40\n 50]\n [21 41 0\n 60]\n [31 51 61\n 0]]",
        "import numpy as np\nn = 4\nd = ((0,10,20,30),(11,0,40,50),(21,41,0,60),(31,51,61,0))",
        "vector<vector<int>> d{{0,10,20,30},{11,0,40,50},{21,41,0,60},{31,51,61,0}};",
        "Float64[0 10 ...\n20 30; 11 0 40 50; 21 41 0 60; 31 51 61 0]",
        "4\n0 10 20 30 11 0 40 50 21 41\n0 60 31 51 61 0",
        "D = [0 10 20 30\n11 0 40 50\n21 41 0 60\n31 51 61 0]",
        "[0 10 20 30; 11 0 40 50; 21 41 0 60; 31 51 61 0]",
    ] {
        assert_same(file, BARE);
    }
    assert_same("cities = [(1.5, 2), (30, 4), (5, 60)]", "1.5 2\n30 4\n5 60");
    assert_says(&refusal("d = [[0 1 ... 3]\n [1 0 ... 5]]"), "not printed");
    assert_says(&refusal("d = [[0, 1], [1, 0]"), "the end of the file");
}

#[test]
fn graph_formats() {
    let graphml = r#"<graphml><key id="w" for="edge" attr.name="length"><default>2</default></key>
        <key id="n" for="node" attr.name="label"/><graph edgedefault="undirected">
        <node id="0"><data key="n">a</data></node><node id="1"><data key="n">b</data></node>
        <node id="2"><data key="n">c</data></node><edge source="0" target="1"><data key="w">1</data></edge>
        <edge source="1" target="2"/><edge source="2" target="0"><data key="w">3</data></edge></graph></graphml>"#;
    let gml = "Creator \"x\"\ngraph [ node [ id 0 label \"a\" graphics [ x 1 ] ] node [ id 1 label \"&#98;\" ]
        node [ id 2 label \"c\" ] edge [ source 0 target 1 value 1 ] edge [ source 1 target 2 value 2 ]
        edge [ source 2 target 0 value 3 ] ]";
    let dot = "/* ring */ strict graph \"G\" { rankdir=LR; node [shape=box]; a:n--b [label=1, penwidth=9]
        subgraph s { edge [label=\"2\"]; b -- \"c\" } c -- {a} [label=3] }";
    [graphml, gml, dot].iter().for_each(|file| assert_same(file, RING));
    assert_eq!(problem(graphml.replace("undirected", "directed")).weight(1, 0), None);
    assert_eq!(problem(gml.replace("graph [", "graph [ directed 1")).kind(), Kind::Atsp);
    let chain = problem("digraph { a -> b -> c [dir=both]; c -> a; lone }");
    assert_eq!((chain.size(), chain.weight(1, 0), chain.weight(0, 2)), (4, Some(1.0), None));
    assert_says(&warnings("graph { a -- b [weight=2]; b -- c; c -- a [weight=1] }"), "no weight");
    assert_says(&refusal("graph { a -- b; b -- "), "the end of the file");
    assert_same("A B E\nB C\nC D\nD E\nE", "A B\nA E\nB C\nC D\nD E");
    assert_same("#x\n# GMT now\n#\na 2\nb {'weight': 1}\nc {'weight': 3}\nb 1\nc {'weight': 2}\nc 0", RING);
    assert_eq!(problem("#x\n# GMT now\n#\n0 1 2\n1 2 3\n2 3 0\n3 0 1").kind(), Kind::Dhcp);
    assert_eq!(problem(graphml.replace("<edge source=\"1\"", "<node id=\"3\"/><edge source=\"1\"")).size(), 4);
    assert_same("a: b c\nb: a c\nc: a b d\nd: c", "a b\na c\nb c\nc d");
    assert_eq!(problem("1 2 3 4\n2 1 5 6\n3 1 5 6\n4 1 5 6\n5 2 3 4\n6 2 3 4").kind(), Kind::Hcp);
}

#[test]
fn replies_of_routers() {
    let expected = weights(&problem(",a,b\na,0,5\nb,inf,0"));
    for reply in [
        r#"{"matrixId":"x","matrix":{"numOrigins":2,"numDestinations":2,"travelTimes":[0,5,0,0],"errorCodes":[0,3,1,0]}}"#,
        r#"{"response":{"matrixEntry":[{"startIndex":0,"destinationIndex":0,"summary":{"travelTime":0}},
            {"startIndex":0,"destinationIndex":1,"summary":{"travelTime":5}},{"startIndex":1,"destinationIndex":0,
            "status":"failed"},{"startIndex":1,"destinationIndex":1,"summary":{"travelTime":0}}]}}"#,
        r#"[{"originIndex":1,"destinationIndex":1,"condition":"ROUTE_EXISTS"},{"duration":"0s","condition":"ROUTE_EXISTS"},
            {"destinationIndex":1,"duration":"5s"},{"originIndex":1,"condition":"ROUTE_NOT_FOUND"}]"#,
        r#"{"durations":[[0,5],[null,0]],"metadata":{"service":"matrix"},"sources":[{"snapped_distance":2},{}]}"#,
    ] {
        assert_eq!((weights(&problem(reply)), problem(reply).unit()), (expected.clone(), Some("s")), "{reply}");
    }
    assert_says(&refusal(r#"{"times":[[7,5],[4,9]],"info":{}}"#), "different places");
    assert_says(&warnings(r#"{"code":"Ok","durations":[[0,5],[4,0]],"sources":[{},{"distance":2400}]}"#), "stop 2");
}

#[test]
fn what_a_workbook_hides() {
    let mut book = Workbook::new();
    let (sheet, plain) = (book.add_worksheet(), Style::new());
    sheet.write_row(0, 0, ["from", "to", "km"]).unwrap().write_column(1, 1, ["b", "c", "c"]).unwrap();
    sheet.merge_range(1, 0, 2, 0, "a", &plain).unwrap().write(3, 0, "b").unwrap();
    for (row, (value, code)) in (1..).zip([(1.0, "0.0 km"), (3000.0, "#,##0\\ \"m\""), (2.0, "0 \"km\"")]) {
        sheet.write_with_format(row, 2, value, &Style::new().set_num_format(code)).unwrap();
    }
    assert_same(book.save_to_buffer().unwrap(), "from,to,weight\na,b,1000\na,c,3000\nb,c,2000");

    let table = |text: &str| text.lines().map(|row| row.split(',').map(String::from).collect()).collect();
    let stops = "name,x,y\na,1,2\nb,3,4\nc,5,7\nd,8,1\ne,9,9";
    assert_same(workbook(&[("Cover", &table("Vans,3,4\nDays,5,6")), ("Stops", &table(stops))]), stops);
}

#[test]
fn a_workbooks_times_and_dates_come_back_as_such() {
    let mut book = Workbook::new();
    let sheet =
        book.add_worksheet().write_row(0, 0, ["x", "y", "opens", "day"]).unwrap().write_row(1, 0, [1, 2]).unwrap();
    for (column, (text, code)) in (2..).zip([("08:30:00", "h:mm"), ("2026-03-01", "d.m.yyyy")]) {
        sheet
            .write_with_format(
                1,
                column,
                ExcelDateTime::parse_from_str(text).unwrap(),
                &Style::new().set_num_format(code),
            )
            .unwrap();
    }
    let route = written(&problem(book.save_to_buffer().unwrap()), &[0], TourFormat::Xlsx);
    let mut book: calamine::Xlsx<_> = calamine::open_workbook_from_rs(std::io::Cursor::new(route)).unwrap();
    let cells = calamine::Reader::worksheet_range(&mut book, "route").unwrap();
    let days = [4, 5].map(|column| calamine::DataType::get_datetime(&cells[(1, column)]).map(|moment| moment.as_f64()));
    assert_eq!(days, [Some(8.5 / 24.0), Some(46082.0)]);
}

#[test]
fn tables_of_routes_are_tidy() {
    let csv = |problem: &Problem, tour: &[usize]| String::from_utf8(written(problem, tour, TourFormat::Csv)).unwrap();
    let once = csv(&problem("name,total,x,y\na,7,0,0\nb,8,0.1,0\nc,9,0.4,0"), &[0, 1, 2]);
    assert_eq!(
        once,
        "position,node,name,total,x,y,leg,total\n1,1,a,7,0,0,0.1,0.1\n2,2,b,8,0.1,0,0.3,0.4\n3,3,c,9,0.4,0,0.4,0.8\n"
    );
    assert_eq!(csv(&problem(&once), &[0, 1, 2]), once);
    assert!(csv(&problem("from,to,km\na,b,1\nb,c,2"), &[0, 1, 2]).ends_with("2,2,b,2,3\n3,3,c,,\n"));
}

#[test]
fn a_column_gives_the_order_unless_the_rows_were_moved() {
    let sheet = "name,x,y,Stop no.\na,0,0,2\nb,1,0,3\nc,1,1,1";
    let tour = |text: &str| problem(sheet).read_tour_from(text.as_bytes(), "tour").unwrap();
    assert_eq!(tour(sheet), [2, 0, 1]);
    assert_eq!(tour("name,x,y,Stop no.\nb,1,0,3\na,0,0,2\nc,1,1,1"), [1, 0, 2]);
    assert_eq!(tour("name,order\na,3\nb,1\nc,2"), [1, 2, 0]);
}

#[test]
fn a_number_among_names_that_are_numbers_gets_a_warning() {
    let folder = Folder::from("tests/readings", &["ids.csv"]);
    folder.write("stops.txt", "101\n2\n105\n");
    assert_says(&folder.run("solve ids.csv --stops stops.txt").err, "the one named 102");
    assert_eq!(folder.run("solve ids.csv --last 103").err, "");
}

#[test]
fn maps_by_their_system_and_in_layers() {
    let map = |system: &str| {
        let crs = format!(r#""crs":{{"type":"name","properties":{{"name":"{system}"}}}}"#);
        problem(format!(r#"{{"type":"MultiPoint",{crs},"coordinates":[[8,50],[9,51]]}}"#)).is_geographic()
    };
    assert!(
        ["urn:ogc:def:crs:EPSG:6.6:4326", "urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:9057", "+init=epsg:4258"].map(map)
            == [true; 4]
    );
    assert!(["EPSG:4647", "urn:ogc:def:crs:EPSG::25832", "EPSG:4087", "WGS 84 / UTM zone 32N"].map(map) == [false; 4]);

    let mut kmz = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let place = |at: &str| format!("<Placemark><Point><coordinates>{at}</coordinates></Point></Placemark>");
    let link = "<NetworkLink><Link><href>layers/stops.kml</href></Link></NetworkLink>";
    for (name, body) in [("doc.kml", link.to_owned()), ("layers/stops.kml", place("8,50") + &place("9,51"))] {
        kmz.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        write!(kmz, "<?xml version=\"1.0\"?>\n<kml><Document>{body}</Document></kml>").unwrap();
    }
    assert_same(kmz.finish().unwrap().into_inner(), "lon,lat\n8,50\n9,51");
}

#[test]
fn the_dialect_of_lkh() {
    let exact = problem("TYPE: TSP\nEDGE_WEIGHT_TYPE: EXACT_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\nEOF");
    assert_eq!(exact.weight(0, 1), Some(2f64.sqrt()));
    let list = "TYPE: TSP\nDIMENSION: 3\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n1 2 1\n2 3 2\n3 1 3\n-1\nEOF";
    assert_eq!(weights(&problem(list)), weights(&problem(RING)));
}

#[test]
fn errors_have_a_kind_and_a_source() {
    let missing = Problem::read("no such file").unwrap_err();
    assert!(missing.kind() == ErrorKind::Io && std::error::Error::source(&missing).unwrap().is::<std::io::Error>());
    assert_eq!(problem(RING).measure(&[0, 0, 1], false).unwrap_err().kind(), ErrorKind::Tour);
    assert_eq!("square".parse::<Format>().unwrap_err().kind(), ErrorKind::Usage);
    assert!(Format::ALL.iter().all(|&format| format.to_string().parse() == Ok(format)));
}
