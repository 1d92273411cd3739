//! A table's stops with the weights of a matrix or a network, and stops from a column.

use serde_json::{Value, json};

use crate::support::{Folder, assert_says, workbook};

const MINUTES: &str = "minutes,Far,Old Mill,Depot,Dock\nFar,0,9,9,9\nOld Mill,9,0,4,2\nDepot,9,1,0,5\nDock,9,6,3,0\n";

/// A square of one-way streets, a slow two-way diagonal, and a dead end. The first street has a bend.
pub fn graphml() -> String {
    let nodes = [(10, 13.0, 52.0), (11, 13.01, 52.0), (12, 13.01, 52.01), (13, 13.0, 52.01), (14, 13.0, 52.02)];
    let nodes =
        nodes.map(|(id, x, y)| format!(r#"<node id="{id}"><data key="x">{x}</data><data key="y">{y}</data></node>"#));
    let arcs = [
        (10, 11, 60),
        (10, 11, 99),
        (11, 12, 60),
        (12, 13, 60),
        (13, 10, 60),
        (10, 12, 500),
        (12, 10, 500),
        (13, 14, 30),
        (14, 13, 30),
    ];
    let arcs = arcs.map(|(a, b, seconds)| {
        let bend = if (a, seconds) == (10, 60) {
            r#"<data key="g">LINESTRING (13 52, 13.005 51.995, 13.01 52)</data>"#
        } else {
            ""
        };
        format!(r#"<edge source="{a}" target="{b}"><data key="l">1</data><data key="t">{seconds}</data>{bend}</edge>"#)
    });
    let keys = [("x", "x"), ("y", "y"), ("l", "length"), ("t", "travel_time"), ("g", "geometry")];
    let keys = keys.map(|(id, name)| format!(r#"<key id="{id}" attr.name="{name}"/>"#));
    format!(
        r#"<graphml>{}<graph edgedefault="directed">{}{}</graph></graphml>"#,
        keys.concat(),
        nodes.concat(),
        arcs.concat()
    )
}

#[test]
fn a_matrix_is_matched_by_name_or_else_by_position() {
    let sheets = [
        "Depot\nDock\nOld Mill\n",
        "customer\nDepot\ndock\nOld Mill\n",
        "Round of Monday\nname,phone,note\nDepot,,by the gate\nDock,0301,\nOld Mill,0302,\n",
        "name,site,lat,lon\nA,Depot,52,13\nB,Dock,52.1,13\nC,Old Mill,52,13.1\n",
        "name\nDepot\nDock\nOld Mill\nDock\n",
    ];
    for sheet in sheets {
        let report =
            Folder::of_texts(&[("in.csv", sheet), ("m.csv", MINUTES)]).run("solve in.csv --matrix m.csv --json").json();
        assert_eq!(
            (&report["length"], &report["unit"], &report["tour"][1]),
            (&json!(6), &json!("min"), &json!(3)),
            "{sheet}"
        );
    }
    // OSRM names its places after their streets.
    let sources = json!(
        [("Dock", 52.0), ("High St", 52.1), ("Low St", 52.2)]
            .map(|(name, north)| json!({"name": name, "location": [13.0, north]}))
    );
    let reply = json!({"code": "Ok", "durations": [[0, 1, 9], [9, 0, 1], [1, 9, 0]], "sources": sources, "destinations": sources});
    let folder = Folder::of_texts(&[
        ("in.csv", sheets[0]),
        ("moved.csv", sheets[3]),
        ("m.json", &reply.to_string()),
        ("bare", "0 1 9\n9 0 1\n1 9 0\n"),
    ]);
    let ran = folder.run("solve in.csv --matrix m.json --json -o out.gpx");
    assert_eq!((&ran.json()["labels"], &*ran.err), (&json!(["Depot", "Dock", "Old Mill"]), ""));
    assert_says(&folder.read("out.gpx"), r#"lat="52.1" lon="13"><name>Dock"#);
    assert_says(
        &folder.run("solve moved.csv --matrix m.json").err,
        "node \"C\" lies 23.3 km from the router's place 3",
    );
    assert_eq!(folder.run("solve in.csv --matrix bare --json").json()["length"], 3);
    assert_says(&folder.run("solve in.csv --matrix moved.csv").err, "holds points, and no weights");
    assert_says(&folder.run("solve in.csv --matrix m.json -o m.json").err, "is an input");
}

#[test]
fn a_sheet_that_was_sorted_since_the_router_was_asked_gets_a_warning() {
    let (folder, options) =
        (Folder::of_instances("."), "--matrix shops-osrm.json --iterations 9 --ignore hours --ignore service");
    assert_eq!(folder.run(&format!("solve shops.csv {options} -o sorted.csv")).err, "");
    assert_says(&folder.run(&format!("solve sorted.csv {options}")).err, "are its rows in their order?");
}

#[test]
fn routes_follow_the_streets_of_a_network() {
    let stops = "name,lat,lon\nDepot,52.0001,13\nEnd,52.02,13.0001\nTwin,52.0101,13.01\nCorner,52.01,13.0101\n";
    let folder = Folder::of_texts(&[("in.csv", stops), ("n.graphml", &graphml())]);
    let report = folder.run("solve in.csv --network n.graphml --json -o out.geojson -o out.csv -o out.html").json();
    assert_eq!((&report["length"], &report["unit"]), (&json!(300), &json!("s")));
    assert_eq!((&report["walk"], &report["labels"][3]), (&json!([10, 11, 12, 13, 14, 13, 10]), &json!("End")));
    let map: Value = serde_json::from_str(&folder.read("out.geojson")).unwrap();
    assert_eq!(
        map["features"][0]["geometry"]["coordinates"].as_array().unwrap()[..4],
        json!([[13.0, 52.0001], [13.0, 52.0], [13.005, 51.995], [13.01, 52.0]]).as_array().unwrap()[..]
    );
    assert_eq!(folder.read("out.csv").lines().count(), 5);
    let report =
        folder.run("solve in.csv --network n.graphml --first 52,13.0101 --last Depot --depart 8:00 --json").json();
    assert_eq!(report["routes"][0]["arrive"], json!([28800, 28860, 28860, 28950, 29040]));

    let line = |points: Value, oneway: &str| json!({"type": "Feature", "properties": {"oneway": oneway}, "geometry": {"type": "LineString", "coordinates": points}});
    let lines = [line(json!([[0, 0], [0, 1], [1, 1], [1, 0]]), "-1"), line(json!([[1, 0], [0, 0]]), "no")];
    folder.write("n.geojson", &json!({"type": "FeatureCollection", "features": lines}).to_string());
    folder.write("two.csv", "name,lat,lon\nA,0.001,0\nB,1,0\n");
    let report = folder.run("solve two.csv --network n.geojson --open --first A --json").json();
    assert!((report["length"].as_f64().unwrap() / 111_195.0 - 3.0).abs() < 0.01 && report["unit"] == "m");
}

#[test]
fn a_walk_serves_a_stop_when_it_first_passes_it_unless_a_rule_forbids() {
    let street = "from,to,minutes\nA,B,1\nB,C,1\nC,D,1\nD,E,1\n";
    let folder = Folder::of_texts(&[
        ("street.csv", street),
        ("start", "A\nE\nD\nC\nB\n"),
        ("in.csv", "name,after,opens\nA,,\nD,,\nB,E,\nE,,\nC,,\n"),
    ]);
    let labels = |options: &str| folder.run(&format!("solve {options} --json")).json()["labels"].clone();
    assert_eq!(labels("street.csv --revisit --start start"), json!(["A", "B", "C", "D", "E"]));
    assert_eq!(labels("in.csv --network street.csv --start start"), json!(["A", "C", "D", "E", "B"]));
    assert_eq!(
        labels("in.csv --network street.csv --start start --ignore after --depart 8:00"),
        json!(["A", "B", "C", "D", "E"])
    );
}

#[test]
fn stops_come_from_a_column_of_a_table() {
    let folder = Folder::of_texts(&[
        ("street.csv", "from,to,km\nA,B,1\nB,C,2\nC,D,4\n"),
        ("a.csv", "parcels;place;closes\n1;C;9:00\n2;A;\n"),
        ("b.csv", "Stops\nC\nA\n"),
    ]);
    let rows =
        vec![vec!["order".into(), "customer".into()], vec!["4".into(), "C".into()], vec!["2".into(), "A".into()]];
    std::fs::write(folder.path("c.xlsx"), workbook(&[("today", &rows)])).unwrap();
    for file in ["a.csv", "b.csv", "c.xlsx"] {
        let ran = folder.run(&format!("solve street.csv --stops {file} --json"));
        assert_eq!((&ran.json()["labels"], &ran.json()["length"]), (&json!(["C", "A"]), &json!(6)), "{file}");
        assert_eq!(ran.err.contains("states no rules, as \"closes\" would"), file == "a.csv");
    }
    folder.write("a.csv", "id,place\n1,C\n2,Q\n");
    assert_says(&folder.run("solve street.csv --stops a.csv").err, "a.csv:3: no node has the name or number \"Q\"");
}
