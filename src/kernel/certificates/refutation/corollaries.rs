//! The other judgements that fail because a term lacks a value.

use super::{Lack, lack};
use crate::kernel::{
    Checked, Derivation, Refusal, Rule, closures, conclude, hypotheses_of, relation, require,
};
use crate::syntax::{Claim, Conversion, Entry, Env, Evaluation, Model, Term, Value};

/// ```text
/// γ ⊢ M ↓ v    ¬ γ ⊢ N ↓ v
/// ──────────────────────── witness, or with M and N the other way round
///         ¬ M ≃ N
/// ```
pub fn witness(m: &Term, n: &Term, has: Derivation, lacks: Derivation) -> Checked {
    let Lack { model, env, term, value } = lack(&lacks)?;
    require(term == *m || term == *n, "the refutation is about neither side")?;
    require(!has.claim().values().any(Value::has_holes), "a witness has no holes")?;
    let other = if term == *m { n } else { m };
    require(
        value.is_some_and(|value| *has.claim() == Claim::has(model, &env, other, &value)),
        "the other side may lack it too",
    )?;
    corollary(Rule::Witness, vec![has, lacks], Claim::Equal(model, m.clone(), n.clone()))
}

/// A closed term ends just when it has a value, or by name `⊥ ↦ ⊥`.
///
/// ```text
/// C[M] ends    C[N] does not
/// ────────────────────────── context, or the other way round
///          ¬ M ≅ N
/// ```
pub fn context(m: &Term, n: &Term, place: &[u8], ends: Derivation, never: Derivation) -> Checked {
    let Lack { model, env, term, value } = lack(&never)?;
    let inside =
        term.at(place).filter(|part| *part == m || *part == n).ok_or(Refusal("neither side stands there"))?;
    let other = term.replace(place, if inside == m { n } else { m }.clone());
    let sign = (model == Model::Filter).then(|| Value::map(Value::bottom(), Value::bottom()));
    let result = sign.as_ref().or(ends.claim().value()).ok_or(Refusal("the premise gives no value"))?;
    require(env.is_empty() && value == sign, "the refutation does not say that a closed term never ends")?;
    require(*ends.claim() == Claim::has(model, &env, &other, result), "the other side may not end there")?;
    corollary(Rule::Context, vec![ends, never], Claim::Interchangeable(model, m.clone(), n.clone()))
}

/// What the sources' theorems carry over: reduction keeps a term's values, types mirror values (Theorem 2.6), a
/// closed term that runs to a result has a value (Theorem 1), and it has just one result. A term with a value runs to
/// a result in 𝒢 of it (Lemma 3.3), so if that is empty the term may be any, or `?`.
pub fn by_theorem(claim: &Claim, premise: Derivation) -> Checked {
    let follows = match (claim, premise.claim()) {
        (Claim::Reduces(model, m, _, n), denied) => {
            *denied == Claim::Equal(*model, m.clone(), n.clone()).negated()
        }
        (Claim::Typed(env, term, ty), denied) => {
            let mut conversion = Conversion::default();
            let values = as_values(env, &mut conversion);
            *denied == Claim::has(Model::Cbv, &values, term, &conversion.valof(ty)).negated()
        }
        (Claim::Converges(env, term, wanted), Claim::Converges(own_env, own, result)) => {
            let has_holes = claim.values().any(Value::has_holes);
            (env, term) == (own_env, own) && !has_holes && !result.is_same_result(wanted)
        }
        (Claim::Converges(env, term, _), endless) => closures::closed(env, term)
            .is_some_and(|run| *endless == Claim::NoValue(Model::Cbv, Env::EMPTY, run)),
        (Claim::Evaluates(Evaluation { model: Model::Cbv, env, value, .. }), _) => {
            env.values().all(|(_, given)| given.as_int().is_some()) && relation::says_empty(&premise, value)
        }
        _ => false,
    };
    require(follows, "the premise does not refute the claim")?;
    corollary(Rule::Corollary, vec![premise], claim.clone())
}

/// `valof(Γ)`
pub fn as_values(env: &Env, conversion: &mut Conversion) -> Env {
    env.outermost_first().into_iter().fold(Env::EMPTY, |values, entry| match entry {
        Entry::Type(x, ty) => values.bind(*x, conversion.valof(ty)),
        Entry::Value(..) => values.with(entry.clone()),
    })
}

fn corollary(rule: Rule, premises: Vec<Derivation>, denied: Claim) -> Checked {
    require(hypotheses_of(&premises).is_empty(), "a premise rests on a hypothesis")?;
    Ok(conclude(rule, premises, denied.negated()))
}
