//! A verdict is about the claim that was typed, and what is said around it is true.

use super::{answer, screen, shows, term, value, verdict};
use crate::answer::{Evidence, Ruling, Verdict};
use crate::syntax::{Env, Form, Model, Question};

const CELL: &str = "{(⟨0, ∅⟩, ⟨1, ∅⟩)}";

#[test]
fn the_gate_refuses_a_proof_of_another_claim() {
    let asked = |judgement: &str| answer(&format!(":check {judgement}")).content.ruling().cloned().unwrap();
    let judgements = [
        "id ↓ u ↦ u",
        "id ↓ ⊥",
        "K ↓ ⊥",
        "x := ⊥ ⊢ id ↓ ⊥",
        "1 ⇒ 1",
        "1 : 1",
        "1 : int",
        "1 / {(@0, 1)} ⇒ 1",
        "1 / {(@0, 2)} ⇒ 1",
        "(λx. x) 1 / {(@0, ∅)} ⇒ 1",
        "u ⊑ u",
        "u ⊆ u",
        "id id ≃ id",
        "id ≃ id id",
    ];
    for proved in judgements {
        for other in judgements {
            let model = answer(&format!(":check {other}")).model.unwrap();
            let passes = Ruling::on(asked(other).question(), model, asked(proved).evidence().clone()).is_ok();
            assert_eq!(passes, proved == other, "{proved} for {other}");
        }
    }
    let question = Question { env: Env::EMPTY, form: Form::Denotes(term("λy. y"), None) };
    let filled = Ruling::on(&question, Model::Filter, asked("id ↓ u ↦ u").evidence().clone()).unwrap();
    assert_eq!(filled.question().form, Form::Denotes(term("id"), Some(value("u ↦ u"))));
    assert!(Ruling::on(&question, Model::Filter, Evidence::Trusted).is_err());
    assert!(
        Ruling::on(asked("1 ⇒ 1").question(), Model::SystemF, asked("1 ⇒ 1").evidence().clone()).is_err()
    );
}

#[test]
fn a_cell_shrinks_only_at_a_write_or_in_a_call() {
    let row = "{(⟨1, ∅⟩, ⟨1, ∅⟩)}";
    let given = format!("f := {{(⟨0, {{(@0, ∅)}}⟩, ⟨1, {{(@0, {CELL})}}⟩)}} ⊢");
    let cases = [
        (format!("1 / {{(@0, {CELL})}} ⇒ 1 / {{(@0, ∅)}}"), Verdict::Fails),
        (format!("1 / {{(@0, {CELL})}} ⇒ 1 / {{(@0, {CELL})}}"), Verdict::Holds),
        (format!("(λx. x) 1 / {{(@0, {CELL})}} ⇒ 1 / {{(@0, ∅)}}"), Verdict::Holds),
        (format!("r := @0 ⊢ r := !r / {{(@0, {CELL})}} ⇒ @0 / {{(@0, ∅)}}"), Verdict::Holds),
        (format!("{given} f 0 / {{(@0, ∅)}} ⇒ 1 / {{(@0, ∅)}}"), Verdict::Fails),
        (format!("{given} (λu. f 0) 0 / {{(@0, ∅)}} ⇒ 1 / {{(@0, ∅)}}"), Verdict::Holds),
        (format!("!(ref (λx. x)) ⇒ {row} / {{(@0, ∅)}}"), Verdict::Fails),
        (format!("!(ref (λx. x)) ⇒ {row} / {{(@0, {row})}}"), Verdict::Holds),
        (format!("π₁ (!(ref (λx. x)), (λx. x) 0) ⇒ {row} / {{(@0, ∅)}}"), Verdict::Holds),
    ];
    for (judgement, expected) in cases {
        assert_eq!(verdict(&judgement), expected, "{judgement}");
    }
}

#[test]
fn no_type_variable_is_captured() {
    for judgement in ["Λa. Λa. λx. x : ∀a. ∀b. a → a", "Λb. λx. x : ∀a. b → b"] {
        assert_eq!(verdict(judgement), Verdict::Holds, "{judgement}");
    }
    assert_eq!(verdict("Λb. λx:b. x : ∀a. b → b"), Verdict::Fails);
    for invented in ["a′′4", "a′4", "a′′", "a3", "a′3", "a′′3"] {
        let judgement = format!("y : a ⊢ Λa. Λa′. λx:a. λz:{invented}. x : ∀b. ∀c. b → {invented} → b");
        assert_eq!(verdict(&judgement), Verdict::Holds, "{judgement}");
    }
    shows(":steps (λx:a → a. Λa. x) (λy:a. y)", &["Λa′. λy:a. y"]);
}

#[test]
fn a_comparison_is_the_claim_that_it_is_true() {
    for false_one in ["2 + 2 = 5", "3 < 2", "fact 3 = 7", "(3 < 2)", "let x = 3 in x = 4", "x := 3 ⊢ x = 4"]
    {
        assert_eq!(verdict(false_one), Verdict::Fails, "{false_one}");
        assert!(answer(&format!(":assert {false_one}")).error.is_some());
        assert!(answer(&format!(":refute {false_one}")).error.is_none());
    }
    shows(":assert fact 3 = 7", &["fails: ∅ ⊢ fact 3 = 7 ⇒ 1", "left side is 6"]);
    for functions in ["S K K = I", "λx. x = I", "Ω = Ω", "K x y = x", "fact = fact", "(λx y. x + y) 1 = 2"]
    {
        for command in [":check", ":assert", ":refute"] {
            let refusal = answer(&format!("{command} {functions}"));
            assert!(
                refusal.verdict().is_none() && refusal.error.unwrap().help.unwrap().contains('≃'),
                "{functions}"
            );
        }
    }
    assert_eq!(verdict("λn. n = 0"), Verdict::Holds);
    shows(":derive 1 = 2", &["warning: This comparison is false", "∅ ⊢ 1 = 2 ⇒ 0"]);
}

#[test]
fn every_verdict_shows_the_whole_claim() {
    shows(":assert Ω", &["warning:", "read as ∅ ⊢ Ω ↓ ⊥", "holds: ∅ ⊢ Ω ↓ ⊥"]);
    shows(":refute 1 1", &["warning:", "fails: ∅ ⊢ 1 1 ⇒ ?"]);
    shows(":check ref 1 / {(@0, 5)} ⇒ @0", &["fails: ∅ ⊢ ref 1 / {(@0, 5)} ⇒ @0"]);
    shows(":set fuel 3\n:check twoᶜ ↓ Dᶜ 1", &["unknown: ∅ ⊢ twoᶜ ↓ (a₀ ↦ a₁ ⊔ ⊥) ↦ a₀ ↦ a₁"]);
    shows(":check x : int ⊢ x x", &["fails: x : int ⊢ x x : ?"]);
    shows(":assert I ≃ id", &["holds: I ≃ id"]);
}

#[test]
fn a_table_does_not_take_a_lack_of_fuel_for_bottom() {
    let unfinished = answer(":table λx. expᶜ 2ᶜ 18ᶜ I x on ⊥ ↦ ⊥");
    assert!(unfinished.verdict() == Some(Verdict::Unknown) && unfinished.table().is_none());
    let script = ":table λx. x (expᶜ 2ᶜ 18ᶜ I I) on ⊥ ↦ u, (⊥ ↦ ⊥) ↦ u";
    assert_eq!(answer(script).table(), Some(&value("(⊥ ↦ u) ↦ u")));
    shows(script, &["The fuel ran out on (⊥ ↦ ⊥) ↦ u"]);
    shows(
        ":table λx. if x then 1 1 else Ω on 0..2",
        &["no row for 0. The run never ends", "no row for 1 and 2. The run is stuck"],
    );
}

#[test]
fn explanations_say_nothing_false() {
    assert!(!screen(":check x := u ⊢ x x ↓ ?").contains("all there is"));
    shows(":check x := ⊥ ⊢ x x ↓ ?", &["⊥ is all there is"]);
    let lazy = "(λu:int → int. 1) (fix f:int → int. (fix g:int → int → int. λn:int. g n) 0)";
    assert!(verdict(&format!("{lazy} ⇒ 1")) == Verdict::Holds && screen(lazy).starts_with("1\n"));
    shows(":check x := (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊢ (λy. λx. y x) x ↓ ⊥ ↦ ⊥ ↦ ⊥", &["x x′ must have", "x′ has only ⊥"]);
    shows("(λx y. x y) Ω", &["does reach a λ"]);
    shows("id Ω", &["never reaches a λ"]);
    shows(":steps (λx y. x y) Ω", &["It is a λ"]);
}

#[test]
fn a_name_is_printed_only_where_it_reads_back() {
    shows(":set notation plfa\n:check λf. M ≃ λg. M", &["fails: ƛ ƛ # 1 · (ƛ # 1 · # 1 · # 0) ≃ ƛ M"]);
    shows(":set notation plfa\n:check λw. fix y:int → int. y ⇒ ∅", &["ƛ (fix y:int → int. y)"]);
    shows(":set notation plfa\n:check λy. Ω ⇒ 1", &["ƛ (Ω) ⇒ 1"]);
    shows(":set notation plfa\n:set ascii on\n:check λy. Ω", &[r"\ (Omega)"]);
    shows(":value bot = u ↦ u\n:check id ↓ u ↦ u", &["warning: `bot`", "holds: ∅ ⊢ id ↓ u ↦ u"]);
    shows(":value a = t\n:value t = ⊥ ↦ ⊥\n:check K ↓ a ↦ ⊥ ↦ ⊥", &["K ↓ t ↦ ⊥ ↦ ⊥"]);
    shows("k = λacc. acc\n:set names letters\nλy. k", &[r#"λy. λ"acc". acc"#]);
}

#[test]
fn a_term_where_a_value_belongs_is_pointed_to_the_other_command() {
    shows(":value twoᶜ", &["warning:", "`:table twoᶜ`"]);
    shows(":table Mt(3)", &["`:value` draws one"]);
}
