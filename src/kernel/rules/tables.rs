//! `v ⊑ w` between the paper's values: a table is ⊑ another when it is a subset of it.

use rustc_hash::FxHashSet;

use crate::kernel::{Checked, Refusal, Rule, conclude, require};
use crate::syntax::{Claim, Features, Row, Table, Union, Value, ValueKind};

/// The side condition of the rules by value. Rows are compared for equality.
pub fn is_below(v: &Value, w: &Value) -> bool {
    if v == w {
        return true;
    }
    let mut seen = FxHashSet::default();
    let mut pending = Vec::new();
    let mut next = Some((v, w));
    while let Some((v, w)) = next.take().or_else(|| pending.pop()) {
        match (v.kind(), w.kind()) {
            _ if v == w => {}
            (ValueKind::Table(s), ValueKind::Table(t)) if s.is_subset(t) => {}
            _ if w.is_symbolic() && is_within(v, w) => {}
            (ValueKind::Thunk(Some(v)), ValueKind::Thunk(Some(w))) => next = Some((v, w)),
            (ValueKind::Pair(a, b), ValueKind::Pair(c, d)) => {
                if seen.insert((v, w)) {
                    pending.extend([(a, c), (b, d)]);
                }
            }
            _ => return false,
        }
    }
    true
}

/// `false` only if `v ⊑ w` is false however their holes are filled.
pub fn may_be_below(v: &Value, w: &Value) -> bool {
    could_fit(v, w, HOLE_DEPTH)
}

/// Rows with holes are compared to this depth, and are taken to agree below it.
const HOLE_DEPTH: usize = 3;

fn could_fit(v: &Value, w: &Value, depth: usize) -> bool {
    if !v.has_holes() && !w.has_holes() {
        return is_below(v, w);
    } else if v.is_hole() || w.is_hole() || depth == 0 {
        return true;
    }
    let Some((s, t)) = v.as_union().zip(w.as_union()) else { return v.as_int().or(w.as_int()).is_none() };
    let may_be_equal =
        |a: &Value, b: &Value| a == b || (a.has_holes() || b.has_holes()) && could_fit(a, b, depth - 1);
    let may_be_there = |row: &Row| {
        t.rows
            .iter()
            .any(|own| may_be_equal(&row.input, &own.input) && may_be_equal(&row.output, &own.output))
    };
    !t.folded.is_empty() || s.rows.iter().all(may_be_there)
}

fn is_within(v: &Value, w: &Value) -> bool {
    v.as_union().zip(w.as_union()).is_some_and(|(s, t)| s.is_within(&t))
}

/// A store is ⊑ another when it has the same addresses and is ⊑ it at each.
pub fn store_is_below(small: &Table, large: &Table) -> bool {
    let cell_is_below =
        |cell: &Row| large.cell(&cell.input).is_some_and(|full| is_below(&cell.output, &full));
    small == large || small.len() == large.len() && small.is_store() && small.iter().all(cell_is_below)
}

/// ```text
///                  t ⊆ t′
/// ───── ⊑-refl     ────── ⊑-table     and ⊑-parts, for pairs and thunks
/// n ⊑ n            t ⊑ t′
/// ```
pub fn below(v: &Value, w: &Value) -> Checked {
    require(!(v.features() | w.features()).contains(Features::FILTER), "these are not the paper's values")?;
    require(is_below(v, w), "the first value is not ⊑ the second")?;
    let claim = Claim::Below(v.clone(), w.clone());
    if v.as_union().is_some() {
        return Ok(conclude(Rule::BelowTable, [subset(v, w)?], claim));
    }
    Ok(conclude(if v == w { Rule::Refl } else { Rule::BelowParts }, [], claim))
}

/// `t ⊆ t′`
pub fn subset(v: &Value, w: &Value) -> Checked {
    let (s, t) = v.as_union().zip(w.as_union()).ok_or(Refusal("⊆ compares two tables"))?;
    require(s.is_within(&t), "a row is missing")?;
    Ok(conclude(Rule::Subset, [], Claim::Subset(v.clone(), w.clone())))
}

/// `(v, v′) ∈ t`
pub fn member(row: &Value, table: &Value) -> Checked {
    let ((input, output), Union { rows, .. }) =
        row.as_pair().zip(table.as_union()).ok_or(Refusal("∈ asks for a row of a table"))?;
    require(rows.contains(&Row { input: input.clone(), output: output.clone() }), "the row is missing")?;
    Ok(conclude(Rule::Member, [], Claim::Member(row.clone(), table.clone())))
}
