//! The TeX of lecture notes, turned into our symbols.

mod statement;

use super::symbols::TEX;
use super::words::is_name_char;
use crate::syntax::subscript;
pub use statement::{Translated, in_statement};

/// These only choose a font or a spacing for what is in their braces.
const FONTS: &[&str] = &[
    "text",
    "textrm",
    "textsf",
    "textit",
    "texttt",
    "textbf",
    "textsc",
    "textnormal",
    "mathrm",
    "mathsf",
    "mathit",
    "mathtt",
    "mathbf",
    "boldsymbol",
    "bm",
    "mbox",
    "operatorname",
    "mathop",
    "mathrel",
    "mathbin",
    "ensuremath",
];
/// The same, from inside the braces.
const SWITCHES: &[&str] = &["sf", "tt", "rm", "it", "bf", "sc", "displaystyle", "textstyle"];
const SIZES: &[&str] = &[
    "left", "right", "middle", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg", "biggl", "biggr",
    "Bigg", "Biggl", "Biggr",
];
const SPACES: &[&str] =
    &[",", ";", ":", " ", "\\", "(", ")", "[", "]", "quad", "qquad", "enspace", "thinspace"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Command {
    Symbol(char),
    Space,
    /// It leaves no mark.
    Nothing,
    /// The size of the bracket that follows.
    Size,
    Takes(Group),
}

/// What is made of the text between two braces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    /// The braces stay.
    Literal,
    Font,
    Calligraphic,
    Subscript,
    Superscript,
    /// What `\overset` puts over the sign that follows.
    Over,
}

fn command(name: &str) -> Option<Command> {
    Some(match name {
        "{" | "}" | "_" | "#" => Command::Symbol(name.chars().next()?),
        "!" => Command::Nothing,
        "mathcal" | "mathscr" => Command::Takes(Group::Calligraphic),
        "overset" | "stackrel" => Command::Takes(Group::Over),
        _ if FONTS.contains(&name) => Command::Takes(Group::Font),
        _ if SWITCHES.contains(&name) => Command::Nothing,
        _ if SIZES.contains(&name) => Command::Size,
        _ if SPACES.contains(&name) => Command::Space,
        _ => Command::Symbol(TEX.iter().find(|(own, _)| *own == name)?.1),
    })
}

/// Cuts what follows a backslash after the command's name: its letters, or else one character.
fn split_command(text: &str) -> (&str, &str) {
    let letters = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    text.split_at(text.ceil_char_boundary(letters.max(1)))
}

/// A formula, and the first command that had to be left as it was written.
pub fn in_symbols(tex: &str) -> (String, Option<&str>) {
    let mut names = tex.split('\\').skip(1).map(|rest| split_command(rest).0);
    let unknown = names.find(|name| !name.is_empty() && command(name).is_none());
    (translated(tex, |_| true), unknown)
}

/// `is_command` says whether the backslash at an offset is TeX's.
fn translated(tex: &str, is_command: impl Fn(usize) -> bool) -> String {
    let mut writer = Writer { text: String::new(), rest: tex, groups: Vec::new(), over: None };
    while let Some(c) = writer.rest.chars().next() {
        let at = tex.len() - writer.rest.len();
        writer.rest = &writer.rest[c.len_utf8()..];
        let (name, after) = if c == '\\' { split_command(writer.rest) } else { ("", writer.rest) };
        match command(name) {
            Some(command) if is_command(at) => {
                writer.rest = after;
                writer.command(command);
            }
            _ => writer.character(c),
        }
    }
    writer.text
}

struct Writer<'a> {
    text: String,
    /// What is still to be read.
    rest: &'a str,
    /// The open braces, and where in `text` each one starts.
    groups: Vec<(Group, usize)>,
    /// What is to stand over the sign that is being read.
    over: Option<String>,
}

impl Writer<'_> {
    fn command(&mut self, command: Command) {
        match command {
            Command::Symbol(binder @ ('λ' | 'ƛ' | 'Λ' | '∀')) => {
                self.text.push(binder);
                self.rest = self.rest.trim_start();
            }
            Command::Symbol('′') => {
                self.text.truncate(self.text.trim_end_matches('^').len());
                self.text.push('′');
            }
            Command::Symbol(letter) if letter.is_alphabetic() => {
                self.start_word();
                self.text.push(letter);
                self.end_word();
            }
            Command::Symbol(symbol) => self.text.push(symbol),
            Command::Space => self.text.push(' '),
            Command::Nothing => {}
            Command::Size => self.rest = self.rest.strip_prefix('.').unwrap_or(self.rest),
            Command::Takes(group) => {
                self.start_word();
                self.open(group);
            }
        }
    }

    fn character(&mut self, c: char) {
        let is_switched =
            || self.rest.strip_prefix('\\').is_some_and(|rest| SWITCHES.contains(&split_command(rest).0));
        match c {
            '_' if self.rest.starts_with('{') => self.open(Group::Subscript),
            '^' if self.rest.starts_with('{') => self.open(Group::Superscript),
            '{' if self.over.is_some() || is_switched() => {
                self.start_word();
                self.groups.push((Group::Font, self.text.len()));
            }
            '{' => {
                self.groups.push((Group::Literal, self.text.len()));
                self.text.push('{');
            }
            '}' => self.close(),
            '~' if !self.rest.starts_with(['>', '=']) => self.text.push(' '),
            '&' if !self.rest.starts_with('&') && !self.text.ends_with('&') => self.text.push(' '),
            _ => self.text.push(c),
        }
    }

    fn open(&mut self, group: Group) {
        if let Some(inside) = self.rest.trim_start().strip_prefix('{') {
            self.rest = inside;
            self.groups.push((group, self.text.len()));
        }
    }

    fn close(&mut self) {
        let (group, start) = self.groups.pop().unwrap_or((Group::Literal, 0));
        if group == Group::Literal {
            return self.text.push('}');
        } else if group == Group::Font && self.over.is_none() {
            return self.end_word();
        }
        let written = self.text.split_off(self.text.floor_char_boundary(start));
        match (group, written.trim()) {
            (Group::Subscript, digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.text += &subscript(digits)
            }
            (Group::Subscript, inside) => self.text.extend(["_", inside]),
            (Group::Superscript, primes) if primes.starts_with('′') => self.text += primes,
            (Group::Superscript, inside) => self.text.extend(["^", inside]),
            (Group::Calligraphic, letters) => self.text.extend(letters.chars().map(calligraphic)),
            (Group::Over, inside) => return self.over = Some(inside.into()),
            (_, sign) => match (self.over.take().as_deref(), sign) {
                (Some("def" | "Δ"), "=") => self.text.push('≜'),
                (over, _) => self.text.extend([sign, "^", over.unwrap_or_default()]),
            },
        }
        self.end_word();
    }

    /// `\Delta\Delta` is two words, and `x^\mathsf{c}` is one.
    fn start_word(&mut self) {
        let is_first = self.groups.last().is_some_and(|(_, start)| *start == self.text.len());
        if self.text.ends_with(|c| is_name_char(c) && c != '_' && c != '^') && !is_first {
            self.text.push(' ');
        }
    }

    /// `\pi_1` is π₁, and `\mathsf{f}x` is two words.
    fn end_word(&mut self) {
        let digits =
            self.rest.strip_prefix('_').map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        if let Some(after) = digits.filter(|after| after.len() + 1 < self.rest.len()) {
            self.text += &subscript(&self.rest[..self.rest.len() - after.len()]);
            self.rest = after;
        }
        if self.rest.starts_with(char::is_alphanumeric) && self.text.ends_with(is_name_char) {
            self.text.push(' ');
        }
    }
}

fn calligraphic(letter: char) -> char {
    match letter {
        'D' => '𝒟',
        'E' => 'ℰ',
        'F' => 'ℱ',
        'T' => '𝒯',
        'G' => '𝒢',
        _ => letter,
    }
}

#[cfg(test)]
mod tests {
    use super::in_symbols;

    #[test]
    fn commands_fonts_scripts_and_spaces_become_symbols() {
        for (tex, symbols) in [
            (r"\lambda a_{1}.\,\Lambda\alpha. a_{1}^{\prime}", "λa₁. Λα. a₁′"),
            (r"\Delta\Delta~\mathsf{f}x", "Δ Δ f x"),
            (r"\mathsf{two}^\mathsf{c}\;2^{c} D^{\mathit{suc}}", "two^c 2^c D^suc"),
            (r"\pi_1\left(\{x_{ab}\}\bigr)", "π₁({x_ab})"),
            (r"\mathcal{E}[\![\textbf{\texttt{is\_zero}}]\!]", "ℰ[[is_zero]]"),
            (r"K \stackrel{\mathrm{def}}{=} {\tt k}", "K ≜  k"),
            (r"M \overset{*}{\to}_\beta N &\to_{\beta} L", "M →^*_β N  →_β L"),
        ] {
            assert_eq!(in_symbols(tex), (symbols.into(), None));
        }
        assert_eq!(in_symbols(r"\frac{a}{b}"), (r"\frac{a}{b}".into(), Some("frac")));
    }
}
