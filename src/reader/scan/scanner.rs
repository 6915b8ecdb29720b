//! Reads the lines of one statement: blanks out its comments, and sees whether it needs more.

use crate::reader::words::{is_name_char, words};
use crate::reader::{Doubts, tex, text};

/// The commands that take a file name or words. Nothing in those is a bracket or an operator.
const PLAIN_COMMANDS: [&str; 10] =
    ["load", "save", "submit", "export", "lesson", "help", "set", "rules", "model", "env"];

#[derive(Default)]
pub struct Scanner {
    text: String,
    code: String,
    lines: usize,
    pub brackets: usize,
    /// Where each open comment starts, and what closes it.
    pub comments: Vec<(usize, &'static str)>,
    doubts: Doubts,
    pub has_unindented_line: bool,
    /// The last character of code that is not a space, and the offset after it.
    pub last: Option<(char, usize)>,
    /// A nameless λ, a ⊢ or a ⟦ has been seen, so `# 0` is an index.
    has_indices: bool,
    /// How many `then`s wait for their `else`.
    pub branches: usize,
    /// The statement is one of the [`PLAIN_COMMANDS`].
    pub plain: bool,
    is_tex: bool,
}

impl Scanner {
    pub fn feed(&mut self, line: &str) {
        if self.lines > 0 {
            self.text.push('\n');
            self.code.push('\n');
        }
        self.lines += 1;
        self.plain |= self.last.is_none()
            && self.comments.is_empty()
            && command(line).is_some_and(|(name, _)| PLAIN_COMMANDS.contains(&name));
        let line = if self.plain { line.replace('\u{a0}', " ") } else { self.in_symbols(line) };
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

    /// The line with our symbols in place of TeX's and a typesetter's.
    fn in_symbols(&mut self, line: &str) -> String {
        let (start, rest) = line.split_at(command(line).map_or(0, |(_, end)| end));
        let tex::Translated { line: rest, doubted } = tex::in_statement(rest, &mut self.is_tex);
        let line = text::plain_symbols(&format!("{start}{rest}"));
        if let Some(name) = doubted
            && let Some(at) = line.find(&format!("\\{name}")).map(|at| self.code.len() + at)
        {
            let message =
                format!("`\\{name}` is no TeX that is read here, so it is a λ with a parameter `{name}`.");
            self.doubts.add(at..at + 1 + name.len(), message);
        }
        line
    }

    /// How many bytes at the start of `rest` belong to a comment.
    fn comment_length(&mut self, rest: &str) -> usize {
        if self.plain {
            let stands_alone =
                self.code.ends_with([' ', '\t']) && ["-- ", "# "].iter().any(|c| rest.starts_with(c));
            let is_quoted = || self.code.matches('"').count() % 2 == 1 && rest.contains('"');
            return if stands_alone && !is_quoted() { rest.len() } else { 0 };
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
        let (sign, instead) = if comment.starts_with('—') {
            ("—", "Subtraction is `-`, and a comment is better started with `--`")
        } else if digit_follows("--") {
            ("--", "To subtract a negative number, write `a - (-1)`")
        } else if digit_follows("#") && looks_like_index(comment) {
            ("#", "An index needs a nameless `ƛ`, as in `ƛ # 0`")
        } else if comment.starts_with("-->") && command(&self.code).is_some() {
            ("-->", "It is no arrow: write `M -> N` for one step, or `M ->> N` for any number")
        } else {
            return;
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

    pub fn is_unfinished(&self) -> bool {
        let Some((last, end)) = self.last.filter(|_| !self.plain) else { return !self.comments.is_empty() };
        let code = &self.code[..end];
        let last_word = &code[code.trim_end_matches(is_name_char).len()..];
        !self.comments.is_empty()
            || self.brackets > 0
            || self.branches > 0
            || ".,=≡≔↦⊔∪⊑∈⊆↓⇓⇒⊢≃≅→↠∧∩·+−-×*<:∷λƛΛ∀\\/".contains(last) && code.trim_start() != ":"
            || ["->", "=>", "~>"].iter().any(|arrow| code.ends_with(arrow))
            || ends_with_law(code)
            || ["in", "else", "where", "elem", "subset"].contains(&last_word)
    }

    /// The text, and the code without a final `;`.
    pub fn finish(mut self) -> (String, String, Doubts) {
        if let Some((';', end)) = self.last {
            self.code.replace_range(end - 1..end, " ");
        }
        (self.text, self.code, self.doubts)
    }
}

/// `≃⟨ β ⟩` waits for its term.
fn ends_with_law(code: &str) -> bool {
    let opened = code.strip_suffix(['⟩', '>']).and_then(|inside| inside.rsplit_once(['⟨', '<']));
    opened.is_some_and(|(before, _)| ["≃", "~="].iter().any(|sign| before.trim_end().ends_with(sign)))
}

pub fn command(code: &str) -> Option<(&str, usize)> {
    let rest = code.trim_start().strip_prefix(':')?;
    let length = rest.find(|c: char| !(c.is_ascii_alphabetic() || c == '?')).unwrap_or(rest.len());
    (length > 0).then(|| (&rest[..length], code.len() - rest.len() + length))
}

pub fn looks_like_index(from_hash: &str) -> bool {
    let digits = from_hash[1..].trim_start();
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    after.len() < digits.len() && !after.starts_with(|c: char| c.is_alphabetic() || c == '.')
}
