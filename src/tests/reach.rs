//! What a textbook settles is settled, and never wrongly.

use fastrand::Rng;

use super::{answer, fuel, generate, screen, shows, term};
use crate::answer::Formula;
use crate::answer::Verdict::{self, Fails, Holds, Unknown};
use crate::engine::cbv::{self, Query};
use crate::engine::enumerate::Interpreter;
use crate::engine::equality::simulation::{USUAL, relation};
use crate::engine::{filter, flow as analysis, reach};
use crate::kernel::flow::{self, Program, Slot};
use crate::kernel::range::{EDGE, Range};
use crate::kernel::reduction;
use crate::kernel::simulation::{Observer, Pair, Reason, Relation, Then, Trace, both_ways};
use crate::render::spelled;
use crate::settings::Settings;
use crate::syntax::{Env, Integer, Model, Name, Path, Row, Term, TermKind, Value};

pub fn text(term: &Term) -> String {
    spelled(&Formula::Term(term.clone()), &Settings::default())
}

#[test]
fn a_textbooks_questions_are_settled_and_by_the_kernel() {
    for script in
        [include_str!("../../tests/cases/reach.lam"), include_str!("../../tests/cases/textbook.lam")]
    {
        let shown = screen(&script.replace(":assert", ":check"));
        assert!(!shown.contains("rests on the engine"), "{shown}");
        let shown = screen(script);
        assert!(!shown.contains("error:") && !shown.contains("warning:"), "{shown}");
    }
}

#[test]
fn each_answer_gives_its_reason() {
    shows(
        ":check Z (λr n. if n = 1 then 0 else r (n + 2)) 0 ⇒ 0",
        &["from some point on, n never goes below"],
    );
    shows(":check Z (λr n. r (n + 1)) 0 ⇒ 0", &["the call r (n + 1) never returns"]);
    shows("fact (0 − 1)", &["There is no result", "n never goes above −1, so the test n = 0 is never true"]);
    shows(":table fact on -1..1", &["There is no row for −1. The run never ends"]);
    shows("S I I (S I I)", &["There is no normal form", "never returns"]);
    shows(":model cbv\nY f", &["There is no result"]);
    shows(
        ":check let a = f 1 in a + a ≃ f 1 + f 1",
        &["f := {(1, 0), (1, 1)}", "No program can tell them apart"],
    );
    shows(":check λx. x × x < 100 ≃ λx. x × x < 101", &["10", "The context"]);
}

#[test]
fn a_program_that_ends_late_is_not_said_to_have_no_value() {
    for program in [
        "Z (λr n. if n = 0 then 1 else r (n − 1)) 100000000",
        "Z (λr n. if n < 100000000 then r (n + 1) else 1) 0",
        "Z (λr n. if n = 4611686018427387905 then 1 else r (n + 1)) 4611686018327387905",
        "Z (λr n. if 0 − n = 300000000 then 1 else r (n − 3)) 0",
        "let c = ref 0 in Z (λk u. if !c = 100000000 then 1 else k (c := !c + 1)) 0",
        "(fix f:int → int. λn:int. if n × n < 10000000000000000 then f (n + 1) else 1) 0",
        "expᶜ 10ᶜ 8ᶜ I I",
        "expᶜ 10ᶜ 8ᶜ (λn. n + 1) 0",
    ] {
        assert_eq!(
            answer(&format!(":set fuel 600000\n:check {program}")).verdict(),
            Some(Unknown),
            "{program}"
        );
    }
}

#[test]
fn a_range_has_every_result_of_its_members() {
    let mut random = Rng::with_seed(41);
    let point = |random: &mut Rng| {
        Integer::Small([0, EDGE as i64, -EDGE as i64, 1 << 31][random.usize(..4)] + random.i64(-3..=3))
    };
    for _ in 0..20_000 {
        let (operator, [a, b, c, d]) =
            (generate::operator(&mut random), [(); 4].map(|()| point(&mut random)));
        let range = Range::of(&a).with(Range::of(&b)).apply(operator, Range::of(&c).with(Range::of(&d)));
        assert_eq!(range.with(Range::of(&operator.apply(&a, &c).unwrap())), range, "{a} {operator:?} {c}");
    }
}

#[test]
fn the_flow_analysis_never_denies_a_value_that_is_there() {
    let (mut random, mut denied) = (Rng::with_seed(42), 0);
    for round in 0..6000 {
        let (model, budget) = ([Model::Filter, Model::Cbv, Model::SystemF][round % 3], &mut fuel(3000));
        let term = if model == Model::Filter {
            generate::pure_term(&mut random, 24, &[])
        } else {
            generate::cbv_term(&mut random, 20, &[])
        };
        if analysis::endless(model, &Env::EMPTY, &term, budget).unwrap().is_some() {
            let has_value = match model {
                Model::Filter => {
                    filter::has(&Env::EMPTY, &term, &Value::map(Value::bottom(), Value::bottom()), budget)
                        == Ok(true)
                }
                _ => cbv::check(&Query::new(model, &Env::EMPTY, &term, None), budget)
                    .is_ok_and(|outcome| outcome.derivation().is_some()),
            };
            assert!(!has_value, "{}", text(&term));
            denied += 1;
        }
    }
    assert!(denied > 300, "{denied}");
}

#[test]
fn the_kernel_refuses_a_damaged_solution_of_the_flow_analysis() {
    let (endless, env) = (term("fact (0 − 1)"), Env::EMPTY);
    let table = analysis::solve(&Program::of(Model::Cbv, &env, &endless).unwrap(), &mut fuel(1 << 20))
        .unwrap()
        .unwrap();
    assert!(flow::no_value(Model::Cbv, &env, &endless, &table).is_ok());
    assert!(flow::no_value(Model::Cbv, &env, &term("fact (1 − 0)"), &table).is_err());
    for (slot, own) in &table.0 {
        let mut damaged = table.clone();
        match own.integers.filter(|range| range.low == -EDGE && !matches!(slot, Slot::Runs(_))) {
            Some(range) => damaged.0.get_mut(slot).unwrap().integers = Some(Range { low: -1000, ..range }),
            None => drop(damaged.0.remove(slot)),
        }
        assert!(flow::no_value(Model::Cbv, &env, &endless, &damaged).is_err(), "{slot:?}");
    }
}

#[test]
fn the_kernel_refuses_a_damaged_relation() {
    let by_value = Observer::Tables(Model::Cbv);
    for (observer, m, n) in [
        (Observer::Tables(Model::Filter), "Y", "(λx y. y (x x y)) (λx y. y (x x y))"),
        (by_value, "λg. g (λx. x + f 1)", "λg. g (λx. f 1 + x)"),
    ] {
        let (m, n) = (term(m), term(n));
        let (whole, _) = relation(observer, [&m, &n], USUAL, &mut fuel(1 << 22)).unwrap().unwrap();
        assert!(both_ways(observer, &m, &n, &whole).is_ok() && whole.len() > 2);
        for index in 0..whole.len() {
            let mut damaged = whole.clone();
            damaged.shift_remove_index(index);
            assert!(both_ways(observer, &m, &n, &damaged).is_err());
        }
    }
    let stuck =
        analysis::endless(Model::Cbv, &Env::EMPTY, &term("0 0"), &fuel(0)).unwrap().unwrap().proof.clone();
    let mut random = Rng::with_seed(44);
    for (m, n) in [
        ("f 1 + f 1", "2 × f 1"),
        ("x", "x + 0"),
        ("0", "let a = f 1 in 0"),
        ("x < 1", "x < 2"),
        ("λx. f x", "f"),
        ("λx. 1", "λx. 2"),
        ("1", "Ω"),
    ] {
        let (m, n) = (term(m), term(n));
        let runs = (0..6000).map(|_| Reason::Run(any_trace(&mut random, 4)));
        let reasons: Vec<_> =
            [Reason::Parts, Reason::NoValue(stuck.clone())].into_iter().chain(runs).collect();
        // The left has a value that the right lacks, so no reason may serve, even with the pair assumed.
        let pair = Pair::of(&m, &n).unwrap();
        let assumed = &mut |a: &Term, b: &Term| a == b || Pair::of(a, b).as_ref() == Some(&pair);
        assert!(!reasons.iter().any(|reason| pair.follows(by_value, reason, assumed)), "{}", text(&m));
    }
}

fn trace(steps: usize, then: Then) -> Trace {
    Trace { steps, then }
}

fn any_trace(random: &mut Rng, depth: usize) -> Trace {
    let then = match random.u8(if depth == 0 { 0..4 } else { 0..9 }) {
        0 => Then::Stuck,
        1 => Then::Repeats(random.usize(..8)),
        2 => Then::Matches,
        3 => Then::Impossible,
        4 => Then::Cases((0..random.usize(..4)).map(|_| any_trace(random, depth - 1)).collect()),
        5 | 6 => Then::Call(random.usize(..2), any_trace(random, depth - 1).into()),
        _ => Then::Returns(any_trace(random, depth - 1).into()),
    };
    trace(random.usize(..3), then)
}

/// Every trace that differs from this one in one count or one position, or that lacks a case or ends early.
fn damaged_traces(Trace { steps, then }: &Trace) -> Vec<Trace> {
    let mut thens = Vec::new();
    match then {
        Then::Cases(cases) => {
            thens.push(Then::Cases(cases[1..].into()));
            for (index, case) in cases.iter().enumerate() {
                for damaged in damaged_traces(case) {
                    let mut cases = cases.to_vec();
                    cases[index] = damaged;
                    thens.push(Then::Cases(cases.into()));
                }
            }
        }
        Then::Call(position, rest) => {
            thens.push(Then::Call(position ^ 1, rest.clone()));
            thens.extend(damaged_traces(rest).into_iter().map(|rest| Then::Call(*position, rest.into())));
        }
        Then::Returns(rest) => {
            thens.extend(damaged_traces(rest).into_iter().map(|rest| Then::Returns(rest.into())))
        }
        Then::Repeats(_) => return vec![trace(*steps, Then::Repeats(0)), trace(*steps, Then::Stuck)],
        Then::Stuck | Then::Matches | Then::Impossible => {}
    }
    thens.extend([Then::Repeats(1), Then::Impossible]);
    thens.extend((!matches!(then, Then::Stuck)).then_some(Then::Stuck));
    let counts = [steps.checked_sub(1), Some(steps + 1)].into_iter().flatten();
    let miscounted = counts.map(|steps| trace(steps, then.clone()));
    thens.into_iter().map(|then| trace(*steps, then)).chain(miscounted).collect()
}

#[test]
fn the_kernel_refuses_a_damaged_trace() {
    let (by_value, mut refused) = (Observer::Tables(Model::Cbv), 0);
    for (observer, m, n) in [
        (Observer::Tables(Model::Filter), "Y", "(λx y. y (x x y)) (λx y. y (x x y))"),
        (Observer::Tables(Model::Filter), "x (I Ω)", "I x Ω"),
        (by_value, "f 1 − g 2", "let b = g 2 in f 1 − b"),
        (by_value, "λx. if x < 0 then Ω else x + 1", "λx. if −1 < x then 1 + x else 0 0"),
        (Observer::Programs, "f 1 + f 1", "2 × f 1"),
    ] {
        let (m, n) = (term(m), term(n));
        let (whole, _) = relation(observer, [&m, &n], USUAL, &mut fuel(1 << 22)).unwrap().unwrap();
        assert!(both_ways(observer, &m, &n, &whole).is_ok());
        assert!(observer != Observer::Programs || both_ways(by_value, &m, &n, &whole).is_err());
        for (index, reason) in whole.values().enumerate().filter(|_| observer != Observer::Programs) {
            let Reason::Run(trace) = reason else { continue };
            for trace in damaged_traces(trace) {
                let mut damaged: Relation = whole.clone();
                damaged[index] = Reason::Run(trace.clone());
                assert!(both_ways(observer, &m, &n, &damaged).is_err(), "{}: {trace:?}", text(&m));
                refused += 1;
            }
        }
    }
    assert!(refused > 100, "{refused}");
}

#[test]
fn two_functions_are_not_equal_by_leaving_their_own_call_open() {
    let right = trace(0, Then::Call(0, trace(0, Then::Matches).into()));
    let circular = trace(0, Then::Call(0, trace(0, Then::Returns(right.into())).into()));
    let pair = Pair::of(&term("λx. 1"), &term("λx. 2")).unwrap();
    assert!(!pair.follows(Observer::Tables(Model::Cbv), &Reason::Run(circular), &mut |_, _| true));
}

#[test]
fn a_large_program_is_equal_to_its_optimized_form() {
    let sums: String = (1..12).map(|n| format!("s{n} = s{0} + s{0}\n", n - 1)).collect();
    for claim in ["λx. x + s11 ≃ λx. x + 4096", "λx. if 1 then x else s11 × s11 × s11 ≃ λx. x"] {
        shows(&format!("s0 = 1 + 1\n{sums}:check {claim}"), &["holds", "The kernel accepted"]);
    }
}

/// A term with one small change, which may or may not keep its meaning.
pub fn near(random: &mut Rng, model: Model, whole: &Term, free: &[Name]) -> Term {
    let (mut path, mut scope, mut part) = (Path::new(), free.to_vec(), whole);
    while let Some(turn) =
        random.choice(0..part.kind().children().count() as u8).filter(|_| random.u8(..4) > 0)
    {
        scope.extend(part.kind().binding().map(|(x, _)| x));
        path.push(turn);
        part = part.at(&[turn]).unwrap();
    }
    let small = |random: &mut Rng| {
        if model == Model::Filter {
            generate::pure_term(random, 2, &scope)
        } else {
            generate::cbv_term(random, 2, &scope)
        }
    };
    let fresh = Name::new("w");
    whole.replace(
        &path,
        match (random.u8(..6), part.kind()) {
            (0, _) => small(random),
            (1, _) => Term::lam(fresh, Term::app(part.clone(), Term::var(fresh))),
            (2, _) => Term::app(Term::lam(fresh, part.clone()), small(random)),
            (3, _) if reduction::redex(Model::Filter, part).is_some() => {
                reach::contracted(part, &[], &mut fuel(1 << 20)).unwrap()
            }
            (_, TermKind::Op(operator, a, b)) => TermKind::Op(*operator, b.clone(), a.clone()).into(),
            (_, TermKind::If(test, a, b)) => TermKind::If(test.clone(), b.clone(), a.clone()).into(),
            (4, TermKind::App(a, b)) => Term::app(b.clone(), a.clone()),
            (_, TermKind::App(a, b)) => {
                Term::app(Term::lam(fresh, Term::app(a.clone(), Term::var(fresh))), b.clone())
            }
            _ => Term::app(Term::lam(fresh, Term::var(fresh)), part.clone()),
        },
    )
}

fn overlapping(random: &mut Rng) -> Value {
    let input = generate::table_value(random, 1);
    let rows = (0..random.usize(1..5)).map(|_| Row {
        input: if random.bool() { input.clone() } else { generate::table_value(random, 1) },
        output: generate::table_value(random, 2),
    });
    Value::table(rows.collect())
}

/// Looks for a value that just one side has, by other means than the search for `≃`.
fn assert_same_values(random: &mut Rng, model: Model, sides: [&Term; 2], free: &[Name]) {
    for _ in 0..6 {
        let mut value = |size| match (model, random.bool()) {
            (Model::Filter, _) => generate::filter_value(random, size, &[]),
            (_, true) => overlapping(random),
            _ => generate::table_value(random, 1),
        };
        let env = free.iter().fold(Env::EMPTY, |env, x| env.bind(*x, value(5)));
        let mut values = vec![value(2), value(3), value(5)];
        for side in sides.into_iter().filter(|_| model == Model::Cbv) {
            let members = Interpreter::new(side, 2, &mut fuel(3000))
                .and_then(|mut interpreter| interpreter.eval(side, &env));
            values.extend(members.iter().flat_map(|members| members.iter().take(6).cloned()));
        }
        for value in values {
            let [left, right] = sides.map(|side| match model {
                Model::Filter => filter::has(&env, side, &value, &mut fuel(5000)).ok(),
                _ => cbv::check(&Query::new(model, &env, side, Some(&value)), &mut fuel(5000))
                    .ok()
                    .map(|outcome| outcome.derivation().is_some()),
            });
            assert!(
                left.zip(right).is_none_or(|(left, right)| left == right),
                "{} and {} differ on {value:?} in {env:?}",
                text(sides[0]),
                text(sides[1])
            );
        }
    }
}

#[test]
fn near_equal_pairs_are_settled_and_no_equality_is_contradicted() {
    let (mut random, free) = (Rng::with_seed(43), ["f", "g"].map(Name::new));
    for model in [Model::Filter, Model::Cbv] {
        let (mut verdicts, mut unsettled): (Vec<Verdict>, _) = (Vec::new(), String::new());
        while verdicts.len() < 600 {
            let size = random.usize(5..22);
            let m = if model == Model::Filter {
                generate::pure_term(&mut random, size, &free)
            } else {
                generate::cbv_term(&mut random, size, &free)
            };
            let n = near(&mut random, model, &m, &free);
            let judgement = format!("{} ≃ {}", text(&m), text(&n));
            verdicts.extend((m != n).then(|| {
                answer(&format!(":set fuel 2000000\n:model {}\n:check {judgement}", model.name()))
                    .verdict()
                    .unwrap()
            }));
            match verdicts.last().filter(|_| m != n) {
                Some(Holds) => assert_same_values(&mut random, model, [&m, &n], &free),
                Some(Unknown) => unsettled += &format!("{judgement}\n"),
                _ => {}
            }
        }
        let count = |wanted| verdicts.iter().filter(|verdict| **verdict == wanted).count();
        println!(
            "{model:?}: {} hold, {} fail, {} unknown:\n{unsettled}",
            count(Holds),
            count(Fails),
            count(Unknown)
        );
        assert!(count(Unknown) < 18 && count(Holds) > 100 && count(Fails) > 50);
    }
}
