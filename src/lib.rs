//! A REPL for teaching denotational semantics, in which a function means the finite input-output
//! tables that describe it.
//!
//! A [`Session`] runs the statements that the prompt takes, and gives an [`Answer`] for each:
//!
//! ```
//! use lamden_repl::{Model, Session, Verdict};
//!
//! let mut session = Session::default();
//! let answers = session.run("twice = λf x. f (f x)\n:derive twice\n:check Ω ↓ ⊥ ↦ ⊥");
//! assert_eq!(answers[1].model, Some(Model::Filter));
//! assert_eq!(answers[1].value.as_deref(), Some("(u ↦ v ⊔ v ↦ w) ↦ u ↦ w"));
//! assert_eq!(answers[2].verdict, Some(Verdict::Fails));
//! println!("{}", answers[1]); // the tree
//! ```
//!
//! With `default-features = false` the crate builds without the terminal's libraries, and has no `main`.
//! `book/src/architecture.md` is the map of the code.

#![warn(missing_docs)]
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
mod library;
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

pub use answer::Verdict;
pub use classroom::memory::Markup;
pub use engine::Interrupt;
pub use library::Session;
pub use render::json::{Problem, Report as Answer};
pub use syntax::Model;

/// Runs `lamden-repl` with this process's arguments, and gives its exit status.
#[cfg(feature = "terminal")]
pub fn main() -> std::process::ExitCode {
    repl::main()
}
