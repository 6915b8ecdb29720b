//! A REPL for teaching denotational semantics, in which a function means the finite input-output
//! tables that describe it.
//!
//! `book/src/architecture.md` is the map of this crate and of the three beneath it.
//!
//! The library offers only the program itself. Other programs use its command line and `--json`.

// Only the terminal calls all of the core.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

#[cfg(feature = "browser")]
mod browser;
mod classroom;
mod commands;
mod export;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod judge;
mod lesson;
#[cfg(feature = "terminal")]
mod repl;
#[cfg(test)]
mod tests;
mod viewer;

use lamden_answers::{answer, render, session, settings};
use lamden_reader::reader;
use lamden_semantics::{engine, kernel, syntax};

/// Runs `lamden-repl` with this process's arguments, and gives its exit status.
#[cfg(feature = "terminal")]
pub fn main() -> std::process::ExitCode {
    repl::main()
}
