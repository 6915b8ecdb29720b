//! `M —→ N` and `M —↠ N`. In filter a step is PLFA's: any β, anywhere. In cbv it is the paper's: from
//! left to right, by value, and not under a λ.

use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Features, Model, Reach, Term, TermKind};

/// The rule by which a term is a redex in a model, if it is one. By value an argument must be a
/// value already: an integer, a λ or a variable.
pub fn redex(model: Model, term: &Term) -> Option<Rule> {
    let is_integer = |term: &Term| matches!(term.kind(), TermKind::Int(_));
    // With variables in them, a comparison and a test may go either way.
    let is_settled = || term.features().contains(Features::SYMBOLIC) && contract(term).is_some();
    match term.kind() {
        TermKind::App(function, argument) if matches!(function.kind(), TermKind::Lam(..)) => {
            (model == Model::Filter || is_value(argument)).then_some(Rule::Beta)
        }
        TermKind::Op(_, a, b) if is_integer(a) && is_integer(b) || is_settled() => Some(Rule::Delta),
        TermKind::If(test, ..) if is_integer(test) || is_settled() => Some(Rule::Branch),
        _ => None,
    }
}

/// What a redex becomes.
pub fn contract(redex: &Term) -> Option<Term> {
    match redex.kind() {
        TermKind::App(function, argument) if let TermKind::Lam(x, _, body) = function.kind() => {
            Some(body.substitute(*x, argument))
        }
        TermKind::Op(operator, a, b) => {
            Some(Term::number(&a.as_number()?.combine(*operator, &b.as_number()?).ok()??))
        }
        TermKind::If(test, yes, no) => Some(if test.as_number()?.is_zero()? { no } else { yes }.clone()),
        _ => None,
    }
}

pub fn is_value(term: &Term) -> bool {
    matches!(term.kind(), TermKind::Int(_) | TermKind::Number(_) | TermKind::Lam(..) | TermKind::Var(_))
}

/// ```text
/// ───────────────────────── β     and δ and if, by value
/// (λx. N) M —→ N[x := M]
/// ```
pub fn at_the_top(model: Model, term: &Term) -> Checked {
    require_model(model, term)?;
    let (rule, result) = redex(model, term).zip(contract(term)).ok_or(Refusal("the term is not a redex"))?;
    Ok(conclude(rule, [], Claim::Reduces(model, term.clone(), Reach::OneStep, result)))
}

/// ```text
///   L —→ L′            M —→ M′              N —→ N′
/// ─────────── ξ₁     ─────────── ξ₂     ─────────────── ζ
/// L M —→ L′ M        L M —→ L M′        λx. N —→ λx. N′
/// ```
pub fn inside(whole: &Term, position: u8, step: Derivation) -> Checked {
    let (model, before, after) = one_step(&step)?;
    require_model(model, whole)?;
    require(whole.at(&[position]) == Some(before), "the premise is not about that part")?;
    let rule = congruence(model, whole, position).ok_or(Refusal("by value, that part does not go next"))?;
    let claim =
        Claim::Reduces(model, whole.clone(), Reach::OneStep, whole.replace(&[position], after.clone()));
    Ok(conclude(rule, [step], claim))
}

/// The rule by which a part of a term may take the step, if there is one.
pub fn congruence(model: Model, whole: &Term, position: u8) -> Option<Rule> {
    let is_by_name = model == Model::Filter;
    match (whole.kind(), position) {
        (TermKind::Lam(..), _) if is_by_name => Some(Rule::InBody),
        (TermKind::App(..) | TermKind::Op(..) | TermKind::If(..), 0) => Some(Rule::InFirst),
        (TermKind::App(first, _) | TermKind::Op(_, first, _), _) if is_by_name || is_value(first) => {
            Some(Rule::InSecond)
        }
        _ => None,
    }
}

/// ```text
/// M —→ M₁    M₁ —→ M₂    …    Mₙ₋₁ —→ N
/// ───────────────────────────────────── steps
///                M —↠ N
/// ```
pub fn steps(model: Model, start: &Term, steps: Vec<Derivation>) -> Checked {
    require_model(model, start)?;
    let mut end = start;
    for step in &steps {
        let (own, before, after) = one_step(step)?;
        require(own == model && before == end, "the steps do not follow on from one another")?;
        end = after;
    }
    let claim = Claim::Reduces(model, start.clone(), Reach::AnySteps, end.clone());
    Ok(conclude(Rule::Steps, steps, claim))
}

fn one_step(premise: &Derivation) -> Result<(Model, &Term, &Term), Refusal> {
    match premise.claim() {
        Claim::Reduces(model, before, Reach::OneStep, after) => Ok((*model, before, after)),
        _ => Err(Refusal("a premise is not of the form M —→ N")),
    }
}

pub(in crate::kernel) fn require_model(model: Model, term: &Term) -> Result<(), Refusal> {
    require(
        matches!(model, Model::Filter | Model::Cbv) && model.covers(term.features()),
        "this is for the terms of filter and cbv",
    )
}
