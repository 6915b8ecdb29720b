//! Text in; statements, terms, values, types and judgements out. Knows no rules and no screen.

mod doubt;
pub mod formula;
pub mod parse;
pub mod scan;
pub mod symbols;
pub mod tex;
pub mod text;
pub mod words;

pub use doubt::Doubts;
