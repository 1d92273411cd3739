//! The README's commands, run as they stand in a copy of instances/.

use crate::support::{Folder, project};

#[test]
fn the_readmes_commands_work() {
    let folder = Folder::with(&[]);
    std::fs::create_dir(folder.path("instances")).unwrap();
    for entry in project("instances").read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), folder.path("instances").join(entry.file_name())).unwrap();
    }
    let readme = std::fs::read_to_string(project("README.md")).unwrap();
    let lines = readme.split("```sh").skip(1).flat_map(|block| block.lines().take_while(|line| *line != "```"));
    let commands: Vec<&str> = lines
        .filter_map(|line| line.strip_prefix("hamtour ").or(line.strip_prefix("cargo run --release -- ")))
        .collect();
    assert!(commands.len() >= 5);
    for command in commands {
        let ran = folder.run(command);
        assert_eq!(ran.code, 0, "{command}: {}", ran.err);
    }
}
