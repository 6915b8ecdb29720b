//! Reads a refutation off the part of the search that failed.

use indexmap::IndexMap;

use super::goals::{Goal, Note, Questions};
use super::order::Order;
use crate::engine::refuting::{self, Goals, Refutation, reduced};
use crate::engine::solver::{GoalId, Solver};
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::Derivation;
use crate::kernel::refutation::{self, Lack, by_name as rule, values::rows_of};
use crate::syntax::{Claim, Term, TermKind, Value, deep};

pub(super) struct Refuter<'a> {
    solver: &'a Solver<Questions>,
    fuel: &'a mut Fuel,
    goals: Goals,
    order: Order,
}

impl<'a> Refuter<'a> {
    pub fn new(solver: &'a Solver<Questions>, fuel: &'a mut Fuel) -> Self {
        Self { solver, fuel, goals: Goals::default(), order: Order::default() }
    }

    pub fn refute(mut self, goal: Lack, id: GoalId) -> Search<Refutation> {
        let tree = self.lacks(goal, id)?;
        Ok(self.goals.finish(tree))
    }

    /// `id` is the solver's false goal for the same term and value.
    fn lacks(&mut self, goal: Lack, id: GoalId) -> Search<Derivation> {
        self.fuel.burn(10 + goal.term.free().len())?;
        if let Some(known) = self.goals.begin(&goal) {
            return Ok(known);
        }
        let refutation = deep(|| self.by_its_note(&goal, id))?;
        Ok(self.goals.end(goal, refutation))
    }

    fn by_its_note(&mut self, goal: &Lack, id: GoalId) -> Search<Derivation> {
        let ((_, note), value) = self.solver.finished(id).zip(goal.value.as_ref()).ok_or(LOST)?;
        let next = self.solver.obstacles(id).next().map(|(_, need)| need);
        let wanted_next = match next.and_then(|need| self.solver.finished(need)) {
            Some((Goal::Has(_, wanted) | Goal::Yields(_, wanted), _)) => wanted,
            _ => value,
        };
        if let Note::Parts = note {
            let part =
                self.lacks(Lack { value: Some(wanted_next.clone()), ..goal.clone() }, next.ok_or(LOST)?)?;
            return self.widened(part, wanted_next, value);
        }
        if let Note::Loop(_, _, recurrence) = note {
            let (run, endless) = refuting::endless(goal, recurrence, self.fuel)?;
            let (_, call) = endless.claim().subject().ok_or(LOST)?;
            let mut bound = match endless.claim() {
                Claim::AtMost(..) => endless.clone(),
                _ => rule::at_most_endless(&goal.env, call, endless.clone())?,
            };
            for argument in arguments(&run.term()).into_iter().skip(call.spine().1) {
                bound = rule::at_most_app(bound, argument, Vec::new())?;
            }
            let refutation = reduced(&run, self.beyond(bound, value)?)?;
            return Ok(self.goals.never_ends(refutation, recurrence));
        }
        let run = refuting::halted(goal, self.fuel)?;
        let term = run.term();
        if run.steps() > 0 {
            return reduced(&run, self.lacks(goal.about(&goal.env, &term), id)?);
        }
        Ok(match (term.kind(), term.spine().0.kind(), value.as_map()) {
            (TermKind::Lam(x, _, body), _, Some((v, w))) => {
                let inner =
                    Lack { value: Some(w.clone()), ..goal.about(&goal.env.bind(*x, v.clone()), body) };
                refutation::row(goal, self.lacks(inner, next.ok_or(LOST)?)?)?
            }
            (_, TermKind::Var(x), _) => {
                let bound = self.call(goal, rule::at_most_var(&goal.env, *x)?, &arguments(&term), next)?;
                let prime = self.beyond(bound, wanted_next)?;
                self.widened(prime, wanted_next, value)?
            }
            _ => return Err(LOST),
        })
    }

    /// Drops each way through the variable's table that would have served, at the argument that does not fit it.
    fn call(
        &mut self,
        goal: &Lack,
        mut bound: Derivation,
        arguments: &[&Term],
        id: Option<GoalId>,
    ) -> Search<Derivation> {
        let mut misfits = IndexMap::new();
        if let Some(id) = id
            && let Some((_, Note::Entries(entries))) = self.solver.finished(id)
        {
            for (entry, (position, need)) in entries.iter().zip(self.solver.obstacles(id)) {
                misfits.entry((position, entry.inputs[position].clone())).or_insert(need);
            }
        }
        for (position, argument) in arguments.iter().enumerate() {
            let (table, mut refutations) = (bound.claim().value().ok_or(LOST)?.clone(), Vec::new());
            for (input, _) in rows_of(&table) {
                self.fuel.burn(2)?;
                if let Some(need) = misfits.swap_remove(&(position, input.clone())) {
                    refutations.push(self.lacks(
                        Lack { value: Some(input.clone()), ..goal.about(&goal.env, argument) },
                        need,
                    )?);
                }
            }
            bound = rule::at_most_app(bound, argument, refutations)?;
        }
        Ok(bound)
    }

    fn beyond(&mut self, bound: Derivation, value: &Value) -> Search<Derivation> {
        let not_below = self.order.refute(value, bound.claim().value().ok_or(LOST)?, self.fuel)?;
        Ok(rule::beyond(bound, not_below)?)
    }

    fn widened(&mut self, refutation: Derivation, part: &Value, whole: &Value) -> Search<Derivation> {
        Ok(if part == whole {
            refutation
        } else {
            rule::part(refutation, self.order.prove(part, whole, self.fuel)?)?
        })
    }
}

/// From first to last.
fn arguments(mut term: &Term) -> Vec<&Term> {
    let mut arguments = Vec::new();
    while let TermKind::App(function, argument) = term.kind() {
        arguments.push(argument);
        term = function;
    }
    arguments.reverse();
    arguments
}
