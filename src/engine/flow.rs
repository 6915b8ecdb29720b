//! Solves the constraints of the kernel's interval 0-CFA, to show that a term has no value.
//!
//! It starts from nothing, and adds whatever a constraint lacks until none lacks anything. The sites are
//! finitely many, but a range could grow for ever, so one that keeps growing is widened to the next of
//! finitely many thresholds. Nothing here is trusted: any solution is sound, and the kernel checks this one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::flow_facts::Facts;
use super::{Fuel, Search};
use crate::kernel::Derivation;
use crate::kernel::flow::{self, ANYTHING, AbstractValue, Place, Program, Slot, Solution, WHOLE};
use crate::kernel::range::{EDGE, Range};
use crate::syntax::{Env, Model, Name, Term, TermKind};

/// A proof that a term has no value, and what a student might be told of it.
pub struct Endless {
    pub proof: Derivation,
    pub facts: Facts,
    /// It is about a call late in a run, and says nothing of what went before.
    pub is_late: bool,
}

/// How a closure is written as a term.
#[derive(Clone, Copy)]
pub enum Captured {
    /// Each use of a variable gets its own copy of the meaning, which the analysis then keeps apart.
    Substituted,
    /// The term stays as the user wrote it, under a `let` for each variable.
    Bound,
}

impl Captured {
    pub fn close(self, term: &Term, meanings: &[(Name, Term)]) -> Term {
        match self {
            Self::Substituted => term.substitute_all(meanings),
            Self::Bound => meanings
                .iter()
                .fold(term.clone(), |body, (x, meaning)| Term::app(Term::lam(*x, body), meaning.clone())),
        }
    }
}

/// How often the range of a variable or a cell may grow before it is widened.
const WIDENING_DELAY: usize = 3;
/// The same for a result. It waits longer, since most results settle once the variables have.
const RESULT_WIDENING_DELAY: usize = 24;
/// The analysis is an aside to a run, and is not paid for out of its fuel.
const FUEL: u64 = 150_000;

pub fn endless(model: Model, env: &Env, term: &Term, fuel: &Fuel) -> Search<Option<Rc<Endless>>> {
    if u64::from(term.size()) >= FUEL / 10 {
        return Ok(None);
    }
    let Ok(program) = Program::of(model, env, term) else { return Ok(None) };
    let Some(Some(solution)) = fuel.aside(FUEL).at_most(FUEL, |fuel| solve(&program, fuel))? else {
        return Ok(None);
    };
    let proof = flow::no_value(model, env, term, &solution)?;
    Ok(Some(Rc::new(Endless { proof, facts: Facts::of(model, &program, &solution), is_late: false })))
}

/// The same for a part of a run, which `outline` writes as a term. Substitution proves the most, but loses
/// the user's variables, so the facts come from a second analysis that keeps them.
pub fn endless_run(
    model: Model,
    is_late: bool,
    outline: impl Fn(Captured) -> Search<Option<Term>>,
    fuel: &Fuel,
) -> Search<Option<Rc<Endless>>> {
    let analyse = |captured| match outline(captured)? {
        Some(term) => endless(model, &Env::EMPTY, &term, fuel),
        None => Ok(None),
    };
    let Some(proved) = analyse(Captured::Substituted)? else { return Ok(None) };
    let mut facts = analyse(Captured::Bound)?.map(|kept| kept.facts.clone()).unwrap_or_default();
    facts.may_be_stuck = proved.facts.may_be_stuck;
    Ok(Some(Rc::new(Endless { proof: proved.proof.clone(), facts, is_late })))
}

/// A solution of the constraints, unless the one that is found gives the term a result.
pub fn solve(program: &Program, fuel: &mut Fuel) -> Search<Option<Solution>> {
    let thresholds = thresholds(program);
    let (mut solution, mut growths) = (Solution::default(), FxHashMap::<Slot, usize>::default());
    solution.0.insert(Slot::Runs(WHOLE), ANYTHING.clone());
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        let places = (0..program.places.len()).map(Place);
        for place in places.clone().chain(places.rev()) {
            let (mut missing, mut work) = (Vec::<(Slot, AbstractValue)>::new(), 1);
            program.constraints(place, &solution, &mut |slot, value| {
                work += value.sites.len() / 4;
                if !solution.at(slot).includes(value) {
                    missing.push((slot, value.clone()));
                }
            });
            fuel.burn(work + 2 * missing.len())?;
            for (slot, more) in missing {
                if slot == Slot::Result(WHOLE) {
                    return Ok(None);
                }
                let value = solution.0.entry(slot).or_default();
                let joined = value.integers.into_iter().chain(more.integers).reduce(Range::with);
                let count = growths.entry(slot).or_default();
                *count += usize::from(joined != value.integers);
                let delay =
                    if matches!(slot, Slot::Content(_)) { WIDENING_DELAY } else { RESULT_WIDENING_DELAY };
                value.integers = match (value.integers, joined) {
                    (Some(old), Some(new)) if *count > delay => Some(widen(old, new, &thresholds)),
                    _ => joined,
                };
                value.is_unknown |= more.is_unknown;
                value.sites.extend(more.sites);
                has_grown = true;
            }
        }
    }
    Ok(Some(solution))
}

/// Where a widened range may end, in order: at or beside 0 or a constant of the term, or at infinity.
fn thresholds(program: &Program) -> Vec<i128> {
    let mut thresholds = vec![-EDGE, -1, 0, 1, EDGE];
    for place in &program.places {
        if let TermKind::Int(n) = place.term.kind() {
            let n = Range::of(n).low;
            thresholds.extend([n - 1, n, n + 1].into_iter().filter(|n| n.abs() < EDGE));
        }
    }
    thresholds.sort_unstable();
    thresholds
}

/// Each end that has moved goes on to the next threshold.
fn widen(old: Range, mut new: Range, thresholds: &[i128]) -> Range {
    if new.low < old.low {
        new.low = thresholds.iter().copied().rfind(|end| *end <= new.low).unwrap_or(new.low);
    }
    if new.high > old.high {
        new.high = thresholds.iter().copied().find(|end| *end >= new.high).unwrap_or(new.high);
    }
    new
}
