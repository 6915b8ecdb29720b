//! What to type instead, for the mistakes that people bring from other notations.

use super::{Rule, is_type};
use crate::reader::words::{self, is_name_char, shortened};

pub const RECURSION: &str = "nothing is recursive here, so write `f = Z (λf. λn. …)`, or use `Y` by name";
pub const NEGATIVE: &str = "`n − 1` is −1 when n is 0; state the claim about `n + 1` in place of n";
pub const DIVISION: &str =
    "there is no division or remainder: the operators are `+ − × = <`, and the rest is defined with `Z`";
pub const HOLES: &str = "`:check` and `:derive` fill a `?` in a value, or one for the whole term: `twoᶜ ↓ ? ↦ u ↦ w`, `? ⇒ {(1, 2)}`";
const FUNCTION: &str = "a function is written `λx. e`, or `\\x. e`";
const AT_MOST: &str = "the comparisons are `<` and `=`: write `a < b + 1` for a ≤ b";
const DIFFERENT: &str = "write `(a = b) = 0` for integers that differ, and `:refute M ≃ N` for terms";
const RELATION: &str = "𝒢 holds integers and closures, as in `⟨λx. x, ∅⟩ ∈ 𝒢({(1, 1)})`; `:check e ⇓ ?` finds the closure of a term";
const REDUCTION: &str =
    "`:check M —↠ N`, or `M ->> N`, asks whether M reduces to N, and `:steps M` shows how";
const ELSA: &str = "for elsa's `=b>` write `:check M -> N`, for `=*>` `:check M ->> N`, and `:steps M` shows every step; definitions unfold by themselves";
const COMMENT: &str = "a comment starts with `--`";

/// The place where the grammar could go no further.
pub struct Slip<'a> {
    pub before: &'a str,
    pub found: &'a str,
    pub after: &'a str,
    pub tried: &'a [Rule],
}

impl Slip<'_> {
    pub fn advice(&self) -> Option<String> {
        self.about_the_statement()
            .or_else(|| self.about_a_value())
            .or_else(|| self.about_a_sign().or_else(|| self.about_a_word()).map(String::from))
    }

    fn has_tried(&self, rule: Rule) -> bool {
        self.tried.contains(&rule)
    }

    fn is_in_value(&self) -> bool {
        self.has_tried(Rule::maps_to) || self.has_tried(Rule::value_operand) || self.has_tried(Rule::row)
    }

    /// One of elsa's blocks, the name of a type, or a TeX command that we lack.
    fn about_the_statement(&self) -> Option<String> {
        let whole = [self.before, self.found, self.after].concat();
        if whole.starts_with('∀') || whole.starts_with("forall") {
            let has_dot = self.before.contains(['.', ',']);
            if self.found == "ls" {
                return Some(
                    "`Dᶜ n` has the path a₀ … aₙ, whose vertices are any values: leave `ls` out".into(),
                );
            } else if !has_dot && (self.has_tried(Rule::dot) || self.found == "{") {
                return Some("a `.` follows the variables, as in `∀ n k. n ≤ k → Mt(n) ⊑ Mt(k)`".into());
            } else if has_dot && self.before.trim_end().ends_with('!') && self.has_tried(Rule::variable) {
                return Some("`n!` is a value, and no term: write `e ⇒ n!`".into());
            } else if has_dot && self.has_tried(Rule::at_most) && self.has_tried(Rule::arrow) {
                return Some(
                    "a bound goes before a claim, as in `n ≤ k → …`; to claim `a ≤ b`, write `a < b + 1`"
                        .into(),
                );
            }
        }
        let starts_block = ["eval ", "conf "].iter().any(|word| whole.starts_with(word)) && self.found == ":";
        if starts_block
            || ["=a>", "=b>", "=d>", "=e>", "=n>", "=*>", "=~>"].iter().any(|step| whole.contains(step))
        {
            return Some(ELSA.into());
        }
        if let Some((header, body)) = whole.split_once(['=', '≡']).filter(|_| !self.has_tried(Rule::down))
            && let [name] | ["type", name] = header.split_whitespace().collect::<Vec<_>>()[..]
            && name.chars().all(is_name_char)
            && is_type(body)
        {
            return Some(format!(
                "this is a type, not a term: name it with `:type {} = …`",
                shortened(name, 40)
            ));
        }
        let (_, head) = self.before.rsplit_once('\\').filter(|_| self.has_tried(Rule::dot))?;
        let (_, word) = words::words(head).next().filter(|(at, word)| *at == 0 && word.len() > 3)?;
        let word = shortened(word, 40);
        (!head.contains('.'))
            .then(|| format!("`\\{word}` is no TeX that is read here, and as a λ it needs a `.`"))
    }

    /// A value where a term must be, or a table that lacks some of its brackets.
    fn about_a_value(&self) -> Option<String> {
        let is_value = matches!(self.found, "{" | "∅" | "⊥" | "↦" | "|->" | "⊔" | "∪" | "\\/" | "⟨")
            || self.after.starts_with("|_");
        let header =
            self.before.split_once(['=', '≡']).map(|(header, _)| header.trim_end_matches(':').trim());
        match header {
            Some(name)
                if is_value
                    && !self.is_in_value()
                    && !self.has_tried(Rule::dot)
                    && words::words(name).count() <= 3 =>
            {
                Some(format!(
                    "this is a value, not a term: name it with `:value {} = …`",
                    shortened(name, 40)
                ))
            }
            _ if is_value && self.before.trim().is_empty() && self.has_tried(Rule::definition) => {
                Some("this is a value, not a term: `:value` draws one".into())
            }
            _ if self.before.trim_end().ends_with('{') && self.has_tried(Rule::close_brace)
                || self.has_tried(Rule::row)
                || self.found == "," && self.is_in_value() && self.has_tried(Rule::EOI) =>
            {
                Some("a table has its rows between braces, as in `{(4, 24), (5, 120)}`".into())
            }
            _ => None,
        }
    }

    fn about_a_sign(&self) -> Option<&'static str> {
        let (before, wants_term) =
            (self.before.trim_end(), self.has_tried(Rule::operand) || self.has_tried(Rule::term));
        let starts_function =
            || self.after.trim_start_matches(|c| is_name_char(c) || c == ' ').starts_with('.');
        let is_argument = before.is_empty() || !self.has_tried(Rule::EOI);
        Some(match self.found {
            "∈" | "elem" if ["𝒢(", "G("].iter().any(|start| self.after.trim_start().starts_with(start)) => {
                RELATION
            }
            "λ" | "\\" if before.ends_with("𝒢(") => RELATION,
            "in" if self.has_tried(Rule::member) => "`∈` is typed `elem`",
            "→" | "->" | "∧" if before.ends_with('?') && before.contains(':') && !self.is_in_value() => {
                "a `?` stands for a whole type only; for a part, ask about a value, as in `id ⇒ {(?, 3)}`"
            }
            "—↠" | "—→" | "—>" | "↠" | "->>" => REDUCTION,
            ")" | "]" | "}" if self.has_tried(Rule::EOI) => "this bracket closes nothing",
            "[" | "{" if !self.is_in_value() && (wants_term || is_argument) => {
                "only round brackets group a term: write `(λx. x)`"
            }
            "λ" | "\\" | "ƛ" if before.ends_with('[') => {
                "square brackets hold a type; write `(λx. x)` to group a term"
            }
            "→" | "->" if self.has_tried(Rule::maps_to) && !self.has_tried(Rule::down) => {
                "a row is written with `↦`, or `|->`"
            }
            "→" | "->" if self.has_tried(Rule::down) || self.after.starts_with(['>', '*', 'β']) => {
                REDUCTION
            }
            // `x → e` is more likely a function.
            "→" | "->"
                if !is_argument
                    && !self.is_in_value()
                    && before.chars().count() > 1
                    && !before.contains(['λ', '\\']) =>
            {
                REDUCTION
            }
            "↦" | "|->" if self.has_tried(Rule::dot) => FUNCTION,
            ">" if !self.has_tried(Rule::close_angle) => {
                "the comparisons are `<` and `=`: write `b < a` for a > b"
            }
            ">=" | "≥" => "the comparisons are `<` and `=`: write `b < a + 1` for a ≥ b",
            "≤" => AT_MOST,
            "<=" if !before.contains(['↦', '⊥', '⊔', '{', '|'])
                && !self.after.contains(['↦', '⊥', '⊔', '{', '|']) =>
            {
                AT_MOST
            }
            "!=" | "/=" | "≠" | "≄" => DIFFERENT,
            "=" if before.ends_with(['!', '/']) => DIFFERENT,
            ">" if before.ends_with('<') => DIFFERENT,
            "$" => "group an argument with brackets; TeX's `$…$` is read if it ends on its own line",
            "//" => COMMENT,
            "*" if before.ends_with('(') => COMMENT,
            "%" | ";" if before.is_empty() => COMMENT,
            "/" | "÷" | "%" => DIVISION,
            "&&" | "||" | "∧" | "∨" if !self.is_in_value() => {
                "truth is 1 or 0: write `a × b` for and, and `a + b` for or"
            }
            "¬" | "~" => "`¬` goes first in a claim, as in `¬ M ↓ v`; for an integer, `e = 0` negates it",
            "↓" | "~>" | "⇓" | "≅" | "⇒" | "=>" | "⊑" | "<=" | "≃" | "~=" | "⊢" | "|-"
                if self.has_tried(Rule::EOI) && !self.is_in_value() && !self.has_tried(Rule::down) =>
            {
                "if this is a claim, it needs a command such as `:check`, which finds any other mistake in it"
            }
            "≡" | "≈" if self.has_tried(Rule::down) => {
                "`M ≃ N`, or `M ~= N`, asks whether two terms mean the same"
            }
            "⟦" => {
                "a denotation goes in `:check v ∈ ℰ⟦e⟧` or `:check ℰ⟦e⟧ = ℰ⟦e′⟧`; `:enumerate e` lists one"
            }
            ";" => "to run one term and then another, write `let _ = first in second`",
            "=" if before.ends_with('=') => "equality is written `=`",
            "?" if self.after.starts_with(char::is_alphabetic) && !starts_function() => {
                "a hole is a `?` alone, with no name"
            }
            "?" if self.before.ends_with(is_name_char) => {
                "a name cannot have a `?` in it: write `iszero` for `zero?`"
            }
            "?" if starts_function() => {
                "if this was a λ, the file was saved in an encoding that lacks it: save it as UTF-8"
            }
            "?" => {
                "`?` stands for a value or a whole term to find, as in `:derive id ↓ ?`; `:help` lists the commands"
            }
            "\u{fffd}" => "this character was lost before it got here: save the text as UTF-8",
            _ => return None,
        })
    }

    fn about_a_word(&self) -> Option<&'static str> {
        let before = self.before.trim_end();
        let has_word = |wanted| words::words(before).any(|(_, word)| word == wanted);
        Some(match self.found {
            _ if has_word("letrec") => RECURSION,
            _ if before.ends_with('/') && self.has_tried(Rule::value) => DIVISION,
            _ if before.contains('/') && self.has_tried(Rule::yields) && !self.has_tried(Rule::down) => {
                DIVISION
            }
            "" if self.has_tried(Rule::subtype) && (before.contains('→') || before.contains("->")) => {
                REDUCTION
            }
            "let" | "in" | "then" | "else"
                if self.has_tried(Rule::parameter) && self.has_tried(Rule::dot) =>
            {
                "this word is reserved"
            }
            "." if before.ends_with(['λ', '\\']) => {
                "a function is written `λx. e`, or without names as `ƛ ƛ # 1 · # 0`"
            }
            word if word.starts_with('^')
                && self.after.trim_start_matches(|c| is_name_char(c) || c == ' ').starts_with('.') =>
            {
                FUNCTION
            }
            word if word.starts_with('^') => "there are no powers: the operators are `+ − × = <`",
            "." if before.ends_with(char::is_numeric) && self.after.starts_with(char::is_numeric) => {
                "the only numbers are integers"
            }
            "." | "→" | "->" if !self.is_in_value() => FUNCTION,
            _ if self.has_tried(Rule::dot)
                && (self.has_tried(Rule::parameter) || self.has_tried(Rule::arrow)) =>
            {
                FUNCTION
            }
            _ => return None,
        })
    }
}
