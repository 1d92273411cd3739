//! The outline of a TSPLIB file: `KEY : value` lines, and sections of data.

use crate::error::{Error, Result};
use crate::formats::text::{self, quoted};

const FIELDS: [&str; 15] = [
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
    "CAPACITY",
    "COST_LIMIT",
    "DISTANCE",
    "SALESMEN",
    "SERVICE_TIME",
    "VEHICLES",
];
const INSTANCE_SECTIONS: [&str; 11] = [
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "EDGE_DATA_SECTION",
    "FIXED_EDGES_SECTION",
    "DISPLAY_DATA_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
    "NODE_SCORE_SECTION",
    "PICKUP_AND_DELIVERY_SECTION",
    "SERVICE_TIME_SECTION",
    "TIME_WINDOW_SECTION",
];

/// The data under a heading.
#[derive(Debug, Clone, Copy)]
pub struct Section<'a> {
    /// The line of the heading, on which `body` starts.
    pub line: usize,
    body: &'a str,
}

impl<'a> Section<'a> {
    /// Its lines, each with its number.
    pub fn lines(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        text::lines(self.body)
            .filter(|(_, line)| !line.starts_with('#'))
            .map(move |(number, line)| (number + self.line - 1, line))
    }

    /// The same without its first line, if that is `line`.
    pub fn without(self, line: &str) -> Self {
        match self.lines().next().filter(|&(_, first)| first.trim() == line) {
            Some((number, first)) => Self {
                line: number,
                body: &self.body[first.as_ptr() as usize + first.len() - self.body.as_ptr() as usize..],
            },
            None => self,
        }
    }

    /// Its words, each with the number of its line.
    pub fn words(self) -> impl Iterator<Item = (usize, &'a str)> {
        self.lines().flat_map(|(number, line)| line.split_ascii_whitespace().map(move |word| (number, word)))
    }
}

/// The fields and sections of a file.
#[derive(Debug, Default)]
pub struct Document<'a> {
    fields: Vec<(String, usize, &'a str)>,
    sections: Vec<(String, Section<'a>)>,
    pub warnings: Vec<String>,
    /// The line and the key of each field that is ignored.
    pub unknown_fields: Vec<(usize, String)>,
    /// The text, if it ends inside its last section and so without EOF.
    open_ended: Option<&'a str>,
}

/// Whether one of the first lines is one that only a TSPLIB file has.
pub fn is_tsplib(text: &str) -> bool {
    text::lines(text).take(200).any(|(_, line)| match keyword(line) {
        (key, value) if key == "DIMENSION" => value.parse::<i128>().is_ok(),
        (key, value) if key == "TYPE" => {
            ["TSP", "ATSP", "HCP", "DHCP", "TOUR"].iter().any(|kind| value.eq_ignore_ascii_case(kind))
        }
        (key, _) => key == "EDGE_WEIGHT_TYPE" || key == "TOUR_SECTION" || INSTANCE_SECTIONS.contains(&key.as_str()),
    })
}

/// A line's first word in capitals, and what follows it and its colon.
fn keyword(line: &str) -> (String, &str) {
    let (key, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len()));
    let rest = rest.trim_start();
    let key = if key.eq_ignore_ascii_case("FIXED_EDGES") { "FIXED_EDGES_SECTION" } else { key };
    (key.to_ascii_uppercase(), rest.strip_prefix([':', '=']).unwrap_or(rest).trim_start())
}

impl<'a> Document<'a> {
    /// Finds the outline without reading the data.
    pub fn scan(text: &'a str) -> Result<Self> {
        let offset = |part: &str| part.as_ptr() as usize - text.as_ptr() as usize;
        let mut document = Self::default();
        let mut in_section = false;
        let mut lines = text::lines(text).filter(|(_, line)| !line.starts_with('#'));
        while let Some((number, line)) = lines.next() {
            if in_section && !line.starts_with(|c: char| c.is_ascii_alphabetic()) {
                continue;
            }
            let (key, value) = keyword(line);
            let is_section = key.ends_with("_SECTION");
            let is_known = is_section || key == "EOF" || FIELDS.contains(&key.as_str());
            if in_section && !is_known {
                // A row that starts with `inf`, or a fault that the section's reader will name.
                continue;
            }
            if in_section && let Some((_, section)) = document.sections.last_mut() {
                section.body = &text[offset(section.body)..offset(line)];
            }
            in_section = is_section;
            let is_repeated =
                document.section(&key).is_some() || document.field(&key).is_some_and(|(_, old)| old != value);
            if is_repeated && key != "COMMENT" {
                return Err(Error::at(number, format!("{key} is given twice")));
            } else if key == "EOF" {
                if let Some((line, _)) = lines.find(|(_, line)| !line.eq_ignore_ascii_case("EOF")) {
                    document.warnings.push(format!("the text after EOF, from line {line} on, is ignored"));
                }
                break;
            } else if is_section && document.sections.len() <= INSTANCE_SECTIONS.len() * 4 {
                document.sections.push((key, Section { line: number, body: &text[offset(value)..] }));
            } else if FIELDS.contains(&key.as_str()) {
                if document.field(&key).is_none() {
                    document.fields.push((key, number, value));
                }
            } else if key.starts_with(char::is_alphabetic) && line.contains(':') && !is_section {
                document.warnings.push(format!("the unknown field {} on line {number} is ignored", quoted(&key)));
                document.unknown_fields.push((number, key));
            } else {
                return Err(Error::at(
                    number,
                    format!("expected `KEY : value` or a section's heading, found {}", quoted(line)),
                ));
            }
        }
        document.open_ended = in_section.then_some(text);
        Ok(document)
    }

    /// Why the file may be cut short, if nothing marks its end. Counted data that falls short is an error instead.
    pub fn doubt_about_end(&self) -> Option<Error> {
        let (text, (name, section)) = (self.open_ended?, self.sections.last()?);
        let is_list = name == "EDGE_DATA_SECTION" || name == "FIXED_EDGES_SECTION";
        let is_adjacency = name == "EDGE_DATA_SECTION"
            && self.word("EDGE_DATA_FORMAT").is_some_and(|(_, format)| format == "ADJ_LIST");
        // Each adjacency list has a -1 of its own.
        let marks = section.body.split_ascii_whitespace().rev().take_while(|&word| word == "-1").count();
        let cause = match is_list {
            true if marks <= usize::from(is_adjacency) => format!("{name} has no closing -1 and no EOF"),
            false if !text.ends_with(char::is_whitespace) => "the last line has no line end and no EOF".to_owned(),
            _ => return None,
        };
        Some(Error::at(text.lines().count(), format!("{cause}, so the file may be cut short")))
    }

    /// The line and the value of a field.
    pub fn field(&self, key: &str) -> Option<(usize, &'a str)> {
        self.fields.iter().find(|field| field.0 == key).map(|field| (field.1, field.2))
    }

    /// The line of a field, and the first word of its value in capitals.
    pub fn word(&self, key: &str) -> Option<(usize, String)> {
        self.field(key)
            .map(|(line, value)| (line, value.split_whitespace().next().unwrap_or_default().to_ascii_uppercase()))
    }

    /// The section with this heading.
    pub fn section(&self, name: &str) -> Option<Section<'a>> {
        self.sections.iter().find(|section| section.0 == name).map(|section| section.1)
    }

    /// The section with this heading, which must be there.
    pub fn required(&self, name: &str) -> Result<Section<'a>> {
        self.section(name).ok_or_else(|| Error::new(format!("there is no {name}")))
    }

    /// The line and heading of a section that no supported instance has.
    pub fn unknown_section(&self) -> Option<(usize, &str)> {
        let unknown = self.sections.iter().find(|(name, _)| !INSTANCE_SECTIONS.contains(&name.as_str()));
        unknown.map(|(name, section)| (section.line, name.as_str()))
    }
}
