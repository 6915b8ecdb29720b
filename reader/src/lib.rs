//! How `lamden-repl` reads what is typed.
//!
//! Nothing here is a stable interface.

pub mod reader;

use lamden_semantics::syntax;
