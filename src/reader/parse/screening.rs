//! What is done to a statement before the grammar sees it.

use crate::reader::words;
use crate::syntax::limits::{self, Limit};

/// Refuses too many words and symbols, too long a name, or brackets that nest too deep.
pub fn check_size(source: &str) -> Result<(), (Limit, usize)> {
    let (mut depth, mut tokens, mut in_word) = (0usize, 0, false);
    for (at, c) in source.char_indices() {
        match c {
            '(' | '[' | '{' | '⟨' => depth += 1,
            ')' | ']' | '}' | '⟩' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let continues = in_word && words::is_name_char(c);
        in_word = words::is_name_char(c);
        tokens += usize::from(!continues && !c.is_whitespace());
        if depth > limits::NESTING {
            return Err((Limit::Nesting, at));
        } else if tokens > limits::TOKENS {
            return Err((Limit::Tokens, at));
        }
    }
    let is_too_long = |word: &str| word.trim_start_matches(|c: char| c.is_ascii_digit()).len() > limits::NAME;
    words::words(source).find(|(_, word)| is_too_long(word)).map_or(Ok(()), |(at, _)| Err((Limit::Name, at)))
}

/// The text that the grammar is given. Every byte keeps its place.
pub fn screened(source: &str, is_defined: impl Fn(&str) -> bool) -> String {
    let mut screened = source.to_owned();
    mask_ifs(source, &mut screened);
    for keyword in ["lambda", "fun", "fn"].into_iter().filter(|keyword| source.contains(keyword)) {
        for at in binders(source, keyword, is_defined(keyword)) {
            screened.replace_range(at..at + keyword.len(), &format!("{:1$}", "\\", keyword.len()));
        }
    }
    screened
}

/// Where another language's word for λ starts a function. If it is ever used otherwise, it is a name throughout.
fn binders(source: &str, keyword: &str, is_defined: bool) -> Vec<usize> {
    let is_in_list = |c: char| words::is_name_char(c) || c.is_whitespace();
    let (mut found, mut list_end) = (Vec::new(), 0);
    for (at, _) in words::words(source).filter(|(_, word)| *word == keyword) {
        let (before, after) = (&source[..at], &source[at + keyword.len()..]);
        let (ahead, rest) = (before.trim_end_matches(is_in_list), after.trim_start_matches(is_in_list));
        let is_parameter = at < list_end || ahead.ends_with(['λ', 'ƛ', 'Λ', '∀', '\\']);
        let has_parameter = after.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '_')
            && after.len() > rest.len() + 1;
        let starts = |signs: &[&str]| signs.iter().any(|sign| rest.starts_with(sign));
        // `fn x => 3` is also a judgement about a defined `fn`.
        let has_body =
            starts(&[".", "->", "→"]) || starts(&["=>", "⇒", ":"]) && !starts(&[":="]) && !is_defined;
        if is_parameter || !has_parameter || !has_body {
            return Vec::new();
        }
        found.push(at);
        list_end = source.len() - rest.len();
    }
    found
}

/// Hides each `if` that no `then` or `else` follows, so that it reads as a name.
fn mask_ifs(source: &str, masked: &mut String) {
    let (mut open, mut awaiting_else) = (Vec::new(), 0);
    for (at, word) in words::words(source) {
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
}
