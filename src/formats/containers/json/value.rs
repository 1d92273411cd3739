//! JSON values that are parsed a level at a time. No tree is built, and a number keeps its digits.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Result};
use crate::formats::text::line_at;

/// The deepest nesting. Each level is scanned once more, so this also bounds the time.
const MAX_DEPTH: usize = 64;
/// What Python writes for numbers that JSON lacks, and what takes their place.
const NON_NUMBERS: [(&str, &str); 3] = [("NaN", "null"), ("Infinity", "\"inf\""), ("-Infinity", "\"-inf\"")];

/// The text of one valid value.
#[derive(Debug, Clone, Copy)]
pub struct Value<'a>(&'a str);

/// An object's keys and values, in the file's order.
#[derive(Debug, Default)]
pub struct Object<'a>(pub Vec<(Cow<'a, str>, Value<'a>)>);

/// The text as strict JSON, with its lines in place, unless it is nested too deeply.
pub fn standardized(text: &str) -> Result<Cow<'_, str>> {
    let (mut standard, mut copied) = (String::new(), 0);
    let (mut depth, mut in_string, mut is_escaped) = (0usize, false, false);
    for (at, byte) in text.bytes().enumerate() {
        let mut replace = |old: &str, new: &str| {
            if at >= copied && text[at..].starts_with(old) {
                standard.extend([&text[copied..at], new]);
                copied = at + old.len();
            }
        };
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'[' | b'{' if depth == MAX_DEPTH => {
                let cause = format!("the JSON is nested deeper than the limit of {MAX_DEPTH}");
                return Err(Error::at(line_at(text.as_bytes(), at), cause));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => NON_NUMBERS.iter().for_each(|(old, new)| replace(old, new)),
            // What stands before each value of a JSON text sequence (RFC 7464).
            0x1e => replace("\u{1e}", " "),
            _ => {}
        }
    }
    Ok(if copied == 0 { text.into() } else { (standard + &text[copied..]).into() })
}

/// The values of a text: one, or one a line.
pub fn parse(text: &str) -> Result<Vec<Value<'_>>> {
    let fault = |cause: serde_json::Error| match cause.is_eof() {
        true => Error::at(cause.line(), "the JSON is cut short"),
        false => Error::at(cause.line(), format!("this is not valid JSON: {cause}")),
    };
    serde_json::Deserializer::from_str(text).into_iter().map(|value| value.map_err(fault)).collect()
}

impl<'a> Value<'a> {
    pub fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    pub fn is_number(self) -> bool {
        self.0.starts_with(|first: char| first == '-' || first.is_ascii_digit())
    }

    pub fn is_null(self) -> bool {
        self.0 == "null"
    }

    /// Whether it is neither a list nor an object.
    pub fn is_plain(self) -> bool {
        !self.is_list() && !self.is_object()
    }

    /// Whether it is a list that starts with a list or an object.
    pub fn is_table(self) -> bool {
        self.is_list() && self.0[1..].trim_start().starts_with(['[', '{'])
    }

    /// The items of a list. Any other value has none.
    pub fn items(self) -> Vec<Self> {
        if self.is_list() { serde_json::from_str(self.0).unwrap_or_default() } else { Vec::new() }
    }

    /// The items of a list, if all are numbers.
    pub fn numbers(self) -> Option<Vec<f64>> {
        serde_json::from_str(self.0).ok()
    }

    /// Where it starts in the text that it was parsed from.
    pub fn offset_in(self, text: &str) -> usize {
        self.0.as_ptr().addr() - text.as_ptr().addr()
    }

    /// The members of an object. Any other value has none.
    pub fn members(self) -> Object<'a> {
        if self.is_object() { serde_json::from_str(self.0).unwrap_or_default() } else { Object::default() }
    }

    /// As a cell: a string's content, nothing for null, and any other value's JSON on one line.
    pub fn text(self) -> Cow<'a, str> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            // Half of a surrogate pair is no character, and stays escaped.
            Some(inside) if inside.contains('\\') => {
                serde_json::from_str::<String>(self.0).map_or(inside.into(), Cow::from)
            }
            Some(inside) => inside.into(),
            None if self.is_null() => "".into(),
            None if self.0.contains('\n') => self.0.lines().map(str::trim).collect(),
            None => self.0.into(),
        }
    }
}

impl<'a> Object<'a> {
    /// The value of a key, unless that is null.
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.iter().find(|&(other, _)| other == key).map(|(_, value)| value).filter(|value| !value.is_null())
    }

    /// The text of a key's value, which is empty if there is none.
    pub fn text(&self, key: &str) -> Cow<'a, str> {
        self.get(key).map(Value::text).unwrap_or_default()
    }

    /// The items of a key's list.
    pub fn items(&self, key: &str) -> Vec<Value<'a>> {
        self.get(key).map(Value::items).unwrap_or_default()
    }

    /// The members of a key's object.
    pub fn members(&self, key: &str) -> Self {
        self.get(key).map(Value::members).unwrap_or_default()
    }

    /// The members whose values pass a test.
    pub fn having(&self, test: impl Fn(Value<'a>) -> bool) -> Self {
        Self(self.0.iter().filter(|(_, value)| test(*value)).cloned().collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Value<'a>)> + Clone {
        self.0.iter().map(|(key, value)| (&**key, *value))
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> + Clone {
        self.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = Value<'a>> + Clone {
        self.iter().map(|(_, value)| value)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl<'a> Deserialize<'a> for Value<'a> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> std::result::Result<Self, D::Error> {
        <&RawValue>::deserialize(source).map(|raw| Self(raw.get()))
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> std::result::Result<Self, D::Error> {
        source.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> std::result::Result<Self, M::Error> {
        while let Some((key, value)) = map.next_entry::<Value, Value>()? {
            self.0.push((key.text(), value));
        }
        Ok(self)
    }
}
