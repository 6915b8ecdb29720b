//! The derivation of a `fix` around a λ, which is a chain of tables from ∅.

use super::{Rows, Shape, SketchId, Walker, Wants};
use crate::engine::cbv::object::Object;
use crate::engine::cbv::state::Event;
use crate::engine::{LOST, Search};
use crate::syntax::{Name, Row, Table, Term, TermKind, Value};

/// A growing chain derives each row once for each later table, so it is kept to this many rows.
const GROWING_ROWS: usize = 64;

impl Walker<'_> {
    /// An operand of an application may have more than is wanted, so a `fix` shows its whole chain.
    pub(super) fn operand(&mut self, term: &Term, mut value: Value, wants: &mut Wants) -> Search<SketchId> {
        if let (TermKind::Fix(f, ..), Some(Event::Closed(closure))) =
            (term.kind(), self.events.last().cloned())
        {
            let tables = self.tables_of_fix(&closure, *f, &value)?;
            let all = tables.iter().fold(Table::EMPTY, |all, table| all.union(table));
            if all.len() <= GROWING_ROWS {
                value = Value::table(all);
            }
        }
        self.walk(term, value, wants)
    }

    /// A `fix` around a λ: from ∅, each table is what the λ has once `f` has the one before.
    pub(super) fn chain(
        &mut self,
        closure: &Object,
        f: Name,
        wanted: &Value,
        wants: &mut Wants,
    ) -> Search<Shape> {
        let mut so_far = (Value::empty(), Shape::Parts(None, None));
        for table in self.tables_of_fix(closure, f, wanted)? {
            let table = Value::table(table);
            let earlier = self.add(so_far.0, so_far.1);
            let lambda = self.lambda(closure, &table, Some(f), wants)?;
            so_far = (table.clone(), Shape::Parts(Some(earlier), Some(self.add(table, lambda))));
        }
        Ok(so_far.1)
    }

    /// The tables of that chain after ∅, ending with `wanted`.
    fn tables_of_fix(&mut self, closure: &Object, f: Name, wanted: &Value) -> Search<Vec<Table>> {
        let needs = |rows: &Rows, row: &Row| {
            let wants = rows.get(&(closure.clone(), row.clone())).into_iter().flat_map(|(_, wants)| &wants.0);
            wants
                .filter(|(x, _)| *x == f)
                .find_map(|(_, table)| table.as_table().cloned())
                .unwrap_or(Table::EMPTY)
        };
        let mut needed = Vec::new();
        let mut table = wanted.as_table().ok_or(LOST)?.clone();
        while !table.is_empty() {
            self.fuel.burn(4 * table.len())?;
            let below = table.iter().fold(Table::EMPTY, |below, row| below.union(&needs(&self.rows, row)));
            needed.push(std::mem::replace(&mut table, below));
        }
        needed.reverse();
        let all = needed.iter().fold(Table::EMPTY, |all, table| all.union(table));
        if all.len() > GROWING_ROWS {
            return Ok(needed);
        }
        // Few enough rows to let each table keep all that the one before it had, as on a blackboard.
        let mut so_far = Table::EMPTY;
        for table in needed.iter_mut().rev().skip(1).rev() {
            so_far = all.iter().filter(|row| needs(&self.rows, row).is_subset(&so_far)).cloned().collect();
            *table = so_far.clone();
        }
        Ok(needed)
    }
}
