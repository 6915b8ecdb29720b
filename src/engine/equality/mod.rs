//! Denotational equality. It holds only for a reason that is sound in the model, and fails only
//! with a witness.

mod by_name;
mod by_value;
pub mod contexts;
pub mod links;
mod reduct;
pub mod simulation;
mod tables;
mod traces;

use super::{Fuel, Search};
use crate::kernel::Derivation;
use crate::kernel::simulation::Observer;
use crate::syntax::{Env, Model, Name, Side, Term, Value};
use simulation::Simulated;

pub enum Equality {
    /// The kernel checked the reason.
    Proved(Derivation),
    Simulated(Simulated),
    Trusted(Reason),
    Differ(Box<Witness>),
    Unsettled,
}

/// What two terms share, for which the engine is trusted where the evidence would be too large for the kernel.
pub enum Reason {
    NormalForm,
    Tree { has_loops: bool },
}

/// A value without unknowns that one side has, and that the other provably lacks.
pub struct Witness {
    pub side: Side,
    pub derivation: Derivation,
    pub env: Env,
    pub value: Value,
    /// By value: arguments that tell the two sides apart, the first ones for the free variables.
    pub arguments: Option<Vec<Term>>,
}

/// Two terms, and the same two with a λ around them for each variable that is free in either.
struct Sides<'a> {
    open: [&'a Term; 2],
    closed: [Term; 2],
    free: Vec<Name>,
}

const FIRST_REDUCT_FUEL: u64 = 30_000;
const REDUCT_FUEL: u64 = 500_000;
const SIMULATION_FUEL: u64 = 400_000;

/// The cheap methods come first.
pub fn decide(model: Model, m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Equality> {
    let common = |most: u64, fuel: &mut Fuel| {
        fuel.attempt((fuel.left() / 8).min(most), |fuel| reduct::common(model, m, n, fuel))
    };
    let first_try = common(FIRST_REDUCT_FUEL, fuel)?;
    if let Some(Some(proof)) = first_try {
        return Ok(Equality::Proved(proof));
    }
    let free = free_in(m, n);
    fuel.burn(8 * free.len())?;
    let closed = [m, n].map(|term| closed_over(&free, term));
    let sides = Sides { open: [m, n], closed, free };
    let longer_try = |fuel: &mut Fuel| match first_try {
        Some(_) => Ok(None),
        None => Ok(common(REDUCT_FUEL, fuel)?.flatten()),
    };
    if model == Model::Filter {
        by_name::decide(&sides, longer_try, fuel)
    } else {
        by_value::decide(&sides, longer_try, fuel)
    }
}

pub fn simulated(observer: Observer, sides: [&Term; 2], fuel: &mut Fuel) -> Search<Option<Simulated>> {
    Ok(fuel
        .attempt((fuel.left() / 4).min(SIMULATION_FUEL), |fuel| {
            simulation::simulate(observer, sides, simulation::USUAL, fuel)
        })?
        .flatten())
}

/// In alphabetical order.
pub fn free_in(m: &Term, n: &Term) -> Vec<Name> {
    let mut free: Vec<Name> = m.free().union(n.free()).iter().copied().collect();
    free.sort_by_key(|name| name.as_str());
    free
}

pub fn closed_over(free: &[Name], term: &Term) -> Term {
    free.iter().rfold(term.clone(), |body, x| Term::lam(*x, body))
}

const SIDES: [(Side, usize); 2] = [(Side::Left, 0), (Side::Right, 1)];
