//! The answers of `lamden-repl`: as data, and drawn for a terminal, a page, JSON or an export.
//!
//! Nothing here is a stable interface.

pub mod answer;
pub mod render;
pub mod session;
pub mod settings;

use lamden_semantics::{engine, kernel, syntax};
