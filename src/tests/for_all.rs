//! Lemmas about every number, and others that `auto` proves.

use super::{answer, screen, shows};
use crate::answer::Verdict;
use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::syntax::Model;

const DOLL: &str = "next-doll : ∀ n. f := Ht(n) ⊢ M ⇒ Mt(n + 1)\nnext-doll = auto\n";

#[test]
fn the_shared_cases_are_met() {
    let shown = screen(include_str!("../../tests/cases/forall.lam"));
    assert!(!shown.contains("error:") && !shown.contains("warning:"), "{shown}");
    assert_eq!((shown.matches("holds:").count(), shown.matches("fails:").count()), (16, 3), "{shown}");
}

#[test]
fn any_judgement_may_be_a_signature() {
    for (judgement, model) in [
        ("∀ n. f := Ht(n) ⊢ M ⇒ Mt(n + 1)", Model::Cbv),
        ("forall n k. n <= k -> f := Ht(k) |- M => Mt(n + 1)", Model::Cbv),
        ("∀ n. church n ↓ Dᶜ n", Model::Filter),
        ("∀ n. Mt(n) ⊑ Mt(n + 1)", Model::Cbv),
        ("Mt(1) ⊑ Mt(2)", Model::Cbv),
        ("fact 3 ⇒ 6", Model::Cbv),
        ("x := 1 |- x + 1 => 2", Model::Cbv),
        ("S K K ≃ I", Model::Filter),
        ("S K K ≅ I", Model::Filter),
        ("!(ref 1) ⇒ 1", Model::Refs),
        ("∀ {u v} → K ↓ u ↦ v ↦ u", Model::Filter),
    ] {
        for then in ["", ":check it", ":derive it"] {
            let script = format!("it : {judgement}\nit = auto\n{then}");
            let answer = answer(script.trim_end());
            assert_eq!(
                (answer.verdict(), answer.model),
                (Some(Verdict::Holds), Some(model)),
                "{}",
                screen(&script)
            );
        }
    }
    shows(
        DOLL,
        &["holds: next-doll : ∀ n. f := Ht(n) ⊢ M ⇒ Mt(n + 1), by value, where n is a natural number"],
    );
}

#[test]
fn a_lemma_that_does_not_hold_is_not_defined() {
    shows(
        "no : ∀ n. fact n ⇒ n\nno = auto\n:env no",
        &["false at n = 0", "the verdict is fails", "error: no is not defined"],
    );
    shows("no : λx y. x y ↓ u ↦ u\nno = auto", &["the verdict is unknown"]);
    shows("no : fact 3 ⇒ ?", &["a whole judgement"]);
    shows("no : fact 3 ⇒ 6\nno = var", &["`no = auto`"]);
    shows("no : ∀ {u v} → u ⊑ v → u ⊑ v ⊔ v\nno = auto", &["has a hypothesis"]);
    shows(&format!("{DOLL}no : id ↓ ⊥\nno = next-doll"), &["a proof term can cite only"]);
}

#[test]
fn a_typing_and_a_lemma_named_auto_mean_what_they_did() {
    for typing in ["(Λa. λx:a. x) : ∀a. a → a", "p = Λa. λx:a. x\np : ∀a. a → a", "x : int ⊢ x : int"]
    {
        assert_eq!(answer(typing).verdict(), Some(Verdict::Holds), "{typing}");
    }
    shows("auto : id ↓ ⊥\nauto = ⊥-intro\nit : id ↓ ⊥ ↦ ⊥\nit = auto", &["`auto` does not prove its goal"]);
}

#[test]
fn a_saved_lemma_comes_back_with_the_one_that_it_cites() {
    let script = format!(
        "{DOLL}z : ∀ n. Z ⇒ Zt(n)\nz = auto\nnext-doll : I ≃ I\nnext-doll = auto\n:save s.lam\n:reset\n:load s.lam\n:check z"
    );
    let mut classroom = Classroom::new(Memory::default());
    classroom.run_script(None, &script);
    assert_eq!(classroom.errors, 0, "{}", classroom.host.shown);
    let saved = String::from_utf8_lossy(&classroom.host.files[std::path::Path::new("s.lam")]);
    assert_eq!(saved.matches("= auto").count(), 3);
}
