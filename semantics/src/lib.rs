//! The mathematics of `lamden-repl`: terms and values, the rules, and the search for derivations.
//!
//! Nothing here is a stable interface.

pub mod engine;
pub mod kernel;
pub mod syntax;
