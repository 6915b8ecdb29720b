//! `¬ M —→ N` and `¬ M —↠ N`.
//!
//! By value a term has one way to go. With full β it has many, but by the standardisation theorem M reduces to N just
//! when steps at the head take it to a term of N's shape, each of whose parts reduces to N's. So it is enough to follow
//! one line of terms, until it ends, comes round, or loses a variable of N, which no step brings back.

use rustc_hash::FxHashSet;

use crate::kernel::reduction::{congruence, contract, redex, require_model};
use crate::kernel::{
    Checked, Choice, Derivation, General, Refusal, Rule, conclude_assuming, hypotheses_of, require,
};
use crate::syntax::{Claim, Features, Model, Reach, Term, TermKind, deep};

/// ```text
/// N is none of the terms that are one step from M
/// ─────────────────────────────────────────────── reducts
///                   ¬ M —→ N
/// ```
pub fn no_step(model: Model, m: &Term, n: &Term) -> Checked {
    let is_apart = !n.free().is_subset(m.free()) || reducts(model, m)?.iter().all(|next| !next.alpha_eq(n));
    require(is_apart, "a step leads there")?;
    conclude(Claim::Reduces(model, m.clone(), Reach::OneStep, n.clone()), Vec::new(), 1)
}

/// ```text
/// for each L on the line from M:  L is not N,  and by name, if it has N's shape, ¬ Lᵢ —↠ Nᵢ for some part
/// ─────────────────────────────────────────────────────────────────────────────────────────────────────── reducts
///                                                ¬ M —↠ N
/// ```
pub fn never(model: Model, m: &Term, n: &Term, steps: usize, premises: Vec<Derivation>) -> Checked {
    let refuted: FxHashSet<&Claim> = premises.iter().filter_map(|premise| premise.claim().denied()).collect();
    let is_refuted = |(from, to)| refuted.contains(&Claim::Reduces(model, from, Reach::AnySteps, to));
    for here in line(model, m, n, steps)? {
        let parts = if model == Model::Filter { matching_parts(&here, n) } else { Vec::new() };
        require(!here.alpha_eq(n), "the line passes the right side")?;
        require(parts.is_empty() || parts.into_iter().any(is_refuted), "each part may get there")?;
    }
    conclude(Claim::Reduces(model, m.clone(), Reach::AnySteps, n.clone()), premises, steps)
}

/// The terms from M on that have all of N's variables, each once. They must be no more than so many steps away.
pub fn line(model: Model, m: &Term, n: &Term, steps: usize) -> Result<Vec<Term>, Refusal> {
    let (mut terms, mut next) = (indexmap::IndexSet::new(), Some(m.clone()));
    while let Some(here) = next.filter(|here| n.free().is_subset(here.free()) && !terms.contains(here)) {
        require(terms.len() <= steps, "the line goes on")?;
        next = if model == Model::Filter { at_the_head(&here) } else { reducts(model, &here)?.pop() };
        terms.insert(here);
    }
    Ok(terms.into_iter().collect())
}

/// Every term that is one step away.
pub fn reducts(model: Model, term: &Term) -> Result<Vec<Term>, Refusal> {
    let mut found = Vec::new();
    if redex(model, term).is_some() {
        found.push(contract(term).ok_or(Refusal("an integer is too large"))?);
    }
    for (part, turn) in term.kind().children().zip(0..) {
        if congruence(model, term, turn).is_some() {
            found.extend(deep(|| reducts(model, part))?.into_iter().map(|next| term.replace(&[turn], next)));
        }
    }
    Ok(found)
}

/// The pairs of parts of two applications, or of two λs under one name for their variable.
pub fn matching_parts(m: &Term, n: &Term) -> Vec<(Term, Term)> {
    match (m.kind(), n.kind()) {
        (TermKind::App(a, b), TermKind::App(c, d)) => vec![(a.clone(), c.clone()), (b.clone(), d.clone())],
        (TermKind::Lam(x, _, a), TermKind::Lam(y, _, b)) => {
            let common = Term::var(x.avoiding(|z| m.free().contains(&z) || n.free().contains(&z)));
            vec![(a.substitute(*x, &common), b.substitute(*y, &common))]
        }
        _ => Vec::new(),
    }
}

fn at_the_head(term: &Term) -> Option<Term> {
    let place = vec![0; term.spine().1.checked_sub(1)?];
    Some(term.replace(&place, contract(term.at(&place)?)?))
}

fn conclude(denied: Claim, premises: Vec<Derivation>, steps: usize) -> Checked {
    let Claim::Reduces(model, ..) = denied else { return Err(Refusal("the claim is not a reduction")) };
    for term in denied.terms() {
        require_model(model, term)?;
        require(!term.features().contains(Features::SYMBOLIC), "a claim is refuted at real values")?;
    }
    require(hypotheses_of(&premises).is_empty(), "a premise rests on a hypothesis")?;
    let general = General { choice: Choice::Steps(steps), ..General::default() };
    Ok(conclude_assuming(Rule::Reducts, premises.into(), denied.negated(), general))
}
