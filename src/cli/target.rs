//! What a path leads to, and replacing a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;
/// Folders whose entries are the process's open files.
const DESCRIPTORS: [&str; 2] = ["/dev/fd", "/proc/self/fd"];

/// Where an output goes.
#[derive(Debug, PartialEq, Eq)]
pub enum Target {
    /// The process's own streams. Opened anew they would have a second offset, and write over each other.
    Stdout,
    Stderr,
    /// A device, a pipe, or a file that the shell has opened.
    Stream,
    /// A file to replace, with links followed. It need not exist.
    File(PathBuf),
}

impl Target {
    /// Where `path` leads, if that can be written.
    pub fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Stdout);
        }
        // Link by link, since the last may dangle and any may be a stream's name.
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            if let Some(stream) = Self::of_descriptor(&path) {
                return fs::metadata(path).map(|_| stream);
            }
            match fs::read_link(&path) {
                Ok(next) => path = path.parent().unwrap_or(&path).join(next),
                Err(_) => break,
            }
        }
        let file = match fs::metadata(&path) {
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream),
            Ok(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            Ok(_) => path.canonicalize()?,
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            Err(_) => {
                let is_file_name = !path.to_string_lossy().ends_with(std::path::is_separator);
                let name =
                    path.file_name().filter(|_| is_file_name).ok_or_else(|| io::Error::other("it names no file"))?;
                Path::new(".").join(&path).parent().unwrap_or(Path::new(".")).canonicalize()?.join(name)
            }
        };
        draft_beside(&file)?;
        Ok(Self::File(file))
    }

    fn of_descriptor(path: &Path) -> Option<Self> {
        let number = DESCRIPTORS.iter().find_map(|folder| path.strip_prefix(folder).ok()?.to_str());
        match (path.to_str()?, number) {
            ("/dev/stdout", _) | (_, Some("1")) => Some(Self::Stdout),
            ("/dev/stderr", _) | (_, Some("2")) => Some(Self::Stderr),
            _ => number.filter(|number| !number.is_empty()).map(|_| Self::Stream),
        }
    }
}

/// Replaces `file` with what `write` writes. If `durable`, that is on the disk before the old content is gone.
pub fn replace(file: &Path, durable: bool, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let fill = |draft: &File| {
        write(draft)?;
        if let Ok(old) = fs::metadata(file) {
            draft.set_permissions(old.permissions())?;
        }
        if durable { draft.sync_all() } else { Ok(()) }
    };
    let draft = match nameless::open(folder_of(file)) {
        Some(draft) => {
            fill(&draft).and_then(|()| name_beside(file, |path| nameless::link(&draft, path)))?.into_temp_path()
        }
        None => draft_beside(file).and_then(|draft| fill(draft.as_file()).map(|()| draft.into_temp_path()))?,
    };
    draft.persist(file)?;
    if durable {
        // The new name is part of the folder. Some systems cannot sync one, and the file is in place even so.
        let _ = File::open(folder_of(file)).and_then(|folder| folder.sync_all());
    }
    Ok(())
}

fn draft_beside(file: &Path) -> io::Result<NamedTempFile> {
    // Opened as any other file is, so that it gets the usual permissions.
    name_beside(file, |path| OpenOptions::new().write(true).create_new(true).open(path))
}

fn name_beside<T>(file: &Path, create: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".hamtour").make_in(folder_of(file), create)
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// A draft that has no name until it is whole, so that none is left if the process is killed.
#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    const DESCRIPTORS: &str = "/proc/self/fd";

    pub fn open(folder: &Path) -> Option<File> {
        let draft = rustix::fs::open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, Mode::from(0o666));
        draft.ok().filter(|_| Path::new(DESCRIPTORS).exists()).map(File::from)
    }

    pub fn link(draft: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, format!("{DESCRIPTORS}/{}", draft.as_raw_fd()), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn open(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
