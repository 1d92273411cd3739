//! The values of one object of a request, with errors that name their line and key.

use crate::error::{Error, Result};
use crate::formats::containers::json::value::{Object, Value};
use crate::formats::text::{line_at, quoted};

/// Where a task is: a row of the matrices, or a longitude and a latitude.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    Index(usize),
    Degrees([f64; 2]),
}

/// An object, and what messages call it.
pub struct Keys<'a> {
    pub at: Value<'a>,
    pub name: String,
    pub members: Object<'a>,
    text: &'a str,
}

impl<'a> Keys<'a> {
    /// Those of its keys that are not among the words of `known` are added to `unknown`.
    pub fn of(at: Value<'a>, name: String, text: &'a str, known: &str, unknown: &mut Vec<String>) -> Result<Self> {
        let keys = Self { at, name, members: at.members(), text };
        if !at.is_object() {
            return Err(Error::at(keys.line(at), format!("{} is no object", keys.name)));
        }
        let mut seen = Vec::new();
        for key in keys.members.keys() {
            if !known.split(' ').any(|word| word == key) {
                unknown
                    .extend((unknown.len() < 100 && !unknown.iter().any(|other| other == key)).then(|| key.to_owned()));
            } else if seen.contains(&key) {
                return Err(keys.fault(key, "is given twice"));
            } else {
                seen.push(key);
            }
        }
        Ok(keys)
    }

    /// The same for an object within it, which is called by its kind and its id.
    pub fn inner(&self, at: Value<'a>, kind: &str, known: &str, unknown: &mut Vec<String>) -> Result<Self> {
        let id =
            at.members().get("id").map(|id| if id.is_number() { id.text().into_owned() } else { quoted(&id.text()) });
        Self::of(at, id.map_or_else(|| format!("a {kind}"), |id| format!("{kind} {id}")), self.text, known, unknown)
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.members.get(key)
    }

    /// The line on which a value of the request starts.
    pub fn line(&self, value: Value) -> usize {
        line_at(self.text.as_bytes(), value.offset_in(self.text))
    }

    pub fn fault(&self, key: &str, cause: &str) -> Error {
        Error::at(self.line(self.get(key).unwrap_or(self.at)), format!("{key} of {} {cause}", self.name))
    }

    /// Refuses the first of these keys, between blanks, that has more than an empty list or a 0.
    pub fn refuse(&self, keys: &str) -> Result<()> {
        let states_a_rule = |value: Value| {
            !value.items().is_empty()
                || value.members().len() > 0
                || (value.is_plain() && value.text().parse() != Ok(0.0))
        };
        let stated = keys.split(' ').find(|key| self.get(key).is_some_and(states_a_rule));
        stated.map_or(Ok(()), |key| Err(self.refusal(key)))
    }

    pub fn refusal(&self, key: &str) -> Error {
        self.fault(key, "states a rule that hamtour cannot obey")
    }

    /// The items of a list, which need not be there.
    pub fn list(&self, key: &str) -> Result<Vec<Value<'a>>> {
        match self.get(key) {
            Some(value) if !value.is_list() => Err(self.fault(key, "is no list")),
            _ => Ok(self.members.items(key)),
        }
    }

    /// A number of at least 0.
    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        let number = |value: Value| {
            value.text().parse().ok().filter(|number| value.is_number() && (0.0..f64::INFINITY).contains(number))
        };
        self.get(key)
            .map(|value| number(value).ok_or_else(|| self.fault(key, "is no number of at least 0")))
            .transpose()
    }

    /// A list of amounts, of which only the first may be more than 0.
    pub fn amount(&self, key: &str) -> Result<Option<f64>> {
        let Some(value) = self.get(key) else { return Ok(None) };
        match value.numbers().filter(|amounts| amounts.iter().all(|&amount| amount >= 0.0)) {
            None => Err(self.fault(key, "is no list of numbers of at least 0")),
            Some(amounts) if key != "capacity" && amounts.iter().skip(1).any(|&amount| amount > 0.0) => {
                Err(self.fault(key, "has more than one kind of amount, and hamtour plans for one"))
            }
            Some(amounts) => Ok(amounts.first().copied()),
        }
    }

    /// The two numbers of `value`, which belongs to `key`.
    pub fn pair(&self, key: &str, value: Value) -> Result<[f64; 2]> {
        let pair = value.numbers().and_then(|numbers| numbers.try_into().ok());
        pair.ok_or_else(|| self.fault(key, "needs a list of two numbers"))
    }

    /// The place under `key`, or with a matrix under `key` and `_index`.
    pub fn place(&self, key: &str, has_matrix: bool) -> Result<Option<Place>> {
        let index_key = format!("{key}_index");
        match (self.get(&index_key), self.get(key), has_matrix) {
            (None, None, _) => Ok(None),
            (Some(_), _, true) => match self.number(&index_key)? {
                Some(index) if index.fract() == 0.0 => Ok(Some(Place::Index(index as usize))),
                _ => Err(self.fault(&index_key, "is no whole number")),
            },
            (None, _, true) => Err(self.fault(&index_key, "is missing, and the matrices need it")),
            (_, None, false) => Err(self.fault(key, "is missing, and there are no matrices")),
            (_, Some(degrees), false) => match self.pair(key, degrees)? {
                [longitude, latitude] if longitude.abs() <= 360.0 && latitude.abs() <= 90.0 => {
                    Ok(Some(Place::Degrees([longitude, latitude])))
                }
                _ => Err(self.fault(key, "is no longitude and latitude")),
            },
        }
    }
}
