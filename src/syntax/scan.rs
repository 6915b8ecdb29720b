//! Cuts a script into statements, and blanks out their comments.

use super::words::{is_name_char, words};
use super::{Doubts, parse, text};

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

/// The commands that take a file name or words. Nothing in those is a bracket or an operator.
const PLAIN_COMMANDS: [&str; 9] =
    ["load", "save", "export", "lesson", "help", "set", "rules", "model", "env"];

/// The statements of a script. An empty line between statements is given as an empty statement.
pub fn statements(script: &str) -> impl Iterator<Item = Statement> + use<> {
    let script = text::unify(script);
    let mut next = Cursor { offset: 0, line: 1 };
    // A way of going on that once swallowed the lines before its offset is not tried on them again.
    let mut distrusted_until = [(Trust::Brackets, 0), (Trust::Operators, 0)];
    std::iter::from_fn(move || {
        script.get(next.offset..).filter(|rest| !rest.is_empty())?;
        let mut trusted = distrusted_until.iter_mut().filter(|(_, until)| next.offset >= *until);
        let sound = trusted.find_map(|(trust, until)| {
            let (scanner, after) = gather(&script, next, *trust);
            let is_unproven = scanner.has_unindented_line && scanner.comments.is_empty();
            let statement = scanner.finish(next.line);
            if is_unproven && !statement.is_well_formed() {
                *until = after.offset;
                return None;
            }
            Some((statement, after))
        });
        let (statement, after) = sound.unwrap_or_else(|| {
            let (scanner, after) = gather(&script, next, Trust::Indentation);
            (scanner.finish(next.line), after)
        });
        next = after;
        Some(statement)
    })
}

/// Whether the last statement of what has been typed so far visibly needs more.
pub fn is_unfinished(typed: &str) -> bool {
    let script = text::unify(typed);
    let mut next = Cursor { offset: 0, line: 1 };
    let mut unfinished = false;
    while next.offset < script.len() {
        let (scanner, after) = gather(&script, next, Trust::Brackets);
        (unfinished, next) = (scanner.is_unfinished(), after);
    }
    unfinished
}

impl Statement {
    pub const EMPTY: Self =
        Self { text: String::new(), code: String::new(), line: 0, open_comment: None, doubts: Doubts::NONE };

    /// The command's name, without its colon, and the offset of what follows it.
    pub fn command(&self) -> Option<(&str, usize)> {
        command(&self.code)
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

fn command(code: &str) -> Option<(&str, usize)> {
    let rest = code.trim_start().strip_prefix(':')?;
    let length = rest.find(|c: char| !(c.is_ascii_alphabetic() || c == '?')).unwrap_or(rest.len());
    (length > 0).then(|| (&rest[..length], code.len() - rest.len() + length))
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

/// Takes the lines of the statement at `start`.
fn gather(script: &str, start: Cursor, trust: Trust) -> (Scanner, Cursor) {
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
                || words(content).next().is_some_and(|(at, word)| at == 0 && word == "in");
            let is_awaited = match trust {
                Trust::Brackets => scanner.is_unfinished(),
                Trust::Operators => scanner.is_unfinished() && scanner.brackets + scanner.branches == 0,
                Trust::Indentation => false,
            };
            if !is_joined && !is_awaited || command(line).is_some() {
                break;
            }
            scanner.has_unindented_line |= !is_joined;
        }
        script[taken.offset..here.offset].lines().for_each(|line| scanner.feed(line));
        taken = here;
        if scanner.comments.is_empty() && (scanner.plain || scanner.last.is_none()) {
            break;
        }
    }
    (scanner, taken)
}

fn is_hash_comment(content: &str) -> bool {
    content.starts_with('#') && !looks_like_index(content)
}

fn looks_like_index(from_hash: &str) -> bool {
    let digits = from_hash[1..].trim_start();
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    after.len() < digits.len() && !after.starts_with(|c: char| c.is_alphabetic() || c == '.')
}

fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| c.is_whitespace());
    blanks.fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

#[derive(Default)]
struct Scanner {
    text: String,
    code: String,
    lines: usize,
    brackets: usize,
    /// Where each open comment starts, and what closes it.
    comments: Vec<(usize, &'static str)>,
    doubts: Doubts,
    has_unindented_line: bool,
    /// The last character of code that is not a space, and the offset after it.
    last: Option<(char, usize)>,
    /// A nameless λ, a ⊢ or a ⟦ has been seen, so `# 0` is an index.
    has_indices: bool,
    /// How many `then`s wait for their `else`.
    branches: usize,
    /// The statement is one of the [`PLAIN_COMMANDS`].
    plain: bool,
}

impl Scanner {
    fn feed(&mut self, line: &str) {
        if self.lines > 0 {
            self.text.push('\n');
            self.code.push('\n');
        }
        self.lines += 1;
        self.plain |= self.last.is_none()
            && self.comments.is_empty()
            && command(line).is_some_and(|(name, _)| PLAIN_COMMANDS.contains(&name));
        let line = if self.plain { line.replace('\u{a0}', " ") } else { text::plain_symbols(line) };
        self.text.push_str(&line);
        let start = self.code.len();
        let mut rest = line.as_str();
        while let Some(c) = rest.chars().next() {
            let comment = self.comment_length(rest);
            if comment > 0 {
                self.code.extend(std::iter::repeat_n(' ', comment));
            } else {
                self.take(c, &rest[c.len_utf8()..]);
            }
            rest = &rest[comment.max(c.len_utf8())..];
        }
        for (_, word) in words(&self.code[start..]) {
            match word {
                "then" => self.branches += 1,
                "else" => self.branches = self.branches.saturating_sub(1),
                _ => {}
            }
        }
    }

    /// How many bytes at the start of `rest` belong to a comment.
    fn comment_length(&mut self, rest: &str) -> usize {
        if self.plain {
            let stands_alone =
                self.code.ends_with([' ', '\t']) && ["-- ", "# "].iter().any(|c| rest.starts_with(c));
            return if stands_alone { rest.len() } else { 0 };
        }
        let open = self.comments.last().map(|(_, closer)| *closer);
        for (opener, closer, nests) in [("{-", "-}", true), ("/*", "*/", false)] {
            if rest.starts_with(opener) && open.is_none_or(|open| nests && open == closer) {
                self.comments.push((self.code.len(), closer));
                return 2;
            } else if rest.starts_with(closer) && open == Some(closer) {
                self.comments.pop();
                return 2;
            }
        }
        if !self.comments.is_empty() {
            return rest.chars().next().map_or(0, char::len_utf8);
        }
        let expects_term = self.has_indices || self.last.is_some_and(|(c, _)| "(·.".contains(c));
        let is_arrow = |dash: &str| dash.starts_with(['↠', '→', '>', '»', '⇒']);
        let is_comment = rest.starts_with("--")
            || rest.strip_prefix('—').is_some_and(|after| !is_arrow(after.trim_start_matches('—')))
            || rest.starts_with('#') && !(expects_term && looks_like_index(rest));
        if is_comment {
            self.doubt(rest);
        }
        if is_comment { rest.len() } else { 0 }
    }

    /// Notes a comment in mid-line that looks like more of the statement.
    fn doubt(&mut self, comment: &str) {
        if self.last.is_none_or(|(_, end)| self.code[end..].contains('\n')) {
            return;
        }
        let digit_follows = |sign| {
            comment
                .strip_prefix(sign)
                .is_some_and(|rest: &str| rest.starts_with(|c: char| c.is_ascii_digit()))
        };
        let (sign, instead) = match () {
            () if comment.starts_with('—') => {
                ("—", "Subtraction is `-`, and a comment is better started with `--`")
            }
            () if digit_follows("--") => ("--", "To subtract a negative number, write `a - (-1)`"),
            () if digit_follows("#") && looks_like_index(comment) => {
                ("#", "An index needs a nameless `ƛ`, as in `ƛ # 0`")
            }
            () if comment.starts_with("-->") && command(&self.code).is_some() => {
                ("-->", "It is no arrow: `:steps M` reduces a term")
            }
            () => return,
        };
        let at = self.code.len();
        self.doubts.add(
            at..at + sign.len(),
            format!("`{sign}` starts a comment, so the rest of the line is ignored. {instead}."),
        );
    }

    fn take(&mut self, c: char, after: &str) {
        self.code.push(c);
        match c {
            _ if c.is_whitespace() => return,
            '(' | '[' | '{' | '⟨' | '⟦' => {
                self.brackets += 1;
                self.has_indices |= c == '⟦' || c == '[' && after.starts_with('[');
            }
            ')' | ']' | '}' | '⟩' | '⟧' => self.brackets = self.brackets.saturating_sub(1),
            'ƛ' | '⊢' => self.has_indices = true,
            '|' => self.has_indices |= after.starts_with('-') && !after.starts_with("->"),
            'λ' | '\\' => self.has_indices |= after.trim_start().starts_with(['#', '(', 'λ', '\\']),
            _ => {}
        }
        self.last = Some((c, self.code.len()));
    }

    fn is_unfinished(&self) -> bool {
        let Some((last, end)) = self.last.filter(|_| !self.plain) else { return !self.comments.is_empty() };
        let code = &self.code[..end];
        let last_word = &code[code.trim_end_matches(is_name_char).len()..];
        !self.comments.is_empty()
            || self.brackets > 0
            || self.branches > 0
            || ".,=≡≔↦⊔∪⊑∈⊆↓⇒⊢≃→∧·+−-×*<:∷λƛΛ∀\\/".contains(last) && code.trim_start() != ":"
            || ["->", "=>", "~>"].iter().any(|arrow| code.ends_with(arrow))
            || ["in", "else", "elem", "subset"].contains(&last_word)
    }

    fn finish(mut self, line: usize) -> Statement {
        if let Some((';', end)) = self.last {
            self.code.replace_range(end - 1..end, " ");
        }
        let Self { text, code, doubts, comments, .. } = self;
        Statement { open_comment: comments.first().copied(), text, code, line, doubts }
    }
}
