//! `M ≃ N`, for the reasons that can be checked here. Both rest on a theorem of the sources: a
//! reduction step, anywhere in a term, keeps its denotation.

use super::cbv::evaluates;
use super::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Integer, Model, Term, TermKind};

/// The rule by which a term is a redex in a model, if it is one. By value an argument must be a
/// value already: an integer, a λ or a variable.
pub fn redex(model: Model, term: &Term) -> Option<Rule> {
    let is_integer = |term: &Term| matches!(term.kind(), TermKind::Int(_));
    match term.kind() {
        TermKind::App(function, argument) if matches!(function.kind(), TermKind::Lam(..)) => {
            let is_value = matches!(argument.kind(), TermKind::Int(_) | TermKind::Lam(..) | TermKind::Var(_));
            (model == Model::Filter || is_value).then_some(Rule::Beta)
        }
        TermKind::Op(_, a, b) if is_integer(a) && is_integer(b) => Some(Rule::Delta),
        TermKind::If(test, ..) if is_integer(test) => Some(Rule::Branch),
        _ => None,
    }
}

/// What a redex becomes.
pub fn contract(redex: &Term) -> Option<Term> {
    let kinds: Vec<_> = redex.kind().children().map(Term::kind).collect();
    match (redex.kind(), kinds.as_slice()) {
        (TermKind::App(_, argument), [TermKind::Lam(x, _, body), _]) => Some(body.substitute(*x, argument)),
        (TermKind::Op(operator, ..), [TermKind::Int(m), TermKind::Int(n)]) => {
            operator.apply(m, n).ok().map(Term::int)
        }
        (TermKind::If(_, yes, no), [TermKind::Int(n), ..]) => {
            Some(if *n == Integer::ZERO { no } else { yes }.clone())
        }
        _ => None,
    }
}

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
    let end = |start: &Term, steps: &[Derivation]| {
        require_model(model, start)?;
        steps.iter().try_fold(start.clone(), |here, step| match step.claim() {
            Claim::Equal(own, before, after) if *own == model && *before == here => Ok(after.clone()),
            _ => Err(Refusal("the steps do not follow on from one another")),
        })
    };
    let (left, right) = (end(m, &from_m)?, end(n, &from_n)?);
    require(left == right || left.alpha_eq(&right), "the two sides end in different terms")?;
    Ok(conclude(Rule::CommonReduct, [from_m, from_n].concat(), Claim::Equal(model, m.clone(), n.clone())))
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
    require(a.value == b.value && a.value.as_int().is_some(), "the two values are not one integer")?;
    let claim = Claim::Equal(Model::Cbv, a.term.clone(), b.term.clone());
    Ok(conclude(Rule::SameInteger, [left, right], claim))
}

fn require_model(model: Model, term: &Term) -> Result<(), Refusal> {
    require(
        matches!(model, Model::Filter | Model::Cbv) && model.covers(term.features()),
        "≃ is for the terms of filter and cbv",
    )
}
