//! What the manual says: its commands, run as they stand in a copy of instances/, its links, its JSON keys and its layers.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::support::{Folder, assert_says, project};

fn text(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn files_under(path: PathBuf, suffix: &str) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_under(entry.unwrap().path(), suffix)).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|own| own == suffix).then_some(path)),
    }
}

/// For each row of the table under `header`, the words in backticks in its first cell.
fn first_cells(page: &str, header: &str) -> Vec<Vec<String>> {
    let text = text(&project(page));
    let rows = text.lines().skip_while(|line| *line != header).skip(2).take_while(|line| line.starts_with('|'));
    rows.map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).map(String::from).collect()).collect()
}

/// Runs a page's commands, and looks for the lines that follow it after `# ` in what it prints. Returns how many there were.
fn run_commands(page: &str) -> usize {
    let (folder, text) = (Folder::of_instances("instances"), text(&project(page)));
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
fn the_commands_print_what_the_pages_say() {
    let counts = ["README.md", "docs/jobs.md", "docs/tours.md", "docs/circuits.md"].map(run_commands);
    assert_eq!(counts, [6, 5, 4, 1]);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |line: &str| {
        let title = line.strip_prefix('#')?.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        Some(title.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', ""))
    };
    let pages = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs", "instances", "python/README.md"];
    let mut count = 0;
    for page in pages.into_iter().flat_map(|path| files_under(project(path), "md")) {
        for link in text(&page).split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || text(&target).lines().filter_map(anchor).any(|own| own == heading);
            assert!(target.exists() && (heading.is_empty() || has_heading()), "{page:?}: {link}");
            count += 1;
        }
    }
    assert!(count > 80, "{count}");
}

#[test]
fn the_report_has_the_documented_keys_and_no_others() {
    let keys = |command: &str| {
        BTreeSet::from_iter(Folder::of_instances(".").run(command).json().as_object().unwrap().keys().cloned())
    };
    let mut documented = BTreeSet::from_iter(first_cells("docs/usage.md", "| key | value |").concat());
    assert_eq!(keys("solve stops.csv --json"), documented);
    assert_eq!(keys("solve cubic200.hcp --json"), documented);
    documented.extend(first_cells("docs/rules.md", "| JSON key | value |").concat());
    assert_eq!(keys("solve courier.csv --capacity 10kg --iterations 100 --json"), documented);
}

#[test]
fn a_layer_imports_only_from_those_below_it() {
    let layers = first_cells("docs/architecture.md", "| layer | job |");
    let depth = |name: &str| layers.iter().position(|row| row.iter().any(|layer| layer == name));
    let mut count = 0;
    for file in files_under(project("src"), "rs").iter().filter(|file| !file.to_str().unwrap().ends_with("tests.rs")) {
        let top = file.strip_prefix(project("src")).unwrap().iter().next().unwrap();
        let layer = top.to_str().unwrap().trim_end_matches(".rs");
        assert!(depth(layer).is_some() || ["lib", "main"].contains(&layer), "{layer} is not in the table");
        let text = text(file);
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines().filter(|line| !line.contains("//"));
        for path in code.flat_map(|line| line.split("crate::").skip(1)) {
            let names = match path.strip_prefix('{') {
                Some(list) => Vec::from_iter(list.split(", ")),
                None => vec![path],
            };
            for name in names.iter().map(|name| name.split(|letter: char| !letter.is_alphanumeric()).next().unwrap()) {
                assert!(name == layer || depth(name) > depth(layer), "{file:?} imports {name}");
                count += 1;
            }
        }
    }
    assert!(count > 500, "{count}");
}
