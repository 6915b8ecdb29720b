//! `¬ γ ⊢ M ↓ v`, and `γ ⊢ M ≤ u`, which says that every value of M is ⊑ u.

use super::values::{denied_order, rows_of};
use super::{Lack, guarding, has_no_value, lack};
use crate::kernel::certificates::run::is_real;
use crate::kernel::{Checked, Choice, Derivation, Refusal, Rule, conclude, conclude_assuming, require};
use crate::syntax::{Claim, Env, Model, Name, Term, Value};

/// ```text
/// ¬ γ ⊢ M ↓ v    v ⊑ v′
/// ───────────────────── part
///     ¬ γ ⊢ M ↓ v′
/// ```
pub fn part(premise: Derivation, less: Derivation) -> Checked {
    let (own, Claim::Below(v, larger)) = (lack(&premise)?, less.claim()) else {
        return Err(Refusal("a premise is not of the form v ⊑ w"));
    };
    require(
        own.model == Model::Filter && own.value.as_ref() == Some(v),
        "the left side of ⊑ is another value",
    )?;
    Lack { value: Some(larger.clone()), ..own }.conclude(Rule::Part, vec![premise, less], 0, Choice::Nothing)
}

/// ```text
/// γ ⊢ M ≤ u    ¬ v ⊑ u
/// ──────────────────── beyond
///     ¬ γ ⊢ M ↓ v
/// ```
pub fn beyond(bound: Derivation, not_below: Derivation) -> Checked {
    let ((env, term, u), (v, other)) = (at_most(&bound)?, denied_order(&not_below)?);
    require(u == other, "the right side of ⊑ is not the bound")?;
    let goal = Lack { model: Model::Filter, env: env.clone(), term: term.clone(), value: Some(v.clone()) };
    goal.conclude(Rule::Beyond, vec![bound, not_below], 0, Choice::Nothing)
}

/// ```text
/// ──────────── ≤-var
/// γ ⊢ x ≤ γ(x)
/// ```
pub fn at_most_var(env: &Env, x: Name) -> Checked {
    let value = env.value_of(x).filter(|_| is_real(Model::Filter, env, &Term::var(x)));
    let value = value.ok_or(Refusal("the variable has no real value"))?;
    Ok(conclude(Rule::AtMostVar, [], Claim::AtMost(env.clone(), Term::var(x), value.clone())))
}

/// ```text
/// γ ⊢ L ≤ u    ¬ γ ⊢ M ↓ a, for each row a ↦ b of u that is dropped
/// ───────────────────────────────────────────────────────────────── ≤-app
///           γ ⊢ L M ≤ the join of the other rows' outputs
/// ```
pub fn at_most_app(function: Derivation, argument: &Term, refutations: Vec<Derivation>) -> Checked {
    let ((env, l, u), mut dropped) = (at_most(&function)?, rustc_hash::FxHashSet::default());
    require(u.open_end().is_none(), "a hole may stand for more rows")?;
    for refutation in &refutations {
        let own = lack(refutation)?;
        require(
            own.model == Model::Filter && own.env == *env && own.term == *argument,
            "a premise is not about the argument",
        )?;
        dropped.extend(own.value);
    }
    let kept = rows_of(u).filter(|(input, _)| !dropped.contains(input)).map(|(_, output)| output.clone());
    let claim = Claim::AtMost(env.clone(), Term::app(l.clone(), argument.clone()), Value::join_all(kept));
    let premises: Vec<_> = [function].into_iter().chain(refutations).collect();
    let general = guarding(&premises, premises.len() - 1);
    Ok(conclude_assuming(Rule::AtMostApp, premises.into(), claim, general))
}

/// `≤-loop`, where the flow analysis has shown that the term never reaches a λ.
pub fn at_most_endless(env: &Env, term: &Term, endless: Derivation) -> Checked {
    require(
        has_no_value(&endless, Model::Filter, env, term),
        "the premise does not say that the term has only ⊥",
    )?;
    Ok(conclude(Rule::AtMostLoop, [endless], Claim::AtMost(env.clone(), term.clone(), Value::bottom())))
}

fn at_most(premise: &Derivation) -> Result<(&Env, &Term, &Value), Refusal> {
    match premise.claim() {
        Claim::AtMost(env, term, bound) => Ok((env, term, bound)),
        _ => Err(Refusal("a premise is not of the form γ ⊢ M ≤ u")),
    }
}
