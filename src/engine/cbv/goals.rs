//! What it takes for a run to end in a value, as goals for the solver.
//!
//! Whether a row fits is again a question, "has this closure that table?", and under Z it leads
//! back to itself. The solver tables such questions, and so finds the least fixed point.

use super::fixed::Unshrunk;
use super::machine::{Choice, Halt, Machine, Mode, plainly_has};
use super::object::{Object, ObjectKind, Scope, Store};
use super::state::{self, State};
use super::thunks::{Emptiness, Thunks};
use crate::engine::solver::{Expansion, Problem, Solver, take_turn};
use crate::engine::{Fuel, LOST, Search};
use crate::syntax::{Model, Row, Set, Table, Term, Value, ValueKind};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Goal {
    Run(State, Target),
    Has(Object, Value),
    /// A closure's table may hold this row.
    Row(Object, Row),
}

/// What a run must end with. `None` takes anything.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Target {
    pub value: Option<Value>,
    pub store: Option<Table>,
}

pub enum Note {
    /// The goal is the sum of its parts, or plainly false.
    Parts,
    /// The rest of the run is a way's last goal.
    Halted {
        halt: Box<Halt>,
        /// The choice that each way makes.
        choices: Vec<Choice>,
        /// Nothing waits for the term that halted, so its result is the run's.
        is_last: bool,
    },
    /// The run ended, with a cell that cannot become what is claimed.
    Unshrunk(Unshrunk),
}

pub struct Runs {
    pub model: Model,
    pub thunks: Thunks,
}

impl Problem for Runs {
    type Goal = Goal;
    type Work = Machine;
    type Note = Note;

    fn advance(
        &mut self,
        goal: &Goal,
        work: &mut Option<Box<Machine>>,
        fuel: &mut Fuel,
    ) -> Search<Option<Expansion<Self>>> {
        let parts = match goal {
            Goal::Has(object, value) => parts(object, value),
            Goal::Row(closure, row) => self.row(closure, row).map(|run| vec![run]),
            Goal::Run(state, target) => {
                let start = || Machine::new(self.model, Mode::Search, state.clone());
                let halted = take_turn(work, start, |machine| machine.step(fuel))?;
                return halted
                    .map(|(machine, halt)| self.go_on(machine.state, halt, target, fuel))
                    .transpose();
            }
        };
        Ok(Some(Expansion { note: Note::Parts, ways: parts.into_iter().collect() }))
    }
}

impl Runs {
    pub fn new(model: Model, emptiness: Emptiness) -> Self {
        Self { model, thunks: Thunks::new(emptiness) }
    }

    /// The run of a closure's body that a row describes.
    pub fn row(&self, closure: &Object, row: &Row) -> Option<Goal> {
        let ((x, body), call) = closure.as_function().zip(row.as_call(self.model))?;
        let scope =
            Scope { closure: closure.clone(), parameter: Some((x, state::bound(self.model, call.input))) };
        let target = Target { value: Some(call.output.clone()), store: Some(call.stores.after) };
        Some(Goal::Run(State::of_body(body, scope, Store::given(&call.stores.before)), target))
    }

    fn go_on(
        &mut self,
        mut state: State,
        halt: Halt,
        target: &Target,
        fuel: &mut Fuel,
    ) -> Search<Expansion<Self>> {
        let mut ways = Vec::new();
        let options: Vec<(Choice, Vec<Goal>)> = match &halt {
            Halt::Stuck(..) | Halt::Loop(..) => Vec::new(),
            Halt::Done(result) => {
                let value = target.value.iter().map(|value| Goal::Has(result.clone(), value.clone()));
                let cells =
                    target.store.as_ref().map_or(Some(Vec::new()), |wanted| cells(&state.store, wanted));
                let unshrunk = state.fixed.as_ref().zip(target.store.as_ref()).filter(|_| cells.is_some());
                if let Some(cell) = unshrunk.and_then(|(fixed, claimed)| fixed.against(claimed)) {
                    return Ok(Expansion { note: Note::Unshrunk(cell), ways });
                }
                ways.extend(cells.map(|cells| value.chain(cells).collect()));
                Vec::new()
            }
            Halt::Read(_, address) => {
                let claimed = target.store.as_ref().and_then(|store| store.cell(&Value::address(*address)));
                let as_claimed = state.store.get(*address).zip(claimed).map(|(content, claimed)| {
                    (Choice::Read(*address, Some(claimed.clone())), vec![Goal::Has(content, claimed)])
                });
                as_claimed.into_iter().chain([(Choice::Read(*address, None), Vec::new())]).collect()
            }
            Halt::Rows { argument, rows, .. } => {
                let option = |row: &Row| {
                    let call = row.as_call(self.model)?;
                    let mut needs = cells(&state.store, &call.stores.before)?;
                    if plainly_has(argument, call.input).is_none() {
                        needs.push(Goal::Has(argument.clone(), call.input.clone()));
                    }
                    Some((Choice::Row(row.clone()), needs))
                };
                rows.iter().filter_map(option).collect()
            }
            Halt::Suspend(closure) => {
                let empty = self.thunks.may_be_empty(closure, fuel, run_body)?.then_some(Choice::NoContent);
                [Choice::Content(closure.clone())]
                    .into_iter()
                    .chain(empty)
                    .map(|choice| (choice, Vec::new()))
                    .collect()
            }
            Halt::Unroll(closure, so_far) => {
                vec![
                    (Choice::Settle(so_far.clone()), Vec::new()),
                    (Choice::Unroll(closure.clone(), so_far.clone()), Vec::new()),
                ]
            }
        };
        if !options.is_empty() {
            state.stack.freeze();
        }
        let mut choices = Vec::new();
        for (choice, mut needs) in options {
            fuel.burn(4 + 2 * state.store.0.len())?;
            let mut next = Machine::new(self.model, Mode::Search, state.clone());
            next.choose(&choice);
            next.state.stack.freeze();
            needs.push(Goal::Run(next.state, target.clone()));
            ways.push(needs);
            choices.push(choice);
        }
        let is_last = state.stack.height() == 0;
        Ok(Expansion { note: Note::Halted { halt: Box::new(halt), choices, is_last }, ways })
    }
}

fn run_body(
    closure: Object,
    term: &Term,
    emptiness: Emptiness,
    fuel: &mut Fuel,
) -> Search<(Option<bool>, Thunks)> {
    let scope = Scope { closure, parameter: None };
    let state = State::of_body(term.at(&[0]).ok_or(LOST)?, scope, Store(Set::EMPTY));
    let mut solver = Solver::new(Runs::new(Model::SystemF, emptiness));
    let root =
        fuel.share(3, |fuel| solver.solve(Goal::Run(state, Target { value: None, store: None }), fuel))?;
    Ok((root.map(|root| solver.is_true(root)), solver.problem.thunks))
}

/// What it takes for an object to have a value, or `None` if it plainly has not.
fn parts(object: &Object, value: &Value) -> Option<Vec<Goal>> {
    let has = |object: &Object, value: &Value| Goal::Has(object.clone(), value.clone());
    match (object.kind(), value.kind()) {
        (ObjectKind::Closure(..), ValueKind::Table(rows)) => {
            Some(rows.sorted().into_iter().map(|row| Goal::Row(object.clone(), row.clone())).collect())
        }
        (ObjectKind::Pair(a, b), ValueKind::Pair(v, w)) => Some(vec![has(a, v), has(b, w)]),
        (ObjectKind::Thunk(Some(content)), ValueKind::Thunk(Some(v))) => Some(vec![has(content, v)]),
        _ => (plainly_has(object, value) == Some(true)).then(Vec::new),
    }
}

/// What it takes for the store to have the value `wanted`, or `None` if their addresses differ.
fn cells(store: &Store, wanted: &Table) -> Option<Vec<Goal>> {
    let cell = |row: &Row| Some(Goal::Has(store.get(row.input.as_address()?)?, row.output.clone()));
    (store.0.len() == wanted.len()).then(|| wanted.iter().map(cell).collect())?
}
