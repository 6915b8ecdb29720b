//! Derivations of `ϱ ⊢ e ⇓ w`. The rules are an interpreter as they stand.

use rustc_hash::FxHashMap;

use super::{Fuel, LOST, Search};
use crate::kernel::{Derivation, closures};
use crate::syntax::{Env, Integer, Term, TermKind, Value, deep};

/// The derivation for a term whose run is known to end.
pub fn derive(env: &Env, term: &Term, fuel: &mut Fuel) -> Search<Derivation> {
    run(env, term, &mut FxHashMap::default(), fuel)
}

fn run(
    env: &Env,
    term: &Term,
    calls: &mut FxHashMap<(Env, Term), Derivation>,
    fuel: &mut Fuel,
) -> Search<Derivation> {
    fuel.burn(12 + env.len())?;
    let result = |run: &Derivation| run.claim().value().cloned().ok_or(LOST);
    let mut part = |part| deep(|| run(env, part, calls, fuel));
    Ok(match term.kind() {
        TermKind::Op(_, e1, e2) => closures::op(env, term, part(e1)?, part(e2)?)?,
        TermKind::If(e1, e2, e3) => {
            let test = part(e1)?;
            let branch = part(if result(&test)? == Value::int(Integer::ZERO) { e3 } else { e2 })?;
            closures::conditional(env, term, test, branch)?
        }
        TermKind::App(e1, e2) => {
            let (function, argument) = (part(e1)?, part(e2)?);
            let inside = closures::entered(&result(&function)?, &result(&argument)?).ok_or(LOST)?;
            let call = match calls.get(&inside) {
                Some(known) => known.clone(),
                None => deep(|| run(&inside.0, &inside.1, calls, fuel))?,
            };
            calls.insert(inside, call.clone());
            closures::app(env, term, [function, argument, call])?
        }
        _ => closures::axiom(env, term)?,
    })
}
