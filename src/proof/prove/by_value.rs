//! The paper's rules, read from the conclusion up.

use std::rc::Rc;

use crate::answer::{Prose, say};
use crate::engine::cbv::{self as engine, Query};
use crate::engine::induction::by_hand;
use crate::engine::{Fuel, Outcome};
use crate::kernel::cbv::{self, Context};
use crate::kernel::{Derivation, Rule};
use crate::proof::state::goals::{Applied, step};
use crate::syntax::{Claim, Evaluation, Row, Term, TermKind, Value};

const ARGUMENT: &str = "the argument's value, as in `app 3`; or a table and that, as in `app t, 3`";

/// What a rule must be given, if it fits the goal and the goal does not say.
pub fn wanted(rule: Rule, goal: &Evaluation) -> Option<&'static str> {
    matches!((rule, goal.term.kind()), (Rule::App, TermKind::App(..))).then_some(ARGUMENT)
}

/// The values that the last step of a derivation was given.
pub fn needed(derivation: &Derivation) -> Vec<&Value> {
    let mut values: Vec<&Value> =
        derivation.premises().iter().filter_map(|premise| premise.claim().value()).collect();
    match (derivation.rule(), values.as_slice(), derivation.claim().value()) {
        (Rule::App, [table, argument], Some(result))
            if **table == Value::single_row((*argument).clone(), result.clone()) =>
        {
            values.split_off(1)
        }
        (Rule::App | Rule::Op, ..) => values,
        _ => Vec::new(),
    }
}

pub fn apply(
    rule: Rule,
    values: &[Value],
    goal: &Evaluation,
    hypotheses: &[Derivation],
    fuel: &mut Fuel,
) -> Applied {
    let Evaluation { term, value, .. } = goal.clone();
    let has = |term: &Term, value: &Value| {
        Claim::Evaluates(Evaluation { term: term.clone(), value: value.clone(), ..goal.clone() })
    };
    let leaf = |checked: crate::kernel::Checked, reason: Prose| {
        let derivation =
            checked.ok().filter(|derivation| derivation.claim().value() == Some(&value)).ok_or(reason)?;
        step([], move |[]| Ok(derivation.clone()))
    };
    match (rule, term.kind(), values) {
        (Rule::Int, _, []) if let Some(n) = term.as_number() => {
            leaf(cbv::number(context(goal), &n), say!("{} has only itself, not {}.", &n, &value))
        }
        (Rule::Lookup, TermKind::Var(x), []) => {
            let whole = goal.env.value_of(*x).unwrap_or(&value);
            leaf(
                cbv::var(context(goal), *x, &value),
                say!("{} is not {}⊑ {}, the value of {}.", &value, seen_to_be(&value, whole), whole, *x),
            )
        }
        (Rule::Lam, TermKind::Lam(x, _, body), []) => {
            let rows = value.as_table().ok_or_else(|| match value.as_union() {
                Some(_) => say!(
                    "it needs every row, and {} does not show them all. Try `induction` or `∪-intro`.",
                    &value
                ),
                None if value.as_variable().is_some() => {
                    say!("a λ has only tables, and {} may not be one.", &value)
                }
                None => say!("a λ has only tables, and {} is not one.", &value),
            })?;
            let premise = |row: &Row| Evaluation {
                env: goal.env.bind(*x, row.input.clone()),
                term: body.clone(),
                value: row.output.clone(),
                ..goal.clone()
            };
            let (subgoals, goal) =
                (rows.sorted().into_iter().map(premise).map(Claim::Evaluates).collect(), goal.clone());
            Ok((
                subgoals,
                Rc::new(move |premises| cbv::lam(context(&goal), &goal.term, &goal.value, premises)),
            ))
        }
        (Rule::Op, &TermKind::Op(operator, ref e1, ref e2), [] | [_, _]) => {
            let mut operand = |position: usize, term| {
                values.get(position).cloned().or_else(|| run(goal, term, hypotheses, fuel))
            };
            let (a, b) =
                operand(0, e1).zip(operand(1, e2)).ok_or("it needs the two operands, as in `op 2, 3`.")?;
            if !a.is_number() || !b.is_number() {
                return Err("both operands must be integers.".into());
            }
            let result = a.combine(operator, &b).map_err(|limit| limit.to_string())?.ok_or_else(|| {
                say!("{} {} {} may depend on the variables. Try `induction`.", &a, operator.symbol(), &b)
            })?;
            if result != value {
                return Err(if a.is_symbolic() || b.is_symbolic() {
                    say!("{} and {} give {}, and the goal is {}.", &a, &b, &result, &value)
                } else {
                    say!("{} {} {} is {}, not {}.", &a, operator.symbol(), &b, &result, &value)
                });
            }
            step([has(e1, &a), has(e2, &b)], move |[left, right]| cbv::op(operator, left, right))
        }
        (Rule::App, TermKind::App(e1, e2), [.., argument]) if values.len() <= 2 => {
            let table = if let [table, _] = values {
                table.clone()
            } else {
                Value::single_row(argument.clone(), value.clone())
            };
            if table.as_table().is_none() && table.as_union().is_some() {
                return Err(say!("{} does not show all its rows. Give just the argument's value.", &table));
            }
            let row = engine::serving_row(&table, argument, &value).cloned().ok_or_else(|| {
                say!("no row of {} has an input ⊑ {} and gives {}.", &table, argument, &value)
            })?;
            step([has(e1, &table), has(e2, argument)], move |[function, argument]| {
                cbv::app(function, argument, &row, &value)
            })
        }
        (Rule::IfTrue, TermKind::If(e1, e2, e3), [] | [_]) => {
            let is_true = |test: &Value| test.is_zero() == Some(false);
            let test = values
                .first()
                .cloned()
                .or_else(|| run(goal, e1, hypotheses, fuel).filter(is_true))
                .unwrap_or_else(|| Value::int(1));
            let (e3, test) =
                (e3.clone(), Some(test).filter(is_true).ok_or("the test must be an integer other than 0.")?);
            step([has(e1, &test), has(e2, &value)], move |[test, branch]| cbv::if_true(test, branch, &e3))
        }
        (Rule::IfFalse, TermKind::If(e1, e2, e3), []) => {
            let e2 = e2.clone();
            step([has(e1, &Value::int(0)), has(e3, &value)], move |[test, branch]| {
                cbv::if_false(test, &e2, branch)
            })
        }
        (Rule::Op, TermKind::Op(..), _) => Err("it takes the two operands, as in `op 2, 3`.".into()),
        (Rule::App, TermKind::App(..), _) => Err(say!("it needs {}.", ARGUMENT)),
        (Rule::Int, TermKind::Int(_) | TermKind::Number(_), _)
        | (Rule::Lookup, TermKind::Var(_), _)
        | (Rule::Lam, TermKind::Lam(..), _)
        | (Rule::IfTrue | Rule::IfFalse, TermKind::If(..), _) => Err("it takes no value.".into()),
        (Rule::Int, ..) => Err(say!("{} is not an integer.", &term)),
        (Rule::Lookup, ..) => Err(say!("{} is not a variable.", &term)),
        (Rule::Lam, ..) => Err(say!("{} is not a λ.", &term)),
        (Rule::Op, ..) => Err(say!("{} is not arithmetic.", &term)),
        (Rule::App, ..) => Err(say!("{} is not an application.", &term)),
        _ => Err(say!("{} is not an `if`.", &term)),
    }
}

/// With variables, `⊑` may be true and not evident.
fn seen_to_be(v: &Value, w: &Value) -> &'static str {
    if v.is_symbolic() || w.is_symbolic() { "seen to be " } else { "" }
}

fn context(goal: &Evaluation) -> Context<'_> {
    Context { model: goal.model, env: &goal.env, store: &goal.stores.before }
}

/// What a part of the goal's term gives, for a student who leaves the arithmetic to us.
fn run(goal: &Evaluation, term: &Term, hypotheses: &[Derivation], fuel: &mut Fuel) -> Option<Value> {
    let claim = Claim::Evaluates(goal.clone());
    if claim.is_symbolic() {
        return by_hand::value_of(&claim, term, hypotheses, fuel).ok()?;
    }
    match engine::check(&Query::new(goal.model, &goal.env, term, None), fuel).ok()? {
        Outcome::Holds(derivation) => derivation.claim().value().cloned(),
        Outcome::Fails(_) => None,
    }
}
