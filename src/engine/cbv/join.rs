//! Joins of the paper's values.

use crate::engine::{Fuel, Search};
use crate::syntax::{Value, ValueKind, deep};

/// The least value above both, if there is one (the paper's Proposition 3.4).
pub fn join(v: &Value, w: &Value, fuel: &mut Fuel) -> Search<Option<Value>> {
    fuel.burn(1)?;
    Ok(match (v.kind(), w.kind()) {
        _ if v == w => Some(v.clone()),
        (ValueKind::Table(s), ValueKind::Table(t)) => {
            fuel.burn(s.len().min(t.len()) / 16)?;
            Some(Value::table(s.union(t)))
        }
        (ValueKind::Thunk(Some(v)), ValueKind::Thunk(Some(w))) => {
            deep(|| join(v, w, fuel))?.map(|content| ValueKind::Thunk(Some(content)).into())
        }
        (ValueKind::Pair(a, b), ValueKind::Pair(c, d)) => deep(|| join(a, c, fuel))?
            .zip(deep(|| join(b, d, fuel))?)
            .map(|(left, right)| Value::pair(left, right)),
        _ => None,
    })
}
