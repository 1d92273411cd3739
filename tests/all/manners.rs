//! How the command behaves towards shells, terminals and people.

use crate::support::Folder;

const STOPS: &str = "name,lat,lon\nDépôt,50,8\nBakery,51,8\nMill,51,9\n";

#[test]
fn lengths_have_their_unit_and_few_digits() {
    let folder = Folder::with(&[]);
    folder.write("equator.csv", "lat,lon\n0,0\n0,1\n");
    folder.write("small.csv", "x,y\n0,0\n0.001,0.001\n");
    assert!(folder.run("solve equator.csv -o a.tour").out.contains("length   222.39 km, optimal"));
    assert!(folder.run("compare equator.csv a.tour").out.contains(" 222.39 km "));
    assert!(folder.run("solve small.csv").out.contains("length   0.00282843, optimal"));
    assert!(folder.run("solve small.csv --json").json()["unit"].is_null());
}

#[test]
fn a_mistyped_name_gets_the_nearest() {
    let folder = Folder::with(&[]);
    folder.write("stops.csv", STOPS);
    assert!(folder.run("solve stops.csv --first depot").err.contains("did you mean \"Dépôt\"?"));
    assert!(folder.run("solve stops.csv --last Bakrey").err.contains("did you mean \"Bakery\"?"));
    assert!(!folder.run("solve stops.csv --first 77").err.contains("mean"));
}

#[test]
fn a_suffix_that_is_not_written_gets_a_warning() {
    let folder = Folder::with(&["clean.tsp"]);
    for output in ["-o a.png", "-o a.XLS", "-o a.kmz", "-o a.pdf.gz", "-o a.tsv", "--plot a.png", "--trace a.xlsx"] {
        let ran = folder.run(&format!("solve clean.tsp {output}"));
        assert!(ran.code == 0 && ran.err.contains("is not written"), "{output}");
    }
    for output in ["-o a.tour", "-o a", "-o a.txt", "-o a.gz", "--plot a.svg.gz", "--trace a.csv"] {
        assert_eq!(folder.run(&format!("solve clean.tsp {output}")).err, "", "{output}");
    }
}

#[test]
fn bench_fails_if_it_could_read_nothing() {
    assert_eq!(Folder::with(&["empty.tsp"]).run("bench . absent.tsp").code, 2);
    assert_eq!(Folder::with(&[]).run("bench .").code, 2);
}

#[test]
fn a_bad_size_is_not_blamed_on_the_file() {
    let ran = Folder::with(&[]).run("generate cubic 7 -o a.hcp");
    assert!(ran.code == 2 && ran.err.starts_with("error: cubic needs an even number"), "{}", ran.err);
}

#[cfg(unix)]
#[test]
fn no_escape_code_is_printed() {
    let (folder, codes) = (Folder::with(&[]), "\u{1b}[2J\u{9b}1m\u{202e}\u{7f}");
    folder.write(&format!("{codes}.csv"), &format!("name,x,y\n{codes},0,0\nB,1,0\nC,1,1\n"));
    folder.write(codes, "1 1 2");
    for arguments in [
        "solve @.csv",
        "solve @.csv --json",
        "solve @.csv -o @.png",
        "solve @.csv --first @x",
        "solve @.csv --time @",
        "solve --@",
        "solve @x",
        "compare @.csv @",
        "compare @.csv @ --csv",
        "compare @.csv @ --json",
        "bench @.csv @",
    ] {
        let ran = folder.run(&arguments.replace('@', codes));
        assert!(!(ran.out + &ran.err).contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7f}']), "{arguments}");
    }
    assert_eq!(folder.run(&format!("solve {codes}.csv --first 1 --json")).json()["labels"][0], codes);
}

#[cfg(unix)]
#[test]
fn redirected_standard_output_keeps_the_tour() {
    let folder = Folder::with(&["clean.tsp"]);
    for name in ["/dev/stdout", "/dev/fd/1"] {
        let file = std::fs::File::create(folder.path("a.tour")).unwrap();
        assert!(folder.command(&format!("solve clean.tsp -o {name}")).stdout(file).status().unwrap().success());
        assert_eq!(folder.read("a.tour"), folder.run("solve clean.tsp -o -").out);
    }
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_written_through() {
    let folder = Folder::with(&["clean.tsp"]);
    std::fs::create_dir(folder.path("runs")).unwrap();
    std::os::unix::fs::symlink("../today.tour", folder.path("runs/latest.tour")).unwrap();
    std::os::unix::fs::symlink("loop", folder.path("loop")).unwrap();
    assert_eq!(folder.run("solve clean.tsp -o runs/latest.tour").code, 0);
    assert!(folder.path("runs/latest.tour").is_symlink() && folder.read("today.tour").contains("TOUR_SECTION"));
    assert_eq!(folder.run("solve clean.tsp -o loop").code, 2);
}

#[cfg(target_os = "linux")]
mod signals {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    use crate::support::{Folder, Ran};

    /// A search that has saved its first tour, begun by `env` with this handling of signals.
    fn searching(folder: &Folder, handling: &str, more: &str) -> Child {
        folder.run("generate uniform 300 -o cities.tsp");
        let mut solve = Command::new("env");
        solve.args([handling, env!("CARGO_BIN_EXE_hamtour")]).current_dir(folder.path("")).stdout(Stdio::piped());
        let arguments = format!("solve cities.tsp --time 1h --threads 1 --json -o best.tour --save-every 0 {more}");
        let mut child = solve.args(arguments.split_whitespace()).spawn().unwrap();
        while !folder.path("best.tour").exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(5));
        }
        child
    }

    fn send(signal: &str, child: &Child) {
        Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", child.id())).status().unwrap();
    }

    #[test]
    fn a_hangup_saves_the_tour() {
        let folder = Folder::with(&[]);
        let child = searching(&folder, "--default-signal=HUP", "");
        send("HUP", &child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(1));
        let saved = folder.run("compare cities.tsp best.tour --json").json();
        assert_eq!(Ran::from(output).json()["length"], saved[0]["length"]);
    }

    #[test]
    fn an_ignored_hangup_stays_ignored() {
        let folder = Folder::with(&[]);
        let mut child = searching(&folder, "--ignore-signal=HUP", "");
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
        assert_eq!(u128::from_str_radix(ignored.trim(), 16).unwrap() & 1, 1);
    }

    #[test]
    fn a_second_interrupt_ends_a_process_that_is_stuck() {
        let folder = Folder::with(&[]);
        // Nobody reads this pipe, so that the trace is never written.
        assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
        let mut child = searching(&folder, "--default-signal=INT", "--trace pipe");
        while child.try_wait().unwrap().is_none() {
            send("INT", &child);
            std::thread::sleep(Duration::from_millis(100));
        }
        assert_eq!(child.wait().unwrap().signal(), Some(2));
    }
}

#[cfg(all(unix, feature = "sat"))]
#[test]
fn options_of_the_sat_solver_in_the_environment_change_nothing() {
    let folder = Folder::with(&[]);
    folder.run("generate cubic 200 -o cubic.hcp");
    let solve = || folder.command("solve cubic.hcp --method sat --threads 1 --json");
    let tour = |command: &mut std::process::Command| {
        crate::support::Ran::from(command.output().unwrap()).json()["tour"].take()
    };
    let plain = tour(&mut solve());
    assert!(plain.is_array());
    assert_eq!(tour(solve().env("CADICAL_PHASE", "0").env("CADICAL_REVERSE", "1")), plain);
}
