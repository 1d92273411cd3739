//! Outputs that are checked before the work starts, and replaced whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::Outcome;

/// Writes to standard output, and says whether anybody is still reading.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<bool> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) if error.kind() == io::ErrorKind::InvalidInput => Err(error.into()),
        Err(error) => Err(format!("standard output cannot be written: {error}").into()),
    }
}

/// A path that could be written when it was checked.
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    /// The file to replace, with links followed; none for a device, a pipe or standard output.
    file: Option<PathBuf>,
}

impl Output {
    /// Checks each path that is given: it can be written, and is none of the `inputs` and no other output.
    pub fn check_all<const N: usize>(paths: [Option<&Path>; N], inputs: &[&Path]) -> Outcome<[Option<Self>; N]> {
        let mut taken: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let mut outputs = [const { None }; N];
        for (slot, path) in outputs.iter_mut().zip(paths) {
            let Some(path) = path else { continue };
            let output = Self::check(path).map_err(|error| format!("{} cannot be written: {error}", path.display()))?;
            if output.file.as_ref().is_some_and(|file| taken.contains(file)) {
                return Err(
                    format!("{} is an input or another output, and would be overwritten", path.display()).into()
                );
            }
            taken.extend(output.file.clone());
            *slot = Some(output);
        }
        Ok(outputs)
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether writing again replaces what was written.
    pub fn is_file(&self) -> bool {
        self.file.is_some()
    }

    /// Whether the path is `-`.
    pub fn is_stdout(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Replaces the content. If `durable`, it is on the disk before the old one is gone; that can take a while.
    pub fn write(&self, durable: bool, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        if self.is_stdout() {
            return to_stdout(write).map(drop);
        }
        let buffered = |file: &fs::File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            write(&mut out).and_then(|()| out.flush())
        };
        let result = match &self.file {
            None => OpenOptions::new().append(true).open(&self.path).and_then(|device| buffered(&device)),
            Some(file) => draft_beside(file).and_then(|draft| {
                buffered(draft.as_file())?;
                if let Ok(old) = fs::metadata(file) {
                    draft.as_file().set_permissions(old.permissions())?;
                }
                if durable {
                    draft.as_file().sync_all()?;
                }
                draft.persist(file).map(drop).map_err(|failure| failure.error)
            }),
        };
        match result {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("{} cannot be written: {error}", self.path.display()).into())
            }
            _ => Ok(()),
        }
    }

    fn check(path: &Path) -> io::Result<Self> {
        let file = match fs::metadata(path) {
            _ if path == Path::new("-") => None,
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            // Replacing what /dev/stdout leads to would cut the shell's redirection off.
            Ok(found)
                if !found.is_file()
                    || ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|own| path.starts_with(own)) =>
            {
                None
            }
            Ok(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            Ok(_) => Some(path.canonicalize()?),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            Err(_) => {
                let is_file_name = !path.to_string_lossy().ends_with(std::path::is_separator);
                let name =
                    path.file_name().filter(|_| is_file_name).ok_or_else(|| io::Error::other("it names no file"))?;
                Some(Path::new(".").join(path).parent().unwrap_or(Path::new(".")).canonicalize()?.join(name))
            }
        };
        file.as_deref().map(draft_beside).transpose()?;
        Ok(Self { path: path.to_owned(), file })
    }
}

fn draft_beside(file: &Path) -> io::Result<NamedTempFile> {
    // Opened as any other file is, so that it gets the usual permissions.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".hamtour").make_in(file.parent().unwrap_or(file), create)
}
