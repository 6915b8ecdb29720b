//! Tells TeX from the ASCII λ, since a backslash starts both.
//!
//! `\top. top` and `\left right. right` are functions, and stay so. A backslash is TeX's when it cannot be
//! read as a λ, or is `\lambda` or its like before a parameter. One such backslash, or a pair of dollars, makes
//! the statement TeX, and then every command that we know is taken as one, unless its name is also used
//! as a variable.

use rustc_hash::FxHashSet;

use super::{Command, command, split_command, translated};
use crate::reader::words::{is_name_char, words};

/// TeX's binders that the language lacks. As the first parameter of a λ, one of these is probably a misreading.
const FOREIGN_BINDERS: [&str; 5] = ["mu", "nu", "Pi", "Sigma", "exists"];
/// The parameters of a λ are looked for within this many bytes.
const LONGEST_HEAD: usize = 400;

pub struct Translated {
    pub line: String,
    /// A command that is read as a λ with a parameter of that name, which nothing uses.
    pub doubted: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslash {
    Lambda,
    Tex,
    /// TeX's, if anything else in the statement is.
    Either,
}

struct Line<'a> {
    text: &'a str,
    /// The words that have no backslash before them.
    variables: FxHashSet<&'a str>,
    /// It may have nameless λs, such as `\ \ #1`.
    has_indices: bool,
    /// It has a `\)`.
    closes_formula: bool,
}

/// A line of a statement, after its command. `is_tex` is carried from each line to the next.
pub fn in_statement(line: &str, is_tex: &mut bool) -> Translated {
    let (code, comment) = line.split_at(line.find(" --").unwrap_or(line.len()));
    let unwrapped = without_dollars(code);
    let code = unwrapped.as_deref().unwrap_or(code);
    let plain =
        words(if code.contains('\\') { code } else { "" }).filter(|(at, _)| !code[..*at].ends_with('\\'));
    let line = Line {
        text: code,
        variables: plain.map(|(_, word)| word).collect(),
        has_indices: code.contains('#'),
        closes_formula: code.contains("\\)"),
    };
    let mut backslashes = code.match_indices('\\').map(|(at, _)| at);
    *is_tex |= unwrapped.is_some()
        || has_script(code)
        || backslashes.clone().any(|at| line.reading(at) == Backslash::Tex);
    let doubted = backslashes.find_map(|at| line.doubted(at, *is_tex)).map(String::from);
    let code =
        if *is_tex { translated(code, |at| line.reading(at) != Backslash::Lambda) } else { code.into() };
    Translated { line: code + comment, doubted }
}

impl<'a> Line<'a> {
    fn reading(&self, at: usize) -> Backslash {
        let (before, (name, after)) = (&self.text[..at], split_command(&self.text[at + 1..]));
        let Some(command) =
            command(name).filter(|_| !before.ends_with('/') && !self.variables.contains(name))
        else {
            return Backslash::Lambda;
        };
        let head = head(after);
        let has_dot = head.is_some_and(|(_, end)| end == '.');
        let has_parameters = head.is_some_and(|(parameters, _)| !parameters.is_empty());
        let is_glued = before.ends_with(|c| is_name_char(c) || c == ')' || c == '}');
        match (name, command) {
            ("\\" | " " | "!" | "#", _) if self.has_indices => Backslash::Lambda,
            (" ", _) if has_parameters && (has_dot || before.is_empty() || before.ends_with([' ', '('])) => {
                Backslash::Lambda
            }
            (" " | "_", _) if is_glued && head.is_none() => Backslash::Tex,
            ("_", _) if head.is_some() || !is_glued => Backslash::Lambda,
            ("\\", _) if !after.trim().is_empty() => Backslash::Lambda,
            ("(", _) if !self.closes_formula => Backslash::Lambda,
            (" " | "\\", _) => Backslash::Either,
            (_, Command::Symbol('λ' | 'ƛ' | 'Λ' | '∀')) if head.is_some() && !has_parameters => {
                Backslash::Lambda
            }
            (_, Command::Symbol('λ' | 'ƛ' | 'Λ' | '∀')) => Backslash::Tex,
            (_, Command::Symbol('Δ' | 'Ω')) if !has_dot => Backslash::Tex,
            (_, Command::Size) if after.trim_start().starts_with(|c: char| c.is_alphabetic()) => {
                Backslash::Lambda
            }
            _ if head.is_none() || !name.starts_with(|c: char| c.is_ascii_alphabetic()) => Backslash::Tex,
            // As in `\x:int \to int. x`.
            (_, Command::Symbol(sign))
                if !sign.is_alphabetic() && has_parameters && ends_in_operand(before) =>
            {
                Backslash::Tex
            }
            _ => Backslash::Either,
        }
    }

    fn doubted(&self, at: usize, is_tex: bool) -> Option<&'a str> {
        let (name, after) = split_command(&self.text[at + 1..]);
        let has_parameters = head(after).is_some_and(|(parameters, _)| !parameters.is_empty());
        let is_foreign =
            if is_tex { name.len() > 2 && command(name).is_none() } else { FOREIGN_BINDERS.contains(&name) };
        (is_foreign && has_parameters && after.starts_with(' ') && !self.variables.contains(name))
            .then_some(name)
    }
}

/// If some text starts as the rest of a λ's head does: its further parameters, and the sign that ends them.
fn head(text: &str) -> Option<(&str, char)> {
    let text = &text[..text.floor_char_boundary(LONGEST_HEAD)];
    let rest = text.trim_start_matches(|c| is_name_char(c) || c == ' ' || c == '"');
    let ends =
        [".", "->", "→", "=>", "⇒", ":"].iter().any(|end| rest.starts_with(end)) && !rest.starts_with(":=");
    Some((text[..text.len() - rest.len()].trim(), rest.chars().next().filter(|_| ends)?))
}

fn ends_in_operand(text: &str) -> bool {
    let text = text.trim_end();
    let word = &text[text.trim_end_matches(is_name_char).len()..];
    text.ends_with(')') || !["", "in", "if", "then", "else"].contains(&word)
}

/// `x_{i}` or `2^{c}`. The grammar itself reads `x_{1}`.
fn has_script(code: &str) -> bool {
    let is_script = |(at, _): (usize, &str)| {
        let inside = code[at + 2..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '*');
        inside.starts_with('}') && !code[at + 2..].starts_with(|c: char| c.is_ascii_digit() || c == '}')
    };
    code.match_indices("_{").chain(code.match_indices("^{")).any(is_script)
}

/// Dollars mark formulas if they stand at both ends of the line, or hug what they enclose. Haskell's do neither.
fn without_dollars(code: &str) -> Option<String> {
    let pieces: Vec<&str> = code.split('$').collect();
    let hugs = |around: &[&str]| {
        let [before, inside, after] = around else { return false };
        inside.trim() == *inside && !before.ends_with(is_name_char) && !after.starts_with(is_name_char)
    };
    let is_enclosed = code.trim().starts_with('$') && code.trim().ends_with('$');
    let are_paired = pieces.len() > 1 && pieces.len() % 2 == 1;
    (are_paired && (is_enclosed || pieces.windows(3).step_by(2).all(hugs))).then(|| pieces.concat())
}

#[cfg(test)]
mod tests {
    use super::in_statement;

    fn read(line: &str) -> String {
        in_statement(line, &mut false).line
    }

    #[test]
    fn a_function_whose_parameter_has_a_commands_name_stays_one() {
        for function in [
            r"\left right. right",
            r"\left\right. left",
            r"\top bot -> bot",
            r"\alpha beta. beta  -- not $\lambda x. x$",
            r"\lambda. lambda",
            r"\times x. x",
            r"fold \to x. to",
            r"/\tau. \ x:tau. x",
            r"\ \ #1 #0",
            r"\\#1",
            r"\x\_. x",
            r"\(\#0)",
            r"u \/ v",
            r"f $ g $ x",
            r"f$g$x",
            r"a_{1} ~= a_1",
        ] {
            assert_eq!(read(function), function);
        }
    }

    #[test]
    fn what_cannot_be_a_function_is_tex() {
        for (tex, symbols) in [
            (r"\x:int \to int. x", r"\x:int → int. x"),
            (r"\Omega => 3", "Ω => 3"),
            (r"(\lambda x.\ x)\ y -> y", "(λx. x) y -> y"),
            (r"\lambda f. \ x. f x", r"λf. \ x. f x"),
            (r"K\ a\ b", "K a b"),
            (r"$g~g$ ~= $x$", "g g ~= x"),
            (r"\(\Delta\)", " Δ "),
            (r"2^{c}", "2^c"),
        ] {
            assert_eq!(read(tex), symbols);
        }
    }
}
