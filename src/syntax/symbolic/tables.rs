//! Unions of tables whose rows are not all known, such as `Mt(k) ∪ {(Mt(k), Ft(k))}`.

use crate::syntax::{Sort, Table, Union, Value, ValueKind};

impl Value {
    /// Any table, as a union.
    pub fn as_union(&self) -> Option<Union> {
        match self.kind() {
            ValueKind::Table(rows) => Some(Union { folded: Vec::new(), rows: rows.clone() }),
            ValueKind::Union(union) => Some(Union::clone(union)),
            _ => (Sort::Table.admits(self) || self.is_hole())
                .then(|| Union { folded: vec![self.clone()], rows: Table::EMPTY }),
        }
    }

    /// `self ∪ other`, if both are tables.
    pub fn union(&self, other: &Self) -> Option<Self> {
        let (these, those) = (self.as_union()?, other.as_union()?);
        Some(
            Union { folded: [these.folded, those.folded].concat(), rows: these.rows.union(&those.rows) }
                .into(),
        )
    }
}

impl Union {
    /// Whether it is a subset of another, whatever the variables are.
    pub fn is_within(&self, other: &Self) -> bool {
        self.rows.is_subset(&other.rows) && self.folded.iter().all(|part| other.folded.contains(part))
    }

    /// What it has that another evidently lacks.
    pub fn without(&self, other: &Self) -> Self {
        Self {
            folded: self.folded.iter().filter(|part| !other.folded.contains(part)).cloned().collect(),
            rows: self.rows.iter().filter(|row| !other.rows.contains(row)).cloned().collect(),
        }
    }
}

impl From<Union> for Value {
    fn from(mut union: Union) -> Self {
        union.folded.sort_by_key(Self::id);
        union.folded.dedup();
        match union.folded.as_slice() {
            [] => Self::table(union.rows),
            [only] if union.rows.is_empty() => only.clone(),
            _ => ValueKind::Union(Box::new(union)).into(),
        }
    }
}
