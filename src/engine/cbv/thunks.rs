//! When a Λ has `thunk(none)`.
//!
//! It has it when its body has no value. That is the one place where a *smaller* environment gives
//! a term a new value: `(λf. Λa. f 1) id` has `thunk(none)`, because f may be bound to ∅. A search
//! first ignores that. If it fails, and some Λ could have cared, it is made again, allowing for it.

use rustc_hash::FxHashMap;

use super::goals::{Goal, Runs, Target};
use super::object::{Object, ObjectKind, Scope, Store};
use super::state::State;
use crate::engine::solver::Solver;
use crate::engine::{Fuel, LOST, Search};
use crate::syntax::{Model, Set, Value, deep};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Emptiness {
    /// A thunk is empty if its body has no value with all that its variables stand for.
    #[default]
    AsRun,
    /// It may be empty if its body has no value with the least that they may be bound to.
    Possible,
    /// It never is. What is found so has no negative premise, and holds in larger environments too.
    Never,
}

#[derive(Default)]
pub struct Thunks {
    pub emptiness: Emptiness,
    /// Some Λ's variables might have been bound to less.
    pub could_differ: bool,
    /// The fuel ran out on some Λ's body, so a failed search refutes nothing.
    pub is_undecided: bool,
    empty: FxHashMap<Object, bool>,
}

impl Thunks {
    pub fn new(emptiness: Emptiness) -> Self {
        Self { emptiness, ..Self::default() }
    }

    pub fn may_be_empty(&mut self, closure: &Object, fuel: &mut Fuel) -> Search<bool> {
        let (ObjectKind::Closure(term, captured), None) = (closure.kind(), self.empty.get(closure)) else {
            return Ok(self.empty.get(closure) == Some(&true));
        };
        let least: Object = ObjectKind::Closure(
            term.clone(),
            captured.iter().map(|(x, object)| (*x, least(object))).collect(),
        )
        .into();
        self.could_differ |= least != *closure;
        let (closure_to_run, inner) = match self.emptiness {
            Emptiness::AsRun => (closure.clone(), Emptiness::AsRun),
            Emptiness::Possible => (least, Emptiness::Never),
            Emptiness::Never => return Ok(false),
        };
        let scope = Scope { closure: closure_to_run, parameter: None };
        let run = Goal::Run(
            State::of_body(term.at(&[0]).ok_or(LOST)?, scope, Store(Set::EMPTY)),
            Target { value: None, store: None },
        );
        let mut solver = Solver::new(Runs::new(Model::SystemF, inner));
        let has_value =
            fuel.share(3, |fuel| deep(|| solver.solve(run, fuel)))?.map(|root| solver.is_true(root));
        self.could_differ |= solver.problem.thunks.could_differ;
        let is_empty = has_value == Some(false) && !solver.problem.thunks.is_undecided;
        self.is_undecided |= !is_empty && has_value != Some(true);
        self.empty.insert(closure.clone(), is_empty);
        Ok(is_empty)
    }
}

fn least(object: &Object) -> Object {
    match object.kind() {
        ObjectKind::Closure(..) | ObjectKind::Given(_) => ObjectKind::Given(Value::empty()).into(),
        ObjectKind::Thunk(Some(content)) => ObjectKind::Thunk(Some(deep(|| least(content)))).into(),
        _ => object.clone(),
    }
}
