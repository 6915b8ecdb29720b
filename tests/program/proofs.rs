//! `:prove` and `:walk` in scripts.

use crate::sandbox::{Run, Sandbox, flat};

fn run(steps: &str) -> Run {
    Sandbox::new().run(&[], &steps.replace("; ", "\n"))
}

#[test]
fn homework_is_graded_by_exit_status() {
    assert_eq!(
        run(":prove Δ ↓ (v ↦ w ⊔ v) ↦ w; |->-intro; ↦-elim v; sub v ↦ w ⊔ v; var; sub; var").status,
        0
    );
    assert_eq!(
        run(":prove (λx. if x then x + 1 else 0) 2 ⇒ 3; app 2; lam; if-true 2; var; op 2, 1; var; int; int")
            .status,
        0
    );
    assert_eq!(run(":set order on; :prove x := u ⊔ v ⊢ x ↓ v; sub; var; ⊑-conj-R2; ⊑-refl").status, 0);
    assert_eq!(run(":prove id ↓ u ↦ u; ↦-intro").status, 1);
    assert_eq!(run(":prove id ↓ u ↦ v; ↦-intro; var").status, 1);
}

#[test]
fn a_rule_that_does_not_fit_gets_the_reason() {
    for (steps, phrase) in [
        (":prove id ↓ u ↦ u; ↦-elim u", "is not an application"),
        (":prove x := u ⊔ v ⊢ x ↓ u; var", "it gives exactly u ⊔ v"),
        (":prove x := u ⊢ x ↓ u; sub v", "it needs u ⊑ v"),
        (":prove id id ↓ u ↦ u; ↦-elim", "↦-elim needs the argument's value"),
        (":prove id ↓ u ↦ u; ↦-elim", "is not an application"),
        (":prove 1 + 2 ⇒ 3; op 1 1", "1 + 1 is 2, not 3"),
        (":prove id ↓ u ↦ u; lam", "does not prove this kind of goal"),
        (":prove id ↓ u ↦ u; intro", "this is not a rule"),
    ] {
        assert!(flat(&run(steps).err).contains(phrase), "{steps}");
    }
}

#[test]
fn a_false_goal_gets_a_warning_and_can_be_undone() {
    let run =
        run(":prove id id ↓ u ↦ u; ↦-elim ⊥; :undo; :hint; :hint; :hint; ↦-elim u ↦ u; :auto; ↦-intro; var");
    let shown = flat(&run.out);
    assert!(
        run.status == 0
            && shown.contains("goal 1 is false")
            && shown.contains("Type: ↦-elim u ↦ u")
            && shown.contains("made with `:auto`"),
        "{shown}"
    );
}

#[test]
fn walk_on_a_pipe_lists_the_steps() {
    let shown = flat(&run(":walk Δ").out);
    assert!(
        shown.starts_with("1. ∅ ⊢ Δ ↓ (v ↦ w ⊔ v) ↦ w ↦-intro: the term is a λ") && shown.contains("6. x :="),
        "{shown}"
    );
}
