//! `¬ ρ ⊢ e ⇒ v`. A run gets stuck, never ends, gives something else, or comes to a table and branches.

use super::{Lack, has_no_value};
use crate::kernel::certificates::run::{Next, Run};
use crate::kernel::tables::may_be_below;
use crate::kernel::{Checked, Choice, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Model, Row};

/// ```text
/// v is not n      ¬ v ⊑ ρ(x)      v is no table
/// ──────────      ──────────      ─────────────── mismatch
/// ¬ n ⇒ v         ¬ x ⇒ v         ¬ λx. e ⇒ v
/// ```
pub fn mismatch(goal: &Lack) -> Checked {
    let run = by_value(goal)?;
    let has = goal.value.as_ref().and_then(|value| run.plainly_has(&goal.term, value));
    require(has == Some(false), "the term may have the value")?;
    goal.conclude(Rule::Mismatch, Vec::new(), 0, Choice::Nothing)
}

/// What is next applies an integer, or takes a function for one. In systemf, it instantiates `thunk(none)`.
pub fn stuck(goal: &Lack) -> Checked {
    require(matches!(by_value(goal)?.next(), Next::Stuck), "the term is not stuck")?;
    goal.conclude(Rule::Stuck, Vec::new(), 0, Choice::Nothing)
}

/// ```text
/// e has no value    e is what runs next in C[e]
/// ───────────────────────────────────────────── strict
///                ¬ ρ ⊢ C[e] ⇒ v
/// ```
pub fn strict(goal: &Lack, premise: Derivation) -> Checked {
    let redex = by_value(goal)?.redex();
    let is_endless = |term| has_no_value(&premise, goal.model, &goal.env, term);
    require(is_endless(&goal.term) || is_endless(&redex), "the premise is not about what runs next")?;
    goal.conclude(Rule::Strict, vec![premise], 0, Choice::Nothing)
}

/// A row needs no premise if the argument plainly lacks its input, or its output is plainly not what is wanted.
///
/// ```text
/// ¬ ρ ⊢ a ⇒ v₁  or  ¬ ρ, y := v₂ ⊢ C[y] ⇒ v,  for each row (v₁, v₂) of ρ(f)
/// ───────────────────────────────────────────────────────────────────────── lookup
///                            ¬ ρ ⊢ C[f a] ⇒ v
/// ```
pub fn lookup(goal: &Lack, premises: Vec<Derivation>) -> Checked {
    let run = by_value(goal)?;
    let Next::Call(_, rows) = run.next() else { return Err(Refusal("what is next is no choice of a row")) };
    let refuted: rustc_hash::FxHashSet<&Claim> = premises.iter().map(Derivation::claim).collect();
    for row in rows.iter().filter(|row| may_serve(goal, &run, row)) {
        let is_ruled_out = refuted.contains(&argument_lacks(goal, &run, row)?.claim())
            || refuted.contains(&rest_lacks(goal, &run, row).claim());
        require(is_ruled_out, "a row is not ruled out")?;
    }
    let count = premises.len();
    goal.conclude(Rule::Rows, premises, count, Choice::Nothing)
}

/// A finished refutation that a term has no value, as it stands above `thunk-none`.
pub fn as_one_step(refutation: &Derivation) -> Checked {
    let is_finished = matches!(refutation.claim(), Claim::NoValue(..)) && refutation.hypotheses().is_empty();
    require(is_finished, "the body of the Λ may have a value")?;
    Ok(conclude(Rule::NoValue, [], refutation.claim().clone()))
}

pub fn may_serve(goal: &Lack, run: &Run, row: &Row) -> bool {
    run.height() > 0 || goal.value.as_ref().is_none_or(|value| may_be_below(value, &row.output))
}

pub fn argument_lacks(goal: &Lack, run: &Run, row: &Row) -> Result<Lack, Refusal> {
    let [_, argument] = run.operands().ok_or(Refusal("nothing is called"))?;
    Ok(Lack { value: Some(row.input.clone()), ..goal.about(run.env(), &argument) })
}

pub fn rest_lacks(goal: &Lack, run: &Run, row: &Row) -> Lack {
    let (env, term) = run.after_row(row);
    goal.about(&env, &term)
}

fn by_value(goal: &Lack) -> Result<Run, Refusal> {
    require(goal.model != Model::Filter, "this is for a run by value")?;
    goal.run()
}
