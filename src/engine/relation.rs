//! Decides `w ∈ 𝒢(v)`, where it can.
//!
//! A row with an integer for its input takes one run. Any other holds by Lemma 3.3, or because nothing is related to
//! its input; and it fails only on an argument, for which the input is written as a program.

use super::cbv::plain::{self, Ran};
use super::cbv::programs::{self, STYLES};
use super::cbv::{self, Query, probe};
use super::equality::closed_over;
use super::{Fuel, LOST, Outcome, Search};
use crate::kernel::refutation::values::by_inspection;
use crate::kernel::{Derivation, closures, relation as rule};
use crate::syntax::{Claim, Env, Hole, Model, Name, Row, Term, Value, ValueKind, deep};

/// The premises for a row, or those against it.
enum Trial {
    BorneOut(Vec<Derivation>),
    Refuted(Vec<Derivation>),
    Unsettled,
}

/// A derivation of the claim or of its negation.
pub fn decide(w: &Value, v: &Value, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    fuel.burn(20)?;
    let rows = match (w.as_int(), v.as_table()) {
        (Some(n), _) if w == v => return Ok(Some(rule::int(n))),
        (None, Some(rows)) => rows,
        _ => return Ok(Some(by_inspection(&Claim::Related(w.clone(), v.clone()))?)),
    };
    let (mut premises, mut waiting) = (Vec::new(), Vec::new());
    // A run that outlasts its share may wait, since another row may settle the matter.
    for row in rows.sorted() {
        let trial = fuel.share(if rows.len() == 1 { 1 } else { 2 }, |fuel| deep(|| by_row(w, row, fuel)))?;
        match trial {
            Some(Trial::BorneOut(own)) => premises.extend(own),
            Some(Trial::Refuted(own)) => return Ok(Some(rule::unrelated(w, v, row, own)?)),
            other => waiting.push(other),
        }
    }
    match premises.as_slice() {
        _ if waiting.iter().any(Option::is_none) => Err(super::Stop::OutOfFuel),
        _ if !waiting.is_empty() => Ok(None),
        [only] if *only.claim() == Claim::Related(w.clone(), v.clone()) => Ok(premises.pop()),
        _ => Ok(Some(rule::table(w, v, premises)?)),
    }
}

fn by_row(closure: &Value, row: &Row, fuel: &mut Fuel) -> Search<Trial> {
    if let Some(n) = row.input.as_int() {
        return on_argument(closure, rule::int(n), &row.output, fuel);
    }
    let alone = Value::single_row(row.input.clone(), row.output.clone());
    if let Some(Some(proof)) = fuel.share(2, |fuel| by_lemma(closure, &alone, fuel))? {
        return Ok(Trial::BorneOut(vec![proof]));
    } else if let Some(proof) = empty(Hole::ANY, &row.input, fuel)? {
        return Ok(Trial::BorneOut(vec![proof]));
    }
    for style in STYLES {
        if let Some(argument) = proof(&programs::result(&row.input, style, fuel)?, &row.input, fuel)?
            && let Some(refuted @ Trial::Refuted(_)) =
                fuel.share(2, |fuel| on_argument(closure, argument, &row.output, fuel))?
        {
            return Ok(refuted);
        }
    }
    Ok(Trial::Unsettled)
}

/// Runs the closure on the w of `w ∈ 𝒢(v₁)`.
fn on_argument(closure: &Value, argument: Derivation, output: &Value, fuel: &mut Fuel) -> Search<Trial> {
    let (env, body) =
        argument.claim().values().next().and_then(|w| closures::entered(closure, w)).ok_or(LOST)?;
    let whole = closures::closed(&env, &body).ok_or(LOST)?;
    if let Ran::Never(_) = plain::run(Model::Cbv, &whole, fuel)? {
        let never = cbv::refute(&Query::new(Model::Cbv, &Env::EMPTY, &whole, None), fuel)?.refutation();
        return Ok(never.map_or(Trial::Unsettled, |never| Trial::Refuted(vec![argument, never.tree])));
    }
    let run = super::closures::derive(&env, &body, fuel)?;
    Ok(match decide(run.claim().value().ok_or(LOST)?, output, fuel)? {
        Some(outside) if outside.claim().denied().is_some() => Trial::Refuted(vec![argument, run, outside]),
        Some(inside) => Trial::BorneOut(vec![run, inside]),
        None => Trial::Unsettled,
    })
}

/// The values that the λ needs of its variables are those that it gets when it is applied to their results.
fn by_lemma(closure: &Value, table: &Value, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let ValueKind::Closure(own) = closure.kind() else { return Err(LOST) };
    let captives = Env::of_closure(own);
    let mut used: Vec<Name> = own.function.free().iter().copied().collect();
    used.sort_by_key(|y| y.as_str());
    let mut applied = closed_over(&used, &own.function);
    for y in &used {
        applied = Term::app(applied, captives.value_of(*y).and_then(closures::as_term).ok_or(LOST)?);
    }
    let mut derive = |env: &Env, term| cbv::check(&Query::new(Model::Cbv, env, term, Some(table)), fuel);
    let Outcome::Holds(whole) = derive(&Env::EMPTY, &applied)? else { return Ok(None) };
    let (env, _) = probe::opened(&used, probe::head_value(&whole, used.len()).ok_or(LOST)?.clone())?;
    let Outcome::Holds(has) = derive(&env, &own.function)? else { return Ok(None) };
    let mut variables = Vec::new();
    for (y, value) in env.values() {
        let Some(related) = proof(captives.value_of(y).ok_or(LOST)?, value, fuel)? else { return Ok(None) };
        variables.push(related);
    }
    Ok(Some(rule::by_lemma(closure, has, variables)?))
}

/// `¬ ? ∈ 𝒢(t)`: some argument fits two rows, and no result does for both.
pub fn empty(hole: Hole, t: &Value, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let Some(rows) = t.as_table().filter(|_| !t.has_holes()) else { return Ok(None) };
    let functions: Vec<&Row> = rows.sorted().into_iter().filter(|row| row.input.as_int().is_none()).collect();
    for a in rows.sorted() {
        let same_integer = rows.rows_from(&a.input);
        let others =
            if a.input.as_int().is_some() { same_integer.sorted().to_vec() } else { functions.clone() };
        for b in others {
            fuel.burn(4)?;
            let outputs = match a.output.union(&b.output) {
                Some(both) => deep(|| empty(Hole::ANY, &both, fuel))?.map(|proof| vec![proof]),
                None => (a.output != b.output).then(Vec::new),
            };
            let Some(outputs) = outputs else { continue };
            let w = programs::result(&a.input.union(&b.input).unwrap_or(a.input.clone()), STYLES[0], fuel)?;
            if let Some((first, second)) = proof(&w, &a.input, fuel)?.zip(proof(&w, &b.input, fuel)?) {
                let premises =
                    [first].into_iter().chain((a.input != b.input).then_some(second)).chain(outputs);
                return Ok(Some(rule::empty(hole, t, [a, b], premises.collect())?));
            }
        }
    }
    Ok(None)
}

fn proof(w: &Value, v: &Value, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    Ok(deep(|| decide(w, v, fuel))?.filter(|found| found.claim().denied().is_none()))
}
