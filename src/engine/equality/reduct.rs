//! Looks for a term that both sides reduce to.

use rustc_hash::FxHashMap;

use crate::engine::steps::{Order, Reducer, pay_for_step};
use crate::engine::{Fuel, Search};
use crate::kernel::{Derivation, equality};
use crate::syntax::{Claim, Model, Term};

const MOST_STEPS: usize = 300;
const LARGEST: u32 = 20_000;

/// Reduces each side in normal order, a step at a time, until one reaches a term that the other has.
pub fn common(model: Model, m: &Term, n: &Term, fuel: &mut Fuel) -> Search<Option<Derivation>> {
    let mut reducer =
        Reducer::new(if model == Model::Filter { Order::Normal } else { Order::ValueEverywhere });
    let mut terms = [Some(m.clone()), Some(n.clone())];
    let mut steps: [Vec<Derivation>; 2] = Default::default();
    // The terms that each side has been, by size, each with the number of steps to it.
    let mut been: [FxHashMap<u32, Vec<(Term, usize)>>; 2] = Default::default();
    for side in [0, 1].into_iter().cycle().take(2 * MOST_STEPS) {
        let Some(term) = terms[side].take() else { continue };
        for (other, count) in been[1 - side].get(&term.size()).into_iter().flatten() {
            fuel.burn(term.size().min(LARGEST) as usize / 8)?;
            if *other == term || term.size() <= LARGEST && other.alpha_eq(&term) {
                steps[1 - side].truncate(*count);
                let [from_m, from_n] = steps;
                return Ok(Some(equality::common_reduct(model, (m, from_m), (n, from_n))?));
            }
        }
        let alike = been[side].entry(term.size()).or_default();
        let is_new = alike.iter().all(|(earlier, _)| *earlier != term);
        alike.push((term.clone(), steps[side].len()));
        if let Some(redex) = reducer.next(&term, fuel)?
            && is_new
            && term.size() <= LARGEST
        {
            pay_for_step(&term, &redex.0, fuel)?;
            let step = equality::step(model, &term, &redex.0)?;
            if let Claim::Equal(_, _, next) = step.claim() {
                terms[side] = Some(next.clone());
            }
            steps[side].push(step);
        }
    }
    Ok(None)
}
