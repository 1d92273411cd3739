//! Rows that were pasted from a program: `[[0 1] [1 0]]`, `D = [0 1; 1 0];`, `int d[2][2] = {{0, 1}, {1, 0}};`.

use super::tokens::{Token, Tokens};
use crate::error::{Error, Result};
use crate::formats::cell::is_number;
use crate::formats::cells::Cells;
use crate::formats::grid::Grid;

/// The most tokens before the first bracket.
const MAX_PREFIX: usize = 40;

/// The rows in a text, if that starts as a literal does: with a bracket, perhaps after an assignment or a call.
pub fn cells(text: &str) -> Option<Result<Cells>> {
    let (mut tokens, mut is_code, mut is_argument, mut words) = (Tokens::new(text), false, false, 0);
    for _ in 0..MAX_PREFIX {
        let mut ahead = tokens.clone();
        let [token, second, third] = [(); 3].map(|()| ahead.next());
        // Neither `d[4][4]` nor `data["matrix"]` nor `array(` holds the data, and `(1, 2)` is a cell of a table.
        let is_nested = is_opening(&second) && !(token.is("(") && words > 0);
        let is_list = !token.is("(") && second.is_value() && !third.is("]");
        if is_opening(&token) && (is_nested || is_list) {
            // A table may start with `[km] Depot`.
            let is_evident = is_code || is_argument || is_nested;
            return (is_evident || words < 2)
                .then(|| rows(tokens, is_argument))
                .filter(|rows| is_evident || rows.is_ok());
        }
        if token.is(",") || (is_number(&token.text) && !is_code && !second.is("]")) {
            return None;
        }
        (is_code, is_argument) = (is_code || token.is("="), token.is("("));
        words = if token.is("=") { 0 } else { words + 1 };
        tokens.next();
    }
    None
}

fn is_opening(token: &Token) -> bool {
    ["[", "{", "("].iter().any(|mark| token.is(mark))
}

/// The innermost lists are the rows. In a single list, as in MATLAB, a semicolon or a line end parts them.
fn rows(mut tokens: Tokens, is_argument: bool) -> Result<Cells> {
    let (mut grid, mut depth, mut is_nested, mut line) = (Grid::new(), 0usize, false, 0);
    loop {
        let token = tokens.next();
        if depth == 1 && !is_nested && token.line > line {
            grid.end_row(line);
        }
        line = token.line;
        match &*token.text {
            _ if token.is_quoted && depth > 0 => grid.push_cell(&token.text),
            "[" | "{" | "(" => (is_nested, depth) = (is_nested || depth > 0, depth + 1),
            "]" | "}" | ")" if depth > 0 => {
                grid.end_row(line);
                depth -= 1;
                if depth == 0 && is_argument {
                    // What follows are the call's other arguments.
                    while !["", ")"].iter().any(|end| tokens.peek().is(end)) {
                        tokens.next();
                    }
                    tokens.next();
                }
            }
            ";" => grid.end_row(line),
            "," => {}
            "" if depth == 0 && grid.len() > 0 => return Ok(Cells::new(grid, "a literal", "")),
            // MATLAB goes on in the next line.
            "..." if !is_nested && tokens.peek().line > line => line = usize::MAX,
            "..." | "…" | "⋮" => return Err(Error::at(line, "the dots stand for values that were not printed")),
            // `float("inf")`, `np.float64(2.5)`
            _ if depth > 0 && token.is_value() && token.text.starts_with(char::is_alphabetic) && tokens.eat("(") => {
                grid.push_cell(&tokens.value("a number")?);
                tokens.eat(")").then_some(()).ok_or_else(|| tokens.peek().unexpected("a closing bracket"))?;
            }
            word if depth > 0 && token.is_value() => grid.push_cell(
                ["np.", "numpy.", "math."].iter().fold(word, |word, module| word.trim_start_matches(module)),
            ),
            _ => {
                return Err(token.unexpected(if depth > 0 {
                    "a number or a closing bracket"
                } else {
                    "nothing after the list"
                }));
            }
        }
    }
}
