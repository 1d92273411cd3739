//! The commands of the README and of the guide, run as they stand in a copy of instances/.

use crate::support::{Folder, assert_says, project};

/// Runs each, and looks for the lines that follow it after `# ` in what it prints. Returns how many there were.
fn run_commands(page: &str) -> usize {
    let (folder, text) = (Folder::of_instances("instances"), std::fs::read_to_string(project(page)).unwrap());
    let (mut count, mut printed) = (0, String::new());
    for block in text.split("```sh").skip(1).map(|block| block.split("```").next().unwrap().replace("\\\n", "")) {
        for line in block.lines() {
            if let Some(command) = line.strip_prefix("hamtour ").or(line.strip_prefix("cargo run --release -- ")) {
                let ran = folder.run(command);
                // A comparison with routes that break a rule ends with 1.
                assert_eq!(ran.code, i32::from(ran.out.contains("keeps every rule")), "{command}: {}", ran.err);
                (count, printed) = (count + 1, ran.out + &ran.err);
            }
            line.strip_prefix("# ").into_iter().for_each(|expected| assert_says(&printed, expected));
        }
    }
    count
}

#[test]
fn the_readmes_commands_work() {
    assert!(run_commands("README.md") >= 5);
}

#[test]
fn the_guides_commands_print_what_it_says() {
    assert_eq!(run_commands("docs/jobs.md"), 5);
}
