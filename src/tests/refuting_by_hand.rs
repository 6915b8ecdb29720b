//! Refutations that are built by hand: their steps, their advice, how they are kept and what they earn.

use super::by_hand::{accepted_solutions, earns, sheet};
use super::keeping::Tab;
use super::{answer, screen, shows};
use crate::answer::{Basis, Verdict};
use crate::classroom::memory::Memory;
use crate::lesson::marking::Sheet;
use crate::proof::prove;
use crate::session::Session;

const ACCEPTED: &str = "the kernel accepted your refutation";
const FIXED_POINT: &str = "¬ f := (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊢ Y f ↓ ⊥ ↦ ⊥";
const ROUND: &str = "reduce; beyond ⊥; ≤-app (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥; ≤-var; reduce; again; ⊑-row";
/// Either row alone gives the bound, and the argument fits only the second.
const TWO_WAYS: &str = "¬ f := (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊔ ⊥ ↦ ⊥ ↦ ⊥, x := ⊥ ⊢ f x ↓ ⊥ ↦ ⊥ ↦ ⊥";

const PROOFS: &[(&str, &str)] = &[
    ("¬ Ω ↓ ⊥ ↦ ⊥", "reduce 2; beyond ⊥; at-most-loop; row"),
    ("~ id ↓ ⊥ ↦ ⊥ ⊔ ⊥ ↦ ⊥ ↦ ⊥", "part bot |-> bot |-> bot; row; beyond bot; <=-var; <=-row"),
    ("¬ ⊥ ⊔ ⊥ ↦ ⊥ ⊑ (⊥ ↦ ⊥) ↦ ⊥", "⊑-part ⊥ ↦ ⊥; ⊑-row; ⊑-row"),
    (FIXED_POINT, ROUND),
    (TWO_WAYS, "beyond ⊥ ↦ ⊥; <=-app (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊔ ⊥ ↦ ⊥ ↦ ⊥; ≤-var; beyond ⊥; ≤-var; row; row; row"),
    ("¬ Ω ↓ ⊥ ↦ ⊥ ↦ ⊥", ":set order on; part ⊥ ↦ ⊥; beyond ⊥; ≤-loop; row; fun; bot; bot"),
];

fn script(claim: &str, steps: &str) -> String {
    format!(":prove {claim}\n{}", steps.replace("; ", "\n"))
}

fn opened(claim: &str) -> Tab {
    let mut tab = Tab::on(&Memory::default());
    tab.say(&format!(":set width 500\n:prove {claim}"));
    tab
}

#[test]
fn refutations_survive_a_stop_after_each_step_and_pass_the_gate() {
    for (claim, steps) in PROOFS {
        let (mut tab, mut shown) = (opened(claim), String::new());
        for step in steps.split("; ") {
            tab = tab.stopped();
            shown = tab.say(step);
            assert!(!shown.contains("error") && !shown.contains("warning"), "{claim}: {step}: {shown}");
        }
        assert!(shown.contains(ACCEPTED), "{claim}: {shown}");
        let ruling = answer(&script(claim, steps)).content.ruling().cloned().unwrap();
        assert_eq!((ruling.verdict(), ruling.basis()), (Verdict::Holds, Some(Basis::Kernel)));
        assert!(ruling.refutation().unwrap().hypotheses().is_empty());
    }
}

#[test]
fn hints_alone_finish_each_refutation_and_auto_does_from_any_step() {
    let cases = include_str!("../../tests/cases/reasons.lam").lines();
    let claims = cases.filter_map(|line| line.strip_prefix(":assert "));
    let claims: Vec<_> = claims.filter(|claim| claim.starts_with('¬') && claim.contains('⊥')).collect();
    assert!(claims.len() >= 6);
    let more = [
        TWO_WAYS,
        "¬ Y id ↓ ⊥ ↦ ⊥",
        "¬ Y (λx. id (id x)) K ↓ ⊥ ↦ ⊥",
        "¬ (λx. x x x) (λx. x x x) ↓ ⊥ ↦ ⊥",
        "¬ K Ω id id ↓ ⊥ ↦ ⊥ ⊔ ⊥",
        "¬ λf x. f x (f x x) ↓ (⊥ ↦ (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊔ (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ↦ ⊥",
    ];
    for claim in claims.into_iter().chain(more) {
        let (mut tab, mut shown) = (opened(claim), String::new());
        for _ in 0..60 {
            let Some(proof) = &tab.0.session.proof else { break };
            let rest = ":auto\n".repeat(proof.open_goals().len());
            tab.stopped().hears(&rest, ACCEPTED);
            tab.say(":hint\n:hint");
            let hint = tab.say(":hint");
            shown = tab.say(hint.strip_prefix("Type: ").unwrap_or(&hint));
            assert!(!shown.contains("error") && !shown.contains("warning"), "{claim}: {hint}: {shown}");
        }
        assert!(shown.contains(ACCEPTED), "{claim}: {shown}");
    }
}

#[test]
fn again_needs_an_argument_on_the_way() {
    shows(&script("¬ Ω ↓ ⊥ ↦ ⊥", "again; reduce 1; again"), &["does not stand further down", "a circle"]);
    shows(&script("¬ id ↓ ⊥ ↦ ⊥", "part ⊥ ↦ ⊥; again"), &["goal 1 is false", "a circle"]);
}

#[test]
fn a_step_that_does_not_fit_or_leads_nowhere_says_why() {
    shows(":prove ¬ id ↓ u ↦ v", &["needs real values"]);
    shows(":prove ¬ 1 ⇒ 2", &["this is by value"]);
    shows(":prove ¬ id ≃ K", &["takes `M ↓ v` or `v ⊑ w`"]);
    shows(
        &script("¬ Ω ↓ ⊥ ↦ ⊥", "reduce; reduce 0; row; part ⊥ ↦ ⊥ ↦ ⊥; beyond u; var; part ⊥"),
        &[
            "not seen to end",
            "number of steps",
            "not a λ",
            "cannot be shown",
            "an unknown",
            "kind of goal",
            "is false",
        ],
    );
    shows(
        &script(TWO_WAYS, "beyond ⊥; ≤-loop; ≤-app ⊥ ↦ ⊥ ↦ ⊥, ⊥ ↦ ⊥"),
        &["may lead nowhere", "for ever", "no row of"],
    );
    assert!(screen(&script(FIXED_POINT, &format!("reduce 1; :undo; {ROUND}"))).contains(ACCEPTED));
    let choices = prove::choices(&opened(FIXED_POINT).0.session.proof.unwrap());
    let choices: Vec<_> = choices.iter().map(|(word, wanted)| (word.as_str(), wanted.is_some())).collect();
    assert_eq!(
        choices,
        [("part", true), ("row", false), ("reduce", false), ("beyond", true), ("again", false)]
    );
}

#[test]
fn a_refutation_is_marked_as_it_was_praised() {
    for (claim, steps) in PROOFS {
        assert!(earns(&sheet(claim, ""), "", steps), "{claim}");
    }
    assert!(earns(&sheet(FIXED_POINT, "uses: again"), "", ROUND));
    assert!(!earns(&sheet(FIXED_POINT, "uses: part"), "", ROUND));
    assert!(!earns(&sheet(FIXED_POINT, ""), "", "reduce; :auto"));
    let mut tab = Tab::with_sheet(&sheet("¬ Ω ↓ answer", "witness: value"));
    tab.hears(":lesson sheet.md\n:answer ⊥ ↦ ⊥\nbeyond ⊥\n≤-loop\n⊑-row", "Right.");
    let text = sheet(FIXED_POINT, "marks: 3\npartial: 1");
    let partly = Sheet::new(crate::lesson::markdown::read(&text).unwrap(), Session::default());
    let marks = ["part ⊥ ↦ ⊥ ⊔ ⊥", "part ⊥", "reduce; beyond ⊥"].map(|steps| {
        let answer = partly.read(&format!(":answer p: {steps}"));
        partly.take(&answer.steps[0], &mut partly.student()).unwrap().marks.to_string()
    });
    assert_eq!(marks, ["0", "0", "1"]);
}

#[test]
fn practice_poses_refutations_that_accept_their_own_solutions() {
    let solutions = accepted_solutions("refuting");
    assert!(solutions.len() > 20, "{solutions:?}");
}
