//! Which cells can no longer change, for a claim that names its final store.
//!
//! In a derivation a cell's value shrinks only at a write, or in the row of a call to a λ. After the
//! last of those it is carried to the end as it is, so the claim must have exactly that value, and
//! whatever is read meanwhile must be ⊑ it. Inside a call none of this matters, since the call's own
//! row may shrink the whole store.

use crate::syntax::{Address, Row, Table, Value};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FixedCells(Table);

/// Why a run cannot end with the store that is claimed.
#[derive(Clone)]
pub enum Unshrunk {
    /// The cell at this address keeps this value.
    Keeps(Row),
    /// More was read from the cell at this address than the claim leaves in it.
    WasRead(Value),
}

impl FixedCells {
    /// After a call to a λ, any cell may have shrunk.
    pub const NONE: Self = Self(Table::EMPTY);

    /// The cells of a store that the claim gives: the first one, or that of a given table's row.
    pub fn all_of(store: &Table) -> Self {
        Self(store.clone())
    }

    pub fn has(&self, address: Address) -> bool {
        self.0.cell(&Value::address(address)).is_some()
    }

    /// The cell is written, and may take any value of what is put in it.
    pub fn release(&mut self, address: Address) {
        self.0 = self.0.without_cell(&Value::address(address));
    }

    /// The cell is read with this value in it; or, with `None`, with more than the claim leaves there.
    pub fn fix(&mut self, address: Address, value: Option<&Value>) {
        // No store holds ⊥, so a run that ends with it unreleased meets no claim.
        self.0 = self.0.with_cell(&Value::address(address), value.cloned().unwrap_or_else(Value::bottom));
    }

    pub fn against(&self, claimed: &Table) -> Option<Unshrunk> {
        let cell = self.0.sorted().into_iter().find(|cell| !claimed.contains(cell))?.clone();
        Some(if cell.output.is_bottom() { Unshrunk::WasRead(cell.input) } else { Unshrunk::Keeps(cell) })
    }
}
