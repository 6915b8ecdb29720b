//! What is done to a statement before the grammar sees it.

use crate::syntax::limits::{self, Limit};
use crate::syntax::scan;

/// Counts words and symbols, and refuses too many of them, too long a name, or brackets that nest too deep.
pub fn check_size(source: &str) -> Result<usize, (Limit, usize)> {
    let (mut depth, mut tokens, mut in_word) = (0usize, 0, false);
    for (at, c) in source.char_indices() {
        match c {
            '(' | '[' | '{' | '⟨' => depth += 1,
            ')' | ']' | '}' | '⟩' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let continues = in_word && scan::is_name_char(c);
        in_word = scan::is_name_char(c);
        tokens += usize::from(!continues && !c.is_whitespace());
        if depth > limits::NESTING {
            return Err((Limit::Nesting, at));
        } else if tokens > limits::TOKENS {
            return Err((Limit::Tokens, at));
        }
    }
    let is_too_long = |word: &str| word.trim_start_matches(|c: char| c.is_ascii_digit()).len() > limits::NAME;
    scan::words(source)
        .find(|(_, word)| is_too_long(word))
        .map_or(Ok(tokens), |(at, _)| Err((Limit::Name, at)))
}

/// Hides from the grammar each `if` that no `then` or `else` follows, so that it reads as a name.
pub fn mask_names(source: &str) -> String {
    let mut masked = source.to_owned();
    let (mut open, mut awaiting_else) = (Vec::new(), 0);
    for (at, word) in scan::words(source) {
        match word {
            "if" => open.push(at),
            "then" => awaiting_else += usize::from(open.pop().is_some()),
            "else" if awaiting_else > 0 => awaiting_else -= 1,
            "else" => drop(open.pop()),
            _ => {}
        }
    }
    for at in open {
        masked.replace_range(at..at + 2, "IF");
    }
    masked
}
