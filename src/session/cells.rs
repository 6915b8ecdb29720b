//! Definitions that make cells. A name stands for a term, so each use of one makes them afresh.

use super::Session;
use crate::engine::Fuel;
use crate::engine::cbv::plain::{self, Ran};
use crate::syntax::{Features, Model, Term, TermKind};

const FUEL: u64 = 50_000;

#[derive(PartialEq, Eq)]
pub enum Cells {
    /// It keeps none that could change.
    None,
    /// It is a cell.
    Reference,
    /// It is a pair with cells in it, or a function that writes to its own.
    Inside,
}

impl Session {
    pub fn cells_of(&self, term: &Term) -> Cells {
        if let TermKind::Ref(_) = term.kind() {
            return Cells::Reference;
        } else if !term.features().contains(Features::STATE) || matches!(term.kind(), TermKind::Lam(..)) {
            return Cells::None;
        }
        let Ok(Ran::To(end)) = plain::run(Model::Refs, term, &mut Fuel::new(FUEL, &self.interrupt)) else {
            return Cells::None;
        };
        let writes = || end.term.parts().any(|part| matches!(part.kind(), TermKind::Assign(..)));
        // The only free variables of a result are its addresses.
        match end.term.kind() {
            _ if end.term.free().is_empty() => Cells::None,
            TermKind::Var(_) => Cells::Reference,
            TermKind::Lam(..) if !writes() => Cells::None,
            _ => Cells::Inside,
        }
    }
}
