//! Finds derivations of `γ ⊢ M ≤ u`, for a refutation that is being built by hand.
//!
//! The rules give a term several bounds, since `≤-app` may keep a row that it could drop. None of them weakens a
//! bound, so a goal's must be met to the letter.

use indexmap::{IndexMap, IndexSet};

use crate::engine::refuting::step;
use crate::engine::{Fuel, LOST, Outcome, Search, filter, flow};
use crate::kernel::Derivation;
use crate::kernel::refutation::{self, by_name as rule, values::rows_of};
use crate::kernel::run::{Next, Run};
use crate::syntax::{Env, Model, Term, TermKind, Value, deep};

/// For a run that is to come back to its start.
pub const LOOP_FUEL: u64 = 100_000;
/// Of the rows that a call could drop, only the first few are also tried kept.
const MOST_OPTIONAL: usize = 6;
const MOST_BOUNDS: usize = 64;
const MOST_WAYS: usize = 256;

/// Some of a term's bounds. The first drops every row that it can.
pub fn bounds(env: &Env, term: &Term, fuel: &mut Fuel) -> Search<Vec<Derivation>> {
    fuel.burn(10)?;
    let (function, argument) = match term.kind() {
        TermKind::Var(x) => return Ok(vec![rule::at_most_var(env, *x)?]),
        TermKind::App(function, argument) => (function, argument),
        _ => return Ok(Vec::new()),
    };
    if let Some(bound) = endless(env, term, fuel)? {
        return Ok(vec![bound]);
    }
    let mut found = IndexMap::new();
    for table in deep(|| bounds(env, function, fuel))? {
        let misfits = misfits(env, argument, table.claim().value().ok_or(LOST)?, fuel)?;
        for kept in 0..1_usize << misfits.len().min(MOST_OPTIONAL) {
            fuel.burn(10 + misfits.len())?;
            let is_dropped = |index: &usize| *index >= MOST_OPTIONAL || kept & (1 << index) == 0;
            let dropped = (0..misfits.len()).filter(is_dropped).map(|index| misfits[index].clone());
            let bound = rule::at_most_app(table.clone(), argument, dropped.collect())?;
            found.entry(bound.claim().clone()).or_insert(bound);
        }
    }
    Ok(found.into_values().take(MOST_BOUNDS).collect())
}

/// Refutations for those inputs of a table that an argument is seen to lack.
pub fn misfits(env: &Env, argument: &Term, table: &Value, fuel: &mut Fuel) -> Search<Vec<Derivation>> {
    let mut refutations = Vec::new();
    for input in rows_of(table).map(|(input, _)| input).collect::<IndexSet<_>>() {
        let outcome = fuel.share(4, |fuel| filter::refute(env, argument, input, fuel))?;
        refutations.extend(outcome.and_then(Outcome::refutation).map(|refutation| refutation.tree));
    }
    Ok(refutations)
}

/// `≤-loop`, if the term comes back to itself, or the flow analysis shows that it never reaches a λ.
pub fn endless(env: &Env, term: &Term, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let mut run = Run::new(Model::Filter, env, term)?;
    let ended = fuel.attempt(LOOP_FUEL, |fuel| {
        while matches!(run.next(), Next::Step) && !run.has_come_back() {
            step(&mut run, fuel)?;
        }
        Ok(())
    })?;
    if ended.is_some() {
        return Ok(refutation::comes_back(&run).ok());
    }
    let Some(found) = flow::endless(Model::Filter, env, term, fuel)? else { return Ok(None) };
    Ok(Some(rule::at_most_endless(env, term, found.proof.clone())?))
}

/// The sets of inputs whose rows `≤-app` could drop from a table to leave just this bound.
pub fn ways_to(bound: &Value, table: &Value) -> Vec<Vec<Value>> {
    #[derive(Clone, Default)]
    struct Way<'a> {
        outputs: Option<Value>,
        is_kept: IndexMap<&'a Value, bool>,
    }
    // A join grows to the right, so the outputs so far must be on the bound's left edge.
    let edge: IndexSet<_> = std::iter::successors(Some(bound), |own| Some(own.as_join()?.0)).collect();
    let mut ways = vec![Way::default()];
    for (input, output) in rows_of(table) {
        let mut longer = Vec::new();
        for mut way in ways.into_iter().take(MOST_WAYS) {
            let outputs = Value::join_all(way.outputs.iter().chain([output]).cloned());
            if way.is_kept.get(input) != Some(&false) && edge.contains(&outputs) {
                let mut keeping = Way { outputs: Some(outputs), ..way.clone() };
                keeping.is_kept.insert(input, true);
                longer.push(keeping);
            }
            if way.is_kept.insert(input, false) != Some(true) {
                longer.push(way);
            }
        }
        ways = longer;
    }
    ways.retain(|way| Value::join_all(way.outputs.clone()) == *bound);
    let dropped = |way: Way| way.is_kept.into_iter().filter(|own| !own.1).map(|own| own.0.clone()).collect();
    ways.into_iter().map(dropped).collect()
}
