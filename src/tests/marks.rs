//! What an answer earns: nothing for nothing, and part marks where the sheet asks for them.

use super::keeping::{SHEET, Tab, marked_right};
use crate::lesson::marking::Sheet;
use crate::lesson::{Standing, check, markdown};
use crate::session::Session;

const PARTS: &str = include_str!("../../tests/homework/parts.md");
const ONE: &str = "↦-intro; ↦-intro; ↦-elim u; var; var";

fn mark(sheet: &str, answer: &str) -> (String, Standing) {
    let sheet = Sheet::new(markdown::read(sheet).unwrap(), Session::default());
    let mut student = sheet.student();
    let mark =
        sheet.read(answer).steps.iter().filter_map(|step| sheet.take(step, &mut student)).last().unwrap();
    (mark.marks.to_string(), mark.standing)
}

#[test]
fn a_proof_may_not_cite_its_own_claim_under_any_name() {
    let given = "given : ∀ {a b} → Δ ↓ (a ⊔ a ↦ b) ↦ b\ngiven = ↦-intro (↦-elim (sub var (⊑-conj-R2 ⊑-refl)) (sub var (⊑-conj-R1 ⊑-refl)))";
    let sheet = SHEET.replace("pick = λa b. b", &format!("pick = λa b. b\n{given}"));
    let swapped = "sub (given {v} {w}) (⊑-fun (⊑-conj-L (⊑-conj-R2 ⊑-refl) (⊑-conj-R1 ⊑-refl)) ⊑-refl)";
    for typed in [
        ":answer delta: denot-Δ",
        "p : ∀ {v w} → Δ ↓ (v ↦ w ⊔ v) ↦ w\np = denot-Δ\n:answer delta: p",
        ":answer delta: sub denot-Δ ⊑-refl",
        &format!("q : Δ ↓ (v ↦ w ⊔ v) ↦ w\nq = {swapped}\n:answer delta: q"),
        ":answer delta:\ndenot-Δ",
    ] {
        let mut tab = Tab::with_sheet(&sheet);
        tab.hears(&format!(":lesson sheet.md 4\n{typed}\n:submit a.lam"), "which is the claim to be proved");
        assert!(
            marked_right(&sheet, typed).is_empty() && marked_right(&sheet, &tab.file("a.lam")).is_empty()
        );
    }
    assert_eq!(
        marked_right(&sheet.replace("marks: 3", "allow: citing"), ":answer delta: denot-Δ"),
        ["delta"]
    );
    let marking = Sheet::new(markdown::read(SHEET).unwrap(), Session::default());
    let mark =
        marking.take(&marking.read(":answer delta: denot-Δ").steps[0], &mut marking.student()).unwrap();
    assert_eq!(mark.feedback, "That earns no credit: it cites denot-Δ, which is the claim to be proved.");
    let in_two = SHEET.replace("Δ ↓ (v ↦ w ⊔ v) ↦ w", "id ↓ ⊥ ↦ ⊥ ⊔ (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥");
    assert_eq!(marked_right(&in_two, ":answer delta: ⊔-intro denot-id1 denot-id2"), ["delta"]);
}

#[test]
fn part_marks_go_to_checks_verdicts_and_proofs_that_are_on_their_way() {
    for (answer, marks) in [
        ("a: λn. if n = 0 then 0 else 5", "1"),
        ("a: λn. if n = 0 then 1 else n + n", "1.5"),
        ("a: λn. n + n", "4"),
        ("a: λn. 7", "0"),
        ("b: fails", "0.5"),
        ("b: fails: ⊥ ↦ ⊥", "0.5"),
        ("b: holds", "0"),
        ("b: fails: ⊥ ↦ ⊥ ↦ ⊥", "2"),
        ("one: u ↦ u", "0"),
        ("one: (u ↦ v) ↦ u ↦ v", "1"),
        ("one: (u ↦ v) ↦ u ↦ v; sub (u ↦ v) ↦ u ↦ v", "1"),
        ("one: (u ↦ v) ↦ u ↦ v; ↦-intro; ↦-intro; ↦-elim v", "1"),
        ("one: (u ↦ v) ↦ u ↦ v; ↦-intro; ↦-intro; ↦-elim u; :auto", "1"),
        ("one: (u ↦ v) ↦ u ↦ v; ↦-intro; ↦-intro; ↦-elim u", "2"),
        (&format!("one: (u ↦ w) ↦ u ↦ w; {ONE}"), "4"),
    ] {
        assert_eq!(mark(PARTS, &format!(":answer {answer}")).0, marks, "{answer}");
    }
    assert_eq!(mark(SHEET, ":answer delta: ↦-intro").0, "0");
}

#[test]
fn a_sheet_has_parts_a_value_to_find_and_prove_and_a_written_answer() {
    let report = check::check(markdown::read(PARTS).unwrap());
    assert!(report.findings.is_empty() && report.exercises == 4);
    let mut tab = Tab::with_sheet(PARTS);
    tab.hears(":lesson sheet.md", "Answer this with `:answer b: …` Part a: `:answer TERM`");
    tab.hears(":answer λn. n + n", "Right.");
    tab.hears("", "Part b: `:answer holds`");
    tab.hears(":answer fails\n:answer ⊥ ↦ ⊥ ↦ ⊥", "Right.");
    tab.hears(":next\n:answer u ↦ u", "not yet");
    tab.hears(":answer (u ↦ w) ↦ u ↦ w\n↦-intro\n:next\n:back\n:answer", "as far as you had come");
    tab.hears("↦-intro\n↦-elim u\nvar\nvar", "Right.");
    tab.say(":next");
    tab.hears(
        ":answer Tables are finite (all of them -- even {- Δ's.\nSo #1 costs $5; or more;",
        "kept, for your lecturer",
    );
    tab.hears(
        ":submit a.lam",
        "4 of 4 exercises. Passing the open checks: a, b and one. For your lecturer to read: why.",
    );
    let submission = tab.file("a.lam");
    assert!(submission.ends_with(
        ":answer why: Tables are finite (all of them -- even { - Δ's. So #1 costs $5; or more;\n"
    ));
    assert_eq!(marked_right(PARTS, &submission), ["a", "b", "one"]);
    assert_eq!(mark(PARTS, &submission), ("0".into(), Standing::Written));
    assert_eq!(marked_right(PARTS, ":answer A: λn. n + n"), ["a"]);
}

#[test]
fn a_sheet_can_turn_the_engines_help_off_while_it_is_open() {
    let mut tab = Tab::with_sheet(&format!("---\nhelp: off\nallow: table\n---\n{SHEET}"));
    tab.say(":lesson sheet.md 4\n:set view agda");
    for command in
        [":derive Δ", ":check Δ ↓ ?", ":walk Δ", ":prove Δ", ":steps Δ ↓ ?", ":type Δ", ":answer\n:auto"]
    {
        tab.hears(command, "turns that command off");
    }
    assert_eq!(tab.say(":hint\n:hint\n:hint").matches("Start with the λ.").count(), 3);
    assert!(!tab.say(":abort\n:table id\n:type T = int\nid id\n:lesson stop\n:derive Δ").contains("error"));
}

#[test]
fn a_key_that_has_no_effect_is_a_fault_of_the_sheet() {
    for (from, to, said) in [
        ("kind: value", "kind: value\nsize: 3", "this `size:` has no effect"),
        ("kind: proof", "kind: proof\ncheck: :assert 1 = 1", "this `check:` has no effect"),
        ("marks: 2.5", "marks: 2.5\npartial: 1", "this `partial:` has no effect"),
        ("id: plus", "id: total", "has a column `total`"),
    ] {
        let findings = check::check(markdown::read(&SHEET.replace(from, to)).unwrap()).findings;
        assert!(
            findings.len() == 1
                && matches!(&findings[0].message.0[..], [crate::answer::Piece::Text(text)] if text.contains(said)),
            "{to}"
        );
    }
    assert!(markdown::read(&PARTS.replace("worth: 1.5", "worth: 3.5")).is_err());
}
