//! As much of Agda's syntax as proofs about the chapter need. Its formulas are read by the grammar,
//! like any others.

mod formula;
mod module;
mod tree;

pub use formula::{Formula, without_hyphens};
pub use module::{Declaration, Module, is_module};
pub use tree::{Shape, Tree, declarations, span_of, trees};

/// What a signature says that a name is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Term,
    Value,
    Lemma,
    Other,
}

/// The name that some code is a signature for, and its sort.
pub fn signature(code: &str) -> Option<(&str, Sort)> {
    let (name, rest) = code.trim_start().split_once(char::is_whitespace)?;
    let ty = rest.trim_start().strip_prefix(':').filter(|ty| ty.starts_with(char::is_whitespace))?.trim();
    if name.contains(['(', ')', '{', '}', '.', ';']) {
        return None;
    }
    let sort = if ty == "Value" {
        Sort::Value
    } else if ty.rsplit('⊢').next().is_some_and(|last| last.trim() == "★") && !ty.contains(',') {
        Sort::Term
    } else if ["↓", "⊑", "~>", "<="].iter().any(|sign| ty.contains(sign)) {
        Sort::Lemma
    } else {
        Sort::Other
    };
    Some((name, sort))
}
