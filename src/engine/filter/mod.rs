//! Verdicts in PLFA's model.
//!
//! The rules cannot be run as they stand, because ↦-elim has to guess the argument's value. But
//! the value that an argument needs is just what its uses ask of it. So [`machine`] runs the term,
//! [`goals`] turns what the run asks into further questions, and [`sketch`] reads the derivation
//! off the part of the search that succeeded.

pub mod bounds;
pub mod failure;
pub mod general;
mod goals;
pub mod holes;
pub mod inhabitants;
mod machine;
pub mod order;
pub mod read_back;
pub mod reading;
mod refutation;
mod sketch;
pub mod trees;
pub mod unknowns;

use failure::Obstacle;
use goals::{Goal, Questions};
use machine::Closure;

use super::refuting::Failure;
use super::solver::{GoalId, Solver};
use super::{Fuel, Outcome, Search, refuting};
use crate::kernel::refutation::Lack;
use crate::syntax::{Env, Model, Term, Value};

/// Decides `γ ⊢ M ↓ v`. An unknown counts as a value that is ⊑ only a join that contains it.
pub fn check(env: &Env, term: &Term, value: &Value, fuel: &mut Fuel) -> Search<Outcome<()>> {
    settle(env, term, value, fuel, |_, _, _| Ok(()))
}

/// The same, and a failure at real values has the kernel's refutation, unless that is too large.
pub fn refute(env: &Env, term: &Term, value: &Value, fuel: &mut Fuel) -> Search<Outcome<Failure<Obstacle>>> {
    let before = fuel.left();
    settle(env, term, value, fuel, |solver, root, fuel| {
        let goal =
            Lack { model: Model::Filter, env: env.clone(), term: term.clone(), value: Some(value.clone()) };
        let build = |fuel: &mut Fuel| refutation::Refuter::new(solver, fuel).refute(goal, root);
        Ok(match refuting::aside(before - fuel.left(), fuel, build)? {
            Some(refutation) => Failure::Checked(refutation),
            None => Failure::Unchecked(failure::explain(solver, root, env, fuel)?),
        })
    })
}

fn settle<F>(
    env: &Env,
    term: &Term,
    value: &Value,
    fuel: &mut Fuel,
    failure: impl FnOnce(&Solver<Questions>, GoalId, &mut Fuel) -> Search<F>,
) -> Search<Outcome<F>> {
    let (mut solver, root) = search(env, term, value, fuel)?;
    Ok(if solver.is_true(root) {
        Outcome::Holds(sketch::derive(&mut solver, root, (env, term, value), fuel)?)
    } else {
        Outcome::Fails(failure(&solver, root, fuel)?)
    })
}

/// The bare answer of [`check`]. `false` is a refutation; `true` has not been through the kernel.
/// Each use of a hole counts as met, so `false` is for every way to fill them.
pub fn has(env: &Env, term: &Term, value: &Value, fuel: &mut Fuel) -> Search<bool> {
    search(env, term, value, fuel).map(|(solver, root)| solver.is_true(root))
}

fn search(env: &Env, term: &Term, value: &Value, fuel: &mut Fuel) -> Search<(Solver<Questions>, GoalId)> {
    let mut solver = Solver::new(Questions::default());
    let root = solver.solve(Goal::Has(Closure::given_in(env, term), value.clone()), fuel)?;
    Ok((solver, root))
}
