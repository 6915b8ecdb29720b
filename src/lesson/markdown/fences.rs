//! What a block of code is, by the words on its fence.

use super::attributes::says_private;
use crate::answer::{Block, Prose, Verdict};
use crate::lesson::exercise::Exercise;
use crate::lesson::fault::{Fault, Remarks};
use crate::lesson::file::{Expected, Item};
use crate::reader::scan::{self, Statement};

const AFTER_LAM: &str = "after `lam` comes `fails`, `unknown`, `error`, `hidden` or nothing";
pub const PRIVATE_KEYS: &[&str] = &["solution", "secret", "wrong", "moral"];

pub enum Fence {
    Exercise,
    Statements(Expected),
    /// It looks like one of those, but its meaning is not plain.
    Unclear(&'static str),
    Other,
}

/// Reads our own `lam fails`, and also Pandoc's `{#id .lam .fails}`, MyST's `{code-cell} lam` and Quarto's `{lam}`.
pub fn meaning(info: &str) -> Fence {
    let lower = info.to_lowercase();
    let unquoted: String = lower.split('"').step_by(2).collect();
    let mut words = Vec::new();
    for token in unquoted.split(|c: char| c.is_whitespace() || "{},".contains(c)) {
        let is_ours = |class| ["lam", "exercise", "fails", "unknown", "error", "hidden"].contains(&class);
        let is_decoration = token.starts_with('#') || token.contains('=') || token == "code-cell";
        let is_styling =
            ["numberlines", "number-lines", "cell-code", "code"].map(Some).contains(&token.strip_prefix('.'));
        match token.strip_prefix('.') {
            _ if is_decoration || is_styling => {}
            Some(class @ ("lam" | "exercise")) => words.insert(0, class),
            Some(class) if is_ours(class) => words.push(class),
            _ => words.extend(token.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())),
        }
    }
    match words.as_slice() {
        ["exercise", ..] => Fence::Exercise,
        ["lam", ..] if unquoted.contains("eval=false") => Fence::Unclear("its fence says `eval=false`"),
        ["lam"] if says_private(&options(&unquoted)) => Fence::Statements(Expected::Hidden),
        ["lam"] => Fence::Statements(Expected::Verdict(Verdict::Holds)),
        ["lam", "fails"] => Fence::Statements(Expected::Verdict(Verdict::Fails)),
        ["lam", "unknown"] => Fence::Statements(Expected::Verdict(Verdict::Unknown)),
        ["lam", "error"] => Fence::Statements(Expected::Error),
        ["lam", "hidden"] => Fence::Statements(Expected::Hidden),
        ["lam", ..] => Fence::Unclear(AFTER_LAM),
        _ if words.iter().any(|word| word.starts_with("lam")) && !says_private(info) => {
            Fence::Unclear("statements go in a `lam` block")
        }
        _ => Fence::Other,
    }
}

/// The switches on a fence, such as `echo=false`.
fn options(info: &str) -> String {
    info.split([' ', ',', '}']).filter(|token| token.ends_with("=false")).collect()
}

/// `line` is that of the code's first line. A block with a fault gives nothing.
pub fn item(info: &str, code: &str, line: usize, remarks: &mut Remarks) -> Option<Item> {
    let is_claim =
        |text: &str| [":assert ", ":check ", ":refute "].iter().any(|start| text.starts_with(start));
    let doubt = match meaning(info) {
        Fence::Exercise => return exercise(code, line, remarks).map(|read| Item::Exercise(Box::new(read))),
        Fence::Statements(expected) => return Some(statements(code, line, expected)),
        Fence::Unclear(AFTER_LAM) if info.starts_with("lam ") => {
            remarks.faults.push(Fault(line - 1, AFTER_LAM.into()));
            return None;
        }
        Fence::Unclear(why) => Some(why),
        Fence::Other if code.lines().any(is_private) => {
            Some("it looks like an exercise, whose fence says `exercise`")
        }
        Fence::Other if info.trim() != "text" && code.lines().any(is_claim) => {
            Some("claims go in a `lam` block, or in a `text` block if they are only to be shown")
        }
        Fence::Other => None,
    };
    if let Some(doubt) = doubt {
        remarks.unrun += 1;
        remarks.doubts.push(Fault(line - 1, format!("this block is shown as it is, and not run: {doubt}")));
    }
    Some(Item::Text(code.lines().map(|line| Block::Indented("    ".into(), Prose::code(line))).collect()))
}

fn statements(mut code: &str, mut line: usize, mut expected: Expected) -> Item {
    // A notebook's cell starts with its options.
    while let Some((option, rest)) = code.split_once('\n')
        && ["#|", ":tags:", ":name:", ":label:", ":caption:"].iter().any(|start| option.starts_with(start))
    {
        let is_hidden =
            ["remove-cell", "hide-cell", "include: false"].iter().any(|sign| option.contains(sign));
        if is_hidden && expected == Expected::Verdict(Verdict::Holds) {
            expected = Expected::Hidden;
        }
        (code, line) = (rest, line + 1);
    }
    let statements = scan::statements(code).filter(|statement| !statement.is_blank());
    let statements =
        statements.map(|statement| Statement { line: statement.line + line - 1, ..statement }).collect();
    Item::Statements { statements, expected }
}

fn exercise(code: &str, first_line: usize, remarks: &mut Remarks) -> Option<Exercise> {
    const MOST_FAULTS: usize = 20;
    let mut lines: Vec<String> = code.lines().map(String::from).collect();
    for (number, line) in (first_line..).zip(&mut lines) {
        // As a continuation, it would be shown with the line above.
        if let Some((key, text)) = line.split_once(':').filter(|_| line.starts_with(char::is_whitespace))
            && let Some(key) = PRIVATE_KEYS.iter().find(|own| key.trim().eq_ignore_ascii_case(own))
        {
            let doubt =
                format!("`{key}:` is indented, but is read as a key, and not as more of the line above");
            remarks.doubts.push(Fault(number, doubt));
            *line = format!("{key}:{text}");
        }
    }
    // Each line at fault is set aside, to find the next.
    for faults in 0..MOST_FAULTS {
        let fault = match Exercise::read(&lines.join("\n"), first_line) {
            Ok(exercise) => return (faults == 0).then_some(exercise),
            Err(fault) => fault,
        };
        let index = fault.0.checked_sub(first_line);
        remarks.faults.push(fault);
        let mut rest = lines.iter_mut().skip(index?);
        rest.next()?.clear();
        rest.take_while(|line| line.starts_with(char::is_whitespace)).for_each(String::clear);
    }
    None
}

/// Whether a line looks like a part of an exercise that students may not see.
pub fn is_private(line: &str) -> bool {
    ["solution:", "secret:"].iter().any(|key| line.trim_start_matches([' ', '\t', '>']).starts_with(key))
}
