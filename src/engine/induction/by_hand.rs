//! What a proof by hand borrows from the prover. None of it tries an induction.

use super::{Attempt, Library, Prover, Setback, blame_folded, by_value, tried};
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::admissible::with_integers;
use crate::kernel::{Derivation, equality, tables};
use crate::syntax::{Claim, Env, Model, Name, Path, Term, Value, Variable};

/// Why some facts do not give a goal.
pub enum Misfit {
    /// They are another kind of claim, or about a term that does not reduce to the same.
    Subject,
    /// They need more of a variable than the goal gives it.
    Env { variable: Name, needed: Value },
    /// They give the term only these values.
    Value(Vec<Value>),
}

/// The goal from one of the facts, up to a larger environment, a smaller value and reduction.
pub fn cite(
    goal: &Claim,
    model: Model,
    facts: &[Derivation],
    fuel: &mut Fuel,
) -> Search<Result<Derivation, Misfit>> {
    let mut prover = prover(goal, model, facts, fuel);
    let cited = match goal.subject().zip(goal.value()) {
        Some(((env, term), value)) => prover.cite_value(env, term, value),
        None => prover.cite_order(goal),
    };
    Ok(unless_stuck(cited)?.unwrap_or(Err(Misfit::Subject)))
}

/// A value that the rules and the facts give a term, by value.
pub fn value_of(goal: &Claim, term: &Term, facts: &[Derivation], fuel: &mut Fuel) -> Search<Option<Value>> {
    let (env, _) = goal.subject().ok_or(LOST)?;
    let runs = unless_stuck(prover(goal, Model::Cbv, facts, fuel).runs(env, term, None))?;
    Ok(runs.and_then(|runs| runs.first().map(by_value::result)))
}

/// What `reduce` makes of a term.
pub enum Reduced {
    /// The term at which the rules have something to say, and the `≃` that leads there.
    To(Term, Derivation),
    NoStep,
    NoEnd,
}

pub fn reduce(goal: &Claim, model: Model, fuel: &mut Fuel) -> Search<Reduced> {
    let (env, term) = goal.subject().ok_or(LOST)?;
    let start = with_integers(env, term);
    let reduct = unless_stuck(prover(goal, model, &[], fuel).reduct(&start))?.ok_or(LOST)?;
    if reduct.is_cut {
        return Ok(Reduced::NoEnd);
    } else if reduct.steps.is_empty() {
        return Ok(Reduced::NoStep);
    }
    let equal = equality::common_reduct(model, (&start, reduct.steps.clone()), (&reduct.end, Vec::new()))?;
    Ok(Reduced::To(reduct.end.clone(), equal))
}

/// The argument or the test that an application waits for, if there is one.
pub fn awaited(term: &Term) -> Option<Path> {
    let place = by_value::held_up_at(term);
    (!place.is_empty() && term.at(&place)?.as_number().is_none()).then_some(place)
}

/// How many base cases let the goal's families unfold in the step.
pub fn bases(goal: &Claim, variable: Variable) -> usize {
    let blames = blame_folded(goal.values_and_numbers());
    blames.iter().filter(|blame| blame.variable == variable).map(|blame| blame.cases).fold(1, usize::max)
}

fn prover<'a>(goal: &Claim, model: Model, facts: &[Derivation], fuel: &'a mut Fuel) -> Prover<'a> {
    let mut prover = Prover::new(model, &Library { facts: facts.to_vec(), ..Library::default() }, fuel);
    prover.nearest = Some(goal.clone());
    prover
}

fn unless_stuck<T>(attempt: Attempt<T>) -> Search<Option<T>> {
    match attempt {
        Ok(result) => Ok(Some(result)),
        Err(Setback::Stuck(_)) => Ok(None),
        Err(Setback::Stop(stop)) => Err(stop),
    }
}

impl Prover<'_> {
    fn cite_value(&mut self, env: &Env, term: &Term, value: &Value) -> Attempt<Result<Derivation, Misfit>> {
        // A search passes over a `∀` whose term has another size, but one of its instances may still fit.
        let instances = self.instances(|fact| fact.subject().is_some(), &[&with_integers(env, term)])?;
        let mut facts = self.cited(env, term)?;
        if facts.is_empty() {
            self.library.facts.splice(..0, instances);
            facts = self.cited(env, term)?;
        }
        if facts.is_empty() {
            return Ok(Err(self.lack(env, term)?));
        }
        let values = facts.iter().map(by_value::result).collect();
        facts.sort_by_key(|fact| fact.claim().value() != Some(value));
        for fact in facts {
            if let Some(proof) = tried(self.narrowed(fact, value), &mut Vec::new())? {
                return Ok(Ok(proof));
            }
        }
        Ok(Err(Misfit::Value(values)))
    }

    /// Why no fact gives the term any value.
    fn lack(&mut self, env: &Env, term: &Term) -> Attempt<Misfit> {
        let closed = with_integers(env, term);
        for fact in self.instances(|fact| fact.subject().is_some(), &[&closed])? {
            let (own_env, own) = fact.claim().subject().ok_or(LOST)?;
            let pattern = with_integers(own_env, own);
            if !own.alpha_eq(term) && self.meet(&closed, &pattern)?.is_none() {
                continue;
            }
            for (variable, needed) in own.free().iter().filter_map(|x| Some((*x, own_env.value_of(*x)?))) {
                let is_given = match env.value_of(variable) {
                    Some(given) if self.model == Model::Filter => {
                        self.order.below(needed, given, self.fuel)?
                    }
                    Some(given) => tables::is_below(needed, given),
                    None => false,
                };
                if !is_given {
                    return Ok(Misfit::Env { variable, needed: needed.clone() });
                }
            }
        }
        Ok(Misfit::Subject)
    }

    fn cite_order(&mut self, goal: &Claim) -> Attempt<Result<Derivation, Misfit>> {
        let Claim::Below(v, u) = goal else { return Ok(Err(Misfit::Subject)) };
        let instances = self.instances(|fact| matches!(fact, Claim::Below(..)), &[])?;
        if let Some(fact) = instances.iter().find(|fact| fact.claim() == goal) {
            return Ok(Ok(fact.clone()));
        } else if self.model == Model::Cbv {
            let proof = self.compares(goal)?;
            let is_cited = proof.nodes(true).into_iter().any(|node| self.library.facts.contains(node));
            return Ok(if is_cited { Ok(proof) } else { Err(Misfit::Subject) });
        }
        for fact in instances {
            let Claim::Below(a, b) = fact.claim().clone() else { continue };
            if self.order.below(v, &a, self.fuel)? && self.order.below(&b, u, self.fuel)? {
                return Ok(Ok(self.widened(v, fact, u)?));
            }
        }
        Ok(Err(Misfit::Subject))
    }
}
