//! Finds the flow table that shows a term to have no value: it adds whatever the kernel's check would
//! miss, until nothing is missing. A range that keeps growing jumps to the term's next constant.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Fuel, Search};
use crate::kernel::Derivation;
use crate::kernel::flow::{self, ANYTHING, Flow, Place, Program, Slot, Table, WHOLE};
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

/// How often a range may grow before it jumps.
const PATIENCE: usize = 3;
/// The analysis is an aside to a run, and is not paid for out of its fuel.
const FUEL: u64 = 150_000;

pub fn endless(model: Model, env: &Env, term: &Term, fuel: &Fuel) -> Search<Option<Rc<Endless>>> {
    let Some(program) = Program::of(model, env, term).ok().filter(|_| u64::from(term.size()) < FUEL / 10)
    else {
        return Ok(None);
    };
    let Some(Some(table)) = fuel.aside(FUEL).at_most(FUEL, |fuel| solve(&program, fuel))? else {
        return Ok(None);
    };
    let proof = flow::no_value(model, env, term, &table)?;
    Ok(Some(Rc::new(Endless {
        proof,
        callee: callee(&program, &table),
        test: constant_test(&program, &table),
        is_late: false,
    })))
}

/// The table, unless it gives the term a result.
pub fn solve(program: &Program, fuel: &mut Fuel) -> Search<Option<Table>> {
    let constants = program.places.iter().filter_map(|place| {
        if let TermKind::Int(n) = place.term.kind() { Some(Range::of(n).low) } else { None }
    });
    let mut landmarks: Vec<i128> = constants
        .chain([0])
        .flat_map(|n| [n - 1, n, n + 1])
        .filter(|n| n.abs() < EDGE)
        .chain([-EDGE, EDGE])
        .collect();
    landmarks.sort_unstable();
    let (mut table, mut growths) = (Table::default(), FxHashMap::<Slot, usize>::default());
    table.0.insert(Slot::Runs(WHOLE), ANYTHING.clone());
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        let places = (0..program.places.len()).map(Place);
        for place in places.clone().chain(places.rev()) {
            let (mut missing, mut work) = (Vec::<(Slot, Flow)>::new(), 1);
            program.demands(place, &table, &mut |slot, flow| {
                work += flow.makers.len() / 4;
                missing.extend((!table.at(slot).includes(flow)).then(|| (slot, flow.clone())));
            });
            fuel.burn(work + 2 * missing.len())?;
            for (slot, more) in missing {
                if slot == Slot::Result(WHOLE) {
                    return Ok(None);
                }
                let flow = table.0.entry(slot).or_default();
                let joined = flow.integers.into_iter().chain(more.integers).reduce(Range::with);
                let count = growths.entry(slot).or_default();
                *count += usize::from(joined != flow.integers);
                let may_jump = *count > PATIENCE && matches!(slot, Slot::Content(_)) || *count > 8 * PATIENCE;
                flow.integers = joined
                    .zip(flow.integers)
                    .filter(|_| may_jump)
                    .map(|(new, old)| jumped(old, new, &landmarks))
                    .or(joined);
                flow.is_unknown |= more.is_unknown;
                flow.makers.extend(more.makers);
                has_grown = true;
            }
        }
    }
    Ok(Some(table))
}

fn jumped(old: Range, new: Range, landmarks: &[i128]) -> Range {
    let low = landmarks.iter().copied().rfind(|mark| *mark <= new.low).filter(|_| new.low < old.low);
    let high = landmarks.iter().copied().find(|mark| *mark >= new.high).filter(|_| new.high > old.high);
    Range { low: low.unwrap_or(new.low), high: high.unwrap_or(new.high) }
}

/// The places that run and have no result.
fn dead_ends<'p>(program: &'p Program, table: &'p Table) -> impl Iterator<Item = &'p flow::Occurrence<'p>> {
    let is_dead = |(index, _): &(usize, _)| {
        !table.at(Slot::Runs(Place(*index))).is_empty() && table.at(Slot::Result(Place(*index))).is_empty()
    };
    program.places.iter().enumerate().filter(is_dead).map(|(_, place)| place)
}

/// The user's own recursion stands after the combinator that ties it, so the last call is the most telling.
fn callee(program: &Program, table: &Table) -> Option<Name> {
    let called = |place: &flow::Occurrence| {
        let head = std::iter::successors(Some(place), |place| {
            matches!(place.term.kind(), TermKind::App(..)).then(|| &program.places[place.parts[0].0])
        })
        .last()?;
        let is_function = !table.at(Slot::Content(head.binder?)).makers.is_empty()
            && !table.at(Slot::Result(*place.parts.first()?)).is_empty();
        if let (TermKind::Var(x), true) = (head.term.kind(), is_function) { Some(*x) } else { None }
    };
    dead_ends(program, table).filter_map(called).last()
}

fn constant_test(program: &Program, table: &Table) -> Option<ConstantTest> {
    let tests = dead_ends(program, table)
        .filter(|place| matches!(place.term.kind(), TermKind::If(..)))
        .filter_map(|place| {
            let (test, range) =
                (&program.places[place.parts[0].0], table.at(Slot::Result(place.parts[0])).integers?);
            let ranged = |part: &Place| match program.places[part.0].term.kind() {
                TermKind::Var(x) => Some((*x, table.at(Slot::Result(*part)).integers?)),
                _ => None,
            };
            let variable = test.parts.iter().chain(&place.parts[..1]).find_map(ranged);
            (range.has_zero() != range.has_other_than_zero()).then(|| ConstantTest {
                term: test.term.clone(),
                is_true: !range.has_zero(),
                variable,
            })
        });
    // A test may have a copy for a recursion's first round. The one that comes round again has the widest range.
    tests.min_by_key(|test| test.variable.map(|(_, range)| range.low - range.high).unwrap_or(1))
}
