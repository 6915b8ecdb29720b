//! "e has no value", for runs that need never repeat themselves.
//!
//! The evidence is a flow table: for each place in the term, which λs and which range of integers can
//! be its result. If the table is closed under the rules, it covers every run. So if it gives the
//! whole term nothing, no run gives anything.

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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Flow {
    /// The places of λs, and of whatever else makes a value that is not an integer.
    pub makers: BTreeSet<Place>,
    pub integers: Option<Range>,
    /// It may be anything: what a free variable stands for or returns, or `wrong`.
    pub is_unknown: bool,
}

#[derive(Clone, Default)]
pub struct Table(pub FxHashMap<Slot, Flow>);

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
static NOTHING: Flow = Flow { makers: BTreeSet::new(), integers: None, is_unknown: false };
pub static ANYTHING: Flow = Flow { makers: BTreeSet::new(), integers: Some(Range::ALL), is_unknown: true };

pub fn no_value(model: Model, env: &Env, term: &Term, table: &Table) -> Checked {
    let program = Program::of(model, env, term)?;
    let mut is_closed = !table.at(Slot::Runs(WHOLE)).is_empty();
    for place in (0..program.places.len()).map(Place) {
        program.demands(place, table, &mut |slot, flow| is_closed &= table.at(slot).includes(flow));
    }
    require(is_closed, "the flow table is not closed")?;
    require(table.at(Slot::Result(WHOLE)).is_empty(), "the flow table gives the term a result")?;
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

    /// What the table must have because of one place, given what it has already.
    pub fn demands(&self, here: Place, table: &Table, demand: &mut dyn FnMut(Slot, &Flow)) {
        let Occurrence { term, parts, binder } = &self.places[here.0];
        let operand =
            |position: usize| parts.get(position).map_or(&NOTHING, |part| table.at(Slot::Result(*part)));
        let (a, b, result) = (operand(0), operand(1), Slot::Result(here));
        let made = || Flow { makers: [here].into(), ..Flow::default() };
        let run = |part: Place, demand: &mut dyn FnMut(Slot, &Flow)| {
            demand(Slot::Runs(part), &ANYTHING);
            demand(result, table.at(Slot::Result(part)));
        };
        match term.kind() {
            _ if table.at(Slot::Runs(here)).is_empty() => return,
            TermKind::Var(x) => {
                return demand(
                    result,
                    &binder.map_or_else(|| self.given(*x), |binder| table.at(Slot::Content(binder)).clone()),
                );
            }
            TermKind::Int(n) => return demand(result, &Flow::of(Some(Range::of(n)))),
            TermKind::Lam(..) | TermKind::TypeLam(..) => return demand(result, &made()),
            TermKind::Fix(..) => {
                demand(result, &made());
                demand(Slot::Content(here), table.at(result));
                return run(parts[0], demand);
            }
            TermKind::If(..) => demand(Slot::Runs(parts[0]), &ANYTHING),
            _ => parts.iter().for_each(|part| demand(Slot::Runs(*part), &ANYTHING)),
        }
        let has_both = !a.is_empty() && (parts.len() != 2 || !b.is_empty() || self.model == Model::Filter);
        if a.is_unknown && has_both && matches!(term.kind(), TermKind::App(..))
            || self.model.has_wrong() && self.may_go_wrong(term, a, b)
        {
            demand(result, &ANYTHING);
        }
        match term.kind() {
            _ if !has_both => return,
            TermKind::Op(operator, ..) => {
                demand(result, &Flow::of(a.integers.zip(b.integers).map(|(m, n)| m.apply(*operator, n))))
            }
            TermKind::If(..) => {
                let branches = [
                    (parts[1], a.integers.is_some_and(Range::has_other_than_zero)),
                    (parts[2], a.integers.is_some_and(Range::has_zero)),
                ];
                branches
                    .into_iter()
                    .filter(|(_, may_be_taken)| *may_be_taken)
                    .for_each(|(branch, _)| run(branch, demand));
            }
            TermKind::Pair(..) => demand(result, &made()),
            TermKind::Ref(_) => [(result, &made()), (Slot::Content(here), a)]
                .into_iter()
                .for_each(|(slot, flow)| demand(slot, flow)),
            _ => {}
        }
        for (maker, own) in a.makers.iter().filter_map(|maker| Some((*maker, self.places.get(maker.0)?))) {
            match (term.kind(), own.term.kind()) {
                (TermKind::App(..), TermKind::Lam(..)) => {
                    demand(Slot::Content(maker), b);
                    run(own.parts[0], demand);
                }
                (TermKind::Instance(..), TermKind::TypeLam(..)) => run(own.parts[0], demand),
                (TermKind::Project(side, _), TermKind::Pair(..)) => {
                    demand(result, table.at(Slot::Result(side.pick(own.parts[0], own.parts[1]))))
                }
                (TermKind::Deref(_), TermKind::Ref(_)) => demand(result, table.at(Slot::Content(maker))),
                (TermKind::Assign(..), TermKind::Ref(_)) => [(result, a), (Slot::Content(maker), b)]
                    .into_iter()
                    .for_each(|(slot, flow)| demand(slot, flow)),
                _ => {}
            }
        }
    }

    /// Whether an operand may be `wrong`, or of another kind than its place needs.
    fn may_go_wrong(&self, term: &Term, a: &Flow, b: &Flow) -> bool {
        let is_other_than = |is_right: fn(&TermKind) -> bool| {
            a.integers.is_some()
                || a.makers
                    .iter()
                    .any(|maker| !self.places.get(maker.0).is_some_and(|own| is_right(own.term.kind())))
        };
        a.is_unknown
            || match term.kind() {
                TermKind::If(..) => !a.makers.is_empty(),
                _ if b.is_unknown => true,
                TermKind::Op(..) => !a.makers.is_empty() || !b.makers.is_empty(),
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

    fn given(&self, x: Name) -> Flow {
        self.env
            .value_of(x)
            .and_then(Value::as_int)
            .map_or_else(|| ANYTHING.clone(), |n| Flow::of(Some(Range::of(n))))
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

impl Table {
    pub fn at(&self, slot: Slot) -> &Flow {
        self.0.get(&slot).unwrap_or(&NOTHING)
    }
}

impl Flow {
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
            && other.makers.is_subset(&self.makers)
    }
}
