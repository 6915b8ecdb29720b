//! Equalities as chains: drawn, written by hand, and set as exercises.

use super::{answer, screen, shows, verdict};
use crate::answer::{Block, Verdict};
use crate::kernel::{Rule, equality};
use crate::syntax::Model;

const THETA: &str = "T = (λx y. y (x x y)) (λx y. y (x x y))\n";

#[test]
fn a_derivation_reads_from_top_to_bottom() {
    let shown = screen(":derive plusᶜ twoᶜ twoᶜ ≃ fourᶜ");
    let terms: Vec<&str> = shown.lines().filter(|line| line.starts_with('≃')).collect();
    assert!(shown.lines().next().is_some_and(|line| line.trim() == "plusᶜ twoᶜ twoᶜ"), "{shown}");
    assert_eq!((terms.len(), terms[5], shown.matches("‾\n").count()), (6, "≃⟨ β ⟩ fourᶜ", 6), "{shown}");
    shows(":derive id ≃ K id Ω", &["id ‾‾ ≃⟨ sym β ⟩ (λy. id) Ω", "≃⟨ sym β ⟩ K id Ω"]);
    shows(":derive K id Ω ≅ id", &["≃⟨ β ⟩ id", "no context can tell"]);
    shows(":derive λx. x ≃ λy. y", &["≃⟨ α ⟩ λy. y"]);
    shows(
        ":derive fact 30 − fact 30 + 7 ≃ 3 + 4 + 0 × fact 30",
        &["≃⟨ same-integer ⟩ 7 ≃⟨ same-integer ⟩ 3 + 4"],
    );
}

#[test]
fn what_is_drawn_is_a_chain_that_can_be_typed_back() {
    for claim in ["plusᶜ twoᶜ twoᶜ ≃ fourᶜ", "S K K ≃ K id Ω", "(λx. x + 1) 2 ≃ if 1 then 3 else 4"]
    {
        let shown = screen(&format!(":derive {claim}"));
        let lines = shown.lines().take_while(|line| !line.is_empty()).filter(|line| !line.contains('‾'));
        let chain = lines.collect::<Vec<_>>().join("\n");
        assert_eq!(answer(&format!(":check {chain}")).verdict(), Some(Verdict::Holds), "{chain}");
    }
}

#[test]
fn a_long_chain_keeps_its_ends() {
    let shown = screen(":set nodes 10\n:derive expᶜ twoᶜ fourᶜ ≃ mulᶜ fourᶜ fourᶜ");
    assert!(shown.contains(" steps ⟩") && shown.contains(" mulᶜ fourᶜ fourᶜ\nNot drawn"), "{shown}");
}

#[test]
fn a_simulation_shows_where_it_comes_round() {
    shows(&format!("{THETA}:derive Y ≃ T"), &["≃⟨ simulation ⟩ T", "1. Y ≃ T", "comes round to pair"]);
    assert!(!screen(":derive λx. x + x ≃ λx. 2 × x").contains("comes round"));
}

#[test]
fn each_link_is_checked() {
    assert_eq!(verdict("S K K ≃ λz. K z (K z) ≃ id"), Verdict::Holds);
    assert_eq!(verdict("K id Ω ~=< beta > (λy. id) Ω ~=<beta> id ~=<> λz. z"), Verdict::Holds);
    assert_eq!(verdict("if 1 then 2 + 3 else 0 ≃⟨ if ⟩ 2 + 3 ≃⟨ δ ⟩ 5"), Verdict::Holds);
    shows(":check K id Ω\n≃⟨ β ⟩\n(λy. id) Ω\n≃⟨ β ⟩ id\n∎", &["holds: K id Ω ≃⟨ β ⟩"]);
    shows(
        ":check S K K ≃ id ≃ λx y. x y",
        &["fails:", "Link 2 fails: id ≃ λx. λy. x y.", "witness is ⊥ ↦ ⊥ ↦ ⊥"],
    );
    // Its ends are equal.
    shows(":check id ≃⟨ β ⟩ K ≃ id", &["fails:", "Link 1 fails"]);
}

#[test]
fn a_true_link_under_the_wrong_law_is_an_error() {
    for (chain, message) in [
        ("K id Ω ≃⟨ β ⟩ id", "is not one step by β"),
        ("1 + 2 ≃⟨ β ⟩ 3", "it is one by δ"),
        ("id ≃⟨ η ⟩ id", "no law"),
    ] {
        assert!(answer(&format!(":assert {chain}")).error.is_some(), "{chain}");
        shows(&format!(":check {chain}"), &[message]);
    }
    shows("l : K id Ω ≃⟨ β ⟩ id\nl = auto", &["l is not defined: link 1"]);
    assert_eq!(verdict("(λx. 1) Ω ≃⟨ β ⟩ 1"), Verdict::Fails);
}

#[test]
fn the_kernel_refuses_links_that_do_not_meet() {
    let step = |model, term| equality::step(model, &super::term(term), &[]).unwrap();
    let first = step(Model::Filter, "(λy. id id) K");
    assert!(equality::transitive(vec![first.clone(), step(Model::Filter, "id id")]).is_ok());
    assert!(equality::transitive(vec![first.clone(), step(Model::Filter, "id K")]).is_err());
    assert!(equality::transitive(vec![first, step(Model::Cbv, "id id")]).is_err());
    assert!(equality::transitive(Vec::new()).is_err());
}

#[test]
fn an_exercise_takes_single_named_steps() {
    let right = "K id Ω ≃⟨ β ⟩ (λy. id) Ω ≃⟨ β ⟩ id ≃⟨ sym β ⟩ id id";
    for (given, reply) in [
        (right, "Right."),
        ("id id ~=< beta > \\z. z ~=< beta > (\\y. id) Omega ~=< beta > K id Omega", "Right."),
        ("K id Ω ≃⟨ β ⟩ 1", "a term of yours is not"),
        ("K id Ω ≃ id id", "link 1 names no law"),
        ("K id Ω ≃⟨ β ⟩ id id", "is not one step by β"),
        ("K id Ω ≃⟨ β ⟩ (λy. id) Ω ≃⟨ β ⟩ id", "must lead from"),
        ("K id Ω ≃⟨ β ⟩ (λy. id) Ω ≃⟨ β ⟩ Ω ≃⟨ β ⟩ id id", "Link 2 fails"),
    ] {
        shows(&format!(":lesson equality 11\n:answer {given}"), &[reply]);
    }
    shows(
        ":lesson equality 11\nhalf = λy. id\n:answer K id Ω ≃⟨ β ⟩ half Ω ≃⟨ β ⟩ id ≃⟨ β ⟩ id id",
        &["Right."],
    );
}

#[test]
fn every_rule_is_explained_under_its_name() {
    for rule in Rule::ALL {
        for name in [rule.name().into(), crate::render::ascii::printable(rule.name(), true)] {
            let has_it =
                |block: &Block| matches!(block, Block::Rules(all) if all.iter().any(|own| own.rule == *rule));
            assert!(
                answer(&format!(":rules {name}")).blocks.iter().any(has_it),
                "`:rules {name}` lacks {rule:?}"
            );
        }
    }
    shows(":rules α", &["sym"]);
}
