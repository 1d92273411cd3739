//! Text for people.

use std::io::Write;

/// Text with its control characters spelled out, so that a name cannot steer the terminal.
pub fn printable(text: &str) -> String {
    let reorders = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if c.is_control() || reorders(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// A line on standard error.
pub fn say(kind: &str, message: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{kind}: {}", printable(message));
}

/// A length without the last digits of a real one, which are rounding.
pub fn short_length(length: hamtour::Length) -> String {
    match length {
        hamtour::Length::Real(real) => format!("{real:.9e}").parse().unwrap_or(real).to_string(),
        whole => whole.to_string(),
    }
}
