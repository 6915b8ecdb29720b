//! Each rule refuses a wrong use.

use super::{Checked, Derivation, filter, order};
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
