//! `γ ⊢ M ↓ v`: the six rules of PLFA's chapter *Denotational*.

use super::order;
use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Entry, Env, Model, Name, Term, Value};

/// ```text
/// ──────────── var
/// γ ⊢ x ↓ γ(x)
/// ```
pub fn var(env: &Env, x: Name) -> Checked {
    let value = env.value_of(x).ok_or(Refusal("the variable is not in the environment"))?;
    Ok(conclude(Rule::Var, [], Claim::Denotes(env.clone(), Term::var(x), value.clone())))
}

/// ```text
/// γ, x := v ⊢ N ↓ w
/// ───────────────── ↦-intro
/// γ ⊢ λx. N ↓ v ↦ w
/// ```
pub fn map_intro(body: Derivation) -> Checked {
    let (extended, n, w) = denotes(&body)?;
    let Some((env, Entry::Value(x, v))) = extended.split() else {
        return Err(Refusal("the premise's environment does not end with the parameter"));
    };
    let claim = Claim::Denotes(env.clone(), Term::lam(*x, n.clone()), Value::map(v.clone(), w.clone()));
    Ok(conclude(Rule::MapIntro, [body], claim))
}

/// ```text
/// γ ⊢ L ↓ v ↦ w    γ ⊢ M ↓ v
/// ────────────────────────── ↦-elim
///        γ ⊢ L M ↓ w
/// ```
pub fn map_elim(function: Derivation, argument: Derivation) -> Checked {
    let ((env, l, row), (other_env, m, given)) = (denotes(&function)?, denotes(&argument)?);
    let (v, w) = row.as_map().ok_or(Refusal("the function's value is not a row"))?;
    require(env == other_env, "the premises have different environments")?;
    require(v == given, "the argument's value is not exactly the row's input")?;
    let claim = Claim::Denotes(env.clone(), Term::app(l.clone(), m.clone()), w.clone());
    Ok(conclude(Rule::MapElim, [function, argument], claim))
}

/// ```text
/// ───────── ⊥-intro
/// γ ⊢ M ↓ ⊥
/// ```
pub fn bottom_intro(env: &Env, term: &Term) -> Checked {
    require(Model::Filter.covers(term.features()), "the term is not a pure λ-term")?;
    Ok(conclude(Rule::BottomIntro, [], Claim::Denotes(env.clone(), term.clone(), Value::bottom())))
}

/// ```text
/// γ ⊢ M ↓ v    γ ⊢ M ↓ w
/// ────────────────────── ⊔-intro
///     γ ⊢ M ↓ v ⊔ w
/// ```
pub fn join_intro(left: Derivation, right: Derivation) -> Checked {
    let ((env, m, v), (other_env, other_term, w)) = (denotes(&left)?, denotes(&right)?);
    require(env == other_env && m == other_term, "the premises are not about one term in one environment")?;
    let claim = Claim::Denotes(env.clone(), m.clone(), Value::join(v.clone(), w.clone()));
    Ok(conclude(Rule::JoinIntro, [left, right], claim))
}

/// ```text
/// γ ⊢ M ↓ v    w ⊑ v
/// ────────────────── sub
///     γ ⊢ M ↓ w
/// ```
pub fn sub(premise: Derivation, less: Derivation) -> Checked {
    let ((env, m, v), (w, larger)) = (denotes(&premise)?, order::below(&less)?);
    require(v == larger, "the right side of ⊑ is not the premise's value")?;
    let claim = Claim::Denotes(env.clone(), m.clone(), w.clone());
    Ok(conclude(Rule::Sub, [premise, less], claim))
}

fn denotes(premise: &Derivation) -> Result<(&Env, &Term, &Value), Refusal> {
    match premise.claim() {
        Claim::Denotes(env, term, value) => Ok((env, term, value)),
        _ => Err(Refusal("a premise is not of the form γ ⊢ M ↓ v")),
    }
}
