//! Syntax errors, in a student's words.

use pest::error::{ErrorVariant, InputLocation};

use super::Rule;
use super::advice::Slip;
use crate::reader::words;
use crate::syntax::Span;
use crate::syntax::limits::Limit;

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
    pub help: Option<String>,
}

impl SyntaxError {
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span, help: None }
    }

    pub fn limit(limit: Limit, span: Span) -> Self {
        Self::new(limit.to_string(), span)
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

pub(super) fn explain(error: &pest::error::Error<Rule>, code: &str, parsed: Span) -> SyntaxError {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return SyntaxError::limit(Limit::Nesting, parsed);
    };
    let at = parsed.start + at;
    let (before, rest) = (&code[parsed.start..at], code[at..parsed.end].trim_end());
    let found = next_token(rest);
    let span = if found.is_empty() { code[..at].trim_end().len() } else { at };
    let expected = expectation(positives, before);
    let message = match found.chars().next() {
        None => format!("expected {expected}, but the statement ends here"),
        Some(c) if c.is_control() => {
            format!("expected {expected}, but found the control character U+{:04X}", c as u32)
        }
        Some(_) => format!("expected {expected}, but found `{}`", found.chars().take(20).collect::<String>()),
    };
    SyntaxError {
        message,
        span: span..span + found.len(),
        help: Slip { found, tried: positives, before, after: &rest[found.len()..] }.advice(),
    }
}

fn next_token(rest: &str) -> &str {
    let symbols = [
        "|->", "->>", "->", "=>", "~>", "~=", "<=", "<:", ":=", "|-", "\\/", "/\\", ">=", "!=", "/=", "//",
        "&&", "||", "—↠", "—→", "—>",
    ];
    let word = rest.len() - rest.trim_start_matches(words::is_name_char).len();
    let symbol = symbols.iter().find(|symbol| rest.starts_with(**symbol)).map_or(0, |symbol| symbol.len());
    &rest[..word.max(symbol).max(rest.chars().next().map_or(0, char::len_utf8))]
}

/// After a whole operand the grammar would take many things; a student needs the one that is owed.
fn expectation(tried: &[Rule], before: &str) -> String {
    use Rule::*;
    const OWED: [(Rule, &str); 12] = [
        (dot, "`.`"),
        (close, "`)`"),
        (close_square, "`]`"),
        (close_brace, "`}`"),
        (close_angle, "`⟩`"),
        (close_semantic, "`⟧`"),
        (kw_then, "`then`"),
        (kw_else, "`else`"),
        (kw_in, "`in`"),
        (cons, "`∷`"),
        (nil, "`[]`"),
        (kw_some, "`none` or `some(…)`"),
    ];
    const WANTED: [(&[Rule], &str); 13] = [
        (&[down], "the end of the statement, or a sign such as `↓` or `⇒`"),
        (&[EOI], "the end of the statement"),
        (&[about_term, environment], "a judgement or a term"),
        (&[term, operand, variable, definition], "a term"),
        (&[value, value_operand, bottom, reference, range], "a value"),
        (&[ty, type_operand, type_name], "a type"),
        (&[parameter], "the name of a parameter"),
        (&[name, local, binding], "a name"),
        (&[pattern, natural, length], "a number"),
        (&[defined_as], "`=`"),
        (&[turnstile], "`⊢`"),
        (&[below, subtype], "a sign such as `⊑`, `∈` or `<:`"),
        (&[at_most], "`→` and a claim"),
    ];
    let mut owed: Vec<_> =
        OWED.iter().filter(|(rule, _)| tried.contains(rule)).map(|(_, word)| *word).collect();
    if owed.is_empty() && tried.contains(&comma) && !tried.contains(&turnstile) && !tried.contains(&EOI) {
        owed.push("`,`");
    }
    if tried.contains(&row) {
        owed.insert(0, "a row such as `(1, 2)`");
    }
    if !owed.is_empty() {
        return owed.join(" or ");
    }
    if before.trim_end().ends_with(['λ', '\\']) {
        return "the name of a parameter".into();
    }
    let wanted = WANTED.iter().find(|(rules, _)| rules.iter().any(|rule| tried.contains(rule)));
    wanted.map_or(if tried.contains(&open) { "`(`" } else { "something else" }, |(_, words)| words).into()
}
