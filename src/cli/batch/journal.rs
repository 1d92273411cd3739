//! The answers so far, in a file beside the output, so that an interrupted run can go on.
//!
//! The first line has the options. Each other has a length, whether that is optimal, and a line of the text output.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use super::answer::{Answer, Labelled};
use crate::cli::Outcome;

const HEADER: &str = "hamtour batch 1";

/// The open file.
pub struct Journal {
    path: PathBuf,
    file: File,
    /// Its whole lines, in bytes.
    bytes: u64,
    /// The answers that it has, and those that this run has come past.
    answers: usize,
    passed: usize,
}

impl Journal {
    /// That of `output`, or a new one. It is refused if it was begun with other `settings`.
    pub fn open(output: &Path, settings: &str) -> Outcome<Self> {
        let path = PathBuf::from([output.as_os_str(), ".partial".as_ref()].join("".as_ref()));
        let failure = |error: io::Error| format!("{} cannot be written: {error}", path.display());
        let mut file = OpenOptions::new().read(true).append(true).create(true).open(&path).map_err(failure)?;
        #[cfg(target_os = "linux")]
        if rustix::fs::flock(&file, rustix::fs::FlockOperation::NonBlockingLockExclusive)
            == Err(rustix::io::Errno::AGAIN)
        {
            return Err(format!("{} is being written by another run", path.display()).into());
        }
        let header = format!("{HEADER} {settings}\n");
        let (mut lines, mut line, mut bytes, mut count) = (BufReader::new(&file), Vec::new(), 0, 0);
        while lines.read_until(b'\n', &mut line).map_err(failure)? > 0 {
            if count == 0 && !header.as_bytes().starts_with(&line) {
                let own = String::from_utf8_lossy(&line);
                let origin =
                    own.strip_prefix(HEADER).map(|flags| format!("was begun with other options:{}", flags.trim_end()));
                let origin = origin.unwrap_or_else(|| "is in the way".to_owned());
                return Err(format!("{} {origin}; remove it to start anew", path.display()).into());
            }
            // The last line may have been cut short.
            if line.ends_with(b"\n") {
                (bytes, count) = (bytes + line.len() as u64, count + 1);
            }
            line.clear();
        }
        file.set_len(bytes).map_err(failure)?;
        if count == 0 {
            file.write_all(header.as_bytes()).map_err(failure)?;
            (bytes, count) = (header.len() as u64, 1);
        }
        Ok(Self { path, file, bytes, answers: count - 1, passed: 0 })
    }

    /// Those that it has by now.
    pub fn answers(&self) -> io::Result<impl Iterator<Item = io::Result<Answer>> + Send + use<>> {
        let name = self.path.display().to_string();
        let parse = move |(line, number): (io::Result<String>, usize)| {
            let answer = line.ok().and_then(|line| {
                let (length, rest) = line.split_once(' ')?;
                let (is_optimal, line) = rest.split_once(' ')?;
                Some(Answer {
                    line: line.to_owned(),
                    length: length.parse().ok()?,
                    is_optimal: is_optimal.parse().ok()?,
                })
            });
            answer.ok_or_else(|| {
                io::Error::other(format!("{name}:{number}: this is damaged; cut the file off before it"))
            })
        };
        Ok(BufReader::new(File::open(&self.path)?.take(self.bytes)).lines().zip(1..).skip(1).map(parse))
    }

    /// Adds the next answer, unless it has that already.
    pub fn keep(&mut self, labelled: &Labelled) -> Outcome<()> {
        let Answer { line, length, is_optimal } = &labelled.answer;
        self.passed += 1;
        match labelled.earlier {
            Some(true) => {}
            Some(false) => return Err(self.mismatch(&format!("has no answer to {}", labelled.place))),
            None => {
                let text = format!("{length} {is_optimal} {line}\n");
                let written = self.file.write_all(text.as_bytes());
                written.map_err(|error| format!("{} cannot be written: {error}", self.path.display()))?;
                (self.bytes, self.answers) = (self.bytes + text.len() as u64, self.answers + 1);
            }
        }
        Ok(())
    }

    /// Has the output written from it, and then removes it.
    pub fn close(self, write: impl FnOnce(&Self) -> Outcome<()>) -> Outcome<()> {
        if self.passed < self.answers {
            return Err(self.mismatch("has more answers than there are problems"));
        }
        write(&self)?;
        Ok(fs::remove_file(&self.path)
            .map_err(|error| format!("{} cannot be removed: {error}", self.path.display()))?)
    }

    fn mismatch(&self, sign: &str) -> Box<dyn std::error::Error> {
        format!("{} {sign}, and so is of another input; remove it to start anew", self.path.display()).into()
    }
}

impl Drop for Journal {
    /// One without answers would only stand in the way of other options.
    fn drop(&mut self) {
        if self.answers == 0 {
            let _ = fs::remove_file(&self.path);
        }
    }
}
