//! `¬ v ⊑ w`, and the other comparisons of values.

use crate::kernel::certificates::run::is_real_value;
use crate::kernel::{Checked, Derivation, Refusal, Rule, conclude, order, require, tables};
use crate::syntax::{Claim, Features, Model, Value, valof};

/// ```text
/// ¬ v ⊑ u, or ¬ w ⊑ u
/// ─────────────────── ⊑-part
///     ¬ v ⊔ w ⊑ u
/// ```
pub fn part(join: &Value, premise: Derivation) -> Checked {
    let ((v, w), (side, u)) =
        (join.as_join().ok_or(Refusal("the value is not a join"))?, denied_order(&premise)?);
    require(
        (side == v || side == w) && is_real_value(Model::Filter, join),
        "the premise is about neither side",
    )?;
    let claim = Claim::Below(join.clone(), u.clone()).negated();
    Ok(conclude(Rule::NotPart, [premise], claim))
}

/// ```text
/// ¬ a ⊑ v, for each row a ↦ b of u that is dropped    none is kept, or ¬ w ⊑ the join of the kept outputs
/// ─────────────────────────────────────────────────────────────────────────────────────────────────────── ⊑-row
///                                             ¬ v ↦ w ⊑ u
/// ```
pub fn row(row: &Value, u: &Value, inputs: Vec<Derivation>, output: Option<Derivation>) -> Checked {
    let (v, w) = row.as_map().ok_or(Refusal("the value is not a row"))?;
    require(
        [row, u].iter().all(|value| is_real_value(Model::Filter, value)),
        "a claim is refuted at real values",
    )?;
    require(u.open_end().is_none(), "a hole may stand for more rows")?;
    let mut dropped = rustc_hash::FxHashSet::default();
    for premise in &inputs {
        let (a, own) = denied_order(premise)?;
        require(own == v, "a premise is not about the row's input")?;
        dropped.insert(a);
    }
    let kept: Vec<Value> = rows_of(u).filter(|(a, _)| !dropped.contains(a)).map(|(_, b)| b.clone()).collect();
    let outputs = Value::join_all(kept.iter().cloned());
    let is_too_large = output.as_ref().is_some_and(|premise| denied_order(premise) == Ok((w, &outputs)));
    require(kept.is_empty() || is_too_large, "the rows that are kept may be enough")?;
    Ok(conclude(
        Rule::NotRow,
        inputs.into_iter().chain(output),
        Claim::Below(row.clone(), u.clone()).negated(),
    ))
}

/// `∈`, `⊆`, the paper's `⊑` and `<:`, and 𝒢 with an integer on either side, which the kernel decides by looking.
pub fn by_inspection(claim: &Claim) -> Checked {
    let is_real =
        claim.values().all(|value| !value.features().intersects(Features::UNKNOWNS | Features::SYMBOLIC));
    let is_filter = claim.values().any(|value| value.features().contains(Features::FILTER));
    let has_holes = claim.values().any(Value::has_holes);
    let is_false = match claim {
        Claim::Related(w, v) if w.is_hole() || v.is_hole() => false,
        Claim::Related(w, v) => w != v && w.as_int().or(v.as_int()).is_some(),
        _ if has_holes && is_filter => false,
        Claim::Below(v, w) | Claim::Subset(v, w) if has_holes => !tables::may_be_below(v, w),
        Claim::Member(row, t) if has_holes => row
            .as_pair()
            .is_some_and(|(v, w)| !tables::may_be_below(&Value::single_row(v.clone(), w.clone()), t)),
        Claim::Member(v, w) if is_filter => order::member(v, w).is_err(),
        Claim::Subset(v, w) if is_filter => order::subset(v, w).is_err(),
        Claim::Below(v, w) if !is_filter => tables::below(v, w).is_err(),
        Claim::Member(v, w) => tables::member(v, w).is_err(),
        Claim::Subset(v, w) => tables::subset(v, w).is_err(),
        Claim::Subtype(a, b) => {
            Model::Cbv.covers(a.features() | b.features()) && !tables::is_below(&valof(b), &valof(a))
        }
        _ => false,
    };
    require(is_real && is_false, "the claim is not plainly false")?;
    Ok(conclude(Rule::Inspection, [], claim.clone().negated()))
}

pub fn rows_of(value: &Value) -> impl Iterator<Item = (&Value, &Value)> {
    value.leaves().into_iter().filter_map(Value::as_map)
}

pub(super) fn denied_order(premise: &Derivation) -> Result<(&Value, &Value), Refusal> {
    match premise.claim() {
        Claim::Not(denied)
            if let Claim::Below(v, w) = denied.as_ref()
                && is_real_value(Model::Filter, w) =>
        {
            Ok((v, w))
        }
        _ => Err(Refusal("a premise is not of the form ¬ v ⊑ w")),
    }
}
