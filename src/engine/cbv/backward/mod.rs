//! Walks a run backwards, as reverse-mode differentiation does, carrying what is wanted of each
//! result.
//!
//! A variable adds the want to its binding. At a call the body is walked first; the parameter's
//! wants are then complete, so the row is (wanted of the parameter, wanted of the result), and the
//! function is wanted for that one row. At a λ the premises are the bodies of the rows wanted.
//! Wants belong to bindings and not to closures, which is why self-application ends in a smaller
//! copy of itself and not in a cycle. A cell of the store collects wants as a binding does.

mod chain;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::engine::cbv::goals::{Goal, Note, Runs};
use crate::engine::cbv::join::join;
use crate::engine::cbv::machine::{Halt, Machine, Mode};
use crate::engine::cbv::object::{Object, ObjectKind};
use crate::engine::cbv::state::{Event, Focus};
use crate::engine::solver::{GoalId, Solver};
use crate::engine::{Fuel, LOST, Search};
use crate::syntax::{Integer, Model, Name, Row, Stores, Table, Term, TermKind, Value, ValueKind, deep};

/// A derivation without its environments and stores.
pub struct Sketch {
    pub value: Value,
    pub shape: Shape,
    /// How many λs have it as a premise.
    pub uses: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SketchId(pub u32);

pub enum Shape {
    /// The sketches of the parts of the term that ran.
    Parts(Option<SketchId>, Option<SketchId>),
    Wrong(SketchId, Option<SketchId>),
    Apply(SketchId, SketchId, Row),
    /// One for each row of the value, in sorted order.
    Rows(SmallVec<[SketchId; 4]>),
}

/// What a body wants of each of its variables.
#[derive(Clone, Default)]
struct Wants(SmallVec<[(Name, Value); 2]>);

/// Sketches every row that the search proved, and then the run at `root`.
pub fn sketch(solver: &Solver<Runs>, root: GoalId, fuel: &mut Fuel) -> Search<(Vec<Sketch>, SketchId)> {
    let mut walker = Walker {
        model: solver.problem.model,
        sketches: Vec::new(),
        rows: Rows::default(),
        least: FxHashMap::default(),
        events: Vec::new(),
        store: Table::EMPTY,
        fuel,
    };
    for id in solver.proof(root) {
        if let Some(((Goal::Row(closure, row), _), (_, [run]))) = solver.finished(id).zip(solver.reason(id)) {
            let (body, mut wants) = walker.replay(solver, *run)?;
            wants.take(closure.as_function().ok_or(LOST)?.0);
            walker.rows.entry((closure.clone(), row.clone())).or_insert((body, wants));
        }
    }
    let (whole, _) = walker.replay(solver, root)?;
    Ok((walker.sketches, whole))
}

/// For each row of each closure: its body's sketch, and what that wants of the captured variables.
/// Rows are used in about the order in which they are found, so they are kept in that order.
type Rows = IndexMap<(Object, Row), (SketchId, Wants), FxBuildHasher>;

struct Walker<'a> {
    model: Model,
    sketches: Vec<Sketch>,
    rows: Rows,
    least: FxHashMap<Object, Value>,
    /// The part of the run that is still to be walked.
    events: Vec<Event>,
    /// What is wanted of each cell, from this point of the run on.
    store: Table,
    fuel: &'a mut Fuel,
}

impl Walker<'_> {
    /// Runs a true goal again, recording, with the choices that made it true. Then walks it.
    fn replay(&mut self, solver: &Solver<Runs>, mut id: GoalId) -> Search<(SketchId, Wants)> {
        let Some((Goal::Run(start, target), _)) = solver.finished(id) else { return Err(LOST) };
        let Focus::Eval(term, _) = &start.focus else { return Err(LOST) };
        let mut machine = Machine::new(self.model, Mode::Record, start.clone());
        let result = loop {
            if let Halt::Done(result) = machine.run(self.fuel)? {
                break result;
            }
            let Some(((_, Note::Halted { choices, .. }), (way, [.., rest]))) =
                solver.finished(id).zip(solver.reason(id))
            else {
                return Err(LOST);
            };
            machine.choose(choices.get(way).ok_or(LOST)?);
            id = *rest;
        };
        let wanted = match (&target.value, result.kind()) {
            (Some(value), _) | (None, ObjectKind::Given(value)) => value.clone(),
            (None, _) => self.least(&result),
        };
        let cells = machine.state.store.0.iter();
        let untouched =
            || cells.map(|cell| Row { input: Value::address(cell.0), output: self.least(&cell.1) }).collect();
        self.store = target.store.clone().unwrap_or_else(untouched);
        self.events = std::mem::take(&mut machine.events);
        drop(machine);
        let mut wants = Wants::default();
        Ok((self.walk(term, wanted, &mut wants)?, wants))
    }

    fn walk(&mut self, term: &Term, value: Value, wants: &mut Wants) -> Search<SketchId> {
        self.fuel.burn(1)?;
        let shape = match term.kind() {
            TermKind::Int(_) => Shape::Parts(None, None),
            TermKind::Var(x) => {
                self.want(wants, *x, &value)?;
                Shape::Parts(None, None)
            }
            _ => deep(|| self.undo(term, &value, wants))?,
        };
        Ok(self.add(value, shape))
    }

    /// Walks a compound term. Its parts are walked last first, as their events come off the run.
    fn undo(&mut self, term: &Term, value: &Value, wants: &mut Wants) -> Search<Shape> {
        let (first, second) = match (term.kind(), self.events.pop().ok_or(LOST)?) {
            (TermKind::App(function, argument), event @ (Event::Used(..) | Event::LookedUp(_))) => {
                let row = self.row_used(event, value)?;
                let call = row.as_call(self.model).ok_or(LOST)?;
                self.store = call.stores.before;
                let argument = self.operand(argument, call.input.clone(), wants)?;
                let function = self.operand(function, Value::table(Table::of(row.clone())), wants)?;
                return Ok(Shape::Apply(function, argument, row));
            }
            (TermKind::If(test, yes, no), Event::Used(outcome, _)) => {
                let outcome = self.least(&outcome);
                let taken = if outcome.as_int() == Some(&Integer::ZERO) { no } else { yes };
                (Some((test, outcome)), Some((taken, value.clone())))
            }
            (_, event) => return self.undo_other(term, event, value, wants),
        };
        self.parts(first, second, wants).map(|(first, second)| Shape::Parts(first, second))
    }

    /// The cases that do not recur through calls are kept apart, so that the frames of those that do stay small.
    #[inline(never)]
    fn undo_other(&mut self, term: &Term, event: Event, value: &Value, wants: &mut Wants) -> Search<Shape> {
        let is_wrong = matches!(event, Event::WentWrong(..));
        let (first, second) = match (term.kind(), event) {
            (TermKind::Lam(..), Event::Closed(closure)) => return self.lambda(&closure, value, None, wants),
            (TermKind::Fix(f, ..), Event::Closed(closure)) => return self.chain(&closure, *f, value, wants),
            (TermKind::Fix(f, _, body), Event::Unrolled(Some(so_far))) => {
                let mut inner = Wants::default();
                let body = self.walk(body, value.clone(), &mut inner)?;
                let needed = inner.take(*f).unwrap_or_else(|| self.least(&so_far));
                inner.0.iter().try_for_each(|(x, value)| self.want(wants, *x, value))?;
                return Ok(Shape::Parts(Some(self.walk(term, needed, wants)?), Some(body)));
            }
            (_, Event::Unrolled(None) | Event::Suspended { has_content: false }) => (None, None),
            (_, Event::Suspended { .. }) => (value.children().first().copied().cloned(), None),
            (TermKind::Op(..), Event::Used(a, b)) | (_, Event::WentWrong(a, b)) => {
                (Some(self.least(&a)), b.map(|b| self.least(&b)))
            }
            (TermKind::Instance(..), _) => (Some(ValueKind::Thunk(Some(value.clone())).into()), None),
            (TermKind::Pair(..), _) => value.as_pair().map(|(v, w)| (v.clone(), w.clone())).unzip(),
            (TermKind::Project(side, _), Event::Used(pair, _)) => {
                let (least, value) = (self.least(&pair), value.clone());
                let (v, w) = least.as_pair().ok_or(LOST)?;
                (Some(side.pick(Value::pair(value.clone(), w.clone()), Value::pair(v.clone(), value))), None)
            }
            (TermKind::Deref(_), Event::Used(address, _)) => {
                let address = self.least(&address);
                let wanted = self.join(&self.store.cell(&address).ok_or(LOST)?, value)?;
                self.store = self.store.with_cell(&address, wanted);
                (Some(address), None)
            }
            (kind, Event::Wrote(address, old)) => {
                self.fuel.burn(16)?;
                let address = Value::address(address);
                let content = self.store.cell(&address);
                self.store = match old.map(|old| self.least(&old)) {
                    Some(old) => self.store.with_cell(&address, old),
                    None => self.store.without_cell(&address),
                };
                if let TermKind::Ref(_) = kind { (content, None) } else { (Some(address), content) }
            }
            _ => return Err(LOST),
        };
        let mut children = term.kind().children();
        Ok(match self.parts(children.next().zip(first), children.next().zip(second), wants)? {
            (Some(first), second) if is_wrong => Shape::Wrong(first, second),
            (first, second) => Shape::Parts(first, second),
        })
    }

    fn parts(
        &mut self,
        first: Option<(&Term, Value)>,
        second: Option<(&Term, Value)>,
        wants: &mut Wants,
    ) -> Search<(Option<SketchId>, Option<SketchId>)> {
        let second = second.map(|(term, value)| self.walk(term, value, wants)).transpose()?;
        Ok((first.map(|(term, value)| self.walk(term, value, wants)).transpose()?, second))
    }

    /// The row that an application used. For a closure, walking its body finds it.
    fn row_used(&mut self, event: Event, output: &Value) -> Search<Row> {
        let (closure, argument) = match event {
            Event::LookedUp(row) => return Ok(row),
            Event::Used(closure, Some(argument)) => (closure, argument),
            _ => return Err(LOST),
        };
        self.fuel.burn(3)?;
        let (x, body) = closure.as_function().ok_or(LOST)?;
        let after = self.store.clone();
        let mut wants = Wants::default();
        let body = self.walk(body, output.clone(), &mut wants)?;
        let input = wants.take(x).unwrap_or_else(|| self.least(&argument));
        let row =
            Row::of_call(self.model, input, output.clone(), Stores { before: self.store.clone(), after });
        self.rows.entry((closure, row.clone())).or_insert((body, wants));
        Ok(row)
    }

    /// The premises of a λ. What they want of `itself`, the variable of a `fix`, is left out.
    fn lambda(
        &mut self,
        closure: &Object,
        table: &Value,
        itself: Option<Name>,
        wants: &mut Wants,
    ) -> Search<Shape> {
        let mut bodies = SmallVec::new();
        for row in table.as_table().ok_or(LOST)?.sorted() {
            let (body, needed) = self.rows.get(&(closure.clone(), row.clone())).ok_or(LOST)?.clone();
            self.fuel.burn(1 + needed.0.len())?;
            needed
                .0
                .iter()
                .filter(|(x, _)| Some(*x) != itself)
                .try_for_each(|(x, value)| self.want(wants, *x, value))?;
            self.sketches[body.0 as usize].uses += 1;
            bodies.push(body);
        }
        Ok(Shape::Rows(bodies))
    }

    fn want(&mut self, wants: &mut Wants, x: Name, value: &Value) -> Search<()> {
        self.fuel.burn(wants.0.len() / 32)?;
        match wants.0.iter_mut().find(|(y, _)| *y == x) {
            Some((_, so_far)) => *so_far = self.join(so_far, value)?,
            None => wants.0.push((x, value.clone())),
        }
        Ok(())
    }

    /// Two wants of one object always have a join.
    fn join(&mut self, v: &Value, w: &Value) -> Search<Value> {
        if v == w {
            return Ok(v.clone());
        }
        self.fuel.burn(6)?;
        join(v, w, self.fuel)?.ok_or(LOST)
    }

    /// The value of an object of which nothing is wanted.
    fn least(&mut self, object: &Object) -> Value {
        match object.kind() {
            ObjectKind::Int(n) => Value::int(n.clone()),
            ObjectKind::Closure(..) | ObjectKind::Given(_) => Value::empty(),
            ObjectKind::Wrong => Value::wrong(),
            ObjectKind::Address(address) => Value::address(*address),
            ObjectKind::Exactly(object) => self.least(object),
            ObjectKind::Thunk(content) => {
                ValueKind::Thunk(content.as_ref().map(|content| deep(|| self.least(content)))).into()
            }
            ObjectKind::Pair(a, b) => self.least.get(object).cloned().unwrap_or_else(|| {
                let pair = deep(|| Value::pair(self.least(a), self.least(b)));
                self.least.insert(object.clone(), pair.clone());
                pair
            }),
        }
    }

    fn add(&mut self, value: Value, shape: Shape) -> SketchId {
        self.sketches.push(Sketch { value, shape, uses: 0 });
        SketchId(self.sketches.len() as u32 - 1)
    }
}

impl Wants {
    fn take(&mut self, x: Name) -> Option<Value> {
        self.0.iter().position(|(y, _)| *y == x).map(|position| self.0.swap_remove(position).1)
    }
}
