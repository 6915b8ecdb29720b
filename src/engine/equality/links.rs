//! The single steps of an equality: finds the one that a law names, and reads them off a derivation.

use crate::engine::{Fuel, LOST, Search};
use crate::kernel::{Choice, Derivation, Rule, equality, reduction};
use crate::syntax::{Claim, Law, Model, Path, Term, deep};

/// One line of a chain. It starts where the last one ended, up to renaming.
pub struct Link {
    pub to: Term,
    /// The part that changes, unless the reason is about the whole term.
    pub place: Option<Path>,
    /// A renaming has none.
    pub reason: Option<Derivation>,
    pub is_backwards: bool,
}

/// `m ≃ n` by one use of the law, forwards or backwards.
pub fn by_law(model: Model, m: &Term, law: Law, n: &Term, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let rule = match law {
        Law::Alpha if is_same(m, n, fuel)? => {
            return Ok(Some(equality::common_reduct(model, (m, Vec::new()), (n, Vec::new()))?));
        }
        Law::Alpha => return Ok(None),
        Law::Beta => Rule::Beta,
        Law::Delta => Rule::Delta,
        Law::Branch => Rule::Branch,
    };
    Ok(if let Some(step) = step_to(model, m, rule, n, fuel)? {
        let is_exact = right_side(&step)? == *n;
        Some(if is_exact { step } else { equality::common_reduct(model, (m, vec![step]), (n, Vec::new()))? })
    } else if let Some(step) = step_to(model, n, rule, m, fuel)? {
        Some(equality::common_reduct(model, (m, Vec::new()), (n, vec![step]))?)
    } else {
        None
    })
}

fn step_to(model: Model, from: &Term, rule: Rule, to: &Term, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    for (part, place) in places(from) {
        fuel.burn(1 + place.len() / 8)?;
        if reduction::redex(model, part) == Some(rule) {
            fuel.burn(place.len() + part.size() as usize / 4)?;
            let step = equality::step(model, from, &place)?;
            if is_same(&right_side(&step)?, to, fuel)? {
                return Ok(Some(step));
            }
        }
    }
    Ok(None)
}

pub fn is_same(m: &Term, n: &Term, fuel: &mut Fuel) -> Search<bool> {
    if m == n || m.size() != n.size() {
        return Ok(m == n);
    }
    fuel.burn(m.size() as usize / 4)?;
    Ok(m.alpha_eq(n))
}

/// The links that lead from the left side of an equality to its right.
pub fn links(equal: &Derivation) -> Search<Vec<Link>> {
    let mut links = Vec::new();
    add_links(equal, false, &mut links)?;
    Ok(links)
}

fn add_links(equal: &Derivation, is_backwards: bool, links: &mut Vec<Link>) -> Search<()> {
    let (from, to) = (equal.claim().terms().next().ok_or(LOST)?.clone(), right_side(equal)?);
    let (from, to) = if is_backwards { (to, from) } else { (from, to) };
    let (forwards, backwards) = match equal.rule() {
        Rule::CommonReduct => halves(equal)?,
        Rule::Transitive | Rule::Contextual | Rule::Congruence => (equal.premises(), &[][..]),
        rule => {
            let is_step = matches!(rule, Rule::Beta | Rule::Delta | Rule::Branch);
            let place = is_step.then(|| contracted_place(equal)).transpose()?;
            links.push(Link { to, place, reason: Some(equal.clone()), is_backwards });
            return Ok(());
        }
    };
    let (first, second) = if is_backwards { (backwards, forwards) } else { (forwards, backwards) };
    let start = links.len();
    for premise in first {
        deep(|| add_links(premise, false, links))?;
    }
    for premise in second.iter().rev() {
        deep(|| add_links(premise, true, links))?;
    }
    if let Choice::Place(outer) = equal.choice() {
        for link in &mut links[start..] {
            link.to = from.replace(outer, link.to.clone());
            link.place = Some([&outer[..], link.place.as_deref().unwrap_or_default()].concat());
        }
    }
    match links[start..].last_mut() {
        Some(last) => last.to = to,
        None => links.push(Link { to, place: None, reason: None, is_backwards: false }),
    }
    Ok(())
}

/// Every part of a term with the way to it, leftmost and outermost first.
fn places(term: &Term) -> impl Iterator<Item = (&Term, Path)> {
    let mut pending = vec![(term, Path::new())];
    std::iter::from_fn(move || {
        let (part, place) = pending.pop()?;
        let children: Vec<_> = (0..).zip(part.kind().children()).collect();
        for (turn, child) in children.into_iter().rev() {
            pending.push((child, [&place[..], &[turn]].concat()));
        }
        Some((part, place))
    })
}

pub fn right_side(equal: &Derivation) -> Search<Term> {
    equal.claim().terms().last().cloned().ok_or(LOST)
}

/// Where a step `M ≃ M′` was taken. The kernel does not keep it, so each redex is tried.
pub fn contracted_place(step: &Derivation) -> Search<Path> {
    let Claim::Equal(model, before, after) = step.claim() else { return Err(LOST) };
    for (part, place) in places(before) {
        if reduction::redex(*model, part) == Some(step.rule())
            && right_side(&equality::step(*model, before, &place)?)? == *after
        {
            return Ok(place);
        }
    }
    Err(LOST)
}

/// The steps of a `common-reduct` from its left side, and those from its right.
pub fn halves(node: &Derivation) -> Search<(&[Derivation], &[Derivation])> {
    let (Claim::Equal(_, m, n), steps) = (node.claim(), node.premises()) else { return Err(LOST) };
    let end = |start: &Term, steps: &[Derivation]| {
        steps.iter().try_fold(start.clone(), |here, step| match step.claim() {
            Claim::Equal(_, before, after) if *before == here => Some(after.clone()),
            _ => None,
        })
    };
    let meet = |(left, right): &(&[Derivation], &[Derivation])| {
        end(n, right).is_some_and(|last| end(m, left).is_some_and(|own| own.alpha_eq(&last)))
    };
    (0..=steps.len()).rev().map(|count| steps.split_at(count)).find(meet).ok_or(LOST)
}
