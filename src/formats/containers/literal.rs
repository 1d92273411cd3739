//! Rows that were pasted from a program: `[[0 1] [1 0]]`, `D = [0 1; 1 0];`, `int d[2][2] = {{0, 1}, {1, 0}};`.

use super::tokens::{Token, Tokens};
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::grid::Grid;

/// The most tokens before the first bracket.
const MAX_PREFIX: usize = 40;

/// The rows in a text, if that starts as a literal does: with a bracket, perhaps after a name and `=`, or after a call.
pub fn cells(text: &str) -> Option<Result<Cells>> {
    let (mut tokens, mut probe) = (Tokens::new(text), Tokens::new(text));
    let first_line = probe.peek().line;
    let mut prefix = (0..MAX_PREFIX).map(|_| probe.next()).take_while(|token| token.line == first_line);
    let is_assigned = prefix.any(|token| token.is("="));
    if is_assigned {
        tokens = probe;
    }
    // `np.array(`, `new int[][]`
    let mut calls = 0;
    while tokens.peek().text.starts_with(char::is_alphabetic) && calls < MAX_PREFIX {
        tokens.next();
        calls += 1;
        while tokens.peek().is("[") && {
            let mut after = tokens.clone();
            after.next();
            after.eat("]")
        } {
            (tokens.next(), tokens.next());
        }
        if !tokens.eat("(") && !is_assigned {
            return None;
        }
    }
    let opens = ["[", "{"].iter().any(|mark| tokens.peek().is(mark)) || (is_assigned && tokens.peek().is("("));
    let is_evident = is_assigned || calls > 0 || {
        let mut after = tokens.clone();
        after.next();
        is_opening(&after.next())
    };
    // A table may start with `[1] Depot` or `{id}`.
    opens.then(|| rows(tokens, calls > 0)).filter(|rows| is_evident || rows.is_ok())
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
