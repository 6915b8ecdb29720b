//! What the paper's Figure 11 adds to Figure 2: pairs and the store. `e / μ ⇒ v / μ′` runs e from
//! the store μ to the store μ′.
//!
//! As printed, the figure lets a call forget an address. Here a row's store must have the same
//! addresses as the current one (see [`super::cbv::app`]), and a read gives anything ⊑ the cell.

use super::cbv::{evaluates, in_sequence};
use super::tables::is_below;
use crate::kernel::{Checked, Derivation, Refusal, Rule, require};
use crate::syntax::{Address, Evaluation, Side, TermKind, Value};

/// `(e₁, e₂) ⇒ ⟨v₁, v₂⟩`, from `e₁ ⇒ v₁` and `e₂ ⇒ v₂`.
pub fn pair(left: Derivation, right: Derivation) -> Checked {
    let (e1, e2) = (sound(&left)?, sound(&right)?);
    let (term, value) =
        (TermKind::Pair(e1.term.clone(), e2.term.clone()), Value::pair(e1.value.clone(), e2.value.clone()));
    in_sequence(Rule::Pair, [left, right], term.into(), value, None)
}

/// `πᵢ e ⇒ vᵢ`, from `e ⇒ ⟨v₁, v₂⟩`.
pub fn project(side: Side, pair: Derivation) -> Checked {
    let e = evaluates(&pair)?;
    let (v1, v2) = e.value.as_pair().ok_or(Refusal("the value is not a pair"))?;
    let (term, value) = (TermKind::Project(side, e.term.clone()), side.pick(v1, v2).clone());
    in_sequence(Rule::Project, [pair], term.into(), value, None)
}

/// `ref e / μ ⇒ a / μ′[a := v]`, from `e / μ ⇒ v / μ′`, where a is the lowest address not in μ′.
pub fn allocate(content: Derivation) -> Checked {
    let e = sound(&content)?;
    let store = &e.stores.after;
    let mut free = (0..=store.len())
        .map(|address| Value::address(Address(address)))
        .filter(|address| store.cell(address).is_none());
    let address = free.next().ok_or(Refusal("no address is free"))?;
    let (term, after) = (TermKind::Ref(e.term.clone()), store.with_cell(&address, e.value.clone()));
    in_sequence(Rule::Ref, [content], term.into(), address, Some(after))
}

/// `!e / μ ⇒ v / μ′`, from `e / μ ⇒ a / μ′` and `v ⊑ μ′(a)`.
pub fn read(cell: Derivation, v: &Value) -> Checked {
    let e = evaluates(&cell)?;
    require(
        e.stores.after.cell(&e.value).is_some_and(|content| is_below(v, &content)),
        "the result is not ⊑ what the cell holds",
    )?;
    let term = TermKind::Deref(e.term.clone());
    in_sequence(Rule::Deref, [cell], term.into(), v.clone(), None)
}

/// `e₁ := e₂ / μ ⇒ a / μ″[a := v]`, from `e₁ / μ ⇒ a / μ′` and `e₂ / μ′ ⇒ v / μ″`.
pub fn write(cell: Derivation, content: Derivation) -> Checked {
    let (e1, e2) = (evaluates(&cell)?, sound(&content)?);
    require(e1.value.as_address().is_some(), "the left side is not an address")?;
    let (term, address) = (TermKind::Assign(e1.term.clone(), e2.term.clone()), e1.value.clone());
    let after = e2.stores.after.with_cell(&address, e2.value.clone());
    in_sequence(Rule::Assign, [cell, content], term.into(), address, Some(after))
}

fn sound(premise: &Derivation) -> Result<&Evaluation, Refusal> {
    Some(evaluates(premise)?).filter(|run| !run.value.is_wrong()).ok_or(Refusal("an operand is wrong"))
}
