//! What a block of code is, by the words on its fence.

use crate::answer::{Block, Prose, Verdict};
use crate::lesson::exercise::Exercise;
use crate::lesson::fault::Fault;
use crate::lesson::file::{Expected, Item};
use crate::reader::scan::{self, Statement};

const AFTER_LAM: &str = "after `lam` comes `fails`, `unknown`, `error`, `hidden` or nothing";

/// `line` is that of the code's first line.
pub fn item(info: &str, code: &str, line: usize, doubts: &mut Vec<Fault>) -> Result<Item, Fault> {
    let lower = info.to_lowercase();
    let words: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut shown = |doubt: Option<String>| {
        doubts.extend(
            doubt.map(|doubt| Fault(line - 1, format!("this block is shown as it is, and not run: {doubt}"))),
        );
        Ok(Item::Text(code.lines().map(|line| Block::Indented("    ".into(), Prose::code(line))).collect()))
    };
    let expected = match words.as_slice() {
        ["exercise", ..] => return Ok(Item::Exercise(Box::new(Exercise::read(code, line)?))),
        ["lam"] => Expected::Verdict(Verdict::Holds),
        ["lam", "fails"] => Expected::Verdict(Verdict::Fails),
        ["lam", "unknown"] => Expected::Verdict(Verdict::Unknown),
        ["lam", "error"] => Expected::Error,
        ["lam", "hidden"] => Expected::Hidden,
        _ if info.starts_with("lam ") => return Err(Fault(line - 1, AFTER_LAM.into())),
        ["lam", ..] => return shown(Some(AFTER_LAM.into())),
        _ if code.lines().any(is_private) => {
            return shown(Some("it looks like an exercise, whose fence says `exercise`".into()));
        }
        [word, ..] if word.starts_with("lam") => return shown(Some("statements go in a `lam` block".into())),
        _ => return shown(None),
    };
    let statements = scan::statements(code).filter(|statement| !statement.is_blank());
    let statements =
        statements.map(|statement| Statement { line: statement.line + line - 1, ..statement }).collect();
    Ok(Item::Statements { statements, expected })
}

/// Whether a line looks like a part of an exercise that students may not see.
pub fn is_private(line: &str) -> bool {
    ["solution:", "secret:"].iter().any(|key| line.trim_start_matches([' ', '\t', '>']).starts_with(key))
}
