//! The paper's model: its tables, its theorems, and the agreement of its four views.

use fastrand::Rng;

use super::generate::{cbv_term, table_value};
use super::interpreter::{self, Failure, Outcome as Ran};
use super::programs::programs;
use super::syntax::spellings;
use super::{answer, fuel, screen, shows, term, value, verdict};
use crate::answer::{Formula, Verdict};
use crate::engine::cbv::typing::Typing;
use crate::engine::cbv::{self, Query, probe};
use crate::engine::enumerate::Interpreter;
use crate::engine::{Outcome, Stop};
use crate::kernel::tables::is_below;
use crate::kernel::{Derivation, Rule};
use crate::render::spelled;
use crate::settings::Settings;
use crate::syntax::{Claim, Conversion, Env, Model, Name, Row, Term, Type, TypeKind, Value, valof};

/// `Some(None)` is a refutation, and `None` is spent fuel.
pub fn derive(model: Model, env: &Env, term: &Term, value: Option<&Value>) -> Option<Option<Derivation>> {
    match cbv::check(&Query::new(model, env, term, value), &mut fuel(200_000)) {
        Ok(Outcome::Holds(proof)) => {
            assert_eq!(proof.claim().subject(), Some((env, term)));
            assert!(value.is_none_or(|value| proof.claim().value() == Some(value)));
            Some(Some(proof))
        }
        Ok(Outcome::Fails(_)) => Some(None),
        Err(stop) => {
            assert!(
                matches!(stop, Stop::OutOfFuel | Stop::Limit(_)),
                "{stop:?} for {term:?} ⇒ {value:?} in {env:?}"
            );
            None
        }
    }
}

pub fn has(env: &Env, term: &Term, value: &Value) -> Option<bool> {
    derive(Model::Cbv, env, term, Some(value)).map(|proof| proof.is_some())
}

/// A term with one given variable, and a derivation of a value that is not just ∅.
pub fn samples(seed: u64, count: usize) -> impl Iterator<Item = (Env, Term, Value, Derivation)> {
    let mut random = Rng::with_seed(seed);
    let attempts = std::iter::repeat_with(move || {
        let g = Name::new("g");
        let (env, term) = (Env::EMPTY.bind(g, table_value(&mut random, 2)), cbv_term(&mut random, 12, &[g]));
        let least = derive(Model::Cbv, &env, &term, None)??.claim().value()?.clone();
        let value =
            probe::richer(&Query::new(Model::Cbv, &env, &term, None), &least, 0, &mut fuel(50_000)).ok()?;
        let proof = derive(Model::Cbv, &env, &term, Some(&value))??;
        (value != Value::empty()).then_some((env, term, value, proof))
    });
    attempts.flatten().take(count)
}

fn tables_in(script: &str) -> Vec<Value> {
    let derivation = answer(script).content.derivation().cloned().unwrap();
    let lambdas = derivation.nodes(false).into_iter().filter(|node| node.rule() == Rule::Lam);
    lambdas.map(|node| node.claim().value().unwrap().clone()).collect()
}

#[test]
fn factorial_gets_exactly_the_papers_tables() {
    for n in 0..8 {
        let tables = tables_in(&format!(":derive fact {n}"));
        let mut expected = vec![
            format!("Zt({n})"),
            format!("Ht({n})"),
            format!("Mt({n})"),
            format!("{{(Mt({n}), Ft({n}))}}"),
            "∅".into(),
        ];
        expected.extend((0..=n).map(|k| format!("Ft({k})")));
        let expected: Vec<_> = expected.iter().map(|text| value(text)).collect();
        assert!(
            tables.iter().all(|table| expected.contains(table))
                && expected.iter().all(|table| tables.contains(table))
        );
    }
}

#[test]
fn a_users_own_function_gets_nested_tables_too() {
    let families = ":value s(0) = 0\n:value s(n+1) = s(n) + n + 1\n:value St(n) = {(n, s(n))}\n:value N(0) = ∅\n:value N(n+1) = N(n) ∪ {(N(n), St(n))}";
    let sum = "Z (λr n. if n = 0 then 0 else n + r (n − 1))";
    assert!(
        tables_in(&format!(":derive {sum} 5"))
            .contains(&answer(&format!("{families}\n:value N(5)")).content.value().cloned().unwrap())
    );
    shows(&format!("{families}\n:tables {sum} 3"), &["┌ N(3)", "┌ N(2)", "St(2)"]);
    assert!(!screen(&format!(":tables {sum} 3")).contains("Ft("));
    let fibonacci = tables_in(":derive Z (λr n. if n < 2 then n else r (n − 1) + r (n − 2)) 6");
    assert!(
        fibonacci.iter().any(|table| table.rank() > 4
            && table.as_table().unwrap().iter().all(|row| is_below(&row.input, table)))
    );
}

#[test]
fn the_dolls_fit_one_screen_under_their_own_names() {
    for statement in [":derive fact 3", ":tables fact 3", ":value Mt(3)", ":value Mt(300)"] {
        let shown = screen(statement);
        assert!(shown.lines().count() <= 23 && shown.contains("Mt(3)"), "{shown}");
    }
    shows(":derive Z ⇒ Zt(3)", &["Mt(2)", "Ft(1)"]);
    shows(":table fact on 0..5", &["│ 5 │ 120 │"]);
    shows(":table λx. if x then x else Ω on 0, 1", &["│ 1 │ 1 │", "no row for 0", "never ends"]);
    shows(":check λx y. x + y", &["(0, {(1, 1), (2, 2)})"]);
}

#[test]
fn stuck_and_looping_programs_get_their_own_explanations() {
    shows(":check 1 + id", &["no value at all", "stuck", "+ takes integers"]);
    shows(":check Z (λr n. 1 + r n) 0", &["no value at all", "never ends"]);
    shows(":check f := {(1, 2)} ⊢ f 2", &["no row of {(1, 2)} fits 2"]);
    assert_eq!(verdict("Z (λr n. r (n + 1)) 0 ⇒ 1"), Verdict::Fails);
}

#[test]
fn choices_are_fair_and_merged() {
    let ones = vec!["f 1"; 40].join(" + ");
    assert_eq!(verdict(&format!("f := {{(1, 0), (1, 1)}} ⊢ {ones} ⇒ 41")), Verdict::Fails);
    // The same call comes again inside itself, but may choose otherwise, so it is no loop.
    assert_eq!(verdict("f := {(0, 0), (0, 1)} ⊢ Z (λr n. if f 0 then 1 + r n else 0) 0 ⇒ 9"), Verdict::Holds);
}

#[test]
fn theorems_1_and_2_a_program_has_the_integer_that_it_runs_to() {
    let mut random = Rng::with_seed(6);
    let mut counts = [0, 0];
    let untyped = std::iter::repeat_with(|| cbv_term(&mut random, 14, &[])).take(1000);
    for program in untyped.chain(programs(Model::Cbv, 6, 12).take(1000).map(|(program, _)| program)) {
        let ran = interpreter::run(&program);
        for n in (-1..4).map(crate::syntax::Integer::Small).filter(|_| !matches!(ran, Err(Failure::TooLong)))
        {
            let expected = matches!(&ran, Ok(Ran::Int(result)) if *result == n);
            assert_eq!(has(&Env::EMPTY, &program, &Value::int(n)), Some(expected), "{program:?}");
            counts[usize::from(expected)] += 1;
        }
    }
    assert!(counts[1] > 300, "{counts:?}");
}

#[test]
fn proposition_2_3_a_smaller_value_in_a_larger_environment() {
    let mut random = Rng::with_seed(7);
    for (env, term, value, _) in samples(7, 400) {
        let smaller = value.as_table().map_or(value.clone(), |rows| {
            Value::table(rows.iter().filter(|_| random.bool()).cloned().collect())
        });
        let extra = Row { input: table_value(&mut random, 1), output: table_value(&mut random, 1) };
        let grow = |given: &Value| {
            given.as_table().map_or(given.clone(), |rows| Value::table(rows.with(extra.clone())))
        };
        let larger = env.values().fold(Env::EMPTY, |larger, (x, given)| larger.bind(x, grow(given)));
        assert_eq!(has(&larger, &term, &smaller), Some(true), "{term:?}");
    }
}

fn intersection_type(random: &mut Rng, depth: usize, is_function: bool) -> Type {
    match random.u8(u8::from(is_function)..if depth == 0 { 2 } else { 5 }) {
        0 => TypeKind::Singleton(random.usize(..2).into()).into(),
        1 => TypeKind::Top.into(),
        2 => Type::arrow(
            intersection_type(random, depth - 1, false),
            intersection_type(random, depth - 1, false),
        ),
        _ => {
            Type::meet(intersection_type(random, depth - 1, true), intersection_type(random, depth - 1, true))
        }
    }
}

#[test]
fn propositions_2_4_and_2_5_types_are_values() {
    let mut random = Rng::with_seed(8);
    let mut typing = Typing::default();
    let mut derivable = |a: &Type, b: &Type| {
        typing
            .subtype(a, b, &mut fuel(100_000))
            .is_ok_and(|proof| proof.claim() == &Claim::Subtype(a.clone(), b.clone()))
    };
    let typof = |value: &Value| Conversion::default().typof(value).unwrap();
    for _ in 0..1000 {
        let (v, w) = (table_value(&mut random, 2), table_value(&mut random, 2));
        assert_eq!(valof(&typof(&v)), v);
        assert_eq!(derivable(&typof(&w), &typof(&v)), is_below(&v, &w));
        for row in v.as_table().into_iter().flat_map(|rows| rows.iter()) {
            assert!(derivable(&typof(&v), &Type::arrow(typof(&row.input), typof(&row.output))));
        }
        let (a, b) = (intersection_type(&mut random, 3, false), intersection_type(&mut random, 2, false));
        assert!(derivable(&a, &typof(&valof(&a))) && derivable(&typof(&valof(&a)), &a));
        assert_eq!(derivable(&a, &b), is_below(&valof(&b), &valof(&a)));
    }
}

#[test]
fn theorem_2_6_every_derivation_is_a_typing() {
    for (env, term, value, proof) in samples(9, 400) {
        let typed = Typing::default().of(&proof, &mut fuel(1_000_000)).unwrap();
        let Claim::Typed(gamma, subject, ty) = typed.claim() else { panic!() };
        assert_eq!((subject, valof(ty)), (&term, value));
        assert_eq!(gamma.type_of(Name::new("g")).map(valof).as_ref(), env.value_of(Name::new("g")));
    }
}

/// The sizes of Figure 4's guesses that a derivation would take: every λ's inputs must be small.
fn is_within_reach(proof: &Derivation) -> bool {
    let size =
        |value: &Value| if [Value::empty(), Value::int(0), Value::int(1)].contains(value) { 1 } else { 9 };
    let lambdas = proof.nodes(false).into_iter().filter(|node| node.rule() == Rule::Lam);
    lambdas
        .map(|node| node.claim().value().unwrap().as_table().unwrap())
        .all(|rows| rows.iter().map(|row| size(&row.input)).sum::<usize>() <= 2)
}

#[test]
fn the_four_views_agree() {
    let mut random = Rng::with_seed(10);
    let mut counts = [0, 0];
    for _ in 0..400 {
        let term = cbv_term(&mut random, 6, &[]);
        let mut budget = fuel(100_000);
        let Ok(members) = Interpreter::new(&term, 2, &mut budget)
            .and_then(|mut interpreter| interpreter.eval(&term, &Env::EMPTY))
        else {
            continue;
        };
        let guesses: Vec<_> = (0..4).map(|_| table_value(&mut random, 2)).collect();
        for value in members.iter().take(5).chain(&guesses) {
            let proof = derive(Model::Cbv, &Env::EMPTY, &term, Some(value)).unwrap();
            assert!(proof.is_some() || !members.contains(value), "{term:?} ⇒ {value:?}");
            assert!(
                members.contains(value) || !proof.as_ref().is_some_and(is_within_reach),
                "{term:?} ⇒ {value:?}"
            );
            let [e, v, a] = [
                Formula::Term(term.clone()),
                Formula::Value(value.clone()),
                Formula::Type(Conversion::default().typof(value).unwrap()),
            ]
            .map(|formula| spelled(&formula, &Settings::default()));
            let expected = if proof.is_some() { Verdict::Holds } else { Verdict::Fails };
            assert_eq!(
                [verdict(&format!("{v} ∈ ℰ⟦{e}⟧")), verdict(&format!("{e} : {a}"))],
                [expected; 2],
                "{e} ⇒ {v}"
            );
            counts[usize::from(proof.is_some())] += 1;
        }
    }
    assert!(counts[0] > 500 && counts[1] > 500, "{counts:?}");
}

#[test]
fn each_view_can_be_shown() {
    shows(":derive λf. f f ⇒ {({(∅, 1)}, 1)}\n:set view types", &["→-elim", "λf. f f : (⊤ → 1) → 1"]);
    shows(":derive 3 ∈ ℰ⟦1 + 2⟧", &["1 ∈ ℰ⟦1⟧∅", "ℰ⟦n⟧ρ = {n}"]);
    shows(":type fact", &["(3 → 6)"]);
    shows(
        ":set trace on\n:enumerate (λx. x + 1) 2",
        &["backtrack", "match: (2, 3) fits 2, and gives 3", "• 3", "Bound"],
    );
    assert_eq!(value("valof(typof({(1, ∅)}) ∧ (2 → 3))"), value("{(2, 3), (1, ∅)}"));
    assert_eq!(verdict("(1, 2) ∈ {(1, 2)}"), Verdict::Holds);
}

#[test]
fn printed_programs_and_tables_read_back() {
    let mut random = Rng::with_seed(11);
    for _ in 0..300 {
        let (e, v) = (cbv_term(&mut random, 16, &[]), table_value(&mut random, 3));
        for settings in spellings() {
            let text = spelled(&Formula::Term(e.clone()), &settings);
            assert!(term(&text).alpha_eq(&e), "{text}");
            assert_eq!(value(&spelled(&Formula::Value(v.clone()), &settings)), v);
        }
    }
}

#[test]
fn habits_from_other_languages_get_a_hint() {
    shows("fact -1", &["A negative argument needs brackets"]);
    shows("id id = id", &["use `≃`"]);
    shows("if true then 1 else 2", &["true is not defined"]);
    shows("let r = ref 0 in r := 1; !r", &["let _ = first in second"]);
}
