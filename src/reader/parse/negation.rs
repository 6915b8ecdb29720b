//! `¬ J`, `~ J` and `¬ (J)`. The sign and the brackets are taken off before the grammar sees J, whose
//! alternatives each need the end of the statement.

use crate::syntax::Span;

/// Where J stands, if some text is its negation.
pub fn denied(code: &str, span: &Span) -> Option<Span> {
    let rest = code[span.clone()]
        .trim_start()
        .strip_prefix(['¬', '~'])
        .filter(|rest| !rest.starts_with(['=', '>']))?;
    let (start, rest) = (span.end - rest.trim_start().len(), rest.trim());
    let mut depth = 0;
    let closed = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    let is_bracketed = rest.starts_with('(') && closed == Some(rest.len() - 1);
    Some(if is_bracketed { start + 1..start + rest.len() - 1 } else { start..span.end })
}
