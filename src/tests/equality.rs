//! `M ≃ N`.

use fastrand::Rng;

use super::generate::{cbv_term, filter_value, pure_term, table_value};
use super::{cbv, fuel, screen, shows, term, verdict};
use crate::answer::Verdict;
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::equality::{self, Equality};
use crate::engine::filter;
use crate::kernel::equality as rule;
use crate::syntax::{Env, Features, Model, Name, Term, Value};

#[test]
fn every_witness_is_real_and_equal_terms_agree() {
    let x = Name::new("x");
    for model in [Model::Filter, Model::Cbv] {
        let mut random = Rng::with_seed(16);
        let has = |env: &Env, term: &Term, value: &Value| match model {
            Model::Filter => filter::has(env, term, value, &mut fuel(100_000)).ok(),
            _ => cbv::has(env, term, value),
        };
        let mut counts = [0; 3];
        for _ in 0..500 {
            let mut sample = |size| {
                if model == Model::Filter {
                    pure_term(&mut random, size, &[x])
                } else {
                    cbv_term(&mut random, size, &[x])
                }
            };
            let (m, part) = (sample(9), sample(2));
            let path =
                std::iter::repeat_with(|| (0..random.usize(..4)).map(|_| random.u8(..2)).collect::<Vec<_>>())
                    .find(|path| m.at(path).is_some());
            let n = m.replace(&path.unwrap(), part);
            match equality::decide(model, &m, &n, &mut fuel(200_000)).unwrap() {
                Equality::Differ(witness) => {
                    let (own, other) = witness.side.pick((&m, &n), (&n, &m));
                    assert_eq!(witness.derivation.claim().subject(), Some((&witness.env, own)));
                    assert!(
                        witness
                            .derivation
                            .claim()
                            .values()
                            .all(|value| !value.features().contains(Features::UNKNOWNS))
                    );
                    assert_eq!(
                        [own, other].map(|term| has(&witness.env, term, &witness.value)),
                        [Some(true), Some(false)],
                        "{m:?} ≃ {n:?}"
                    );
                    counts[0] += 1;
                }
                Equality::Unsettled => counts[2] += 1,
                _ => {
                    for _ in 0..10 {
                        let mut sample = || {
                            if model == Model::Filter {
                                filter_value(&mut random, 4, &["u"])
                            } else {
                                table_value(&mut random, 2)
                            }
                        };
                        let (env, value) = (Env::EMPTY.bind(x, sample()), sample());
                        assert!(
                            has(&env, &m, &value).zip(has(&env, &n, &value)).is_none_or(|(a, b)| a == b),
                            "{m:?} ≃ {n:?}"
                        );
                    }
                    counts[1] += 1;
                }
            }
        }
        assert!(counts[0] > 100 && counts[1] > 30 && (model == Model::Cbv || counts[2] < 10), "{counts:?}");
    }
}

#[test]
fn each_reason_is_stated() {
    shows(":check S K K ≃ id", &["common reduct", "The kernel accepted"]);
    shows(":check λx. x Ω ≃ λx. x (Y id)", &["provably loop count as ⊥", "The kernel checked each level"]);
    shows(":check Y ≃ (λx f. f (x x f)) (λx f. f (x x f))", &["holds", "unfold alike"]);
    shows(":check fact 9 ≃ 362880", &["Both run to 362880"]);
    shows(":check λx. Ω + 1 ≃ λx. 1 2", &["holds", "no value"]);
    shows(":check expᶜ 2ᶜ 14ᶜ ≃ expᶜ 4ᶜ 7ᶜ", &["holds", "rests on the engine"]);
}

/// These have degree 4 at most, so two that agree on a grid of 5 by 5 points are the same polynomial.
#[test]
fn arithmetic_is_equal_exactly_when_it_agrees_on_a_grid() {
    let mut random = Rng::with_seed(17);
    let mut sample = || {
        let [a, b, c, d] = [(); 4].map(|()| ["x", "y", "x", "1"][random.usize(..4)]);
        let [p, q, r] = [(); 3].map(|()| ["+", "−", "×"][random.usize(..3)]);
        term(&format!("λx y. ({a} {p} {b}) {q} ({c} {r} {d})"))
    };
    let points = ["−2", "−1", "0", "1", "2", "id"].map(term);
    let results = |function: &Term| {
        let at = |x: &Term, y: &Term| {
            let call = Term::app(Term::app(function.clone(), x.clone()), y.clone());
            if let Ran::To(end) = plain::run(Model::Cbv, &call, &mut fuel(1000)).unwrap() {
                Some(end.term)
            } else {
                None
            }
        };
        points.iter().flat_map(|x| points.iter().map(|y| at(x, y))).collect::<Vec<_>>()
    };
    let samples: Vec<_> =
        std::iter::repeat_with(&mut sample).take(70).map(|term| (results(&term), term)).collect();
    let mut equal = 0;
    for ((these, m), (those, n)) in
        samples.iter().flat_map(|first| samples.iter().map(move |second| (first, second)))
    {
        let decided = equality::decide(Model::Cbv, m, n, &mut fuel(20_000)).unwrap();
        assert_eq!(
            matches!(decided, Equality::Proved(_) | Equality::Simulated(_) | Equality::Trusted(_)),
            these == those,
            "{m:?} ≃ {n:?}"
        );
        equal += usize::from(these == those && m != n);
    }
    assert!(equal > 20, "{equal}");
    shows(":check λx y. (x + y) × (x − y) ≃ λa b. a × a − b × b", &["holds", "compared as polynomials"]);
    assert_eq!(verdict("λx. x × 0 ≃ λx. 0"), Verdict::Fails);
    assert_ne!(verdict("λf. f 1 − f 1 ≃ λf. 0 × f 1"), Verdict::Holds);
}

#[test]
fn more_fuel_is_offered_only_if_it_might_help() {
    assert!(!screen(":check λx. x Ω (λy. x y) ≃ λx. x Ω x").contains("fuel"));
    shows(":set fuel 10000\n:check expᶜ 9ᶜ 9ᶜ id id ≃ id", &["unknown", ":set fuel 40000"]);
}

#[test]
fn a_failure_shows_its_witness_and_by_value_a_context() {
    shows(":derive id ≃ λx y. x y", &["↦-intro", "The witness is ⊥ ↦ ⊥ ↦ ⊥"]);
    shows(":check x ≃ y", &["fails", "when x :="]);
    shows(":check λx. x + 1 ≃ λx. x × 2", &["The context [ ] 0", "gives 1", "gives 0"]);
    shows(":check λf. f 1 + f 1 ≃ λf. 2 × f 1", &["fails", "No program can tell them apart"]);
    assert_eq!(verdict("mulᶜ 5ᶜ 5ᶜ ≃ 24ᶜ"), Verdict::Fails);
    assert_eq!(verdict("λx. x id (λy. x y) ≃ λx. x id x"), Verdict::Fails);
    // The trees differ, but an x that takes Ω is a function already, so there is no witness.
    assert_eq!(verdict("λx. x Ω (λy. x y) ≃ λx. x Ω x"), Verdict::Unknown);
}

#[test]
fn the_kernel_refuses_a_step_that_is_not_sound() {
    let (lazy, one) = (term("(λx. 1) Ω"), term("1"));
    assert!(rule::step(Model::Cbv, &lazy, &[]).is_err() && rule::step(Model::Filter, &lazy, &[]).is_err());
    assert!(rule::common_reduct(Model::Cbv, (&lazy, vec![]), (&one, vec![])).is_err());
    let by_name = rule::step(Model::Filter, &term("(λx. id) Ω"), &[]).unwrap();
    assert!(
        rule::common_reduct(Model::Cbv, (&term("(λx. id) Ω"), vec![by_name]), (&term("id"), vec![])).is_err()
    );
    let run = |text| cbv::derive(Model::Cbv, &Env::EMPTY, &term(text), None).unwrap().unwrap();
    assert!(
        rule::same_integer(run("1"), run("2")).is_err() && rule::same_integer(run("id"), run("K")).is_err()
    );
}
