//! Proofs about every number, built by hand: their steps, their advice, how they are kept and what they earn.

use std::collections::BTreeSet;

use super::keeping::{Tab, marked_right};
use super::{screen, shows};
use crate::classroom::memory::Memory;
use crate::lesson::marking::Sheet;
use crate::lesson::practice::{Practice, TOP_LEVEL};
use crate::proof::prove;
use crate::session::Session;

const ACCEPTED: &str = "the kernel accepted your derivation";
const FAMILIES: &str = ":value eats(0) = ⊥\n:value eats(n+1) = ⊥ ↦ eats(n)
:value Fib(0) = 0\n:value Fib(1) = 1\n:value Fib(n+2) = Fib(n+1) + Fib(n)
:value Sum(0) = 0\n:value Sum(n+1) = Sum(n) + n + 1
fib = Z (λr n. if n < 2 then n else r (n − 1) + r (n − 2))
sum = Z (λr n. if n = 0 then 0 else n + r (n − 1))
add = Z (λr n a. if n = 0 then a else r (n − 1) (a + 1))";

const CHURCH: &str = "↦-intro; ↦-intro; induction n; var; ↦-elim aₖ; sub; var; ih";
const FACT: &str = "induction n; reduce; int; reduce; op; int; ih";
const DOLLS: &str = "induction n; lam; app ∅; var; lam; ∪-intro; ih; lam; app Ft(k); var; lam; app k; app Mt(k); var; var; var";

const PROOFS: &[(&str, &str)] = &[
    ("∀ n. church n ↓ Dᶜ n", CHURCH),
    ("∀ n. fact n ⇒ n!", FACT),
    ("∀ n. f := Ht(n) ⊢ M ⇒ Mt(n + 1)", DOLLS),
    ("∀ n. Y K ↓ eats(n)", "induction n; ⊥-intro; reduce; ↦-intro; ih"),
    (
        "∀ n. H ⇒ Ht(n)",
        "induction n; lam; lam; if-true; op; var; int; int; ∪-intro; ih; lam; lam; if-false; op; var; int; op; var; \
         app k; var; op; var; int",
    ),
    ("∀ n. Mt(n) ⊑ Mt(n + 1)", "⊑-table"),
    ("∀ n. fib n ⇒ Fib(n)", "induction n; reduce; int; reduce; int; reduce; op; ih; ih"),
    ("∀ n m. add n m ⇒ n + m", "induction n; reduce; int; ih m + 1"),
    ("∀ n k. n ≤ k → x := Mt(n + 1) ⊢ x ⇒ Mt(n)", "sub Mt(n + 1); var"),
    ("∀ n. n ≤ 1 → n × n ⇒ n", "op; int; int; op; int; int"),
];

fn lines(steps: &str) -> String {
    steps.replace("; ", "\n")
}

fn tab(typed: &str) -> Tab {
    let mut tab = Tab::on(&Memory::default());
    tab.say(&lines(&format!("{FAMILIES}\n{typed}")));
    tab
}

#[test]
fn the_sources_theorems_are_proved_by_hand_and_survive_a_stop_after_each_step() {
    for (claim, steps) in PROOFS {
        let (mut tab, mut shown) = (tab(&format!(":prove {claim}")), String::new());
        for step in steps.split("; ") {
            tab = tab.stopped();
            shown = tab.say(step);
            assert!(!shown.contains("error") && !shown.contains("warning"), "{claim}: {step}: {shown}");
        }
        assert!(shown.contains(ACCEPTED), "{claim}: {shown}");
    }
}

#[test]
fn hints_lead_to_the_end_of_each_proof() {
    let more = [
        "∀ n. 2 × sum n ⇒ n × (n + 1)",
        "∀ n. Z ⇒ Zt(n)",
        "∀ n. eats(n) ⊑ eats(n + 1)",
        "∀ n. (λx. x + 1) (sum n) ⇒ Sum(n) + 1",
        "∀ v. id ⇒ {(v, v)}",
    ];
    for claim in PROOFS.iter().map(|(claim, _)| *claim).chain(more) {
        let (mut tab, mut shown) = (tab(&format!(":prove {claim}")), String::new());
        for _ in 0..60 {
            if tab.0.session.proof.is_none() {
                break;
            }
            tab.say(":hint\n:hint");
            let hint = tab.say(":hint");
            shown = tab.say(hint.strip_prefix("Type: ").unwrap_or(&hint));
            assert!(!shown.contains("error"), "{claim}: {hint}: {shown}");
        }
        assert!(shown.contains(ACCEPTED), "{claim}: {shown}");
    }
}

#[test]
fn the_hypothesis_stands_beside_its_goal_and_says_why_it_does_not_fit() {
    let dolls = lines(":prove ∀ n. f := Ht(n) ⊢ M ⇒ Mt(n + 1); induction n; ih; :goal 2; ih");
    shows(
        &dolls,
        &[
            "goal 2 f := Ht(k + 1) ⊢ M ⇒ Mt(k + 2) given ih f := Ht(k) ⊢ M ⇒ Mt(k + 1)",
            "only the step of an induction has a hypothesis",
            "it gives M the value Mt(k + 1), and the goal asks for Mt(k + 2)",
        ],
    );
    shows(&lines(":prove ∀ n. x := n ⊢ x ⇒ n; induction n; var; ih"), &["it needs x := k"]);
    shows(&lines(":prove ∀ n. fact n ⇒ n!; induction n; :auto; ih"), &["not seen to reduce to the same"]);
    shows(&lines(":prove ∀ n. fact n ⇒ n!; induction m; induction n 0"), &["`induction n`", "from 1 to"]);
    shows(&lines(":prove fact 2 ⇒ 2; reduce"), &["this is not a rule"]);
    let proof = tab(":prove ∀ n m. add n m ⇒ n + m; induction n; :auto").0.session.proof.unwrap();
    let choices: Vec<_> = prove::choices(&proof).into_iter().map(|(word, _)| word).collect();
    assert_eq!(choices[choices.len() - 3..], ["induction m", "induction k", "ih"]);
}

#[test]
fn a_goal_is_called_false_only_where_its_hypothesis_is_true() {
    let wrong_edge = ":prove ∀ n. church n ↓ Dᶜ n; ↦-intro; ↦-intro; induction n; var; ↦-elim a₀";
    shows(&lines(wrong_edge), &["goal 1 is false", "at k = 1"]);
    // The claim is false, and so is its base case. Its step follows from the hypothesis.
    let shown = screen(&lines(":prove ∀ n. n + 0 ⇒ n + 1; induction n; :goal 2; sub k + 2"));
    assert!(shown.contains("goal 1 is false") && !shown.contains("goal 2 is false"), "{shown}");
    let mut tab = tab(":prove ∀ n. sum n ⇒ Sum(n) + 1; induction n; :goal 2");
    tab.hears(":auto", "▶ goal 1");
    tab.hears(":auto", "finds no derivation");
}

#[test]
fn a_proof_keeps_its_families_its_lemmas_and_its_path_when_names_change() {
    let renamed =
        ":value eats(n+1) = ⊥; :value Mt(0) = {(1, 1)}; :value Ft(n) = ∅; :value k = 3; M = id; fact = id
:value a₀ = ⊥; :value a(n) = ⊥; base : 1 ⇒ 1; base = auto";
    let lemmas = "base : ∀ n. sum n ⇒ Sum(n); base = auto; :value p = a₁ ↦ a₂";
    let others = [
        (lemmas, "∀ n. sum n + sum (n + 1) ⇒ Sum(n) + Sum(n + 1)", "op Sum(n), Sum(n + 1); base; base"),
        (lemmas, "∀ n. church n ↓ Dᶜ n", &CHURCH.replace("aₖ", "b(k)")),
        (":set ascii on", "∀ n. church n ↓ Dᶜ n", &CHURCH.replace("aₖ", "a(k)")),
    ];
    for (before, claim, steps) in PROOFS[..4].iter().map(|(claim, steps)| ("", *claim, *steps)).chain(others)
    {
        let steps: Vec<_> = steps.split("; ").collect();
        let (first, rest) = steps.split_at(2);
        let mut tab = tab(&format!("{before}\n:prove {claim}\n{}\n{renamed}", first.join("\n")));
        let (last, middle) = rest.split_last().unwrap();
        tab.say(&middle.join("\n"));
        tab.stopped().hears(last, ACCEPTED);
        let mut guest = Tab::on(&Memory::default());
        guest.say(&tab.0.shared_script());
        guest.hears(last, ACCEPTED);
    }
}

pub fn sheet(claim: &str, more: &str) -> String {
    format!(
        "# T\n\n```lam\n{}\ngiven : ∀ m. fact m ⇒ m!\ngiven = auto\n```\n\n\
         ```exercise\nid: p\nkind: proof\nclaim: {claim}\nsolution: :auto\n{more}\n```\n",
        FAMILIES
    )
}

/// Whether some steps are right at the prompt, once they are handed in, and as a script. All three must agree.
#[track_caller]
pub fn earns(sheet: &str, before: &str, steps: &str) -> bool {
    let mut tab = Tab::with_sheet(sheet);
    let is_praised =
        tab.say(&lines(&format!(":lesson sheet.md\n{before}\n:answer\n{steps}"))).contains("Right.");
    tab.say(":abort\n:submit a.lam");
    let handed_in = tab.0.host.files.contains_key(std::path::Path::new("a.lam"))
        && marked_right(sheet, &tab.file("a.lam")) == ["p"];
    let as_script = marked_right(sheet, &format!("{}\n:answer p: {steps}", lines(before))) == ["p"];
    assert_eq!([handed_in, as_script], [is_praised; 2], "{steps}");
    is_praised
}

#[test]
fn a_proof_by_induction_is_marked_as_it_was_praised() {
    let own = ":value Mt(0) = {(1, 1)}; :value eats(0) = ⊥ ↦ ⊥; :value t = a₀ ↦ a₁";
    for (claim, steps) in &PROOFS[..4] {
        assert!(earns(&sheet(claim, ""), own, steps), "{claim}");
    }
    let fact = sheet("∀ n. fact n ⇒ n!", "");
    assert!(earns(
        &fact,
        ":value G(0) = 1; :value G(n+1) = 1",
        &FACT.replace("; op;", "; op k + 1, k! × G(k + 1);")
    ));
    assert!(!earns(&fact, "", ":auto"));
    assert!(!earns(&fact, "", "induction n; :auto; reduce; op; int; ih"));
    assert!(!earns(&fact, "mine : ∀ k. fact k ⇒ k!; mine = auto", "mine"));
    assert!(!earns(&fact, "zero : fact 0 ⇒ 1; zero = auto", "induction n; zero; reduce; op; int; ih"));
    assert!(!earns(&fact, "", "given") && !earns(&fact, "", "induction n; given; given"));
    assert!(earns(&sheet("∀ n. fact n ⇒ n!", "allow: citing"), "", "given"));
    assert!(earns(&sheet("∀ n. fact n + 1 ⇒ n! + 1", ""), "", "op n!, 1; given; int"));
    assert!(!earns(&sheet("id ↓ u ↦ u", ""), "mine : id ↓ u ↦ u; mine = auto", "mine"));
}

#[test]
fn a_sheet_gives_part_marks_for_an_induction_and_checks_answers_for_every_number() {
    let marks = |text: &str, answer: &str| {
        let sheet = Sheet::new(crate::lesson::markdown::read(text).unwrap(), Session::default());
        sheet.take(&sheet.read(answer).steps[0], &mut sheet.student()).unwrap().marks.to_string()
    };
    let partly = sheet("∀ n. fact n ⇒ n!", "marks: 3\npartial: 1");
    let answers =
        ["sub n!", "induction n; reduce; int; reduce", "induction n; :goal 2; reduce; op k!, k + 1"];
    assert_eq!(answers.map(|steps| marks(&partly, &format!(":answer p: {steps}"))), ["0", "1", "0"]);
    let double = "# T\n\n```exercise\nid: p\nkind: term\ncheck: :assert ∀ n. answer n ⇒ 2 × n\nsolution: λn. n + n\n```\n";
    let answers = ["Z (λr n. if n = 0 then 0 else 2 + r (n − 1))", "λn. if n = 900 then 0 else n + n"];
    assert_eq!(answers.map(|term| marks(double, &format!(":answer p: {term}"))), ["1", "0"]);
}

/// The solutions of a topic's generated exercises, each of which is marked right.
pub fn accepted_solutions(topic: &str) -> BTreeSet<String> {
    let accepted = |seed| {
        let key = format!(":practice {topic} {seed} 1 {} 0", 1 + seed % TOP_LEVEL);
        let sheet = Sheet::new(Practice::from_key(&key).unwrap().lesson().ok().unwrap(), Session::default());
        let solution = sheet.lesson.exercises().next().unwrap().solution.clone().unwrap();
        let answer = sheet.read(&format!(":answer practice: {solution}"));
        let mark = sheet.take(&answer.steps[0], &mut sheet.student()).unwrap();
        assert!(mark.standing.is_right(), "{key}: {solution}\n{}", mark.feedback);
        solution
    };
    (0..48).map(accepted).collect()
}

#[test]
fn practice_poses_inductions_that_accept_their_own_solutions() {
    let solutions = accepted_solutions("induction");
    assert!(solutions.iter().all(|solution| solution.contains("induction n")), "{solutions:?}");
    assert!(solutions.len() > 12, "{solutions:?}");
}
