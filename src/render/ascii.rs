//! Makes text safe for a terminal, and spells it in ASCII when asked to.

use std::borrow::Cow;

use crate::syntax::subscript_digit;

/// Control characters are shown, never sent. Letters with no ASCII spelling are left as they are.
pub fn printable(text: &str, ascii: bool) -> Cow<'_, str> {
    if !text.contains(|c: char| is_unsafe(c) || ascii && !c.is_ascii()) {
        return text.into();
    }
    let (text, mut safe) = (if ascii { text.replace("∀-", "forall-") } else { text.into() }, String::new());
    for c in text.chars() {
        match (spelling(c), subscript_digit(c)) {
            _ if c == '\t' || c == '\n' => safe.push(' '),
            _ if is_unsafe(c) => safe.push_str(&format!("<U+{:04X}>", c as u32)),
            (Some(spelling), _) if ascii => safe.push_str(spelling),
            (_, Some(digit)) if ascii => safe.push(digit),
            _ => safe.push(c),
        }
    }
    safe.into()
}

/// A name's ASCII spelling, which reads back as the same name.
pub fn name(name: &str) -> String {
    if matches!(name, "Δ" | "Ω") {
        return printable(name, true).into_owned();
    }
    let mut spelled = String::new();
    let mut letters = name.chars().peekable();
    while let Some(c) = letters.next() {
        match (c, subscript_digit(c)) {
            (_, Some(digit)) => {
                spelled.extend(['_', '{', digit]);
                spelled.extend(std::iter::from_fn(|| letters.next_if_map(|c| subscript_digit(c).ok_or(c))));
                spelled.push('}');
            }
            ('ᶜ', _) if !letters.peek().is_some_and(char::is_ascii_alphabetic) => spelled.push_str("^c"),
            ('′', _) => spelled.push('\''),
            _ => spelled.push(c),
        }
    }
    spelled
}

fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[rustfmt::skip]
fn spelling(c: char) -> Option<&'static str> {
    Some(match c {
        'λ' | 'ƛ' => "\\", 'Λ' | '∧' => "/\\", '⊔' | '∪' => "\\/", '↦' => "|->", '⊥' => "bot", '⊤' => "top",
        '⊢' => "|-", '↓' => "~>", '⇒' => "=>", '→' => "->", '←' => "<-", '⊑' | '≤' => "<=", '≥' => ">=",
        '⋢' => "not <=", '∈' => "elem", '∉' => "not elem", '⊆' => "subset", '≃' => "~=", '≅' => "~==", '⇓' => "~>>", '↠' => ">>", '∩' => "/\\", '★' => "*", 'ω' => "top", '≈' => "~", '≡' => "=",
        '≠' => "/=", '¬' => "~", '∅' => "{}", '∀' => "forall ", '∃' => "exists ", '×' => "*", '·' | '┄' => ".", '•' => "*", '●' => "@",
        '−' | '–' | '—' | '─' => "-", '⊕' => "op", '⨆' => "", '∷' => "::", '⟨' => "<", '⟩' => ">", '⟦' => "[[",
        '⟧' => "]]", 'ℰ' => "E", 'ℱ' => "F", '𝒯' => "T", '𝒢' => "G", '𝒟' => "D", 'ᶜ' => "^c", '′' | '’' => "'", '“' | '”' => "\"",
        '…' => "...", '⋮' => ":", '│' => "|", '┌' | '┐' | '└' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' => "+", '‾' => "^",
        '✓' => "ok", '▶' => ">", '◀' => "<", '━' | '═' => "=", '↑' => "^", 'γ' | 'Γ' => "G", 'ρ' | 'ϱ' => "rho", 'μ' => "mu", 'π' => "pi", 'α' => "alpha", 'β' => "beta", 'ξ' => "xi",
        'ζ' => "zeta", 'δ' => "delta", 'η' => "eta", 'Δ' => "Delta", 'Ω' => "Omega", 'ₙ' => "n", 'ₖ' => "k",
        'ᵢ' => "i", 'ⁱ' => "^i", 'ʲ' => "^j", 'ᵏ' => "^k", 'ᵐ' => "^m", '₊' => "+", '₋' => "-", 'ⁿ' => "^n", '″' => "''",
        _ => return None,
    })
}
