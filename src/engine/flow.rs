//! Solves the constraints of the kernel's interval 0-CFA, to show that a term has no value.
//!
//! It starts from nothing, and adds whatever a constraint lacks until none lacks anything. The sites are
//! finitely many, but a range could grow for ever, so one that keeps growing is widened to the next of
//! finitely many thresholds. Nothing here is trusted: any solution is sound, and the kernel checks this one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Fuel, Search};
use crate::kernel::Derivation;
use crate::kernel::flow::{self, ANYTHING, AbstractValue, Place, Program, Slot, Solution, WHOLE};
use crate::kernel::range::{EDGE, Range};
use crate::syntax::{Env, Model, Name, Term, TermKind};

/// A proof that a term has no value, and what a student might be told of it.
pub struct Endless {
    pub proof: Derivation,
    /// A variable that is called, and whose calls never return.
    pub callee: Option<Name>,
    pub test: Option<ConstantTest>,
    /// It is about a call late in a run, and says nothing of what went before.
    pub is_late: bool,
}

/// The test of an `if` that has no value, which always goes one way.
pub struct ConstantTest {
    pub term: Term,
    pub is_true: bool,
    /// One of its variables, and the range in which that stays.
    pub variable: Option<(Name, Range)>,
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
    Ok(Some(Rc::new(Endless {
        proof,
        callee: callee(&program, &solution),
        test: constant_test(&program, &solution),
        is_late: false,
    })))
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

/// The places that run and have no result.
fn dead_ends<'p>(
    program: &'p Program,
    solution: &'p Solution,
) -> impl Iterator<Item = &'p flow::Occurrence<'p>> {
    let is_dead = |(index, _): &(usize, _)| {
        !solution.at(Slot::Runs(Place(*index))).is_empty()
            && solution.at(Slot::Result(Place(*index))).is_empty()
    };
    program.places.iter().enumerate().filter(is_dead).map(|(_, place)| place)
}

/// The user's own recursion stands after the combinator that ties it, so the last call is the most telling.
fn callee(program: &Program, solution: &Solution) -> Option<Name> {
    let called = |place: &flow::Occurrence| {
        let mut head = place;
        while let TermKind::App(..) = head.term.kind() {
            head = &program.places[head.parts[0].0];
        }
        let is_function = !solution.at(Slot::Content(head.binder?)).sites.is_empty()
            && !solution.at(Slot::Result(*place.parts.first()?)).is_empty();
        match head.term.kind() {
            TermKind::Var(x) if is_function => Some(*x),
            _ => None,
        }
    };
    dead_ends(program, solution).filter_map(called).last()
}

fn constant_test(program: &Program, solution: &Solution) -> Option<ConstantTest> {
    let ranged = |part: &Place| match program.places[part.0].term.kind() {
        TermKind::Var(x) => Some((*x, solution.at(Slot::Result(*part)).integers?)),
        _ => None,
    };
    let mut tests = Vec::new();
    for place in dead_ends(program, solution) {
        if let TermKind::If(..) = place.term.kind()
            && let Some(range) = solution.at(Slot::Result(place.parts[0])).integers
            && range.has_zero() != range.has_other_than_zero()
        {
            let test = &program.places[place.parts[0].0];
            let variable = test.parts.iter().chain(&place.parts[..1]).find_map(ranged);
            tests.push(ConstantTest { term: test.term.clone(), is_true: !range.has_zero(), variable });
        }
    }
    // A test may have a copy for a recursion's first round. The one that comes round again has the widest range.
    tests.into_iter().min_by_key(|test| test.variable.map(|(_, range)| range.low - range.high).unwrap_or(1))
}
