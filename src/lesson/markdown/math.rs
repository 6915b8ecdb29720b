//! `$…$`, with a symbol for each TeX command that has one.

use crate::reader::symbols::SYMBOLS;

#[rustfmt::skip]
const MORE: &[(&str, &str)] = &[
    ("rightarrow", "→"), ("longrightarrow", "⟶"), ("twoheadrightarrow", "↠"), ("bigsqcup", "⨆"), ("sqsupseteq", "⊒"),
    ("llbracket", "⟦"), ("rrbracket", "⟧"), ("langle", "⟨"), ("rangle", "⟩"), ("varnothing", "∅"), ("exists", "∃"),
    ("le", "≤"), ("leq", "≤"), ("ge", "≥"), ("geq", "≥"), ("ne", "≠"), ("neq", "≠"), ("notin", "∉"), ("land", "∧"),
    ("lor", "∨"), ("neg", "¬"), ("circ", "∘"), ("mid", "|"), ("dots", "…"), ("ldots", "…"), ("cdots", "…"),
    ("alpha", "α"), ("beta", "β"), ("eta", "η"), ("mu", "μ"), ("sigma", "σ"), ("tau", "τ"), ("omega", "ω"),
    ("Gamma", "Γ"), ("{", "{"), ("}", "}"), ("_", "_"), (",", " "), (";", " "), (":", " "), (" ", " "), ("!", ""),
    ("quad", " "), ("qquad", " "), ("left", ""), ("right", ""),
];
/// These only choose a font for what is in their braces.
const FONTS: &[&str] =
    &["text", "mathrm", "mathsf", "mathit", "mathtt", "mathbf", "mathcal", "texttt", "operatorname"];

/// The formula, and the first command that had to be left as it was written.
pub fn in_symbols(mut tex: &str) -> (String, Option<&str>) {
    let (mut shown, mut unknown) = (String::new(), None);
    while let Some((before, rest)) = tex.split_once('\\') {
        let letters = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
        let (name, after) = rest.split_at(rest.ceil_char_boundary(letters.max(1)));
        let known = MORE.iter().chain(SYMBOLS.iter().filter(|_| letters > 1)).find(|(own, _)| *own == name);
        let styled = after.strip_prefix('{').and_then(|after| after.split_once('}'));
        shown += before;
        tex = after;
        match (known, styled.filter(|(text, _)| FONTS.contains(&name) && !text.contains(['\\', '{']))) {
            (Some((_, symbol)), _) => {
                shown += symbol;
                tex = if *symbol == "λ" { after.trim_start() } else { after };
            }
            (_, Some((text, after))) => {
                shown += text;
                tex = after;
            }
            _ => {
                shown.extend(["\\", name]);
                unknown.get_or_insert(name);
            }
        }
    }
    ((shown + tex).split_whitespace().collect::<Vec<_>>().join(" "), unknown)
}
