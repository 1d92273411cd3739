//! The words, strings and marks of program text: DOT, GML, and a matrix that was pasted from a program.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::formats::text::quoted;

/// The deepest nesting of brackets.
pub const MAX_DEPTH: usize = 64;

/// A word, a string without its quotation marks, or a mark.
#[derive(Debug, Clone, Default)]
pub struct Token<'a> {
    pub line: usize,
    pub text: Cow<'a, str>,
    pub is_quoted: bool,
}

impl Token<'_> {
    /// Whether it is this mark or keyword.
    pub fn is(&self, text: &str) -> bool {
        !self.is_quoted && self.text.eq_ignore_ascii_case(text)
    }

    /// Whether it is a word or a string.
    pub fn is_value(&self) -> bool {
        self.is_quoted || (self.text.starts_with(is_in_word) && !self.is("--") && !self.is("->"))
    }

    /// The error of finding it in the place of something else.
    pub fn unexpected(&self, what: &str) -> Error {
        let found = if self.is("") { "the end of the file".into() } else { quoted(&self.text) };
        Error::at(self.line, format!("expected {what}, found {found}"))
    }
}

/// A position in a text. After the last token come empty ones.
#[derive(Debug, Clone)]
pub struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// The next token after any comments. A string that is never closed gives its quotation mark.
    pub fn next(&mut self) -> Token<'a> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let end = match self.rest.as_bytes() {
                [b'#' | b'%', ..] | [b'/', b'/', ..] => self.rest.find('\n'),
                [b'/', b'*', ..] => self.rest.find("*/").map(|end| end + 2),
                _ => break,
            };
            self.take(end.unwrap_or(self.rest.len()));
        }
        let (line, rest) = (self.line, self.rest);
        if let Some(length) = string_length(rest) {
            let text = self.take(length)[1..length - 1].replace("\\\n", "").replace("\\\"", "\"").replace("\\'", "'");
            return Token { line, text: text.into(), is_quoted: true };
        }
        let is_arrow = |at: usize| rest[at..].starts_with("--") || rest[at..].starts_with("->");
        let word = rest.char_indices().find(|&(at, c)| !is_in_word(c) || is_arrow(at)).map_or(rest.len(), |(at, _)| at);
        let length = if is_arrow(0) { 2 } else { word.max(rest.chars().next().map_or(0, char::len_utf8)) };
        Token { line, text: self.take(length).into(), is_quoted: false }
    }

    /// The next token, which stays the next.
    pub fn peek(&self) -> Token<'a> {
        self.clone().next()
    }

    /// Passes the next token if it is this mark or keyword.
    pub fn eat(&mut self, text: &str) -> bool {
        self.peek().is(text) && self.next().is(text)
    }

    /// The next token, which must be a word or a string.
    pub fn value(&mut self, what: &str) -> Result<String> {
        let token = self.next();
        if token.is_value() { Ok(token.text.into_owned()) } else { Err(token.unexpected(what)) }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        taken
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || "_.+-".contains(c) || (!c.is_ascii() && !c.is_whitespace())
}

/// The length of the string that starts `text`: in quotation marks or, as HTML in DOT, in angle brackets.
fn string_length(text: &str) -> Option<usize> {
    let (&open, inside) = text.as_bytes().split_first().filter(|(open, _)| b"\"'<".contains(open))?;
    let (mut depth, mut is_escaped) = (1, false);
    let closes = |&byte: &u8| {
        match (open, byte) {
            _ if is_escaped => is_escaped = false,
            (b'<', b'<') => depth += 1,
            (b'<', b'>') | (b'"', b'"') | (b'\'', b'\'') => depth -= 1,
            _ => is_escaped = byte == b'\\',
        }
        depth == 0
    };
    inside.iter().position(closes).map(|last| last + 2)
}
