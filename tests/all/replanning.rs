//! Planning again, and today's routes against the best.

use serde_json::json;

use crate::support::{Folder, assert_says};

/// On a line. The first parcel has been picked up, and the second delivered.
const COURIER: &str = "name,x,y,after,load,done\nDepot,0,0,,,\nGet A,1,0,,4,yes\nPut A,9,0,Get A,-4,\nGet B,2,0,,1,9:41\n\
    Put B,3,0,Get B,-1,x\nGet C,5,0,,3,FALSE\nPut C,7,0,Get C,-3,0\n";

#[test]
fn what_is_done_is_left_out_and_its_load_is_on_board() {
    let folder = Folder::of_texts(&[("in.csv", COURIER)]);
    let report = folder.run("solve in.csv --skip-done --capacity 5 --first 4,0 --last Depot --json -o out.csv").json();
    assert_eq!(
        (&report["labels"], &report["length"]),
        (&json!(["start", "Put A", "Get C", "Put C", "Depot"]), &json!(18.0))
    );
    assert_eq!(report["tour"], json!([8, 3, 6, 7, 1]));
    assert_says(&folder.read("out.csv"), "on_board,leg,total\n1,1,8,start,4,0,,,,4,5,5\n");
    assert_eq!(
        folder.run("solve in.csv --skip-done --capacity 7 --first 4,0 --last Depot --json").json()["length"],
        14.0
    );
    // Of two vehicles, the one that has the parcel delivers it.
    let report = folder.run("solve in.csv --skip-done --capacity 4 --vehicles 2 --balance --json").json();
    let mut loads =
        Vec::from_iter(report["routes"].as_array().unwrap().iter().map(|route| route["load"].as_i64().unwrap()));
    loads.retain(|&load| load == 4);
    assert_eq!((loads.len(), &report["longest"]), (1, &json!(18)));

    folder.write("in.csv", &COURIER.replace("Get A,-4", ","));
    assert_says(&folder.run("solve in.csv --skip-done --capacity 5 --vehicles 2").err, "taken on 4 for no later stop");
    folder.write("m.csv", &"0,1,1,1,1,1,1\n".repeat(7));
    assert_says(
        &folder.run("solve in.csv --matrix m.csv --first 6.5,0").err,
        "no weights for the place 6.5, 0; the nearest is node \"Put C\"",
    );
}

#[test]
fn an_earlier_plan_is_mended() {
    let folder = Folder::of_instances(".");
    let shops = folder.read("shops.csv");
    // One shop is gone, one is new, and one closes earlier.
    let today = shops.replace("Nursery,", "Bandstand,").replace("52.56207,13.43873,,", "52.56207,13.43873,6:00-6:45,");
    folder.write("today.csv", &today);
    for rules in ["", "--speed 30 --depart 6:00 --capacity 60"] {
        let names = ["old.csv", "old.xlsx", "old.json", "old.gpx", "old.geojson", "old.kml"];
        assert_eq!(folder.run(&format!("solve shops.csv {rules} --iterations 300 -o {}", names.join(" -o "))).code, 0);
        for name in names {
            let ran = folder.run(&format!("solve today.csv {rules} --iterations 20 --start {name} -o new.csv"));
            assert_says(&ran.err, "stops that are gone are left out: \"Nursery\"");
            assert_says(
                &ran.err,
                if rules.is_empty() { "new stops are added: \"Bandstand\"" } else { "start tour 1 is mended" },
            );
            assert_eq!((ran.code, folder.run(&format!("compare today.csv new.csv {rules}")).code), (0, 0));
        }
    }
    let folder = Folder::of_texts(&[("in.csv", COURIER), ("backwards", "Depot\nPut A\nGet A\nGet C\nPut C\nPut C\n")]);
    assert_eq!(folder.run("solve in.csv --capacity 4 --start backwards --json").json()["length"], 24.0);
}

#[test]
fn a_sheet_with_route_and_order_is_compared_with_the_best() {
    let sheet = "Monday\nVan;Stop no;name;x;y;closes;demand\n;;Depot;0;0;;\nB;2;Near;-1;0;8:02;2\nA;1;East;5;0;;6\nB;1;Far;-4;0;;2\nB;3;Odd;2;0;;2\n";
    let folder = Folder::of_texts(&[("in.csv", sheet)]);
    let rules = "--unit km --speed 60 --depart 8:00";
    let rows = folder.run(&format!("compare in.csv {rules} --capacity 5 --json")).json();
    assert_eq!(
        (&rows[0]["valid"], &rows[0]["length"], rows[0]["routes"].as_array().unwrap().len()),
        (&json!(false), &json!(22.0), 2)
    );
    let breaches = [
        "node \"Near\" is reached at 8:07, which is 0:05 after it closes at 8:02",
        "6 is on board after node \"Depot\", which is 1 more than the capacity of 5, on the way to node \"Far\"",
        "6 is on board after node \"Depot\", which is 1 more than the capacity of 5, on the way to node \"East\"",
    ];
    assert_eq!((&rows[0]["breaches"], &rows[1]["valid"]), (&json!(breaches), &json!(false)));
    let ran = folder.run(&format!("compare in.csv {rules} --capacity 8"));
    assert_says(&ran.out, "the best found keeps every rule, and saves 4 km (18.2%) against in.csv");
    assert_eq!((ran.code, &folder.run("compare in.csv --json").json()[0]["saving"]), (1, &json!(4)));
    assert_says(&folder.run("compare in.csv in.csv --vehicles 1").out, "there are 2 routes");
    folder.write(
        "week.csv",
        "Customer,x,y,Day,Run,Stop\nD,0,0,,,\nA,1,0,Mon,1,1\nB,2,0,Tue,1,2\nC,3,0,Tue,1,1\nE,4,0,Tue,2,1\n",
    );
    assert_says(&folder.run("compare week.csv").out, "length 6: D, C, B");
    folder.write("slip.csv", &sheet.replace("B;3", "B;2"));
    assert_says(&folder.run("compare slip.csv").err, "slip.csv:7: two stops have the position 2");
}
