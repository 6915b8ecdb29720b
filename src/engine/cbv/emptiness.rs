//! Refutes that the body of a Λ has a value, which is the premise of `thunk(none)`.
//!
//! The search has already found that it has none. Here the kernel's step function runs it again, down every row
//! that might fit, and each branch must get stuck, loop, or come back to a goal that is being refuted.

use crate::engine::loops::{LoopWatch, Recurrence};
use crate::engine::refuting::{self, Goals, reduced};
use crate::engine::{Fuel, Search, flow};
use crate::kernel::Derivation;
use crate::kernel::refutation::{Lack, by_value as rule};
use crate::kernel::run::{Next, Run};
use crate::syntax::{Env, Model, Term, deep};

/// The refutation is an aside to the search, and is not paid for out of its fuel.
const FUEL: u64 = 5_000_000;

pub fn no_value(env: &Env, body: &Term, fuel: &Fuel) -> Search<Derivation> {
    if let Some(endless) = flow::endless(Model::SystemF, env, body, fuel)? {
        return Ok(endless.proof.clone());
    }
    let goal = Lack { model: Model::SystemF, env: env.clone(), term: body.clone(), value: None };
    let fuel = &mut fuel.aside(fuel.left().saturating_mul(10).min(FUEL));
    Ok(rule::as_one_step(&refute(goal, &mut Goals::default(), fuel)?)?)
}

fn refute(goal: Lack, goals: &mut Goals, fuel: &mut Fuel) -> Search<Derivation> {
    fuel.burn(20 + goal.env.len())?;
    if let Some(known) = goals.begin(&goal) {
        return Ok(known);
    }
    let refutation = match halted(&goal, fuel)? {
        None => refuting::never_halts(&goal, &Recurrence::Repeats, fuel)?,
        Some(run) => {
            let reached = goal.about(run.env(), &run.term());
            reduced(&run, deep(|| at_a_halt(&reached, &run, goals, fuel))?)?
        }
    };
    Ok(goals.end(goal, refutation))
}

fn at_a_halt(goal: &Lack, run: &Run, goals: &mut Goals, fuel: &mut Fuel) -> Search<Derivation> {
    let Next::Call(_, rows) = run.next() else { return Ok(rule::stuck(goal)?) };
    let mut premises = Vec::new();
    for row in &rows {
        fuel.burn(8 * run.height())?;
        premises.push(refute(rule::rest_lacks(goal, run, row), goals, fuel)?);
    }
    Ok(rule::lookup(goal, premises)?)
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
