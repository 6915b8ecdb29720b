//! Agda's comments, pragmas, literals and holes. Each starts only where a token may, and hides the others.

use crate::reader::parse::SyntaxError;

pub struct Lexed<'a> {
    /// The same bytes, with spaces for comments and pragmas, `?` for a hole and `"` for a literal.
    pub code: String,
    /// The offset and the words of each.
    pub pragmas: Vec<(usize, Vec<&'a str>)>,
}

pub fn lex(source: &str) -> Result<Lexed<'_>, SyntaxError> {
    let mut lexed = Lexed { code: String::with_capacity(source.len()), pragmas: Vec::new() };
    loop {
        let at = lexed.code.len();
        let rest = &source[at..];
        let Some(first) = rest.chars().next() else { return Ok(lexed) };
        let unclosed = |what: &str| SyntaxError::new(format!("this {what} is never closed"), at..at + 1);
        let name =
            &rest[..rest.find(|c: char| c.is_whitespace() || "(){};.@\"".contains(c)).unwrap_or(rest.len())];
        let after = &rest[name.len()..];
        if name.ends_with('-') && after.starts_with(if name.starts_with("--") { "}\n" } else { "}" }) {
            return Err(SyntaxError::new("this `-}` closes no comment", at..at + name.len() + 1));
        }
        let (length, mark) = if let Some(inside) = rest.strip_prefix("{-#") {
            let length = inside.find("#-}").ok_or_else(|| unclosed("pragma"))?;
            lexed.pragmas.push((at, inside[..length].split_whitespace().collect()));
            (length + 6, "")
        } else if rest.starts_with("{-") {
            (nested(rest, "{-", "-}").ok_or_else(|| unclosed("comment"))?, "")
        } else if rest.starts_with("{!") {
            (nested(rest, "{!", "!}").ok_or_else(|| unclosed("hole"))?, " ?")
        } else if rest.starts_with("--") {
            (rest.find('\n').unwrap_or(rest.len()), "")
        } else if first == '"' || first == '\'' {
            (literal(rest, first).ok_or_else(|| unclosed("quotation mark"))?, " \"")
        } else if first == '\t' {
            return Err(SyntaxError::new("Agda allows no tab in code", at..at + 1));
        } else {
            lexed.code += &rest[..name.len().max(first.len_utf8())];
            continue;
        };
        let mark = if rest[..length].starts_with("\"\n") { "\"" } else { mark };
        lexed.code += mark;
        lexed.code.extend(
            rest.bytes().take(length).skip(mark.len()).map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
        );
    }
}

/// The length of a comment or a hole, which may have others inside it.
fn nested(text: &str, open: &str, close: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, open.len());
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            pair if pair == open.as_bytes() => (depth, at) = (depth + 1, at + 2),
            pair if pair == close.as_bytes() => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The length of a string or a character.
fn literal(text: &str, quote: char) -> Option<usize> {
    let mut rest = text.char_indices().skip(1);
    while let Some((at, c)) = rest.next() {
        match c {
            '\\' => drop(rest.next()),
            '\n' if quote == '\'' => return None,
            _ if c == quote && (quote == '"' || at > 1) => return Some(at + 1),
            _ => {}
        }
    }
    None
}
