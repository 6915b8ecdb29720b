//! As much of Agda's syntax as proofs about the chapter need. A lemma at the prompt has its formulas read by
//! the grammar, like any others. A file is first read as Agda reads it, by `strict`.

mod formula;
mod imports;
mod known;
mod lexer;
mod literate;
mod module;
mod names;
pub mod strict;
mod tree;

pub use formula::{Formula, without_hyphens};
pub use imports::DENOTATIONAL;
pub use known::notation;
pub use module::{Declaration, Kind, Module, is_module, words};
pub use names::{Entity, Names};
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
