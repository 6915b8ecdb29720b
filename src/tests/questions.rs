//! Holes, terms to be found, the relation 𝒢, and contexts that are built from a witness.

use fastrand::Rng;

use super::reach::{near, text};
use super::{answer, fuel, generate, screen, shows, term, value, verdict};
use crate::answer::Verdict::{Fails, Holds, Unknown};
use crate::answer::{Basis, Formula, Labels};
use crate::engine::cbv::{self, Query, running};
use crate::engine::{filter, relation};
use crate::kernel::refutation::Lack;
use crate::kernel::{self, Derivation};
use crate::render::{spelled, spelled_question};
use crate::settings::Settings;
use crate::syntax::{Env, Form, Hole, Model, Name, Question, Row, Term, Value, ValueKind};

fn written(question: &Question) -> String {
    spelled_question(question, &Labels::default(), &Settings::default(), usize::MAX).unwrap()
}

/// The claim of the verdict, which must hold.
#[track_caller]
fn filled(question: &str) -> String {
    let answer = answer(&format!(":check {question}"));
    assert_eq!(answer.verdict(), Some(Holds), "{}", screen(&format!(":check {question}")));
    written(answer.content.ruling().unwrap().question())
}

#[test]
fn the_shared_cases_pass_with_the_kernel_behind_each() {
    for statement in
        include_str!("../../tests/cases/questions.lam").lines().filter(|line| line.starts_with(':'))
    {
        let answer = answer(statement);
        assert!(answer.error.is_none(), "{}", screen(statement));
        assert_eq!(answer.content.ruling().unwrap().basis(), Some(Basis::Kernel), "{statement}");
    }
}

#[test]
fn a_question_needs_no_command() {
    let cases = include_str!("../../tests/cases/questions.lam").lines();
    for (_, question) in cases.filter(|line| line.starts_with(':')).filter_map(|line| line.split_once(' ')) {
        assert_eq!(answer(question).verdict(), Some(verdict(question)), "{}", screen(question));
    }
}

#[test]
fn a_hole_in_filter_gets_the_most_general_value() {
    for (question, claim) in [
        ("twoᶜ ↓ ? ↦ u ↦ w", "↓ (u ↦ v ⊔ v ↦ w) ↦ u ↦ w"),
        ("twoᶜ ↓ (u ↦ v ⊔ ?) ↦ u ↦ w", "↓ (u ↦ v ⊔ v ↦ w) ↦ u ↦ w"),
        ("twoᶜ ↓ (u ↦ ? ⊔ ? ↦ w) ↦ u ↦ w", "↓ (u ↦ v ⊔ v ↦ w) ↦ u ↦ w"),
        ("Δ ↓ ? ↦ w", "↓ (u ↦ w ⊔ u) ↦ w"),
        ("K ↓ ? ↦ ? ↦ u", "↓ u ↦ ⊥ ↦ u"),
        ("id ↓ ? ↦ ?", "↓ u ↦ u"),
        ("f := ?, x := u ⊢ f x ↓ v", "f := u ↦ v, x := u ⊢ f x ↓ v"),
        ("u ↦ ? ⊑ u ↦ v ⊔ u ↦ w", "u ↦ (v ⊔ w) ⊑ u ↦ v ⊔ u ↦ w"),
    ] {
        assert!(filled(question).ends_with(claim), "{question}: {}", filled(question));
    }
    shows(":check twoᶜ ↓ ? ↦ u ↦ w", &["The `?` is u ↦ v ⊔ v ↦ w."]);
}

#[test]
fn a_hole_by_value_gets_a_small_value() {
    for (question, claim) in [
        ("λf. f f ⇒ {(?, 1)}", "⇒ {({(∅, 1)}, 1)}"),
        ("λx. x + 1 ⇒ {(?, 42)}", "⇒ {(41, 42)}"),
        ("λx. x × x ⇒ {(?, 1522756)}", "⇒ {(1234, 1522756)}"),
        ("fact ⇒ {(?, 3628800)}", "⇒ {(10, 3628800)}"),
        ("H ⇒ {(?, {(3, 6)})}", "⇒ {({(2, 2)}, {(3, 6)})}"),
        ("x := ? ⊢ x + 1 ⇓ 3", "x := 2 ⊢ x + 1 ⇓ 3"),
        ("(λx y. x) (20 + 3) ⇓ ⟨λy. x, x := ?⟩", "x := 23⟩"),
        ("λx:int. x + 1 ⇒ {(?, 42)}", "⇒ {(41, 42)}"),
        ("{(1, ?)} ⊆ {(1, 2), (3, 4)}", "{(1, 2)} ⊆ {(1, 2), (3, 4)}"),
        ("⟨λx. x + 1, ∅⟩ ∈ 𝒢({(1, ?)})", "𝒢({(1, 2)})"),
    ] {
        assert!(filled(question).ends_with(claim), "{question}: {}", filled(question));
    }
    shows(":check fact ⇒ {(4, ?), (3, ?)}", &["the `?`s are 24 and 6."]);
    shows(":check f := {(1, 2)} ∪ ? ⊢ f (f 1) ⇒ 5", &["The `?` is {(2, 5)}."]);
}

#[test]
fn a_claim_with_holes_fails_only_if_no_filling_could_do() {
    for question in ["Ω ↓ ? ↦ ?", "K ↓ u ↦ ? ↦ v", "? ↦ ⊥ ⊑ ⊥", "λx. Ω ⇒ {(?, ?)}", "{(7, ?)} ⊆ {(1, 2)}"]
    {
        assert_eq!(verdict(question), Fails, "{question}");
    }
    // These are false, and the search cannot show it.
    for question in ["λx. x × 2 ⇒ {(?, 3)}", "? ↓ u ↦ v"] {
        assert_eq!(verdict(question), Unknown, "{question}");
    }
    shows(":check ? ↓ u ↦ v", &["up to size 50"]);
    shows(":check ¬ λx. x + 1 ⇒ {(1, ?)}", &["fails:", "`¬` says that nothing can stand"]);
    assert!(!screen(":check id ↓ ⊥ ↦ ? ↦ ?").contains("To get past this"));
}

#[test]
fn a_hole_is_refused_where_nothing_would_fill_it() {
    for statement in [":value t = {(?, 1)}", ":prove id ↓ ? ↦ u", ":check ∀ n. λx. x ⇒ {(?, n)}"] {
        shows(statement, &["a `?` cannot stand"]);
    }
    let shown = screen(":lesson church 4\n:answer ?\n:answer ? ↦ u");
    assert_eq!(shown.matches("a `?` cannot stand here").count(), 2, "{shown}");
}

#[test]
fn a_smallest_term_is_found() {
    for (question, found) in [
        ("? ↓ (u ↦ v) ↦ (w ↦ u) ↦ w ↦ v", "λf g x. f (g x)"),
        ("? ↓ (u ↦ v ⊔ u) ↦ v", "Δ"),
        ("? ↓ Dᶜ 7", "7ᶜ"),
        ("? ↓ (u ↦ v ↦ w) ↦ (u ↦ v) ↦ u ↦ w", "S"),
        ("? ⇒ {(1, 101), (2, 108)}", "λx. 7 × x + 94"),
        ("? ⇒ {({(1, 2)}, 2), ({(1, 5)}, 5)}", "λf. f 1"),
        ("? ⇒ {(1, {(2, 3)}), (5, {(7, 12)})}", "λx y. x + y"),
        ("? ⇒ {(?, 0), (?, 1)}", "λx. x"),
        ("? ⇒ {({(1, ?)}, 0), ({(1, ?)}, 1)}", "λf. f 1"),
        ("? ⇒ {(2, 4), (3, 9), (7, 49)}", "λx. x × x"),
    ] {
        let answer = answer(&format!(":check {question}"));
        let own = answer.proof().and_then(|proof| proof.claim().subject()).unwrap().1;
        assert!(own.alpha_eq(&term(found)), "{question}: {}", text(own));
    }
    for table in
        ["{(1, 0), (1, 1)}", "{(1, 0), (1, ∅)}", "{(0, {(1, 2)}), (0, {(1, 3)})}", "{(∅, 0), ({(1, 2)}, 1)}"]
    {
        assert_eq!(verdict(&format!("? ⇒ {table}")), Fails, "{table}");
    }
    // Its input is no function's table, so it may be called twice with two results.
    assert_eq!(verdict("? ⇒ {({(1, 0), (1, 1)}, 0), ({(1, 0), (1, 1)}, 1)}"), Holds);
}

/// With a hole for one part.
fn cut(random: &mut Rng, whole: &Value) -> Value {
    let hole = Value::hole(Hole(0));
    match whole.kind() {
        _ if random.u8(..4) == 0 => hole,
        ValueKind::Map(v, w) if random.bool() => Value::map(cut(random, v), w.clone()),
        ValueKind::Map(v, w) => Value::map(v.clone(), cut(random, w)),
        ValueKind::Join(v, w) if random.bool() => Value::join(cut(random, v), w.clone()),
        ValueKind::Join(v, w) => Value::join(v.clone(), cut(random, w)),
        ValueKind::Table(rows) if let Some(row) = random.choice(rows.sorted()) => {
            let (input, output) = match random.bool() {
                true => (cut(random, &row.input), row.output.clone()),
                false => (row.input.clone(), cut(random, &row.output)),
            };
            Value::table(rows.without(row).with(Row { input, output }))
        }
        _ => hole,
    }
}

/// A claim about `λf. λx. e` that is true, and says something.
fn true_claim(random: &mut Rng, model: Model) -> Option<(Term, Value)> {
    let (size, [f, x]) = (random.usize(3..14), ["f", "x"].map(Name::new));
    if model == Model::Filter {
        let closed = Term::lam(f, Term::lam(x, generate::pure_term(random, size, &[f, x])));
        let found =
            answer(&format!(":set fuel 50000\n:check {} ↓ ?", text(&closed))).content.value().cloned()?;
        let other = generate::filter_value(random, 7, &["u", "v"]);
        let has_other = filter::has(&Env::EMPTY, &closed, &other, &mut fuel(5_000)) == Ok(true);
        return Some((closed, if has_other { other } else { found }));
    }
    let body = generate::cbv_term(random, size, &[f, f, x]);
    let given = [generate::table_value(random, 2), generate::table_value(random, 1)];
    let env = Env::EMPTY.bind(f, given[0].clone()).bind(x, given[1].clone());
    let run = cbv::check(&Query::new(model, &env, &body, None), &mut fuel(5_000)).ok()?.derivation()?;
    let table = given
        .into_iter()
        .rfold(run.claim().value()?.clone(), |output, input| Value::single_row(input, output));
    (!body.free().is_empty()).then(|| (Term::lam(f, Term::lam(x, body)), table))
}

#[test]
fn a_part_cut_from_a_true_claim_is_filled_again_and_the_claim_reads_back() {
    let mut random = Rng::with_seed(29);
    for (model, sign) in [(Model::Filter, "↓"), (Model::Cbv, "⇒")] {
        let (mut asked, mut missed) = (0, Vec::new());
        while asked < 300 {
            let Some((term, whole)) = true_claim(&mut random, model) else { continue };
            let mut open = cut(&mut random, &whole);
            if random.bool() {
                open = cut(&mut random, &open);
            }
            let open = spelled(&Formula::Value(open), &Settings::default());
            let question = format!("{} {sign} {open}", text(&term));
            let found = answer(&format!(":set fuel 400000\n:check {question}"));
            asked += 1;
            match found.verdict() {
                Some(Holds) => {
                    let claim = written(found.content.ruling().unwrap().question());
                    assert!(!claim.contains('?') && verdict(&claim) == Holds, "{question}: {claim}");
                }
                Some(Unknown) => missed.push(question),
                _ => panic!("{}", screen(&format!(":check {question}"))),
            }
        }
        println!("{model:?}: {} of {asked} are not filled: {missed:#?}", missed.len());
        assert!(missed.len() <= 6);
    }
}

#[test]
fn no_filling_makes_a_refuted_claim_true() {
    let (mut random, f) = (Rng::with_seed(30), Name::new("f"));
    let mut refuted = [0, 0];
    for round in 0..3000 {
        let (model, size) = ([Model::Filter, Model::Cbv][round % 2], random.usize(2..12));
        let some_value = |random: &mut Rng| match model {
            Model::Filter => {
                let size = random.usize(1..7);
                generate::filter_value(random, size, &[])
            }
            _ => generate::table_value(random, 2),
        };
        let make = if model == Model::Filter { generate::pure_term } else { generate::cbv_term };
        let (term, given, wanted) =
            (make(&mut random, size, &[f]), some_value(&mut random), some_value(&mut random));
        let (env, value) = (Env::EMPTY.bind(f, cut(&mut random, &given)), cut(&mut random, &wanted));
        let is_refuted = match model {
            Model::Filter => filter::has(&env, &term, &value, &mut fuel(5_000)) == Ok(false),
            _ => {
                let goal = Lack { model, env: env.clone(), term: term.clone(), value: Some(value.clone()) };
                matches!(running::refutation(goal, &mut fuel(20_000)), Ok(Some(_)))
            }
        };
        refuted[round % 2] += usize::from(is_refuted);
        for _ in (0..12).filter(|_| is_refuted) {
            let mut fill = |open: &Value| open.filled(&mut |_| Some(some_value(&mut random)));
            let (env, value) = (Env::EMPTY.bind(f, fill(env.value_of(f).unwrap())), fill(&value));
            let holds = match model {
                Model::Filter => filter::has(&env, &term, &value, &mut fuel(5_000)) == Ok(true),
                _ => cbv::check(&Query::new(model, &env, &term, Some(&value)), &mut fuel(5_000))
                    .is_ok_and(|outcome| outcome.derivation().is_some()),
            };
            assert!(!holds, "{} has {value:?} in {env:?}", text(&term));
        }
    }
    assert!(refuted.iter().all(|count| *count > 20), "{refuted:?}");
}

/// Lemma 3.3, for closed terms.
#[test]
fn a_term_runs_to_a_result_that_is_related_to_each_of_its_values() {
    let (mut random, mut related) = (Rng::with_seed(31), 0);
    while related < 200 {
        let Some((term, table)) = true_claim(&mut random, Model::Cbv) else { continue };
        if let Ok(Some(found)) = relation::decide(&Env::EMPTY.close(&term), &table, &mut fuel(200_000)) {
            assert!(found.claim().denied().is_none(), "{} and {table:?}", text(&term));
            related += 1;
        }
        assert!(!matches!(relation::empty(Hole::ANY, &table, &mut fuel(50_000)), Ok(Some(_))), "{table:?}");
    }
}

#[test]
fn the_relation_draws_a_run_for_each_row_and_fails_with_an_argument() {
    shows(":derive ⟨λx. x + 1, ∅⟩ ∈ 𝒢({(1, 2), (5, 6)})", &["x + 1 ⇓ 2", "x + 1 ⇓ 6", "𝒢-table"]);
    shows(
        ":check ⟨λf. f 0, ∅⟩ ∈ 𝒢({({(1, 2)}, 2)})",
        &["fails", "⟨λn. if n = 1 then 2 else Ω, ∅⟩", "no result"],
    );
    shows(":check ⟨λx. x + 1, ∅⟩ ∈ 𝒢({(2, 4)})", &["fails", "run on 2, gives 3", "only the integer 4"]);
    for slip in ["fact ∈ 𝒢({(1, 1)})", "{(1, 1)} ∈ 𝒢(λx. x)"] {
        shows(&format!(":check {slip}"), &["𝒢 holds integers and closures"]);
    }
    // Nothing is related to the row's input, so any closure will do, though its λ lacks the table.
    assert_eq!(verdict("⟨λf. 0, ∅⟩ ∈ 𝒢({({(1, 0), (1, 1)}, 5)})"), Holds);
    assert_eq!(verdict("λf. 0 ⇒ {({(1, 0), (1, 1)}, 5)}"), Fails);
}

#[test]
fn the_kernel_refuses_a_relation_that_is_not_borne_out() {
    let proof = |claim: &str| answer(&format!(":check {claim}")).proof().cloned().unwrap();
    let whole = proof("⟨λx. x + 1, ∅⟩ ∈ 𝒢({(1, 2), (5, 6)})");
    let (closure, premises) = (Env::EMPTY.close(&term("λx. x + 1")), whole.premises().to_vec());
    let table =
        |text, premises: &[Derivation]| kernel::relation::table(&closure, &value(text), premises.to_vec());
    assert!(table("{(1, 2), (5, 6)}", &premises).is_ok());
    assert!(
        table("{(1, 2), (5, 7)}", &premises).is_err() && table("{(1, 2), (5, 6)}", &premises[..2]).is_err()
    );
    let has = proof("x := 7 ⊢ λy. x ⇒ {(∅, 7)}");
    for (captive, is_sound) in [(7, true), (8, false)] {
        let closure = Env::EMPTY.bind(Name::new("x"), Value::int(captive)).close(&term("λy. x"));
        let related = vec![kernel::relation::int(&captive.into())];
        assert_eq!(kernel::relation::by_lemma(&closure, has.clone(), related).is_ok(), is_sound);
    }
    let function = value("{(1, 0), (2, 1)}");
    let rows = function.as_table().unwrap().sorted();
    assert!(
        kernel::relation::empty(Hole::ANY, &function, [rows[0], rows[1]], vec![proof("1 ∈ 𝒢(1)")]).is_err()
    );
}

#[test]
fn near_equal_pairs_are_told_apart_by_a_program_or_proved_interchangeable() {
    let (mut random, free) = (Rng::with_seed(32), ["f", "g"].map(Name::new));
    let (mut asked, mut unsettled) = (0, Vec::new());
    while asked < 600 {
        let size = random.usize(5..22);
        let m = generate::cbv_term(&mut random, size, &free);
        let n = near(&mut random, Model::Cbv, &m, &free);
        let question =
            written(&Question { env: Env::EMPTY, form: Form::Interchangeable(m.clone(), n.clone()) });
        asked += usize::from(m != n);
        let script = format!(":set fuel 2000000\n:model cbv\n:check {question}");
        unsettled.extend((m != n && answer(&script).verdict().unwrap() == Unknown).then_some(question));
    }
    println!("{} of {asked} are unknown: {unsettled:#?}", unsettled.len());
    assert!(unsettled.len() * 20 < asked);
}
