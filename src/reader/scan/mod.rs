//! Cuts a script into statements.

mod scanner;

use super::words::words;
use super::{Doubts, parse, text};
use scanner::{Scanner, command, looks_like_index};

/// One statement of a script.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    /// Its lines, for showing in an error.
    pub text: String,
    /// The same bytes, with spaces for comments and for a trailing `;`.
    pub code: String,
    /// The number of its first line, from 1.
    pub line: usize,
    /// Where a comment starts that is never closed, and what would close it.
    pub open_comment: Option<(usize, &'static str)>,
    /// The comments that may have been meant as something else.
    pub doubts: Doubts,
}

/// The statements of a script. An empty line between statements is given as an empty statement.
pub struct Statements {
    script: String,
    /// No more lines will come.
    is_whole: bool,
    next: Cursor,
    /// A way of going on that once swallowed the lines before its offset is not tried on them again.
    distrusted_until: [(Trust, usize); 2],
}

pub fn statements(script: &str) -> Statements {
    Statements { script: text::unify(script), is_whole: true, ..Statements::arriving() }
}

impl Statements {
    /// For a script that is still arriving. A statement is given once no further line could change it.
    pub fn arriving() -> Self {
        let distrusted_until = [(Trust::Brackets, 0), (Trust::Operators, 0)];
        Self { script: String::new(), is_whole: false, next: Cursor { offset: 0, line: 1 }, distrusted_until }
    }

    pub fn add(&mut self, lines: &str, is_last: bool) {
        self.script += &text::unify(lines);
        self.is_whole = is_last;
    }

    /// How many bytes have arrived that no statement has taken.
    pub fn waiting(&self) -> usize {
        self.script.len() - self.next.offset
    }

    fn gather(&self, trust: Trust) -> Option<(Scanner, Cursor)> {
        let (scanner, after, is_ended) = gather(&self.script, self.next, trust);
        (is_ended || self.is_whole).then_some((scanner, after))
    }
}

impl Iterator for Statements {
    type Item = Statement;

    fn next(&mut self) -> Option<Statement> {
        if self.waiting() == 0 {
            return None;
        }
        let (line, mut distrusted_until) = (self.next.line, self.distrusted_until);
        let mut sound = None;
        for (trust, until) in distrusted_until.iter_mut().filter(|(_, until)| self.next.offset >= *until) {
            let (scanner, after) = self.gather(*trust)?;
            let is_unproven = scanner.has_unindented_line && scanner.comments.is_empty();
            let statement = Statement::scanned(scanner, line);
            if !is_unproven || statement.is_well_formed() {
                sound = Some((statement, after));
                break;
            }
            *until = after.offset;
        }
        let (statement, after) = sound.or_else(|| {
            self.gather(Trust::Indentation).map(|(scanner, after)| (Statement::scanned(scanner, line), after))
        })?;
        (self.next, self.distrusted_until) = (after, distrusted_until);
        Some(statement)
    }
}

/// Whether the last statement of what has been typed so far visibly needs more. An empty line ends
/// even such a statement, and its error then says what is missing.
pub fn is_unfinished(typed: &str) -> bool {
    if typed.trim_end_matches(' ').ends_with('\n') {
        return false;
    }
    let script = text::unify(typed);
    let mut next = Cursor { offset: 0, line: 1 };
    let mut unfinished = false;
    while next.offset < script.len() {
        let (scanner, after, _) = gather(&script, next, Trust::Brackets);
        (unfinished, next) = (scanner.is_unfinished(), after);
    }
    unfinished
}

impl Statement {
    pub const EMPTY: Self =
        Self { text: String::new(), code: String::new(), line: 0, open_comment: None, doubts: Doubts::NONE };

    fn scanned(scanner: Scanner, line: usize) -> Self {
        let open_comment = scanner.comments.first().copied();
        let (text, code, doubts) = scanner.finish();
        Self { text, code, line, open_comment, doubts }
    }

    /// The command's name, without its colon, and the offset of what follows it.
    pub fn command(&self) -> Option<(&str, usize)> {
        command(&self.code)
    }

    /// Whether it is of a kind that can make a definition.
    pub fn may_define(&self) -> bool {
        matches!(self.command(), None | Some(("value" | "type", _)))
    }

    /// Whether there is nothing to run: at most a comment.
    pub fn is_blank(&self) -> bool {
        self.code.trim().is_empty() && self.open_comment.is_none()
    }

    /// Whether the grammar can read it as whatever some command takes.
    fn is_well_formed(&self) -> bool {
        let argument = &self.code[self.command().map_or(0, |(_, end)| end)..];
        let table = || words(argument).filter(|(_, word)| *word == "on").last();
        let proof_step = || argument.trim_start().split_once(char::is_whitespace);
        parse::is_phrase(argument)
            || table().is_some_and(|(at, _)| {
                parse::is_phrase(&argument[..at]) && parse::is_phrase(&argument[at + 2..])
            })
            || proof_step().is_some_and(|(rule, values)| rule.contains('-') && parse::is_phrase(values))
    }

    pub fn is_empty_line(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// The line and column, from 1, of a byte offset, and that line's text.
    pub fn locate(&self, offset: usize) -> (usize, usize, &str) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = self.text[start..].split('\n').next().unwrap_or_default();
        (self.line + before.matches('\n').count(), before[start..].chars().count() + 1, line)
    }
}

#[derive(Clone, Copy)]
struct Cursor {
    offset: usize,
    line: usize,
}

/// What carries a statement on to a line that is not indented. Each includes those after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trust {
    /// An open bracket, or a `then` that waits for its `else`.
    Brackets,
    /// An operator that waits for its operand.
    Operators,
    Indentation,
}

/// Takes the lines of the statement at `start`, and says whether they ended before the script did.
fn gather(script: &str, start: Cursor, trust: Trust) -> (Scanner, Cursor, bool) {
    let mut scanner = Scanner::default();
    let mut taken = start;
    let mut here = start;
    let mut indent = 0;
    for raw in script[start.offset..].split_inclusive('\n') {
        here = Cursor { offset: here.offset + raw.len(), line: here.line + 1 };
        let line = raw.trim_end_matches('\n');
        let content = line.trim_start();
        if taken.offset == start.offset {
            indent = indentation(line);
        } else if scanner.comments.is_empty() {
            if content.is_empty() || content.starts_with("--") || is_hash_comment(content) {
                continue;
            }
            let is_joined = indentation(line) > indent
                || ["≃", "~=", "∎", "☐"].iter().any(|sign| content.starts_with(sign))
                || words(content).next().is_some_and(|(at, word)| at == 0 && word == "in");
            let is_awaited = match trust {
                Trust::Brackets => scanner.is_unfinished(),
                Trust::Operators => scanner.is_unfinished() && scanner.brackets + scanner.branches == 0,
                Trust::Indentation => false,
            };
            if !is_joined && !is_awaited || command(line).is_some() {
                return (scanner, taken, true);
            }
            scanner.has_unindented_line |= !is_joined;
        }
        script[taken.offset..here.offset].lines().for_each(|line| scanner.feed(line));
        taken = here;
        if scanner.comments.is_empty() && (scanner.plain || scanner.last.is_none()) {
            return (scanner, taken, true);
        }
    }
    (scanner, taken, false)
}

fn is_hash_comment(content: &str) -> bool {
    content.starts_with('#') && !looks_like_index(content)
}

fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| c.is_whitespace());
    blanks.fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}
