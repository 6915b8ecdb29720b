//! When a Λ has `thunk(none)`.
//!
//! It has it when its body has no value. That is the one place where a *smaller* environment gives
//! a term a new value: `(λf. Λa. f 1) id` has `thunk(none)`, because f may be bound to ∅. A search
//! first ignores that. If it fails, and some Λ could have cared, it is made again, allowing for it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::object::{Object, ObjectKind};
use crate::engine::{Fuel, Search};
use crate::syntax::{Term, Value, deep};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Emptiness {
    /// A thunk is empty if its body has no value with all that its variables stand for.
    #[default]
    AsRun,
    /// It may be empty if its body has no value with the least that they may be bound to.
    Possible,
    /// It is empty only if no binding could give its body a value. What is found so holds in larger
    /// environments too.
    Certain,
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

/// Finds whether the body of a Λ's closure has a value, if the fuel allows, and what came of the Λs inside.
type RunBody = fn(Object, &Term, Emptiness, &mut Fuel) -> Search<(Option<bool>, Thunks)>;

impl Thunks {
    pub fn new(emptiness: Emptiness) -> Self {
        Self { emptiness, ..Self::default() }
    }

    pub fn may_be_empty(&mut self, closure: &Object, fuel: &mut Fuel, run: RunBody) -> Search<bool> {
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
            Emptiness::Possible => (least, Emptiness::Certain),
            Emptiness::Certain if holds_table(closure, fuel)? => return Ok(false),
            Emptiness::Certain => (closure.clone(), Emptiness::AsRun),
        };
        let (has_value, inside) = deep(|| run(closure_to_run, term, inner, fuel))?;
        self.could_differ |= inside.could_differ;
        let mut is_empty = has_value == Some(false) && !inside.is_undecided;
        if self.emptiness == Emptiness::Certain {
            is_empty &= !inside.could_differ;
        } else {
            self.is_undecided |= !is_empty && has_value != Some(true);
        }
        self.empty.insert(closure.clone(), is_empty);
        Ok(is_empty)
    }
}

/// Whether a table can be reached from an object. It may stand in for a larger one.
fn holds_table(object: &Object, fuel: &mut Fuel) -> Search<bool> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![object]);
    while let Some(object) = pending.pop() {
        fuel.burn(1)?;
        match object.kind() {
            _ if !seen.insert(object) => {}
            ObjectKind::Given(_) => return Ok(true),
            ObjectKind::Closure(_, captured) => pending.extend(captured.iter().map(|(_, own)| own)),
            ObjectKind::Thunk(content) => pending.extend(content),
            _ => {}
        }
    }
    Ok(false)
}

fn least(object: &Object) -> Object {
    match object.kind() {
        ObjectKind::Closure(..) | ObjectKind::Given(_) => ObjectKind::Given(Value::empty()).into(),
        ObjectKind::Thunk(Some(content)) => ObjectKind::Thunk(Some(deep(|| least(content)))).into(),
        _ => object.clone(),
    }
}
