//! Text for people.

use std::borrow::Cow;
use std::io::{IsTerminal, Write};

use hamtour::Length;

/// Whether a terminal would obey this character, or reorder the line for it, rather than show it.
pub fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text on one line, with its control characters spelled out, so that a name cannot steer the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// A whole file for a terminal: lines and tabs stay. The rest is spelled as in JSON, whose meaning it thus keeps.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| steers(c) && c != '\n' && c != '\t';
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars().map(|c| if is_harmful(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() }).collect()
}

/// Whether standard output goes elsewhere than to a terminal, where it would run into a progress bar.
pub fn is_redirected() -> bool {
    !std::io::stdout().is_terminal()
}

/// A line on standard error.
pub fn say(kind: &str, message: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{kind}: {}", printable(message));
}

/// A length with its unit. A whole one is exact; a real one has the digits that a person can use.
pub fn short_length(length: Length, unit: Option<&str>) -> String {
    match unit {
        Some(unit) => format!("{length:#} {}", printable(unit)),
        None => format!("{length:#}"),
    }
}
