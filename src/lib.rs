//! A REPL for teaching denotational semantics, in which a function means the finite input-output
//! tables that describe it.
//!
//! ```text
//! text ─ syntax ─▶ statement ─ session ─▶ engine ─▶ kernel ─▶ answer ─ render ─▶ screen, file, JSON
//! ```
//!
//! The library offers only the program itself. Other programs use its command line and `--json`.

mod answer;
mod engine;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod kernel;
mod lesson;
mod render;
mod repl;
mod session;
mod settings;
mod syntax;
#[cfg(test)]
mod tests;

/// Runs `lamden-repl` with this process's arguments, and gives its exit status.
pub fn main() -> std::process::ExitCode {
    repl::main()
}
