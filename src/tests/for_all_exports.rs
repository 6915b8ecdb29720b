//! What the exports and the other commands make of a proof for every number.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::{screen, shows};
use crate::classroom::Classroom;
use crate::classroom::memory::Memory;

const CHURCH: &str = "∀ n. church n ↓ Dᶜ n";

#[track_caller]
fn exported(claim: &str, file: &str) -> String {
    let mut classroom = Classroom::new(Memory::default());
    classroom.run_script(None, &format!(":derive {claim}\n:export {file}"));
    let bytes = classroom.host.files.get(Path::new(file));
    String::from_utf8(bytes.unwrap_or_else(|| panic!("{}", classroom.host.shown)).clone()).unwrap()
}

#[test]
fn an_induction_is_a_recursive_lemma_in_agda() {
    let module = exported(CHURCH, "Church.agda");
    for part in ["import plfa.part3.Denotational", "lemma-1 (suc k) =", "ih = lemma-1 k", "proof : (n : ℕ) →"]
    {
        assert!(module.contains(part), "{part}: {module}");
    }
    shows(&format!(":set view agda\n:derive {CHURCH}"), &["ih = lemma-1 k"]);
}

#[test]
fn agda_is_refused_what_it_would_reject() {
    for (claim, reason) in [
        ("∀ n. H ⇒ Ht(n)", "in the filter model"),
        ("∀ n. sucᶜ nᶜ ≃ (n + 1)ᶜ", "in the filter model"),
        ("∀ n k. n ≤ k → id ↓ D^suc n ↦ D^suc n", "no bounds"),
        ("∀ m n. id ↓ D^suc (m + n) ↦ D^suc (m + n)", "no arithmetic"),
        ("∀ n. f := u ↦ u, x := u ⊢ (λy. fⁿ y) (f x) ↓ u", "cannot merge powers"),
        ("∀ m n. f := u ↦ u, g := u ↦ u, x := u ⊢ fᵐ (gⁿ x) ↓ u", "no power inside another"),
    ] {
        shows(&format!(":derive {claim}\n:export P.agda"), &["holds:", reason]);
    }
}

#[test]
fn a_typeset_proof_states_its_hypothesis() {
    let tex = exported(CHURCH, "church.tex");
    assert!(tex.contains("with ih: $") && tex.contains("\\mathsf{ih}"), "{tex}");
    assert!(tex.contains("{}^{\\mathit{suc}}") && !tex.contains("circum") && !tex.contains("[U+"), "{tex}");
    let sum = "∀ m n. f := u ↦ u, x := u ⊢ fᵐ (fⁿ x) ↓ u";
    assert!(exported(sum, "sum.typ").contains("super(\"m+n\")"));
    assert!(exported(sum, "sum.html").contains("<sup><i>^(</i>m + n<i>)</i></sup>"));
}

#[test]
fn a_tooltip_is_typeset() {
    let page = exported("Z (λr n. if n = 0 then 0 else n + r (n − 1)) 3", "sum.html");
    let meanings = page.split("class=\"meaning\">").skip(1).map(|rest| rest.split("</abbr>").next().unwrap());
    assert!(meanings.clone().any(|meaning| meaning.contains("<sub>")));
    assert!(meanings.clone().all(|meaning| !meaning.contains("t_")) && !page.contains("data-meaning"));
}

#[test]
fn json_has_what_each_rule_was_told() {
    let object: Json = serde_json::from_str(&exported(CHURCH, "church.json")).unwrap();
    let (nodes, values) =
        (object["derivation"]["nodes"].as_array().unwrap(), &object["derivation"]["values"]);
    let by = |rule: &str| nodes.iter().find(|node| node["rule"] == rule).unwrap();
    let at = |index: &Json| &values[index.as_u64().unwrap() as usize];
    let scheme = &by("induction")["induction"];
    assert_eq!(at(&scheme["variable"]), &json!(["variable", "n", "natural"]));
    assert_eq!((at(&scheme["fresh"]), &scheme["bases"]), (&json!(["variable", "k", "natural"]), &json!(1)));
    assert_eq!(by("∀-intro")["cases"], json!([[scheme["variable"]]]));
    let order = &nodes[by("⊑-env")["premises"][1].as_u64().unwrap() as usize];
    assert_eq!((&order["judgement"], &at(&order["left"])[1]), (&json!("⊑"), &json!("D^suc")));
}

#[test]
fn commands_about_one_run_refuse_a_claim_about_all() {
    for (statement, reason) in [
        (":steps", "cannot be carried"),
        (":steps back", "cannot be carried"),
        (":steps ∀ n. H ⇒ Ht(n)", "cannot be carried"),
        (":tables ∀ n. H ⇒ Ht(n)", "the tables of one run"),
        (":table ∀ n. H ⇒ Ht(n)", "takes a term"),
        (":type ∀ n. fact n ⇒ n!", "takes a term"),
        (":enumerate ∀ n. fact n ⇒ n!", "takes a term"),
        (":set view types", "not drawn in this view"),
    ] {
        shows(&format!(":derive {CHURCH}\n{statement}"), &[reason]);
    }
}

#[test]
fn every_way_of_drawing_takes_such_a_proof() {
    for statement in [":set notation plfa", ":set ascii on", ":walk ∀ n. H ⇒ Ht(n)", ":explore", ":zoom"]
    {
        let shown = screen(&format!(":derive {CHURCH}\n{statement}\n:derive {CHURCH}"));
        assert!(!shown.contains("error:") && shown.contains("induction"), "{shown}");
    }
}

#[test]
fn a_power_of_an_index_has_brackets() {
    shows(&format!(":set notation plfa\n:derive {CHURCH}"), &["(# 1)ᵏ # 0"]);
}

#[test]
fn tex_spells_a_claim_about_every_number() {
    shows(":check \\forall n. n^c \\downarrow D^{c} n", &["holds: ∀ n. ∅ ⊢ nᶜ ↓ Dᶜ n"]);
    shows(":check \\forall n k. n \\le k \\to Mt(n) \\sqsubseteq Mt(k)", &["holds: ∀ n k. n ≤ k →"]);
}
