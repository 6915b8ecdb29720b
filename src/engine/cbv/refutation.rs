//! Reads a refutation in cbv off the part of the search that failed.

use super::goals::{Goal, Note, Runs};
use super::machine::{Choice, Halt};
use crate::engine::refuting::{self, Goals, Refutation, reduced};
use crate::engine::solver::{GoalId, Solver};
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::Derivation;
use crate::kernel::refutation::{self, Lack, by_value as rule};
use crate::kernel::run::{Next, Run};
use crate::syntax::{Row, deep};

pub(super) struct Refuter<'a> {
    solver: &'a Solver<Runs>,
    fuel: &'a mut Fuel,
    goals: Goals,
}

impl<'a> Refuter<'a> {
    pub fn new(solver: &'a Solver<Runs>, fuel: &'a mut Fuel) -> Self {
        Self { solver, fuel, goals: Goals::default() }
    }

    pub fn refute(mut self, goal: Lack, id: GoalId) -> Search<Refutation> {
        let tree = self.lacks(goal, id)?;
        Ok(self.goals.finish(tree))
    }

    /// `id` is the solver's false goal for the same run.
    fn lacks(&mut self, goal: Lack, id: GoalId) -> Search<Derivation> {
        self.fuel.burn(10 + goal.term.free().len())?;
        if let Some(known) = self.goals.begin(&goal) {
            return Ok(known);
        }
        let refutation = deep(|| self.by_its_halt(&goal, id))?;
        Ok(self.goals.end(goal, refutation))
    }

    fn by_its_halt(&mut self, goal: &Lack, id: GoalId) -> Search<Derivation> {
        let Some((_, Note::Halted { halt, choices, .. })) = self.solver.finished(id) else {
            return Err(LOST);
        };
        if let Halt::Loop(_, _, recurrence) = halt.as_ref() {
            return Ok(self
                .goals
                .never_ends(refuting::never_halts(goal, recurrence, self.fuel)?, recurrence));
        }
        let run = refuting::halted(goal, self.fuel)?;
        if run.steps() > 0 {
            return reduced(&run, self.lacks(goal.about(run.env(), &run.term()), id)?);
        }
        let needs: Vec<GoalId> = self.solver.obstacles(id).map(|(_, need)| need).collect();
        Ok(match run.next() {
            Next::End => self.value_lacks(goal, *needs.first().ok_or(LOST)?)?,
            Next::Call(..) => {
                let mut premises = Vec::new();
                for (choice, need) in choices.iter().zip(needs) {
                    let Choice::Row(row) = choice else { return Err(LOST) };
                    if rule::may_serve(goal, &run, row) {
                        premises.push(self.against_row(goal, &run, row, need)?);
                    }
                }
                rule::lookup(goal, premises)?
            }
            Next::Stuck | Next::Step | Next::Open => rule::stuck(goal)?,
        })
    }

    fn against_row(&mut self, goal: &Lack, run: &Run, row: &Row, need: GoalId) -> Search<Derivation> {
        self.fuel.burn(10 + 8 * run.height())?;
        match self.solver.finished(need) {
            Some((Goal::Has(..), _)) => self.value_lacks(&rule::argument_lacks(goal, run, row)?, need),
            _ => self.lacks(rule::rest_lacks(goal, run, row), need),
        }
    }

    /// For a term that is a value. `id` is the false goal that it has what is wanted.
    fn value_lacks(&mut self, goal: &Lack, id: GoalId) -> Search<Derivation> {
        let first_need = |id| self.solver.obstacles(id).next().map(|(_, need)| need);
        let Some(need) = first_need(id) else { return Ok(rule::mismatch(goal)?) };
        let (Some((Goal::Row(_, row), _)), Some((x, body))) =
            (self.solver.finished(need), goal.term.kind().binding())
        else {
            return Err(LOST);
        };
        let inner = Lack {
            value: Some(row.output.clone()),
            ..goal.about(&goal.env.bind(x, row.input.clone()), body)
        };
        let run = first_need(need).ok_or(LOST)?;
        Ok(refutation::row(goal, self.lacks(inner, run)?)?)
    }
}
