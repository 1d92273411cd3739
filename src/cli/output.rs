//! Outputs that are checked before the work starts, compressed if their name says so, and safe on a terminal.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use hamtour::draw::Plot;

use super::target::{self, Target};
use super::{Outcome, suffix, terminal};

/// Writes to standard output, and says whether anybody is still reading.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<bool> {
    is_read(to_stream(io::stdout().lock(), write), "standard output")
}

/// A path that could be written when it was checked.
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    target: Target,
}

impl Output {
    /// Checks each path that is given: it can be written, and is none of the `inputs` and no other output.
    pub fn check_all<const N: usize>(paths: [Option<&Path>; N], inputs: &[&Path]) -> Outcome<[Option<Self>; N]> {
        let mut outputs = Self::check_each(&Vec::from_iter(paths.into_iter().flatten()), inputs)?.into_iter();
        Ok(paths.map(|path| path.and_then(|_| outputs.next())))
    }

    /// The same for any number.
    pub(super) fn check_each(paths: &[&Path], inputs: &[&Path]) -> Outcome<Vec<Self>> {
        let mut taken: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let check = |path: &&Path| {
            let target = Target::of(path).map_err(|error| format!("{} cannot be written: {error}", path.display()))?;
            if let Target::File(file) = &target {
                if taken.contains(file) {
                    return Err(
                        format!("{} is an input or another output, and would be overwritten", path.display()).into()
                    );
                }
                taken.push(file.clone());
            }
            Ok(Self { path: path.to_path_buf(), target })
        };
        paths.iter().map(check).collect()
    }

    /// Whether its name promises a page or an SVG.
    pub fn is_plot(&self) -> bool {
        suffix::is_html(&self.path) || suffix::of(&self.path) == "svg"
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether writing again replaces what was written.
    pub fn is_file(&self) -> bool {
        matches!(self.target, Target::File(_))
    }

    /// Whether it is standard output, by any name.
    pub fn is_stdout(&self) -> bool {
        self.target == Target::Stdout
    }

    /// Whether the path is `-`, which asks for standard output alone.
    pub fn is_dash(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Warns if its name promises what no plot is.
    pub fn check_plot_suffix(&self) {
        if !suffix::is_html(&self.path) {
            suffix::warn_unless(&self.path, "svg", "an SVG picture (--plot also writes .html)");
        }
    }

    /// Writes a page if its name says so, and else an SVG.
    pub fn write_plot(&self, plot: &Plot) -> Outcome<()> {
        self.write(false, |out| if suffix::is_html(&self.path) { plot.html(out) } else { plot.svg(out) })
    }

    /// Replaces the content. If `durable`, it is on the disk before the old one is gone; that can take a while.
    pub fn write(&self, durable: bool, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        self.put(durable, write).map(drop)
    }

    /// Opens a named pipe. Until that is dropped, its reader sees no end between two [appends](Self::append).
    pub(super) fn hold(&self) -> Option<File> {
        (self.target == Target::Stream).then(|| OpenOptions::new().append(true).open(&self.path).ok())?
    }

    /// Adds to what is no [file](Self::is_file), and says whether anybody is still reading.
    pub(super) fn append(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<bool> {
        self.put(false, write)
    }

    fn put(&self, durable: bool, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<bool> {
        let packed = |out: &mut dyn Write| {
            if !suffix::is_gzip(&self.path) {
                return write(out);
            }
            let mut packer = GzEncoder::new(out, Compression::fast());
            buffered(&mut packer, write)?;
            packer.try_finish()
        };
        let written = match &self.target {
            Target::Stdout => return to_stdout(packed),
            Target::Stderr => to_stream(io::stderr().lock(), packed),
            Target::Stream => OpenOptions::new().append(true).open(&self.path).and_then(|out| to_stream(out, packed)),
            Target::File(file) => target::replace(file, durable, |draft| buffered(draft, packed)),
        };
        is_read(written, &self.path.to_string_lossy())
    }
}

/// A terminal gets text alone, and none that steers it.
fn to_stream(mut out: impl Write + IsTerminal, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    if !out.is_terminal() {
        return buffered(out, write);
    }
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    let text = String::from_utf8(bytes).map_err(|_| io::Error::other("it is a terminal, and this is not text"))?;
    out.write_all(terminal::harmless(&text).as_bytes())?;
    out.flush()
}

fn buffered(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write(&mut out)?;
    out.flush()
}

/// A closed pipe is no failure, and the library's refusal of what was to be written is not the fault of `name`.
fn is_read(written: io::Result<()>, name: &str) -> Outcome<bool> {
    match written {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) if error.kind() == io::ErrorKind::InvalidInput && error.raw_os_error().is_none() => {
            Err(error.into())
        }
        Err(error) => Err(format!("{name} cannot be written: {error}").into()),
    }
}
