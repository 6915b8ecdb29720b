//! The call-by-value machine. It runs until it has a result, can have none, or must choose.

use super::fixed::FixedCells;
use super::growth;
use super::object::{Object, ObjectKind, Scope, Store};
use super::state::{Event, Focus, Frame, State};
use crate::engine::loops::{LoopWatch, Recurrence};
use crate::engine::{Fuel, Search};
use crate::kernel::tables::is_below;
use crate::syntax::{Address, Integer, Model, Row, Term, TermKind, Value, ValueKind};

#[derive(Clone)]
pub struct Machine {
    pub state: State,
    model: Model,
    mode: Mode,
    watch: LoopWatch<(Object, Object, Store)>,
    /// The term that the whole run is a run of, if it started with an empty stack.
    origin: Option<(Term, Scope)>,
    /// Filled only in [`Mode::Record`].
    pub events: Vec<Event>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// As an interpreter would: a Λ waits to be instantiated, and a `fix` unrolls when it is called.
    Plain,
    /// As the rules do, which may leave a choice.
    Search,
    /// The same, writing down what happens.
    Record,
}

#[derive(Clone)]
pub enum Halt {
    Done(Object),
    /// No rule applies to this term, whose operands gave these.
    Stuck(Term, Vec<Object>),
    /// This function was called on this argument, and the run never ends.
    Loop(Object, Object, Recurrence),
    /// This application of a given table, to this argument, might use any of these rows.
    Rows {
        application: Term,
        table: Value,
        argument: Object,
        rows: Vec<Row>,
    },
    /// The closure of a Λ whose body may or may not have a value.
    Suspend(Object),
    /// The closure of a `fix`, and a value that it has so far.
    Unroll(Object, Object),
    /// This cell is read, and may or may not shrink afterwards.
    Read(Term, Address),
}

/// How to go on from a halt.
#[derive(Clone)]
pub enum Choice {
    Row(Row),
    /// Run the body of this Λ, for the thunk's content.
    Content(Object),
    NoContent,
    Settle(Object),
    Unroll(Object, Object),
    /// Read a cell as holding its final value; or, with `None`, as it is, to be shrunk later.
    Read(Address, Option<Value>),
}

type Step = Search<Option<Halt>>;

impl Machine {
    pub fn new(model: Model, mode: Mode, state: State) -> Self {
        let origin = if let (Focus::Eval(term, scope), 0) = (&state.focus, state.stack.height()) {
            Some((term.clone(), scope.clone()))
        } else {
            None
        };
        Self { state, model, mode, origin, watch: LoopWatch::default(), events: Vec::new() }
    }

    pub fn run(&mut self, fuel: &mut Fuel) -> Search<Halt> {
        loop {
            if let Some(halt) = self.step(fuel)? {
                return Ok(halt);
            }
        }
    }

    /// One step. After an error the machine must not be used again.
    pub fn step(&mut self, fuel: &mut Fuel) -> Step {
        fuel.burn(1)?;
        match self.state.focus.clone() {
            Focus::Eval(term, scope) => self.eval(term, scope, fuel),
            Focus::Return(object) => self.resume(object, fuel),
        }
    }

    /// Goes on from a halt. A call that comes again after a choice may choose otherwise, so it is no loop.
    pub fn choose(&mut self, choice: &Choice) {
        self.watch = LoopWatch::default();
        self.take(choice);
    }

    fn take(&mut self, choice: &Choice) {
        match choice {
            Choice::Row(row) => {
                let Some(call) = row.as_call(self.model) else { return };
                self.state.store = Store::given(&call.stores.after);
                self.state.fixed.iter_mut().for_each(|fixed| *fixed = FixedCells::all_of(&call.stores.after));
                self.finish(Object::given(call.output), || Event::LookedUp(row.clone()));
            }
            Choice::Read(address, value) => {
                self.state.fixed.iter_mut().for_each(|fixed| fixed.fix(*address, value.as_ref()));
                if let Some(value) = value {
                    self.state.store.put(*address, Object::given(value));
                }
                let Some(content) = self.state.store.get(*address) else { return };
                self.finish(content, || Event::Used(ObjectKind::Address(*address).into(), None));
            }
            Choice::Content(closure) => {
                self.state.stack.push(Frame::Content);
                self.enter(closure, None);
            }
            Choice::NoContent => {
                self.finish(ObjectKind::Thunk(None).into(), || Event::Suspended { has_content: false })
            }
            Choice::Settle(value) => self.state.focus = Focus::Return(value.clone()),
            Choice::Unroll(closure, so_far) => {
                self.state.stack.push(Frame::Unrolled(closure.clone()));
                self.record_later(|| Event::Unrolled(Some(so_far.clone())));
                self.enter(closure, Some(so_far));
            }
        }
    }

    fn eval(&mut self, term: Term, scope: Scope, fuel: &mut Fuel) -> Step {
        match term.kind() {
            TermKind::Int(n) => self.state.focus = Focus::Return(Object::int(n.clone())),
            TermKind::Var(x) => {
                fuel.burn(scope.len() / 32)?;
                let Some(object) = scope.look_up(*x) else { return Ok(Some(Halt::Stuck(term, Vec::new()))) };
                self.state.focus = Focus::Return(object.loosened().clone());
            }
            TermKind::Lam(..) | TermKind::Fix(..) | TermKind::TypeLam(..) => {
                let variables = term.free().len();
                fuel.burn(1 + variables / 3 + variables * scope.len() / 128)?;
                return Ok(self.close(&term, scope.close(&term)));
            }
            kind => {
                let Some(first) = kind.children().next().cloned() else {
                    return Ok(Some(Halt::Stuck(term, Vec::new())));
                };
                self.state.stack.push(Frame::First(term, scope.clone()));
                self.state.focus = Focus::Eval(first, scope);
            }
        }
        Ok(None)
    }

    fn close(&mut self, term: &Term, closure: Object) -> Option<Halt> {
        match (term.kind(), self.mode) {
            _ if closure.as_function().is_some() => self.finish(closure.clone(), || Event::Closed(closure)),
            (TermKind::TypeLam(..), Mode::Plain) => self.state.focus = Focus::Return(closure),
            (TermKind::TypeLam(_, body), _) if always_has_value(body) => self.take(&Choice::Content(closure)),
            (TermKind::TypeLam(..), _) => return Some(Halt::Suspend(closure)),
            (_, Mode::Plain) => self.enter(&closure, None),
            _ => {
                self.state.stack.push(Frame::Unrolled(closure));
                self.finish(ObjectKind::Given(Value::empty()).into(), || Event::Unrolled(None));
            }
        }
        None
    }

    fn resume(&mut self, object: Object, fuel: &mut Fuel) -> Step {
        let Some(frame) = self.state.stack.pop() else { return Ok(Some(Halt::Done(object))) };
        self.watch.popped_to(self.state.stack.height());
        match frame {
            Frame::Record(event) => self.events.push(event),
            Frame::Call => self.state.fixed = Some(FixedCells::NONE),
            Frame::Content => {
                self.finish(ObjectKind::Thunk(Some(object)).into(), || Event::Suspended { has_content: true })
            }
            Frame::Unrolled(closure) if !object.is_wrong() => return Ok(Some(Halt::Unroll(closure, object))),
            Frame::Unrolled(_) => {}
            Frame::First(..) | Frame::Unrolling(..) if object.is_wrong() => self.go_wrong(object, None),
            Frame::Second(_, first) if object.is_wrong() => self.go_wrong(first, Some(object)),
            Frame::First(term, scope) => return Ok(self.after_first(term, scope, object)),
            Frame::Second(term, first) => return self.after_both(term, first, object, fuel),
            Frame::Unrolling(term, argument) => return self.after_both(term, object, argument, fuel),
        }
        Ok(None)
    }

    fn after_first(&mut self, term: Term, scope: Scope, operand: Object) -> Option<Halt> {
        let used = || Event::Used(operand.clone(), None);
        match (term.kind(), operand.kind()) {
            (
                TermKind::App(_, second)
                | TermKind::Op(_, _, second)
                | TermKind::Pair(_, second)
                | TermKind::Assign(_, second),
                _,
            ) => {
                self.state.focus = Focus::Eval(second.clone(), scope);
                self.state.stack.push(Frame::Second(term, operand));
            }
            (TermKind::If(_, yes, no), ObjectKind::Int(n)) => {
                self.record_later(used);
                self.state.focus = Focus::Eval(if *n == Integer::ZERO { no } else { yes }.clone(), scope);
            }
            (TermKind::Instance(..), ObjectKind::Thunk(Some(content))) => self.finish(content.clone(), used),
            (TermKind::Instance(..), ObjectKind::Thunk(None)) => {
                return Some(Halt::Stuck(term, vec![operand]));
            }
            (TermKind::Instance(..), ObjectKind::Closure(delayed, _))
                if matches!(delayed.kind(), TermKind::TypeLam(..)) =>
            {
                self.enter(&operand, None);
            }
            (TermKind::Project(side, _), ObjectKind::Pair(left, right)) => {
                self.finish(side.pick(left, right).clone(), used)
            }
            (TermKind::Ref(_), _) => self.write(self.state.store.lowest_free(), operand),
            (TermKind::Deref(_), ObjectKind::Address(address)) => match self.state.store.get(*address) {
                Some(content) if self.may_yet_shrink(*address, &content) => {
                    return Some(Halt::Read(term, *address));
                }
                Some(content) => self.finish(content, used),
                None => return Some(Halt::Stuck(term, vec![operand])),
            },
            _ => return self.misuse(term, operand, None),
        }
        None
    }

    fn after_both(&mut self, term: Term, first: Object, second: Object, fuel: &mut Fuel) -> Step {
        let used = || Event::Used(first.clone(), Some(second.clone()));
        match (term.kind(), first.kind(), second.kind()) {
            (TermKind::Op(operator, ..), ObjectKind::Int(a), ObjectKind::Int(b)) => {
                fuel.burn(a.cost(*operator, b))?;
                self.finish(Object::int(operator.apply(a, b)?), used);
            }
            (TermKind::App(..), ObjectKind::Closure(function, _), _)
                if !matches!(function.kind(), TermKind::TypeLam(..)) =>
            {
                let store = &self.state.store;
                let is_same = |(f, a, s): &(Object, Object, Store)| *f == first && *a == second && s == store;
                if self.watch.repeats(self.state.stack.height(), is_same, || {
                    (first.clone(), second.clone(), store.clone())
                }) {
                    return Ok(Some(Halt::Loop(first, second, Recurrence::Repeats)));
                } else if let Some(((function, argument, _), size)) =
                    self.watch.due_for_analysis().filter(|_| self.mode != Mode::Record)
                    && let Some(endless) =
                        growth::grows(self.model, self.origin.as_ref(), (function, argument), size, fuel)?
                {
                    return Ok(Some(Halt::Loop(
                        function.clone(),
                        argument.clone(),
                        Recurrence::Grows(endless),
                    )));
                }
                let Some((x, body)) = first.as_function() else {
                    self.state.stack.push(Frame::Unrolling(term, second));
                    self.enter(&first, None);
                    return Ok(None);
                };
                self.record_later(used);
                if self.state.fixed.take().is_some() {
                    self.state.stack.push(Frame::Call);
                }
                self.state.focus =
                    Focus::Eval(body.clone(), Scope { closure: first.clone(), parameter: Some((x, second)) });
            }
            (TermKind::App(..), ObjectKind::Given(table), _) => {
                return self.look_up(term, table, second, fuel);
            }
            (TermKind::Pair(..), ..) => {
                self.finish(ObjectKind::Pair(first.clone(), second.clone()).into(), used)
            }
            (TermKind::Assign(..), ObjectKind::Address(address), _) => {
                fuel.burn(8)?;
                self.write(*address, second);
            }
            _ => return Ok(self.misuse(term, first, Some(second))),
        }
        Ok(None)
    }

    /// Applies a given table. If one row plainly fits and no other might, there is nothing to choose.
    fn look_up(&mut self, application: Term, table: &Value, argument: Object, fuel: &mut Fuel) -> Step {
        let ValueKind::Table(all) = table.kind() else {
            return Ok(Some(Halt::Stuck(application, vec![argument])));
        };
        let candidates = match argument.kind() {
            ObjectKind::Int(n) if self.model != Model::Refs => all.rows_from(&Value::int(n.clone())),
            _ => all.clone(),
        };
        fuel.burn(candidates.len() * (1 + self.state.store.0.len()))?;
        let fit = |row: &Row| match row.as_call(self.model) {
            Some(call) if call.stores.before.len() == self.state.store.0.len() => {
                plainly_has(&argument, call.input).filter(|fits| !fits || call.stores.before.is_empty())
            }
            _ => Some(false),
        };
        let rows: Vec<Row> =
            candidates.sorted().into_iter().filter(|row| fit(row) != Some(false)).cloned().collect();
        if let [row] = rows.as_slice()
            && fit(row) == Some(true)
        {
            self.take(&Choice::Row(row.clone()));
            return Ok(None);
        }
        Ok(Some(Halt::Rows { application, table: table.clone(), argument, rows }))
    }

    fn may_yet_shrink(&self, address: Address, content: &Object) -> bool {
        self.state.fixed.as_ref().is_some_and(|fixed| !fixed.has(address))
            && !matches!(content.kind(), ObjectKind::Int(_) | ObjectKind::Address(_))
    }

    fn write(&mut self, address: Address, content: Object) {
        self.state.fixed.iter_mut().for_each(|fixed| fixed.release(address));
        let old = self.state.store.put(address, content);
        self.finish(ObjectKind::Address(address).into(), || Event::Wrote(address, old));
    }

    /// Runs the body of a Λ or a `fix`. The variable of a `fix` stands for `so_far`, or else for itself.
    fn enter(&mut self, closure: &Object, so_far: Option<&Object>) {
        let Some(kind) = closure.term().map(Term::kind) else { return };
        let parameter = kind.binding().zip(so_far).map(|((f, _), so_far)| (f, so_far.clone()));
        if let Some(body) = kind.children().next() {
            self.state.focus = Focus::Eval(body.clone(), Scope { closure: closure.clone(), parameter });
        }
    }

    fn misuse(&mut self, term: Term, first: Object, second: Option<Object>) -> Option<Halt> {
        if !self.model.has_wrong() {
            return Some(Halt::Stuck(term, [first].into_iter().chain(second).collect()));
        }
        self.go_wrong(first, second);
        None
    }

    fn go_wrong(&mut self, first: Object, second: Option<Object>) {
        self.finish(ObjectKind::Wrong.into(), || Event::WentWrong(first, second));
    }

    fn finish(&mut self, result: Object, event: impl FnOnce() -> Event) {
        if self.mode == Mode::Record {
            self.events.push(event());
        }
        self.state.focus = Focus::Return(result);
    }

    fn record_later(&mut self, event: impl FnOnce() -> Event) {
        if self.mode == Mode::Record {
            self.state.stack.push(Frame::Record(event()));
        }
    }
}

/// Whether an object has a value, if that can be told without running anything.
pub fn plainly_has(object: &Object, value: &Value) -> Option<bool> {
    match (object.kind(), value.kind()) {
        (ObjectKind::Closure(..), ValueKind::Table(rows)) => rows.is_empty().then_some(true),
        (ObjectKind::Pair(..), ValueKind::Pair(..))
        | (ObjectKind::Thunk(Some(_)), ValueKind::Thunk(Some(_))) => None,
        (ObjectKind::Given(whole), _) => Some(is_below(value, whole)),
        (ObjectKind::Int(m), ValueKind::Int(n)) => Some(m == n),
        (ObjectKind::Address(a), ValueKind::Address(b)) => Some(a == b),
        (ObjectKind::Wrong, ValueKind::Wrong) | (ObjectKind::Thunk(None), ValueKind::Thunk(None)) => {
            Some(true)
        }
        _ => Some(false),
    }
}

fn always_has_value(term: &Term) -> bool {
    matches!(
        term.kind(),
        TermKind::Int(_) | TermKind::Var(_) | TermKind::Lam(..) | TermKind::TypeLam(..) | TermKind::Fix(..)
    )
}
