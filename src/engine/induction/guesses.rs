//! Two guesses at a stronger claim, where induction on the goal as it stands says too little.

use super::by_value::{claim, result};
use super::{Attempt, Blame, Prover, Setback, Stuck, fresh_number, tried};
use crate::engine::LOST;
use crate::kernel::admissible::with_integers;
use crate::kernel::{Derivation, induction};
use crate::syntax::{
    Claim, Env, Family, ForAll, Instance, Name, Operator, Sort, Term, TermKind, Value, Variable,
};

const MOST_BASES: usize = 4;
/// How far into a reduction an accumulator is looked for.
const FIRST_STEPS: usize = 6;

impl Prover<'_> {
    /// For a recursive call whose value no one has said, as in `2 × sum n`. Running the call at 0, and at k + 1
    /// with a letter for its value at k, gives the clauses of a family; and the call has that family's members.
    pub(super) fn by_a_new_family(&mut self, env: &Env, term: &Term, stuck: Stuck) -> Attempt<Derivation> {
        let free = claim(env, term, Some(&Value::int(0))).free_variables();
        let blamed = stuck.on.iter().find(|blame| free.contains(&blame.variable));
        if let (Some(Blame { variable, cases }), TermKind::App(..), 1..) = (blamed, term.kind(), self.levels)
        {
            for (bases, sort) in
                (*cases..=MOST_BASES).flat_map(|bases| [(bases, Sort::Natural), (bases, Sort::Integer)])
            {
                let Some(Some(family)) =
                    tried(self.recurrence(env, term, *variable, bases, sort), &mut Vec::new())?
                else {
                    continue;
                };
                let goal = claim(env, term, Some(&family.member(&variable.value())?));
                if let Some(proof) = tried(self.goal(&goal), &mut Vec::new())? {
                    return Ok(proof);
                }
            }
        }
        Err(Setback::Stuck(stuck.into()))
    }

    fn recurrence(
        &mut self,
        env: &Env,
        term: &Term,
        n: Variable,
        bases: usize,
        sort: Sort,
    ) -> Attempt<Option<Family>> {
        let k = fresh_number(&claim(env, term, None), &self.library.facts);
        let at = |number: Value| -> Attempt<(Env, Term)> {
            let mut instance = Instance::new([(n, number)]).ok_or(LOST)?;
            Ok((instance.env(env)?, instance.term(term)?))
        };
        let letter = |j| Variable { name: Name::numbered(&format!("{}·", k.name), j), sort };
        let (mut firsts, mut hypotheses) = (Vec::new(), Vec::new());
        for j in 0..bases {
            let (env, term) = at(Value::int(j))?;
            firsts.extend(self.assuming(&[], |prover| prover.runs(&env, &term, None))?.first().map(result));
            let (env, term) = at(k.value().shifted(j as i64)?)?;
            hypotheses.push(claim(&env, &term, Some(&letter(j).value())));
        }
        let (env, term) = at(k.value().shifted(bases as i64)?)?;
        let next = self.assuming(&hypotheses, |prover| prover.runs(&env, &term, None))?;
        let earlier = (0..bases).map(|j| (letter(j), Family::earlier(sort, j).value()));
        let mut renaming = Instance::new(earlier.chain([(k, Family::index().value())])).ok_or(LOST)?;
        let step = renaming.value(&result(next.first().ok_or(LOST)?))?;
        let families = &self.library.families;
        if let Some(known) = families.iter().find(|known| known.bases() == firsts && *known.step() == step) {
            return Ok(Some(known.clone()));
        }
        let name = Name::new("g").avoiding(|name| families.iter().any(|known| known.name() == name));
        let family = Family::new(name, sort, firsts, step);
        self.library.families.extend(family.clone());
        Ok(family)
    }

    /// For an accumulator that starts at a constant c, as in `go n 1 ⇒ n!`: started at a, the result may be
    /// larger by a − c, or a times as large.
    pub(super) fn by_generalising(&mut self, goal: &Claim, stuck: &Stuck) -> Attempt<Option<Derivation>> {
        let Claim::Evaluates(run) = goal else { return Ok(None) };
        if stuck.on.is_empty() || !run.value.is_number() {
            return Ok(None);
        }
        let reduct = self.reduct(&with_integers(&run.env, &run.term))?;
        let mut calls = reduct.steps.iter().take(FIRST_STEPS).filter_map(|step| step.claim().terms().next());
        let Some(call) = calls.find(|call| !constant_arguments(call).is_empty()) else { return Ok(None) };
        let taken = Value::variables(goal.values_and_numbers());
        let a = Variable::natural(Name::new("a").avoiding(|name| taken.iter().any(|own| own.name == name)));
        for (place, start) in constant_arguments(call) {
            let more = a.value().combine(Operator::Subtract, &start)?.ok_or(LOST)?;
            let sum = run.value.combine(Operator::Add, &more)?;
            let product =
                run.value.combine(Operator::Multiply, &a.value())?.filter(|_| start == Value::int(1));
            for value in [sum, product].into_iter().flatten() {
                let body = claim(&run.env, &call.replace(&place, Term::number(&a.value())), Some(&value));
                let Some(proof) = tried(self.goal(&body), &mut Vec::new())? else { continue };
                let all = ForAll { variables: vec![a], bounds: Vec::new(), body };
                if let Ok(general) = induction::for_all_intro(&all, vec![proof]) {
                    return self.converted(induction::for_all_elim(general, &[start])?, &run.term);
                }
            }
        }
        Ok(None)
    }
}

/// The natural constants that a call passes beside an argument with a variable, and their places.
fn constant_arguments(mut call: &Term) -> Vec<(Vec<u8>, Value)> {
    let (mut place, mut arguments) = (Vec::new(), Vec::new());
    while let TermKind::App(function, argument) = call.kind() {
        arguments.extend(argument.as_number().map(|number| ([place.as_slice(), &[1]].concat(), number)));
        place.push(0);
        call = function;
    }
    let has_variable = arguments.iter().any(|(_, number)| number.is_symbolic());
    arguments.retain(|(_, number)| has_variable && !number.is_symbolic() && Sort::Natural.admits(number));
    arguments
}
