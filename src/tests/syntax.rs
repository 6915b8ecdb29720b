//! Every spelling reads, what is printed reads back, and errors say what was expected.

use fastrand::Rng;

use super::generate::{filter_value, pure_term};
use super::{screen, shows, term, value};
use crate::answer::Formula;
use crate::reader::scan;
use crate::render::spelled;
use crate::settings::{Notation, Settings};

pub fn spellings() -> impl Iterator<Item = Settings> {
    let both = [Notation::Named, Notation::Plfa].into_iter();
    both.flat_map(|notation| [false, true].map(|ascii| Settings { notation, ascii, ..Settings::default() }))
}

#[test]
fn printed_terms_and_values_read_back() {
    let mut random = Rng::with_seed(5);
    for _ in 0..300 {
        let (size, leaves) = (random.usize(1..20), random.usize(1..12));
        let (m, v) =
            (pure_term(&mut random, size, &[]), filter_value(&mut random, leaves, &["u", "a₁₀", "v′"]));
        for settings in spellings() {
            let text = spelled(&Formula::Term(m.clone()), &settings);
            assert!(
                if settings.notation == Notation::Named {
                    term(&text) == m
                } else {
                    term(&text).alpha_eq(&m)
                },
                "{text}"
            );
            assert_eq!(text.is_ascii(), settings.ascii, "{text}");
            assert_eq!(value(&spelled(&Formula::Value(v.clone()), &settings)), v);
        }
    }
}

#[test]
fn every_spelling_of_a_term_reads() {
    let spellings = [
        "λf x. f (f x)",
        r"\f. \x -> f (f x)",
        "ƛ f ⇒ ƛ x ⇒ f · (f · x)",
        r#"ƛ "s" ⇒ ƛ "z" ⇒ ` "s" · (` "s" · ` "z")"#,
        "ƛ ƛ # 1 · (# 1 · # 0)",
        r"\ \ #1 (#1 #0)",
        "two^c;",
        "2ᶜ # 2nd numeral",
        "2^c {- a {- nested -} comment -}",
        "church 2 -- a comment",
        "λж x′. ж (ж x')",
    ];
    for spelling in spellings {
        assert!(term(spelling).alpha_eq(&term("twoᶜ")), "{spelling}");
    }
    assert_eq!(term(r"\f. f \x. x f"), term("λf. f (λx. x f)"));
    assert_eq!(term("let a = id; b = a in b a"), term("(λa. (λb. b a) a) id"));
    assert_eq!(term("Delta Delta"), term("Omega"));
    assert!(term("λif fix ref church. if fix (ref church)").alpha_eq(&term("λa b c d. a b (c d)")));
}

#[test]
fn every_spelling_of_a_value_reads() {
    assert_eq!(value(r"_|_ |-> u |-> v \/ bot \/ w"), value("((⊥ ↦ (u ↦ v)) ⊔ ⊥) ⊔ w"));
    assert_eq!(value("Dᶜ 2 (w ∷ v ∷ u ∷ [])"), value("(v ↦ w ⊔ (u ↦ v ⊔ ⊥)) ↦ u ↦ w"));
    assert_eq!(value("D^c 2 [w, v, u]"), value("D^suc 2 (w :: v :: u :: []) |-> u |-> w"));
    assert_eq!(value("Dᶜ 1"), value("(a₀ ↦ a₁ ⊔ ⊥) ↦ a₀ ↦ a₁"));
    assert_eq!(value("⨆dom (u ↦ a ⊔ v ↦ b) ↦ cod (u ↦ a ⊔ ⊥)"), value("(u ⊔ v) ↦ (a ⊔ ⊥)"));
}

#[test]
fn an_error_points_at_its_column() {
    assert_eq!(
        screen(":derive λx. (x 世界"),
        "error: expected `)`, but the statement ends here\n  :derive λx. (x 世界\n                     ^\n"
    );
    shows(":derive λx x", &["expected `.`", "a function is written `λx. e`"]);
    shows(":derive λ. x", &["expected the name of a parameter"]);
    shows(":derive id ↓ u → u", &["a row is written with `↦`"]);
    shows(":derive id ↓", &["expected a value"]);
    shows(":derive id)", &["closes nothing"]);
    shows(":eval id ↓ ⊥", &["needs a command"]);
    shows(":derive ƛ # 1", &["points past"]);
    shows(":value Dᶜ 2 [u, v]", &["has 3 vertices"]);
}

#[test]
fn a_slip_gets_a_suggestion() {
    shows(":derive twoc", &["did you mean `twoᶜ`?"]);
    shows(":derive λx. xx", &["did you mean `x x`?"]);
    shows(":derve id", &["did you mean `:derive`?"]);
    shows("loop = λx. loop x", &["used in its own definition", "Z (λloop."]);
}

#[test]
fn definitions_keep_what_they_meant() {
    shows("a = id\nb = λx. a\na = Ω\n:assert b ↓ ⊥ ↦ u ↦ u", &["holds"]);
    shows("body = x x\n:assert λx. body ↓ (v ↦ w ⊔ v) ↦ w", &["x is free", "holds"]);
    shows("id = Ω\n:reset\n:assert id ↓ u ↦ u", &["holds"]);
}

#[test]
fn statements_continue_only_while_they_should() {
    let lines =
        |script| scan::statements(script).filter(|s| !s.is_blank()).map(|s| s.line).collect::<Vec<_>>();
    assert_eq!(lines("a = (λx.\nx)\nb =\nid\nlet c = a;\n  d = b\nin c\n\n:env"), [1, 3, 5, 9]);
    assert_eq!(lines("a = (id\nb = id\n:env\n{- :env\n:env -}\nid"), [1, 2, 3, 6]);
    assert_eq!(lines("  a = id\n  b = id\n    :env\n:load a(b--c"), [1, 2, 3, 4]);
}
