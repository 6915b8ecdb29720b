//! Fits lemmas and hypotheses to a goal.
//!
//! Members unfold and arithmetic is multiplied out, so a lemma's statement need not look like its instance.
//! Each variable is therefore guessed, from the numbers in the goal and their neighbours, and the instance is
//! then compared with the goal. The terms' sizes rule most lemmas out first.

use indexmap::IndexSet;

use super::{Attempt, Prover};
use crate::kernel::admissible::{self, with_integers};
use crate::kernel::{Derivation, induction, tables};
use crate::syntax::{Claim, Env, Features, Model, Sort, Term, Value, ValueKind};

const MOST_INSTANCES: usize = 300;
const MOST_GUESSES: usize = 40;
const MOST_PARTS: usize = 400;

impl Prover<'_> {
    /// The instances of the facts that `suit`, at the numbers of `terms` and of the nearest goal.
    pub(super) fn instances(
        &mut self,
        suits: impl Fn(&Claim) -> bool,
        terms: &[&Term],
    ) -> Attempt<Vec<Derivation>> {
        let facts: Vec<_> =
            self.library.facts.iter().rev().filter(|fact| suits(fact.claim().body())).cloned().collect();
        let mut instances = Vec::new();
        for fact in &facts {
            instances.extend(self.instances_of(fact, terms)?);
        }
        Ok(instances)
    }

    fn instances_of(&mut self, fact: &Derivation, terms: &[&Term]) -> Attempt<Vec<Derivation>> {
        let Claim::ForAll(all) = fact.claim() else { return Ok(vec![fact.clone()]) };
        let guesses = self.guesses(terms);
        let choices: Vec<Vec<&Value>> = (all.variables.iter())
            .map(|variable| {
                let mut own: Vec<&Value> =
                    guesses.iter().filter(|guess| variable.sort.admits(guess)).collect();
                own.sort_by_key(|guess| guess.as_variable() != Some(*variable));
                own
            })
            .collect();
        let (sizes, mut instances) = (choices.iter().map(Vec::len).collect(), Vec::new());
        for tuple in super::instances::tuples(sizes).take(MOST_INSTANCES) {
            self.fuel.burn(300)?;
            let values: Vec<Value> =
                tuple.iter().zip(&choices).map(|(index, own)| own[*index].clone()).collect();
            instances.extend(induction::for_all_elim(fact.clone(), &values).ok());
        }
        Ok(instances)
    }

    /// The likeliest first.
    fn guesses(&self, terms: &[&Term]) -> IndexSet<Value> {
        let in_terms: Vec<Value> = (terms.iter().copied().chain(self.nearest.iter().flat_map(Claim::terms)))
            .flat_map(|term| {
                term.parts()
                    .take(MOST_PARTS)
                    .filter_map(Term::as_number)
                    .chain(term.symbolic_numbers().cloned())
            })
            .collect();
        let roots = in_terms.iter().chain(self.nearest.iter().flat_map(Claim::values));
        let parts: Vec<&Value> = Value::parts(roots).take(MOST_PARTS).collect();
        let (symbolic, plain): (Vec<&Value>, Vec<_>) =
            parts.iter().filter(|part| Sort::Natural.admits(part)).partition(|part| part.is_symbolic());
        let is_index = |number: &&&Value| {
            !Value::parts([**number]).any(|part| matches!(part.kind(), ValueKind::Member(..)))
        };
        let near = [1, -1, 2]
            .into_iter()
            .flat_map(|by| symbolic.iter().filter(is_index).filter_map(move |n| n.shifted(by).ok()));
        let numbers = symbolic
            .iter()
            .copied()
            .cloned()
            .chain(near)
            .chain(plain.into_iter().cloned())
            .chain([Value::int(0)]);
        let others = parts.iter().filter(|part| !Sort::Natural.admits(part)).take(MOST_GUESSES);
        numbers.take(MOST_GUESSES).chain(others.copied().cloned()).collect()
    }

    /// A derivation about a term for each value that the facts give it.
    pub(super) fn cited(&mut self, env: &Env, term: &Term) -> Attempt<Vec<Derivation>> {
        let (closed, mut found) = (with_integers(env, term), Vec::<Derivation>::new());
        for fact in self.library.facts.clone().into_iter().rev() {
            let Some((own_env, own)) = fact.claim().body().subject() else { continue };
            let pattern = with_integers(own_env, own);
            let end = self.reduct(&closed)?.end.clone();
            let has_powers = self.model == Model::Filter && pattern.features().contains(Features::SYMBOLIC);
            let is_same_call = pattern.spine().1 > 0 && pattern.spine() == closed.spine();
            if !has_powers
                && !is_same_call
                && pattern.size() != closed.size()
                && self.reduct(&pattern)?.end.size() != end.size()
            {
                continue;
            }
            for instance in self.instances_of(&fact, &[&end, &closed])? {
                if found.iter().all(|known| known.claim().value() != instance.claim().value()) {
                    found.extend(self.moved(instance, env, term)?);
                }
            }
        }
        Ok(found)
    }

    /// The same value for a term that reduces to the same, in an environment that is at least as large.
    fn moved(&mut self, mut proof: Derivation, env: &Env, term: &Term) -> Attempt<Option<Derivation>> {
        let Some((own_env, own)) = proof.claim().subject().map(|(env, term)| (env.clone(), term.clone()))
        else {
            return Ok(None);
        };
        let closed = with_integers(&own_env, &own);
        if self.meet(&with_integers(env, term), &closed)?.is_none() {
            return Ok(None);
        }
        if own_env != *env {
            if own
                .free()
                .iter()
                .any(|x| !closed.free().contains(x) && own_env.value_of(*x) != env.value_of(*x))
            {
                let Some(without_integers) = self.converted(proof, &closed)? else { return Ok(None) };
                proof = without_integers;
            }
            let Some(orders) = self.env_orders(proof.claim(), env)? else { return Ok(None) };
            proof = admissible::larger_env(proof, env, orders)?;
        }
        self.converted(proof, term)
    }

    /// What `⊑-env` needs to be shown, if the environment is evidently larger than the claim's.
    fn env_orders(&mut self, claim: &Claim, larger: &Env) -> Attempt<Option<Vec<Derivation>>> {
        let (Some((env, term)), mut orders) = (claim.subject(), Vec::new()) else { return Ok(None) };
        for x in term.free().iter() {
            match env.value_of(*x).zip(larger.value_of(*x)) {
                Some((small, large)) if tables::is_below(small, large) => {}
                Some((small, large))
                    if self.model == Model::Filter && self.order.below(small, large, self.fuel)? =>
                {
                    orders.push(self.order.prove(small, large, self.fuel)?)
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(orders))
    }
}
