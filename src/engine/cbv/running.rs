//! Refutes a claim by value with the kernel's step function alone, where no failed search can show the way: for a
//! claim with holes, and for the premise of `thunk(none)`.
//!
//! The run goes down every row that might fit. Each branch must give something else, get stuck, loop, or come back to
//! a goal that is being refuted. A branch that depends on a hole refutes nothing.

use crate::engine::loops::{LoopWatch, Recurrence};
use crate::engine::refuting::{self, Goals, Refutation, reduced};
use crate::engine::{Fuel, LOST, Search, flow};
use crate::kernel::Derivation;
use crate::kernel::refutation::{self, Lack, by_value as rule};
use crate::kernel::run::{Next, Run};
use crate::syntax::{Env, Model, Term, Value, deep};

/// The refutation is an aside to the search, and is not paid for out of its fuel.
const FUEL: u64 = 5_000_000;
/// A run that takes more is shown to the flow analysis.
const SHORT_RUN: u64 = 20_000;

/// For the body of a Λ, which the search has found to have no value.
pub fn no_value(env: &Env, body: &Term, fuel: &Fuel) -> Search<Derivation> {
    if let Some(endless) = flow::endless(Model::SystemF, env, body, fuel)? {
        return Ok(endless.proof.clone());
    }
    let goal = Lack { model: Model::SystemF, env: env.clone(), term: body.clone(), value: None };
    let fuel = &mut fuel.aside(fuel.left().saturating_mul(10).min(FUEL));
    Ok(rule::as_one_step(&refutation(goal, fuel)?.ok_or(LOST)?.tree)?)
}

pub fn refutation(goal: Lack, fuel: &mut Fuel) -> Search<Option<Refutation>> {
    let mut goals = Goals::default();
    let tree = refute(goal, &mut goals, fuel)?;
    Ok(tree.filter(|tree| tree.hypotheses().is_empty()).map(|tree| goals.finish(tree)))
}

fn refute(goal: Lack, goals: &mut Goals, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    fuel.burn(20 + goal.env.len())?;
    if let Some(known) = goals.begin(&goal) {
        return Ok(Some(known));
    }
    match deep(|| by_its_run(&goal, goals, fuel)) {
        Ok(Some(refutation)) => Ok(Some(goals.end(goal, refutation))),
        none => {
            goals.abandon(&goal);
            none
        }
    }
}

fn by_its_run(goal: &Lack, goals: &mut Goals, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let run = match fuel.at_most(SHORT_RUN, |fuel| halted(goal, fuel))? {
        Some(run) => run,
        None if let Some(endless) = flow::endless(goal.model, &goal.env, &goal.term, fuel)? => {
            let how = Recurrence::Grows(endless);
            return Ok(Some(goals.never_ends(refuting::never_halts(goal, &how, fuel)?, &how)));
        }
        None => halted(goal, fuel)?,
    };
    let Some(run) = run else { return refuting::never_halts(goal, &Recurrence::Repeats, fuel).map(Some) };
    let reached = goal.about(run.env(), &run.term());
    at_a_halt(&reached, &run, goals, fuel)?.map(|refutation| reduced(&run, refutation)).transpose()
}

fn at_a_halt(goal: &Lack, run: &Run, goals: &mut Goals, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let rows = match run.next() {
        Next::Call(_, rows) => rows,
        Next::End => return value_lacks(goal, goals, fuel),
        Next::Stuck | Next::Step | Next::Open => return Ok(rule::stuck(goal).ok()),
    };
    let mut premises = Vec::new();
    for row in rows.iter().filter(|row| rule::may_serve(goal, run, row)) {
        fuel.burn(8 * run.height())?;
        let mut premise = refute(rule::rest_lacks(goal, run, row), goals, fuel)?;
        if premise.is_none() && goal.model == Model::Cbv {
            premise = refute(rule::argument_lacks(goal, run, row)?, goals, fuel)?;
        }
        let Some(premise) = premise else { return Ok(None) };
        premises.push(premise);
    }
    Ok(Some(rule::lookup(goal, premises)?))
}

/// For a term that is a value. One row of a λ's is enough, so no row may take all the fuel.
fn value_lacks(goal: &Lack, goals: &mut Goals, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let (Some((x, body)), Some(wanted)) =
        (goal.term.kind().binding(), goal.value.as_ref().and_then(Value::as_union))
    else {
        return Ok(rule::mismatch(goal).ok());
    };
    for row in wanted.rows.sorted() {
        let env = goal.env.bind(x, row.input.clone());
        let inner = Lack { value: Some(row.output.clone()), ..goal.about(&env, body) };
        if let Some(Some(premise)) = fuel.share(2, |fuel| refute(inner, goals, fuel))? {
            return Ok(Some(refutation::row(goal, premise)?));
        }
    }
    Ok(None)
}

/// The run as far as it goes by itself, or `None` if it repeats a call.
fn halted(goal: &Lack, fuel: &mut Fuel) -> Search<Option<Run>> {
    let (mut run, mut watch) = (Run::new(goal.model, &goal.env, &goal.term)?, LoopWatch::<Term>::default());
    while matches!(run.next(), Next::Step) {
        let redex = run.redex();
        if watch.repeats(run.height(), |earlier| *earlier == redex, || redex.clone()) {
            return Ok(None);
        }
        watch.popped_to(refuting::step(&mut run, fuel)?);
    }
    Ok(Some(run))
}
