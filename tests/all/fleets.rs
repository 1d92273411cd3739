//! Several routes through the command: its options, and the files of Solomon, VROOM and CVRPLIB.

use serde_json::{Value, json};

use crate::support::{Folder, assert_says, refusal};

/// Two stops on either side of the depot, 3 and 5 away.
const SOLOMON: &str = "R0\n\nVEHICLE\nNUMBER CAPACITY\n 3 10\n\nCUSTOMER\n\
    CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n \n\
    0 5 0 0 0 99 0\n1 8 0 5 20 30 1\n2 10 0 5 0 6 1\n3 2 0 5 0 3 1\n4 0 0 5 0 99 1\n";
const MINUTES: &str = "from,to,weight\na,b,30 min\na,c,30 min\nb,c,20 min\n";

fn folder(file: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.write("in.txt", file);
    folder
}

fn tours(report: &Value) -> Vec<String> {
    let mut tours = Vec::from_iter(report["routes"].as_array().unwrap().iter().map(|route| route["tour"].to_string()));
    tours.sort();
    tours
}

/// Places on a line, ten seconds apart, with a job at the second and a shipment from the fourth to the third.
fn request() -> Value {
    let durations = Vec::from_iter((0..4i32).map(|a| Vec::from_iter((0..4).map(|b| 10 * (a - b).abs()))));
    json!({
        "vehicles": [{"id": 1, "start_index": 0, "end_index": 0, "capacity": [4], "time_window": [100, 900]}],
        "jobs": [{"id": 7, "description": "Mill", "location_index": 1, "service": 5, "delivery": [3], "time_windows": [[0, 50], [300, 400]]}],
        "shipments": [{"amount": [2], "pickup": {"id": 7, "location_index": 3}, "delivery": {"id": 7, "location_index": 2}}],
        "matrices": {"car": {"durations": durations}},
    })
}

/// The request, with `value` put at `path`.
fn changed(path: &str, value: Value) -> Folder {
    let (mut request, (parent, key)) = (request(), path.rsplit_once('/').unwrap());
    match request.pointer_mut(parent).unwrap() {
        Value::Array(items) => items.push(value),
        object => object[key] = value,
    }
    folder(&serde_json::to_string_pretty(&request).unwrap())
}

#[test]
fn a_solomon_file_is_solved_and_its_solution_is_read_again() {
    let folder = folder(SOLOMON);
    let report = folder.run("solve in.txt --json -o out.sol").json();
    assert_eq!((tours(&report), report["length"].as_f64()), (vec!["[0,2,1]".into(), "[0,3,4]".into()], Some(20.0)));
    let written = folder.read("out.sol");
    assert!(
        ["Route #1: 2 1\nRoute #2: 3 4\nCost 20\n", "Route #1: 3 4\nRoute #2: 2 1\nCost 20\n"].contains(&&*written),
        "{written}"
    );

    folder.write("other.sol", "Instance name : R0\nSolution\nRoute 1 : 0 2 0\nRoute 2 : 1\nRoute 3 : 3 4\nRoute 4 :\n");
    folder.write("late.sol", "Route #1: 1 2\nRoute #2: 3 4\nCost 20\n");
    folder.write("strange.sol", "Route #1: 2 1\nRoute #2: 3 5\n");
    let ran = folder.run("compare in.txt out.sol other.sol late.sol strange.sol --json");
    let rows: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!([0, 1, 2].map(|row| rows[row]["length"].as_f64().unwrap()), [20.0, 26.0, 20.0]);
    assert_eq!([0, 1, 2, 3].map(|row| rows[row]["valid"] == true), [true, true, false, false]);
    assert_says(rows[2]["problem"].as_str().unwrap(), "node 2 is reached at 23");
    assert_says(rows[3]["problem"].as_str().unwrap(), "line 2: there is no node 5");
}

#[test]
fn a_bad_solomon_file_is_refused_with_its_line() {
    let faults = [
        (" 3 10", " 3", "5: expected the number of vehicles and their capacity"),
        (" 3 10", " 0 10", "5: there must be a vehicle"),
        ("5 0 99 1\n", "5 0\n", "14: expected number, x, y, demand, ready time, due date, service time, found 5"),
        ("5 20 30", "5 40 30", "11: the window of node 1 ends at 30"),
        ("2 10 0 5", "2 10 0 five", "12: expected a number for the demand"),
        ("3 2 0", "2 2 0", "13: customer 2 comes after customer 2"),
    ];
    for (sound, faulty, cause) in faults {
        assert_says(&refusal(SOLOMON.replace(sound, faulty)), cause);
    }
}

#[test]
fn a_vroom_request_is_obeyed() {
    let solved = |path: &str, value: Value| changed(path, value).run("solve in.txt --json").json();
    let report = solved("/options", json!({"g": true}));
    assert_eq!(report["labels"], json!(["start", "job 7: Mill", "pickup 7", "delivery 7"]));
    assert_eq!((&report["routes"][0]["start"], &report["length"]), (&json!([100, 300, 325, 335]), &json!(60)));
    assert_eq!(solved("/vehicles/0/end_index", Value::Null)["length"], 40);
    assert_eq!(solved("/vehicles/0/end_index", json!(3))["labels"][4], "end");
    assert_eq!(solved("/matrices/car/costs", json!(vec![[1; 4]; 4]))["length"], 4);
    assert_says(&changed("/jobs/0/colour", json!("red")).run("solve in.txt").err, "ignored: \"colour\"");

    // What is picked up at the job leaves no room for the shipment, before it or after.
    let mut request = request();
    request["jobs"][0]["pickup"] = json!([3]);
    assert_says(&folder(&request.to_string()).run("solve in.txt").out, "no routes keep every rule");
    assert_eq!(
        folder(&request.to_string()).run("solve in.txt --skip --json").json()["skipped"][0]["label"],
        "job 7: Mill"
    );
    request["jobs"][0]["priority"] = json!(1);
    assert_eq!(
        folder(&request.to_string()).run("solve in.txt --json").json()["labels"],
        json!(["start", "job 7: Mill"])
    );
}

#[test]
fn what_a_vroom_request_cannot_have_is_refused_by_name() {
    let other = json!({"id": 2, "start_index": 0, "end_index": 0, "capacity": [5], "time_window": [100, 900]});
    let faults = [
        ("/vehicles/0/breaks", json!([{"id": 1}]), "breaks of vehicle 1"),
        ("/vehicles/0/max_tasks", json!(0), "max_tasks of vehicle 1"),
        ("/vehicles/0/max_distance", json!(9), "max_distance of vehicle 1"),
        ("/vehicles/0/speed_factor", json!(0.5), "speed_factor of vehicle 1"),
        ("/vehicles/0/costs", json!({"fixed": 9}), "fixed of the costs of vehicle 1"),
        ("/vehicles/0/start_index", Value::Null, "start of vehicle 1 is missing"),
        ("/vehicles/0/profile", json!("bike"), "no durations for the profile \"bike\""),
        ("/vehicles/1", other, "capacity of vehicle 2 is not that of the first"),
        ("/jobs/0/skills", json!([1]), "skills of job 7"),
        ("/jobs/0/setup", json!(60), "setup of job 7"),
        ("/jobs/0/delivery", json!([1, 1]), "delivery of job 7 has more than one kind"),
        ("/jobs/0/service", json!("5"), "service of job 7 is no number"),
        ("/jobs/0/time_windows", json!([1, 2]), "time_windows of job 7 needs a list of two"),
        ("/jobs/0/location_index", json!(4), "beyond the 4 rows"),
        ("/jobs/1", json!({"id": 7, "location_index": 1}), "id of job 7 is that of another"),
        ("/shipments/0/pickup", Value::Null, "pickup of a shipment is missing"),
        ("/matrices/car/durations/3/4", json!(1), "row 3 of the matrix"),
        ("/matrices", Value::Null, "start of vehicle 1 is missing, and there are no matrices"),
    ];
    for (path, value, cause) in faults {
        assert_says(&refusal(changed(path, value).read("in.txt")), cause);
    }
    let request = "{\"vehicles\": [{\"start\": [13, 52]}],\n\"jobs\": [\n{\"id\": 1, \"location\": [13, 53], \"time_windows\": [[1, 2]]}]}";
    assert_says(&refusal(request), "3: time_window, time_windows and max_travel_time need");
}

#[test]
fn a_shift_and_balance_share_out_the_stops() {
    let folder = folder(MINUTES);
    let solved = |options: &str| {
        let report = folder.run(&format!("solve in.txt --json --days 2 {options}")).json();
        (report["length"].as_i64().unwrap(), report["longest"].as_i64().unwrap())
    };
    // Without a clock the longest route is a length, and with one it is in seconds.
    assert_eq!(["", "--balance"].map(solved), [(80, 80), (120, 60)]);
    assert_eq!(["--shift 80", "--shift 1.5h"].map(solved), [(80, 4800); 2]);
    assert_eq!(["--shift 79", "--shift 1h", "--shift 3600s"].map(solved), [(120, 3600); 3]);
    assert_says(&folder.run("solve in.txt --days 2 --balance -o two.sol").out, "60, optimal");
    folder.write("one.sol", "Route #1: 1 2\n");
    let rows = folder.run("compare in.txt one.sol two.sol --days 2 --balance --json").json();
    assert_eq!((&rows[0]["longest"], &rows[1]["gap_percent"]), (&json!(80), &json!(0.0)));

    assert_says(
        &self::folder(&MINUTES.replace("min", "km")).run("solve in.txt --shift 1h").err,
        "the weights are in km",
    );
    assert_says(&self::folder(SOLOMON).run("solve in.txt --shift 1h").err, "have no unit; give --unit");
}

#[test]
fn a_scale_is_refused_unless_distances_are_exact() {
    let file =
        "TYPE: TSP\nVEHICLES: 2\nSCALE: 10\nEDGE_WEIGHT_TYPE: FLOOR_2D\nNODE_COORD_SECTION\n1 0 0\n2 1.5 0\nEOF\n";
    assert_says(&refusal(file), "3: SCALE");
    assert_eq!(folder(file).run("solve in.txt --metric euclidean --json").json()["length"], 3.0);
}
