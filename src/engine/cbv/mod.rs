//! Verdicts in the paper's models, which share one call-by-value machine.
//!
//! [`machine`] evaluates with closures. Only a *given* table makes it choose, among the rows that
//! fit; [`goals`] hands those choices to the solver. [`backward`] then walks the successful run
//! from its end, carrying what is wanted of each result, and so finds every table that the
//! derivation needs. [`build`] puts the result through the kernel.

mod backward;
mod build;
pub mod failure;
pub mod fixed;
mod goals;
mod growth;
mod join;
mod machine;
pub mod narrowing;
mod object;
pub mod plain;
pub mod probe;
pub mod programs;
pub mod reading;
mod refutation;
pub mod running;
mod state;
pub mod synthesis;
mod thunks;
pub mod typing;

use super::refuting::Failure;
use super::solver::{GoalId, Solver};
use super::{Fuel, Outcome, Search, Stop, refuting};
use crate::kernel::refutation::Lack;
use crate::kernel::tables::is_below;
use crate::syntax::{Env, Model, Row, Table, Term, Value};
use failure::Obstacle;
use fixed::FixedCells;
use goals::{Goal, Runs, Target};
use state::State;
use thunks::Emptiness;

/// `ρ ⊢ e ⇒ v`, where no value means any value, and no final store means any store.
#[derive(Clone)]
pub struct Query {
    pub model: Model,
    pub env: Env,
    pub term: Term,
    pub value: Option<Value>,
    pub before: Table,
    pub after: Option<Table>,
}

impl Query {
    pub fn new(model: Model, env: &Env, term: &Term, value: Option<&Value>) -> Self {
        Self {
            model,
            env: env.clone(),
            term: term.clone(),
            value: value.cloned(),
            before: Table::EMPTY,
            after: None,
        }
    }
}

/// A row of `table` by which a call on `argument` may give `result`.
pub fn serving_row<'a>(table: &'a Value, argument: &Value, result: &Value) -> Option<&'a Row> {
    table.as_table()?.iter().find(|row| is_below(&row.input, argument) && is_below(result, &row.output))
}

pub fn check(query: &Query, fuel: &mut Fuel) -> Search<Outcome<()>> {
    settle(query, fuel, |_, _, _| Ok(()))
}

/// The same, and in cbv a failure has the kernel's refutation, unless that is too large.
pub fn refute(query: &Query, fuel: &mut Fuel) -> Search<Outcome<Failure<Obstacle>>> {
    let before = fuel.left();
    settle(query, fuel, |solver, root, fuel| {
        let Query { model, env, term, value, .. } = query.clone();
        let build = |fuel: &mut Fuel| {
            refutation::Refuter::new(solver, fuel).refute(Lack { model, env, term, value }, root)
        };
        let refutation =
            if model == Model::Cbv { refuting::aside(before - fuel.left(), fuel, build)? } else { None };
        Ok(refutation.map_or_else(|| Failure::Unchecked(failure::explain(solver, root)), Failure::Checked))
    })
}

fn settle<F>(
    query: &Query,
    fuel: &mut Fuel,
    failure: impl FnOnce(&Solver<Runs>, GoalId, &mut Fuel) -> Search<F>,
) -> Search<Outcome<F>> {
    let fixed = query.after.as_ref().map(|_| FixedCells::all_of(&query.before));
    let start = State { fixed, ..State::start(query.model, &query.env, &query.term, &query.before) };
    let goal = Goal::Run(start, Target { value: query.value.clone(), store: query.after.clone() });
    let mut solver = Solver::new(Runs::new(query.model, Emptiness::AsRun));
    let mut root = solver.solve(goal.clone(), fuel)?;
    if !solver.is_true(root) {
        let obstacles = failure(&solver, root, fuel)?;
        if solver.problem.thunks.could_differ {
            solver = Solver::new(Runs::new(query.model, Emptiness::Possible));
            root = solver.solve(goal, fuel)?;
        }
        if !solver.is_true(root) {
            let is_refuted = !solver.problem.thunks.is_undecided;
            return if is_refuted { Ok(Outcome::Fails(obstacles)) } else { Err(Stop::OutOfFuel) };
        }
    }
    let (sketches, whole) = backward::sketch(&solver, root, fuel)?;
    drop(solver);
    build::derive(&sketches, whole, query, fuel).map(Outcome::Holds)
}
