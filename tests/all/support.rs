//! Running the command in a folder of its own, and reading problems from strings.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use hamtour::{Error, Family, Options, Problem, ReadOptions};
use serde_json::Value;

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(text: &str) -> Result<Problem, Error> {
    ReadOptions::new().read_from(text.as_bytes(), "test")
}

pub fn read_with(options: ReadOptions, file: impl AsRef<[u8]>) -> Result<Problem, Error> {
    options.read_from(file.as_ref(), "test")
}

pub fn problem(file: impl AsRef<[u8]>) -> Problem {
    read_with(ReadOptions::new(), file).unwrap()
}

pub fn refusal(file: impl AsRef<[u8]>) -> String {
    read_with(ReadOptions::new(), file).unwrap_err().to_string()
}

pub fn weights(problem: &Problem) -> Vec<Option<f64>> {
    (0..problem.size()).flat_map(|a| (0..problem.size()).map(move |b| problem.weight(a, b))).collect()
}

#[track_caller]
pub fn assert_same(file: impl AsRef<[u8]>, table: &str) {
    let (found, expected) = (read_with(ReadOptions::new(), file).unwrap(), problem(table));
    assert_eq!((found.labels(), weights(&found)), (expected.labels(), weights(&expected)), "{}", found.reading());
}

#[track_caller]
pub fn assert_says(message: &str, part: &str) {
    assert!(message.contains(part), "{message}");
}

pub fn generated(family: Family, size: usize, seed: u64) -> Problem {
    let mut file = Vec::new();
    family.write(size, seed, &mut file).unwrap();
    ReadOptions::new().read_from(&file[..], "generated").unwrap()
}

pub fn length(problem: &Problem, options: &Options) -> f64 {
    hamtour::solve(problem, options).unwrap().length.unwrap().as_f64()
}

pub struct Folder(tempfile::TempDir);

/// In place of the exit code of a process that a signal ended.
pub const BY_SIGNAL: i32 = -1;

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap_or(BY_SIGNAL), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {} {}", self.out, self.err))
    }
}

impl Folder {
    /// A folder with copies of these files from tests/inputs.
    pub fn with(inputs: &[&str]) -> Self {
        Self::from("tests/inputs", inputs)
    }

    /// A folder with a copy of instances/ at `place` in it.
    pub fn of_instances(place: &str) -> Self {
        let folder = Self::with(&[]);
        std::fs::create_dir_all(folder.path(place)).unwrap();
        for entry in project("instances").read_dir().unwrap().map(Result::unwrap) {
            std::fs::copy(entry.path(), folder.path(place).join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn of_texts(files: &[(&str, &str)]) -> Self {
        let folder = Self::with(&[]);
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn from(source: &str, names: &[&str]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in names {
            std::fs::copy(project(source).join(name), folder.path(name)).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hamtour"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }
}

/// An xlsx file with these sheets. A cell that is a number is stored as one.
pub fn workbook(sheets: &[(&str, &Vec<Vec<String>>)]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, rows) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, cells) in (0..).zip(*rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    book.save_to_buffer().unwrap()
}
