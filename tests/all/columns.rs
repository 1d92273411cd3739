//! The columns of a table as rules, with times, headers and loads as people type them.

use hamtour::{Error, Options, Problem};

use crate::support::{Folder, assert_says, problem};

/// A depot, and a stop at the same place with these cells.
fn stop_with(titles: &str, cells: &str, options: &Options) -> Result<Problem, Error> {
    let table = problem(format!("name|x|y|{titles}\nDepot|0|0\nShop|0|0|{cells}\n")).with_unit("min")?;
    table.under(options).map(|ruled| ruled.into_owned())
}

/// The spans in which the stop is served without a wait, found by trying each quarter of an hour from `depart` on.
fn open_spans(titles: &str, cells: &str, depart: &str) -> String {
    let ruled =
        stop_with(titles, cells, &Options::new().depart(depart)).unwrap_or_else(|error| panic!("{cells}: {error}"));
    let is_open = |quarter: &u32| {
        let later = ruled.under(&Options::new().depart(format!("{} min", 15 * quarter))).unwrap();
        let plan = later.plan(&[0, 1], false).unwrap();
        plan.broken.is_none() && plan.routes[0].start[1] == plan.routes[0].arrive[1]
    };
    let open: Vec<u32> = (0..=120).filter(is_open).collect();
    let time = |quarter: u32| format!("{}:{:02}", quarter / 4, quarter % 4 * 15);
    let spans =
        open.chunk_by(|a, b| a + 1 == *b).map(|span| format!("{}-{}", time(span[0]), time(span[span.len() - 1])));
    Vec::from_iter(spans).join(" ")
}

#[test]
fn times_are_read_in_their_usual_spellings() {
    let spellings = "9:30|17:00, 09:30:00|17:00:00, 9:30am|5pm, 9:30 AM|5:00 P.M., 9.30|17.00, 9h30|17h, 9.30 Uhr|17 Uhr, \
        0930|1700, 9:30|17, 9:30|5, 2026-03-02 09:30|2026-03-02 17:00, 2026-03-02T09:30:00+01:00|2026-03-02T17:00:00+01:00, \
        2026-03-02 09:30:00-05:00|2026-03-02 17:00:00-05:00, 02.03.2026 9:30|02.03.2026 17:00, 3/2/2026 9:30 AM|3/2/2026 5:00 PM, \
        0 days 09:30:00|0 days 17:00:00, 34200|61200, 570|1020, 0.3958333333333333|0.7083333333333334";
    for cells in spellings.split(", ") {
        assert_eq!(open_spans("opens|closes", cells, "8:00"), "9:30-17:00", "{cells}");
    }
    assert_eq!(open_spans("opens (min)|closes (min)", "600|720", "8:00"), "10:00-12:00");
    assert_eq!(open_spans("tw_start_h|tw_end_h", "9.5|17", "8:00"), "9:30-17:00");
    assert_eq!(open_spans("opens|closes|opens2|closes2", "9:00|12:00|14:00|18:00", "8:00"), "9:00-12:00 14:00-18:00");
    assert_eq!(open_spans("opens|closes", "|2026-03-02", "8:00"), "0:00-24:00");
}

#[test]
fn spans_are_read_in_their_usual_spellings() {
    let cases = [
        (
            "9-5; 9:00 – 17:00; 9am-5pm; 9-5pm; 9am-5; 9am to 5:00; 0900-1700; 9.00-17.00; 9-17 Uhr; between 9 and 17; [32400, 61200]",
            "9:00-17:00",
        ),
        (
            "9:00-12:00, 14:00-18:00; 9-12 14-18; 9-12, 2-6; 9:00-12:00, 2:00-6:00; 9am-noon & 2-6pm; 9-12 / 14-18; 14-18 and 9:00-12:00",
            "9:00-12:00 14:00-18:00",
        ),
        ("before 11:00; by 11am; -11:00; <11; bis 11 Uhr", "0:00-11:00"),
        ("after 14:00; from 2pm; after 2; 14:00-; ab 14", "14:00-30:00"),
        ("18:00-02:00; 6pm-2am; 18-2", "18:00-26:00"),
        ("9:00-0:00; 9:00-24:00; 9am-midnight; 9am-12am", "9:00-24:00"),
        ("24/7; any time; -; n/a", "0:00-30:00"),
        ("1-3; 1-3pm", "13:00-15:00"),
        ("10:15", "10:15-10:15"),
        ("closed", ""),
    ];
    for (spellings, spans) in cases {
        spellings.split("; ").for_each(|cell| assert_eq!(open_spans("hours", cell, "8:00"), spans, "{cell}"));
    }
    assert_eq!(open_spans("hours", "1:00-3:00", "22:00"), "25:00-27:00");
    assert_eq!(open_spans("hours", "22:00-06:00", "4:00"), "0:00-6:00");
    assert_eq!(open_spans("hours", "1-3", "0:30"), "1:00-3:00");
    assert_eq!(open_spans("hours", "6:00-7:00", "8:00"), "6:00-7:00");
}

#[test]
fn columns_go_by_their_usual_names() {
    let pairs = "earliest|latest, tw_start|tw_end, Ready Time|Due Time, OpeningTime|ClosingTime, from|to, start|end, \
        Time window start|Time window end, not before|deadline, Opens at|Closes at, Window (start)|Window (end)";
    pairs.split(", ").for_each(|titles| assert_eq!(open_spans(titles, "9:00|10:00", "8:00"), "9:00-10:00", "{titles}"));
    for title in ["time window", "Opening Hours", "delivery_window", "Öffnungszeiten", "TW"] {
        assert_eq!(open_spans(title, "9:00-10:00", "8:00"), "9:00-10:00", "{title}");
    }
    let service = |(title, cell)| {
        let plan = stop_with(title, cell, &Options::new().shift("9h")).unwrap().plan(&[0, 1], false).unwrap();
        plan.routes[0].duration.unwrap()
    };
    let hour_and_a_half = [
        ("service", "90"),
        ("duration", "1h30"),
        ("Service time (s)", "5400"),
        ("service_hours", "1,5"),
        ("dwell time", "1:30"),
        ("stop time", "01:30:00"),
        ("Service [min]", "90"),
        ("service", "90m"),
        ("service", "90'"),
        ("service", "1 hour 30 mins"),
    ];
    assert_eq!(hour_and_a_half.map(service), [5400.0; 10]);
}

#[test]
fn loads_are_brought_to_one_unit() {
    let load = |title: &str, cells: [&str; 2], capacity: &str| -> Result<_, Error> {
        let table = problem(format!("name;x;y;{title}\nDepot;0;0;\nA;0;1;{}\nB;1;0;{}\n", cells[0], cells[1]));
        let plan = table.under(&Options::new().capacity(capacity))?.plan(&[0, 1, 2], false)?;
        Ok((plan.routes[0].load.unwrap(), plan.broken.is_none()))
    };
    assert_eq!(load("demand", ["1,5", "2"], "3.5"), Ok((3.5, true)));
    assert_eq!(load("Demand (kg)", ["500 g", "2"], "2"), Ok((2.5, false)));
    assert_eq!(load("weight", ["0.5t", "200 kg"], "0.7 t"), Ok((700.0, true)));
    assert_eq!(load("qty", ["1 box", "3 boxes"], "4"), Ok((4.0, true)));
    assert_eq!(load("load", ["+4", "−4"], "4"), Ok((4.0, true)));
    for (cells, cause) in [
        (["3 boxes", "2 kg"], ":4: \"demand\" is \"2 kg\""),
        (["2", "lots"], ":4: \"demand\" is \"lots\""),
        (["-2", "1"], ":3: the demand"),
    ] {
        assert_says(&load("demand", cells, "9").unwrap_err().to_string(), cause);
    }
}

#[test]
fn a_cell_that_leaves_a_doubt_is_refused() {
    let cases = [
        ("opens|closes", "600|720", "leaves the time in doubt"),
        ("opens|closes", "8.5|17", "leaves the time in doubt"),
        ("opens|closes", "9:00|3000", "leaves the time in doubt"),
        ("opens|closes", "10:00|9:00", "closes before it opens"),
        ("opens|closes", "9:75|12:00", "which is no time"),
        ("opens|closes", "13pm|", "which is no time"),
        ("opens|closes", "3/2/2026 9:00|4/2/2026 9:00", "either way round"),
        ("hours", "Mo-Fr 9-17", "which is no time"),
        ("hours", "2", "which is no span"),
        ("hours|closes", "9-17|12:00", "keep one of the two"),
        ("deadline|latest", "9:00|10:00", "could both be meant for closes; give --ignore deadline or --ignore latest"),
        ("hours (Sat)|hours (Sun)", "9-12|14-16", "could both be meant"),
        ("closes", "#N/A", "which is no time"),
        ("service", "10-15", "no duration"),
        ("service", "5 km", "no duration"),
        ("priority", "high", "which is no number"),
        ("after", "Depot; Shpo", "no stop is named \"Shpo\""),
        ("after", "Shop", "test:3: node \"Shop\" cannot come after itself"),
    ];
    for (titles, cells, cause) in cases {
        assert_says(
            &stop_with(titles, cells, &Options::new().depart("8:00").shift("8h")).unwrap_err().to_string(),
            cause,
        );
    }
}

#[test]
fn the_report_names_the_columns_that_are_taken_and_those_that_are_not() {
    let table = "name,lat,lon,deadline,Duration,demand,weight,priority,done,after,skills,call\n\
        Depot,52.5,13.4,,,,,,,,,\nMill,52.51,13.4,9:00,5,3,7,2,x,lunch,cold,10:30\nDock,52.5,13.41,,5,3,7,1,no,,,11:00\n";
    let folder = Folder::of_texts(&[("in.csv", table)]);
    let plain = folder.run("solve in.csv --json");
    assert_eq!(plain.json().get("rules"), None);
    let warnings = [
        "\"deadline\" is not in force; give --depart",
        "\"Duration\" is not in force; give --depart or --shift",
        "\"demand\" is not in force; give --capacity",
        "\"priority\" is not in force; give --shift or --max-length",
        "\"done\" is not in force; give --skip-done",
    ];
    let after = "warning: in.csv:3: \"after\" is \"lunch\", which names no stop, so the column is not in force; give --ignore after\n";
    assert_eq!(
        plain.err,
        String::from_iter(warnings.map(|warning| format!("warning: the column {warning}\n"))) + after
    );

    let ruled = folder
        .run("solve in.csv --depart 8am --speed 30 --capacity 5 --ignore done --ignore score --ignore after --json");
    assert_says(
        ruled.json()["reading"].as_str().unwrap(),
        "rules from \"deadline\" as closes, \"Duration\" as service in min, \"demand\"",
    );
    assert_eq!(ruled.err.lines().count(), 3, "{}", ruled.err);
    ["\"weight\" is not in force", "\"skills\" states a rule", "\"call\" holds times"]
        .iter()
        .for_each(|part| assert_says(&ruled.err, part));
    assert_says(&folder.run("solve in.csv --ignore colour").err, "no column \"colour\"");
    assert_says(&folder.run("solve in.csv --depart 8:00").err, "give --speed");
    assert_says(&folder.run("solve in.csv --shift 8 --speed 30").err, "write it as 7h");
}

#[test]
fn after_names_stops_by_name_id_or_number() {
    let tables = [
        "name,x,y,after\nD,0,0,\n\"Mill, Old\",0,1,dock\nDock,1,0,\nYard,1,1,\"Mill, Old; Dock\"\n",
        "id,name,x,y,predecessors\n7,D,0,0,\n8,M,0,1,9.0\n9,K,1,0,\n10,Y,1,1,\"['8', '9']\"\n",
        "Order No,Customer,x,y,after\n11,D,0,0,\n12,M,0,1,K\n13,K,1,0,\n14,Y,1,1,12\n",
        "after,id,x,y\n,D,0,0\nK,M,0,1\n,K,1,0\nM,Y,1,1\n",
        "x,y,after\n0,0,\n0,1,3\n1,0,\n1,1,2\n",
    ];
    for table in tables {
        assert_eq!(hamtour::solve(&problem(table), &Options::new()).unwrap().tour.unwrap(), [0, 2, 1, 3], "{table}");
    }
}

#[test]
fn guesses_get_a_warning() {
    let cases = [
        ("weight", ["500 g", "2"], "--capacity 4kg", "\"2\", which has no unit, and is taken to be in g"),
        ("weight", ["800", "700"], "--capacity 1.2t", "taken to be in that of the capacity"),
        (
            "Delivery time",
            ["10-12", "14-16"],
            "--depart 8:00",
            "holds times, but states no rule unless it is named opens, closes, hours or service; give --ignore 'Delivery time'",
        ),
        ("date", ["2026-03-02", "2026-03-03"], "--days 2", "is not obeyed"),
        ("peak demand", ["1", "2"], "--days 2", "is named like a rule"),
        ("done", ["x", "failed"], "--skip-done", "several marks"),
        ("done", ["x", ""], "--skip-done --first 13.4,52.5", "the latitude comes first"),
        ("done", ["x", ""], "--skip-done --first 52.5,13.5", "give --last or --open"),
    ];
    for (title, [a, b], options, warning) in cases {
        let table = format!("name,lat,lon,{title}\nDepot,52.5,13.4,\nA,52.6,13.4,{a}\nB,52.5,13.3,{b}\n");
        assert_says(
            &Folder::of_texts(&[("in.csv", &table)]).run(&format!("solve in.csv --speed 30 {options}")).err,
            warning,
        );
    }
    let folder = Folder::of_texts(&[("in.csv", "name,lat,lon,hours\nDepot,52.5,13.4,\nEarly,52.6,13.4,6-7\n")]);
    assert_says(&folder.run("solve in.csv --speed 30 --depart 8:00").out, "in the way: node \"Early\"");
}
