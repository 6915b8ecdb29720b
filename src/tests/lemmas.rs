//! Proof terms in Agda's notation.

use fastrand::Rng;

use super::{answer, generate, screen, shows};
use crate::answer::{Formula, Verdict};
use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::kernel::{Derivation, Rule, filter, induction, theorem};
use crate::render::spelled;
use crate::settings::Settings;
use crate::syntax::{Claim, Env, Name, Term, Value};

fn load(name: &str, source: &str, then: &str) -> (String, usize) {
    let mut classroom = Classroom::new(Memory::default());
    classroom.host.files.insert(name.into(), source.into());
    classroom.run_script(None, &format!(":load {name}\n{then}"));
    (classroom.host.shown.split_whitespace().collect::<Vec<_>>().join(" "), classroom.errors)
}

#[test]
fn a_students_module_is_checked_and_its_functions_are_skipped() {
    let (shown, errors) = load(
        "Proofs.agda",
        include_str!("../../tests/cases/Proofs.agda"),
        ":derive two-rows\n:save s.lam\n:reset\n:load s.lam\n:check less-output",
    );
    assert_eq!(errors, 0, "{shown}");
    for phrase in ["Lemmas proved: 7.", "Declarations skipped: 2.", "─ denot-first", "holds: larger-argument"]
    {
        assert!(shown.contains(phrase), "{phrase}: {shown}");
    }
}

#[test]
fn the_chapters_lemmas_can_be_cited() {
    for name in [
        "denot-id1",
        "denot-id2",
        "denot-id3",
        "id-app-id",
        "denot-twoᶜ",
        "denot-Δ",
        "denot-Ω",
        "denot-Ω'",
        "⊔↦⊔-dist",
    ] {
        assert_eq!(answer(&format!(":derive {name}")).verdict(), Some(Verdict::Holds), "{name}");
    }
    for (claim, proof) in [
        ("u ⊔ v ⊑ (u ⊔ w) ⊔ v", "⊔⊑⊔ (⊑-conj-R1 ⊑-refl) ⊑-refl"),
        ("u ⊑ u ⊔ v", "⊔⊑-invL ⊑-refl"),
        ("v ⊑ u ⊔ v", "⊔⊑-invR {u} ⊑-refl"),
        ("`∅ `, u ⊔ v ⊢ ƛ # 1 ↓ ⊥ ↦ u", "up-env (↦-intro var) (⊑-conj-R1 ⊑-refl)"),
        ("`∅ `, u `, v ⊢ ` (S Z) ↓ u", "var"),
    ] {
        let script = format!("it : ∀ {{u v w}} → {claim}\nit {{u}} = {proof}");
        assert_eq!(answer(&script).verdict(), Some(Verdict::Holds), "{}", screen(&script));
    }
}

#[test]
fn a_wrong_proof_gets_its_subterm_its_goal_and_the_truth_of_its_claim() {
    shows(
        "d : ∀ {v w} → Δ ↓ (v ↦ w ⊔ v) ↦ w\nd = ↦-intro (↦-elim var (sub var (⊑-conj-R2 ⊑-refl)))",
        &[
            "`var` does not prove its goal",
            "─ ↦-elim",
            "it proves x := v ↦ w ⊔ v ⊢ x ↓ v ↦ w ⊔ v",
            "The claim is true",
        ],
    );
    shows("d : id ↓ u ↦ v\nd = ↦-intro var", &["goal 1 is x := u ⊢ x ↓ v", "The claim itself is false"]);
    for (proof, phrase) in [
        ("↦-intro", "takes 1 proof, and has 0"),
        ("↦-intro sub var ⊑-refl", "one too many"),
        ("↦-intro vra", "`vra` is not defined"),
        ("↦-intro (sub var ⊑-bot)", "`⊑-bot` does not prove"),
        ("↦-intro (↦-elim2 var var ⊑-refl)", "does not prove"),
        ("d", "`d` is not defined"),
    ] {
        let script = format!("d : id ↓ u ↦ u\nd = {proof}\n:derive d");
        shows(&script, &[phrase]);
        assert!(!screen(&script).contains("holds"), "{proof}");
    }
    shows("d : Ω ↓ ⊥\nd = sub ⊥-intro (⊑-trans ⊑-bot (⊑-conj-R1 ⊑-refl))", &["does not prove"]);
    shows(
        "d : ⊥ ⊑ u\nd = ⊑-trans ⊑-bot (⊔⊑-invL (⊑-conj-L ⊑-bot ⊑-bot))\ne : id ↓ ⊥\ne = sub (↦-intro var) ⊑-bot",
        &["holds: d", "nothing says what"],
    );
}

#[test]
fn a_hole_opens_the_proof_at_its_goal_and_a_step_may_be_a_term() {
    shows(
        "d : twoᶜ ↓ (u ↦ u) ↦ u ↦ u\nd = ↦-intro (↦-intro (↦-elim var {! !}))\n↦-elim var var",
        &["▶ goal 1 f := u ↦ u, x := u ⊢ f x ↓ u", "the kernel accepted your derivation"],
    );
    shows(":prove id id ↓ u ↦ u\nid-app-id", &["the kernel accepted your derivation"]);
    shows(
        ":prove K ↓ u ↦ ⊥ ↦ u\n↦-intro (↦-intro ?)\n:undo",
        &["▶ goal 1 x := u, y := ⊥ ⊢ x ↓ u ▶ goal 1 ∅ ⊢ K ↓"],
    );
}

#[test]
fn nothing_that_is_skipped_or_unfinished_counts_as_proved() {
    let source = "Prose.\n```agda\nopen import plfa.part2.Untyped\nopen import plfa.part3.Denotational hiding (denot-Δ)\npostulate\n  magic : `∅ ⊢ Ω ↓ ⊥ ↦ ⊥\n\nbad : `∅ ⊢ Ω ↓ ⊥ ↦ ⊥\nbad = magic\n\ndenot-Δ : `∅ ⊢ Δ ↓ ⊥\ndenot-Δ = var\n\n\
        next : ∀ {v w} → `∅ ⊢ Δ ↓ (v ↦ w ⊔ v) ↦ w\nnext = denot-Δ\n\nmy-id : ∅ ⊢ ★\nmy-id = ƛ # 0\n\nt : Value\nt = ⊥ ↦ ⊥\n\nfine : `∅ ⊢ my-id ↓ t\nfine = ↦-intro var\n```\n";
    let (shown, errors) = load("Home.lagda.md", source, "");
    for phrase in [
        "skipped bad: it rests on `magic`",
        "Home.lagda.md:12:11: error",
        "skipped next",
        "holds: fine",
        "Lemmas proved: 1. Wrong or unfinished: 1.",
    ] {
        assert!(shown.contains(phrase), "{phrase}: {shown}");
    }
    assert!(errors > 0);
}

const IMPORTS: &str =
    "open import plfa.part2.Untyped using (∅; ★; _⊢_; ƛ_; _·_; #_)\nopen import plfa.part3.Denotational";
const RELOAD: &str = ":save s.lam\n:reset\n:load s.lam\n:check good";

/// `.ci/modules.py` has Agda judge the same files.
#[test]
fn a_file_means_what_it_means_to_agda() {
    for sample in include_str!("../../tests/agda/samples.txt").split("\n=== ").skip(1) {
        let (heading, text) = sample.split_once('\n').unwrap();
        let (ending, phrase) = heading.split_once(' ').unwrap();
        let fence = match ending {
            ".agda" => "",
            ".lagda.md" => "```agda",
            _ => "\\begin{code}",
        };
        let source =
            format!("{fence}\nmodule S where\n{}\n{text}", include_str!("../render/agda/standalone.agda"));
        let is_good = !text.contains("bad :");
        let (shown, errors) = load(&format!("S{ending}"), &source, if is_good { RELOAD } else { "" });
        assert!(shown.replace('`', "").contains(&phrase.replace('`', "")), "{sample}\n{shown}");
        if is_good {
            assert!(errors == 0 && shown.matches("holds: good").count() == 3, "{sample}\n{shown}");
        } else {
            assert!(!shown.contains("holds:") && (errors > 0 || shown.contains("bad")), "{sample}\n{shown}");
        }
    }
}

#[test]
fn what_is_imported_is_plfas_whatever_the_session_has() {
    for rest in [
        "\ngood : `∅ ⊢ plfa.part2.Untyped.plusᶜ · church 1 ↓ ⊥\ngood = ⊥-intro",
        "\ngood : ∀ {u} → `∅ ⊢ id ↓ u ↦ _\ngood = ↦-intro var",
        "\nopen import Data.Vec using ([]; _∷_)\ngood : ∀ {u} → `∅ ⊢ church 0 ↓ Dᶜ 0 (u ∷ [])\ngood = ↦-intro (↦-intro var)",
        " hiding (id) renaming (denot-id1 to theirs)\nid : ∅ ⊢ ★\nid = ƛ ƛ # 0\ndenot-id1 : `∅ ⊢ id ↓ ⊥\ndenot-id1 = ⊥-intro\n\
         good : `∅ ⊢ plfa.part3.Denotational.id ↓ ⊥ ↦ ⊥\ngood = theirs",
    ] {
        let (shown, errors) = load("A.agda", &format!("{IMPORTS}{rest}"), RELOAD);
        assert!(errors == 0 && shown.matches("holds: good").count() == 3, "{rest}\n{shown}");
    }
    for (rest, phrase) in [
        ("\ndenot-Ω : `∅ ⊢ Ω ↓ ⊥\ndenot-Ω = denot-Ω", "defined already"),
        (" hiding (denot-Ω)\ndenot-Ω : `∅ ⊢ Ω ↓ ⊥\ndenot-Ω = denot-Ω", "skipped denot-Ω: it rests on"),
        (" hiding (sub)\nd : `∅ ⊢ Ω ↓ ⊥\nd = sub ⊥-intro ⊑-bot", "is not defined"),
        ("\nd : `∅ ⊢ ƛ id ↓ ⊥\nd = ⊥-intro", "cannot stand where a variable is bound"),
        ("\nd : `∅ ⊢ ƛ ƛ # 0 ↓ ⊥ ↦ ⊥ ↦ ⊥\nd = ↦-intro denot-id1", "for the empty context only"),
        ("\nd : ∀ {γ} → γ ⊢ ƛ # 0 ↓ ⊥\nd = ⊥-intro", "does not give the context"),
        ("\nopen import Data.Empty\nd : ⊥ ⊑ ⊥\nd = ⊑-bot", "more than one meaning"),
        (
            " hiding (⊑-bot; _⊑_)\ninfix 4 _⊑_\ndata _⊑_ : Value → Value → Set where\n  ⊑-bot : ∀ {v} → v ⊑ ⊥\nd : ⊥ ⊑ ⊥ ↦ ⊥\nd = ⊑-bot",
            "it rests on",
        ),
        ("\nd : ⊥ ⊑ ⊥\nd = ⊑-bot\n{- e : ⊥ ⊑ ⊥", "this comment is never closed"),
        ("\nd : ⊥ ⊑ ⊥\nd = (\n⊑-bot)", "not indented enough"),
    ] {
        let (shown, _) = load("A.agda", &format!("{IMPORTS}{rest}"), "");
        assert!(shown.contains(phrase) && !shown.contains("holds:"), "{rest}\n{shown}");
    }
}

#[test]
fn a_conclusion_is_not_called_false_apart_from_its_hypotheses() {
    for script in [
        "d : ∀ {u v w} → u ⊑ v → u ⊑ v ⊔ w\nd lt = ⊑-conj-R2 lt",
        "d : ∀ {u v} → u ⊑ v → u ⊑ v\nd _ = ⊑-bot",
        "d : ∀ {u v} → u ⊑ v → u ⊑ v\nd lt = e where e : u ⊑ v; e = ⊑-refl",
    ] {
        shows(script, &["does not prove its goal"]);
        assert!(!screen(script).contains("is false"), "{}", screen(script));
    }
}

#[test]
fn our_exports_read_back() {
    let mut random = Rng::with_seed(31);
    for round in 0..150 {
        let term = spelled(&Formula::Term(generate::pure_term(&mut random, 14, &[])), &Settings::default());
        let mut classroom = Classroom::new(Memory::default());
        let option = if round % 2 == 0 { "--standalone" } else { "" };
        classroom.run_script(
            None,
            &format!(":set fuel 200000\n:derive {term}\n:export {option} P.agda\n:load P.agda"),
        );
        assert!(
            classroom.errors == 0 && classroom.host.shown.contains("holds: proof :"),
            "{}",
            classroom.host.shown
        );
    }
    shows(
        ":set view agda\n:derive K",
        &["proof : ∀ {u : Value} → `∅ ⊢ ƛ ƛ # 1 ↓ u ↦ ⊥ ↦ u proof = ↦-intro (↦-intro var)"],
    );
}

#[test]
fn a_derived_rule_holds_from_its_hypotheses() {
    for (rule, proof) in [
        ("∀ {u v w} → u ⊑ v → v ⊑ w → u ⊑ w ⊔ u", "a b = ⊑-conj-R1 (⊑-trans a b)"),
        ("∀ {γ u v} → γ ⊢ Δ ↓ u → v ⊑ u → γ ⊢ Δ ↓ u ⊔ v", "d lt = ⊔-intro d (sub d lt)"),
        ("∀ {u v} → u ⊑ v → id ↓ v ↦ u", "lt = ↦-intro (up-env var lt)"),
        ("∀ {u v} → u ⊑ v → u ⊔ u ⊑ v ⊔ v", "lt = ⊔⊑⊔ lt lt"),
    ] {
        for then in ["", "\n:check it"] {
            let script = format!("it : {rule}\nit {proof}{then}");
            let answer = answer(&script);
            assert!(
                answer.verdict() == Some(Verdict::Holds) && answer.proof().is_none(),
                "{}",
                screen(&script)
            );
        }
    }
    shows(":check ⊔⊑-invL", &["holds: ⊔⊑-invL : u ⊔ v ⊑ w → u ⊑ w"]);
    assert_eq!(
        answer("it : ∀ {γ M v} → γ ⊢ M ↓ v → γ ⊢ M ↓ v ⊔ v\nit d = ⊔-intro d d").verdict(),
        Some(Verdict::Holds)
    );
}

/// Written out, the last of these rules would have 2⁶⁰ steps.
#[test]
fn a_derived_rule_is_cited_and_not_written_out_at_each_use() {
    let rule = |n| format!("r{n} : ∀ {{γ M v}} → γ ⊢ M ↓ v → γ ⊢ M ↓ v\nr{n} d = ");
    let mut script = format!("{}sub d ⊑-refl\n", rule(0));
    for n in 1..=60 {
        script += &format!("{}r{m} (r{m} d)\n", rule(n), m = n - 1);
    }
    let lemma = |n| format!("{script}it : ∀ {{u}} → K ↓ u ↦ ⊥ ↦ u\nit = ↦-intro (r{n} (↦-intro (r{n} var)))");
    assert_eq!(answer(script.trim()).verdict(), Some(Verdict::Holds));
    let large = answer(&lemma(60));
    assert_eq!(large.proof().map(|proof| proof.nodes(true).len()), Some(5));
    shows(
        &format!(":set fuel 50000\n{}\n:derive it", lemma(60)),
        &["it holds, but could not be written out"],
    );
    let small = answer(&format!("{}\n:derive it", lemma(2)));
    let is_sub = |node: &&Derivation| node.rule() == Rule::Sub;
    assert_eq!(small.proof().map(|proof| proof.nodes(false).into_iter().filter(is_sub).count()), Some(8));
    for (n, has_tree) in [(2, true), (60, false)] {
        let mut classroom = Classroom::new(Memory::default());
        classroom.json = true;
        classroom.run_script(None, &format!(":set fuel 50000\n{}", lemma(n)));
        let last = classroom.host.reports.last().unwrap();
        assert_eq!(last.verdict, Some(Verdict::Holds));
        assert_eq!(
            last.derivation.as_ref().map(|tree| tree.get().contains("theorem")),
            has_tree.then_some(false)
        );
    }
}

#[test]
fn a_theorem_is_cited_only_at_its_instances() {
    let claim = |text: &str| answer(&format!(":derive {text}")).proof().unwrap().clone();
    let (m, x, u) = (Term::var(Name::new("M")), Name::new("x"), Value::unknown(Name::new("u")));
    let has = |value: Value| induction::assume(&Claim::Denotes(Env::EMPTY, m.clone(), value));
    // M ↓ u ↦ u → M ↓ u → M M ↓ u
    let twice = filter::map_elim(has(Value::map(u.clone(), u.clone())), has(u.clone())).unwrap();
    let row = Value::map(Value::bottom(), Value::bottom());
    let at_row = [(u.as_variable().unwrap(), row.clone())];
    let premises = || vec![claim("id ↓ (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥"), claim("id ↓ ⊥ ↦ ⊥")];
    let cites =
        |goal: &str, values: &[_], premises| theorem::cite(&twice, claim(goal).claim(), values, premises);
    assert!(cites("id (λy. y) ↓ ⊥ ↦ ⊥", &at_row, premises()).is_ok());
    assert!(cites("id K ↓ ⊥ ↦ ⊥", &at_row, premises()).is_err());
    assert!(cites("id id ↓ ⊥ ↦ ⊥", &[], premises()).is_err());
    assert!(cites("id ↓ ⊥ ↦ ⊥", &at_row, premises()).is_err());
    assert!(cites("id id ↓ ⊥ ↦ ⊥", &at_row, premises()[..1].to_vec()).is_err());
    assert!(cites("f := ⊥ ⊢ id id ↓ ⊥ ↦ ⊥", &at_row, premises()).is_err());
    // A bound variable is no term variable: x := u ⊢ x ↓ u says nothing of an outer one.
    let variable = filter::var(&Env::EMPTY.bind(x, u), x).unwrap();
    let about = |term: &str| {
        let env = Env::EMPTY.bind(x, Value::bottom()).bind(Name::new("y"), row.clone());
        Claim::Denotes(env, Term::var(Name::new(term)), row.clone())
    };
    assert!(theorem::cite(&variable, &about("y"), &at_row, Vec::new()).is_ok());
    assert!(theorem::cite(&variable, &about("x"), &at_row, Vec::new()).is_err());
}
