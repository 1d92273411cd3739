//! Races hamtour against its peers on one TSPLIB file with a known best length:
//!
//! ```text
//! cargo bench --bench race -- PEERS_FOLDER FILE.tsp SECONDS PLOT.svg
//! ```
//!
//! The folder holds any of `linkern`, `LKH3` and `eax`. The programs run one after the other, on one
//! thread each, and each clock starts with its process. A CSV of gap against time goes to standard output.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

type Failure = Box<dyn std::error::Error>;
/// Seconds, and the length that was reached by then.
type Trail = Vec<(f64, f64)>;

/// The plot's ranges, as powers of ten: seconds, and percent. A gap below the least is drawn on it.
const FIRST_SECONDS: f64 = -1.5;
const GAPS: (f64, f64) = (-3.0, 1.0);
const COLOURS: [&str; 7] = ["#000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

fn main() -> Result<(), Failure> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [peers, file, seconds, plot] = &arguments[..] else {
        eprintln!("usage: cargo bench --bench race -- PEERS_FOLDER FILE.tsp SECONDS PLOT.svg");
        return Ok(());
    };
    let (peers, seconds): (_, f64) = (Path::new(peers).canonicalize()?, seconds.parse()?);
    let best = hamtour::Problem::read(file)?.best_known().ok_or("the file's best length is not known")? as f64;
    let folder = tempfile::tempdir()?;
    // GA-EAX needs a blank on either side of each colon.
    std::fs::write(folder.path().join("race.tsp"), std::fs::read_to_string(file)?.replace(':', " : "))?;

    let mut trails = vec![("hamtour", own_trail(folder.path(), seconds)?)];
    let quick = |candidates: &str| {
        format!("CANDIDATE_SET_TYPE = {candidates}\nINITIAL_PERIOD = 100\nINITIAL_TOUR_ALGORITHM = GREEDY\n")
    };
    for (name, program, arguments, settings) in [
        ("linkern", "linkern", "-s 1 -R 2000000000 race.tsp", String::new()),
        ("LKH", "LKH3", "race.par", String::new()),
        ("LKH POPMUSIC", "LKH3", "race.par", quick("POPMUSIC")),
        ("LKH Delaunay", "LKH3", "race.par", quick("DELAUNAY")),
        ("GA-EAX 30", "eax", "100 result 30 30 race.tsp", String::new()),
        ("GA-EAX 100", "eax", "100 result 100 30 race.tsp", String::new()),
    ] {
        if !peers.join(program).exists() {
            eprintln!("{name} is left out: there is no {program}");
            continue;
        }
        std::fs::write(
            folder.path().join("race.par"),
            format!("PROBLEM_FILE = race.tsp\nSEED = 1\nRUNS = 1000\n{settings}"),
        )?;
        let mut command = Command::new("stdbuf");
        command.arg("-oL").arg(peers.join(program)).args(arguments.split(' ')).current_dir(folder.path());
        trails.push((name, peer_trail(command, program, seconds)?));
    }

    println!("program,seconds,gap_percent");
    for (name, trail) in &mut trails {
        trail.iter_mut().for_each(|(_, length)| *length = 100.0 * (*length / best - 1.0));
        trail.iter().for_each(|(at, gap)| println!("{name},{at:.3},{gap:.4}"));
    }
    Ok(std::fs::write(plot, drawing(&trails, seconds)?)?)
}

/// hamtour plans for its limit, so each point is a run of its own, with half the time of the next.
fn own_trail(folder: &Path, seconds: f64) -> Result<Trail, Failure> {
    let limits = std::iter::successors(Some(seconds), |limit| Some(limit / 2.0))
        .take_while(|limit| limit.log10() > FIRST_SECONDS);
    let run = |limit: f64| {
        let (started, mut command) = (Instant::now(), Command::new(env!("CARGO_BIN_EXE_hamtour")));
        command
            .args(["solve", "race.tsp", "--json", "--threads", "1", "--time", &limit.to_string()])
            .current_dir(folder);
        let answer: serde_json::Value = serde_json::from_slice(&command.output()?.stdout)?;
        Ok((started.elapsed().as_secs_f64(), answer["length"].as_f64().ok_or("hamtour found no tour")?))
    };
    limits.collect::<Vec<_>>().into_iter().rev().map(run).collect()
}

/// The improvements that a peer prints before it is killed.
fn peer_trail(mut command: Command, program: &str, seconds: f64) -> Result<Trail, Failure> {
    let started = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let output = BufReader::new(child.stdout.take().ok_or("there is no pipe")?);
    let mut trail = Trail::new();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for length in output.lines().map_while(Result::ok).filter_map(|line| printed_length(program, &line)) {
                if trail.last().is_none_or(|&(_, shortest)| length < shortest) {
                    trail.push((started.elapsed().as_secs_f64(), length));
                }
            }
        });
        std::thread::sleep(Duration::from_secs_f64(seconds));
        child.kill().and_then(|()| child.wait())
    })?;
    Ok(trail)
}

fn printed_length(program: &str, line: &str) -> Option<f64> {
    let (before, after) = match program {
        "linkern" => ["Best:", "Starting Cycle:", "Initial Run:"].into_iter().find_map(|mark| line.split_once(mark))?,
        "LKH3" => line.split_once(": Cost = ")?,
        _ => line.split_once(": ")?,
    };
    let is_numbered = program == "linkern" || before.ends_with(|c: char| c.is_ascii_digit());
    after.trim_start().split([' ', ',']).next().filter(|_| is_numbered)?.parse().ok()
}

fn drawing(trails: &[(&str, Trail)], seconds: f64) -> Result<String, std::fmt::Error> {
    let x =
        |at: f64| 70.0 + 500.0 * (at.log10().max(FIRST_SECONDS) - FIRST_SECONDS) / (seconds.log10() - FIRST_SECONDS);
    let y = |gap: f64| 330.0 - 310.0 * (gap.max(1e-9).log10().clamp(GAPS.0, GAPS.1) - GAPS.0) / (GAPS.1 - GAPS.0);
    let mut svg = String::from(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="700" height="370" font-family="sans-serif" font-size="13">"#,
    );
    writeln!(svg, r#"<rect width="700" height="370" fill="white"/>"#)?;
    for gap in [0.001, 0.01, 0.1, 1.0, 10.0] {
        let (level, below) = (y(gap), if gap == 0.001 { "≤" } else { "" });
        writeln!(
            svg,
            r##"<path d="M70 {level:.0}H570" stroke="#ddd"/><text x="64" y="{level:.0}" text-anchor="end">{below}{gap}%</text>"##
        )?;
    }
    for at in [0.1, 1.0, 10.0, 100.0, 1000.0].into_iter().filter(|&at| at <= seconds) {
        writeln!(
            svg,
            r##"<path d="M{0:.0} 20V330" stroke="#ddd"/><text x="{0:.0}" y="350" text-anchor="middle">{at} s</text>"##,
            x(at)
        )?;
    }
    for (row, ((name, trail), colour)) in trails.iter().zip(COLOURS).enumerate() {
        writeln!(svg, r#"<text x="585" y="{}" fill="{colour}">{name}</text>"#, 40 + 20 * row)?;
        let Some(&(first, gap)) = trail.first() else { continue };
        let steps: String = trail.iter().map(|&(at, gap)| format!("H{:.1}V{:.1}", x(at), y(gap))).collect();
        let (width, start) = (if row == 0 { 3.0 } else { 1.5 }, format!("M{:.1} {:.1}", x(first), y(gap)));
        writeln!(svg, r#"<path d="{start}{steps}H570" fill="none" stroke="{colour}" stroke-width="{width}"/>"#)?;
    }
    Ok(svg + "</svg>\n")
}
