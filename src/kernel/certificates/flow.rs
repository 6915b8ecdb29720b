//! "e has no value", for runs that need never repeat themselves. The evidence is a solution of a 0-CFA, with
//! an interval for the integers: it says which places may be run, what each may return, and what each
//! variable or cell may hold, with all the calls of a λ merged.
//!
//! Say that an abstract value *covers* an integer in its range, and a closure, pair or address whose
//! allocation site it lists; an unknown one covers everything. If every constraint is met, then whenever a
//! place is run in an environment and a store that the solution covers, the solution marks the place as run,
//! and covers its result and the new store. That is an induction on the finite evaluation, and
//! [`Program::constraints`] has its cases. In an application, say, the function's site is among the operator's
//! results, so the parameter covers the argument, the body is marked, and the body's result is the call's.
//! The whole term is marked. So if its result is empty, which covers nothing, no evaluation of it ends.
//!
//! By name, "no value" means none but ⊥, and a function is entered whether or not its argument has a result.
//! A free variable is unknown unless it is given an integer. So is whatever an unknown function returns,
//! and so is `wrong`. An unknown function or address could change cells unseen, but in refs an unknown
//! operand may be `wrong`, which spreads to the whole term's result: so an accepted solution uses none.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::range::Range;
use crate::kernel::{Checked, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Env, Model, Name, Term, TermKind, Value, deep};

/// One occurrence of a subterm. The whole term is the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// It is not empty if the place may be run.
    Runs(Place),
    Result(Place),
    /// What a binder's variable may stand for, or what a `ref`'s cell may hold.
    Content(Place),
}

/// A set of values, described from above.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AbstractValue {
    /// Allocation sites: the places of the λs, Λs, `fix`es, pairs and `ref`s that may have made it.
    pub sites: BTreeSet<Place>,
    pub integers: Option<Range>,
    /// It may be anything: what a free variable stands for or returns, or `wrong`.
    pub is_unknown: bool,
}

/// 0-CFA's abstract cache and abstract environment in one. A slot that is missing is empty.
#[derive(Clone, Default)]
pub struct Solution(pub FxHashMap<Slot, AbstractValue>);

pub struct Program<'a> {
    model: Model,
    env: &'a Env,
    pub places: Vec<Occurrence<'a>>,
}

pub struct Occurrence<'a> {
    pub term: &'a Term,
    pub parts: Vec<Place>,
    /// Of a variable that the term binds.
    pub binder: Option<Place>,
}

pub const WHOLE: Place = Place(0);
const LARGEST: u32 = 50_000;
static NOTHING: AbstractValue = AbstractValue { sites: BTreeSet::new(), integers: None, is_unknown: false };
pub static ANYTHING: AbstractValue =
    AbstractValue { sites: BTreeSet::new(), integers: Some(Range::ALL), is_unknown: true };

pub fn no_value(model: Model, env: &Env, term: &Term, solution: &Solution) -> Checked {
    let program = Program::of(model, env, term)?;
    let mut is_closed = !solution.at(Slot::Runs(WHOLE)).is_empty();
    for place in (0..program.places.len()).map(Place) {
        program
            .constraints(place, solution, &mut |slot, value| is_closed &= solution.at(slot).includes(value));
    }
    require(is_closed, "a constraint of the flow analysis is not met")?;
    require(solution.at(Slot::Result(WHOLE)).is_empty(), "the flow analysis gives the term a result")?;
    Ok(conclude(Rule::NoValue, [], Claim::NoValue(model, env.clone(), term.clone())))
}

impl<'a> Program<'a> {
    pub fn of(model: Model, env: &'a Env, term: &'a Term) -> Result<Self, Refusal> {
        require(
            model.covers(term.features()) && term.size() <= LARGEST,
            "the term is too large, or of another model",
        )?;
        let mut program = Self { model, env, places: Vec::new() };
        program.add(term, &mut Vec::new());
        Ok(program)
    }

    /// The constraints of one place: `demand` is told each slot, and what it must include.
    pub fn constraints(
        &self,
        here: Place,
        solution: &Solution,
        demand: &mut dyn FnMut(Slot, &AbstractValue),
    ) {
        let Occurrence { term, parts, binder } = &self.places[here.0];
        let operand =
            |position: usize| parts.get(position).map_or(&NOTHING, |part| solution.at(Slot::Result(*part)));
        let (a, b, result) = (operand(0), operand(1), Slot::Result(here));
        let made = || AbstractValue { sites: [here].into(), ..AbstractValue::default() };
        let run = |part: Place, demand: &mut dyn FnMut(Slot, &AbstractValue)| {
            demand(Slot::Runs(part), &ANYTHING);
            demand(result, solution.at(Slot::Result(part)));
        };
        match term.kind() {
            _ if solution.at(Slot::Runs(here)).is_empty() => return,
            TermKind::Var(_) if let Some(binder) = binder => {
                return demand(result, solution.at(Slot::Content(*binder)));
            }
            TermKind::Var(x) => return demand(result, &self.given(*x)),
            TermKind::Int(n) => return demand(result, &AbstractValue::of(Some(Range::of(n)))),
            TermKind::Lam(..) | TermKind::TypeLam(..) => return demand(result, &made()),
            TermKind::Fix(..) => {
                demand(result, &made());
                demand(Slot::Content(here), solution.at(result));
                return run(parts[0], demand);
            }
            TermKind::If(..) => demand(Slot::Runs(parts[0]), &ANYTHING),
            _ => {
                for part in parts {
                    demand(Slot::Runs(*part), &ANYTHING);
                }
            }
        }
        let has_both = !a.is_empty() && (parts.len() != 2 || !b.is_empty() || self.model == Model::Filter);
        if a.is_unknown && has_both && matches!(term.kind(), TermKind::App(..))
            || self.model.has_wrong() && self.may_go_wrong(term, a, b)
        {
            demand(result, &ANYTHING);
        }
        match term.kind() {
            _ if !has_both => return,
            TermKind::Op(operator, ..) => demand(
                result,
                &AbstractValue::of(a.integers.zip(b.integers).map(|(m, n)| m.apply(*operator, n))),
            ),
            TermKind::If(..) => {
                if a.integers.is_some_and(Range::has_other_than_zero) {
                    run(parts[1], demand);
                }
                if a.integers.is_some_and(Range::has_zero) {
                    run(parts[2], demand);
                }
            }
            TermKind::Pair(..) => demand(result, &made()),
            TermKind::Ref(_) => {
                demand(result, &made());
                demand(Slot::Content(here), a);
            }
            _ => {}
        }
        for &site in &a.sites {
            let Some(own) = self.places.get(site.0) else { continue };
            match (term.kind(), own.term.kind()) {
                (TermKind::App(..), TermKind::Lam(..)) => {
                    demand(Slot::Content(site), b);
                    run(own.parts[0], demand);
                }
                (TermKind::Instance(..), TermKind::TypeLam(..)) => run(own.parts[0], demand),
                (TermKind::Project(side, _), TermKind::Pair(..)) => {
                    demand(result, solution.at(Slot::Result(side.pick(own.parts[0], own.parts[1]))))
                }
                (TermKind::Deref(_), TermKind::Ref(_)) => demand(result, solution.at(Slot::Content(site))),
                (TermKind::Assign(..), TermKind::Ref(_)) => {
                    demand(result, a);
                    demand(Slot::Content(site), b);
                }
                _ => {}
            }
        }
    }

    /// Whether an operand may be `wrong`, or of another kind than its place needs.
    fn may_go_wrong(&self, term: &Term, a: &AbstractValue, b: &AbstractValue) -> bool {
        let is_other_than = |is_right: fn(&TermKind) -> bool| {
            a.integers.is_some()
                || a.sites
                    .iter()
                    .any(|site| !self.places.get(site.0).is_some_and(|own| is_right(own.term.kind())))
        };
        a.is_unknown
            || match term.kind() {
                TermKind::If(..) => !a.sites.is_empty(),
                _ if b.is_unknown => true,
                TermKind::Op(..) => !a.sites.is_empty() || !b.sites.is_empty(),
                TermKind::App(..) => {
                    is_other_than(|kind| matches!(kind, TermKind::Lam(..) | TermKind::Fix(..)))
                }
                TermKind::Instance(..) => is_other_than(|kind| matches!(kind, TermKind::TypeLam(..))),
                TermKind::Project(..) => is_other_than(|kind| matches!(kind, TermKind::Pair(..))),
                TermKind::Deref(_) | TermKind::Assign(..) => {
                    is_other_than(|kind| matches!(kind, TermKind::Ref(_)))
                }
                _ => false,
            }
    }

    fn given(&self, x: Name) -> AbstractValue {
        match self.env.value_of(x).and_then(Value::as_int) {
            Some(n) => AbstractValue::of(Some(Range::of(n))),
            None => ANYTHING.clone(),
        }
    }

    fn add(&mut self, term: &'a Term, scope: &mut Vec<(Name, Place)>) -> Place {
        let (here, outer) = (Place(self.places.len()), scope.len());
        let binder = if let TermKind::Var(x) = term.kind() {
            scope.iter().rfind(|(y, _)| x == y).map(|(_, binder)| *binder)
        } else {
            None
        };
        self.places.push(Occurrence { term, parts: Vec::new(), binder });
        scope.extend(term.kind().binding().map(|(x, _)| (x, here)));
        self.places[here.0].parts =
            term.kind().children().map(|part| deep(|| self.add(part, scope))).collect();
        scope.truncate(outer);
        here
    }
}

impl Solution {
    pub fn at(&self, slot: Slot) -> &AbstractValue {
        self.0.get(&slot).unwrap_or(&NOTHING)
    }
}

impl AbstractValue {
    fn of(integers: Option<Range>) -> Self {
        Self { integers, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        *self == NOTHING
    }

    pub fn includes(&self, other: &Self) -> bool {
        let has_range = |range: Range| self.integers.is_some_and(|own| own.with(range) == own);
        (self.is_unknown || !other.is_unknown)
            && other.integers.is_none_or(has_range)
            && other.sites.is_subset(&self.sites)
    }
}
