//! Runs a closed program for its result, and keeps no trace.

use rustc_hash::FxHashMap;

use super::failure::{self, Obstacle};
use super::machine::{Halt, Machine, Mode};
use super::object::{Object, ObjectKind};
use super::state::State;
use crate::engine::steps::{Configuration, address_term};
use crate::engine::{Fuel, LOST, Search};
use crate::syntax::{Env, Model, Table, Term, TermKind, deep};

pub enum Ran {
    /// The result as a term, and the first cells of the store.
    To(Configuration),
    Wrong,
    /// It is stuck, or provably loops.
    Never(Obstacle),
}

const CELLS_KEPT: usize = 8;

pub fn run(model: Model, term: &Term, fuel: &mut Fuel) -> Search<Ran> {
    let mut machine = Machine::new(model, Mode::Plain, State::start(model, &Env::EMPTY, term, &Table::EMPTY));
    let result = match machine.run(fuel)? {
        Halt::Done(result) if result.is_wrong() => return Ok(Ran::Wrong),
        Halt::Done(result) => result,
        halt => return failure::of_halt(&halt).map(Ran::Never).ok_or(LOST),
    };
    let mut done = FxHashMap::default();
    let cells = machine.state.store.0.iter().take(CELLS_KEPT);
    let store = cells.map(|cell| read_back(&cell.1, &mut done, fuel)).collect::<Search<_>>()?;
    Ok(Ran::To(Configuration { term: read_back(&result, &mut done, fuel)?, store }))
}

fn read_back(object: &Object, done: &mut FxHashMap<Object, Term>, fuel: &mut Fuel) -> Search<Term> {
    if let Some(known) = done.get(object) {
        return Ok(known.clone());
    }
    fuel.burn(8 + object.term().map_or(0, |term| 2 * term.size().min(100_000) as usize))?;
    let mut part = |object| deep(|| read_back(object, done, fuel));
    let term = match object.kind() {
        ObjectKind::Int(n) => Term::int(n.clone()),
        ObjectKind::Address(address) => address_term(address.0),
        ObjectKind::Pair(a, b) => TermKind::Pair(part(a)?, part(b)?).into(),
        ObjectKind::Closure(term, captured) => term.substitute_all(
            &captured.iter().map(|(x, object)| Ok((*x, part(object)?))).collect::<Search<Vec<_>>>()?,
        ),
        _ => return Err(LOST),
    };
    done.insert(object.clone(), term.clone());
    Ok(term)
}
