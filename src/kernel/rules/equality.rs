//! `M ≃ N`, for the reasons that can be checked here. Both rest on a theorem of the sources: a
//! reduction step, anywhere in a term, keeps its denotation.

use super::cbv::evaluates;
use super::reduction::{contract, redex, require_model};
use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Model, Term};

/// `M ≃ M′`, where M′ is M with the redex at `path` contracted.
pub fn step(model: Model, term: &Term, path: &[u8]) -> Checked {
    require_model(model, term)?;
    let part = term.at(path).ok_or(Refusal("the term has no such part"))?;
    let (rule, result) = redex(model, part).zip(contract(part)).ok_or(Refusal("that part is not a redex"))?;
    Ok(conclude(rule, [], Claim::Equal(model, term.clone(), term.replace(path, result))))
}

/// ```text
/// M ≃ M₁ ≃ … ≃ L    N ≃ N₁ ≃ … ≃ L, up to renaming
/// ──────────────────────────────────────────────── common-reduct
///                      M ≃ N
/// ```
pub fn common_reduct(
    model: Model,
    (m, from_m): (&Term, Vec<Derivation>),
    (n, from_n): (&Term, Vec<Derivation>),
) -> Checked {
    let (left, right) = (end_of(model, m, &from_m)?, end_of(model, n, &from_n)?);
    require(left == right || left.alpha_eq(&right), "the two sides end in different terms")?;
    Ok(conclude(Rule::CommonReduct, [from_m, from_n].concat(), Claim::Equal(model, m.clone(), n.clone())))
}

/// ```text
/// M₀ ≃ M₁    M₁ ≃ M₂    …    Mₙ₋₁ ≃ Mₙ
/// ──────────────────────────────────── ≃-trans
///               M₀ ≃ Mₙ
/// ```
pub fn transitive(links: Vec<Derivation>) -> Checked {
    let Some(Claim::Equal(model, first, _)) = links.first().map(Derivation::claim) else {
        return Err(Refusal("a chain starts with M ≃ N"));
    };
    let claim = Claim::Equal(*model, first.clone(), end_of(*model, first, &links)?);
    Ok(conclude(Rule::Transitive, links, claim))
}

fn end_of(model: Model, start: &Term, steps: &[Derivation]) -> Result<Term, Refusal> {
    require_model(model, start)?;
    steps.iter().try_fold(start.clone(), |here, step| match step.claim() {
        Claim::Equal(own, before, after) if *own == model && *before == here => Ok(after.clone()),
        _ => Err(Refusal("the steps do not follow on from one another")),
    })
}

/// A closed program that has the value n has no other (the paper's Theorems 1 and 2).
///
/// ```text
/// ∅ ⊢ e ⇒ n    ∅ ⊢ e′ ⇒ n
/// ─────────────────────── same-integer
///         e ≃ e′
/// ```
pub fn same_integer(left: Derivation, right: Derivation) -> Checked {
    let (a, b) = (evaluates(&left)?, evaluates(&right)?);
    require(
        [a, b].iter().all(|run| run.model == Model::Cbv && run.term.free().is_empty()),
        "a premise is not about a closed term of cbv",
    )?;
    require(a.value == b.value && a.value.is_number(), "the two values are not one integer")?;
    let claim = Claim::Equal(Model::Cbv, a.term.clone(), b.term.clone());
    Ok(conclude(Rule::SameInteger, [left, right], claim))
}

/// PLFA's `denot-equal-contex-equal`, and the paper's Theorem 3.
///
/// ```text
/// M ≃ N
/// ───── ≃-to-≅
/// M ≅ N
/// ```
pub fn contextual(equal: Derivation) -> Checked {
    let Claim::Equal(model, m, n) = equal.claim().clone() else {
        return Err(Refusal("the premise is not of the form M ≃ N"));
    };
    Ok(conclude(Rule::Contextual, [equal], Claim::Interchangeable(model, m, n)))
}
