//! A file may declare the chapter's notation itself, as the chapter and a standalone export do. Such a name
//! is the chapter's only if its declaration is, word for word, and each name in that is the chapter's too.

use super::module::{Declaration, Kind, Module, words};
use super::names::{Entity, Names};

/// Each with the notation that it is. `Env₀` is the environment of a standalone export, which has no contexts.
const KNOWN: [(Kind, &str, &str); 24] = [
    (Kind::Data, "ℕ", "data ℕ : Set"),
    (Kind::Constructor, "zero", "zero : ℕ"),
    (Kind::Constructor, "suc", "suc : ℕ → ℕ"),
    (Kind::Data, "Term", "data Term : Set"),
    (Kind::Constructor, "#_", "#_ : ℕ → Term"),
    (Kind::Constructor, "ƛ_", "ƛ_ : Term → Term"),
    (Kind::Constructor, "_·_", "_·_ : Term → Term → Term"),
    (Kind::Data, "Value", "data Value : Set"),
    (Kind::Constructor, "⊥", "⊥ : Value"),
    (Kind::Constructor, "_↦_", "_↦_ : Value → Value → Value"),
    (Kind::Constructor, "_⊔_", "_⊔_ : Value → Value → Value"),
    (Kind::Data, "_⊑_", "data _⊑_ : Value → Value → Set"),
    (Kind::Data, "Env₀", "data Env : Set"),
    (Kind::Constructor, "`∅", "`∅ : Env"),
    (Kind::Constructor, "_`,_", "_`,_ : Env → Value → Env"),
    (
        Kind::Function,
        "at",
        "at : Env → ℕ → Value at `∅ _ = ⊥ at (_ `, v) zero = v at (γ `, _) (suc x) = at γ x",
    ),
    (Kind::Data, "_⊢_↓_", "data _⊢_↓_ : Env → Term → Value → Set"),
    (Kind::Constructor, "var", "var : ∀ {γ x} → γ ⊢ # x ↓ at γ x"),
    (
        Kind::Function,
        "⊑-refl",
        "⊑-refl : ∀ {v} → v ⊑ v ⊑-refl {⊥} = ⊑-bot ⊑-refl {_ ↦ _} = ⊑-fun ⊑-refl ⊑-refl \
         ⊑-refl {_ ⊔ _} = ⊑-conj-L (⊑-conj-R1 ⊑-refl) (⊑-conj-R2 ⊑-refl)",
    ),
    (Kind::Function, "Env", "Env : Context → Set Env Γ = ∀ (x : Γ ∋ ★) → Value"),
    (Kind::Function, "`∅", "`∅ : Env ∅ `∅ ()"),
    (
        Kind::Function,
        "_`,_",
        "_`,_ : ∀ {Γ} → Env Γ → Value → Env (Γ , ★) (γ `, v) Z = v (γ `, v) (S x) = γ x",
    ),
    (Kind::Data, "_⊢_↓_", "data _⊢_↓_ : ∀ {Γ} → Env Γ → (Γ ⊢ ★) → Value → Set"),
    (Kind::Constructor, "var", "var : ∀ {Γ} {γ : Env Γ} {x} → γ ⊢ (` x) ↓ γ x"),
];

const FIXITIES: [(&str, &str); 8] = [
    ("_⊢_↓_", "infix 3"),
    ("_⊑_", "infix 4"),
    ("_⊔_", "infixl 5"),
    ("_`,_", "infixl 5"),
    ("ƛ_", "infix 6"),
    ("_·_", "infixl 7"),
    ("_↦_", "infixr 7"),
    ("#_", "infix 9"),
];

/// What one of a declaration's names is in the chapter, if it is declared as it is there.
pub fn notation(
    declaration: &Declaration,
    name: &str,
    module: &Module,
    names: &Names,
) -> Option<&'static str> {
    let fixity = FIXITIES.iter().find(|(operator, _)| *operator == name).map(|(_, fixity)| *fixity);
    let is_candidate = |(kind, _, text): &&(Kind, &str, &str)| {
        *kind == declaration.kind && words(text).find(|word| *word != "data") == Some(name)
    };
    let mut candidates = KNOWN.iter().filter(is_candidate).peekable();
    candidates.peek()?;
    if module.fixities.get(name).map(String::as_str) != fixity || name == "#_" && !module.has_numerals {
        return None;
    }
    let code: Vec<&str> = declaration.statements().map(|statement| statement.code.as_str()).collect();
    let spaced_code = spaced(&code.join(" "));
    let mut own: Vec<&str> = spaced_code
        .split_whitespace()
        .filter(|word| *word == name || !declaration.names.iter().any(|other| other == word))
        .collect();
    forget_unused_patterns(&mut own);
    let (_, notation, text) =
        candidates.find(|(_, _, text)| spaced(text).split_whitespace().eq(own.iter().copied()))?;
    words(text)
        .all(|word| word == name || name.split('_').any(|part| part == word) || is_the_chapters(word, names))
        .then_some(*notation)
}

fn spaced(code: &str) -> String {
    ["(", ")", "{", "}"]
        .iter()
        .fold(code.replace("->", "→"), |code, bracket| code.replace(bracket, &format!(" {bracket} ")))
}

/// `{v ↦ w}` is `{_ ↦ _}`, where the rest is what it is compared with.
fn forget_unused_patterns(words: &mut [&str]) {
    let is_variable = |word: &str| word.starts_with(['u', 'v', 'w']) && word.chars().count() <= 2;
    for at in 0..words.len() {
        if let ["{", left, "↦" | "⊔", right, "}", ..] = &mut words[at..]
            && left != right
            && is_variable(left)
            && is_variable(right)
        {
            (*left, *right) = ("_", "_");
        }
    }
}

fn is_the_chapters(word: &str, names: &Names) -> bool {
    let is_own = |name: &str| match names.meanings(name)[..] {
        [Entity::Notation(notation)] => notation.trim_end_matches('₀') == name,
        [Entity::Lemma(lemma)] => lemma.is_the_chapters && lemma.name == name,
        _ => false,
    };
    match word {
        "data" | ":" | "=" | "→" | "∀" | "_" | "Set" | "Γ" | "γ" | "v" | "x" => true,
        "⊢" => is_own("_⊢_") || is_own("_⊢_↓_"),
        "↓" => is_own("_⊢_↓_"),
        "∋" => names.meanings("_∋_").len() == 1,
        _ => is_own(word) || is_own(&format!("_{word}_")) || is_own(&format!("{word}_")),
    }
}
