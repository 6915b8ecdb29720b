//! Each rule refuses a wrong use.

use crate::kernel::{Checked, Derivation, filter, order};
use crate::syntax::{Claim, Env, Name, Term, Value};
use crate::tests::{term, value};

fn refused(attempt: Checked) {
    assert!(attempt.is_err(), "the kernel accepted {:?}", attempt.map(|proof| proof.claim().clone()));
}

fn env(bindings: &[(&str, &str)]) -> Env {
    bindings.iter().fold(Env::EMPTY, |env, (x, v)| env.bind(Name::new(x), value(v)))
}

fn var(env: &Env, x: &str) -> Derivation {
    filter::var(env, Name::new(x)).unwrap()
}

fn refl(text: &str) -> Derivation {
    order::refl(&value(text)).unwrap()
}

#[test]
fn var_gives_exactly_the_innermost_value() {
    let gamma = env(&[("x", "u"), ("x", "v")]);
    assert_eq!(var(&gamma, "x").claim(), &Claim::Denotes(gamma.clone(), term("x"), value("v")));
    refused(filter::var(&gamma, Name::new("y")));
}

#[test]
fn map_intro_needs_a_parameter() {
    refused(filter::map_intro(filter::bottom_intro(&Env::EMPTY, &term("id")).unwrap()));
    refused(filter::map_intro(refl("u")));
}

#[test]
fn map_elim_needs_the_very_same_input_and_environment() {
    let gamma = env(&[("f", "(u ⊔ v) ↦ w"), ("x", "v ⊔ u"), ("y", "u ⊔ v")]);
    assert!(filter::map_elim(var(&gamma, "f"), var(&gamma, "y")).is_ok());
    refused(filter::map_elim(var(&gamma, "f"), var(&gamma, "x")));
    refused(filter::map_elim(var(&gamma, "x"), var(&gamma, "y")));
    refused(filter::map_elim(var(&gamma, "f"), var(&env(&[("y", "u ⊔ v")]), "y")));
}

#[test]
fn bottom_intro_is_for_pure_terms() {
    refused(filter::bottom_intro(&Env::EMPTY, &Term::int(1.into())));
}

#[test]
fn join_intro_needs_one_term_and_one_environment() {
    let gamma = env(&[("x", "u"), ("y", "v")]);
    refused(filter::join_intro(var(&gamma, "x"), var(&gamma, "y")));
    refused(filter::join_intro(var(&gamma, "x"), var(&env(&[("x", "w")]), "x")));
}

#[test]
fn sub_only_goes_down() {
    let up = order::conj_r1(refl("u"), &value("v")).unwrap();
    assert!(filter::sub(var(&env(&[("x", "u ⊔ v")]), "x"), up.clone()).is_ok());
    refused(filter::sub(var(&env(&[("x", "u")]), "x"), up));
}

#[test]
fn the_order_refuses_premises_that_do_not_match() {
    let not_an_order = || var(&env(&[("x", "u")]), "x");
    refused(order::conj_l(refl("u"), refl("v")));
    refused(order::trans(refl("u"), refl("v")));
    refused(order::conj_r1(not_an_order(), &value("v")));
    refused(order::conj_r2(&value("v"), not_an_order()));
    refused(order::fun(refl("u"), not_an_order()));
    refused(order::bot(&Value::int(1)));
    refused(order::refl(&Value::empty()));
    refused(order::dist(&value("u"), &value("v"), &Value::int(1)));
}

#[test]
fn fun_is_contravariant() {
    let proof = order::fun(order::bot(&value("u")).unwrap(), refl("w")).unwrap();
    assert_eq!(proof.claim(), &Claim::Below(value("u ↦ w"), value("⊥ ↦ w")));
}

#[test]
fn membership_is_literal() {
    refused(order::member(&value("⊥"), &value("⊥ ↦ ⊥")));
    refused(order::member(&value("u"), &value("u ⊔ v")));
    refused(order::subset(&value("⊥ ⊔ u"), &value("u ⊔ v")));
}

mod by_value {
    use super::*;
    use crate::kernel::cbv::{self, Context};
    use crate::kernel::{intersection, tables};
    use crate::syntax::{Model, Operator, Row, Table, Type, TypeKind};

    fn context(env: &Env) -> Context<'_> {
        const EMPTY: &Table = &Table::EMPTY;
        Context { model: Model::Cbv, env, store: EMPTY }
    }

    fn whole(env: &Env, x: &str) -> Derivation {
        cbv::var(context(env), Name::new(x), env.value_of(Name::new(x)).unwrap()).unwrap()
    }

    fn row(input: &str, output: &str) -> Row {
        Row { input: value(input), output: value(output) }
    }

    #[test]
    fn the_rules_of_figure_2_refuse_wrong_uses() {
        let rho = env(&[("f", "{(1, 2), (∅, 3)}"), ("zero", "0"), ("one", "1")]);
        let of = |x| whole(&rho, x);
        refused(cbv::int(Context { model: Model::Filter, ..context(&rho) }, &1.into()));
        refused(cbv::var(context(&rho), Name::new("f"), &value("{(1, 3)}")));
        refused(cbv::op(Operator::Add, of("one"), of("f")));
        refused(cbv::op(Operator::Add, of("one"), cbv::int(context(&Env::EMPTY), &1.into()).unwrap()));
        assert!(cbv::app(of("f"), of("f"), &row("∅", "3"), &value("3")).is_ok());
        refused(cbv::app(of("f"), of("one"), &row("1", "3"), &value("3")));
        refused(cbv::app(of("f"), of("zero"), &row("1", "2"), &value("2")));
        refused(cbv::app(of("f"), of("one"), &row("1", "2"), &value("3")));
        refused(cbv::if_true(of("zero"), of("one"), &term("1")));
        refused(cbv::if_false(of("one"), &term("1"), of("one")));
        refused(tables::below(&value("{(∅, 1)}"), &value("{({(0, 0)}, 1)}")));
    }

    #[test]
    fn lam_needs_each_row_and_no_other() {
        let lam =
            |table: &str, premises| cbv::lam(context(&Env::EMPTY), &term("id"), &value(table), premises);
        let body = || vec![whole(&env(&[("x", "1")]), "x")];
        assert!(lam("{(1, 1)}", body()).is_ok());
        refused(lam("{(1, 1)}", vec![]));
        refused(lam("{(1, 2)}", body()));
        refused(lam("{(2, 1)}", body()));
        refused(lam("1", vec![]));
        refused(lam("{(1, 1)}", vec![whole(&env(&[("y", "1")]), "y")]));
    }

    #[test]
    fn the_rules_of_figures_5_and_6_refuse_wrong_uses() {
        let [one, top]: [Type; 2] = [TypeKind::Singleton(1.into()).into(), TypeKind::Top.into()];
        let arrow = Type::arrow(one.clone(), one.clone());
        let gamma = Env::EMPTY.declare(Name::new("f"), arrow.clone()).declare(Name::new("n"), one.clone());
        let of = |x| intersection::var(&gamma, Name::new(x)).unwrap();
        let same = |ty| intersection::refl(ty).unwrap();
        let up = || intersection::top(&one, &one).unwrap();
        refused(intersection::arrow([up(), up(), same(&one), same(&one)]));
        refused(intersection::trans(up(), same(&arrow)));
        refused(intersection::meet(same(&arrow), same(&top)));
        refused(intersection::meet_left(&one, &top));
        refused(intersection::meet_right(&top, &one));
        refused(intersection::var(&gamma, Name::new("y")));
        refused(intersection::top_intro(&gamma, &term("f")));
        refused(intersection::meet_intro(of("f"), of("f")));
        refused(intersection::arrow_intro(intersection::int(&Env::EMPTY, &1.into()).unwrap()));
        refused(intersection::arrow_elim(of("f"), of("f")));
        refused(intersection::op(Operator::Add, of("n"), of("f")));
        refused(intersection::conditional(of("f"), of("n"), &term("1")));
        refused(intersection::sub(of("n"), up()));
    }
}
