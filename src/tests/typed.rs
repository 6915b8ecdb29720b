//! System F and references.

use super::cbv::derive;
use super::interpreter::{self, Failure, Outcome as Ran};
use super::programs::programs;
use super::syntax::spellings;
use super::{answer, fuel, screen, shows, term, value, verdict};
use crate::answer::{Formula, Verdict};
use crate::engine::cbv::{Query, probe, running};
use crate::engine::typecheck;
use crate::kernel::cbv::{self as rule, Context};
use crate::kernel::refutation::{self, Lack, by_value};
use crate::kernel::type_sets::{self, Membership};
use crate::kernel::{Rule, refs, systemf, typing};
use crate::render::spelled;
use crate::syntax::{Claim, Env, Evaluation, Model, Name, Operator, Table, Value};

#[test]
fn well_typed_programs_give_what_an_interpreter_gives_and_never_go_wrong() {
    for model in [Model::SystemF, Model::Refs] {
        let mut integers = 0;
        for (program, ty) in programs(model, 17, 10).take(700) {
            let typing =
                typecheck::infer(&Env::EMPTY, &program, None, &mut fuel(1_000_000)).unwrap().ok().unwrap();
            assert!(typing.claim().ty().unwrap().alpha_eq(&ty), "{program:?}");
            let has = |value: &Value| {
                derive(model, &Env::EMPTY, &program, Some(value)).map(|proof| proof.is_some())
            };
            assert_ne!(has(&Value::wrong()), Some(true), "{program:?}");
            match interpreter::run(&program) {
                Ok(Ran::Int(n)) => {
                    let other = Operator::Add.apply(&n, &1.into()).unwrap();
                    assert_eq!(
                        [has(&Value::int(n)), has(&Value::int(other))],
                        [Some(true), Some(false)],
                        "{program:?}"
                    );
                    integers += 1;
                }
                outcome => assert_ne!(outcome.err(), Some(Failure::Stuck)),
            }
        }
        assert!(integers > 300, "{integers}");
    }
}

#[test]
fn theorem_4_every_value_is_in_its_types_set() {
    let mut tables = 0;
    for (program, ty) in programs(Model::SystemF, 18, 6).take(500) {
        let Some(Some(run)) = derive(Model::SystemF, &Env::EMPTY, &program, None) else { continue };
        let query = Query::new(Model::SystemF, &Env::EMPTY, &program, None);
        let value = probe::richer(&query, run.claim().value().unwrap(), 0, &mut fuel(40_000)).unwrap();
        if let Some(Some(_)) = derive(Model::SystemF, &Env::EMPTY, &program, Some(&value)) {
            assert!(
                matches!(type_sets::member(&value, &ty, 1_000_000), Membership::Holds(_)),
                "{program:?} ⇒ {value:?}"
            );
            tables += usize::from(value.rank() > 0);
        }
    }
    assert!(tables > 40, "{tables}");
}

/// The printed rule fails by using a row that was made for another store. So give the function
/// rows from many stores, and let the search choose among them.
#[test]
fn no_row_from_another_store_gives_a_second_result() {
    let settings = crate::settings::Settings::default();
    let bodies = ["ref 2", "ref !r", "r := 7", "let s = ref 3 in r := !s", "let _ = r := !r + 1 in ref 5"];
    let before = ["0", "ref 8", "r := 4", "let _ = ref 8 in ref 9"];
    for body in bodies {
        let program = |function: &str, first: &str| {
            format!("let r = ref 1 in let _ = {first} in let c = {function} 0 in 10 × !r + !c")
        };
        let function = format!("(λu:int. {body})");
        let mut rows = Table::EMPTY;
        for first in before {
            let run = answer(&format!(":derive {}", program(&function, first)))
                .content
                .derivation()
                .cloned()
                .unwrap();
            let own = run
                .nodes(false)
                .into_iter()
                .find(|node| node.claim().subject().is_some_and(|(_, e)| *e == term(&function)))
                .unwrap();
            rows = rows.union(own.claim().value().unwrap().as_table().unwrap());
        }
        let table = spelled(&Formula::Value(Value::table(rows)), &settings);
        for first in before {
            let Ok(Ran::Int(expected)) = interpreter::run(&term(&program(&function, first))) else {
                panic!()
            };
            let results: Vec<_> = (0..100)
                .filter(|n| {
                    verdict(&format!("f := {table} ⊢ {} ⇒ {n}", program("f", first))) != Verdict::Fails
                })
                .collect();
            assert_eq!(results, [expected.saturated()], "{body} after {first}");
        }
    }
}

#[test]
fn a_type_error_points_at_the_part_and_gives_both_types() {
    let shown = screen(":type (λx:int. x) (λy:int. y)");
    assert!(shown.ends_with("  :type (λx:int. x) (λy:int. y)\n                    ^^^^^^^^^^^\n"), "{shown}");
    shows(":check (λx:int. x) (λy:int. y) : int", &["fails", "has the type int → int, but needs int", "^^^"]);
    shows("(λx:int. x 1) 2", &["wrong", "ill typed"]);
    assert_eq!(verdict("(Λa. Λb. λx:a. x) [b] : ∀c. b → b"), Verdict::Holds);
    assert_eq!(verdict("(λx. x) (λy. y) : int → int"), Verdict::Unknown);
}

#[test]
fn a_thunk_is_empty_only_when_its_body_has_no_value() {
    assert_eq!(verdict("Λa. (fix f:int → int. λn:int. f (n + 1)) 0 ⇒ thunk(none)"), Verdict::Holds);
    let late = "Λa. (fix f:int → int. λn:int. if n = 1000000000 then 0 else f (n + 1)) 0";
    assert_eq!(verdict(&format!("{late} ⇒ thunk(none)")), Verdict::Unknown);
    assert_eq!(verdict("f := {(1, 1)} ⊢ Λa. f 1 ⇒ thunk(none)"), Verdict::Fails);
    assert_eq!(verdict("f := {(1, 1)} ⊢ Λa. f 2 ⇒ thunk(none)"), Verdict::Holds);
    assert_eq!(verdict("(λf. Λa. f 1) id ⇒ thunk(none)"), Verdict::Holds);
    assert_eq!(verdict("f := {(1, 2), (1, 3)} ⊢ (λt. t [int] + t [int]) (Λa. f 1) ⇒ 5"), Verdict::Fails);
    assert_eq!(
        verdict("(fix f:int → int. (λk:int. λn:int. if n then f (n − 1) else k) 7) 3 ⇒ 7"),
        Verdict::Holds
    );
}

/// The flow analysis knows nothing of a given table or thunk, so it settles few of these.
#[test]
fn a_body_has_no_value_only_if_it_is_refuted() {
    let given = [
        ("f", "{(1, 1), (1, 2), (2, 1), (3, wrong)}"),
        ("h", "{(thunk(none), 1)}"),
        ("bad", "wrong"),
        ("full", "thunk(some(5))"),
        ("hollow", "thunk(none)"),
    ];
    let env = given.iter().fold(Env::EMPTY, |env, (x, v)| env.bind(Name::new(x), value(v)));
    let recursion = |body: &str| format!("(fix g:int → int. λn:int. {body}) 1");
    let is_refuted = |body: &str| running::no_value(&env, &term(body), &fuel(20_000)).is_ok();
    let given = given.map(|(x, v)| format!("{x} := {v}")).join(", ");
    for body in [
        "f 4",
        "f (f 1 + 3)",
        "hollow [int]",
        "f (full [int])",
        "(Λb. f 4) [int]",
        "h (λx. x)",
        "f (Λb. 1)",
        "(λx. x) + f 4",
        "f 1 + Ω",
        &recursion("g (f n)"),
        &recursion("if f 2 then 1 + g n else 0"),
        &recursion("if f 2 then g ((Λb. n) [int]) else 0"),
    ] {
        assert!(is_refuted(body), "{body}");
        assert_eq!(verdict(&format!("{given} ⊢ Λa. {body} ⇒ thunk(none)")), Verdict::Holds, "{body}");
    }
    for body in [
        "f 1",
        "f (f 1 + 1)",
        "bad + f 4",
        "f 3 (f 4)",
        "f bad",
        "f [int] + f 4",
        "if f then f 4 else f 4",
        "(1 2) (f 4)",
        "(fix k:int → int. bad) (f 4)",
        "(λk. h (Λb. k 1)) id",
        &recursion("if n = 2 then 0 else g (f n)"),
    ] {
        assert!(!is_refuted(body), "{body}");
    }
    // Nothing may say that a term of systemf lacks one value, or rest on its own goal.
    let goal = Lack { model: Model::SystemF, env, term: term("1"), value: None };
    assert!(by_value::mismatch(&Lack { value: Some(value("2")), ..goal.clone() }).is_err());
    assert!(by_value::as_one_step(&refutation::again(&goal)).is_err());
    assert!(by_value::stuck(&Lack { term: term("1 2"), ..goal }).is_err());
}

#[test]
fn tables_show_the_chain_and_sets_show_the_row() {
    let down = "(fix f:int → int. λn:int. if n = 0 then 1 else n × f (n − 1))";
    shows(
        &format!(":tables {down} 2"),
        &["stage 0 ∅ stage 1 {(0, 1)} stage 2 {(0, 1), (1, 1)} stage 3 {(0, 1), (1, 1), (2, 2)}"],
    );
    shows(
        ":check thunk(some({(1, 2)})) ∈ 𝒯⟦∀a. a → a⟧",
        &["For a, take the set that holds just 1", "The row (1, 2)"],
    );
    shows(":derive !(ref 1)", &["∅ ⊢ ref 1 / ∅ ⇒ @0 / {(@0, 1)}"]);
    shows(":walk let r = ref 1 in !r", &["lowest free address"]);
}

#[test]
fn the_kernel_refuses_wrong_uses_of_the_typed_rules() {
    let rho = [("one", "1"), ("cell", "@0"), ("bad", "wrong"), ("t", "thunk(some(1))")]
        .iter()
        .fold(Env::EMPTY, |env, (x, v)| env.bind(Name::new(x), value(v)));
    let empty = Table::EMPTY;
    let of = |model, x| {
        rule::var(
            Context { model, env: &rho, store: &empty },
            Name::new(x),
            rho.value_of(Name::new(x)).unwrap(),
        )
        .unwrap()
    };
    let (f, r) = (|x| of(Model::SystemF, x), |x| of(Model::Refs, x));
    assert_eq!(systemf::wrong(&term("one one"), vec![f("one"), f("one")]).unwrap().rule(), Rule::Wrong);
    assert!(
        matches!(refs::allocate(r("one")).unwrap().claim(), Claim::Evaluates(Evaluation { value: v, .. }) if *v == value("@0"))
    );
    let refused = [
        systemf::wrong(&term("one + one"), vec![f("one"), f("one")]),
        systemf::wrong(&term("one one"), vec![f("one")]),
        systemf::wrong(&term("λx. bad"), vec![f("bad")]),
        systemf::thunk_some(&term("Λa. t"), f("one")),
        systemf::instance(&term("t [int]"), f("t"), &value("2")),
        systemf::fix_step(f("one"), f("one")),
        systemf::fix_empty(Context { model: Model::SystemF, env: &rho, store: &empty }, &term("id")),
        refs::pair(r("one"), r("bad")),
        refs::project(crate::syntax::Side::Left, r("one")),
        refs::allocate(f("one")),
        refs::read(r("cell"), &value("1")),
        refs::write(r("one"), r("one")),
        typing::step(&Env::EMPTY, &term("1 + 2"), Vec::new()),
    ];
    assert!(refused.iter().all(Result::is_err), "{:?}", refused.iter().position(Result::is_ok));
}

#[test]
fn printed_typed_programs_read_back() {
    for (program, _) in
        programs(Model::SystemF, 19, 6).take(100).chain(programs(Model::Refs, 19, 6).take(100))
    {
        for settings in spellings() {
            let text = spelled(&Formula::Term(program.clone()), &settings);
            assert!(term(&text).alpha_eq(&program), "{text}");
        }
    }
}

#[test]
fn a_failure_names_the_cell_or_the_content_that_differs() {
    let cells = "let a = ref 1 in let b = ref 2 in 7 ⇒ 7";
    shows(&format!(":check {cells} / {{(@0, 1), (@1, 3)}}"), &["the cell @1: • It gives 2, not 3."]);
    shows(&format!(":check {cells} / {{(@0, 3), (@1, 2)}}"), &["the cell @0: • It gives 1, not 3."]);
    shows(":check Λa. 1 2 ⇒ thunk(none)", &["the body gives wrong"]);
}
