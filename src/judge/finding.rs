//! What a search found.

use crate::answer::{Block, Evidence, Prose, say};
use crate::kernel::Derivation;
use crate::syntax::Row;

/// What a search found, and its reasons in words. It is no verdict until it has been through the gate.
pub struct Finding {
    pub evidence: Evidence,
    pub reasons: Vec<Block>,
}

pub fn holds(derivation: Derivation) -> Finding {
    Finding { evidence: Evidence::Derived(derivation), reasons: Vec::new() }
}

pub fn fails(reasons: impl IntoIterator<Item = Block>) -> Finding {
    Finding { evidence: Evidence::Refuted, reasons: Vec::from_iter(reasons) }
}

/// With the kernel's refutation, if there is one.
pub fn disproved(refutation: Option<Derivation>, reasons: impl IntoIterator<Item = Block>) -> Finding {
    Finding { evidence: refutation.map_or(Evidence::Refuted, Evidence::Disproved), ..fails(reasons) }
}

pub fn unknown(reasons: impl IntoIterator<Item = Block>) -> Finding {
    Finding { evidence: Evidence::Unsettled, reasons: Vec::from_iter(reasons) }
}

pub fn written(row: &Row) -> Prose {
    say!("({}, {})", &row.input, &row.output)
}
