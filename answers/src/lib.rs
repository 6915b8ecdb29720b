//! The answers of `lamden-repl`: as data, drawn for a terminal, a page or JSON, and the session that keeps them.
//!
//! Nothing here is a stable interface.

pub mod answer;
pub mod render;
pub mod session;
pub mod settings;

use lamden_reader::reader;
use lamden_semantics::{engine, kernel, syntax};
