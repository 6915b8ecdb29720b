//! Cuts a script into statements, and blanks out their comments.

use super::text;

/// One statement of a script.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    /// Its lines, for showing in an error.
    pub text: String,
    /// The same bytes, with spaces for comments and for a trailing `;`.
    pub code: String,
    /// The number of its first line, from 1.
    pub line: usize,
    /// Where a `{-` starts that is never closed.
    pub open_comment: Option<usize>,
}

/// The commands that take a file name or words. Nothing in those is a bracket or an operator.
const PLAIN_COMMANDS: [&str; 9] =
    ["load", "save", "export", "lesson", "help", "set", "rules", "model", "env"];

/// The statements of a script. An empty line between statements is given as an empty statement.
pub fn statements(script: &str) -> impl Iterator<Item = Statement> + use<> {
    let script = text::unify(script);
    let mut next = Cursor { offset: 0, line: 1 };
    // Lines before this offset were once swallowed by a bracket that never closed.
    let mut distrust_until = 0;
    std::iter::from_fn(move || {
        script.get(next.offset..).filter(|rest| !rest.is_empty())?;
        let trusting = next.offset >= distrust_until;
        let (mut scanner, mut after) = gather(&script, next, trusting);
        if trusting && scanner.brackets > 0 && scanner.comments.is_empty() {
            distrust_until = after.offset;
            (scanner, after) = gather(&script, next, false);
        }
        let statement = scanner.finish(next.line);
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
        let (scanner, after) = gather(&script, next, true);
        (unfinished, next) = (scanner.is_unfinished(), after);
    }
    unfinished
}

impl Statement {
    pub const EMPTY: Self = Self { text: String::new(), code: String::new(), line: 0, open_comment: None };

    /// The command's name, without its colon, and the offset of what follows it.
    pub fn command(&self) -> Option<(&str, usize)> {
        command(&self.code)
    }

    /// Whether there is nothing to run: at most a comment.
    pub fn is_blank(&self) -> bool {
        self.code.trim().is_empty() && self.open_comment.is_none()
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

/// Takes the lines of the statement at `start`. Open brackets keep it going only if they are trusted.
fn gather(script: &str, start: Cursor, trust_brackets: bool) -> (Scanner, Cursor) {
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
            let carries_on = indentation(line) > indent
                || words(content).next().is_some_and(|(at, word)| at == 0 && word == "in")
                || scanner.is_unfinished() && (trust_brackets || scanner.brackets == 0);
            if !carries_on || command(line).is_some() {
                break;
            }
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

/// Roughly, whether a character can be part of a name. The grammar has the last word.
pub fn is_name_char(c: char) -> bool {
    match c {
        'λ' | 'ƛ' | 'Λ' => false,
        '_' | '\'' | '′' | '″' | '‴' | '^' => true,
        _ => c.is_alphanumeric(),
    }
}

/// The names and numbers in some code, with their offsets.
pub fn words(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let pieces = code.split(|c| !is_name_char(c)).filter(|word| !word.is_empty());
    pieces.map(|word| (word.as_ptr().addr() - code.as_ptr().addr(), word))
}

#[derive(Default)]
struct Scanner {
    text: String,
    code: String,
    lines: usize,
    brackets: usize,
    /// Where each open `{-` starts.
    comments: Vec<usize>,
    /// The last character of code that is not a space, and the offset after it.
    last: Option<(char, usize)>,
    /// A nameless λ or a ⊢ has been seen, so `# 0` is an index.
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
        if rest.starts_with("{-") {
            self.comments.push(self.code.len());
            return 2;
        }
        if rest.starts_with("-}") && self.comments.pop().is_some() {
            return 2;
        }
        if !self.comments.is_empty() {
            return rest.chars().next().map_or(0, char::len_utf8);
        }
        let expects_term = self.has_indices || self.last.is_some_and(|(c, _)| "(·.".contains(c));
        let is_comment = rest.starts_with("--")
            || rest.starts_with('—')
            || rest.starts_with('#') && !(expects_term && looks_like_index(rest));
        if is_comment { rest.len() } else { 0 }
    }

    fn take(&mut self, c: char, after: &str) {
        self.code.push(c);
        match c {
            _ if c.is_whitespace() => return,
            '(' | '[' | '{' | '⟨' | '⟦' => self.brackets += 1,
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
        Statement { open_comment: self.comments.first().copied(), text: self.text, code: self.code, line }
    }
}
