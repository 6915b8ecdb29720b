//! `typof` and `valof`: the paper's tables read as intersection types, and back.

use rustc_hash::FxHashMap;

use super::limits::{self, Limit};
use super::{Type, TypeKind, Value, ValueKind, deep};

/// Converts in both directions, and remembers, so that shared parts are converted once.
#[derive(Default)]
pub struct Conversion {
    types: FxHashMap<Value, Type>,
    values: FxHashMap<Type, Value>,
    rows_converted: usize,
}

/// `valof(A)`. A static type has no value, and counts as ∅.
pub fn valof(ty: &Type) -> Value {
    Conversion::default().valof(ty)
}

impl Conversion {
    /// `typof(v)`, for a value of cbv.
    pub fn typof(&mut self, value: &Value) -> Result<Type, Limit> {
        if let Some(ty) = self.types.get(value) {
            return Ok(ty.clone());
        }
        let ty = match value.kind() {
            ValueKind::Int(n) => TypeKind::Singleton(n.clone()).into(),
            ValueKind::Table(rows) => {
                self.rows_converted += rows.len();
                // Each row is an arrow and a meet.
                if 2 * self.rows_converted > limits::WRITTEN_SIZE as usize {
                    return Err(Limit::WrittenSize);
                }
                let mut arrows = Vec::new();
                for row in rows.sorted() {
                    arrows.push(Type::arrow(
                        deep(|| self.typof(&row.input))?,
                        deep(|| self.typof(&row.output))?,
                    ));
                }
                arrows.into_iter().reduce(Type::meet).unwrap_or_else(|| TypeKind::Top.into())
            }
            _ => TypeKind::Top.into(),
        };
        self.types.insert(value.clone(), ty.clone());
        Ok(ty)
    }

    pub fn valof(&mut self, ty: &Type) -> Value {
        if let Some(value) = self.values.get(ty) {
            return value.clone();
        }
        let value = deep(|| match ty.kind() {
            TypeKind::Singleton(n) => Value::int(n.clone()),
            TypeKind::Arrow(a, b) => Value::single_row(self.valof(a), self.valof(b)),
            TypeKind::Meet(f, g) => match (self.valof(f).kind(), self.valof(g).kind()) {
                (ValueKind::Table(s), ValueKind::Table(t)) => Value::table(s.union(t)),
                _ => Value::empty(),
            },
            _ => Value::empty(),
        });
        self.values.insert(ty.clone(), value.clone());
        value
    }
}
