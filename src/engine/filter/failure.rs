//! Why a judgement fails. Where there is no refutation to read, this follows the search from the question to where it ends.

use rustc_hash::FxHashSet;

use super::general;
use super::goals::{Goal, Neutral, Note, Questions};
use super::machine::ClosureKind;
use super::order::Order;
use super::read_back::{ReadBack, Renamed};
use super::unknowns::Choice;
use crate::engine::loops::Looping;
use crate::engine::solver::{GoalId, Solver};
use crate::engine::{Fuel, Search};
use crate::syntax::{Env, Name, Term, Value};

/// A term that would need a value, and what stands in the way. The next obstacle takes it further.
pub struct Obstacle {
    pub term: Term,
    pub wanted: Value,
    pub cause: Cause,
    /// The variables that first appear here, under another name than their own.
    pub renamed: Vec<Renamed>,
}

pub enum Cause {
    /// It runs into this application, which never returns.
    Loops(Looping),
    /// It is a λ, and what is wanted is an unknown.
    IsLambda,
    /// It comes down to a variable, which has less than is wanted.
    TooSmall { variable: Name, has: Value },
    /// It comes down to a call, and no row of the variable's table serves.
    Call {
        variable: Name,
        has: Value,
        /// The row that would serve, given what the arguments have.
        missing: Option<Value>,
        /// The rows whose output would do, each with the argument that lacks its input.
        rejected: Vec<Rejected>,
    },
    /// It has been asked before, further up.
    Circular,
}

pub struct Rejected {
    pub row: Value,
    pub argument: Term,
    pub input: Value,
}

/// Only so many obstacles are worked out at each end of a long chain.
const SHOWN: usize = 2;
pub(super) const SHOWN_ROWS: usize = 3;

pub(super) fn explain(
    solver: &Solver<Questions>,
    root: GoalId,
    env: &Env,
    fuel: &mut Fuel,
) -> Search<Vec<Obstacle>> {
    let mut seen = FxHashSet::default();
    let mut chain = Vec::new();
    let mut next = Some(root);
    while let Some(id) = next {
        next = seen.insert(id).then(|| solver.obstacles(id).next()).flatten().map(|(_, need)| need);
        let passes_on = matches!(solver.finished(id), Some((_, Note::Parts | Note::Lambda | Note::Given(_))));
        if next.is_none() || !passes_on {
            chain.push(id);
        }
    }
    let (mut obstacles, mut read_back) = (Vec::new(), ReadBack::under(env));
    for id in abridged(chain) {
        // The verdict stands even if there is no fuel left to word it.
        obstacles.extend(fuel.share(4, |fuel| obstacle(solver, id, &mut read_back, fuel))?.flatten());
    }
    Ok(obstacles)
}

pub(super) fn abridged<T>(mut chain: Vec<T>) -> Vec<T> {
    if chain.len() > 2 * SHOWN + 1 {
        chain.drain(SHOWN..chain.len() - SHOWN - 1);
    }
    chain
}

fn obstacle(
    solver: &Solver<Questions>,
    id: GoalId,
    read_back: &mut ReadBack,
    fuel: &mut Fuel,
) -> Search<Option<Obstacle>> {
    let is_dead_end = solver.obstacles(id).next().is_none();
    let (term, wanted, cause) = match solver.finished(id) {
        Some((Goal::Yields(call, wanted), Note::Entries(entries))) => {
            let mut rejected = Vec::new();
            for (entry, (position, _)) in entries.iter().zip(solver.obstacles(id)).take(SHOWN_ROWS) {
                rejected.push(Rejected {
                    row: row(entry.inputs.iter().cloned(), &entry.output),
                    argument: read_back.term(&call.arguments[position], fuel)?,
                    input: entry.inputs[position].clone(),
                });
            }
            let head = ClosureKind::Given(call.variable, call.value.clone()).into();
            let Some(term) = read_back.application(&head, &call.arguments, fuel)? else { return Ok(None) };
            let missing = missing_row(call, wanted, fuel)?;
            (
                term,
                wanted,
                Cause::Call {
                    variable: read_back.given(call.variable, &call.value),
                    has: call.value.clone(),
                    missing,
                    rejected,
                },
            )
        }
        Some((Goal::Has(closure, wanted), note)) => {
            let cause = match note {
                Note::NotAnUnknown => Cause::IsLambda,
                Note::Loop(function, argument, recurrence) => {
                    let term = Term::app(read_back.term(function, fuel)?, read_back.term(argument, fuel)?);
                    Cause::Loops(Looping { term, recurrence: recurrence.clone() })
                }
                Note::Given(call) if is_dead_end => Cause::TooSmall {
                    variable: read_back.given(call.variable, &call.value),
                    has: call.value.clone(),
                },
                _ => Cause::Circular,
            };
            (read_back.term(closure, fuel)?, wanted, cause)
        }
        _ => return Ok(None),
    };
    Ok(Some(Obstacle {
        term,
        wanted: wanted.clone(),
        cause,
        renamed: std::mem::take(&mut read_back.renamed),
    }))
}

/// Whether the obstacles at real values bear out those that were met with unknowns in their place.
pub fn are_instances(
    real: &[Obstacle],
    general: &[Obstacle],
    choice: &Choice,
    fuel: &mut Fuel,
) -> Search<bool> {
    let mut order = Order::default();
    for (real, general) in real.iter().zip(general) {
        let wanted = choice.apply(&general.wanted, fuel)?;
        let is_same = real.term == general.term
            && order.below(&real.wanted, &wanted, fuel)?
            && is_instance(&real.cause, &general.cause, choice, fuel)?;
        if !is_same {
            return Ok(false);
        }
    }
    Ok(real.len() >= general.len())
}

fn is_instance(real: &Cause, general: &Cause, choice: &Choice, fuel: &mut Fuel) -> Search<bool> {
    Ok(match (real, general) {
        (Cause::Loops(_), Cause::Loops(_)) | (Cause::Circular, Cause::Circular) => true,
        (Cause::TooSmall { has: own, .. }, Cause::TooSmall { has, .. }) => *own == choice.apply(has, fuel)?,
        (Cause::Call { has: own, rejected: own_rows, .. }, Cause::Call { has, rejected, .. }) => {
            let mut is_same = *own == choice.apply(has, fuel)? && own_rows.len() == rejected.len();
            for (own, row) in own_rows.iter().zip(rejected) {
                is_same &= own.argument == row.argument && own.input == choice.apply(&row.input, fuel)?;
            }
            is_same
        }
        _ => false,
    })
}

pub(super) fn missing_row(call: &Neutral, wanted: &Value, fuel: &mut Fuel) -> Search<Option<Value>> {
    let inputs = call.arguments.iter().map(|argument| general::glimpse(argument, fuel));
    Ok(inputs.collect::<Search<Option<Vec<_>>>>()?.map(|inputs| row(inputs.into_iter(), wanted)))
}

pub(super) fn row(inputs: impl DoubleEndedIterator<Item = Value>, output: &Value) -> Value {
    inputs.rfold(output.clone(), |output, input| Value::map(input, output))
}
