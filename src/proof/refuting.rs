//! The rules of refutation by name, read from the conclusion up.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::answer::{Prose, say};
use crate::engine::filter::bounds::{self, LOOP_FUEL};
use crate::engine::filter::order::Order;
use crate::engine::{Fuel, refuting};
use crate::kernel::refutation::values::{self, rows_of};
use crate::kernel::refutation::{self, Lack, by_name};
use crate::kernel::run::{Next, Run, is_real, is_real_value};
use crate::kernel::{Derivation, Refusal, Rule};
use crate::proof::state::goals::{Applied, GoalId, Proof, step};
use crate::syntax::{Claim, Env, Model, Question, Term, TermKind, Value};

const PART: &str = "the part of the value that the term lacks, as in `part v`";
const BOUND: &str = "a bound on the term's values, as in `beyond u`";
const TABLE: &str = "the function's bound, as in `≤-app u`";
const SIDE: &str = "the side of the join that does not fit, as in `⊑-part v`";
const NO_FUEL: &str = "the fuel ran out before this step was settled.";
/// For a `reduce` that is not told how far to go.
const RUN_FUEL: u64 = 500_000;

/// The goal of `:prove ¬ J`, or why there is none.
pub fn goal(denied: &Question, model: Model) -> Result<Claim, &'static str> {
    let claim = denied.claim(model);
    match &claim {
        _ if model != Model::Filter => Err("`:prove ¬ J` is for the filter model, and this is by value"),
        Some(claim @ (Claim::Denotes(..) | Claim::Below(..))) => {
            let is_real_term = claim.subject().is_none_or(|(env, term)| is_real(model, env, term));
            if is_real_term && claim.values().all(|value| is_real_value(model, value)) {
                Ok(claim.clone().negated())
            } else {
                Err("`:prove ¬ J` needs real values, and this has unknowns")
            }
        }
        _ => Err("`:prove ¬ J` takes `M ↓ v` or `v ⊑ w`, with no `?` or `∀`"),
    }
}

/// What a rule must be given, if it fits the goal.
pub fn wanted(rule: Rule, goal: &Claim) -> Option<&'static str> {
    match (rule, goal.affirmed()) {
        (Rule::Part, _) => Some(PART),
        (Rule::Beyond, _) => Some(BOUND),
        (Rule::AtMostApp, Claim::AtMost(_, term, _)) if matches!(term.kind(), TermKind::App(..)) => {
            Some(TABLE)
        }
        (Rule::NotPart, Claim::Below(v, _)) if v.as_join().is_some() => Some(SIDE),
        _ => None,
    }
}

/// Any rule but `reduce`, which is given no value.
pub fn apply(rule: Rule, given: &[Value], proof: &Proof, goal: GoalId, fuel: &mut Fuel) -> Applied {
    let takes_value = matches!(rule, Rule::Part | Rule::Beyond | Rule::AtMostApp | Rule::NotPart);
    if rule != Rule::AtMostApp && given.len() > usize::from(takes_value) {
        return Err(if takes_value { "it takes one value." } else { "it takes no value." }.into());
    } else if let Some(value) = given.iter().find(|value| !is_real_value(Model::Filter, value)) {
        return Err(say!("a refutation has only real values, and {} has an unknown.", value));
    }
    match proof.claim(goal).affirmed() {
        _ if rule == Rule::Again => {
            let again = again(proof, goal)?;
            step([], move |[]| Ok(again.clone()))
        }
        Claim::Denotes(env, term, value) => lacks(rule, given.first(), env, term, value),
        Claim::AtMost(env, term, bound) => at_most(rule, given, env, term, bound, fuel),
        Claim::Below(v, u) => not_below(rule, given.first(), v, u, fuel),
        _ => Err("the goal is of another kind.".into()),
    }
}

fn lacks(rule: Rule, given: Option<&Value>, env: &Env, term: &Term, value: &Value) -> Applied {
    let less = |v: &Value, w: &Value| Claim::Below(v.clone(), w.clone());
    match (rule, given, term.kind()) {
        (Rule::Part, Some(part), _) => {
            step([lack(env, term, part).claim(), less(part, value)], |[premise, less]| {
                by_name::part(premise, less)
            })
        }
        (Rule::Beyond, _, TermKind::Lam(..)) => {
            Err("no rule gives a λ a bound. Use `row`, or `part` first.".into())
        }
        (Rule::Beyond, Some(u), _) => step(
            [Claim::AtMost(env.clone(), term.clone(), u.clone()), less(value, u).negated()],
            |[bound, not_below]| by_name::beyond(bound, not_below),
        ),
        (_, _, TermKind::Lam(x, _, body)) => {
            let (v, w) =
                value.as_map().ok_or_else(|| say!("it refutes one row, and {} is not one.", value))?;
            let goal = lack(env, term, value);
            step([lack(&env.bind(*x, v.clone()), body, w).claim()], move |[body]| {
                refutation::row(&goal, body)
            })
        }
        _ => Err(say!("{} is not a λ.", term)),
    }
}

fn lack(env: &Env, term: &Term, value: &Value) -> Lack {
    Lack { model: Model::Filter, env: env.clone(), term: term.clone(), value: Some(value.clone()) }
}

/// The run of a goal's term, for as many steps as `count` says, or else until no step is left at its head.
pub fn run(goal: &Claim, count: &str, fuel: &mut Fuel) -> Result<Run, Prose> {
    let goal = Lack::of(goal).ok_or("the goal is of another kind.")?;
    let mut run = Run::new(goal.model, &goal.env, &goal.term).map_err(|refusal| refusal.0)?;
    if !matches!(run.next(), Next::Step) {
        return Err(say!("{} has no step to take at its head.", &goal.term));
    } else if count.is_empty() {
        let advice = "`reduce N` takes N steps, and `beyond ⊥` is for a loop";
        return refuting::halted(&goal, &mut fuel.aside(RUN_FUEL))
            .map_err(|_| say!("the reduction of {} was not seen to end. {}.", &goal.term, advice));
    }
    let count = count.parse::<usize>().ok().filter(|count| *count > 0);
    for _ in 0..count.ok_or("it takes a number of steps, as in `reduce 2`, or nothing.")? {
        if !matches!(run.next(), Next::Step) {
            return Err(say!("no step is left at the head after step {}.", run.steps()));
        }
        refuting::step(&mut run, fuel).map_err(|_| NO_FUEL)?;
    }
    Ok(run)
}

pub fn reduce(run: Run, goal: &Claim) -> Applied {
    let value = goal.affirmed().value().ok_or("the goal is of another kind.")?;
    step([lack(run.env(), &run.term(), value).claim()], move |[premise]| refutation::reduce(&run, premise))
}

/// Closes a goal that stands further down too, if the kernel will discharge it there.
pub fn again(proof: &Proof, goal: GoalId) -> Result<Derivation, Prose> {
    let own = Lack::of(proof.claim(goal)).ok_or("the goal is of another kind.")?;
    let (essence, mut above, mut is_guarded) = (own.essence(), goal, false);
    let mut reason = "this goal does not stand further down the tree.";
    for below in proof.way_down(goal) {
        // Of the premises of a bound, only the arguments are denials.
        is_guarded |=
            matches!(proof.claim(below), Claim::AtMost(..)) && proof.claim(above).denied().is_some();
        if Lack::of(proof.claim(below)).is_some_and(|other| other.essence() == essence) {
            if is_guarded {
                return Ok(refutation::again(&own));
            }
            reason = "this goal stands further down, but the way there passes through no argument of ≤-app. \
                      Nothing has become smaller, so that would be a circle.";
        }
        above = below;
    }
    Err(reason.into())
}

fn at_most(rule: Rule, given: &[Value], env: &Env, term: &Term, bound: &Value, fuel: &mut Fuel) -> Applied {
    match (rule, term.kind(), given) {
        (Rule::AtMostVar, &TermKind::Var(x), _) => match env.value_of(x) {
            Some(own) if own != bound => {
                Err(say!("it gives exactly {}, and the goal's bound is {}.", own, bound))
            }
            _ => {
                let env = env.clone();
                step([], move |[]| by_name::at_most_var(&env, x))
            }
        },
        (Rule::AtMostVar, ..) => Err(say!("{} is not a variable.", term)),
        (Rule::AtMostApp, TermKind::App(function, argument), [table, listed @ ..]) => {
            let dropped = match listed {
                [] => dropped(env, argument, table, bound, fuel).ok_or_else(|| {
                    say!(
                        "no rows of {} were found whose outputs, joined in order, are exactly {}.",
                        table,
                        bound
                    )
                })?,
                _ => listed.to_vec(),
            };
            if let Some(stray) = dropped.iter().find(|own| rows_of(table).all(|(input, _)| input != *own)) {
                return Err(say!("no row of {} has the input {}.", table, stray));
            }
            let kept = rows_of(table).filter(|(input, _)| !dropped.contains(input));
            let left = Value::join_all(kept.map(|(_, output)| output.clone()));
            if left != *bound {
                return Err(say!(
                    "the rows that are kept give {}, and the goal's bound is {}.",
                    &left,
                    bound
                ));
            }
            let mut goals = vec![Claim::AtMost(env.clone(), function.clone(), table.clone())];
            goals.extend(dropped.iter().map(|input| lack(env, argument, input).claim()));
            let argument = argument.clone();
            let assemble = move |premises: Vec<Derivation>| {
                let (function, refutations) =
                    premises.split_first().ok_or(Refusal("a premise is missing"))?;
                by_name::at_most_app(function.clone(), &argument, refutations.to_vec())
            };
            Ok((goals, Rc::new(assemble)))
        }
        (Rule::AtMostApp, ..) => Err(say!("{} is not an application.", term)),
        _ if !bound.is_bottom() => Err(say!("it gives only the bound ⊥, and the goal's is {}.", bound)),
        _ => {
            let endless = bounds::endless(env, term, &mut fuel.aside(2 * LOOP_FUEL)).ok().flatten();
            let endless = endless.ok_or_else(|| say!("{} was not seen to run for ever.", term))?;
            step([], move |[]| Ok(endless.clone()))
        }
    }
}

/// The inputs of the rows that `≤-app` must drop. Where there is a choice, they are those that the argument lacks.
pub fn dropped(
    env: &Env,
    argument: &Term,
    table: &Value,
    bound: &Value,
    fuel: &mut Fuel,
) -> Option<Vec<Value>> {
    let ways = bounds::ways_to(bound, table);
    if ways.len() < 2 {
        return ways.into_iter().next();
    }
    let misfits = bounds::misfits(env, argument, table, fuel).unwrap_or_default();
    let is_lacked = |input: &Value| misfits.iter().any(|own| own.claim().affirmed().value() == Some(input));
    ways.iter().find(|way| way.iter().all(is_lacked)).or(ways.first()).cloned()
}

fn not_below(rule: Rule, given: Option<&Value>, v: &Value, u: &Value, fuel: &mut Fuel) -> Applied {
    let denial = |v: &Value, w: &Value| Claim::Below(v.clone(), w.clone()).negated();
    if rule == Rule::NotPart {
        let (left, right) = v.as_join().ok_or_else(|| say!("the left side, {}, is not a join.", v))?;
        let side = given.filter(|side| [left, right].contains(side));
        let (side, join) =
            (side.ok_or_else(|| say!("the join's sides are {} and {}.", left, right))?, v.clone());
        return step([denial(side, u)], move |[premise]| values::part(&join, premise));
    }
    let (input, output) = v.as_map().ok_or_else(|| say!("the left side, {}, is not one row.", v))?;
    let (mut order, mut dropped, mut kept) = (Order::default(), IndexSet::new(), Vec::new());
    for (a, b) in rows_of(u) {
        if order.below(a, input, fuel).map_err(|_| NO_FUEL)? {
            kept.push(b.clone());
        } else {
            dropped.insert(a);
        }
    }
    let mut goals: Vec<_> = dropped.into_iter().map(|a| denial(a, input)).collect();
    let (row, u, has_output) = (v.clone(), u.clone(), !kept.is_empty());
    goals.extend(has_output.then(|| denial(output, &Value::join_all(kept))));
    let assemble = move |mut premises: Vec<Derivation>| {
        let output = if has_output { premises.pop() } else { None };
        values::row(&row, &u, premises, output)
    };
    Ok((goals, Rc::new(assemble)))
}
