//! Every `fails` of the untyped models has a refutation that the kernel checks, and a damaged one is refused.

use fastrand::Rng;

use super::{answer, generate, screen, shows, term, value};
use crate::Session;
use crate::answer::{Basis, Evidence, Ruling, Verdict};
use crate::engine::{Fuel, Interrupt, Outcome, filter};
use crate::judge::{self, SearchContext};
use crate::kernel::refutation::{self, Lack, by_name, by_value, corollaries, reductions, values};
use crate::kernel::run::Run;
use crate::kernel::{Derivation, order};
use crate::reader::scan::Statement;
use crate::session::Call;
use crate::syntax::{Claim, Env, Model, Name, Question, Reach, Value};

const CASES: &str = include_str!("../../tests/cases/reasons.lam");

fn ruling(claim: &Claim, model: Model) -> Option<Ruling> {
    let (session, fuel) = (crate::session::Session::default(), Fuel::new(60_000, &Interrupt::default()));
    let statement = Statement::EMPTY;
    let call = &Call::from(&statement, 0);
    let answer = judge::decide(&claim.into(), &mut SearchContext { session: &session, call, model, fuel });
    answer.ok()?.content.ruling().cloned()
}

fn refutation_of(claim: &str) -> Derivation {
    answer(&format!(":check {claim}")).content.ruling().unwrap().refutation().unwrap().clone()
}

#[test]
fn generated_false_claims_are_refuted_by_the_kernel() {
    let (mut random, f) = (Rng::with_seed(28), Name::new("f"));
    let mut refuted = [0; 2];
    for round in 0..1200 {
        let (model, size) = (if round % 2 == 0 { Model::Filter } else { Model::Cbv }, random.usize(2..14));
        let (given, wanted, mut m, n) = if model == Model::Filter {
            let mut value =
                || generate::filter_value(&mut random, 5, if round % 6 == 0 { &["u"] } else { &[] });
            (
                value(),
                value(),
                generate::pure_term(&mut random, size, &[f]),
                generate::pure_term(&mut random, 3, &[f]),
            )
        } else {
            let mut value = || generate::table_value(&mut random, 2);
            (
                value(),
                value(),
                generate::cbv_term(&mut random, size, &[f]),
                generate::cbv_term(&mut random, 3, &[f]),
            )
        };
        if round % 5 < 2 {
            m = crate::syntax::Term::app(term(if model == Model::Filter { "Y" } else { "Z" }), m);
        }
        let claim = match round % 14 {
            0 | 1 => Claim::Below(wanted, given),
            2 | 3 => Claim::Equal(model, m, n),
            4 | 5 => {
                Claim::Reduces(model, m, if round % 3 == 0 { Reach::OneStep } else { Reach::AnySteps }, n)
            }
            _ => Claim::has(model, &Env::EMPTY.bind(f, given), &m, &wanted),
        };
        if let Some(ruling) = ruling(&claim, model).filter(|ruling| ruling.verdict() == Verdict::Fails) {
            assert_eq!(ruling.basis(), Some(Basis::Kernel), "{claim:?}");
            refuted[round % 2] += 1;
        }
    }
    assert!(refuted.iter().all(|count| *count > 200), "{refuted:?}");
}

#[test]
fn every_kind_of_claim_says_what_its_verdict_rests_on() {
    for (claim, evidence) in [
        ("Ω ⇒ ?", "kernel"),
        ("f := {(1, 0), (1, 1)} ⊢ 2 × f 1 ⇒ 1", "kernel"),
        ("f := {({(0, 0)}, {(0, 0)})} ⊢ Z f 0 ⇒ 0", "kernel"),
        ("f := {(1, 1)} ⊢ Z (λr n. 1 + r (f n)) 1 ⇒ 0", "kernel"),
        ("(λx. x x x) (λx. x x x) ↓ ⊥ ↦ ⊥", "kernel"),
        ("λx. x ≅ λx y. x y", "kernel"),
        ("λx. x + 1 ≅ λx. x + 2", "kernel"),
        ("λx. x + 1 : 1 → 1", "kernel"),
        ("1 → 2 <: 1 → 3", "kernel"),
        ("1 + 1 ⇓ 3", "kernel"),
        ("Ω : ?", "kernel"),
        ("id —→ id", "kernel"),
        ("K id —↠ id K id", "kernel"),
        ("λx. Ω —↠ λx. Y id", "kernel"),
        ("1 + 2 —↠ 2 + 1", "kernel"),
        ("(1, 2) ∈ {(1, 3)}", "kernel"),
        ("u ∈ v ⊔ w", "kernel"),
        ("∀ n. fact n ⇒ n", "kernel"),
        ("id ↓ ⊥ ↦ ⊥", "kernel"),
        ("expᶜ 2ᶜ 8ᶜ ≃ expᶜ 4ᶜ 4ᶜ", "engine"),
        ("(λx:int. x) 1 ⇒ 2", "engine"),
        ("¬ (λx:int. x) 1 ⇒ 2", "engine"),
    ] {
        let report = Session::default().run(&format!(":check {claim}")).remove(0);
        assert!(
            report.to_json().contains(&format!(r#""evidence":"{evidence}""#)),
            "{claim}: {}",
            report.to_json()
        );
    }
    shows(":assert expᶜ 2ᶜ 8ᶜ ≃ expᶜ 4ᶜ 4ᶜ", &["on the engine's word"]);
}

#[test]
fn the_shared_refutations_hold_and_each_takes_one_screen() {
    assert!(Session::default().run(CASES).iter().all(|answer| answer.ok));
    for line in CASES.lines().filter(|line| line.contains('¬')) {
        let Some(claim) = line.strip_prefix(":assert ") else { continue };
        let shown = screen(&format!(":derive {claim}"));
        assert!(shown.lines().count() <= 22 && shown.contains("holds: checked by the kernel"), "{shown}");
        assert!(
            Session::default().run(&format!(":derive {claim}"))[0].to_json().contains(r#""refutation":{"#)
        );
    }
    for claim in ["~ (Ω ~> bot |-> bot)", "¬ (λx. x) (λx. x) ↓ ⊥ ↦ ⊥ ↦ ⊥", "¬ ∀ n. fact n ⇒ n"]
    {
        assert_eq!(super::verdict(claim), Verdict::Holds, "{claim}");
    }
    assert_eq!(super::verdict("¬ λx y. x y ↓ u ↦ u"), Verdict::Unknown);
    shows(":check ¬ 1 = 2", &["goes before a whole claim"]);
}

#[test]
fn a_circle_that_passes_through_no_argument_proves_nothing() {
    let (env, row) = (Env::EMPTY, value("⊥ ↦ ⊥"));
    let goal = Lack { model: Model::Filter, env: env.clone(), term: term("id"), value: Some(row.clone()) };
    let by_part = by_name::part(refutation::again(&goal), order::refl(&row).unwrap()).unwrap();
    let by_reduce =
        refutation::reduce(&Run::new(Model::Filter, &env, &goal.term).unwrap(), by_part.clone()).unwrap();
    let asked = Question::from(&Claim::Denotes(env, goal.term.clone(), row));
    for circular in [refutation::again(&goal), by_part, by_reduce] {
        assert_eq!(*circular.claim(), goal.claim());
        assert!(Ruling::on(&asked, Model::Filter, Evidence::Disproved(circular)).is_err());
    }
    let guarded = refutation_of("f := (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊢ Y f ↓ ⊥ ↦ ⊥");
    assert!(
        guarded.hypotheses().is_empty()
            && guarded.nodes(true).iter().any(|node| !node.hypotheses().is_empty())
    );
}

#[test]
fn damaged_refutations_are_refused() {
    let (f, row) = (Name::new("f"), value("⊥ ↦ ⊥"));
    let goal = |model, env: &Env, m: &str, v: &str| Lack {
        model,
        env: env.clone(),
        term: term(m),
        value: Some(value(v)),
    };
    let (empty, table) = (Env::EMPTY, Env::EMPTY.bind(f, value("{(1, 0), (1, 1)}")));
    let by_name = |m, v| goal(Model::Filter, &empty, m, v);
    let by_value = |m, v| goal(Model::Cbv, &table, m, v);
    let inner = refutation_of("x := ⊥ ⊢ x ↓ ⊥ ↦ ⊥");
    let mut run = Run::new(Model::Cbv, &empty, &term("id 1")).unwrap();
    run.step().unwrap();
    let one_row = refutation_of("f := {(1, 0), (1, 1)} ⊢ 0 + 0 ⇒ 1");
    let has = answer(":check id ↓ ⊥ ↦ ⊥").proof().unwrap().clone();
    for (what, damaged) in [
        ("another row", refutation::row(&by_name("id", "(⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥"), inner.clone())),
        ("another body", refutation::row(&by_name("K", "⊥ ↦ ⊥ ↦ ⊥"), inner.clone())),
        ("a smaller value", by_name::part(inner.clone(), order::bot(&row).unwrap())),
        (
            "another bound",
            by_name::beyond(
                by_name::at_most_var(&empty.bind(f, row.clone()), f).unwrap(),
                refutation_of("⊥ ↦ ⊥ ⊑ ⊥"),
            ),
        ),
        (
            "another argument",
            by_name::at_most_app(
                by_name::at_most_var(&empty.bind(f, row.clone()), f).unwrap(),
                &term("f"),
                vec![inner.clone()],
            ),
        ),
        ("a row that is kept", values::row(&row, &row, Vec::new(), None)),
        ("an unknown", values::row(&row, &Value::unknown(f), Vec::new(), None)),
        ("a true inclusion", values::by_inspection(&Claim::Below(value("∅"), value("{(1, 1)}")))),
        ("a call that returns", refutation::comes_back(&run)),
        ("another reduct", refutation::reduce(&run, refutation_of("2 ⇒ 1"))),
        ("a value that it has", by_value::mismatch(&by_value("f", "{(1, 0)}"))),
        ("a term that is no value", by_value::mismatch(&by_value("1 + 1", "2"))),
        ("a call that is not stuck", by_value::stuck(&by_value("f 1", "0"))),
        ("a row that is left out", by_value::lookup(&by_value("f 1 + 0", "1"), vec![one_row])),
        ("a loop that is not run", by_value::strict(&by_value("K 1 (λy. Ω)", "1"), refutation_of("Ω ⇒ ?"))),
        ("a step that is there", reductions::no_step(Model::Filter, &term("λx. id x"), &term("id"))),
        (
            "a line that is cut short",
            reductions::never(Model::Cbv, &term("id (id 1)"), &term("1"), 1, Vec::new()),
        ),
        (
            "a line that gets there",
            reductions::never(Model::Cbv, &term("id (id 1)"), &term("1"), 9, Vec::new()),
        ),
        (
            "parts that get there",
            reductions::never(Model::Filter, &term("λx. id x"), &term("id"), 9, Vec::new()),
        ),
        (
            "halves about other values",
            corollaries::witness(&term("id"), &term("K"), has, refutation_of("K ↓ ⊥ ↦ ⊥ ↦ ⊥ ↦ ⊥")),
        ),
    ] {
        assert!(damaged.is_err(), "{what}");
    }
    let asked = Question::from(&Claim::Denotes(empty.clone(), term("id"), row));
    assert!(Ruling::on(&asked, Model::Filter, Evidence::Disproved(inner)).is_err());
}

/// Each term and each value that a sentence blames stands in the tree.
#[test]
fn the_words_are_those_of_the_tree() {
    let (mut random, f, mut said) = (Rng::with_seed(29), Name::new("f"), 0);
    for _ in 0..400 {
        let (given, wanted) =
            (generate::filter_value(&mut random, 6, &[]), generate::filter_value(&mut random, 5, &[]));
        let (env, m) = (Env::EMPTY.bind(f, given), generate::pure_term(&mut random, 8, &[f]));
        let outcome = filter::refute(&env, &m, &wanted, &mut super::fuel(60_000));
        let Some(found) = outcome.ok().and_then(Outcome::refutation) else { continue };
        let denied: Vec<Lack> =
            found.tree.nodes(true).iter().filter_map(|node| Lack::of(node.claim())).collect();
        let obstacles = filter::reading::obstacles(&found, &mut super::fuel(1_000_000)).unwrap();
        assert!(!obstacles.is_empty());
        for obstacle in obstacles.iter().take_while(|obstacle| obstacle.renamed.is_empty()) {
            assert!(denied.iter().any(|own| own.term.alpha_eq(&obstacle.term)), "{m:?}");
            assert!(denied.iter().any(|own| own.value.as_ref() == Some(&obstacle.wanted)), "{m:?}");
            said += 1;
        }
    }
    assert!(said > 150, "{said}");
}
