//! The notation of lecture notes and of other tools is read as it was meant, or gets a warning or a hint.

use super::readings::is_silent;
use super::{answer, screen, shows, term, verdict};
use crate::answer::Verdict;
use crate::reader::symbols::TEX;
use crate::reader::tex;

#[test]
fn the_shared_cases_are_met_in_silence() {
    is_silent(include_str!("../../tests/cases/notation.lam"));
}

#[test]
fn every_kind_of_judgement_can_be_written_in_tex() {
    for judgement in [
        r"$\emptyset \vdash \lambda x.\,x \downarrow (u \mapsto u) \sqcup \bot$",
        r"\mathsf{two}^{c} \downarrow D^{c}\ 2",
        r"\left(\lambda x. x \times 2\right)\;3 \Rightarrow 6",
        r"\{(1, 1)\} \in \mathcal{E}\llbracket \lambda x. x \rrbracket\rho",
        r"\Lambda\alpha. \lambda x\colon\alpha. x : \forall\alpha. \alpha \to \alpha",
        r"\textbf{if}\ 0\ \textbf{then}\ \Omega\ \textbf{else}\ \pi_1 (1, 2) \Rightarrow 1",
        r"\bot \sqsubseteq a_{0}",
        r"\Delta\Delta \to_\beta \Omega",
        r"S\,K\,K\,w \to^{*}_{\beta} w",
        r"K\ a\ b \twoheadrightarrow_{\beta} a",
        "(\\lambda x.\n  x~x) \\simeq \\Delta",
        "K a b ->>beta a",
        "K a b →β* a",
    ] {
        is_silent(&format!(":assert {judgement}"));
    }
    assert_eq!(term(r"\a\b c\d. a"), term("λa b c d. a"));
    assert_eq!(verdict("(λz. z) β →β"), Verdict::Holds);
    assert_eq!(verdict("(λz. z) (β w) →β w"), Verdict::Holds);
}

#[test]
fn no_command_of_tex_changes_a_function_that_uses_its_parameter() {
    for (name, symbol) in TEX.iter().filter(|(name, _)| *name != "in") {
        assert!(term(&format!("\\{name} other. {name}")).alpha_eq(&term("K")), "{name}");
        assert_eq!(tex::in_symbols(&format!("\\{name}")).0, symbol.to_string());
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_what_to_type() {
    for (script, advice) in [
        ("twoᶜ =β λf x. f (f x)", "M ≃ N"),
        (r":check K =_{\beta} K", "M ↠β N"),
        (":refute λx. f x →η f", "η is no step"),
        (":check id a →_v a", "M →β N"),
        (":check K ≡α λa b. a", "M ≃ N"),
        ("k =_{def} K", "name = e"),
        (":check ℰ (ƛ N) ≃ ℱ (ℰ N)", "`ƛ N` for `ℱ (ℰ N)`"),
        (":check f (ℰ M) ≃ f (ℰ N)", "works on denotations"),
        ("eval first :\n  K a b\n  =d> a", "elsa"),
        ("K a b =*> a", "elsa"),
        ("Nat = ∀a. (a → a) → a → a", ":type Nat = …"),
        ("type Endo = int -> int", ":type Endo = …"),
        (r"\lambda n. \succ n", r"`\succ` is no TeX"),
        ("id $ K", "brackets"),
    ] {
        shows(script, &["error:", advice]);
    }
    shows("twoᶜ =β K\n:assert twoᶜ ≃ 2ᶜ", &["holds"]);
}

#[test]
fn a_likely_misreading_gets_a_warning() {
    for (script, advice) in [
        (r"\lambda a_1. a_{1}", "are two names"),
        ("x₁ = id\nx_1 K", "are two names"),
        (":check u_1 ⊑ u_{1}", "are two names"),
        (r"defn yes = \a. \b. a", "defines `defn` and not `yes`"),
        (r"macro yes = \a. \b. a", "defines `macro` and not `yes`"),
        ("type T = int", ":type T = …"),
        (":check id w → β w", "touches its arrow"),
        (r"\mu t. t", r"`\mu` is no TeX"),
        (r"\lambda f. \fix g. f g", r"`\fix` is no TeX"),
        (":check (λx. 1) N ≃ 1", "With Ω in its place this fails"),
        (":check (λx. 1) e₁ —→ 1", "With Ω in its place this fails"),
    ] {
        shows(script, &["warning:", advice]);
    }
    is_silent(
        "const x y = x\nλa_1 a_2. a_1\n:check (λx. 1) y ≃ 1\n:check (λx. x) N + 0 ≃ N + 0\n:check K id N ≃ id",
    );
}

#[test]
fn the_other_model_is_mentioned_where_it_was_probably_meant() {
    for script in
        ["plusᶜ 2 3", ":steps plusᶜ 2 3", ":check plusᶜ 2 3 ≃ 5ᶜ", ":derive 2 id id", ":table plusᶜ 2"]
    {
        shows(script, &["The Church numeral is `2ᶜ`"]);
    }
    shows("Y (λf n. n 0 f)", &["Write the Church numeral `0ᶜ`"]);
    shows(":check S K K : a → a", &["it holds: `:model filter`"]);
    shows(":check K : a → a", &["it fails: `:model filter`"]);
    assert!(!screen("twoᶜ id 0\nK 1 2\n1 2\nY (λf n. n + 1)").contains("Church"));
}

#[test]
fn types_can_be_named_and_saved() {
    let named =
        ":type Nat = ∀a. (a → a) → a → a\n:type a = int\nzero = Λa. λs:a → a. λz:a. z\nkeep = λn:Nat. n\n";
    is_silent(&format!(
        "{named}:assert keep zero : Nat\n:save t.lam\n:reset\n:load t.lam\n:assert keep : Nat → Nat"
    ));
    shows(&format!("{named}:type keep"), &["keep : Nat → Nat"]);
    shows(":type T = (1 → 2) ∧ ⊤\n:assert λx. x + 1 ⇒ T", &["holds"]);
    shows(":type L = int → L", &["no type is recursive"]);
    assert!(answer("n = 3\n:type n = 3").content.ty().is_some());
}
