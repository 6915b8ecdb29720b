//! `typof` and `valof`: the paper's tables read as intersection types, and back; and PLFA's values likewise.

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
    /// `typof(v)`, for a value of cbv or of filter.
    pub fn typof(&mut self, value: &Value) -> Result<Type, Limit> {
        if let Some(ty) = self.types.get(value) {
            return Ok(ty.clone());
        }
        let ty = match value.kind() {
            ValueKind::Int(n) => TypeKind::Singleton(n.clone()).into(),
            ValueKind::Unknown(u) => TypeKind::Var(*u).into(),
            ValueKind::Map(v, w) => deep(|| Ok(Type::arrow(self.typof(v)?, self.typof(w)?)))?,
            ValueKind::Join(v, w) => deep(|| Ok(Type::meet(self.typof(v)?, self.typof(w)?)))?,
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

    /// The value in PLFA's model of a type that is made of letters, `→`, `∧` and `⊤`.
    pub fn filter_value(&mut self, ty: &Type) -> Option<Value> {
        if let Some(value) = self.values.get(ty) {
            return Some(value.clone());
        }
        let value = match ty.kind() {
            TypeKind::Top => Value::bottom(),
            TypeKind::Var(a) if a.as_str() == "ω" => Value::bottom(),
            TypeKind::Var(a) => Value::unknown(*a),
            TypeKind::Arrow(a, b) => deep(|| Some(Value::map(self.filter_value(a)?, self.filter_value(b)?)))?,
            TypeKind::Meet(a, b) => deep(|| Some(Value::join(self.filter_value(a)?, self.filter_value(b)?)))?,
            _ => return None,
        };
        self.values.insert(ty.clone(), value.clone());
        Some(value)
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
