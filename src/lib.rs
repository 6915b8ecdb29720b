//! A REPL for teaching denotational semantics, in which a function means the finite input-output
//! tables that describe it.
//!
//! `book/src/architecture.md` is the map of this crate.
//!
//! The library offers only the program itself. Other programs use its command line and `--json`.

// Only the terminal calls all of the core.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

mod answer;
#[cfg(feature = "browser")]
mod browser;
mod classroom;
mod commands;
mod engine;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod judge;
mod kernel;
mod lesson;
mod proof;
mod reader;
mod render;
#[cfg(feature = "terminal")]
mod repl;
mod session;
mod settings;
mod syntax;
#[cfg(test)]
mod tests;

/// Runs `lamden-repl` with this process's arguments, and gives its exit status.
#[cfg(feature = "terminal")]
pub fn main() -> std::process::ExitCode {
    repl::main()
}
