//! The error of reading and solving. Writers return `std::io::Error`.

use std::fmt;
use std::sync::Arc;

/// Why an input, an option or a tour was refused, or what is doubtful about it.
///
/// It displays as `file:line: cause; give --flag value`. The cause and the settings that would settle it
/// are kept apart, so that a caller can name its own.
///
/// ```
/// let error = hamtour::ReadOptions::new().read_from("1 2 3\n2 3 4\n3 1 5\n1 4 2\n4 5 1\n".as_bytes(), "t").unwrap_err();
/// assert!(error.to_string().ends_with("give --format points or --format edges"));
/// let keyword = |setting: &hamtour::Setting| format!("{}={:?}", setting.name, setting.value.as_deref().unwrap_or("…"));
/// assert!(error.spelled(keyword).ends_with(r#"give format="points" or format="edges""#));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Parts>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Parts {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    /// The node at fault, by which a reader finds the line.
    node: Option<usize>,
    cause: String,
    remedy: Remedy,
    settings: Vec<Setting>,
    source: Source,
}

/// What is at fault.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system failed to open or read a file, or to start a thread. The error's `source` says why.
    Io,
    /// The problem, or its file, is malformed or doubtful.
    Input,
    /// The file leaves something open, which one of the error's [settings](Error::settings) would settle.
    Ambiguous,
    /// The input is beyond a limit on size.
    Limit,
    /// An option is not valid, or does not fit the problem.
    Usage,
    /// A list of nodes is no tour of the problem.
    Tour,
}

/// The error behind another. The cause already tells of it, so it plays no part in comparisons.
#[derive(Debug, Clone)]
struct Source(Option<Arc<dyn std::error::Error + Send + Sync>>);

impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Source {}

// A source is only ever read, so a panic cannot leave it half changed.
impl std::panic::UnwindSafe for Source {}
impl std::panic::RefUnwindSafe for Source {}

/// A setting of [`ReadOptions`](crate::ReadOptions) or [`Options`](crate::Options). It displays as the command's flag.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// Its name, with underscores between words: `format`, `no_edge`.
    pub name: &'static str,
    /// The value to give it, if one is known.
    pub value: Option<String>,
}

/// What to do with the settings of an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Remedy {
    Give,
    LeaveOut,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self::of(ErrorKind::Input, cause)
    }

    pub(crate) fn usage(cause: impl Into<String>) -> Self {
        Self::of(ErrorKind::Usage, cause)
    }

    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        Self::of(ErrorKind::Limit, cause)
    }

    pub(crate) fn of(kind: ErrorKind, cause: impl Into<String>) -> Self {
        let (cause, settings, source) = (cause.into(), Vec::new(), Source(None));
        Self(Box::new(Parts {
            kind,
            file: None,
            line: None,
            node: None,
            cause,
            remedy: Remedy::Give,
            settings,
            source,
        }))
    }

    /// `failure`, and then what another library says of it.
    pub(crate) fn caused(
        kind: ErrorKind,
        failure: &str,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        let mut error = Self::of(kind, format!("{failure}: {source}"));
        error.0.source = Source(Some(Arc::new(source)));
        error
    }

    pub(crate) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self::new(cause).on_line(line)
    }

    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    pub(crate) fn about(mut self, node: usize) -> Self {
        self.0.node = Some(node);
        self
    }

    pub(crate) fn node(&self) -> Option<usize> {
        self.0.node
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file = Some(file.to_owned());
        self
    }

    /// The same with another cause, which says where it lies in place of a line.
    pub(crate) fn reworded(mut self, cause: impl Into<String>) -> Self {
        (self.0.line, self.0.cause) = (None, cause.into());
        self
    }

    /// The same for a file that has no lines, but rows that go by this name, unless it is empty.
    pub(crate) fn in_rows(self, row_name: &str) -> Self {
        let Some(word) = row_name.split_whitespace().next_back() else { return self };
        // Every other piece is the user's text, in quotation marks.
        let rename = |(index, piece): (usize, &str)| match index % 2 {
            0 => piece.replace(" line ", &format!(" {word} ")),
            _ => piece.to_owned(),
        };
        let pieces: Vec<String> = format!(" {}", self.cause()).split('"').enumerate().map(rename).collect();
        let cause = pieces.join("\"");
        match self.line() {
            Some(number @ 1..) => self.reworded(format!("{row_name} {number}:{cause}")),
            _ => self.reworded(cause.trim_start()),
        }
    }

    /// Names a setting that would settle the matter, with its value unless that is empty. Several are alternatives.
    pub(crate) fn give(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.0.settings.push(Setting { name, value: Some(value.into()).filter(|value| !value.is_empty()) });
        if self.0.kind == ErrorKind::Input {
            self.0.kind = ErrorKind::Ambiguous;
        }
        self
    }

    /// Names the setting that cannot be obeyed.
    pub(crate) fn leave_out(mut self, name: &'static str) -> Self {
        (self.0.kind, self.0.remedy) = (ErrorKind::Usage, Remedy::LeaveOut);
        self.0.settings = vec![Setting { name, value: None }];
        self
    }

    /// What is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, if the cause lies in one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1, if the cause lies on one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The message without its file, line and settings.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The settings of which one would settle the matter, or the one that cannot be obeyed.
    pub fn settings(&self) -> &[Setting] {
        &self.0.settings
    }

    /// The whole message, with each setting as `spell` writes it.
    pub fn spelled(&self, spell: impl Fn(&Setting) -> String) -> String {
        let place = match (&self.0.file, self.0.line) {
            (Some(file), Some(line)) => format!("{file}:{line}: "),
            (Some(file), None) => format!("{file}: "),
            (None, Some(line)) => format!("line {line}: "),
            (None, None) => String::new(),
        };
        let remedy = match self.0.remedy {
            _ if self.0.settings.is_empty() => "",
            Remedy::Give => "; give ",
            Remedy::LeaveOut => "; leave out ",
        };
        let settings: Vec<String> = self.0.settings.iter().map(spell).collect();
        format!("{place}{}{remedy}{}", self.0.cause, settings.join(" or "))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "--{}", self.name.replace('_', "-"))?;
        // As a shell takes it.
        let is_plain = |value: &str| value.chars().all(|c| c.is_alphanumeric() || "+,-./:_".contains(c));
        self.value.iter().try_for_each(|value| match is_plain(value) {
            true => write!(out, " {value}"),
            false => write!(out, " '{}'", value.replace('\'', "'\\''")),
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelled(Setting::to_string))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.0.as_deref()?)
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
