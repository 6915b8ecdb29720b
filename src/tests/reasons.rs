//! What stands under a verdict is true.

use fastrand::Rng;

use super::interpreter::{self, Failure, Outcome};
use super::{fuel, generate, screen, shows, term};
use crate::answer::{Answer, Block, Formula, Piece, Prose, Verdict};
use crate::engine::filter;
use crate::engine::filter::order::Order;
use crate::engine::filter::unknowns::Choice;
use crate::judge::{self, SearchContext};
use crate::reader::scan;
use crate::session::{Call, Session};
use crate::syntax::{Env, Form, Model, Name, Question, Term, TermKind, Value, ValueKind};

fn flat(script: &str) -> String {
    screen(script).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_bound_is_about_the_whole_run_in_the_users_variables() {
    let reason =
        "n never goes above −1, so the test n = 0 is never true, and the call r (n − 1) never returns";
    shows(":check fact ⇒ {(−1, 1)}", &["when n := −1", &format!("never ends: {reason}")]);
    shows(":check fact 3 + fact (−1) ⇒ 0", &["from some point on, n never goes above"]);
    shows(":check Z (λr n. r (n + 1)) ⇒ {(0, 0)}", &["the call r (n + 1) never returns"]);
    shows(
        ":check (λk. Z (λr n. if n = k then 0 else r (n + 1))) 2 ⇒ {(5, 0)}",
        &["n never goes below 5 and k stays 2, so the test n = k"],
    );
    shows(":check Z (λr n. r (n + 1)) 0 + Z (λs n. s (n + 2)) 0 ⇒ 0", &["the call r (n + 1) never"]);
    shows(":check Z (λr n. if n = 900 then 1 1 else r (n + 1)) 0 ⇒ 0", &["gets stuck or never ends"]);
}

#[test]
fn the_offered_values_bear_out_the_reasons() {
    shows(":check u ↦ w ⊔ v ↦ w ⊑ (u ⊔ v) ↦ w", &["and u ↦ w is not", "take u = ⊥, v = ⊥ ↦ ⊥ and w = ⊥."]);
    shows(":check λx. x ↓ u ⊔ v ↦ w", &["w = ⊥ ↦ ⊥. Then: • x must have ⊥ ↦ ⊥"]);
}

#[test]
fn only_rows_that_give_the_result_are_discussed() {
    shows(":check f := Ht(2) ⊢ M ⇒ Mt(4)", &["must give Ft(3), but no row of Ht(2) gives that."]);
    shows(":check f := {(1, 2), (1, 3), (2, 4)} ⊢ f 1 ⇒ 4", &["that gives it fits 1."]);
    shows(
        ":check f := {({(0, 1)}, 2), ({(1, 1)}, 3)} ⊢ f id ⇒ 2",
        &["one row to try for 2. ({(0, 1)}, 2) needs its input", "It gives 0, not 1."],
    );
}

#[test]
fn a_thunk_with_a_content_is_not_said_to_loop() {
    for body in ["(λt. 1) (Λa. Ω)", "(λs. (λh. (Λa. h 1) [int]) id) (Λa. Ω)"] {
        let shown = flat(&format!(":check Λa. {body} ⇒ thunk(none)"));
        assert!(shown.starts_with("fails") && shown.contains("but the body gives 1."), "{shown}");
        assert!(!shown.contains("never ends"), "{shown}");
    }
    shows(":check (λt. 1) (Λa. Ω) ⇒ 2", &["gives thunk(none).", "It gives 1, not 2."]);
    shows(":check Λa. Ω ⇒ thunk(some(1))", &["must give 1.", "never ends"]);
}

#[test]
fn a_part_of_a_result_is_not_taken_for_the_whole() {
    shows(":check (1, id 2) ⇒ ⟨1, 3⟩", &["second part must give 3. • It gives 2, not 3."]);
    shows(":check Λa. 1 ⇒ thunk(some(2))", &["content must give 2. • It gives 1, not 2."]);
}

#[test]
fn by_name_a_loop_is_not_said_to_have_no_value() {
    shows(":check Ω ≃ Y id", &["Both have only ⊥"]);
}

#[test]
fn every_verdict_names_its_model() {
    shows(":check K 1 Ω ≃ 1", &["fails: K 1 Ω ≃ 1, by value"]);
    shows(":check K id Ω ≃ id", &["holds: K id Ω ≃ id, by name in the filter model"]);
    assert!(!flat(":check K id Ω ≃ id").contains("common-reduct"));
    for (claim, model) in [
        ("id ↓ u ↦ u", "in the filter model"),
        ("id ↓ u ↦ v", "in the filter model"),
        ("I ≃ id", "by name"),
        ("fact 3 ⇒ 6", "by value"),
        ("fact 3 ⇒ 7", "by value"),
        ("(Λa. 1) [int] ⇒ 2", "in System F"),
        ("!(ref 1) ⇒ 1", "with references"),
    ] {
        for command in ["check", "assert", "refute", "derive"] {
            shows(&format!(":{command} {claim}"), &[model]);
            shows(&format!(":set fuel 1\n:{command} {claim}"), &[model]);
        }
    }
}

#[test]
fn a_name_is_not_offered_in_place_of_itself() {
    for statement in ["g", ":check g 1 ⇒ 1"] {
        shows(&format!("g = λa. h a\nh = λa. a\n{statement}"), &["`h` was defined after the definition"]);
    }
}

#[test]
fn a_read_that_is_called_keeps_its_brackets() {
    shows(":check λr. (!r) 1 + id !r ⇒ ∅", &["λr. (!r) 1 + id !r"]);
}

/// The number that follows a phrase.
fn number_after(shown: &str, phrase: &str) -> Option<i64> {
    let (_, rest) = shown.split_once(phrase)?;
    rest.split([' ', ',', '.']).next()?.replace('−', "-").parse().ok()
}

#[test]
fn a_stated_bound_holds_throughout_the_run() {
    let (mut random, mut bounds) = (Rng::with_seed(1), 0);
    for _ in 0..60 {
        let (start, stop, step) = (random.i64(-6..7), random.i64(-3..4), [-2, -1, 1, 2][random.usize(..4)]);
        let function = format!("(λk. Z (λr n. if n = k then 0 else 1 + r (n + ({step})))) ({stop})");
        let claim = match random.u8(..3) {
            0 => format!("{function} ({start}) ⇒ 99"),
            1 => format!("{function} ⇒ {{({start}, 99)}}"),
            _ => format!("m := {start} ⊢ {function} m ⇒ 99"),
        };
        let shown = flat(&format!(":set fuel 20000\n:check {claim}"));
        let run: Vec<i64> = (0..500).map(|round| start + round * step).collect();
        if let Some(rounds) = run.iter().position(|n| *n == stop) {
            assert_eq!(number_after(&shown, "It gives "), Some(rounds as i64), "{shown}");
            continue;
        }
        assert!(!shown.contains("It gives") && !shown.contains("x x"), "{shown}");
        let since = if shown.contains("from some point on") { 400 } else { 0 };
        let (high, low) =
            (number_after(&shown, "n never goes above "), number_after(&shown, "n never goes below "));
        let is_within = |n: &i64| high.is_none_or(|high| *n <= high) && low.is_none_or(|low| *n >= low);
        assert!(run[since..].iter().all(is_within), "{shown}");
        assert!(number_after(&shown, "k stays ").is_none_or(|k| k == stop), "{shown}");
        bounds += usize::from(high.or(low).is_some());
    }
    assert!(bounds > 15, "{bounds}");
}

fn decide(session: &Session, model: Model, form: Form) -> Option<Answer> {
    let statement = scan::statements("claim").next()?;
    let mut context = SearchContext { session, call: &Call::from(&statement, 0), model, fuel: fuel(50_000) };
    let answer = judge::decide(&Question { env: Env::EMPTY, form }, &mut context).ok()?;
    (answer.verdict() == Some(Verdict::Fails)).then_some(answer)
}

/// Each sentence under a verdict: its words with `_` for each formula, and its values.
fn sentences(answer: &Answer) -> Vec<(String, Vec<Value>)> {
    let split = |Prose(pieces): &Prose| {
        let (mut words, mut values) = (String::new(), Vec::new());
        for piece in pieces {
            words += if let Piece::Text(text) = piece { text } else { "_" };
            if let Piece::Formula(Formula::Value(value)) = piece {
                values.push(value.clone());
            }
        }
        (words, values)
    };
    let prose = answer.blocks.iter().filter_map(|block| match block {
        Block::Point(prose) | Block::Paragraph(prose) => Some(prose),
        _ => None,
    });
    prose.map(split).collect()
}

#[test]
fn a_stated_result_or_fate_is_that_of_the_run() {
    let (mut random, session, mut seen) = (Rng::with_seed(2), Session::default(), [0; 3]);
    let endless =
        [term("Ω"), term("Z (λr n. r (n + 1)) 0"), term("Z (λr n. if n = 99 then 1 1 else r (n + 1)) 0")];
    for round in 0..400 {
        // The variable is a function that gives no result, which the term may or may not call.
        let x = Name::new("x");
        let trap = Term::lam(Name::new("y"), endless[round % 3].clone());
        let mut program = Term::app(Term::lam(x, generate::cbv_term(&mut random, 9, &[x])), trap);
        let mut model = Model::Cbv;
        if round % 4 == 0 && interpreter::run(&program).is_ok() {
            let unused = TermKind::TypeLam(Name::new("a"), endless[0].clone()).into();
            (program, model) = (Term::app(Term::lam(Name::new("t"), program), unused), Model::SystemF);
        }
        let form =
            Form::Evaluates { term: program.clone(), value: Some(Value::int(77)), before: None, after: None };
        let Some(answer) = decide(&session, model, form) else { continue };
        let run = interpreter::run(&program);
        for (words, values) in sentences(&answer) {
            let (kind, is_true) = match words.as_str() {
                "It gives _, not _." => {
                    (0, matches!(&run, Ok(Outcome::Int(n)) if Some(n) == values[0].as_int()))
                }
                _ if words.starts_with("The run never ends") => (1, matches!(run, Err(Failure::TooLong))),
                _ if words.starts_with("The run is stuck") => (2, matches!(run, Err(Failure::Stuck))),
                _ if words.starts_with("The run gets stuck or") => (2, run.is_err()),
                _ => continue,
            };
            assert!(is_true, "{words} {program:?}");
            seen[kind] += 1;
        }
    }
    assert!(seen.iter().all(|count| *count > 5), "{seen:?}");
}

#[test]
fn a_blamed_part_fails_at_the_offered_values() {
    let (mut random, session, mut blamed) = (Rng::with_seed(3), Session::default(), 0);
    for round in 0..400 {
        let [v, w] = [(); 2].map(|()| generate::filter_value(&mut random, 5, &["u", "v", "w"]));
        let subject = generate::pure_term(&mut random, 5, &[]);
        let v = Value::join(v, generate::filter_value(&mut random, 2, &["u", "v"]));
        let is_order = round % 2 == 0;
        let form = if is_order {
            Form::Below(v.clone(), w.clone())
        } else {
            Form::Denotes(subject.clone(), Some(v.clone()))
        };
        let Some(answer) = decide(&session, Model::Filter, form) else { continue };
        let said = sentences(&answer);
        let mut choice = Choice(Default::default());
        for (_, values) in said.iter().filter(|(words, _)| words.starts_with("It is false for real")) {
            for pair in values.chunks(2) {
                let ValueKind::Unknown(name) = pair[0].kind() else { panic!("{:?}", pair[0]) };
                choice.0.insert(*name, pair[1].clone());
            }
        }
        let real = |value: &Value| choice.apply(value, &mut fuel(10_000)).unwrap();
        let below =
            |v: &Value, w: &Value| Order::default().below(&real(v), &real(w), &mut fuel(100_000)).unwrap();
        let has = || filter::has(&Env::EMPTY, &subject, &real(&v), &mut fuel(100_000)).unwrap();
        assert!(if is_order { !below(&v, &w) } else { !has() });
        for (words, values) in &said {
            let (part, whole) = match values.as_slice() {
                [whole, part] if words.starts_with("Each part of a join") => (part, whole),
                [part, _, whole] if words.contains("there is no factor") => (part, whole),
                [part, whole] if words.contains("only a join that contains it") => (part, whole),
                [_, _, whole, part] if words.starts_with("The rows whose input") => (part, whole),
                [_, _, part, whole] if words.contains("cannot be shown") => (part, whole),
                _ => continue,
            };
            assert!(!below(part, whole), "{words} {values:?}");
            blamed += 1;
        }
    }
    assert!(blamed > 200, "{blamed}");
}
