//! `v ⊑ w`: PLFA's seven rules and its lemma ⊑-refl; and its `∈` and `⊆`.

use rustc_hash::FxHashSet;

use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Model, Value};

/// ```text
/// ───── ⊑-bot
/// ⊥ ⊑ v
/// ```
pub fn bot(v: &Value) -> Checked {
    less(Rule::Bot, [], Value::bottom(), v.clone())
}

/// ```text
/// v ⊑ u    w ⊑ u
/// ────────────── ⊑-conj-L
///   v ⊔ w ⊑ u
/// ```
pub fn conj_l(left: Derivation, right: Derivation) -> Checked {
    let ((v, u), (w, other)) = (below(&left)?, below(&right)?);
    require(u == other, "the premises have different right sides")?;
    let (join, u) = (Value::join(v.clone(), w.clone()), u.clone());
    less(Rule::ConjL, [left, right], join, u)
}

/// ```text
///   u ⊑ v
/// ───────── ⊑-conj-R1
/// u ⊑ v ⊔ w
/// ```
pub fn conj_r1(premise: Derivation, w: &Value) -> Checked {
    let (u, v) = below(&premise)?;
    let (u, join) = (u.clone(), Value::join(v.clone(), w.clone()));
    less(Rule::ConjR1, [premise], u, join)
}

/// ```text
///   u ⊑ w
/// ───────── ⊑-conj-R2
/// u ⊑ v ⊔ w
/// ```
pub fn conj_r2(v: &Value, premise: Derivation) -> Checked {
    let (u, w) = below(&premise)?;
    let (u, join) = (u.clone(), Value::join(v.clone(), w.clone()));
    less(Rule::ConjR2, [premise], u, join)
}

/// ```text
/// u ⊑ v    v ⊑ w
/// ────────────── ⊑-trans
///     u ⊑ w
/// ```
pub fn trans(first: Derivation, second: Derivation) -> Checked {
    let ((u, v), (middle, w)) = (below(&first)?, below(&second)?);
    require(v == middle, "the premises do not meet in the middle")?;
    let (u, w) = (u.clone(), w.clone());
    less(Rule::Trans, [first, second], u, w)
}

/// ```text
/// v′ ⊑ v    w ⊑ w′
/// ──────────────── ⊑-fun
/// v ↦ w ⊑ v′ ↦ w′
/// ```
pub fn fun(inputs: Derivation, outputs: Derivation) -> Checked {
    let ((v2, v), (w, w2)) = (below(&inputs)?, below(&outputs)?);
    let (left, right) = (Value::map(v.clone(), w.clone()), Value::map(v2.clone(), w2.clone()));
    less(Rule::Fun, [inputs, outputs], left, right)
}

/// ```text
/// ───────────────────────────── ⊑-dist
/// v ↦ (w ⊔ w′) ⊑ v ↦ w ⊔ v ↦ w′
/// ```
pub fn dist(v: &Value, w: &Value, w2: &Value) -> Checked {
    let row = |output: &Value| Value::map(v.clone(), output.clone());
    less(Rule::Dist, [], row(&Value::join(w.clone(), w2.clone())), Value::join(row(w), row(w2)))
}

/// PLFA proves this by induction on v, so it holds whatever an unknown stands for.
///
/// ```text
/// ───── ⊑-refl
/// v ⊑ v
/// ```
pub fn refl(v: &Value) -> Checked {
    less(Rule::Refl, [], v.clone(), v.clone())
}

/// `u ∈ v`: u is a leaf of v's ⊔-tree. An unknown may stand for a join, which is no leaf.
pub fn member(u: &Value, v: &Value) -> Checked {
    require(u.is_bottom() || u.as_map().is_some(), "only ⊥ and a row are sure to be leaves")?;
    require(is_filter(u, v) && v.leaves().contains(&u), "the value is not a leaf")?;
    Ok(conclude(Rule::Member, [], Claim::Member(u.clone(), v.clone())))
}

/// `v ⊆ w`: every leaf of v is a leaf of w.
pub fn subset(v: &Value, w: &Value) -> Checked {
    let leaves: FxHashSet<_> = w.leaves().into_iter().collect();
    require(is_filter(v, w) && v.leaves().iter().all(|leaf| leaves.contains(leaf)), "a leaf is missing")?;
    Ok(conclude(Rule::Subset, [], Claim::Subset(v.clone(), w.clone())))
}

pub(super) fn below(premise: &Derivation) -> Result<(&Value, &Value), Refusal> {
    match premise.claim() {
        Claim::Below(v, w) if is_filter(v, w) => Ok((v, w)),
        _ => Err(Refusal("a premise is not of the form v ⊑ w")),
    }
}

fn less<const N: usize>(rule: Rule, premises: [Derivation; N], v: Value, w: Value) -> Checked {
    require(is_filter(&v, &w), "these rules order PLFA's values, not the paper's")?;
    Ok(conclude(rule, premises, Claim::Below(v, w)))
}

fn is_filter(v: &Value, w: &Value) -> bool {
    Model::Filter.covers(v.features() | w.features())
}
