//! From bytes to text: encodings and line ends, for every format at once.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// Decoded text whose lines end in `\n` or `\r\n`.
#[derive(Debug)]
pub struct Text {
    pub content: String,
    /// The name of its encoding, unless that was plain UTF-8.
    pub encoding: Option<&'static str>,
}

/// The text in a file that has been unpacked.
pub fn of(bytes: Vec<u8>) -> Result<Text> {
    let mut text = decode(bytes)?;
    text.content.truncate(text.content.trim_end_matches('\u{1a}').len());
    if memchr::memchr(b'\r', text.content.as_bytes()).is_some()
        && text.content.split('\r').skip(1).any(|after| !after.starts_with('\n'))
    {
        text.content = text.content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(at) = memchr::memchr(0, text.content.as_bytes()) {
        return Err(Error::at(line_at(text.content.as_bytes(), at), "this is not text: it holds a zero byte"));
    }
    if text.content.trim().is_empty() {
        return Err(Error::new("the file is empty"));
    }
    Ok(text)
}

/// The lines that are not blank, trimmed, each with its number.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let lines = ends.scan(0, move |start, end| Some(text[std::mem::replace(start, end + 1)..end].trim()));
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

/// A piece of the input as a message may quote it: short, and with no control character.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(40).collect();
    format!("{short:?}{}", if short.len() < text.len() { "…" } else { "" })
}

/// A whole number, or an error that says `what` was expected.
pub fn whole<T: std::str::FromStr>(word: &str, what: &str, line: usize) -> Result<T> {
    word.parse().map_err(|_| Error::at(line, format!("expected {what}, found {}", quoted(word))))
}

fn decode(bytes: Vec<u8>) -> Result<Text> {
    let unreadable = |what: &str| Err(Error::new(format!("this is {what}; save it as CSV or plain text in UTF-8")));
    // Without a byte-order mark, UTF-16 shows in its zero bytes.
    let zeros = |parity: usize| bytes.iter().take(64).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let declared = || declared_encoding(&bytes).map(|encoding| (encoding, 0));
    let (encoding, mark) = match (&bytes[..], Encoding::for_bom(&bytes).or_else(declared)) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], _) => return unreadable("UTF-32"),
        (_, Some(marked)) => marked,
        _ if zeros(1) > 2 + 4 * zeros(0) => (UTF_16LE, 0),
        _ if zeros(0) > 2 + 4 * zeros(1) => (UTF_16BE, 0),

        _ => {
            return Ok(match String::from_utf8(bytes) {
                Ok(content) => Text { content, encoding: None },
                Err(other) => {
                    let content = WINDOWS_1252.decode_without_bom_handling(other.as_bytes()).0.into_owned();
                    Text { content, encoding: Some("Windows-1252") }
                }
            });
        }
    };
    let (content, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if damaged {
        let line = line_at(content.as_bytes(), content.find('\u{fffd}').unwrap_or(0));
        return Err(Error::at(line, format!("the text is not valid {}", encoding.name())));
    }
    let name = if encoding == UTF_8 { "UTF-8 with a byte-order mark" } else { encoding.name() };
    Ok(Text { content: content.trim_start_matches('\u{feff}').to_owned(), encoding: Some(name) })
}

/// The encoding that an XML declaration names. Some programs declare one and write UTF-8, which is never valid by chance.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let name = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(name.as_bytes())
        .filter(|found| found.output_encoding() != UTF_8 && str::from_utf8(bytes).is_err())
}

/// The number of the line that holds the byte at `offset`.
pub fn line_at(bytes: &[u8], offset: usize) -> usize {
    // Sums of single bytes take a fraction of the time.
    let count = |chunk: &[u8]| usize::from(chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>());
    1 + bytes[..offset].chunks(128).map(count).sum::<usize>()
}

/// `1 line`, `2 lines`.
pub fn counted(count: usize, what: &str) -> String {
    format!("{count} {what}{}", if count == 1 { "" } else { "s" })
}

/// The first few of some names, quoted.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 8;
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(MOST).map(quoted).collect();
    shown.join(", ") + if names.next().is_some() { " and more" } else { "" }
}
