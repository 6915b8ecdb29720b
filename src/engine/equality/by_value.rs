//! Equality in the paper's model. A witness is found by trying both sides on the same arguments.

use std::collections::VecDeque;

use indexmap::IndexSet;

use super::{Equality, Reason, SIDES, Sides, Witness, arithmetic};
use crate::engine::cbv::failure::Obstacle;
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::cbv::{self, Query, probe};
use crate::engine::optimize::Optimizer;
use crate::engine::steps::{self, Ending, Order};
use crate::engine::{Fuel, Outcome, Search};
use crate::kernel::{Derivation, equality};
use crate::syntax::{Env, Integer, Model, Name, Operator, Term, TermKind, Value, deep};

const OPTIMIZER_DEPTH: usize = 8;
const MOST_ARGUMENTS: usize = 4;
const LARGEST: u32 = 100_000;
const TRIAL_FUEL: u64 = 100_000;
const WITNESS_FUEL: u64 = 2_000_000;

pub(super) fn decide(sides: &Sides, fuel: &mut Fuel) -> Search<Equality> {
    let [m, n] = sides.open;
    let mut allowance = TRIAL_FUEL;
    if sides.free.is_empty() {
        let before = fuel.left();
        if let (Some(Some(left)), Some(Some(right))) =
            (derive(m, before / 4, fuel)?, derive(n, before / 4, fuel)?)
        {
            allowance += before - fuel.left();
            if let Ok(proof) = equality::same_integer(left, right) {
                return Ok(Equality::Proved(proof));
            }
        }
    }
    let optimized = fuel.attempt(fuel.left() / 16, |fuel| {
        let mut optimizer = Optimizer::default();
        Ok((optimizer.optimize(m, OPTIMIZER_DEPTH, fuel)?, optimizer.optimize(n, OPTIMIZER_DEPTH, fuel)?))
    })?;
    if let Some((left, _)) = optimized.filter(|(left, right)| left.size() <= LARGEST && left.alpha_eq(right))
    {
        return Ok(Equality::Trusted(Reason::SameOptimized(left)));
    }
    let mut reason = Reason::AgreeButForLoops;
    if fuel.attempt(fuel.left() / 16, |fuel| agree(m, n, &mut reason, fuel))? == Some(true) {
        return Ok(Equality::Trusted(reason));
    }
    let mut best = None;
    fuel.at_most(WITNESS_FUEL.max(8 * allowance), |fuel| search(sides, allowance, &mut best, fuel))?;
    Ok(best.map_or(Equality::Unsettled, |witness| Equality::Differ(Box::new(witness))))
}

/// A derivation of some value; `Some(None)` if there is none; `None` if that was not settled.
fn derive(term: &Term, allowance: u64, fuel: &mut Fuel) -> Search<Option<Option<Derivation>>> {
    let outcome =
        fuel.attempt(allowance, |fuel| cbv::check(&Query::new(Model::Cbv, &Env::EMPTY, term, None), fuel))?;
    Ok(outcome.map(|outcome| if let Outcome::Holds(derivation) = outcome { Some(derivation) } else { None }))
}

/// Equality is a congruence (Lemma 3.13), reduction keeps it, and all terms with no value are equal.
fn agree(m: &Term, n: &Term, reason: &mut Reason, fuel: &mut Fuel) -> Search<bool> {
    fuel.burn(16 + m.size().min(LARGEST) as usize)?;
    if m == n || m.size() <= LARGEST && m.alpha_eq(n) || has_no_value(m, fuel)? && has_no_value(n, fuel)? {
        return Ok(true);
    }
    let mut reduced = |term: &Term| -> Search<Term> {
        let run = fuel.attempt(20_000, |fuel| steps::reduce(term, Order::Value, 0, fuel))?;
        Ok(run
            .filter(|run| matches!(run.ending, Ending::Done | Ending::Stuck))
            .map_or(term.clone(), |run| run.last.term))
    };
    let (m, n) = (reduced(m)?, reduced(n)?);
    if m != n && arithmetic::is_same(&m, &n, fuel)? {
        *reason = Reason::AgreeByArithmetic;
        return Ok(true);
    }
    let is_alike = match (m.kind(), n.kind()) {
        (TermKind::Lam(x, _, a), TermKind::Lam(y, _, b)) => {
            let common = Term::var(x.avoiding(|z| m.free().contains(&z) || n.free().contains(&z)));
            return deep(|| agree(&a.substitute(*x, &common), &b.substitute(*y, &common), reason, fuel));
        }
        (TermKind::Op(p, ..), TermKind::Op(q, ..)) => p == q,
        (TermKind::App(..), TermKind::App(..)) | (TermKind::If(..), TermKind::If(..)) => true,
        _ => return Ok(m == n),
    };
    let differing =
        m.kind().children().zip(n.kind().children()).map(|(a, b)| deep(|| agree(a, b, reason, fuel)));
    Ok(is_alike && differing.collect::<Search<Vec<_>>>()?.into_iter().all(|same| same))
}

/// Whether a term loops or is stuck before it looks at any free variable.
fn has_no_value(term: &Term, fuel: &mut Fuel) -> Search<bool> {
    Ok(match fuel.attempt(20_000, |fuel| plain::run(Model::Cbv, term, fuel))? {
        Some(Ran::Never(Obstacle::Stuck(_, operands))) => !operands.is_empty(),
        outcome => matches!(outcome, Some(Ran::Never(_))),
    })
}

/// Tries short lists of arguments first. It stops at a witness that a context shows, and keeps any other in `best`.
fn search(sides: &Sides, allowance: u64, best: &mut Option<Witness>, fuel: &mut Fuel) -> Search<()> {
    let samples = samples(sides);
    let mut queue = VecDeque::from([Vec::new()]);
    while let Some(arguments) = queue.pop_front() {
        let applied = |term: &Term| arguments.iter().cloned().fold(term.clone(), Term::app);
        let runs = [
            derive(&applied(&sides.closed[0]), allowance, fuel)?,
            derive(&applied(&sides.closed[1]), allowance, fuel)?,
        ];
        let results = runs
            .each_ref()
            .map(|run| run.as_ref().map(|run| run.as_ref().and_then(|run| run.claim().value())));
        if arguments.len() >= sides.free.len() && results[0] != results[1] {
            for (side, index) in SIDES {
                let Some(whole) =
                    runs[index].as_ref().and_then(|run| probe::head_value(run.as_ref()?, arguments.len()))
                else {
                    continue;
                };
                let (env, value) = sides.opened(whole.clone())?;
                let mut check = |term| {
                    fuel.attempt(4 * allowance, |fuel| {
                        cbv::check(&Query::new(Model::Cbv, &env, term, Some(&value)), fuel)
                    })
                };
                if let (Some(Outcome::Fails(_)), Some(Outcome::Holds(derivation))) =
                    (check(sides.open[1 - index])?, check(sides.open[index])?)
                {
                    let is_shown = results.iter().all(Option::is_some);
                    *best = Some(Witness {
                        side,
                        derivation,
                        env,
                        value,
                        arguments: is_shown.then(|| arguments.clone()),
                    });
                    if is_shown {
                        return Ok(());
                    }
                }
            }
        }
        if results.contains(&Some(Some(&Value::empty())))
            && arguments.len() < sides.free.len() + MOST_ARGUMENTS
        {
            fuel.burn(samples.len() * (4 + arguments.len()))?;
            queue.extend(
                samples.iter().map(|sample| [arguments.as_slice(), std::slice::from_ref(sample)].concat()),
            );
        }
    }
    Ok(())
}

/// Small integers, those that the terms mention, and a few functions.
fn samples(sides: &Sides) -> IndexSet<Term> {
    let int = |n| Term::int(Integer::Small(n));
    let mut samples = IndexSet::from([int(0), int(1), int(2)]);
    let mut pending = sides.open.to_vec();
    let parts = std::iter::from_fn(|| pending.pop().inspect(|term| pending.extend(term.kind().children())));
    samples.extend(parts.take(2000).filter(|term| matches!(term.kind(), TermKind::Int(_))).take(6).cloned());
    samples.extend([int(-1), int(7)]);
    let n = Name::new("n");
    let only_on_zero = TermKind::If(Term::var(n), Term::app(int(0), int(0)), int(0));
    let double = TermKind::Op(Operator::Multiply, int(2), Term::var(n));
    let with_function = Term::app(Term::var(n), int(3));
    samples.extend(probe::sample_functions());
    samples
        .extend([double.into(), int(5), with_function, only_on_zero.into()].map(|body| Term::lam(n, body)));
    samples
}
