//! The backslash names of symbols. Statements, lessons, Tab and the LaTeX export all use these.

/// TeX's. Where a symbol has several, the first is the one to write.
#[rustfmt::skip]
pub const TEX: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("varepsilon", 'ε'), ("epsilon", 'ϵ'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'),
    ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("varpi", 'ϖ'), ("rho", 'ρ'), ("varrho", 'ϱ'), ("sigma", 'σ'),
    ("varsigma", 'ς'), ("tau", 'τ'), ("upsilon", 'υ'), ("varphi", 'φ'), ("phi", 'ϕ'), ("chi", 'χ'), ("psi", 'ψ'),
    ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'), ("lambdabar", 'ƛ'), ("ell", 'ℓ'),
    ("aleph", 'ℵ'), ("hbar", 'ℏ'),

    ("vdash", '⊢'), ("downarrow", '↓'), ("Downarrow", '⇓'), ("Rightarrow", '⇒'), ("Longrightarrow", '⟹'), ("to", '→'),
    ("rightarrow", '→'), ("longrightarrow", '⟶'), ("twoheadrightarrow", '↠'), ("leftarrow", '←'), ("mapsto", '↦'),
    ("longmapsto", '⟼'), ("sqsubseteq", '⊑'), ("sqsupseteq", '⊒'), ("in", '∈'), ("notin", '∉'), ("subseteq", '⊆'),
    ("simeq", '≃'), ("cong", '≅'), ("approx", '≈'), ("equiv", '≡'), ("triangleq", '≜'), ("coloneqq", '≔'),
    ("neq", '≠'), ("ne", '≠'), ("leq", '≤'), ("le", '≤'), ("geq", '≥'), ("ge", '≥'),

    ("sqcup", '⊔'), ("bigsqcup", '⨆'), ("cup", '∪'), ("cap", '∩'), ("wedge", '∧'), ("land", '∧'), ("vee", '∨'),
    ("lor", '∨'), ("neg", '¬'), ("lnot", '¬'), ("times", '×'), ("cdot", '·'), ("oplus", '⊕'), ("circ", '∘'),
    ("ast", '∗'), ("star", '★'), ("forall", '∀'), ("exists", '∃'),

    ("bot", '⊥'), ("perp", '⟂'), ("top", '⊤'), ("emptyset", '∅'), ("varnothing", '∅'), ("infty", '∞'), ("langle", '⟨'),
    ("rangle", '⟩'), ("llbracket", '⟦'), ("rrbracket", '⟧'), ("lbrace", '{'), ("rbrace", '}'), ("lbrack", '['),
    ("rbrack", ']'), ("colon", ':'), ("mid", '|'), ("prime", '′'), ("ldots", '…'), ("dots", '…'), ("cdots", '…'),
    ("vdots", '⋮'), ("bullet", '•'), ("blacktriangleright", '▶'), ("blacktriangleleft", '◀'), ("checkmark", '✓'),
];

/// Those of Agda's input method. Only Tab takes them, since `\x` and `\r` start functions.
#[rustfmt::skip]
pub const AGDA: &[(&str, char)] = &[
    ("Gl", 'λ'), ("Gl-", 'ƛ'), ("GL", 'Λ'), ("GD", 'Δ'), ("GO", 'Ω'), ("Gg", 'γ'), ("Gr", 'ρ'), ("Gp", 'π'), ("r-|", '↦'),
    ("lub", '⊔'), ("Lub", '⨆'), ("squb=", '⊑'), ("|-", '⊢'), ("d", '↓'), ("=>", '⇒'), ("r", '→'), ("->", '→'),
    ("sub=", '⊆'), ("d=", '⇓'), ("em", '—'), ("rr-", '↠'), ("~-", '≃'), ("==", '≡'), ("0", '∅'), ("un", '∪'),
    ("and", '∧'), ("all", '∀'), ("x", '×'), ("::", '∷'), ("<", '⟨'), (">", '⟩'), ("[[", '⟦'), ("]]", '⟧'), ("McE", 'ℰ'),
    ("McT", '𝒯'), ("McG", '𝒢'), ("'", '′'), ("minus", '−'), ("^c", 'ᶜ'), ("_0", '₀'), ("_1", '₁'), ("_2", '₂'), ("_3", '₃'), ("_4", '₄'),
    ("_5", '₅'), ("_6", '₆'), ("_7", '₇'), ("_8", '₈'), ("_9", '₉'),
];
