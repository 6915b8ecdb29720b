//! Lemmas about every number, and others that `auto` proves.

use super::keeping::Tab;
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

#[test]
fn a_lemma_is_unrolled_at_the_numbers_given() {
    let bounded = "it : ∀ n k. n ≤ k → f := Ht(k) ⊢ M ⇒ Mt(n + 1)\nit = auto\n";
    let claim = |script: &str| {
        let proof = answer(script).proof().cloned();
        proof.unwrap_or_else(|| panic!("{}", screen(script))).claim().clone()
    };
    for (script, instance) in [
        (format!("{DOLL}:derive next-doll at 2"), "f := Ht(2) ⊢ M ⇒ Mt(3)"),
        (format!("{bounded}:derive it at 1, 3"), "f := Ht(3) ⊢ M ⇒ Mt(2)"),
        (format!("{bounded}:walk it at k = 3, n = 1"), "f := Ht(3) ⊢ M ⇒ Mt(2)"),
        (":explore ∀ n. church n ↓ Dᶜ n at 2".into(), "church 2 ↓ Dᶜ 2"),
        (
            ":derive ∀ v. id ⇒ {(v, v)} at {(1, 2), (3, 4)}".into(),
            "id ⇒ {({(1, 2), (3, 4)}, {(1, 2), (3, 4)})}",
        ),
        (":derive ∀ v n. K nᶜ I ↓ Dᶜ n ⊔ ⊥ at 1".into(), "K 1ᶜ I ↓ Dᶜ 1 ⊔ ⊥"),
    ] {
        assert_eq!(claim(&script), claim(&format!(":derive {instance}")), "{script}");
    }
    for (given, complaint) in [
        ("3, 1", "only for n ≤ k"),
        ("3", "k needs a value too"),
        ("", "n needs a value"),
        ("1, 2, 3", "no variable left"),
        ("j = 1", "no variable j"),
        ("n = 1, n = 2", "n has a value already"),
        ("-1, 2", "n must be a natural number"),
    ] {
        shows(&format!("{bounded}:derive it at {given}"), &["error:", complaint]);
    }
    shows(":derive ∀ n. sucᶜ nᶜ ≃ (n + 1)ᶜ at 2", &["holds:", "sucᶜ 2ᶜ", "≃⟨ β ⟩ 3ᶜ"]);
    shows(&format!("{DOLL}:check next-doll at 2"), &["holds: f := Ht(2) ⊢ M ⇒ Mt(3)"]);
    shows(":derive denot-id1 at 3", &["nothing to unroll"]);
    shows(":derive ∀ n. fact n ⇒ n at 1", &["fails:", "n = 0"]);
    shows("at = I\n:derive ∀ n. I at 3 ⇒ 3", &["holds:"]);
}

#[test]
fn a_proof_term_cites_a_found_lemma_at_any_values() {
    let script = "k : ∀ {γ u v} → γ ⊢ K ↓ u ↦ v ↦ u\nk = auto\nit : ∀ {u v} → λz. K ↓ u ↦ (v ⊔ u) ↦ ⊥ ↦ (v ⊔ u)\nit = ↦-intro k";
    shows(&format!("{script}\n:derive it"), &["holds: it", "─ k"]);
}

#[test]
fn a_lemma_comes_back_after_a_restart_in_the_model_that_it_was_made_in() {
    let mut tab = Tab::on(&Memory::default());
    tab.say(&format!(
        "{DOLL}z : ∀ n. Z ⇒ Zt(n)\nz = auto\n:model cbv\nit : S K K ≃ I\nit = auto\n:model auto"
    ));
    for mut again in [Tab::on(&tab.0.host), tab.stopped()] {
        assert!(again.say(":check it").contains("holds: it : S K K ≃ I, by value"));
        assert!(again.say(":derive z at 1").contains("holds:"));
    }
}
