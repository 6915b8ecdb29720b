//! Signs that carry a mark, such as `→β`, `↠_β` and `=β`, which would otherwise be read as a variable.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::SyntaxError;
use crate::reader::words::{is_name_char, words};

const SIGNS: [char; 11] = ['→', '↠', '>', '=', '≡', '≃', '≅', '≈', '↓', '⇓', '⇒'];
const BETA: [&str; 3] = ["β", "ᵦ", "beta"];
const OTHER_RULES: [&str; 6] = ["α", "η", "βη", "αβ", "alpha", "eta"];

/// Blanks the β of each arrow of reduction, and refuses every other mark. Every byte keeps its place.
pub fn unmarked(source: &str, is_defined: impl Fn(&str) -> bool) -> Result<String, SyntaxError> {
    let (mut unmarked, elsewhere) = (source.to_owned(), OnceCell::new());
    let is_variable = |word: &str| {
        let apart = words(source).filter(|(at, _)| !source[..*at].ends_with(SIGNS)).map(|(_, word)| word);
        is_defined(word) || elsewhere.get_or_init(|| apart.collect::<FxHashSet<_>>()).contains(word)
    };
    for (at, sign) in source.match_indices(SIGNS) {
        let (before, after) = source.split_at(at + sign.len());
        let rest = after.trim_start_matches(|c| is_name_char(c) || c == '*');
        let mark = &after[..after.len() - rest.len()];
        let rule = mark.trim_matches(['_', '^', '*']);
        let is_script = mark.trim_start_matches('*').starts_with(['_', '^']) && mark != "_";
        let is_mark = is_script || BETA.contains(&rule) || OTHER_RULES.contains(&rule);
        let has_operand = rest.trim_start().starts_with(|c| is_name_char(c) || "(λƛΛ\\".contains(c));
        if !is_mark || !has_operand || is_variable(mark) {
            continue;
        }
        let is_arrow = ["→", "↠", "->", "—>", "->>", "—>>"].iter().any(|arrow| before.ends_with(arrow));
        let span = before.len()..before.len() + mark.len();
        if !is_arrow || !rule.is_empty() && !BETA.contains(&rule) {
            let error = SyntaxError::new(format!("`{mark}` after a sign is not read here"), span);
            return Err(error.with_help(instead(is_arrow, rule)));
        }
        let star =
            if mark.contains('*') && !before.ends_with('↠') && !before.ends_with(">>") { "*" } else { "" };
        unmarked.replace_range(span, &format!("{star:0$}", mark.len()));
    }
    Ok(unmarked)
}

fn instead(is_arrow: bool, rule: &str) -> &'static str {
    match rule {
        "def" | "df" => "a definition is written `name = e`",
        _ if rule.contains('η') || rule == "eta" => {
            "η is no step here, and no law: `:check λx. f x ≃ f` shows why"
        }
        _ if is_arrow => "the steps are `M →β N` and `M ↠β N`; `:model cbv` makes them by value",
        _ if BETA.contains(&rule) => {
            "`:check M ↠β N` asks for a reduction, and `:check M ≃ N` for the same meaning, which β keeps"
        }
        _ => "`:check M ≃ N` asks whether two terms mean the same; for a variable, put a space before it",
    }
}
