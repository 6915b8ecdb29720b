//! `w ∈ 𝒢(v)`: the paper's logical relation, between the results of `⇓` and the values of `⇒`.
//!
//! 𝒢(n) is {n}. 𝒢(t) is the closures which, for each row (v₁, v₂) of t and each w₁ in 𝒢(v₁), run on w₁ to a
//! result in 𝒢(v₂). `¬ ? ∈ 𝒢(t)` says that there is none.

use super::closures::{as_term, closed, entered, result};
use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Env, Features, Hole, Integer, Model, Row, Table, Value, ValueKind};

/// ```text
/// ──────── 𝒢-int
/// n ∈ 𝒢(n)
/// ```
pub fn int(n: &Integer) -> Derivation {
    conclude(Rule::RelatedInt, [], Claim::Related(Value::int(n.clone()), Value::int(n.clone())))
}

/// The premises are in the order of the rows. A row whose input v is a table has one: that the closure is in 𝒢 of
/// that row alone, or that 𝒢(v) is empty.
///
/// ```text
/// ϱ, x := n ⊢ e ⇓ w  and  w ∈ 𝒢(v),  for each row (n, v) of t
/// ─────────────────────────────────────────────────────────── 𝒢-table
///                     ⟨λx. e, ϱ⟩ ∈ 𝒢(t)
/// ```
pub fn table(closure: &Value, t: &Value, premises: Vec<Derivation>) -> Checked {
    let mut rest = premises.iter();
    let mut next = || rest.next().ok_or(Refusal("a row has no premise"));
    for Row { input, output } in rows(t)?.sorted() {
        let is_borne_out = if input.as_int().is_some() {
            let w = call(next()?, closure, input)?;
            *next()?.claim() == Claim::Related(w.clone(), output.clone())
        } else {
            let (premise, alone) = (next()?, Value::single_row(input.clone(), output.clone()));
            *premise.claim() == Claim::Related(closure.clone(), alone) || says_empty(premise, input)
        };
        require(is_borne_out, "a premise is about another row")?;
    }
    require(is_closure(closure), "only a closure is related to a table")?;
    Ok(conclude(Rule::RelatedTable, premises, Claim::Related(closure.clone(), t.clone())))
}

/// Lemma 3.3.
///
/// ```text
/// ρ ⊢ λx. e ⇒ t    ϱ(y) ∈ 𝒢(ρ(y)) for each y in ρ
/// ─────────────────────────────────────────────── 𝒢-lemma
///                ⟨λx. e, ϱ⟩ ∈ 𝒢(t)
/// ```
pub fn by_lemma(closure: &Value, has: Derivation, variables: Vec<Derivation>) -> Checked {
    let (ValueKind::Closure(own), Claim::Evaluates(run)) = (closure.kind(), has.claim()) else {
        return Err(Refusal("the premise gives no table to a closure's λ"));
    };
    require(
        run.model == Model::Cbv && run.term == own.function && is_closure(closure),
        "the premise is not about the closure's λ",
    )?;
    let captives = Env::of_closure(own);
    let wanted =
        run.env.values().map(|(y, v)| Some(Claim::Related(captives.value_of(y)?.clone(), v.clone())));
    require(
        wanted.eq(variables.iter().map(|premise| Some(premise.claim().clone()))),
        "the environments are not related",
    )?;
    let claim = Claim::Related(closure.clone(), run.value.clone());
    Ok(conclude(Rule::RelatedByLemma, [has].into_iter().chain(variables), claim))
}

/// The rules of `⇓` leave no choice, so one run settles what a call gives.
///
/// ```text
/// w₁ ∈ 𝒢(v₁)    ϱ, x := w₁ ⊢ e has no result, or has one that is not in 𝒢(v₂)
/// ─────────────────────────────────────────────────────────────────────────── 𝒢-row, for a row (v₁, v₂) of t
///                             ¬ ⟨λx. e, ϱ⟩ ∈ 𝒢(t)
/// ```
pub fn unrelated(closure: &Value, t: &Value, row: &Row, premises: Vec<Derivation>) -> Checked {
    require(rows(t)?.contains(row) && is_closure(closure), "the table lacks the row")?;
    let (argument, rest) = premises.split_first().ok_or(Refusal("there is no argument"))?;
    let w1 = member_of(argument, &row.input)?;
    let is_refuted = match rest {
        [never] => entered(closure, w1)
            .and_then(|(env, body)| closed(&env, &body))
            .is_some_and(|run| *never.claim() == Claim::NoValue(Model::Cbv, Env::EMPTY, run)),
        [run, outside] => {
            *outside.claim() == Claim::Related(call(run, closure, w1)?.clone(), row.output.clone()).negated()
        }
        _ => false,
    };
    require(is_refuted, "the call may give what the row says")?;
    Ok(conclude(Rule::UnrelatedRow, premises, Claim::Related(closure.clone(), t.clone()).negated()))
}

/// A call has one result, which would have to be in both 𝒢(v₂) and 𝒢(v₂′).
///
/// ```text
/// w ∈ 𝒢(v₁)    w ∈ 𝒢(v₁′)    v₂ and v₂′ clash, or ¬ ? ∈ 𝒢(v₂ ∪ v₂′)
/// ───────────────────────────────────────────────────────────────── 𝒢-empty, for rows (v₁, v₂), (v₁′, v₂′) of t
///                            ¬ ? ∈ 𝒢(t)
/// ```
pub fn empty(hole: Hole, t: &Value, [a, b]: [&Row; 2], premises: Vec<Derivation>) -> Checked {
    require(rows(t)?.contains(a) && rows(t)?.contains(b), "the table lacks a row")?;
    let w = member_of(premises.first().ok_or(Refusal("there is no argument"))?, &a.input)?;
    require(
        premises.iter().any(|premise| member_of(premise, &b.input) == Ok(w)),
        "the argument may not fit both rows",
    )?;
    let is_impossible = match a.output.union(&b.output) {
        Some(both) => premises.iter().any(|premise| says_empty(premise, &both)),
        None => a.output != b.output,
    };
    require(is_impossible, "one result may do for both rows")?;
    Ok(conclude(Rule::RelatedToNothing, premises, Claim::Related(Value::hole(hole), t.clone()).negated()))
}

/// Whether a premise is `¬ ? ∈ 𝒢(v)`.
pub fn says_empty(premise: &Derivation, v: &Value) -> bool {
    matches!(premise.claim().denied(), Some(Claim::Related(w, own)) if w.is_hole() && own == v)
}

fn rows(t: &Value) -> Result<&Table, Refusal> {
    t.as_table().filter(|_| t.features() == Features::BY_VALUE).ok_or(Refusal("this is no table of cbv"))
}

fn is_closure(w: &Value) -> bool {
    w.as_int().is_none() && as_term(w).is_some_and(|term| Features::BY_VALUE.contains(term.features()))
}

/// The w of a premise `w ∈ 𝒢(v)`.
fn member_of<'a>(premise: &'a Derivation, v: &Value) -> Result<&'a Value, Refusal> {
    match premise.claim() {
        Claim::Related(w, own) if own == v => Ok(w),
        _ => Err(Refusal("the argument is not related to the row's input")),
    }
}

/// What a premise says that a call gives.
fn call<'a>(run: &'a Derivation, closure: &Value, argument: &Value) -> Result<&'a Value, Refusal> {
    let (env, body) = entered(closure, argument).ok_or(Refusal("only a closure is related to a table"))?;
    result(run, &env, &body)
}
