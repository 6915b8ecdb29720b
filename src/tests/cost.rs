//! Work that could grow faster than its input is linear, or is refused at a limit. Fuel stands in for time.

use super::{screen, shows};

#[test]
fn derived_rules_that_double_are_cited_at_once_and_written_out_only_to_the_limit() {
    let rule = |n: usize, body: String| format!("r{n} : id ↓ u ↦ u → id ↓ u ↦ u\nr{n} d = {body}\n");
    let mut script = rule(0, format!("{}d{}", "sub (".repeat(30), ") ⊑-refl".repeat(30)));
    script.extend((1..=16).map(|n| rule(n, format!("r{0} (r{0} d)", n - 1))));
    let used = |n: usize| format!("{script}p : id ↓ u ↦ u\np = r{n} (↦-intro var)");
    shows(&format!("{}\n:derive p", used(5)), &["holds: p", "checked by the kernel"]);
    shows(&format!("{}\n:derive p", used(16)), &["holds: p", "the limit is 100,000 steps"]);
}

#[test]
fn a_lemma_in_a_chain_costs_no_more_than_the_first() {
    let lemma = |n: usize| {
        let u = ["u", "v"][n % 2];
        format!("l{n} : ∀ {{{u}}} → id ↓ {u} ↦ {u}\nl{n} = sub l{} ⊑-refl\n", n - 1)
    };
    let chain: String = (1..=300).map(lemma).collect();
    let shown =
        screen(&format!(":set fuel 5000\nl0 : ∀ {{u}} → id ↓ u ↦ u\nl0 = ↦-intro var\n{chain}:derive l300"));
    assert!(shown.matches("holds: l").count() == 301 && shown.contains("─ l299"), "{shown}");
}

#[test]
fn a_derivation_is_carried_along_growing_terms_only_as_far_as_the_limit() {
    let shown = screen(":set steps 1000\n:steps Y K ↓ ⊥");
    assert!(
        shown.contains("Step 150 of") && !shown.contains("Step 200 of") && shown.contains("10,000 parts")
    );
}
